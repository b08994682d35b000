//! Words and messages on their way in and out: as text, as stored bytes, and in batches.

pub(crate) mod batch;
pub(crate) mod envelope;
pub(crate) mod messages;
pub(crate) mod packed;
pub(crate) mod pipeline;
pub(crate) mod text;
#[cfg(feature = "random")]
pub(crate) mod word_mut;
