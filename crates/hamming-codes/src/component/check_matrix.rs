//! The parity checks of a quaternary code over F4.

use f4::{F4, Vector};
use gf2m::{Extension, Matrix, Symbol};

use super::Component;
use crate::{AdditiveCode, SymbolComponent};

impl Component {
    /// A parity-check matrix of full rank over F4, if the code is linear over it.
    #[doc(hidden)]
    pub fn check_matrix(&self) -> Option<Matrix> {
        let field = Extension::new(2, 2).expect("F4 exists");
        match SymbolComponent::new(self.spec(), field, self.length()) {
            Ok(code) => Some(code.check_matrix()),
            Err(_) => self.checks_from_residues(field),
        }
    }

    /// The codewords are the kernel of the residue, so its matrix is theirs. It is linear over F4 just
    /// where they are, and it then keeps the unit vectors of the check positions.
    fn checks_from_residues(&self, field: Extension) -> Option<Matrix> {
        let (length, shared) = (self.length(), self.built.fit.shared());
        let residue = |position: usize, value: F4| {
            let mut unit = Vector::zeros(length);
            unit.set(position, value);
            if position < shared {
                self.with_residue(&mut unit, |residue, unit| unit.fill_from(residue.limbs()));
            }
            unit
        };
        let checks =
            Vec::from_iter((0..length).filter(|&at| residue(at, F4::ONE).get(at) == F4::ONE));
        let mut matrix = Matrix::from_fn(field, (checks.len(), length), |_, _| Symbol::ZERO);
        for position in 0..length {
            let [of_one, of_omega] = [F4::ONE, F4::OMEGA].map(|value| residue(position, value));
            let mut pairs = of_one.limbs().iter().zip(of_omega.limbs());
            if pairs.any(|(one, &omega)| one.times_omega() != omega) {
                return None;
            }
            for (row, &check) in checks.iter().enumerate() {
                matrix[(row, position)] = Symbol(of_one.get(check).digit().into());
            }
        }
        Some(matrix)
    }
}
