//! The codes that a component may be shortened, punctured or padded from, by their parameters
//! alone. Only the best is ever built.

use crate::bch::{self, Family, Shape, Zeros};
use crate::data::Listed;

/// Past this length, a code that is both shortened and punctured takes seconds to build.
const MAX_SHORTENED_AND_PUNCTURED: usize = 2048;

/// So does a constacyclic code past this one.
const MAX_CONSTACYCLIC: usize = 4096;

/// And a Goppa code past this degree, where BCH codes are the larger anyway.
const MAX_GOPPA_DEGREE: usize = 64;

/// The distances tried in one BCH family, times its length.
const FAMILY_BUDGET: usize = 1 << 17;

pub(super) struct Parent {
    /// A SPEC without `length=` and `puncture=`.
    spec: String,
    length: usize,
    check_bits: usize,
    distance: usize,
    /// Whether it has a decoder at every size.
    is_algebraic: bool,
}

pub(super) struct Candidate {
    pub(super) spec: String,
    pub(super) bits: usize,
    pub(super) is_algebraic: bool,
}

impl Parent {
    /// Puncturing costs distance and shortening costs dimension, so it punctures all that it may.
    pub(super) fn fit(self, length: usize, distance: usize) -> Option<Candidate> {
        let (spare, excess) =
            (self.distance.checked_sub(distance)?, self.length.saturating_sub(length));
        let puncture = if spare < excess && length > MAX_SHORTENED_AND_PUNCTURED {
            0
        } else {
            spare.min(excess)
        };
        Some(Candidate {
            spec: format!("{},length={},puncture={puncture}", self.spec, self.length),
            bits: (2 * self.length.min(length + puncture)).checked_sub(self.check_bits)?,
            is_algebraic: self.is_algebraic,
        })
    }
}

impl From<Listed> for Parent {
    fn from(Listed { length, bits, distance, spec }: Listed) -> Self {
        Self { spec, length, check_bits: 2 * length - bits, distance, is_algebraic: false }
    }
}

/// The repetition, BCH and Goppa codes that may give a component of this length and distance.
pub(super) fn algebraic(length: usize, distance: usize) -> impl Iterator<Item = Parent> {
    let repetition = Parent {
        spec: "repetition".to_owned(),
        length,
        check_bits: 2 * (length - 1),
        distance: length,
        is_algebraic: true,
    };
    // This passes the next primitive length. A much longer parent has too large a field to gain.
    let longest = if distance <= length { 5 * length + 64 } else { 0 };
    let quaternary = bch::families(4, longest)
        .filter(|family| family.shape != Shape::Constacyclic || family.length <= MAX_CONSTACYCLIC)
        .flat_map(move |family| bch_codes("bch", family, length, distance));
    let binary = bch::families(2, longest)
        .filter(|family| (family.length + 1).is_power_of_two() || family.shape == Shape::Extended)
        .flat_map(move |family| bch_codes("binary-bch", family, length, distance));
    [repetition].into_iter().chain(quaternary).chain(binary).chain(goppa_codes(longest, distance))
}

/// A family's codes from this distance up, for as long as puncturing can use what they have more.
fn bch_codes(name: &'static str, family: Family, length: usize, distance: usize) -> Vec<Parent> {
    let useful = distance + family.length.saturating_sub(length);
    let stronger =
        |zeros: &Zeros| (zeros.distance < useful).then(|| family.zeros(zeros.distance + 1))?;
    let parent = |zeros: Zeros| Parent {
        spec: if family.shape == Shape::Constacyclic {
            let leaders: Vec<String> =
                family.leaders(&zeros).map(|zero| zero.to_string()).collect();
            format!("constacyclic:{}", leaders.join("+"))
        } else {
            format!("{name}:{},offset={}", zeros.distance, zeros.offset)
        },
        length: family.length,
        check_bits: 2 * zeros.exponents.len(),
        distance: zeros.distance,
        is_algebraic: true,
    };
    let tries = (FAMILY_BUDGET / family.length).max(1);
    std::iter::successors(family.zeros(distance), stronger).take(tries).map(parent).collect()
}

/// Wild and binary Goppa codes on a whole field, which are one position longer than the BCH codes
/// with as many checks. A plain Goppa code never has fewer checks than a BCH code.
fn goppa_codes(longest: usize, distance: usize) -> impl Iterator<Item = Parent> {
    let kinds = [("wild-goppa", 4_usize), ("binary-goppa", 2)];
    kinds.into_iter().flat_map(move |(name, q)| {
        // A polynomial of degree 1 has a root, which costs that position.
        let degree = (distance - 1).div_ceil(q).max(2);
        let fields = (2..).take_while(move |&m| q.pow(m) <= longest && degree <= MAX_GOPPA_DEGREE);
        fields.map(move |m| Parent {
            spec: format!("{name}:{degree},m={m}"),
            length: q.pow(m),
            check_bits: 2 * (q - 1) * degree * m as usize,
            distance: q * degree + 1,
            is_algebraic: true,
        })
    })
}
