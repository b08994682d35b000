//! Streams, network coding and simulation, through the public API.

mod network;
mod simulation;
mod stream;
mod support;
