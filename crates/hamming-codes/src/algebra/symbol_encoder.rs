//! Systematic encoding over any field: a codeword is its message, and checks that are linear in it.

use std::fmt;
use std::sync::Arc;

use gf2m::kernels::{PreparedMatrix, Split, VectorProduct, by_evaluation};
use gf2m::{Extension, Matrix, Symbol};

use super::alternant::Alternant;
use super::long_polynomial;
use super::symbol_parity::{Parity, Rule};

/// With more entries than this, a polynomial code's parity matrix is not kept, and it divides.
const MAX_PARITY_ENTRIES: usize = 1 << 21;

/// Encodes buffers of symbols. A clone shares the tables, and has its own scratch space.
#[derive(Clone)]
pub struct SymbolEncoder {
    parity: Arc<Parity>,
    /// The positions from this one on are punctured, or are padding.
    shared: usize,
    method: Method,
    /// The checks are at its end.
    work: Vec<Symbol>,
}

#[derive(Clone)]
enum Method {
    /// The checks are a matrix times the message.
    Matrix(PreparedMatrix),
    /// The checks are a small matrix times the syndromes of the message, which they must cancel.
    Syndromes {
        evaluation: Box<dyn VectorProduct>,
        syndromes: Split,
        bytes: Vec<u8>,
        inverse: PreparedMatrix,
    },
    /// By the generator polynomial g. Where that is long, the quotient is the message times 1/g.
    Division { reciprocal: Option<Arc<[Symbol]>> },
}

impl Method {
    /// For a Reed–Solomon code of high rate in characteristic 2, whose syndromes cost less than its parity matrix.
    fn through_syndromes(parity: &Parity, checks: &Alternant) -> Option<Self> {
        const LEAST_MESSAGE_PER_CHECK: usize = 4;
        const MAX_CHECKS: usize = 256;
        let (field, count, dimension) =
            (parity.field, checks.syndromes, parity.message_positions.len());
        let is_reed_solomon = field.characteristic() == 2
            && checks.field.degree() == field.bits()
            && count == parity.check_positions.len();
        if !is_reed_solomon
            || count > MAX_CHECKS
            || dimension < LEAST_MESSAGE_PER_CHECK * count.max(8)
        {
            return None;
        }
        let points = checks.evaluation_points()?;
        let evaluation = by_evaluation(field.backend(), checks.field, &points, dimension)?;
        let power = |row: usize, column: usize| {
            checks.field.pow(points[row], parity.check_positions[column]).into()
        };
        let inverse = PreparedMatrix::new(Matrix::from_fn(field, (count, count), power).inverse()?);
        let (syndromes, bytes) =
            (Split::zeros(checks.field, count), vec![0; count * field.symbol_bytes()]);
        Some(Self::Syndromes { evaluation, syndromes, bytes, inverse })
    }
}

impl SymbolEncoder {
    /// `alternant` has the code's checks, if it is such a code.
    pub(crate) fn new(parity: Parity, shared: usize, alternant: Option<&Alternant>) -> Self {
        let (checks, dimension) = (parity.check_positions.len(), parity.message_positions.len());
        let method = alternant
            .and_then(|checks| Method::through_syndromes(&parity, checks))
            .unwrap_or_else(|| match &parity.rule {
                Rule::Polynomial { generator, .. } if checks * dimension > MAX_PARITY_ENTRIES => {
                    let reciprocal = long_polynomial::is_fast(parity.field, [checks, dimension])
                        .then(|| long_polynomial::reciprocal(parity.field, generator, dimension));
                    Method::Division { reciprocal: reciprocal.map(Arc::from) }
                }
                _ => Method::Matrix(PreparedMatrix::new(parity.matrix())),
            });
        let room = if matches!(method, Method::Division { .. }) { parity.length() } else { checks };
        Self { parity: Arc::new(parity), shared, method, work: vec![Symbol::ZERO; room] }
    }

    pub(crate) fn parity(&self) -> &Parity {
        &self.parity
    }

    /// Whether the message is the first symbols, as it nearly always is.
    fn message_is_prefix(&self) -> bool {
        let positions = &self.parity.message_positions;
        positions.last().is_none_or(|&last| last + 1 == positions.len())
    }

    /// Writes the codeword of a message over `word`. Both have the code's sizes.
    pub fn encode(&mut self, message: &[u8], word: &mut [u8]) {
        let (parity, width) = (&*self.parity, self.parity.field.symbol_bytes());
        match (&mut self.method, &parity.rule) {
            (Method::Matrix(matrix), _) => matrix.multiply(message, &mut self.work),
            (Method::Syndromes { evaluation, syndromes, bytes, inverse }, _) => {
                evaluation.multiply(message, syndromes);
                syndromes.unpack(&mut self.work);
                self.work
                    .iter()
                    .enumerate()
                    .for_each(|(index, syndrome)| syndrome.write(bytes, width, index));
                inverse.multiply(bytes, &mut self.work);
            }
            (Method::Division { reciprocal }, Rule::Polynomial { generator, extended }) => {
                let (message, work) = (Symbol::unpack(message, width), &mut self.work);
                work.fill(Symbol::ZERO);
                work.iter_mut()
                    .zip(message.clone())
                    .for_each(|(place, symbol)| *place = parity.field.neg(symbol));
                // What is left is −m(x) modulo the generator, so m(x) plus that is a multiple.
                cancel(parity.field, generator, reciprocal.as_deref(), message.len(), work);
                if *extended {
                    let last = work.len() - 1;
                    work[last] =
                        parity.field.neg(parity.field.sum(message.chain(work.iter().copied())));
                }
            }
            (Method::Division { .. }, Rule::Matrix(_)) => {
                unreachable!("a matrix is always prepared")
            }
        }
        if self.message_is_prefix() {
            word[..message.len()].copy_from_slice(message);
        } else {
            for (symbol, &position) in Symbol::unpack(message, width).zip(&parity.message_positions)
            {
                symbol.write(word, width, position);
            }
        }
        let checks = &self.work[self.work.len() - parity.check_positions.len()..];
        for (check, &position) in checks.iter().zip(&parity.check_positions) {
            if position < self.shared {
                check.write(word, width, position);
            }
        }
        word[self.shared * width..].fill(0);
    }

    /// Writes a codeword's message over `message`. Both have the code's sizes.
    pub fn read_message(&self, word: &[u8], message: &mut [u8]) {
        if self.message_is_prefix() {
            return message.copy_from_slice(&word[..message.len()]);
        }
        let width = self.parity.field.symbol_bytes();
        for (index, &position) in self.parity.message_positions.iter().enumerate() {
            Symbol::read(word, width, position).write(message, width, index);
        }
    }

    /// Whether a word of the code's length and field is a codeword. `room` is scratch space.
    pub(crate) fn contains(&mut self, word: &[u8], room: &mut Vec<u8>) -> bool {
        let message_bytes = self.parity.message_positions.len() * self.parity.field.symbol_bytes();
        room.resize(message_bytes + word.len(), 0);
        let (message, codeword) = room.split_at_mut(message_bytes);
        self.read_message(word, message);
        self.encode(message, codeword);
        codeword == word
    }
}

/// Cancels the first `count` terms with a multiple of the generator, which leaves the checks.
fn cancel(
    field: Extension,
    generator: &[Symbol],
    reciprocal: Option<&[Symbol]>,
    count: usize,
    terms: &mut [Symbol],
) {
    if let Some(reciprocal) = reciprocal {
        let quotient = long_polynomial::multiply(field, &terms[..count], reciprocal);
        let multiple = long_polynomial::multiply(field, &quotient[..count], generator);
        terms.iter_mut().zip(multiple).for_each(|(term, addend)| *term += addend);
    } else {
        for position in 0..count {
            let factor = field.neg(terms[position]);
            field.add_scaled(&mut terms[position..], factor, generator);
        }
    }
}

impl fmt::Debug for SymbolEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SymbolEncoder").field("field", &self.parity.field).finish_non_exhaustive()
    }
}
