//! The subsets that the searches go through.

/// The subsets of `0..count` of one size, in lexicographic order.
pub(crate) fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (size <= count).then(|| Vec::from_iter(0..size));
    std::iter::successors(first, move |last| {
        let place = (0..size).rfind(|&place| last[place] < count - size + place)?;
        Some(last[..place].iter().copied().chain(last[place] + 1..).take(size).collect())
    })
}
