//! Protects a short text with a quaternary BCH code, and nothing of the sum-rank metric.

use std::error::Error;

use hamming_codes::f4::bitvec::field::BitField;
use hamming_codes::f4::bitvec::order::Lsb0;
use hamming_codes::f4::bitvec::view::BitView;
use hamming_codes::f4::{BitVec, F4, Support};
use hamming_codes::{AdditiveCode, Component, ErasureDecoder, HammingDecoder};

fn main() -> Result<(), Box<dyn Error>> {
    let code = Component::new("bch:9", 63)?;
    let mut decoder = code.decoder()?;
    println!("{code} has {} bits, and corrects {} errors", code.bits(), decoder.radius());

    let mut message = BitVec::from_iter(b"quatrain".view_bits::<Lsb0>());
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
    let text = Vec::from_iter(code.message(&word)?[..64].chunks(8).map(BitField::load_le::<u8>));
    println!("decoded  {word}, which says {:?}", String::from_utf8_lossy(&text));
    assert_eq!(&text, b"quatrain");
    Ok(())
}

#[test]
fn the_text_is_recovered() -> Result<(), Box<dyn Error>> {
    main()
}
