//! Finds light codewords on random supports, as information-set decoding does.
//!
//! A *slot* is a block with a row v, and holds the errors u·vᵀ there. A word that lies in w slots has
//! weight w at most. We take slots in random order, and each linear dependence among their syndromes is
//! a codeword in the slots so far.

use f4::BitVec;
use gf2m::{Span, Symbol};

use super::Search;
use crate::channel::independent_vector;
use crate::channel::random::{Purpose, Random};
use crate::code::Code;
use crate::io::word_mut::WordMut;
use crate::study::matrices::ones_of;

/// A round ends once it has tried so many codewords.
const WORDS_PER_ROUND: usize = 512;

pub(super) struct Sampler {
    /// The columns of the binary check matrix.
    columns: Vec<BitVec>,
    /// For each check, a word whose syndrome starts with it, if one is known.
    pivots: Vec<Option<(BitVec, Vec<u8>)>>,
}

impl Sampler {
    /// There is none if the code is too long for a binary check matrix.
    pub(super) fn new(code: &Code) -> Option<Self> {
        let checks = code.binary_check_matrix().ok()?;
        let mut columns = vec![BitVec::repeat(false, checks.len()); code.word_bits()];
        for (index, check) in checks.iter().enumerate() {
            check.iter_ones().for_each(|place| columns[place].set(index, true));
        }
        Some(Self { columns, pivots: vec![None; checks.len()] })
    }

    pub(super) fn try_support(&mut self, round: u64, search: &mut Search) {
        let (code, field) = (search.code, search.code.shape().field());
        self.pivots.fill(None);
        let mut tried = 0;
        for (block, v) in random_slots(code, round) {
            if tried >= WORDS_PER_ROUND || search.is_over() {
                break;
            }
            for bit in 0..code.shape().symbol_bits() {
                let mut word = vec![0; code.word_bytes()];
                WordMut::Symbols(code.shape(), &mut word).add_outer(
                    &field,
                    block,
                    Symbol(1 << bit),
                    v,
                );
                if let Some(codeword) = self.insert(code, word) {
                    search.offer(&codeword);
                    tried += 1;
                }
            }
        }
    }

    /// Cancels the word's syndrome by the earlier words, and returns the sum if that can be done.
    fn insert(&mut self, code: &Code, mut word: Vec<u8>) -> Option<Vec<u8>> {
        let mut syndrome = BitVec::repeat(false, self.pivots.len());
        ones_of(code.shape(), &word)
            .for_each(|place| add(syndrome.as_raw_mut_slice(), self.columns[place].as_raw_slice()));
        while let Some(check) = syndrome.first_one() {
            let Some((other_syndrome, other_word)) = &self.pivots[check] else {
                self.pivots[check] = Some((syndrome, word));
                return None;
            };
            add(syndrome.as_raw_mut_slice(), other_syndrome.as_raw_slice());
            add(&mut word, other_word);
        }
        Some(word)
    }
}

fn add<T: Copy + std::ops::BitXorAssign>(sums: &mut [T], terms: &[T]) {
    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum ^= term);
}

/// N independent slots of each block, in an order that favours one kind of word in each round.
fn random_slots(code: &Code, round: u64) -> Vec<(usize, u64)> {
    let (shape, field, random) =
        (code.shape(), code.shape().field(), &mut Random::new(0, Purpose::Search, round));
    // Nested components have light words whose blocks all have the same rows, often column 0 alone.
    let is_shared = round.is_multiple_of(2);
    // The rank that the blocks are first given, before any gets more.
    let rank = if round % 4 < 2 { 1 } else { 1 + random.below(shape.columns()) };
    let (mut span, mut slots) = (Span::new(field), Vec::new());
    let mut rows =
        Vec::from_iter((0..shape.columns()).map(|c| 1 << (c * shape.q().ilog2() as usize)));
    for block in 0..code.length() {
        if !is_shared || block == 0 && round > 0 {
            span.clear();
            rows.fill_with(|| {
                independent_vector(&mut span, shape.greatest_vectors()[1], random, |v| {
                    field.combine(v)
                })
            });
        }
        let turn = random.bits();
        slots.extend(rows.iter().enumerate().map(|(index, &v)| ((index / rank, turn), block, v)));
    }
    slots.sort_by_key(|&(order, ..)| order);
    slots.into_iter().map(|(_, block, v)| (block, v)).collect()
}
