//! SR(C1, …, CN), the general construction of Chen, Qi and Cheng.
//!
//! A block is a linearized polynomial Σ aⱼ·x^(qʲ) with j < N, and Ci holds the coefficients a_(N−i).
//! If a block's first i − 1 of those are 0 and the next is not, its rank is at least i. So the
//! distance is at least min i·dᵢ, and the same holds with the components in the reverse order.

mod coefficients;
mod columns;
mod dense;
mod multistage;
mod progress;
mod tracker;

use std::sync::{Arc, OnceLock};

use gf2m::kernels::with_byte_field;
use gf2m::{Backend, Extension, Matrix, Symbol};
use hamming_codes::internal::{DenseChecks, check_length};
use hamming_codes::{
    SymbolCode, SymbolComponent, SymbolComponentDecoder, SymbolDecoder, WrongLength,
};

use super::systematic::MessageCoder;
use crate::code::{BoxedDecoder, BuiltIn};
use crate::decoding::acceptance::BoundedDistance;
use crate::decoding::one_column::OneColumn;
use crate::error::Error;
use crate::metric::{Blocks, Shape};
use coefficients::{CoefficientMap, CoefficientRows, cached_words};
use multistage::Multistage;

/// The bits that a symbol of a component may have.
const MAX_SYMBOL_BITS: usize = 16;

#[derive(Debug)]
pub(crate) struct Sr {
    shape: Shape,
    field: Extension,
    components: Vec<SymbolComponent>,
    distance: usize,
    /// Made for the first word, since many codes are only measured.
    map: OnceLock<Arc<CoefficientMap>>,
}

/// The order in which the components are decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    C1First,
    CnFirst,
}

/// The better order for components of these distances, and its min i·dᵢ. `None` stands for infinity.
fn better_order(distances: &[Option<usize>]) -> (Order, Option<usize>) {
    let bound = |distances: &mut dyn Iterator<Item = &Option<usize>>| {
        distances.zip(1..).filter_map(|(&distance, i)| Some(i * distance?)).min()
    };
    let (forward, reverse) = (bound(&mut distances.iter()), bound(&mut distances.iter().rev()));
    if reverse > forward { (Order::CnFirst, reverse) } else { (Order::C1First, forward) }
}

impl Sr {
    pub(crate) fn check_shape(shape: Shape) -> Result<(), Error> {
        shape.check_tall()?;
        if shape.symbol_bits() <= MAX_SYMBOL_BITS {
            return Ok(());
        }
        let (q, rows) = (shape.q(), shape.rows());
        Err(Error::no_such_code(format!(
            "this family needs q^M ≤ 2^16, and here q^M is {q}^{rows}: over GF({q}) a block may have {} rows, and --family lrs goes up to 2^64",
            (1_usize << MAX_SYMBOL_BITS).ilog(q)
        )))
    }

    pub(crate) fn new(shape: Shape, components: Vec<SymbolComponent>) -> Result<Self, Error> {
        Self::check_shape(shape)?;
        if components.len() != shape.columns() {
            let (needed, given) = (shape.columns(), components.len());
            return Err(Error::no_such_code(format!(
                "{shape} blocks take {needed} components, and were given {given}"
            )));
        }
        check_length(components[0].length())?;
        for (component, number) in components.iter().zip(1..) {
            WrongLength::check(components[0].length(), component.length())?;
            let (found, needed) = (component.field().size(), shape.field().size());
            if found != needed {
                return Err(Error::no_such_code(format!(
                    "C{number} is over GF({}^{}), and these blocks need GF({}^{})",
                    found.p, found.degree, needed.p, needed.degree
                )));
            }
        }
        let (_, distance) =
            better_order(&Vec::from_iter(components.iter().map(SymbolCode::distance)));
        let distance =
            distance.ok_or_else(|| Error::no_such_code("every component has dimension 0"))?;
        let field = shape.field().with_backend(components[0].field().backend());
        Ok(Self { shape, field, components, distance, map: OnceLock::new() })
    }

    pub(crate) fn length(&self) -> usize {
        self.components[0].length()
    }

    pub(crate) fn backend(&self) -> Backend {
        self.field.backend()
    }

    fn map(&self) -> &Arc<CoefficientMap> {
        self.map.get_or_init(|| Arc::new(CoefficientMap::new(self.shape, self.field)))
    }

    /// Those of each component, if dense multistage decoding takes the code.
    fn dense_checks(&self) -> Option<Vec<DenseChecks>> {
        let checks: Vec<_> =
            self.components.iter().map(SymbolComponent::dense_checks).collect::<Option<_>>()?;
        let share_locators = checks.iter().all(|other| other.locators() == checks[0].locators());
        (self.shape.columns() > 1 && dense::DISTANCES.contains(&self.distance) && share_locators)
            .then_some(checks)
    }

    fn dense_request(&self, checks: Vec<DenseChecks>, general: BoxedDecoder) -> dense::Request {
        let (order, _) =
            better_order(&Vec::from_iter(self.components.iter().map(SymbolCode::distance)));
        dense::Request { map: self.map().clone(), checks, order, general }
    }

    fn word_bytes(&self) -> usize {
        self.length() * self.shape.block_bytes()
    }
}

impl BuiltIn for Sr {
    fn components(&self) -> &[SymbolComponent] {
        &self.components
    }

    /// The multistage decoder around one for each component, C1's first.
    fn decoder_of(&self, mut decoders: Vec<SymbolComponentDecoder>) -> Result<BoxedDecoder, Error> {
        if self.shape.columns() == 1 {
            // A word is a constant times its coefficients, so it lies in C1 too.
            return Ok(Box::new(OneColumn::new(decoders.remove(0), self.shape, self.length())));
        }
        // A decoder that corrects ℓ errors, as that of the zero code does, sets no limit.
        let limits = |&distance: &usize| distance <= 2 * self.length();
        let reach = decoders.iter().map(|decoder| Some(decoder.erasure_distance()).filter(limits));
        let (order, reach) = better_order(&Vec::from_iter(reach));
        let distance = reach.map_or(self.distance, |reach| reach.min(self.distance));
        let rows = CoefficientRows::new(self.map().clone(), self.length());
        let search = Multistage::new(rows, decoders, order, distance);
        Ok(Box::new(BoundedDistance::new(search, &self.blocks(), self.field, distance)))
    }

    fn blocks(&self) -> Blocks {
        Blocks::equal(self.shape, self.length())
    }

    fn proved_distance(&self) -> usize {
        let proved = |code: &SymbolComponent| {
            code.distance().map(|distance| if code.distance_is_stated() { 1 } else { distance })
        };
        better_order(&Vec::from_iter(self.components.iter().map(proved))).1.unwrap_or(1)
    }

    fn digits(&self) -> usize {
        self.components.iter().map(SymbolCode::dimension).sum::<usize>() * self.field.prime_degree()
    }

    fn distance(&self) -> usize {
        self.distance
    }

    fn encode(&self, messages: &[u8], words: &mut [u8]) {
        let mut coders = Vec::from_iter(self.components.iter().map(MessageCoder::new));
        let (mut rows, mut start) = (CoefficientRows::new(self.map().clone(), self.length()), 0);
        for group in words.chunks_mut(cached_words(self.word_bytes()) * self.word_bytes()) {
            rows.resize(group);
            for index in 0..group.len() / self.word_bytes() {
                for (component, coder) in coders.iter_mut().enumerate() {
                    coder.encode((messages, start), rows.word_mut(component, index));
                    start += coder.digits;
                }
            }
            rows.store(group);
        }
    }

    fn read_messages(&self, words: &[u8], messages: &mut [u8]) {
        let mut coders = Vec::from_iter(self.components.iter().map(MessageCoder::new));
        let (mut rows, mut start) = (CoefficientRows::new(self.map().clone(), self.length()), 0);
        for group in words.chunks(cached_words(self.word_bytes()) * self.word_bytes()) {
            rows.load(group);
            for index in 0..group.len() / self.word_bytes() {
                for (component, coder) in coders.iter_mut().enumerate() {
                    coder.read_message(rows.word_mut(component, index), (messages, start));
                    start += coder.digits;
                }
            }
        }
    }

    fn decoder(&self) -> Result<BoxedDecoder, Error> {
        let decoders = self.components.iter().map(SymbolComponent::decoder);
        let general = self.decoder_of(decoders.collect::<Result<_, _>>()?)?;
        if let Some(checks) = self.dense_checks().filter(|_| self.backend().has_gfni()) {
            let request = self.dense_request(checks, general);
            return Ok(with_byte_field(self.backend(), request).expect("the back end has GFNI"));
        }
        Ok(general)
    }

    /// Each check of Ci, applied to the coefficient that Ci holds.
    fn check_matrix(&self) -> Option<Matrix> {
        let rows = self.components.iter().enumerate().flat_map(|(index, component)| {
            let (checks, coefficient) = (component.check_matrix(), self.map().matrix.row(index));
            let spread = move |&entry: &Symbol| {
                coefficient.iter().map(move |&factor| self.field.mul(entry, factor))
            };
            (0..checks.rows())
                .map(move |row| Vec::from_iter(checks.row(row).iter().flat_map(spread)))
        });
        Some(Matrix::from_rows(self.field, self.length() * self.shape.columns(), rows))
    }
}
