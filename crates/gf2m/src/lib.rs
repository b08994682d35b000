#![doc = include_str!("../README.md")]

mod backend;
mod carryless;
mod conway;
mod error;
mod extension;
mod field;
mod linear_map;
mod matrix;
mod odd;
mod polynomial;
mod prime_map;
mod prime_power;
mod row_product;
mod scalar;
mod short_logs;
pub mod skew;
mod span;
mod subfield;
mod symbol;

#[doc(hidden)]
pub mod kernels;

pub use backend::Backend;
pub use error::Error;
pub use extension::Extension;
pub use field::{Element, Field};
pub use matrix::Matrix;
pub use polynomial::Polynomial;
pub use row_product::RowProduct;
pub use scalar::F4;
pub use span::Span;
pub use subfield::Subfield;
pub use symbol::Symbol;
