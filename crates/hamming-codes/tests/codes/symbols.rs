//! Codes over any field, against their definitions and against brute force.

use hamming_codes::gf2m::{Extension, Matrix, Symbol};
use hamming_codes::{
    AdditiveCode, ComponentSpec, Conformance, DecodeError, Fault, Outcome, SymbolCode,
    SymbolComponent, SymbolDecoder,
};
use proptest::prelude::*;

use crate::support::{backends, code, over, seeded};

fn some_codeword(code: &SymbolComponent) -> Vec<Symbol> {
    let message =
        (0..code.dimension() as u64).map(|i| Symbol((i * i / 3 + 1) % (code.field().order() + 1)));
    code.encode(&Vec::from_iter(message)).unwrap()
}

#[test]
fn reed_solomon_codewords_vanish_at_their_zeros() {
    // The last two are too large for a parity matrix, and are encoded by division.
    for (q, length, delta, offset) in [
        (16, 15, 9, 0),
        (256, 200, 33, 1),
        (256, 255, 5, 254),
        (25, 20, 7, 3),
        (4096, 4095, 700, 2),
        (3721, 3720, 700, 1),
    ] {
        let code =
            over(q, &format!("bch:{delta},length={},offset={offset}", q - 1), length).unwrap();
        assert_eq!((code.dimension(), code.distance()), (length + 1 - delta, Some(delta)));
        let (field, word) = (code.field(), some_codeword(&code));
        for exponent in offset..offset + delta as u64 - 1 {
            let powers =
                Vec::from_iter(field.powers(field.pow(field.generator(), exponent)).take(length));
            assert_eq!(field.dot(&word, &powers), Symbol::ZERO);
        }
    }
    for q in [4096, 3721] {
        let extended = over(q, "bch:700", q as usize).unwrap();
        let mut word = some_codeword(&extended);
        assert_eq!(extended.field().sum(word.clone()), Symbol::ZERO);
        assert_eq!(extended.decoder().unwrap().correct(&mut word, &Vec::from_iter(0..699)), Ok(()));
        assert_eq!(word, some_codeword(&extended));
    }
}

#[test]
fn every_word_of_a_tiny_code_decodes_as_brute_force_does() {
    for (q, spec, length) in [
        (8, "bch:4", 4),
        (4, "bch:3", 5),
        (4, "goppa:2,m=2", 6),
        (8, "repetition", 4),
        (4, "bch:3,length=4", 5),
        (2, "goppa:2", 8),
        (3, "bch:4", 8),
        (5, "bch:4", 5),
        (3, "goppa:2,m=2", 7),
        (7, "repetition", 4),
    ] {
        let code = over(q, spec, length).unwrap();
        let all = |count: usize| {
            (0..q.pow(count as u32))
                .map(move |n| Vec::from_iter((0..count as u32).map(|at| Symbol(n / q.pow(at) % q))))
        };
        let codewords =
            Vec::from_iter(all(code.dimension()).map(|message| code.encode(&message).unwrap()));
        let mut decoder = code.decoder().unwrap();
        for (received, erased) in all(length).flat_map(|word| {
            [vec![], vec![length - 1], vec![2, 0]].map(|erased| (word.clone(), erased))
        }) {
            let errors = |c: &[Symbol]| {
                (0..length).filter(|at| c[*at] != received[*at] && !erased.contains(at)).count()
            };
            let nearest =
                codewords.iter().find(|c| Some(2 * errors(c) + erased.len()) < code.distance());
            let mut word = received.clone();
            let outcome = decoder.correct(&mut word, &erased);
            assert_eq!(
                (outcome.is_ok(), &word),
                (nearest.is_some(), nearest.unwrap_or(&received)),
                "{spec}"
            );
        }
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (q, spec, cause) in [
        (16, "qr", "over GF(16) there are bch, goppa"),
        (16, "repetition,dual", "a dual that is not cyclic is 65535"),
        (1 << 17, "bch:3", "the limit is 16"),
        (1 << 16, "goppa:512", "parity checks"),
        (3, "goppa:129", "the limit is 128"),
        (3, "bch:300", "in an odd field"),
    ] {
        assert!(over(q, spec, 65_535).unwrap_err().to_string().contains(cause), "{spec}");
    }
    let code = over(16, "bch:5", 15).unwrap();
    let (mut decoder, mut word) = (code.decoder().unwrap(), some_codeword(&code));
    assert!(matches!(
        decoder.correct(&mut word, &[15]),
        Err(DecodeError::BadErasure { position: 15, .. })
    ));
    assert!(matches!(
        decoder.correct(&mut word, &[1, 1]),
        Err(DecodeError::BadErasure { position: 1, .. })
    ));
    word[3] = Symbol(16);
    assert!(matches!(
        decoder.correct(&mut word, &[]),
        Err(DecodeError::OutsideField { position: 3, .. })
    ));

    let own = SymbolComponent::from_checks(&code.check_matrix(), 5).unwrap();
    assert_eq!(own.decoder().unwrap().erasure_distance(), 5);
    assert!(
        SymbolComponent::from_checks(&code.check_matrix(), 6)
            .unwrap_err()
            .to_string()
            .contains("from 1 to 5")
    );
    let stray = Matrix::from_rows(code.field(), 1, [[Symbol(16)]]);
    assert!(
        SymbolComponent::from_generator(&stray, 1)
            .unwrap_err()
            .to_string()
            .contains("0x10 is not in")
    );
}

struct Liar;

impl SymbolDecoder for Liar {
    fn erasure_distance(&self) -> usize {
        usize::MAX
    }

    fn correct(&mut self, word: &mut [Symbol], _: &[usize]) -> Outcome {
        word[0] = Symbol(word[1].0 * 3);
        Ok(())
    }
}

#[test]
fn a_faulty_plug_in_fails_the_check_and_is_not_believed() {
    let code = over(16, "bch:5", 15).unwrap();
    assert_eq!(
        Conformance::new().check_symbols(&code, &mut Liar).unwrap_err().fault(),
        Fault::NotCorrected
    );
    let mut guarded = code.decoder_around(Box::new(Liar));
    for symbol in 1..16 {
        let mut word = vec![Symbol::ZERO; 15];
        word[1] = Symbol(symbol);
        assert_eq!(guarded.correct(&mut word, &[]), Err(DecodeError::BeyondRadius));
    }
}

const SPECS: &str = concat!(
    "(bch:[12]?[0-9](,offset=[0-9]{1,2})?|goppa:[1-4](,m=[1-3])?|zero|repetition|full)",
    "(,length=(1|3|4|5|7|8|9|15|16|17|24|25|26|27|63|64|255))?(,puncture=[0-3])?"
);

proptest! {
    #![proptest_config(ProptestConfig { cases: 900, ..seeded() })]

    #[test]
    fn any_spec_is_refused_or_gives_a_sound_code(q in proptest::sample::select(&[2, 3, 4, 5, 7, 8, 9, 16, 25, 32, 64, 128, 251, 256, 512][..]), spec in SPECS, length in 1_usize..70) {
        if let Ok(code) = over(q, &spec, length) {
            let (checks, word) = (code.check_matrix(), some_codeword(&code));
            prop_assert_eq!(checks.rank() + code.dimension(), length);
            prop_assert!((0..checks.rows()).all(|row| code.field().dot(checks.row(row), &word) == Symbol::ZERO));
            let named = SymbolComponent::new(code.spec().unwrap(), code.field(), length).unwrap();
            let own = SymbolComponent::from_code(&code).unwrap();
            prop_assert_eq!([some_codeword(&named), some_codeword(&own)], [word.clone(), word]);

            let check = Conformance::new().with_words(21);
            prop_assert_eq!(check.check_symbols(&code, &mut code.decoder().unwrap()), Ok(()));
            let mut plugged = own.decoder_around(Box::new(code.decoder().unwrap()));
            prop_assert_eq!(check.check_symbols(&own, &mut plugged), Ok(()));
        }
    }

    #[test]
    fn over_f4_it_is_the_quaternary_code(spec in SPECS, length in 1_usize..70) {
        if let Ok(general) = over(4, &spec, length) {
            let quaternary = code(&spec, length);
            prop_assert_eq!((2 * general.dimension(), general.distance()), (quaternary.bits(), quaternary.distance()));
            let digits: String = some_codeword(&general).iter().map(|symbol| symbol.0.to_string()).collect();
            prop_assert!(quaternary.contains(&digits.parse().unwrap()));
        }
    }
}

#[test]
fn a_bad_message_is_an_error() {
    let field = Extension::new(16, 1).unwrap();
    let code = SymbolComponent::new(&"bch:13".parse().unwrap(), field, 15).unwrap();
    let says = |message: &[u64]| {
        code.encode(&Vec::from_iter(message.iter().copied().map(Symbol))).unwrap_err().to_string()
    };
    assert_eq!(says(&[1, 2]), "expected length 3, found 2");
    assert!(says(&[1, 16, 2]).contains("position 1 of the message is outside"));
}

#[test]
fn long_codes_encode_alike_by_fast_products_and_term_by_term() {
    // Reed–Solomon, BCH over a small field and over one of odd degree, and extended.
    for (bits, length, delta) in
        [(16, 4000, 2000), (4, 4095, 700), (3, 4095, 500), (12, 4096, 1500)]
    {
        let words = backends().into_iter().map(|backend| {
            let field = Extension::new(2, bits).unwrap().with_backend(backend);
            let code = SymbolComponent::new(&ComponentSpec::bch(delta), field, length).unwrap();
            let message =
                (0..code.dimension() as u64).map(|at| Symbol(at * at * 77 % field.order()));
            let sent = code.encode(&Vec::from_iter(message)).unwrap();
            // The decoder knows the zeros of the code, and not its generator.
            let mut word = sent.clone();
            code.decoder().unwrap().correct(&mut word, &[]).unwrap();
            assert_eq!(word, sent);
            sent
        });
        assert!(Vec::from_iter(words).windows(2).all(|pair| pair[0] == pair[1]));
    }
}

#[test]
fn the_ternary_golay_code_has_its_weight_distribution() {
    let (golay, mut counts) = (over(3, "bch:4,length=11", 11).unwrap(), [0; 12]);
    for number in 0..3_u64.pow(golay.dimension() as u32) {
        let message = Vec::from_iter(
            (0..golay.dimension() as u32).map(|at| Symbol(number / 3_u64.pow(at) % 3)),
        );
        counts[golay.encode(&message).unwrap().iter().filter(|symbol| symbol.0 != 0).count()] += 1;
    }
    assert_eq!(counts, [1, 0, 0, 0, 0, 132, 132, 0, 330, 110, 0, 24]);
}
