//! Every codeword near a word, by the generic decoder.

use std::collections::BTreeSet;
use std::fmt;

use gf2m::Symbol;
use hamming_codes::internal::CosetSearch;

use super::generic::Cosets;
use crate::code::Code;
use crate::error::Error;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;
use crate::metric::{BlockHints, Blocks};

/// The most bytes that the codewords of one list may take.
const MAX_LIST_BYTES: usize = 1 << 24;

/// A codeword of a list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its distance from the word, beyond what the hints explain.
    pub weight: usize,
    /// The codeword.
    pub codeword: Vec<u8>,
}

/// Lists every codeword within a radius of a word. Make one for each thread.
///
/// ```
/// use sumrank::{BlockHints, Code};
///
/// let repetition: Code = "-q 3 --block 1 -l 4 -d 4".parse()?;
/// let list = repetition.list_decoder(3)?.list(&[1, 2, 2, 2], &BlockHints::new())?;
/// assert_eq!(list.len(), 2);
/// assert_eq!((list[0].weight, &list[0].codeword[..]), (1, &[2; 4][..]));
/// assert_eq!((list[1].weight, &list[1].codeword[..]), (3, &[1; 4][..]));
/// # Ok::<(), sumrank::Error>(())
/// ```
pub struct ListDecoder {
    blocks: Blocks,
    radius: usize,
    cosets: Cosets,
    known: ReducedHints,
    damage: Damage,
}

impl Code {
    /// The decoder that lists the codewords within this radius. It knows only the code's matrices.
    ///
    /// # Errors
    /// If the radius is above the greatest weight, or a word would take more than 2³⁰ steps.
    pub fn list_decoder(&self, radius: usize) -> Result<ListDecoder, Error> {
        let (blocks, field) = (self.blocks(), self.shape().field());
        blocks.check_weight("the radius of a list", radius, 0)?;
        let cosets = Cosets::new(blocks, self.linear_code()?, move |code| {
            let mut search = CosetSearch::new(code, radius);
            Ok(search.check_budget(radius, 0).map(|()| search)?)
        })?;
        let (known, damage) = (ReducedHints::new(blocks, field), Damage::new(blocks, field, 1, 0));
        Ok(ListDecoder { blocks: blocks.clone(), radius, cosets, known, damage })
    }
}

impl ListDecoder {
    /// Every codeword whose distance from the word, beyond what the hints explain, is at most the radius. The
    /// nearest come first, and those of one weight in the order of their bytes.
    ///
    /// # Errors
    /// If the word or a hint does not fit the code, the hints take the search past its budget, or the list would
    /// take more than 16 MiB. A list that is returned is complete.
    pub fn list(&mut self, word: &[u8], hints: &BlockHints) -> Result<Vec<Neighbour>, Error> {
        let Self { blocks, radius, cosets, known, damage } = self;
        blocks.check_word(word)?;
        hints.check(blocks)?;
        known.load(hints);
        cosets.search_for(known).map_err(Error::clone)?.check_budget(*radius, known.cost())?;

        let (field, most, mut list) =
            (blocks.shape().field(), MAX_LIST_BYTES / word.len(), BTreeSet::new());
        let has_ended = cosets.search(word, known, *radius, &mut |error: &[Symbol]| {
            let weight = damage.replace_and_weigh(error, known);
            if weight <= *radius {
                let mut codeword = word.to_vec();
                error
                    .iter()
                    .enumerate()
                    .for_each(|(at, &value)| field.subtract_at(&mut codeword, at, value));
                list.insert(Neighbour { weight, codeword });
            }
            list.len() <= most
        });
        if !has_ended || list.len() > most {
            let found = list.len();
            return Err(Error::unsupported(format!(
                "the list within {radius} is past its budget, with {found} codewords so far: take a smaller radius"
            )));
        }
        Ok(Vec::from_iter(list))
    }
}

impl fmt::Debug for ListDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListDecoder").field("radius", &self.radius).finish_non_exhaustive()
    }
}
