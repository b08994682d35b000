//! How a code built at one length is punctured, shortened or padded to another.

use crate::CodeError;

/// The greatest length of a code.
pub(crate) const MAX_LENGTH: usize = 65_535;

/// Checks that codes of this length are supported.
///
/// # Errors
/// If it is 0, or past 65,535.
pub fn check_length(length: usize) -> Result<(), CodeError> {
    if length == 0 {
        return Err(CodeError::no_such_code("the length must be at least 1"));
    }
    CodeError::check_limit("the length", length, MAX_LENGTH)
}

/// Of `built` positions, the `puncture` highest are dropped, and the rest are shortened or padded
/// to `length`.
///
/// A family builds the *inner* code, which is shortened but neither punctured nor padded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fit {
    pub(crate) built: usize,
    pub(crate) puncture: usize,
    pub(crate) length: usize,
}

impl Fit {
    pub(crate) fn new(built: usize, puncture: usize, length: usize) -> Result<Self, CodeError> {
        if puncture >= built {
            let reason = format!("puncture={puncture} leaves nothing of length {built}");
            return Err(CodeError::no_such_code(reason));
        }
        Ok(Self { built, puncture, length })
    }

    /// The built code as it is.
    pub(crate) fn unfitted(self) -> Self {
        Self { built: self.built, puncture: 0, length: self.built }
    }

    /// The number of positions that the inner code and the fitted one share.
    #[inline]
    pub(crate) fn shared(self) -> usize {
        self.length.min(self.built - self.puncture)
    }

    #[inline]
    pub(crate) fn inner_length(self) -> usize {
        self.shared() + self.puncture
    }

    pub(crate) fn is_shortened(self) -> bool {
        self.inner_length() < self.built
    }

    /// Whether the kept positions are consecutive, so that a polynomial generates what is left of a
    /// cyclic code.
    pub(crate) fn keeps_a_run(self) -> bool {
        !self.is_shortened() || self.puncture == 0
    }

    /// The positions of the built code that make up the inner one.
    pub(crate) fn kept(self) -> impl Iterator<Item = usize> + Clone {
        (0..self.shared()).chain(self.built - self.puncture..self.built)
    }

    /// The distance that is left after puncturing.
    pub(crate) fn distance(self, inner: usize) -> Result<usize, CodeError> {
        let Self { puncture, .. } = self;
        inner.checked_sub(puncture).filter(|&left| left > 0).ok_or_else(|| {
            CodeError::no_such_code(format!(
                "puncture={puncture} is not below the distance {inner}"
            ))
        })
    }
}
