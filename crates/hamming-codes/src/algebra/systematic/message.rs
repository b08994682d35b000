//! Moves a message to and from its bits of a word.

use f4::bitvec::domain::Domain;
use f4::limbs::Limb;
use f4::{BitSlice, store};
use gf2m::kernels::ones;

use crate::algebra::echelon::Bit;

/// Half a limb, with its planes interleaved, fills one machine word.
const HALF: usize = Limb::SYMBOLS / 2;

/// The bits of a word that hold its message.
#[derive(Debug)]
pub(super) struct MessageBits {
    /// One mask for each half limb, as far as the last message bit.
    masks: Vec<Mask>,
    /// The number of limbs at the start that hold nothing but message.
    whole_limbs: usize,
    count: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Mask {
    bits: u64,
    count: usize,
}

impl Mask {
    /// Whether its bits are the lowest, so that they need not be moved one by one.
    #[inline]
    fn is_prefix(self) -> bool {
        self.bits & self.bits.wrapping_add(1) == 0
    }

    /// Moves the bits that it selects to the low end.
    fn compress(self, bits: u64) -> u64 {
        ones(self.bits).enumerate().map(|(to, from)| (bits >> from & 1) << to).sum()
    }

    /// Moves the lowest bits to the mask's places.
    fn expand(self, bits: u64) -> u64 {
        ones(self.bits).enumerate().map(|(from, to)| (bits >> from & 1) << to).sum()
    }
}

impl MessageBits {
    /// The bits come in increasing order.
    pub(super) fn new(length: usize, bits: impl Iterator<Item = Bit>) -> Self {
        let mut masks = Vec::with_capacity(length.div_ceil(HALF));
        for Bit(bit) in bits {
            masks.resize(bit / 64 + 1, Mask::default());
            masks[bit / 64].bits |= 1 << (bit % 64);
            masks[bit / 64].count += 1;
        }
        let whole_limbs = masks.iter().take_while(|mask| mask.bits == u64::MAX).count() / 2;
        Self { whole_limbs, count: masks.iter().map(|mask| mask.count).sum(), masks }
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Bit> {
        let masks = self.masks.iter().enumerate();
        masks.flat_map(|(half, mask)| ones(mask.bits).map(move |bit| Bit(64 * half + bit)))
    }

    /// Works on the message's storage, since `load_le` on each piece costs more than all the rest.
    #[inline]
    pub(super) fn scatter(&self, message: &BitSlice, word: &mut [Limb]) {
        let (mut words, offset) =
            (store::joined(message.domain()), message.as_bitptr().bit().into_inner());
        let mut below = words.next().unwrap_or(0);
        let mut next_word = || {
            let above = words.next().unwrap_or(0);
            std::mem::replace(&mut below, above) >> offset | above << 1 << (63 - offset)
        };
        let (whole, rest) = word.split_at_mut(self.whole_limbs);
        // Two loops, so that the compiler can turn the second into vector code.
        whole.fill_with(|| Limb { low: next_word(), high: next_word() });
        for limb in whole {
            *limb = split_planes(limb.low) ^ split_planes(limb.high) << HALF;
        }
        rest.fill(Limb::ZERO);
        let (mut pending, mut held) = (0_u128, 0);
        for (half, mask) in self.masks[2 * self.whole_limbs..].iter().enumerate() {
            if held < mask.count {
                (pending, held) = (pending | u128::from(next_word()) << held, held + 64);
            }
            let bits = if mask.is_prefix() {
                pending as u64 & mask.bits
            } else {
                mask.expand(pending as u64)
            };
            rest[half / 2] ^= split_planes(bits) << (half % 2 * HALF);
            (pending, held) = (pending >> mask.count, held - mask.count);
        }
    }

    #[inline]
    pub(super) fn gather(&self, word: &[Limb], message: &mut BitSlice) {
        let mut pieces = self.read(word);
        let (mut pending, mut held) = (0_u128, usize::from(message.as_bitptr().bit().into_inner()));
        let mut next_store = store::splitting(|| {
            while held < 64 {
                let (bits, count) = pieces.next().unwrap_or((0, 64));
                (pending, held) = (pending | u128::from(bits) << held, held + count);
            }
            let full = pending as u64;
            (pending, held) = (pending >> 64, held - 64);
            full
        });
        match message.domain_mut() {
            Domain::Enclave(mut only) => _ = only.store_value(next_store()),
            Domain::Region { head, body, tail } => {
                head.map(|mut head| head.store_value(next_store()));
                body.fill_with(&mut next_store);
                tail.map(|mut tail| tail.store_value(next_store()));
            }
        }
    }

    /// The message bits of each half limb, and their number.
    #[inline(always)]
    pub(super) fn read(&self, word: &[Limb]) -> impl Iterator<Item = (u64, usize)> {
        self.masks.iter().enumerate().map(
            #[inline(always)]
            |(half, mask)| {
                let bits = interleave_planes(word[half / 2] >> (half % 2 * HALF)) & mask.bits;
                (if mask.is_prefix() { bits } else { mask.compress(bits) }, mask.count)
            },
        )
    }

    pub(super) fn clear(&self, word: &mut [Limb]) {
        for (half, mask) in self.masks.iter().enumerate() {
            let kept = split_planes(mask.bits) << (half % 2 * HALF);
            word[half / 2].low &= !kept.low;
            word[half / 2].high &= !kept.high;
        }
    }
}

/// The exchanges of the perfect shuffle (Warren, Hacker's Delight, §7-2): a distance and a mask.
const SHUFFLE: [(u32, u64); 5] = [
    (16, 0x0000_0000_ffff_0000),
    (8, 0x0000_ff00_0000_ff00),
    (4, 0x00f0_00f0_00f0_00f0),
    (2, 0x0c0c_0c0c_0c0c_0c0c),
    (1, 0x2222_2222_2222_2222),
];

#[inline]
fn exchange(bits: u64, &(distance, mask): &(u32, u64)) -> u64 {
    let moved = (bits ^ bits >> distance) & mask;
    bits ^ moved ^ moved << distance
}

#[inline]
fn interleave_planes(limb: Limb) -> u64 {
    SHUFFLE.iter().fold(limb.low & Limb::first(HALF) | limb.high << HALF, exchange)
}

#[inline]
fn split_planes(bits: u64) -> Limb {
    let planes = SHUFFLE.iter().rev().fold(bits, exchange);
    Limb { low: planes & Limb::first(HALF), high: planes >> HALF }
}
