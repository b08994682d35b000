//! How the sum-rank decoders call a plug-in, and what they do when it lies.

use std::cell::Cell;

use sumrank::f4::{F4, Support, Vector};
use sumrank::hamming_codes::{
    AdditiveCode, Component, DecodeError, Decoder, ErasureDecoder, ErrorsOnly, Fitted,
    HammingDecoder, Outcome,
};
use sumrank::{Channel, Error, Reduction, SumRankCode, SumRankDecoder, TwoStep, Word};

use crate::hints::unexplained;
use crate::support::{code, damaged};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lie {
    None,
    NonCodeword,
    AlwaysSucceeds,
    AlwaysFails,
    AlwaysZero,
    Length(usize),
    ScribblesAndFails,
    Radius(usize),
    NoOutcomes,
    ExtraOutcomes,
}

struct PlugIn<'a> {
    honest: Decoder,
    lie: Lie,
    calls: &'a Cell<usize>,
}

impl<'a> PlugIn<'a> {
    fn new(code: &Component, lie: Lie, calls: &'a Cell<usize>) -> Self {
        Self { honest: code.decoder().unwrap(), lie, calls }
    }

    fn answer(&self, honest: Outcome, word: &mut Vector) -> Outcome {
        self.calls.set(self.calls.get() + 1);
        match self.lie {
            Lie::NonCodeword => word.set(0, word.get(0) + F4::ONE),
            Lie::AlwaysSucceeds => {}
            Lie::AlwaysFails => return Err(DecodeError::BeyondRadius),
            Lie::AlwaysZero => *word = Vector::zeros(word.len()),
            Lie::Length(length) => *word = word.resized(length),
            Lie::ScribblesAndFails => {
                *word = Vector::zeros(1);
                return Err(DecodeError::BeyondRadius);
            }
            _ => return honest,
        }
        Ok(())
    }

    fn miscount(&self, outcomes: &mut Vec<Outcome>) {
        match self.lie {
            Lie::NoOutcomes => outcomes.clear(),
            Lie::ExtraOutcomes => *outcomes = vec![Ok(()); outcomes.len() + 3],
            _ => {}
        }
    }
}

impl HammingDecoder for PlugIn<'_> {
    fn length(&self) -> usize {
        self.honest.length()
    }

    fn radius(&self) -> usize {
        if let Lie::Radius(radius) = self.lie { radius } else { self.honest.radius() }
    }

    fn correct(&mut self, word: &mut Vector) -> Outcome {
        let honest = self.honest.correct(word);
        self.answer(honest, word)
    }

    fn correct_batch(&mut self, words: &mut [Vector], outcomes: &mut Vec<Outcome>) {
        *outcomes = words.iter_mut().map(|word| self.correct(word)).collect();
        self.miscount(outcomes);
    }
}

impl ErasureDecoder for PlugIn<'_> {
    fn erasure_distance(&self) -> usize {
        if let Lie::Radius(radius) = self.lie { radius } else { self.honest.erasure_distance() }
    }

    fn correct_with_erasures(&mut self, word: &mut Vector, erased: &Support) -> Outcome {
        let honest = self.honest.correct_with_erasures(word, erased);
        self.answer(honest, word)
    }

    fn correct_batch_with_erasures(
        &mut self,
        words: &mut [Vector],
        erased: &[Support],
        outcomes: &mut Vec<Outcome>,
    ) {
        let pairs = words.iter_mut().zip(erased);
        *outcomes = pairs.map(|(word, erased)| self.correct_with_erasures(word, erased)).collect();
        self.miscount(outcomes);
    }
}

#[test]
fn the_reduction_calls_the_first_once_and_the_second_at_most_three_times() {
    for (c1, c2, first) in [("bch:24", "bch:16", 0), ("bch:16", "bch:24", 1)] {
        let (code, calls) = (code(63, c1, c2), [Cell::new(0), Cell::new(0)]);
        let c1 = || PlugIn::new(code.c1(), Lie::None, &calls[0]);
        let c2 = || PlugIn::new(code.c2(), Lie::None, &calls[1]);
        let mut reduction = Reduction::new(&code, c1(), c2()).unwrap();
        let mut two_step = TwoStep::new(&code, c1(), c2()).unwrap();
        let count = |decoder: &mut dyn SumRankDecoder, number: usize| {
            let weight = 11 + number % 2;
            let (sent, mut word) = damaged(&code, weight, number);
            assert_eq!(decoder.correct(&mut word).is_ok() && word == sent, weight == 11);
            (calls[first].take(), calls[1 - first].take())
        };
        let counts: Vec<_> = (0..1000).map(|number| count(&mut reduction, number)).collect();
        assert!(counts.iter().all(|&(first, second)| first == 1 && second <= 3));
        assert!(counts.contains(&(1, 1)) && counts.contains(&(1, 3)));
        assert!((0..100).all(|number| count(&mut two_step, 2 * number) == (1, 1)));
    }
}

/// Every success is a codeword within the radius, and every failure leaves the word alone.
fn assert_sound(code: &SumRankCode, decoder: &mut dyn SumRankDecoder) {
    let received: Vec<Word> = (0..24).map(|number| damaged(code, number % 6, number).1).collect();
    let (mut batch, mut outcomes) = (received.clone(), Vec::new());
    decoder.correct_batch(&mut batch, &mut outcomes);
    assert_eq!(outcomes.len(), received.len());
    let mut singles = received.clone();
    outcomes.extend(singles.iter_mut().map(|word| decoder.correct(word)));
    for ((word, received), outcome) in
        batch.iter().chain(&singles).zip(received.iter().cycle()).zip(outcomes)
    {
        match outcome {
            Ok(()) => assert!(code.contains(word) && (word + received).weight() <= code.radius()),
            Err(_) => assert_eq!(word, received),
        }
    }
    let mut channel = Channel::new(code.length(), 0, 0).unwrap().with_hints(3).unwrap();
    for (mut received, number) in received.into_iter().zip(0..) {
        let hints = channel.transmit(number, &mut received).unwrap();
        let mut word = received.clone();
        match decoder.correct_with_hints(&mut word, &hints) {
            Ok(()) => {
                let damage = 2 * unexplained(&(&word + &received), &hints) + hints.cost();
                assert!(code.contains(&word) && damage < code.distance());
            }
            Err(_) => assert_eq!(word, received),
        }
    }
}

#[test]
fn no_lie_gives_a_panic_or_a_non_codeword() {
    use Lie::*;
    let mut lies = vec![None, NonCodeword, AlwaysSucceeds, AlwaysFails, AlwaysZero];
    lies.extend([ScribblesAndFails, NoOutcomes, ExtraOutcomes]);
    lies.extend([0, 14, 16, 200].map(Length).into_iter().chain([0, 9, usize::MAX].map(Radius)));
    let calls = &Cell::new(0);
    for (c1, c2) in [("bch:7", "bch:5"), ("bch:5", "bch:7")] {
        let (parent, shortened) =
            (code(15, c1, c2), code(12, &format!("{c1},length=15"), &format!("{c2},length=15")));
        for (&one, &other) in lies.iter().flat_map(|one| lies.iter().map(move |other| (one, other)))
        {
            let c1 = || PlugIn::new(parent.c1(), one, calls);
            let c2 = || PlugIn::new(parent.c2(), other, calls);
            assert_sound(&parent, &mut Reduction::new(&parent, c1(), c2()).unwrap());
            assert_sound(&parent, &mut TwoStep::new(&parent, c1(), c2()).unwrap());
            if let (Ok(c1), Ok(c2)) =
                (Fitted::new(c1(), 12, 0), Fitted::new(ErrorsOnly::new(c2()), 12, 0))
            {
                assert_sound(&shortened, &mut TwoStep::new(&shortened, c1, c2).unwrap());
            }
        }
    }
}

#[test]
fn plug_ins_may_be_boxed_and_must_have_the_length_of_the_code() {
    let (code, other) = (code(15, "bch:7", "bch:5"), code(17, "bch:7", "bch:5"));
    let boxed = |code: &Component| Box::new(code.decoder().unwrap()) as Box<dyn ErasureDecoder>;
    let (sent, mut word) = damaged(&code, 3, 0);
    Reduction::new(&code, boxed(code.c1()), boxed(code.c2())).unwrap().correct(&mut word).unwrap();
    assert_eq!(word, sent);

    let expected = Some((code.c1().length(), other.length()));
    let lengths = |error: Option<Error>| match error? {
        Error::WrongLength(wrong) => Some((wrong.expected(), wrong.found())),
        _ => None,
    };
    assert_eq!(lengths(Reduction::new(&code, boxed(other.c1()), boxed(code.c2())).err()), expected);
    assert_eq!(lengths(TwoStep::new(&code, boxed(code.c1()), boxed(other.c2())).err()), expected);
}
