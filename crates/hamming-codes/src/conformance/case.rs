//! One damaged codeword, and how the check draws it.

use f4::Support;
use gf2m::Symbol;

use super::random::Random;

/// Words over any alphabet are lists of symbols here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Case {
    pub(super) sent: Vec<Symbol>,
    /// It may be anything at an erased position.
    pub(super) error: Vec<Symbol>,
    /// The size of an odd field. Any way to add will do in which only 0 changes nothing, so there the
    /// integers are added modulo this.
    odd_size: Option<u64>,
    pub(super) erased: Support,
}

/// The damage that a decoder promises to correct.
#[derive(Clone, Copy, Debug)]
pub(super) struct Promise {
    /// It holds where 2e + s is below this.
    pub(super) distance: usize,
    pub(super) takes_erasures: bool,
}

impl Case {
    /// The zero word, with no erasures.
    pub(super) fn blank(word_length: usize, erasures_length: usize) -> Self {
        let zeros = vec![Symbol::ZERO; word_length];
        Self {
            sent: zeros.clone(),
            error: zeros,
            odd_size: None,
            erased: Support::empty(erasures_length),
        }
    }

    pub(super) fn received(&self) -> Vec<Symbol> {
        let add = |(&sent, &error): (&Symbol, &Symbol)| match self.odd_size {
            Some(size) => {
                Symbol(((u128::from(sent.0) + u128::from(error.0)) % u128::from(size)) as u64)
            }
            None => sent + error,
        };
        self.sent.iter().zip(&self.error).map(add).collect()
    }

    /// 2e + s, for the e unerased positions at which the received word differs from this one.
    pub(super) fn damage_from(&self, codeword: &[Symbol]) -> usize {
        let pairs = self.received().into_iter().zip(codeword).enumerate();
        2 * pairs.filter(|&(at, (y, &c))| y != c && !self.erased.contains(at)).count()
            + self.erased.count()
    }

    /// Damages a codeword whose greatest possible symbol is `greatest`.
    pub(super) fn draw(
        sent: Vec<Symbol>,
        greatest: u64,
        promise: Promise,
        random: &mut Random,
    ) -> Self {
        let length = sent.len();
        let odd_size = greatest.is_multiple_of(2).then(|| greatest + 1);
        let mut case = Self { sent, odd_size, ..Self::blank(length, length) };
        let (errors, erasures) = draw_amounts(length, promise, random);
        let positions = draw_positions(length, errors + erasures, random);
        for (index, position) in positions.into_iter().enumerate() {
            if index < erasures {
                case.erased.insert(position);
                case.error[position] = random.symbol(greatest);
            } else {
                case.error[position] = Symbol(1 + random.symbol(greatest - 1).0);
            }
        }
        case
    }
}

/// The numbers of errors and erasures. Most are at the edge of the promise, on one side or the other.
fn draw_amounts(length: usize, promise: Promise, random: &mut Random) -> (usize, usize) {
    let edge = promise.distance.saturating_sub(1).min(2 * length);
    let damage = match random.up_to(9) {
        0..=3 => edge,
        4 | 5 => random.up_to(edge),
        6 => random.up_to(edge.min(4)),
        7 => edge + 1 + random.up_to(3),
        8 => edge + 2 + random.up_to(edge),
        _ => random.up_to(2 * length),
    };
    let erasures = match random.up_to(7) {
        _ if !promise.takes_erasures => 0,
        0 => 0,
        1 => damage,
        _ => damage - 2 * random.up_to(damage / 2),
    };
    let erasures = erasures.min(length);
    (((damage - erasures) / 2).min(length - erasures), erasures)
}

/// Distinct positions in random order: scattered, or packed where decoders tend to go wrong.
fn draw_positions(length: usize, count: usize, random: &mut Random) -> Vec<usize> {
    let mut positions: Vec<usize> = match random.up_to(7) {
        0 => (0..count).collect(),
        1 => (length - count..length).collect(),
        2 => (0..count / 2).chain(length - count.div_ceil(2)..length).collect(),
        3 => (random.up_to(length - count)..).take(count).collect(),
        _ => (0..length).collect(),
    };
    for index in 0..count {
        let other = index + random.up_to(positions.len() - 1 - index);
        positions.swap(index, other);
    }
    positions.truncate(count);
    positions
}
