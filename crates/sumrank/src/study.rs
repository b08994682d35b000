//! What can be found out about a code: its distance and its spectrum, and whether a decoder
//! keeps its promise.

#[cfg(feature = "random")]
pub(crate) mod conformance;
#[cfg(feature = "spectrum")]
pub(crate) mod counting;
#[cfg(feature = "random")]
mod distance;
#[cfg(any(feature = "random", feature = "spectrum"))]
mod listing;
#[cfg(feature = "spectrum")]
pub(crate) mod spectrum;
