//! The weight distribution of a code, by whichever method has the fewest steps.

mod dual;
mod profiles;
mod supports;

use hamming_codes::Deadline;
use hamming_codes::internal::{LightestWord, Limit, Side};
use num_bigint::BigUint;

use super::counting::Polynomial;
use super::listing::{self, BUDGET, Lines};
use crate::code::Code;
use crate::error::Error;
use crate::metric::{Blocks, Shape};
use profiles::Profiles;

/// The most columns at which profiles are summed: that takes time as their fourth power.
const MAX_COLUMNS: usize = 512;

/// A way to find a spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpectrumMethod {
    /// Lists one word of each line of the code.
    Words,
    /// The same for the dual.
    DualWords,
    /// Walks the supports, with their images under G or under H.
    Supports(Side),
    /// For a code that meets the Singleton bound at this distance.
    Formula(usize),
}

impl Code {
    /// The exact number of codewords of each sum-rank weight, from 0 to the greatest.
    ///
    /// It lists the words of the code or of its dual, counts those in each support, or uses the formula for a
    /// code that meets the Singleton bound, whichever is the quickest. With
    /// the feature `threads`, it runs on rayon's pool.
    ///
    /// ```
    /// // All the binary 2×2 matrices.
    /// let counts = "-l 1 -d 1".parse::<sumrank::Code>()?.spectrum()?;
    /// assert_eq!(counts, [1_u8, 9, 6].map(Into::into));
    /// # Ok::<(), sumrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If each of those would take more than 2³⁶ steps, which is about a minute on one thread.
    pub fn spectrum(&self) -> Result<Vec<BigUint>, Error> {
        self.spectrum_until(&Deadline::never())
    }

    /// The same, which another thread can cancel.
    ///
    /// # Errors
    /// As for [`Code::spectrum`], and [`Error::OutOfTime`] if the deadline passes first.
    pub fn spectrum_until(&self, deadline: &Deadline) -> Result<Vec<BigUint>, Error> {
        let (mut method, mut steps) = self.cheapest_spectrum();
        if let Some(distance) = self.prove_optimal(steps.min(BUDGET), deadline) {
            (method, steps) = (SpectrumMethod::Formula(distance), 0.0);
        }
        if steps > BUDGET {
            let is_dual =
                self.word_digits() < 2 * self.digits() && summed_profiles(self.blocks()).is_some();
            let bits = self.shape().bits_of(if is_dual {
                self.word_digits() - self.digits()
            } else {
                self.digits()
            });
            let (limit, dual_length) =
                (listing::budget_bits(self.blocks()), greatest_dual_length(self.shape()));
            return Err(Error::TooManyWords { bits, limit, dual_length });
        }
        self.spectrum_by(method, deadline)
    }

    /// The spectrum by a method that suits the code.
    #[doc(hidden)]
    pub fn spectrum_by(
        &self,
        method: SpectrumMethod,
        deadline: &Deadline,
    ) -> Result<Vec<BigUint>, Error> {
        let profiles = || {
            summed_profiles(self.blocks())
                .ok_or_else(|| Error::unsupported("the word is too long for this method"))
        };
        let mut counts: Polynomial = match method {
            SpectrumMethod::Words => {
                let mut counts = vec![0.into(); self.blocks().greatest_weight() + 1];
                let classes = Lines::of_code(self)
                    .count_weights(deadline)
                    .classes()
                    .ok_or(Error::OutOfTime)?;
                classes.into_iter().for_each(|(weight, count)| counts[weight as usize] = count);
                counts
            }
            SpectrumMethod::DualWords => dual::spectrum(self, &profiles()?, deadline)?,
            SpectrumMethod::Supports(side) => {
                // Dependent images make the walk longer than its estimate.
                let limit = Limit { steps: BUDGET / 16.0, ..Limit::until(deadline) };
                let over_budget = || {
                    Error::unsupported(
                        "counting the words in each support has passed its budget of steps",
                    )
                };
                let counts =
                    supports::spectrum(self, &*self.linear_code()?, side, &profiles()?, &limit);
                counts.map_err(|error| if deadline.has_passed() { error } else { over_budget() })?
            }
            SpectrumMethod::Formula(distance) => {
                supports::of_optimal_code(self.blocks(), distance, deadline)?
            }
        };
        counts.resize(self.blocks().greatest_weight() + 1, 0.into());
        Ok(counts
            .into_iter()
            .map(|count| count.try_into().expect("a count is not negative"))
            .collect())
    }

    /// The steps of the methods that need no distance.
    pub(super) fn cheapest_spectrum(&self) -> (SpectrumMethod, f64) {
        /// With more columns than this, there are too many supports.
        const FEW_COLUMNS: usize = 64;
        let mut methods = vec![(SpectrumMethod::Words, listing::steps(self, self.digits()))];
        if summed_profiles(self.blocks()).is_some() {
            methods.push((
                SpectrumMethod::DualWords,
                listing::steps(self, self.word_digits() - self.digits()),
            ));
            if self.blocks().total(Shape::columns) <= FEW_COLUMNS
                && let Ok(linear) = self.linear_code()
            {
                let steps = |side: Side| {
                    linear.walk_steps(side, linear.depth_of_rank(linear.rank_of(side)))
                };
                methods.extend(
                    [Side::Generator, Side::Checks]
                        .map(|side| (SpectrumMethod::Supports(side), steps(side))),
                );
            }
        }
        methods.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a method")
    }

    /// The distance at which it meets the Singleton bound, if it does, and if the proof and the formula each take
    /// fewer than so many steps.
    fn prove_optimal(&self, steps: f64, deadline: &Deadline) -> Option<usize> {
        supports::steps_of_formula(self.blocks()).filter(|&formula| formula <= steps)?;
        let distance = self.optimal_distance()?;
        if self.proved_distance() < distance {
            let (linear, limit) = (self.linear_code().ok()?, Limit::until(deadline));
            let mut search = LightestWord::new(&linear, self.proved_distance());
            search.sample(0.0, &limit);
            if *search.interval().end() >= distance {
                search.prove(steps, 0.0, &limit, &mut |_| {});
            }
            return (*search.interval().start() >= distance).then_some(distance);
        }
        Some(distance)
    }
}

fn summed_profiles(blocks: &Blocks) -> Option<Profiles> {
    let is_short = blocks.total(Shape::columns) <= MAX_COLUMNS
        && blocks.total(Shape::block_bits) <= Code::MAX_BINARY_COLUMNS;
    is_short.then(|| Profiles::new(blocks))?
}

fn greatest_dual_length(shape: Shape) -> usize {
    (1..=MAX_COLUMNS)
        .rfind(|&length| summed_profiles(&Blocks::equal(shape, length)).is_some())
        .unwrap_or(1)
}
