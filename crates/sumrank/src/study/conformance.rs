//! Checks any [`BlockDecoder`] against its contract.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gf2m::Symbol;

use hamming_codes::{Conformance, DecodeError, Fault};

use crate::channel::BlockChannel;
use crate::channel::random::{Purpose, Random};
use crate::code::{BlockDecoder, Code, Correction};
use crate::metric::damage::Damage;
use crate::metric::reduced_hints::ReducedHints;
use crate::metric::{BlockHints, Blocks};

/// So many words in a row have damage of the same amounts, since a channel takes time to prepare.
const WORDS_PER_CHANNEL: usize = 4;

/// Brings [`Conformance`] to the decoders of sum-rank codes.
///
/// ```
/// use sumrank::hamming_codes::{Conformance, Fault};
/// use sumrank::{BlockConformance, Code};
///
/// let code: Code = "--block 4 -l 15 -d 9".parse()?;
/// Conformance::new().with_words(100).check_blocks(&code, &mut code.decoder()?)?;
///
/// // The decoder of a smaller code does not pass.
/// let other: Code = "--block 4 -l 15 -d 11".parse()?;
/// let found = Conformance::new().check_blocks(&code, &mut other.decoder()?).unwrap_err();
/// assert_eq!(found.fault(), Fault::NotCorrected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait BlockConformance: sealed::Sealed {
    /// Checks a decoder on random words of a code, with and without hints, singly and in batches. One
    /// that takes no hints must answer them with [`DecodeError::ErasuresUnsupported`].
    ///
    /// # Errors
    /// The case with the least damage, in the first batch that has one that fails.
    fn check_blocks(
        self,
        code: &Code,
        decoder: &mut dyn BlockDecoder,
    ) -> Result<(), BlockCounterexample>;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for hamming_codes::Conformance {}
}

impl BlockConformance for Conformance {
    fn check_blocks(
        self,
        code: &Code,
        decoder: &mut dyn BlockDecoder,
    ) -> Result<(), BlockCounterexample> {
        let mut subject = Subject { code, decoder };
        let mut first = 0;
        for size in self.batch_sizes() {
            let cases = subject.draw(self.seed(), first..first + size as u64);
            subject.try_cases(&cases).map_err(|(fault, case)| BlockCounterexample {
                fault,
                blocks: code.blocks().clone(),
                case: case.clone().into(),
            })?;
            first += size as u64;
        }
        Ok(())
    }
}

/// A word on which a [`BlockDecoder`] breaks its contract.
#[derive(Clone)]
pub struct BlockCounterexample {
    fault: Fault,
    blocks: Blocks,
    case: Box<Case>,
}

impl BlockCounterexample {
    /// What the decoder did wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The codeword that was damaged.
    pub fn sent(&self) -> &[u8] {
        &self.case.sent
    }

    /// The word that the decoder was given.
    pub fn received(&self) -> &[u8] {
        &self.case.received
    }

    /// The hints that came with it.
    pub fn hints(&self) -> &BlockHints {
        &self.case.hints
    }
}

impl fmt::Display for BlockCounterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            |word, hints| self.blocks.format_word(word, hints).unwrap_or_else(|e| e.to_string());
        let no_hints = BlockHints::new();
        let (sent, received) = (line(self.sent(), &no_hints), line(self.received(), self.hints()));
        write!(f, "{}: sent {sent}, received {received}", self.fault)
    }
}

/// The same as `Display`, since this is what `unwrap` shows in a test.
impl fmt::Debug for BlockCounterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BlockCounterexample {}

#[derive(Clone)]
struct Case {
    sent: Vec<u8>,
    received: Vec<u8>,
    hints: BlockHints,
}

#[derive(PartialEq)]
struct Answer {
    word: Vec<u8>,
    outcome: Correction,
}

struct Subject<'a> {
    code: &'a Code,
    decoder: &'a mut dyn BlockDecoder,
}

impl Subject<'_> {
    /// The cases that have these numbers, the least damaged first.
    fn draw(&self, seed: u64, numbers: std::ops::Range<u64>) -> Vec<Case> {
        let (code, mut cases) = (self.code, Vec::new());
        for first in numbers.clone().step_by(WORDS_PER_CHANNEL) {
            let (weight, cost) = self.draw_amounts(&mut Random::new(seed, Purpose::Search, first));
            let channel = BlockChannel::for_blocks(code.blocks())
                .and_then(|channel| channel.with_weight(weight)?.with_hints(cost));
            let mut channel = channel.expect("the amounts fit a word").with_seed(seed);
            for number in (first..numbers.end).take(WORDS_PER_CHANNEL) {
                let sent = code.random_codewords(seed, number..number + 1);
                let mut received = sent.clone();
                // A family that encodes outside its field gets no damage, and its decoder refuses the word.
                let hints = channel.transmit(number, &mut received).unwrap_or_default();
                cases.push((2 * weight + cost, Case { sent, received, hints }));
            }
        }
        cases.sort_by_key(|&(damage, _)| damage);
        cases.into_iter().map(|(_, case)| case).collect()
    }

    /// A weight, and a cost of hints. Most are at the edge of the promise, on one side or the other.
    fn draw_amounts(&self, random: &mut Random) -> (usize, usize) {
        let most = self.code.blocks().greatest_weight();
        let has_hints = random.below(2) == 0;
        let (distance, radius) = (self.decoder.distance(), self.decoder.radius().min(most));
        let edge = if has_hints { distance.saturating_sub(1).min(2 * most) } else { 2 * radius };
        let damage = match random.below(8) {
            0..=2 => edge,
            3 | 4 => random.below(edge + 1),
            5 | 6 => edge + 1 + random.below(4),
            _ => random.below(2 * most + 1),
        };
        let cost = if has_hints { damage - 2 * random.below(damage / 2 + 1) } else { 0 };
        (((damage - cost) / 2).min(most), cost.min(most))
    }

    fn try_cases<'a>(&mut self, cases: &'a [Case]) -> Result<(), (Fault, &'a Case)> {
        let mut singly = Vec::new();
        for case in cases {
            let answers = self.decode(std::slice::from_ref(case)).map_err(|fault| (fault, case))?;
            self.verdict(case, &answers[0]).map_err(|fault| (fault, case))?;
            singly.extend(answers);
        }
        let Some(first) = cases.first() else { return Ok(()) };
        let together = self.decode(cases).map_err(|fault| (fault, first))?;
        let differing = singly.iter().zip(&together).position(|(one, other)| one != other);
        differing.map_or(Ok(()), |index| Err((Fault::BatchDiffers, &cases[index])))
    }

    fn decode(&mut self, cases: &[Case]) -> Result<Vec<Answer>, Fault> {
        let mut words = Vec::from_iter(cases.iter().flat_map(|case| &case.received).copied());
        let hints = Vec::from_iter(cases.iter().map(|case| case.hints.clone()));
        let hints = if hints.iter().all(BlockHints::is_empty) { &[][..] } else { &hints };
        let mut outcomes = vec![Err(DecodeError::BeyondRadius); cases.len()];
        let call = || self.decoder.correct_batch(&mut words, hints, &mut outcomes);
        let result = catch_unwind(AssertUnwindSafe(call)).map_err(|_| Fault::Panicked)?;
        result.map_err(|_| Fault::RefusedGoodInput)?;
        let pairs = words.chunks(self.code.word_bytes()).zip(outcomes);
        Ok(pairs.map(|(word, outcome)| Answer { word: word.to_vec(), outcome }).collect())
    }

    fn verdict(&self, case: &Case, Answer { word, outcome }: &Answer) -> Result<(), Fault> {
        let declines_hints =
            *outcome == Err(DecodeError::ErasuresUnsupported) && !case.hints.is_empty();
        let is_promised = !declines_hints && self.is_promised(self.weigh(case, &case.sent));
        Err(match *outcome {
            _ if is_promised && (outcome.is_err() || *word != case.sent) => Fault::NotCorrected,
            Err(_) if *word != case.received => Fault::ChangedOnFailure,
            Err(_) => return Ok(()),
            Ok(_) if !self.code.contains(word) => Fault::NotACodeword,
            Ok(reported) => match self.weigh(case, word) {
                damage if !self.is_promised(damage) && !self.is_tried(damage) => {
                    Fault::BeyondRadius
                }
                (weight, _) if weight != reported => Fault::WrongWeight,
                _ => return Ok(()),
            },
        })
    }

    /// The weight from the received word to a codeword that the hints do not explain, and their cost.
    fn weigh(&self, case: &Case, codeword: &[u8]) -> (usize, usize) {
        let (blocks, field) = (self.code.blocks(), self.code.shape().field());
        let symbols = |word| Symbol::unpack(word, field.symbol_bytes());
        let error = Vec::from_iter(
            symbols(&case.received).zip(symbols(codeword)).map(|(y, c)| field.sub(y, c)),
        );
        let mut hints = ReducedHints::new(blocks, field);
        hints.load(&case.hints);
        (Damage::new(blocks, field, 1, 0).replace_and_weigh(&error, &hints), hints.cost())
    }

    fn is_promised(&self, (weight, cost): (usize, usize)) -> bool {
        match cost {
            0 => weight <= self.decoder.radius(),
            _ => 2 * weight + cost < self.decoder.distance(),
        }
    }

    /// A decoder that goes past its radius states no reach beside hints.
    fn is_tried(&self, (weight, cost): (usize, usize)) -> bool {
        self.decoder.reach() > self.decoder.radius() && (cost > 0 || weight <= self.decoder.reach())
    }
}
