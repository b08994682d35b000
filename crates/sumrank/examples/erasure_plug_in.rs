//! Runs your own decoder for errors and erasures through two-step decoding, with hints.

use sumrank::f4::{Support, Vector};
use sumrank::hamming_codes::{
    AdditiveCode, Component, Conformance, DecodeError, ErasureDecoder, HammingDecoder, Outcome,
    WrongLength,
};
use sumrank::{Channel, SumRankCode, SumRankDecoder, TwoStep};

/// Compares the word with every codeword of a small code.
struct Exhaustive {
    codewords: Vec<Vector>,
    distance: usize,
}

impl Exhaustive {
    fn new(code: &Component) -> Option<Self> {
        let mut codewords = vec![Vector::zeros(code.length())];
        for row in code.basis() {
            codewords = codewords.iter().flat_map(|sum| [sum.clone(), sum + &row]).collect();
        }
        Some(Self { codewords, distance: code.distance()? })
    }
}

impl HammingDecoder for Exhaustive {
    fn length(&self) -> usize {
        self.codewords[0].len()
    }

    fn radius(&self) -> usize {
        (self.distance - 1) / 2
    }

    fn correct(&mut self, word: &mut Vector) -> Outcome {
        self.correct_with_erasures(word, &Support::empty(self.length()))
    }
}

impl ErasureDecoder for Exhaustive {
    fn erasure_distance(&self) -> usize {
        self.distance
    }

    fn correct_with_erasures(&mut self, word: &mut Vector, erased: &Support) -> Outcome {
        WrongLength::check(self.length(), word.len())?;
        WrongLength::check(self.length(), erased.length())?;
        let is_near = |codeword: &&Vector| {
            let differences = (*codeword + word).support();
            let errors = differences.iter().filter(|&position| !erased.contains(position));
            2 * errors.count() + erased.count() < self.distance
        };
        *word = self.codewords.iter().find(is_near).ok_or(DecodeError::BeyondRadius)?.clone();
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The repetition code beside the hexacode has sum-rank distance 6.
    let code = SumRankCode::new(Component::new("repetition", 6)?, Component::new("qr", 6)?)?;
    let mut mine = Exhaustive::new(code.c2()).ok_or("the code has dimension 0")?;
    Conformance::new().check_with_erasures(code.c2(), &mut mine)?;

    let mut decoder = TwoStep::new(&code, code.c1().decoder()?, mine)?;
    let sent = code.random_codeword(1, 0);
    let mut word = sent.clone();
    // An error of weight 1 and hints of cost 3 use the whole budget: 2·1 + 3 < 6.
    let hints = Channel::new(6, 1, 1)?.with_hints(3)?.transmit(0, &mut word)?;
    println!("sent     {sent}\nreceived {}", word.to_string_with_hints(&hints));
    decoder.correct_with_hints(&mut word, &hints)?;
    println!("decoded  {word}");
    assert_eq!(word, sent);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
