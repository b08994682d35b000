//! Words and messages on their way in and out: as text, as stored bytes, in batches, and as mixed packets.

pub(crate) mod batch;
pub(crate) mod envelope;
pub(crate) mod messages;
pub(crate) mod packed;
pub(crate) mod pipeline;
pub(crate) mod text;
pub(crate) mod unmixing;
#[cfg(feature = "random")]
pub(crate) mod word_mut;
