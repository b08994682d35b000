//! What can be found out about a code: its matrices, its distance and its spectrum, and whether a decoder
//! keeps its promise.

#[cfg(feature = "random")]
pub(crate) mod conformance;
#[cfg(feature = "random")]
mod distance;
#[cfg(any(feature = "random", feature = "spectrum"))]
mod listing;
mod matrices;
#[cfg(feature = "spectrum")]
mod spectrum;
