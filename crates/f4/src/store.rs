//! Between the 64-bit words that the kernels work on, and what a [`BitVec`](crate::BitVec) stores.

/// `bitvec` stores `u64` only where pointers have 64 bits.
#[cfg(target_pointer_width = "64")]
pub type Store = u64;
/// `bitvec` stores `u64` only where pointers have 64 bits.
#[cfg(not(target_pointer_width = "64"))]
pub type Store = u32;

const PER_WORD: u32 = u64::BITS / Store::BITS;

/// The words that these stores make, the lowest first. Zeros fill the last.
#[inline(always)]
pub fn joined(mut stores: impl Iterator<Item = Store>) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let first = widened(stores.next()?);
        Some((1..PER_WORD).fold(first, |word, part| {
            word | widened(stores.next().unwrap_or(0)) << (part * Store::BITS)
        }))
    })
}

#[inline(always)]
fn widened(store: impl Into<u64>) -> u64 {
    store.into()
}

/// An endless source of stores, from one of words.
#[inline(always)]
pub fn splitting(mut next_word: impl FnMut() -> u64) -> impl FnMut() -> Store {
    let (mut word, mut part) = (0, 0);
    move || {
        if part == 0 {
            word = next_word();
        }
        let store = (word >> (part * Store::BITS)) as Store;
        part = if part + 1 == PER_WORD { 0 } else { part + 1 };
        store
    }
}
