//! The alternant decoder over GF(2^s): it takes the syndromes Sⱼ = Σ yᵢ·vᵢ·Xᵢʲ to the
//! [core](crate::decoders::alternant), and checks that the values lie in the alphabet.

use std::sync::Arc;

use dyn_clone::DynClone;
use gf2m::kernels::{CHUNK, Split, VectorProduct, by_columns, by_evaluation, evaluation_products};
use gf2m::{Element, Extension, Subfield, Symbol};

use super::group::GroupSearch;
use super::odd::OddAlternant;
use super::{ErrorSearch, lanes};
use crate::algebra::alternant::{Alternant, subfield_of};
use crate::decoders::alternant::key_equation::Verdict;
use crate::decoders::alternant::method::{Cost, Method, Problem, cheapest};
use crate::decoders::alternant::power_sums::SyndromeTransform;
use crate::decoders::alternant::{CoreMethods, KeyStage, ValueStage, few_erasures};
use crate::decoders::dense::{self, DenseDecoder, Layout};
use crate::traits::symbols::SymbolError;

/// Each takes a word whose symbols are already in the field of the checks.
pub(super) const SYNDROME_METHODS: [&Method<dyn VectorProduct>; 3] =
    [&BY_EVALUATION, &BY_COLUMNS, &BY_FFT];

/// The shuffles of one product of 32 elements by a scalar. With the rest of its work, each takes
/// about a cycle.
fn shuffles_per_product(problem: Problem) -> usize {
    problem.degree().div_ceil(4) * problem.degree().div_ceil(8) * problem.instructions_per_plane()
}

const BY_EVALUATION: Method<dyn VectorProduct> = Method {
    name: "evaluation",
    cost: |problem| {
        let products =
            evaluation_products(problem.checks.field, problem.checks.syndromes, problem.length());
        let cost = Cost::Cycles(products.saturating_mul(shuffles_per_product(problem)));
        (problem.can_shuffle() && problem.checks.evaluation_points().is_some()).then_some(cost)
    },
    build: |problem @ Problem { checks, backend, .. }| {
        let points = checks.evaluation_points();
        let kernel = points
            .and_then(|points| by_evaluation(backend, checks.field, &points, problem.length()));
        kernel.expect("the method has a cost only where it is possible")
    },
};

const BY_COLUMNS: Method<dyn VectorProduct> = Method {
    name: "columns",
    cost: |problem| {
        let entries = problem.length().saturating_mul(problem.checks.syndromes);
        if !problem.can_shuffle() {
            return Some(Cost::with_table(entries, entries.saturating_mul(size_of::<u32>())));
        }
        let products = problem.length() * problem.checks.syndromes.div_ceil(CHUNK);
        let table_bytes = problem.length().saturating_mul(problem.syndrome_planes() * CHUNK);
        Some(Cost::with_table(products.saturating_mul(shuffles_per_product(problem)), table_bytes))
    },
    build: |problem @ Problem { checks, backend, .. }| {
        let size = (checks.syndromes, problem.length());
        by_columns(backend, checks.field, size, &mut |position, column| {
            checks.write_column(position, column)
        })
    },
};

const BY_FFT: Method<dyn VectorProduct> = Method {
    name: "FFT",
    cost: |problem| {
        // Each bit of each symbol is moved to its plane, and half of them on to their points.
        const CYCLES_PER_BIT: usize = 3;
        let transform = problem.transform_cycles(problem.checks.syndromes)?;
        Some(Cost::Cycles(transform + CYCLES_PER_BIT * problem.length() * problem.degree()))
    },
    build: |problem| {
        let basis = Vec::from_iter((0..problem.degree()).map(|bit| problem.checks.field.exp(bit)));
        Box::new(Transformed {
            transform: SyndromeTransform::new(problem, &basis),
            bits: basis.len(),
        })
    },
};

#[derive(Clone)]
struct Transformed {
    transform: SyndromeTransform,
    bits: usize,
}

impl VectorProduct for Transformed {
    fn multiply(&mut self, word: &[u8], syndromes: &mut Split) {
        let width = self.bits.div_ceil(8).next_power_of_two();
        for (index, symbols) in word.chunks(64 * width).enumerate() {
            for bit in 0..self.bits {
                let bits = Symbol::unpack(symbols, width)
                    .enumerate()
                    .map(|(at, x)| (x.0 >> bit & 1) << at);
                self.transform.load(index, bit, bits.sum());
            }
        }
        self.transform.finish(syndromes);
    }
}

/// An algorithm that can be copied for each decoder.
pub(crate) trait Prototype: ErrorSearch + DynClone + Sync {}

dyn_clone::clone_trait_object!(Prototype);

/// A clone shares the tables, and has its own scratch space.
#[derive(Clone)]
pub(super) struct Algebraic {
    checks: Arc<Alternant>,
    alphabet: Extension,
    /// `None` where the alphabet is the field of the checks, as in a Reed–Solomon code.
    embedding: Option<Embedding>,
    product: Box<dyn VectorProduct>,
    syndromes: Split,
    key: KeyStage,
    values: ValueStage,
    erased: Vec<Element>,
}

#[derive(Clone)]
struct Embedding {
    subfield: Arc<Subfield>,
    /// The bytes in a symbol of the alphabet, and in its image.
    widths: [usize; 2],
    image: Vec<u8>,
}

/// The decoder of the words over this alphabet that satisfy the checks.
pub(crate) fn prepare(checks: &Arc<Alternant>, alphabet: Extension) -> Box<dyn Prototype> {
    if alphabet.characteristic() != 2 {
        return Box::new(OddAlternant::new(checks, alphabet));
    }
    let problem = Problem { checks, backend: alphabet.backend(), first_position: 0 };
    let methods = (cheapest(&SYNDROME_METHODS, problem), CoreMethods::fastest(problem));
    Box::new(Algebraic::new(checks, alphabet, methods))
}

impl Algebraic {
    pub(super) fn new(
        checks: &Arc<Alternant>,
        alphabet: Extension,
        (syndromes, core): (&Method<dyn VectorProduct>, CoreMethods),
    ) -> Self {
        let problem = Problem { checks, backend: alphabet.backend(), first_position: 0 };
        let embedding = (checks.field.degree() > alphabet.bits()).then(|| {
            let (large, subfield) = subfield_of(checks.field, alphabet);
            let image = vec![0; problem.length() * large.symbol_bytes()];
            Embedding {
                subfield: Arc::new(subfield),
                widths: [alphabet.symbol_bytes(), large.symbol_bytes()],
                image,
            }
        });
        Self {
            checks: checks.clone(),
            alphabet,
            embedding,
            product: (syndromes.build)(problem),
            syndromes: Split::zeros(checks.field, checks.syndromes),
            key: KeyStage::new(problem, core),
            values: ValueStage::new(problem, core),
            erased: vec![Element::ZERO; checks.syndromes],
        }
    }

    /// Visits the error that has the syndromes, over the field of the checks. Returns false, perhaps after
    /// some visits, if there is none within reach.
    #[inline(always)]
    fn visit_errors(&mut self, erased: &[usize], mut visit: impl FnMut(usize, Element)) -> bool {
        if let Some(values) = few_erasures::values(&self.checks, &self.syndromes, erased) {
            erased.iter().zip(values).for_each(|(&position, value)| visit(position, value));
            return true;
        }
        let (logs, locators) = (self.checks.field.logs(), &mut self.erased[..erased.len()]);
        for (locator, &position) in locators.iter_mut().zip(erased) {
            *locator = self.checks.locators[position];
        }
        self.key.solve(&self.syndromes, locators) == Verdict::Solved
            && self.values.visit_errors(&self.key.solution, locators, |position, log| {
                visit(position, logs.exp(log))
            })
    }
}

impl Prototype for Algebraic {}

impl ErrorSearch for Algebraic {
    fn find_errors(
        &mut self,
        word: &[u8],
        erased: &[usize],
        errors: &mut Vec<SymbolError>,
    ) -> bool {
        if let Some(Embedding { subfield, widths, image }) = &mut self.embedding {
            for (position, symbol) in Symbol::unpack(word, widths[0]).enumerate() {
                subfield.embed(symbol).write(image, widths[1], position);
            }
        }
        let word = self.embedding.as_ref().map_or(word, |embedding| &embedding.image);
        self.product.multiply(word, &mut self.syndromes);
        if self.syndromes.is_zero() {
            return true;
        }
        let has_roots = self.visit_errors(erased, |position, value| {
            if value != Element::ZERO {
                errors.push(SymbolError { position, value: value.into() });
            }
        });
        let Some(Embedding { subfield, .. }) = &self.embedding else { return has_roots };
        let restrict = |error: &mut SymbolError| {
            subfield.restrict(error.value).map(|value| error.value = value)
        };
        has_roots && errors.iter_mut().try_for_each(restrict).is_some()
    }

    fn dense(&self, basis: &[Symbol]) -> Option<Box<dyn DenseDecoder>> {
        let embed = |&unit: &Symbol| {
            self.embedding
                .as_ref()
                .map_or(unit, |embedding| embedding.subfield.embed(unit))
                .element()
        };
        let (basis, place) =
            (&Vec::from_iter(basis.iter().map(embed)), &|position, bit| (position, bit as u32));
        dense::decoder(
            &self.checks,
            Layout { word_bytes: self.checks.locators.len(), basis, place },
            self.alphabet.backend(),
        )
    }

    fn has_group_search(&self) -> bool {
        let (checks, backend) = (&self.checks, self.alphabet.backend());
        lanes::is_possible(Problem { checks, backend, first_position: 0 })
    }

    fn group_search(&self) -> Option<Box<dyn GroupSearch>> {
        lanes::decoder(&self.checks, self.alphabet)
    }
}
