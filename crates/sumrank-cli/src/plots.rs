//! Charts, as SVG.

pub(crate) mod error_rates;
