//! Tests of the public API.

mod bch;
mod brute_force;
mod conformance;
mod duals;
mod faulty_decoders;
mod fields;
mod goppa;
mod matrices;
mod matrix_components;
mod pitfalls;
mod printouts;
mod reed_solomon;
mod specs;
mod support;
mod symbols;
