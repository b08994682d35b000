//! The mathematics that codes are built from.

pub(crate) mod alternant;
pub(crate) mod cosets;
pub(crate) mod cover;
pub(crate) mod echelon;
pub(crate) mod fit;
pub(crate) mod information_set;
pub(crate) mod long_polynomial;
pub(crate) mod roots;
pub(crate) mod symbol_encoder;
pub(crate) mod symbol_parity;
pub(crate) mod systematic;
