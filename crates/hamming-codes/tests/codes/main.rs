//! Tests of the public API.

mod conformance;
mod faulty_decoders;
mod support;
