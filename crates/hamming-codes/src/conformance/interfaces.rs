//! A code with its decoder, behind whichever traits they implement.

use f4::{BitVec, F4, Support, Vector};
use gf2m::Symbol;

use super::case::{Case, Promise};
use super::random::Random;
use crate::{
    AdditiveCode, DecodeError, ErasureDecoder, HammingDecoder, Outcome, SymbolCode,
    SymbolComponent, SymbolDecoder,
};

/// The word that a decoder left, and whether it reported a success.
#[derive(PartialEq, Eq)]
pub(super) struct Answer {
    pub(super) word: Vec<Symbol>,
    pub(super) succeeded: bool,
}

pub(super) trait Interface {
    /// The code's length.
    fn length(&self) -> usize;

    /// The decoder's length, and what it promises.
    fn claim(&self) -> (usize, Promise);

    fn greatest_symbol(&self) -> u64;

    fn random_codeword(&self, random: &mut Random) -> Vec<Symbol>;

    fn contains(&self, word: &[Symbol]) -> bool;

    fn correct(&mut self, case: &Case) -> Answer;

    /// It may give too few answers, or too many.
    fn correct_batch(&mut self, cases: &[Case]) -> Vec<Answer> {
        cases.iter().map(|case| self.correct(case)).collect()
    }

    /// Whether erasures come with a length of their own, which can be wrong.
    fn takes_supports(&self) -> bool {
        false
    }
}

/// Which trait's methods are called.
pub(super) enum Methods<'a> {
    Errors(&'a mut dyn HammingDecoder),
    Erasures(&'a mut dyn ErasureDecoder),
}

pub(super) struct Quaternary<'a> {
    pub(super) code: &'a dyn AdditiveCode,
    pub(super) methods: Methods<'a>,
}

pub(super) fn to_vector(word: &[Symbol]) -> Vector {
    word.iter().map(|symbol| F4::ALL[symbol.0 as usize]).collect()
}

fn to_symbols(word: &Vector) -> Vec<Symbol> {
    word.iter().map(|symbol| Symbol(symbol.digit().into())).collect()
}

impl Interface for Quaternary<'_> {
    fn length(&self) -> usize {
        self.code.length()
    }

    fn claim(&self) -> (usize, Promise) {
        let (length, distance) = match &self.methods {
            Methods::Errors(decoder) => {
                (decoder.length(), decoder.radius().saturating_mul(2).saturating_add(1))
            }
            Methods::Erasures(decoder) => (decoder.length(), decoder.erasure_distance()),
        };
        (length, Promise { distance, takes_erasures: self.takes_supports() })
    }

    fn greatest_symbol(&self) -> u64 {
        3
    }

    fn random_codeword(&self, random: &mut Random) -> Vec<Symbol> {
        let (bits, length) = (self.code.bits(), self.length());
        let mut message = BitVec::repeat(false, bits);
        message.as_raw_mut_slice().fill_with(f4::store::splitting(|| random.bits()));
        let sent = self.code.encode(&message[..bits]).ok().filter(|sent| sent.len() == length);
        to_symbols(&sent.unwrap_or_else(|| Vector::zeros(length)))
    }

    fn contains(&self, word: &[Symbol]) -> bool {
        self.code.contains(&to_vector(word))
    }

    fn correct(&mut self, case: &Case) -> Answer {
        let mut word = to_vector(&case.received());
        let outcome = match &mut self.methods {
            Methods::Errors(decoder) => decoder.correct(&mut word),
            Methods::Erasures(decoder) => decoder.correct_with_erasures(&mut word, &case.erased),
        };
        Answer { word: to_symbols(&word), succeeded: outcome.is_ok() }
    }

    fn correct_batch(&mut self, cases: &[Case]) -> Vec<Answer> {
        let mut words: Vec<Vector> = cases.iter().map(|case| to_vector(&case.received())).collect();
        let erased: Vec<Support> = cases.iter().map(|case| case.erased.clone()).collect();
        // What the vector holds must be replaced.
        let mut outcomes: Vec<Outcome> = vec![Err(DecodeError::BeyondRadius)];
        match &mut self.methods {
            Methods::Errors(decoder) => decoder.correct_batch(&mut words, &mut outcomes),
            Methods::Erasures(decoder) => {
                decoder.correct_batch_with_erasures(&mut words, &erased, &mut outcomes)
            }
        }
        let answer = |(index, outcome): (usize, &Outcome)| Answer {
            word: words.get(index).map(to_symbols).unwrap_or_default(),
            succeeded: outcome.is_ok(),
        };
        outcomes.iter().enumerate().map(answer).collect()
    }

    fn takes_supports(&self) -> bool {
        matches!(self.methods, Methods::Erasures(_))
    }
}

pub(super) struct OverSymbols<'a> {
    pub(super) code: &'a SymbolComponent,
    pub(super) decoder: &'a mut dyn SymbolDecoder,
    pub(super) takes_erasures: bool,
}

impl Interface for OverSymbols<'_> {
    fn length(&self) -> usize {
        self.code.length()
    }

    fn claim(&self) -> (usize, Promise) {
        let (distance, takes_erasures) = (self.decoder.erasure_distance(), self.takes_erasures);
        (self.length(), Promise { distance, takes_erasures })
    }

    fn greatest_symbol(&self) -> u64 {
        self.code.field().order()
    }

    fn random_codeword(&self, random: &mut Random) -> Vec<Symbol> {
        let message = (0..self.code.dimension()).map(|_| random.symbol(self.greatest_symbol()));
        self.code.encode(&Vec::from_iter(message)).expect("it is a message of the component")
    }

    fn contains(&self, word: &[Symbol]) -> bool {
        self.code.contains(word)
    }

    fn correct(&mut self, case: &Case) -> Answer {
        // A decoder must take the erasures in any order, so it does not get them in the obvious one.
        let (mut word, mut erased) = (case.received(), Vec::from_iter(case.erased.iter()));
        erased.reverse();
        let succeeded = self.decoder.correct(&mut word, &erased).is_ok();
        Answer { word, succeeded }
    }
}
