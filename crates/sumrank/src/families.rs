//! The families of sum-rank codes on blocks of any shape, each with its decoder.

mod baselines;
mod build;
mod linearized;
mod matrix;
mod sr;
mod systematic;

pub use linearized::EvaluationBlock;
