//! The parameters of a Reed–Solomon code, and the code that they name.

use std::ops::RangeInclusive;

use gf2m::{Backend, Extension, Symbol};

use super::ReedSolomon;
use super::basis::Basis;
use crate::algebra::cosets::greatest_common_divisor;
use crate::{CodeError, SymbolComponent};

const BITS: RangeInclusive<usize> = 3..=16;

/// CCSDS sends symbols in the basis that is dual to the powers of α to this power.
const CCSDS_DUAL_EXPONENT: u64 = 117;

/// The parameters of a [`ReedSolomon`] code. They mean what they mean in libfec.
///
/// Let α be a root of the modulus, so that bit i of a symbol is its coefficient of αⁱ. The roots of
/// the generator polynomial are α^(`root_step`·(`first_root` + j)), with a j for each parity symbol.
///
/// ```
/// use hamming_codes::ReedSolomonSpec;
///
/// // The smallest Data Matrix symbol, holding the digits 123456.
/// let code = ReedSolomonSpec::new(8, 3).with_modulus(0x12d).with_first_root(1).build()?;
/// assert_eq!(code.encode(&[142_u8, 164, 186])?, [142, 164, 186, 114, 25, 5, 88, 102]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ReedSolomonSpec {
    length: usize,
    dimension: usize,
    bits: u32,
    pub(super) modulus: Option<u32>,
    pub(super) first_root: usize,
    pub(super) root_step: usize,
    has_dual_basis: bool,
}

impl ReedSolomonSpec {
    /// Words of `length` symbols, of which `dimension` are data. The symbols have 8 bits, the
    /// modulus is Conway's, which is then 0x11d, the first root is 0, and the step is 1.
    pub fn new(length: usize, dimension: usize) -> Self {
        Self {
            length,
            dimension,
            bits: 8,
            modulus: None,
            first_root: 0,
            root_step: 1,
            has_dual_basis: false,
        }
    }

    /// Those of a standard.
    ///
    /// | name | code |
    /// |---|---|
    /// | `ccsds` | (255, 223), with the modulus 0x187, the first root 112 and the step 11 |
    /// | `ccsds-dual` | The same in the dual basis, as it is sent. This is libfec's `encode_rs_ccsds`. |
    /// | `dvb` | (204, 188), with the defaults |
    ///
    /// # Errors
    /// At any other name.
    pub fn named(name: &str) -> Result<Self, CodeError> {
        let ccsds = Self::new(255, 223).with_modulus(0x187).with_first_root(112).with_root_step(11);
        match name {
            "ccsds" => Ok(ccsds),
            "ccsds-dual" => Ok(Self { has_dual_basis: true, ..ccsds }),
            "dvb" => Ok(Self::new(204, 188)),
            _ => Err(CodeError::no_such_code(format!(
                "the Reed–Solomon codes with names are ccsds, ccsds-dual and dvb, and not {name:?}"
            ))),
        }
    }

    /// Symbols of so many bits, from 3 to 16.
    #[must_use]
    pub fn with_bits(self, bits: u32) -> Self {
        Self { bits, ..self }
    }

    /// The field's primitive polynomial, whose bit i is its coefficient of xⁱ.
    #[must_use]
    pub fn with_modulus(self, modulus: u32) -> Self {
        Self { modulus: Some(modulus), ..self }
    }

    /// The index of the first root, which libfec calls `fcr`.
    #[must_use]
    pub fn with_first_root(self, first_root: usize) -> Self {
        Self { first_root, ..self }
    }

    /// The logarithm of the ratio of one root to the one before, which libfec calls `prim`.
    #[must_use]
    pub fn with_root_step(self, root_step: usize) -> Self {
        Self { root_step, ..self }
    }

    pub(super) fn shortened(self, length: usize) -> Result<Self, CodeError> {
        let parity = self.length - self.dimension;
        check_range("the shortened length", length, parity + 1..=self.length)?;
        Ok(Self { length, dimension: length - parity, ..self })
    }

    /// The code, on the fastest back end.
    ///
    /// # Errors
    /// If a parameter is out of range, the modulus is not primitive, or the step has a factor in
    /// common with 2^bits − 1.
    pub fn build(&self) -> Result<ReedSolomon, CodeError> {
        self.build_on(Backend::default())
    }

    /// The code, encoded and decoded on this back end.
    ///
    /// # Errors
    /// As for [`ReedSolomonSpec::build`].
    pub fn build_on(&self, backend: Backend) -> Result<ReedSolomon, CodeError> {
        let Self { length, dimension, bits, modulus, first_root, root_step, has_dual_basis } =
            *self;
        check_range("the number of bits in a symbol", bits as usize, BITS)?;
        let field = Extension::new(2, bits as usize).expect("the bits were checked");
        let (field, order) = (field.with_backend(backend), field.order() as usize);
        check_range(&format!("with symbols of {bits} bits, the length"), length, 2..=order)?;
        check_range("the dimension", dimension, 1..=length - 1)?;
        check_range("the first root", first_root, 0..=order)?;
        check_range("the root step", root_step, 1..=order - 1)?;
        if greatest_common_divisor(root_step, order) != 1 {
            let reason = format!("the root step must be coprime to {order}, and is {root_step}");
            return Err(CodeError::no_such_code(reason));
        }

        let alpha = modulus.map_or(Ok(field.generator()), |modulus| root_of(modulus, field))?;
        let basis = if has_dual_basis {
            Basis::dual_to_powers(field, field.pow(alpha, CCSDS_DUAL_EXPONENT))
        } else {
            Basis::of_powers(field, alpha)
        };
        let inverse_step = field.pow(alpha, (order - root_step) as u64);
        let first_zero = field.pow(inverse_step, first_root as u64);
        let component =
            SymbolComponent::reed_solomon(field, (length, dimension), first_zero, inverse_step)?;
        Ok(ReedSolomon { spec: *self, basis: basis.into(), component })
    }
}

fn check_range(what: &str, value: usize, range: RangeInclusive<usize>) -> Result<(), CodeError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(CodeError::no_such_code(format!("{what} must be from {least} to {most}, and is {value}")))
}

/// A root of a primitive polynomial, in our field. Its conjugates would give the same words.
fn root_of(modulus: u32, field: Extension) -> Result<Symbol, CodeError> {
    let (bits, order) = (field.bits(), field.order() as usize);
    if modulus >> bits != 1 {
        return Err(CodeError::no_such_code(format!(
            "the modulus must have degree {bits}, so be from {:#x} to {:#x}, and is {modulus:#x}",
            order + 1,
            2 * order + 1,
        )));
    }
    let value_at = |x: Symbol| {
        let coefficients = (0..=bits).rev().map(|power| Symbol((modulus >> power & 1).into()));
        coefficients.fold(Symbol::ZERO, |sum, coefficient| field.mul(sum, x) + coefficient)
    };
    let mut powers = (0..order).zip(field.powers(field.generator()));
    powers
        .find(|&(log, x)| value_at(x) == Symbol::ZERO && greatest_common_divisor(log, order) == 1)
        .map(|(_, root)| root)
        .ok_or_else(|| {
            CodeError::no_such_code(format!("the modulus {modulus:#x} is not primitive"))
        })
}
