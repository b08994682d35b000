//! Runs your own errors-only Hamming decoder through the reduction of Theorem 4.1.

use sumrank::f4::Vector;
use sumrank::hamming_codes::{
    AdditiveCode, Component, Conformance, DecodeError, HammingDecoder, Outcome,
};
use sumrank::{Channel, Reduction, SumRankCode, SumRankDecoder};

/// Error trapping for a cyclic code: rotates the word until its message symbols hold no error.
struct Trapping(Component);

impl HammingDecoder for Trapping {
    fn length(&self) -> usize {
        self.0.length()
    }

    /// Fewer than n/k errors always leave k clean symbols in a row.
    fn radius(&self) -> usize {
        let (n, k) = (self.length(), self.0.bits() / 2);
        ((n - 1) / k).min(self.0.distance().map_or(n, |distance| (distance - 1) / 2))
    }

    fn correct(&mut self, word: &mut Vector) -> Outcome {
        let n = self.length();
        let rotated =
            |word: &Vector, by| word.iter().skip(by).chain(word.iter().take(by)).collect();
        for shift in 0..n {
            let codeword = self.0.encode(&self.0.message(&rotated(word, shift))?)?;
            let candidate: Vector = rotated(&codeword, n - shift);
            if (&candidate + word).weight() <= self.radius() {
                *word = candidate;
                return Ok(());
            }
        }
        Err(DecodeError::BeyondRadius)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = SumRankCode::new(Component::new("bch:12", 15)?, Component::new("bch:8", 15)?)?;
    let mut mine = Trapping(code.c1().clone());
    Conformance::new().check(code.c1(), &mut mine)?;

    let mut decoder = Reduction::new(&code, mine, code.c2().decoder()?)?;
    let sent = code.random_codeword(1, 0);
    let mut word = sent.clone();
    Channel::new(15, code.radius(), 1)?.transmit(0, &mut word)?;
    println!("sent     {sent}\nreceived {word}  (weight {} away)", code.radius());
    decoder.correct(&mut word)?;
    println!("decoded  {word}");
    assert_eq!(word, sent);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
