//! Tests of the public API, against arithmetic that is written out here.

mod extensions;
mod fields;
mod kernels;
mod linear_algebra;
mod odd_fields;
mod polynomials;
mod row_products;
mod scalars;
mod skew;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}
