//! The alternant decoder on 32 words at once, with a word in each byte of a vector.
//!
//! Every locator lies in GF(16) or GF(256), so one additive FFT gives the syndromes, and three more
//! give Λ, Λ_odd and Ω at every point. Only Forney's quotients are taken one by one.

mod key_equation;
mod values;

use fearless_simd::prelude::*;
use gf2m::kernels::{ByteTable, Bytes, Isa, LaneTransform, ShuffleTables, visit_by_position};
use gf2m::{Element, Extension, Subfield, Symbol};

use super::group::{Findings, Group, GroupSearch, WordSet, WrongSymbol};
use crate::algebra::alternant::{Alternant, subfield_of};
use crate::decoders::alternant::method::Problem;
use key_equation::KeyEquation;
use values::Values;

pub(super) fn is_possible(problem: Problem) -> bool {
    let has_cantor_basis = matches!(problem.degree(), 4 | 8);
    problem.can_shuffle()
        && has_cantor_basis
        && problem.checks.syndromes <= key_equation::MAX_SYNDROMES
}

pub(super) fn decoder(checks: &Alternant, alphabet: Extension) -> Option<Box<dyn GroupSearch>> {
    gf2m::with_shuffles!(alphabet.backend(), simd => Box::new(Lanes::new(simd, checks, alphabet)) as _)
}

/// One position of the code.
#[derive(Clone, Copy)]
struct Position {
    locator: u8,
    multiplier: Element,
    /// The transform's row of the locator.
    row: u8,
}

struct Lanes<S: Isa> {
    shuffles: &'static ShuffleTables<S, 2>,
    transform: LaneTransform<S>,
    /// The alphabet inside the field of the checks, unless they are the same.
    alphabet: Option<(Subfield, ByteTable<S>)>,
    positions: Vec<Position>,
    has_locator_zero: bool,
    /// r, the number of syndromes.
    syndromes: usize,
    /// The transform's rows, for the syndromes.
    rows: Vec<Bytes<S>>,
    key_equation: KeyEquation<S>,
    values: Values<S>,
}

impl<S: Isa> Lanes<S> {
    fn new(simd: S, checks: &Alternant, alphabet: Extension) -> Self {
        let (field, transform) = (checks.field, LaneTransform::new(simd, checks.field));
        let position = |(&x, &multiplier): (&Element, &Element)| Position {
            locator: x.bits() as u8,
            multiplier,
            row: transform.row(x),
        };
        let alphabet = (alphabet.bits() < field.degree()).then(|| {
            let (_, subfield) = subfield_of(field, alphabet);
            let images = (0..=alphabet.order()).map(|bits| subfield.embed(Symbol(bits)).0 as u8);
            let table = ByteTable::new(simd, &Vec::from_iter(images));
            (subfield, table)
        });
        Self {
            shuffles: ShuffleTables::of(simd, field),
            alphabet,
            positions: checks.locators.iter().zip(&checks.multipliers).map(position).collect(),
            has_locator_zero: checks.zero_position().is_some(),
            syndromes: checks.syndromes,
            rows: transform.zeros(),
            key_equation: KeyEquation::new(simd, field, checks.syndromes),
            values: Values::new(&transform, checks),
            transform,
        }
    }

    /// Returns the words that have no erasure at locator 0, which are those that it takes.
    #[inline(always)]
    fn load_erasures(&mut self, group: Group) -> WordSet {
        let mut taken = group.wanted;
        self.key_equation.clear_erasures();
        for lane in group.wanted.indices() {
            for (step, &position) in group.erased[lane].iter().enumerate() {
                match self.positions[position].locator {
                    0 => taken.remove(lane),
                    locator => self.key_equation.set_erasure(step, lane, locator),
                }
            }
        }
        taken
    }

    /// Leaves Sⱼ = Σ yᵢ·vᵢ·Xᵢʲ in row j.
    #[inline(always)]
    fn take_syndromes(&mut self, words: &[u8]) {
        let (simd, factors) = (self.shuffles.simd(), self.shuffles.factors());
        let (rows, positions) = (&mut self.rows[..], &self.positions[..]);
        rows.fill(Bytes::splat(simd, 0));
        visit_by_position(
            simd,
            words,
            positions.len(),
            #[inline(always)]
            |index, mut symbols| {
                if let Some((_, embedding)) = &self.alphabet {
                    symbols = embedding.apply(symbols);
                }
                let Position { multiplier, row, .. } = positions[index];
                rows[usize::from(row)] = factors.of(multiplier).product(symbols);
            },
        );
        self.transform.power_sums(rows, self.syndromes);
    }
}

impl<S: Isa> GroupSearch for Lanes<S> {
    fn search(&mut self, group: Group, errors: &mut Vec<WrongSymbol>) -> Findings {
        let mut found = self.shuffles.simd().vectorize(
            #[inline(always)]
            || {
                let taken = self.load_erasures(group);
                self.take_syndromes(group.words);
                self.key_equation.solve(&self.rows[..self.syndromes], taken);
                self.values.find(&self.transform, &self.key_equation, errors)
            },
        );
        if let Some((subfield, _)) = &self.alphabet {
            for error in &mut *errors {
                match subfield.restrict(error.value) {
                    Some(value) => error.value = value,
                    None => found.remove(error.word),
                }
            }
            errors.retain(|error| found.contains(error.word));
        }
        // Damage at locator 0 has no root, so it makes a lane fail.
        let undecided = if self.has_locator_zero { group.wanted - found } else { WordSet::NONE };
        Findings { found, undecided }
    }
}
