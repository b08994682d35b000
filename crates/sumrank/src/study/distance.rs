//! The search for the distance of any code.

mod sampling;

use std::ops::RangeInclusive;
use std::time::Duration;

use gf2m::Symbol;
use hamming_codes::{Deadline, Distance, SymbolCode};

use crate::code::Code;
use crate::error::Error;
use crate::metric::{BlockHint, BlockHints};
use crate::study::listing::{Listing, budget_bits};
use sampling::Sampler;

/// So many random supports are tried before every word is listed, since they often end the search.
const EARLY_ROUNDS: u64 = 64;

impl Code {
    /// Searches for the exact minimum distance for this long at most, and tells `progress` the
    /// interval as it narrows. The witness is a codeword whose weight is the upper end.
    ///
    /// The result is exact where a codeword meets the family's proved bound, or the code or its dual
    /// is small enough to list. SR(C1, C2) on binary 2×2 blocks has a stronger search of its own. A
    /// distance that you stated for parts of your own is not trusted. With the feature `threads`,
    /// listing runs on rayon's pool.
    ///
    /// ```
    /// use std::time::Duration;
    /// use sumrank::Code;
    ///
    /// let code: Code = "--block 4 -l 15 -d 9".parse()?;
    /// let found = code.search_distance(Duration::from_secs(60), |_| ())?;
    /// assert_eq!(found.exact(), Some(9));
    /// assert!(code.contains(found.witness()));
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the code is SR(C1, C2) on binary 2×2 blocks, and longer than 4,096.
    pub fn search_distance(
        &self,
        time: Duration,
        progress: impl FnMut(RangeInclusive<usize>),
    ) -> Result<Distance<Vec<u8>>, Error> {
        self.search_distance_until(&Deadline::after(time), progress)
    }

    /// The same search, which another thread can cancel.
    ///
    /// # Errors
    /// As for [`Code::search_distance`].
    pub fn search_distance_until(
        &self,
        deadline: &Deadline,
        mut progress: impl FnMut(RangeInclusive<usize>),
    ) -> Result<Distance<Vec<u8>>, Error> {
        if let Some(code) = self.as_binary() {
            let found = code.search_distance_until(deadline, progress)?;
            return Ok(Distance::new(found.lower()..=found.upper(), found.witness().to_symbols()));
        }
        let lower = if self.spec().is_some() { self.distance() } else { 1 };
        let mut search = Search {
            code: self,
            deadline,
            progress: &mut progress,
            lower,
            upper: usize::MAX,
            witness: Vec::new(),
        };
        search.run();
        Ok(Distance::new(search.lower..=search.upper, search.witness))
    }
}

pub(super) struct Search<'a> {
    pub(super) code: &'a Code,
    deadline: &'a Deadline,
    progress: &'a mut dyn FnMut(RangeInclusive<usize>),
    lower: usize,
    upper: usize,
    witness: Vec<u8>,
}

impl Search<'_> {
    fn run(&mut self) {
        let code = self.code;
        for bit in [0, code.bits() - 1] {
            if self.upper > self.lower {
                self.offer(&code.basis_words(bit..bit + 1));
            }
        }
        if self.upper > self.lower && self.has_time_to_decode() {
            self.solve_for_erasures();
        }
        if self.is_over() {
            return;
        }
        let mut sampler = Sampler::new(code);
        let mut sample = |search: &mut Self, rounds: std::ops::Range<u64>| {
            let Some(sampler) = &mut sampler else { return };
            for round in rounds {
                if search.is_over() {
                    break;
                }
                sampler.try_support(round, search);
            }
        };
        sample(self, 0..EARLY_ROUNDS);
        #[cfg(feature = "spectrum")]
        if !self.is_over() {
            self.list_dual_words();
        }
        self.list_words();
        sample(self, EARLY_ROUNDS..u64::MAX);
    }

    pub(super) fn is_over(&self) -> bool {
        self.upper <= self.lower || self.deadline.has_passed()
    }

    /// Decoding cannot be interrupted, and at worst its time grows as the square of the erasures.
    fn has_time_to_decode(&self) -> bool {
        const NANOSECONDS_PER_STEP: u64 = 4;
        const UNNOTICED: Duration = Duration::from_millis(100);
        let components = self.code.symbol_components().iter().filter_map(SymbolCode::distance);
        let erasures = components.max().unwrap_or(self.code.distance()) as u64;
        let time = Duration::from_nanos(NANOSECONDS_PER_STEP * erasures.pow(2));
        time <= self.deadline.time_left().saturating_add(UNNOTICED)
    }

    /// Keeps a codeword if it is the lightest so far, and is not zero.
    pub(super) fn offer(&mut self, codeword: &[u8]) {
        if let Ok(weight @ 1..) = self.code.shape().weight(codeword)
            && weight < self.upper
        {
            (self.upper, self.witness) = (weight, codeword.to_vec());
            (self.progress)(self.lower..=self.upper);
        }
    }

    /// Sets one symbol, and lets the decoder fill d − 1 others as erasures. That gives a word of weight d
    /// wherever any d symbols hold a codeword, as they do in a code that meets the Singleton bound.
    fn solve_for_erasures(&mut self) {
        let (shape, length, last) =
            (self.code.shape(), self.code.length(), self.code.distance() - 1);
        // Column 0 of every block comes first.
        let erasure = |index: usize| {
            (index % length, BlockHint::Row(1 << (index / length * shape.q().ilog2() as usize)))
        };
        let hints: BlockHints = (0..last).map(erasure).collect();
        let mut word = vec![0; self.code.word_bytes()];
        Symbol::ONE.write(
            &mut word,
            shape.symbol_bytes(),
            last % length * shape.columns() + last / length,
        );
        let decoded = self
            .code
            .decoder()
            .and_then(|mut decoder| decoder.correct_with_hints(&mut word, &hints));
        if decoded.is_ok() && self.code.contains(&word) {
            self.offer(&word);
        }
    }

    /// Proves the distance, if the dual is smaller than the code, is within the budget, and there is time.
    #[cfg(feature = "spectrum")]
    fn list_dual_words(&mut self) {
        if self.code.is_dual_listed()
            && let Ok(counts) = self.code.spectrum_until(self.deadline)
        {
            self.lower = 1 + counts[1..].iter().take_while(|count| count.bits() == 0).count();
            (self.progress)(self.lower..=self.upper);
        }
    }

    /// Finds a lightest word, if the code is within the budget and there is time.
    fn list_words(&mut self) {
        let code = self.code;
        let (shape, length, bits) = (code.shape(), code.length(), code.bits());
        if bits > budget_bits(shape, length) || self.is_over() {
            return;
        }
        let listing = Listing::by_weight(shape, length, &code.basis_words(0..bits));
        let counts = listing.count(code.backend(), self.deadline);
        let ((_, message), mut word) = (counts.least, vec![0; code.word_bytes()]);
        code.encode_into(&message.to_le_bytes()[..code.message_bytes(1)], &mut word)
            .expect("they are one message and one word");
        self.offer(&word);
        if counts.is_complete {
            self.lower = self.upper;
            (self.progress)(self.lower..=self.upper);
        }
    }
}
