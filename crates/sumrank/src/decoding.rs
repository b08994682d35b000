//! What the decoders of every family share.

pub(crate) mod acceptance;
pub(crate) mod filters;
pub(crate) mod generic;
pub(crate) mod groups;
mod list;
pub(crate) mod one_column;

pub use list::{ListDecoder, Neighbour};
