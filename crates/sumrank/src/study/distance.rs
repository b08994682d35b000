//! The search for the distance of any code.

use std::ops::RangeInclusive;
use std::time::Duration;

use gf2m::Symbol;
use hamming_codes::internal::{LightestWord, Limit, LinearCode};
use hamming_codes::{Deadline, Distance, SymbolCode};

use super::listing::{self, Lines};
#[cfg(feature = "spectrum")]
use super::spectrum::SpectrumMethod;
use crate::code::{Code, Family};
use crate::error::Error;
use crate::metric::{BlockHint, BlockHints};

/// The steps of the first round of the search. Each round has twice as many.
const FIRST_EFFORT: f64 = (1 << 22) as f64;
/// A proof starts once it takes at most so many times a round's steps. Until then the rounds narrow the interval
/// from both ends, so a search that runs out of time has something to show.
const PATIENCE: f64 = 32.0;

impl Code {
    /// Searches for the exact minimum distance for this long at most, and tells `progress` the
    /// interval as it narrows. The witness is a codeword whose weight is the upper end.
    ///
    /// It counts the steps of each method, and takes the cheapest: listing the code or its dual, walking the
    /// supports, or information sets. SR(C1, C2) on binary 2×2 blocks has a stronger search of its own. A
    /// distance that you stated is not trusted. With the feature `threads`, it runs on rayon's pool.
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
        let lower = self.proved_distance();
        let mut search = Search {
            code: self,
            deadline,
            progress: &mut progress,
            lower,
            upper: usize::MAX,
            witness: Vec::new(),
            #[cfg(feature = "spectrum")]
            has_spectrum: false,
        };
        search.run();
        Ok(Distance::new(search.lower..=search.upper, search.witness))
    }
}

struct Search<'a> {
    code: &'a Code,
    deadline: &'a Deadline,
    progress: &'a mut dyn FnMut(RangeInclusive<usize>),
    lower: usize,
    upper: usize,
    witness: Vec<u8>,
    #[cfg(feature = "spectrum")]
    has_spectrum: bool,
}

impl Search<'_> {
    fn run(&mut self) {
        let code = self.code;
        for bit in [0, code.digits() - 1] {
            if self.upper > self.lower {
                self.offer(&code.basis_words(bit..bit + 1));
            }
        }
        if self.upper > self.lower && self.has_algebraic_decoder() && self.has_time_to_decode() {
            self.solve_for_erasures();
        }
        if self.is_over() {
            return;
        }
        match code.linear_code() {
            Ok(linear) => self.search_matrices(&linear),
            Err(_) => (0..2)
                .for_each(|_| self.list_within(if self.is_over() { 0.0 } else { listing::BUDGET })),
        }
    }

    fn search_matrices(&mut self, linear: &LinearCode) {
        let (width, limit, mut effort) =
            (self.code.shape().symbol_bytes(), Limit::until(self.deadline), FIRST_EFFORT);
        let mut search = LightestWord::new(linear, self.lower);
        while !self.is_over() {
            search.offer(&Vec::from_iter(Symbol::unpack(&self.witness, width)));
            search.rule_out_below(self.lower);
            search.sample(effort, &limit);
            self.offer(&Symbol::pack(search.witness(), width));
            if !self.is_over() {
                self.list_within(search.cheapest(self.upper).1.min(PATIENCE * effort));
                search.rule_out_below(self.lower);
            }
            if !self.is_over() {
                search.prove(PATIENCE * effort, effort, &limit, self.progress);
                (self.lower, self.upper) = search.interval().into_inner();
                self.witness = Symbol::pack(search.witness(), width);
            }
            effort *= 2.0;
        }
    }

    fn is_over(&self) -> bool {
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
    fn offer(&mut self, codeword: &[u8]) {
        if let Ok(weight @ 1..) = self.code.shape().weight(codeword)
            && weight < self.upper
        {
            (self.upper, self.witness) = (weight, codeword.to_vec());
            (self.progress)(self.lower..=self.upper);
        }
    }

    fn has_algebraic_decoder(&self) -> bool {
        let family = self.code.spec().map(|spec| spec.family());
        family != Some(Family::Matrix)
    }

    /// Sets one symbol, and lets the decoder fill d − 1 others as erasures. That gives a word of weight d
    /// wherever any d symbols hold a codeword, as they do in a code that meets the Singleton bound.
    fn solve_for_erasures(&mut self) {
        let (code, shape, last) = (self.code, self.code.shape(), self.code.distance() - 1);
        // Column 0 of every block comes first.
        let in_column = |column: usize| {
            (0..code.length())
                .filter(move |&block| column < code.blocks().shape_of(block).columns())
                .map(move |block| (block, column))
        };
        let mut places = (0..shape.columns()).flat_map(in_column);
        let erasure = |(block, column): (usize, usize)| {
            (block, BlockHint::Row((shape.q() as u64).pow(column as u32)))
        };
        let hints: BlockHints = places.by_ref().take(last).map(erasure).collect();
        let mut word = vec![0; code.word_bytes()];
        if let Some((block, column)) = places.next() {
            Symbol::ONE.write(&mut word, shape.symbol_bytes(), block * shape.columns() + column);
        }
        let decoded = self
            .code
            .decoder()
            .and_then(|mut decoder| decoder.correct_with_hints(&mut word, &hints));
        if decoded.is_ok() && self.code.contains(&word) {
            self.offer(&word);
        }
    }

    /// Lists the words of the code, or finds its spectrum, if the cheaper takes at most so many steps.
    fn list_within(&mut self, most: f64) {
        #[cfg(feature = "spectrum")]
        if !self.has_spectrum
            && let (method, steps) = self.code.cheapest_spectrum()
            && method != SpectrumMethod::Words
            && steps <= most
        {
            self.has_spectrum = true;
            if let Ok(counts) = self.code.spectrum_by(method, self.deadline) {
                self.raise(1 + counts[1..].iter().take_while(|count| count.bits() == 0).count());
            }
            return;
        }
        if listing::steps(self.code, self.code.digits()) <= most {
            let lines = Lines::of_code(self.code);
            let counts = lines.count_weights(self.deadline);
            self.offer(&Symbol::pack(&lines.least_word(&counts), self.code.shape().symbol_bytes()));
            if counts.is_complete {
                self.raise(self.upper);
            }
        }
    }

    fn raise(&mut self, lower: usize) {
        if lower > self.lower {
            self.lower = lower;
            (self.progress)(self.lower..=self.upper);
        }
    }
}
