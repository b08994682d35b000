//! Charts, as SVG.

pub(crate) mod bounds;
pub(crate) mod error_rates;
