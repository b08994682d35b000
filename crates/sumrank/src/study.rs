//! What can be found out about a code: its matrices, its distance and its spectrum.

#[cfg(feature = "random")]
mod distance;
#[cfg(any(feature = "random", feature = "spectrum"))]
mod listing;
mod matrices;
#[cfg(feature = "spectrum")]
mod spectrum;
