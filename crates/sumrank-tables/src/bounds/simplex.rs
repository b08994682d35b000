//! The simplex method in integers, for the greatest c·x with A·x ≤ b and x ≥ 0, where b ≥ 0.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::budget::Budget;

/// A variable's coefficient in the objective, and in each constraint.
pub(super) struct Variable {
    pub(super) gain: BigInt,
    pub(super) loads: Vec<BigInt>,
}

/// The maximum as a numerator and a denominator, or `None` if it is infinite or past the budget.
pub(super) fn maximum(
    variables: Vec<Variable>,
    mut limits: Vec<BigInt>,
    budget: &mut Budget,
) -> Option<(BigInt, BigInt)> {
    let basic = Vec::from_iter(variables.len()..variables.len() + limits.len());
    let column = |Variable { gain, mut loads }| {
        loads.push(-gain);
        loads
    };
    let free = Vec::from_iter(0..variables.len());
    limits.push(BigInt::zero());
    let columns = variables.into_iter().map(column).chain([limits]).collect();
    let mut tableau = Tableau { columns, denominator: BigInt::one(), basic, free };
    while tableau.improving().next().is_some() {
        let (row, column) = tableau.best_pivot()?;
        tableau.pivot(row, column, budget)?;
    }
    Some((tableau.values().last()?.clone(), tableau.denominator))
}

/// Each row says: its basic variable + Σ entry·(free variable) = value. The last row is the objective's,
/// and the last column has the values. One denominator serves them all, since a gcd for each entry would
/// cost far more than its products.
struct Tableau {
    columns: Vec<Vec<BigInt>>,
    denominator: BigInt,
    /// The variable of each row and of each column.
    basic: Vec<usize>,
    free: Vec<usize>,
}

impl Tableau {
    fn values(&self) -> &[BigInt] {
        &self.columns[self.free.len()]
    }

    fn improving(&self) -> impl Iterator<Item = usize> {
        (0..self.free.len()).filter(|&column| self.columns[column][self.basic.len()].is_negative())
    }

    /// The pivot that gains most, which does not depend on how the variables are scaled. Ties go to the
    /// lowest variables, which is Bland's rule against cycling.
    fn best_pivot(&self) -> Option<(usize, usize)> {
        let values = self.values();
        let step = |column: usize| {
            let entries = &self.columns[column];
            let row = (0..self.basic.len()).filter(|&row| entries[row].is_positive()).min_by(
                |&a, &b| {
                    let by_ratio = (&values[a] * &entries[b]).cmp(&(&values[b] * &entries[a]));
                    by_ratio.then(self.basic[a].cmp(&self.basic[b]))
                },
            )?;
            Some((-&entries[self.basic.len()] * &values[row], &entries[row], (row, column)))
        };
        let steps: Vec<_> = self.improving().map(step).collect::<Option<_>>()?;
        let best = steps.into_iter().max_by(|(a, under_a, (_, at_a)), (b, under_b, (_, at_b))| {
            (a * *under_b).cmp(&(b * *under_a)).then(self.free[*at_b].cmp(&self.free[*at_a]))
        });
        best.map(|(.., pivot)| pivot)
    }

    fn pivot(&mut self, row: usize, column: usize, budget: &mut Budget) -> Option<()> {
        /// The products for each entry.
        const PRODUCTS: usize = 2;
        let entries = self.columns.len() * self.values().len();
        let bits = self.columns.iter().flatten().map(BigInt::bits).sum::<u64>() / entries as u64;
        budget.spend(PRODUCTS * entries, bits, bits.max(self.denominator.bits()))?;

        // The variable that leaves the basis has had a unit column.
        let mut unit = vec![BigInt::zero(); self.values().len()];
        unit[row].clone_from(&self.denominator);
        let entering = std::mem::replace(&mut self.columns[column], unit);
        std::mem::swap(&mut self.basic[row], &mut self.free[column]);
        for entries in &mut self.columns {
            let factor = std::mem::take(&mut entries[row]);
            for (entry, other) in entries.iter_mut().zip(&entering) {
                *entry = &*entry * &entering[row] - &factor * other;
            }
            entries[row] = factor * &self.denominator;
        }
        self.denominator *= &entering[row];

        let common =
            self.columns.iter().flatten().fold(self.denominator.clone(), |common, entry| {
                let rest = entry % &common;
                if rest.is_zero() { common } else { common.gcd(&rest) }
            });
        self.columns
            .iter_mut()
            .flatten()
            .chain([&mut self.denominator])
            .for_each(|entry| *entry /= &common);
        Some(())
    }
}

/// Beale's example, on which the textbook rule cycles. Its objective and first two rows are scaled to integers.
#[test]
fn a_degenerate_program_ends_at_its_maximum() {
    let variables = [(3, [1, 1, 0]), (-80, [-32, -24, 0]), (2, [-4, -1, 1]), (-24, [36, 6, 0])]
        .map(|(gain, loads)| Variable { gain: gain.into(), loads: loads.map(BigInt::from).into() });
    let limits = [0, 0, 1].map(BigInt::from).into();
    let (value, denominator) = maximum(variables.into(), limits, &mut { Budget::QUICK }).unwrap();
    assert_eq!(value, denominator * 5);
}
