//! The codes that a component may be shortened, punctured or padded from, by their parameters
//! alone. Only the best is ever built.

use hamming_codes::ComponentSpec;
use hamming_codes::internal::{RootsOfUnity, Scalars, Shift};

use crate::bch::{self, Zeros};
use crate::data::Listed;

/// Past this length, a code that is both shortened and punctured takes seconds to build.
const MAX_SHORTENED_AND_PUNCTURED: usize = 2048;

/// So does a constacyclic code past this one.
const MAX_CONSTACYCLIC: usize = 4096;

/// And a Goppa code past this degree, where BCH codes are the larger anyway.
const MAX_GOPPA_DEGREE: usize = 64;

/// The distances tried in one BCH family, times its length.
const FAMILY_BUDGET: usize = 1 << 17;

/// The component that is sought.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub(super) alphabet: Scalars,
    pub(super) length: usize,
    pub(super) distance: usize,
}

pub(super) struct Parent {
    spec: ComponentSpec,
    length: usize,
    check_bits: usize,
    distance: usize,
    /// Whether it has a decoder at every size.
    is_algebraic: bool,
}

pub(super) struct Candidate {
    pub(super) spec: ComponentSpec,
    /// In an odd field these are digits over GF(p), as are a parent's checks.
    pub(super) bits: usize,
    pub(super) is_algebraic: bool,
}

impl Parent {
    /// Puncturing costs distance and shortening costs dimension, so it punctures all that it may.
    pub(super) fn fit(self, Wanted { alphabet, length, distance }: Wanted) -> Option<Candidate> {
        let (spare, excess) =
            (self.distance.checked_sub(distance)?, self.length.saturating_sub(length));
        let puncture = if spare < excess && length > MAX_SHORTENED_AND_PUNCTURED {
            0
        } else {
            spare.min(excess)
        };
        let word_bits = alphabet.0.degree as usize * self.length.min(length + puncture);
        Some(Candidate {
            spec: self.spec.with_length(self.length).with_puncture(puncture),
            bits: word_bits.checked_sub(self.check_bits)?,
            is_algebraic: self.is_algebraic,
        })
    }
}

impl From<Listed> for Parent {
    fn from(Listed { length, bits, distance, spec }: Listed) -> Self {
        Self { spec, length, check_bits: 2 * length - bits, distance, is_algebraic: false }
    }
}

impl Wanted {
    /// The repetition and BCH codes that may give it, over any alphabet.
    pub(super) fn general_parents(self) -> impl Iterator<Item = Parent> {
        self.repetition()
            .chain(self.bch_parents(self.alphabet, |roots| roots.shift != Shift::Constacyclic))
    }

    /// Those, and the constacyclic, binary BCH and Goppa codes that only quaternary components can be.
    pub(super) fn quaternary_parents(self) -> impl Iterator<Item = Parent> {
        let quaternary = self.bch_parents(Scalars::F4, |roots| {
            roots.shift != Shift::Constacyclic || roots.length <= MAX_CONSTACYCLIC
        });
        let binary = self.bch_parents(Scalars::F2, |roots| {
            (roots.length + 1).is_power_of_two() || roots.shift == Shift::Extended
        });
        self.repetition().chain(quaternary).chain(binary).chain(self.goppa_parents())
    }

    /// This passes the next primitive length. A much longer parent has too large a field to gain.
    fn longest_parent(self) -> usize {
        if self.distance <= self.length {
            (self.alphabet.size().min(16) + 1) * self.length + 64
        } else {
            0
        }
    }

    fn repetition(self) -> impl Iterator<Item = Parent> {
        std::iter::once(Parent {
            spec: ComponentSpec::repetition(),
            length: self.length,
            check_bits: self.alphabet.0.degree as usize * (self.length - 1),
            distance: self.length,
            is_algebraic: true,
        })
    }

    /// The BCH codes whose zeros are closed under conjugation over `scalars`.
    fn bch_parents(
        self,
        scalars: Scalars,
        is_allowed: fn(&RootsOfUnity) -> bool,
    ) -> impl Iterator<Item = Parent> {
        let all = bch::all_roots(scalars, self.longest_parent()).filter(is_allowed);
        all.flat_map(move |roots| self.bch_codes(&roots, scalars))
    }

    /// The codes on these roots from the wanted distance up, for as long as puncturing can use the excess.
    fn bch_codes(self, roots: &RootsOfUnity, scalars: Scalars) -> Vec<Parent> {
        let useful = self.distance + roots.length.saturating_sub(self.length);
        let stronger = |zeros: &Zeros| {
            (zeros.distance < useful).then(|| Zeros::fewest(roots, zeros.distance + 1))?
        };
        let parent = |Zeros { offset, distance, exponents }| Parent {
            length: roots.length,
            check_bits: self.alphabet.0.degree as usize * exponents.len(),
            distance,
            is_algebraic: true,
            spec: if roots.shift == Shift::Constacyclic {
                ComponentSpec::constacyclic(
                    exponents.into_iter().filter(|&zero| roots.cosets.leader(zero) == zero),
                )
            } else if scalars == self.alphabet {
                ComponentSpec::bch(distance).with_offset(offset)
            } else {
                ComponentSpec::binary_bch(distance).with_offset(offset)
            },
        };
        let tries = (FAMILY_BUDGET / roots.length).max(1);
        std::iter::successors(Zeros::fewest(roots, self.distance), stronger)
            .take(tries)
            .map(parent)
            .collect()
    }

    /// Wild and binary Goppa codes on a whole field, which are one position longer than the BCH codes
    /// with as many checks. A plain Goppa code never has fewer checks than a BCH code.
    fn goppa_parents(self) -> impl Iterator<Item = Parent> {
        let wild: fn(usize) -> ComponentSpec = ComponentSpec::wild_goppa;
        [(wild, 4_usize), (ComponentSpec::binary_goppa, 2)].into_iter().flat_map(
            move |(spec, q)| {
                // A polynomial of degree 1 has a root, which costs that position.
                let degree = (self.distance - 1).div_ceil(q).max(2);
                let fields = (2..).take_while(move |&m| {
                    q.pow(m) <= self.longest_parent() && degree <= MAX_GOPPA_DEGREE
                });
                fields.map(move |m| Parent {
                    spec: spec(degree).with_extension_degree(m),
                    length: q.pow(m),
                    check_bits: 2 * (q - 1) * degree * m as usize,
                    distance: q * degree + 1,
                    is_algebraic: true,
                })
            },
        )
    }
}
