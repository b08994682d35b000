//! Once its buffers have grown, no decoder or encoder allocates.

use sumrank::f4::BitVec;
use sumrank::{Channel, Hints, SumRankDecoder, TwoStep, Word};

use crate::support::{MIXED_CODES, backends, both_decoders, code, damaged};

#[test]
fn nothing_is_allocated_for_a_word() {
    assert_eq!(allocation_counter::measure(|| drop(Word::zeros(1))).count_total, 2);
    let long =
        [(1023, "bch:65", "bch:33"), (4096, "goppa:10", "bch:6"), (4095, "bch:129", "bch:65")];
    for ((length, c1, c2), backend) in MIXED_CODES
        .into_iter()
        .chain(long)
        .flat_map(|code| backends().into_iter().map(move |b| (code, b)))
    {
        let code = &code(length, c1, c2).with_backend(backend);
        let count = if length > 1024 { 6 } else { 270 };
        let mut channel = Channel::new(length, 0, 0).unwrap().with_hints(code.radius()).unwrap();
        let mut round = |first: usize| {
            let weight = |number: usize| [0, 1, 2, 2, 3, 6][number % 6] * code.radius() / 2;
            let words: Vec<Word> =
                (first..first + count).map(|n| damaged(code, weight(n), n).1).collect();
            let hinted = |word: &Word| {
                let mut word = word.clone();
                let hints = channel.transmit(first as u64, &mut word).unwrap();
                (word, hints)
            };
            (words.clone(), words.iter().take(6).map(hinted).collect::<Vec<(Word, Hints)>>(), words)
        };
        let checking =
            TwoStep::new(code, code.c1().decoder().unwrap(), code.c2().decoder().unwrap());
        let checking: Box<dyn SumRankDecoder> = Box::new(checking.unwrap());
        for (mut decoder, index) in both_decoders(code).into_iter().chain([checking]).zip(0..) {
            let (mut outcomes, mut message) = (Vec::new(), BitVec::repeat(false, code.bits()));
            // Clean words all reach the second component, so its buffers grow to a whole batch.
            decoder.correct_batch(&mut vec![Word::zeros(length); count], &mut outcomes);
            let [_, warm] = [0, count].map(|first| {
                let (mut singles, mut hinted, mut batch) = round(first);
                allocation_counter::measure(|| {
                    decoder.correct_batch(&mut batch, &mut outcomes);
                    for (word, hints) in &mut hinted {
                        let _ = decoder.correct_with_hints(word, hints);
                    }
                    for (word, outcome) in singles.iter_mut().zip(&outcomes).take(30) {
                        assert_eq!(decoder.correct(word), *outcome);
                        code.message_into(word, &mut message).unwrap();
                        code.encode_into(&message, word).unwrap();
                    }
                })
            });
            assert_eq!(warm.count_total, 0, "decoder {index} of {c1} with {c2}, on {backend}");
        }
    }
}
