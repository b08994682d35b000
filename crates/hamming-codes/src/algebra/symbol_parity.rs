//! The systematic form of a linear code .

use gf2m::{Extension, Matrix, Symbol};

/// The positions of a linear code's message and checks, and how the checks follow from the message.
#[derive(Clone, Debug)]
pub(crate) struct Parity {
    pub(super) field: Extension,
    /// The pivots of the reduced generator matrix.
    pub(crate) message_positions: Vec<usize>,
    pub(super) check_positions: Vec<usize>,
    pub(super) rule: Rule,
}

#[derive(Clone, Debug)]
pub(super) enum Rule {
    /// The checks are this matrix times the message.
    Matrix(Matrix),
    /// The codewords are the multiples of a polynomial whose constant term is 1. If the code is
    /// extended, minus the sum of those symbols follows.
    Polynomial { generator: Vec<Symbol>, extended: bool },
}

impl Parity {
    /// The span of the rows.
    pub(crate) fn from_generator(mut rows: Matrix) -> Self {
        let message_positions = rows.reduce();
        let check_positions = others(&message_positions, rows.columns());
        let rule = Rule::Matrix(rows.select_columns(&check_positions).transposed());
        Self { field: rows.field(), message_positions, check_positions, rule }
    }

    /// The words that the rows annihilate.
    pub(crate) fn from_checks(rows: &Matrix) -> Self {
        // The pivots of the checks from the right are the complement of the generator's from the left.
        let mirrored = |positions: &[usize]| {
            Vec::from_iter(positions.iter().map(|at| rows.columns() - 1 - at))
        };
        let mut reduced = rows.select_columns(&mirrored(&Vec::from_iter(0..rows.columns())));
        let check_positions = mirrored(&reduced.reduce());
        let message_positions = others(&check_positions, rows.columns());
        let (field, columns) = (rows.field(), mirrored(&message_positions));
        let entry = |row: usize, at: usize| field.neg(reduced[(row, columns[at])]);
        let rule = Rule::Matrix(Matrix::from_fn(field, (reduced.rows(), columns.len()), entry));
        Self { field: rows.field(), message_positions, check_positions, rule }
    }

    /// The multiples of a polynomial, whose constant term is first and is not 0.
    pub(crate) fn from_polynomial(
        field: Extension,
        polynomial: &[Symbol],
        length: usize,
        extended: bool,
    ) -> Self {
        let scale = field.inverse(polynomial[0]).expect("the constant term is not 0");
        let generator = Vec::from_iter(polynomial.iter().map(|&term| field.mul(scale, term)));
        let dimension = (length + 1).saturating_sub(generator.len() + usize::from(extended));
        let (message_positions, check_positions) =
            (Vec::from_iter(0..dimension), Vec::from_iter(dimension..length));
        Self {
            field,
            message_positions,
            check_positions,
            rule: Rule::Polynomial { generator, extended },
        }
    }

    pub(crate) fn length(&self) -> usize {
        self.message_positions.len() + self.check_positions.len()
    }

    /// The matrix that takes a message to its checks.
    pub(crate) fn matrix(&self) -> Matrix {
        let (generator, extended) = match &self.rule {
            Rule::Matrix(matrix) => return matrix.clone(),
            Rule::Polynomial { generator, extended } => (generator, *extended),
        };
        let size = (self.check_positions.len(), self.message_positions.len());
        let mut matrix = Matrix::from_fn(self.field, size, |_, _| Symbol::ZERO);
        // xⁱ + xᵏ·p(x) is a codeword for p = −x^(i−k) mod g. Each step down divides p by x.
        let mut remainder = vec![Symbol::ZERO; generator.len()];
        remainder[0] = self.field.neg(Symbol::ONE);
        for column in (0..size.1).rev() {
            let factor = self.field.neg(remainder[0]);
            self.field.add_scaled(&mut remainder, factor, generator);
            remainder.rotate_left(1);
            let checks = &remainder[..generator.len() - 1];
            let sum = extended.then(|| {
                self.field.neg(self.field.sum(checks.iter().copied().chain([Symbol::ONE])))
            });
            (0..)
                .zip(checks.iter().chain(&sum))
                .for_each(|(row, &check)| matrix[(row, column)] = check);
        }
        matrix
    }

    /// Parity checks for the code without its highest positions, and then padded with zeros, which
    /// keeps `shared` positions and has `length`.
    pub(crate) fn check_matrix(&self, shared: usize, length: usize) -> Matrix {
        let parity = self.matrix();
        let kept =
            self.check_positions.iter().enumerate().filter(|&(_, &position)| position < shared);
        let rows = kept.map(|(row, &position)| (parity.row(row), position));
        let rows = rows.chain((shared..length).map(|position| (&[][..], position)));
        let spread = |(factors, position): (&[Symbol], usize)| {
            let mut row = vec![Symbol::ZERO; length];
            self.message_positions
                .iter()
                .zip(factors)
                .for_each(|(&at, &factor)| row[at] = self.field.neg(factor));
            row[position] = Symbol::ONE;
            row
        };
        Matrix::from_rows(self.field, length, rows.map(spread))
    }
}

/// The positions below `length` that are not among these, in order.
fn others(positions: &[usize], length: usize) -> Vec<usize> {
    let mut is_other = vec![true; length];
    positions.iter().for_each(|&position| is_other[position] = false);
    (0..length).filter(|&position| is_other[position]).collect()
}
