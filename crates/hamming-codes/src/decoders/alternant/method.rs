//! How a stage's method is chosen: by a rough count of cycles, fitted to measurements with AVX2.

use std::fmt;

use gf2m::Backend;
use gf2m::kernels::{CHUNK, SLICE};

use crate::algebra::alternant::Alternant;

/// No table of one stage is larger than this.
pub(crate) const MAX_TABLE_BYTES: usize = 4 << 20;

/// One way to carry out a stage.
pub(crate) struct Method<Stage: ?Sized> {
    pub(crate) name: &'static str,
    /// `None` where the method cannot work at all.
    pub(crate) cost: fn(Problem) -> Option<Cost>,
    pub(crate) build: fn(Problem) -> Box<Stage>,
}

/// What a method is chosen and built for.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) checks: &'a Alternant,
    pub(crate) backend: Backend,
    /// The words whose syndromes are taken are zero below this position.
    pub(crate) first_position: usize,
}

/// The less, the better. The counts of long codes pass 2³², so their products saturate on 32-bit targets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cost {
    Cycles(usize),
    TableTooLarge,
}

impl Cost {
    pub(crate) fn with_table(cycles: usize, table_bytes: usize) -> Self {
        if table_bytes <= MAX_TABLE_BYTES { Self::Cycles(cycles) } else { Self::TableTooLarge }
    }
}

/// The method of least cost, and the earlier on a tie.
pub(crate) fn cheapest<Stage: ?Sized>(
    methods: &[&'static Method<Stage>],
    problem: Problem,
) -> &'static Method<Stage> {
    let cheapest = possible(methods, problem).min_by_key(|method| (method.cost)(problem));
    cheapest.expect("each stage has a method that works for every code")
}

pub(crate) fn possible<Stage: ?Sized>(
    methods: &[&'static Method<Stage>],
    problem: Problem,
) -> impl Iterator<Item = &'static Method<Stage>> {
    methods.iter().copied().filter(move |method| (method.cost)(problem).is_some())
}

impl Problem<'_> {
    pub(crate) fn length(self) -> usize {
        self.checks.locators.len()
    }

    pub(crate) fn degree(self) -> usize {
        self.checks.field.degree() as usize
    }

    /// Whether the field's products can be taken by byte shuffles.
    pub(crate) fn can_shuffle(self) -> bool {
        self.backend.has_byte_shuffles() && self.degree() <= 16
    }

    /// The instructions that one operation on 32 bytes takes.
    pub(crate) fn instructions_per_plane(self) -> usize {
        if self.backend.has_wide_vectors() { 1 } else { 2 }
    }

    /// The planes of bytes that the syndromes fill.
    pub(crate) fn syndrome_planes(self) -> usize {
        self.checks.syndromes.div_ceil(CHUNK) * self.degree().div_ceil(8)
    }

    /// Λ has r/2 terms without erasures, and up to r with them.
    pub(crate) fn typical_locator_terms(self) -> usize {
        3 * self.checks.syndromes / 4 + 1
    }

    /// The cycles of a sliced additive FFT on so many terms, if the locators fill its lanes.
    pub(crate) fn transform_cycles(self, terms: usize) -> Option<usize> {
        const CALL_CYCLES: usize = 1000;
        let sliced_elements = Some(self.checks.transform_points() / SLICE).filter(|&n| n > 0)?;
        let levels = sliced_elements.min(terms.next_power_of_two()).ilog2() as usize;
        let products = sliced_elements / 2 * levels + terms;
        // An AND and an XOR for each pair of bits, and three rows more to reduce and add.
        let gates_per_product = 2 * self.degree() * (self.degree() + 3);
        let gates_per_cycle = if self.backend.has_wide_vectors() { 3 } else { 2 };
        let change_of_basis = terms * levels * levels;
        Some(CALL_CYCLES + products * gates_per_product / gates_per_cycle + change_of_basis)
    }
}

impl<Stage: ?Sized> PartialEq for Method<Stage> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<Stage: ?Sized> Eq for Method<Stage> {}

impl<Stage: ?Sized> fmt::Debug for Method<Stage> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
