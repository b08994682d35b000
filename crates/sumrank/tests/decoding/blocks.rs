//! Codes of every family, on blocks of any shape.

mod bad_input;
mod brute_force;
mod channel;
mod conformance;
mod guarantees;
mod matrices;
mod oracles;
mod own_parts;
mod past_the_radius;
mod plain_multistage;
mod plain_welch_berlekamp;
mod study;
mod support;
mod text;
mod unequal;
mod vectors;
