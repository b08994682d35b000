//! Looks errors up by their syndrome, in front of any decoder of a code that has few of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use f4::bulk::Limb;
use f4::{Backend, F4, Support, Vector};

use crate::echelon::{Bit, Rows};
use crate::engine::{Engine, SharedTables};
use crate::systematic::Systematic;
use crate::{DecodeError, Outcome};

/// With these limits the tables stay in the second-level cache.
const MAX_CHECKS: usize = 18;
const MAX_LENGTH: usize = 256;
const MAX_PIECES: usize = 1 << 16;

/// A word is taken in pieces of this many symbols.
const PIECE: usize = 16;

/// Every error within the radius. It is packed tight, since its speed is that of the cache.
pub(crate) struct SyndromeTable {
    /// For each half of each piece, the syndrome of each pattern of their low bits, and of the high.
    syndromes: Vec<[[[u32; 256]; 2]; 2]>,
    /// For each 32 syndromes: which of them have an error, and how many before them do.
    present: Vec<(u32, u32)>,
    /// The errors in the order of their syndromes, as the two planes of each piece.
    errors: Vec<[u16; 2]>,
    backend: Backend,
    /// The decoder for words with erasures.
    behind: Arc<dyn SharedTables>,
}

impl SyndromeTable {
    /// The tables of `behind`, with a syndrome table in front where that is small.
    pub(crate) fn in_front_of(
        behind: Arc<dyn SharedTables>,
        code: &Systematic,
        radius: usize,
        backend: Backend,
    ) -> Arc<dyn SharedTables> {
        let (length, checks) = (code.length(), 2 * code.length() - code.bits());
        let of_weight = (0..radius).scan(1.0, |count, weight| {
            *count *= 3.0 * (length - weight) as f64 / (weight + 1) as f64;
            Some(*count)
        });
        let pieces = (1.0 + of_weight.sum::<f64>()) * length.div_ceil(PIECE) as f64;
        if checks > MAX_CHECKS || length > MAX_LENGTH || pieces > MAX_PIECES as f64 {
            return behind;
        }
        let present = vec![(0, 0); (1_usize << checks).div_ceil(32)];
        let mut table =
            Self { syndromes: byte_syndromes(code), present, errors: Vec::new(), behind, backend };
        let mut errors = BTreeMap::new();
        table.list_errors(&mut Vector::zeros(length), 0, radius, &mut errors);
        for (rank, (syndrome, error)) in (0..).zip(errors) {
            let (bits, before) = &mut table.present[syndrome / 32];
            *before = if *bits == 0 { rank } else { *before };
            *bits |= 1 << (syndrome % 32);
            table
                .errors
                .extend((0..table.syndromes.len()).map(|index| piece(error.limbs(), index)));
        }
        Arc::new(table)
    }

    /// Lists the error, and those with up to `more` further symbols from position `first` on.
    fn list_errors(
        &self,
        error: &mut Vector,
        first: usize,
        more: usize,
        errors: &mut BTreeMap<usize, Vector>,
    ) {
        errors.insert(self.syndrome(error.limbs(), self.syndromes.len()), error.clone());
        for position in (first..error.len()).filter(|_| more > 0) {
            for value in F4::NONZERO {
                error.set(position, value);
                self.list_errors(error, position + 1, more - 1, errors);
            }
            error.set(position, F4::ZERO);
        }
    }

    #[inline(always)]
    fn syndrome(&self, word: &[Limb], pieces: usize) -> usize {
        let mut syndrome = 0;
        for (index, halves) in self.syndromes[..pieces].iter().enumerate() {
            let [low, high] = piece(word, index).map(u16::to_le_bytes);
            for (half, [of_low, of_high]) in halves.iter().enumerate() {
                syndrome ^= of_low[usize::from(low[half])] ^ of_high[usize::from(high[half])];
            }
        }
        syndrome as usize
    }

    #[inline(always)]
    fn correct(&self, word: &mut [Limb]) -> bool {
        // A constant lets the compiler drop the loops for the shortest codes.
        match self.syndromes.len() {
            1 => self.correct_pieces(word, 1),
            pieces => self.correct_pieces(word, pieces),
        }
    }

    #[inline(always)]
    fn correct_pieces(&self, word: &mut [Limb], pieces: usize) -> bool {
        let syndrome = self.syndrome(word, pieces);
        let (bits, before) = self.present[syndrome / 32];
        let up_to_ours = bits << (31 - syndrome % 32);
        if up_to_ours >> 31 == 0 {
            return false;
        }
        let rank = (before + up_to_ours.count_ones() - 1) as usize;
        for (index, &[low, high]) in self.errors[rank * pieces..][..pieces].iter().enumerate() {
            word[index / 4] ^= Limb { low: low.into(), high: high.into() } << (index % 4 * PIECE);
        }
        true
    }
}

#[inline(always)]
fn piece(word: &[Limb], index: usize) -> [u16; 2] {
    let symbols = word[index / 4] >> (index % 4 * PIECE);
    [symbols.low as u16, symbols.high as u16]
}

/// A syndrome is the check bits that are left once the message is cleared.
fn byte_syndromes(code: &Systematic) -> Vec<[[[u32; 256]; 2]; 2]> {
    let residue = |bit: usize| {
        let mut word = Vector::zeros(code.length());
        Bit(bit).flip(word.limbs_mut());
        code.clear_message(word.limbs_mut(), Backend::default());
        word
    };
    let residues = Rows::from_vectors(code.length(), (0..2 * code.length()).map(residue));
    let check_bits: Vec<Bit> =
        (0..residues.count()).map(Bit).filter(|bit| bit.is_set(residues.row(bit.0))).collect();
    let mut tables = vec![[[[0; 256]; 2]; 2]; code.length().div_ceil(PIECE)];
    for (bit, residue) in residues.iter().enumerate() {
        let syndrome = check_bits
            .iter()
            .fold(0, |syndrome, check| syndrome << 1 | u32::from(check.is_set(residue)));
        let (table, place) = (&mut tables[bit / 32][bit / 16 % 2][bit % 2], 1 << (bit / 2 % 8));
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
        f4::dispatch!(self.table.backend, _ => self.table.correct(word.limbs_mut()))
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
        outcomes.resize(words.len(), Ok(()));
        f4::dispatch!(table.backend, _ => {
            for (word, outcome) in words.iter_mut().zip(outcomes) {
                if !table.correct(word.limbs_mut()) {
                    *outcome = Err(DecodeError::BeyondRadius);
                }
            }
        });
    }
}
