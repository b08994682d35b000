//! What the decoders of every family share.

pub(crate) mod acceptance;
pub(crate) mod filters;
pub(crate) mod groups;
pub(crate) mod one_column;
