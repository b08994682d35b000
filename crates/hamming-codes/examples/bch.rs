//! Protects a short text with a quaternary BCH code, and nothing of the sum-rank metric.

use std::error::Error;

use hamming_codes::f4::{BitVec, F4, Support};
use hamming_codes::{AdditiveCode, Component, ErasureDecoder, HammingDecoder};

fn main() -> Result<(), Box<dyn Error>> {
    let code = Component::new("bch:9", 63)?;
    let mut decoder = code.decoder()?;
    println!("{code} has {} bits, and corrects {} errors", code.bits(), decoder.radius());

    let mut message = BitVec::from_element(u64::from_le_bytes(*b"quatrain"));
    message.resize(code.bits(), false);
    let sent = code.encode(&message)?;

    // Two errors and four erasures use the whole budget: 2·2 + 4 < 9.
    let mut word = sent.clone();
    for position in [5, 40] {
        word.set(position, word.get(position) + F4::OMEGA);
    }
    let erased = Support::from_positions(code.length(), 10..14);
    for position in erased.iter() {
        word.set(position, F4::ZERO);
    }
    println!("sent     {sent}\nreceived {word}");

    decoder.correct_with_erasures(&mut word, &erased)?;
    let text = code.message(&word)?.as_raw_slice()[0].to_le_bytes();
    println!("decoded  {word}, which says {:?}", String::from_utf8_lossy(&text));
    assert_eq!(&text, b"quatrain");
    Ok(())
}

#[test]
fn the_text_is_recovered() -> Result<(), Box<dyn Error>> {
    main()
}
