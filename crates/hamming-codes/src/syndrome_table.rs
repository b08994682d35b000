//! Looks errors up by their syndrome, in front of any decoder of a code that has few of them.

use std::sync::Arc;

use f4::bulk::{Limb, add_limbs};
use f4::{Backend, F4, Support, Vector};

use crate::Outcome;
use crate::decoder::outcome;
use crate::echelon::{Bit, Rows};
use crate::engine::{Engine, SharedTables};
use crate::systematic::Systematic;

/// With these limits the tables stay in the second-level cache.
const MAX_CHECKS: usize = 18;
const MAX_LENGTH: usize = 256;
const MAX_LIMBS: usize = 1 << 15;

/// Every error within the radius.
pub(crate) struct SyndromeTable {
    /// For each eight positions, the syndrome of each pattern of their low bits, and of the high.
    syndromes: Vec<[[u32; 256]; 2]>,
    /// For each syndrome, a row of `errors`, or a number past the last.
    entries: Vec<u16>,
    errors: Vec<Limb>,
    /// The decoder for words with erasures.
    behind: Arc<dyn SharedTables>,
}

impl SyndromeTable {
    /// The tables of `behind`, with a syndrome table in front where that is small.
    pub(crate) fn in_front_of(
        behind: Arc<dyn SharedTables>,
        code: &Systematic,
        radius: usize,
    ) -> Arc<dyn SharedTables> {
        let (length, checks) = (code.length(), 2 * code.length() - code.bits());
        let of_weight = (0..radius).scan(1.0, |count, weight| {
            *count *= 3.0 * (length - weight) as f64 / (weight + 1) as f64;
            Some(*count)
        });
        let limbs = (1.0 + of_weight.sum::<f64>()) * length.div_ceil(Limb::SYMBOLS) as f64;
        if checks > MAX_CHECKS || limbs > MAX_LIMBS as f64 || length > MAX_LENGTH {
            return behind;
        }
        let mut table = Self {
            syndromes: byte_syndromes(code),
            entries: vec![u16::MAX; 1 << checks],
            errors: Vec::new(),
            behind,
        };
        table.insert_from(&mut Vector::zeros(length), 0, radius);
        Arc::new(table)
    }

    /// Inserts the error, and those with up to `more` further symbols from position `first` on.
    fn insert_from(&mut self, error: &mut Vector, first: usize, more: usize) {
        let syndrome = self.syndrome(error.limbs());
        self.entries[syndrome] = (self.errors.len() / error.limbs().len()) as u16;
        self.errors.extend_from_slice(error.limbs());
        for position in (first..error.len()).filter(|_| more > 0) {
            for value in F4::NONZERO {
                error.set(position, value);
                self.insert_from(error, position + 1, more - 1);
            }
            error.set(position, F4::ZERO);
        }
    }

    #[inline(always)]
    fn syndrome(&self, word: &[Limb]) -> usize {
        let mut syndrome = 0;
        for (index, [low, high]) in self.syndromes.iter().enumerate() {
            let symbols = word[index / 8] >> (index % 8 * 8);
            syndrome ^= low[usize::from(symbols.low as u8)] ^ high[usize::from(symbols.high as u8)];
        }
        syndrome as usize
    }

    #[inline(always)]
    fn correct(&self, word: &mut [Limb]) -> bool {
        let row = usize::from(self.entries[self.syndrome(word)]);
        match word {
            [only] => self.errors.get(row).map(|&error| *only ^= error).is_some(),
            _ => self
                .errors
                .chunks_exact(word.len())
                .nth(row)
                .map(|error| add_limbs(word, error))
                .is_some(),
        }
    }
}

/// A syndrome is the check bits that are left once the message is cleared.
fn byte_syndromes(code: &Systematic) -> Vec<[[u32; 256]; 2]> {
    let residue = |bit: usize| {
        let mut word = Vector::zeros(code.length());
        Bit(bit).flip(word.limbs_mut());
        code.clear_message(word.limbs_mut(), Backend::default());
        word
    };
    let residues = Rows::from_vectors(code.length(), (0..2 * code.length()).map(residue));
    let check_bits: Vec<Bit> =
        (0..residues.count()).map(Bit).filter(|bit| bit.is_set(residues.row(bit.0))).collect();
    let mut tables = vec![[[0; 256]; 2]; code.length().div_ceil(8)];
    for (bit, residue) in residues.iter().enumerate() {
        let syndrome = check_bits
            .iter()
            .fold(0, |syndrome, check| syndrome << 1 | u32::from(check.is_set(residue)));
        let (table, place) = (&mut tables[bit / 16][bit % 2], 1 << (bit / 2 % 8));
        (0..place).for_each(|pattern| table[pattern | place] = table[pattern] ^ syndrome);
    }
    tables
}

impl SharedTables for SyndromeTable {
    fn engine(self: Arc<Self>) -> Box<dyn Engine> {
        Box::new(Lookup { behind: self.behind.clone().engine(), table: self })
    }
}

struct Lookup {
    table: Arc<SyndromeTable>,
    behind: Box<dyn Engine>,
}

impl Engine for Lookup {
    fn correct(&mut self, word: &mut Vector, erased: Option<&Support>) -> bool {
        if erased.is_some_and(|erased| erased.words().iter().any(|&marks| marks != 0)) {
            return self.behind.correct(word, erased);
        }
        self.table.correct(word.limbs_mut())
    }

    fn correct_batch(
        &mut self,
        words: &mut [Vector],
        erased: Option<&[Support]>,
        outcomes: &mut Vec<Outcome>,
    ) {
        if erased.is_some() {
            return self.behind.correct_batch(words, erased, outcomes);
        }
        let table = &*self.table;
        outcomes.extend(words.iter_mut().map(|word| outcome(table.correct(word.limbs_mut()))));
    }
}
