//! The choice of a method for each stage. Costs are in processor cycles, and were measured on Zen 4.

use f4::Backend;
use f4::bulk::{CHUNK, SLICE};

use super::Alternant;
use super::orbits::Orbits;
use crate::systematic::Systematic;

/// No table of one stage is larger than this.
const MAX_TABLE_BYTES: usize = 4 << 20;

/// From this length, dividing by the generator polynomial first saves more look-ups than it costs.
const LEAST_LENGTH_TO_DIVIDE: usize = 200;

/// With fewer syndromes, the key equation is faster in scalars than in shuffles.
const LEAST_SYNDROMES_TO_SHUFFLE: usize = 1;

/// Batches are sliced in fields up to this degree, if they fill this many of the lanes.
const MAX_DEGREE_TO_SLICE: u32 = 10;
const LEAST_BATCH: usize = SLICE / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Methods {
    /// Whether to clear the message first, so that only the check positions are left.
    pub(super) divide_first: bool,
    pub(super) syndromes: SyndromeMethod,
    pub(super) key_equation: KeyMethod,
    pub(super) roots: RootMethod,
    /// The fewest words that the sliced decoder takes, if it is used at all.
    pub(super) least_batch: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SyndromeMethod {
    Table,
    Transform,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KeyMethod {
    Scalar,
    Shuffle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RootMethod {
    Scalar,
    Shuffle,
    Transform,
}

/// What a code allows, whatever the cost.
pub(super) struct Possible {
    pub(super) divide: bool,
    pub(super) shuffle: bool,
    pub(super) transform: bool,
    pub(super) batch: bool,
}

impl Possible {
    pub(super) fn new(checks: &Alternant, code: &Systematic, backend: Backend) -> Self {
        let degree = checks.field.degree();
        Self {
            divide: code.first_check_symbol().is_some(),
            shuffle: degree <= 16 && backend != Backend::PORTABLE,
            transform: checks.transform_points() >= SLICE,
            batch: degree <= MAX_DEGREE_TO_SLICE
                && degree.is_multiple_of(2)
                && checks.is_whole_code
                && checks.syndromes > 0,
        }
    }
}

impl Methods {
    pub(super) fn fastest(checks: &Alternant, code: &Systematic, backend: Backend) -> Self {
        let possible = Possible::new(checks, code, backend);
        // Without a byte shuffle or a carry-less product, the portable back end has to mimic them.
        let is_wide = backend != Backend::PORTABLE;
        let (length, syndromes) = (checks.locators.len(), checks.syndromes);
        let degree = checks.field.degree() as usize;
        let transform =
            |terms: usize| possible.transform.then(|| transform_cost(checks, terms, is_wide));

        let planes = syndromes.div_ceil(CHUNK) * degree.div_ceil(8);
        let table = |positions: usize| {
            (positions * 4 * planes * CHUNK <= MAX_TABLE_BYTES).then_some(positions * planes)
        };
        let divide_first = possible.divide
            && length >= LEAST_LENGTH_TO_DIVIDE
            && (is_wide || table(length).is_none());
        let positions = length - code.first_check_symbol().filter(|_| divide_first).unwrap_or(0);
        let syndrome_costs = [
            (table(positions), SyndromeMethod::Table),
            (transform(syndromes), SyndromeMethod::Transform),
        ];

        // Half the syndromes without erasures, and up to all of them with.
        let roots = 3 * syndromes / 4 + 1;
        let shuffle = possible.shuffle;
        let powers = Orbits::for_shuffles(checks).all.len().div_ceil(CHUNK) * degree.div_ceil(4);
        let powers_fit = (syndromes + 1) * powers * CHUNK <= MAX_TABLE_BYTES;
        let at_roots = 3 * roots * roots;
        let root_costs = [
            (
                (shuffle && powers_fit).then_some(roots * powers * if degree <= 8 { 3 } else { 8 }),
                RootMethod::Shuffle,
            ),
            (Some(2 * length * roots + at_roots), RootMethod::Scalar),
            (transform(roots).map(|cost| cost + at_roots), RootMethod::Transform),
        ];
        Self {
            divide_first,
            syndromes: cheapest(syndrome_costs).unwrap_or(SyndromeMethod::Table),
            key_equation: if shuffle && syndromes >= LEAST_SYNDROMES_TO_SHUFFLE {
                KeyMethod::Shuffle
            } else {
                KeyMethod::Scalar
            },
            roots: cheapest(root_costs).unwrap_or(RootMethod::Scalar),
            least_batch: possible.batch.then_some(LEAST_BATCH),
        }
    }
}

fn transform_cost(checks: &Alternant, terms: usize, is_wide: bool) -> usize {
    let (elements, degree) = (checks.transform_points() / SLICE, checks.field.degree() as usize);
    let levels = elements.min(terms.next_power_of_two()).ilog2() as usize;
    let products = elements / 2 * levels + terms;
    products * degree * (degree + 3) * if is_wide { 2 } else { 4 } / 3 + terms * levels * levels
}

fn cheapest<M, const COUNT: usize>(costs: [(Option<usize>, M); COUNT]) -> Option<M> {
    let possible = costs.into_iter().filter_map(|(cost, method)| Some((cost?, method)));
    possible.min_by_key(|&(cost, _)| cost).map(|(_, method)| method)
}
