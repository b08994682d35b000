//! The decoder that knows only a code's matrices. `hamming_codes` has its searches.

use std::sync::Arc;

use gf2m::Symbol;
use hamming_codes::internal::{CosetSearch, Erasure, LinearCode};

use super::acceptance::{BoundedDistance, DamageSearch};
use crate::code::{BoxedDecoder, Code};
use crate::error::Error;
use crate::metric::Blocks;
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;

/// The most entries in a word of a code that is written out over GF(q) for the sake of a hint.
const MAX_EXPANDED_ENTRIES: usize = 2048;

impl Code {
    /// A decoder that knows only the code's matrices, and is certain to 2w + ρ < d. Its time grows
    /// exponentially with the radius.
    ///
    /// A known column u makes it work over GF(q) in place of GF(q^M). If that alone is past the budget, a word
    /// with such a hint gets [`DecodeError::ErasuresUnsupported`](crate::DecodeError::ErasuresUnsupported).
    ///
    /// # Errors
    /// If some word would take more than 2³⁰ steps, which is about a second.
    pub fn generic_decoder(&self) -> Result<BoxedDecoder, Error> {
        let decoder = decoder(self.blocks(), self.linear_code()?, self.distance())?;
        Ok(Box::new(self.validated(decoder)))
    }
}

pub(crate) fn decoder(
    blocks: &Blocks,
    code: Arc<LinearCode>,
    distance: usize,
) -> Result<BoxedDecoder, Error> {
    let field = code.space().field;
    let cosets =
        Cosets::new(blocks, code, move |code| Ok(CosetSearch::up_to_distance(code, distance)?))?;
    Ok(Box::new(BoundedDistance::new(GenericSearch { cosets, distance }, blocks, field, distance)))
}

/// Makes a search, or refuses it as too long.
type Prepare = Box<dyn Fn(Arc<LinearCode>) -> Result<CosetSearch, Error> + Send>;

/// Searches the cosets of one code, for words in buffers and with hints.
pub(super) struct Cosets {
    code: Arc<LinearCode>,
    entries: usize,
    prepare: Prepare,
    over_scalars: CosetSearch,
    /// The terms u·vᵀ of a known u are no space over GF(q^M). This is made for the first such hint.
    over_entries: Option<Result<CosetSearch, Error>>,
    word: Vec<Symbol>,
    erasures: Vec<Erasure>,
}

impl Cosets {
    pub(super) fn new(
        blocks: &Blocks,
        code: Arc<LinearCode>,
        prepare: impl Fn(Arc<LinearCode>) -> Result<CosetSearch, Error> + Send + 'static,
    ) -> Result<Self, Error> {
        let (over_scalars, prepare, entries) =
            (prepare(code.clone())?, Box::new(prepare), blocks.entries());
        Ok(Self {
            code,
            entries,
            prepare,
            over_scalars,
            over_entries: None,
            word: Vec::new(),
            erasures: Vec::new(),
        })
    }

    /// The search that can use these hints.
    pub(super) fn search_for(&mut self, known: &ReducedHints) -> Result<&mut CosetSearch, &Error> {
        if self.code.scalars().degree() == 1 || known.blocks().all(|hints| hints.us.is_empty()) {
            return Ok(&mut self.over_scalars);
        }
        let expand = || match self.entries {
            ..=MAX_EXPANDED_ENTRIES => (self.prepare)(Arc::new(self.code.over_entries())),
            _ => Err(Error::unsupported(format!(
                "a known column needs a word of at most {MAX_EXPANDED_ENTRIES} entries"
            ))),
        };
        self.over_entries.get_or_insert_with(expand).as_mut().map_err(|error| &*error)
    }

    /// As [`CosetSearch::search`]. It returns false too if no search can use the hints.
    pub(super) fn search(
        &mut self,
        word: &[u8],
        known: &ReducedHints,
        weight: usize,
        visit: &mut dyn FnMut(&[Symbol]) -> bool,
    ) -> bool {
        let field = self.code.space().field;
        let (mut symbols, mut erasures) =
            (std::mem::take(&mut self.word), std::mem::take(&mut self.erasures));
        symbols.clear();
        symbols.extend(Symbol::unpack(word, field.symbol_bytes()));
        erasures.clear();
        for hints in known.blocks() {
            let number = |v: &[Symbol]| {
                v.iter().rfold(0, |sum, &entry| sum * field.q() + field.coordinates(entry))
            };
            erasures.extend(hints.vs().map(|v| Erasure::Row(hints.block, number(v))));
            erasures.extend(hints.us.iter().map(|&u| Erasure::Column(hints.block, u)));
        }
        let has_ended = self
            .search_for(known)
            .is_ok_and(|search| search.search(&symbols, &erasures, weight, visit));
        (self.word, self.erasures) = (symbols, erasures);
        has_ended
    }
}

struct GenericSearch {
    cosets: Cosets,
    distance: usize,
}

impl DamageSearch for GenericSearch {
    fn find(&mut self, word: &[u8], known: &ReducedHints, damage: &mut Damage) -> bool {
        let (radius, mut is_found) = ((self.distance - 1 - known.cost()) / 2, false);
        self.cosets.search(word, known, radius, &mut |error| {
            is_found = damage.replace_and_weigh(error, known) <= radius;
            !is_found
        });
        is_found
    }

    fn takes(&mut self, known: &ReducedHints) -> bool {
        self.cosets.search_for(known).is_ok()
    }
}
