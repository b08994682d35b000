"""Pickles that release 1.0.0 wrote, one of each kind of object. They are never written again."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code, Component, Hints, packets, storage

PICKLES = Path(__file__).parent / "data/pickles-v1"

HEXACODE = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
LAYOUT = storage.Layout(groups=3, group_size=2, local=1, global_=1)


def binary_code():
    return Code(length=15, distance=7)


def reed_solomon():
    return Component("bch:5", length=15, field=16)


def sum_is_zero():
    return Component.from_checks([[1, 1, 1, 1, 1]], field=8, distance=2)


def decoder_with_plug_in():
    code = Code(length=15, distance=5, block=(4, 2))
    return code.decoder(plug_ins=[code.components[0].decoder(), None])


def decoded_words():
    received = np.zeros((2, 15, 2), np.uint8)
    received[0, :3] = received[1, :4] = 1
    return binary_code().decode(received)


def decoded_component_word():
    received = reed_solomon().encode(np.arange(11))
    received[3] ^= 5
    return reed_solomon().decode(received)


def hinted_words():
    code = binary_code()
    return sumrank.channel(code, code.random_codewords(2), weight=1, erasures=3)


def generation():
    code = Code(length=8, distance=5, block=8)
    receiver = packets.Receiver(code, payload=16)
    for packet in packets.Sender(code, payload=16).send_last(b"any bytes")[2:]:
        receiver.insert(packet)
    return receiver.recover()


def raised(kind, call, *arguments):
    with pytest.raises(kind) as caught:
        call(*arguments)
    return caught.value


def counterexample():
    code, other = (Component(f"bch:5,offset={offset}", length=15) for offset in (1, 2))
    return raised(sumrank.Counterexample, sumrank.check_conformance, code, other.decoder())


# What each pickle was made from.
ORIGINALS = {
    "bounds": lambda: sumrank.bounds(length=15, distance=7),
    "code-binary": binary_code,
    "code-lrs": lambda: Code(family="lrs", block=4, q=16, length=6, distance=9),
    "code-of-components": lambda: Code(block=(3, 2), components=[sum_is_zero(), "full"]),
    "code-of-evaluation-blocks": lambda: Code.from_evaluation_blocks(
        [1], [[3, 5, 9]], distance=3, block=(4, 3)
    ),
    "codec": lambda: storage.Codec(LAYOUT),
    "component-additive": lambda: Component.from_generator(HEXACODE, additive=True),
    "component-decoder": lambda: reed_solomon().decoder(),
    "component-of-checks": sum_is_zero,
    "component-of-generator": lambda: Component.from_generator([[1, 2, 3]], field=8, distance=3),
    "component-of-spec": reed_solomon,
    "counterexample": counterexample,
    "decode-error": lambda: sumrank.DecodeError("too much damage"),
    "decoder-reduction": lambda: binary_code().decoder("reduction"),
    "decoder-with-plug-in": decoder_with_plug_in,
    "design": lambda: sumrank.design(length=32, bits=1800, block=8),
    "distance": lambda: sumrank.distance(binary_code()),
    "generation": generation,
    "hints": lambda: Hints(lost=[9], columns=[(5, 3)], rows=[(2, 1)]),
    "layout": lambda: LAYOUT,
    "received": hinted_words,
    "report": lambda: storage.verify(storage.split(b"any bytes", LAYOUT)[1:]),
    "result-of-code": decoded_words,
    "result-of-component": decoded_component_word,
    "table": lambda: sumrank.table(1),
}

EQUAL = [
    *(name for name in ORIGINALS if name.startswith(("code-", "component-of-"))),
    *("bounds", "component-additive", "design", "generation", "hints", "layout", "report"),
]


def opened(name):
    return pickle.loads((PICKLES / f"{name}.pickle").read_bytes())


def test_every_pickle_opens_as_its_kind_of_object():
    assert {path.stem for path in PICKLES.iterdir()} == set(ORIGINALS)
    for name, original in ORIGINALS.items():
        assert type(opened(name)) is type(original()), name


@pytest.mark.parametrize("name", EQUAL)
def test_values_are_equal_to_their_originals(name):
    assert opened(name) == ORIGINALS[name]()


def test_decoders_still_decode():
    for name, label in [("decoder-reduction", "reduction"), ("decoder-with-plug-in", "auto")]:
        decoder = opened(name)
        sent = decoder.code.random_codewords(3)
        received, _ = sumrank.channel(decoder.code, sent, weight=2)
        assert decoder.name == label
        assert_array_equal(decoder.decode(received).codewords, sent)
    assert_array_equal(opened("component-decoder").correct([7, 7] + [0] * 13), [0] * 15)
    codec = opened("codec")
    assert codec.layout == LAYOUT
    assert codec.rebuild([None, *codec.encode([b"ab"] * 6)[1:]])[0] == b"ab"


def test_results_keep_their_arrays_and_can_read_their_messages():
    result = opened("result-of-code")
    assert (result.ok.tolist(), result.weight.tolist()) == ([True, False], [3, 0])
    assert_array_equal(result.messages[0], np.zeros(34))
    assert_array_equal(opened("result-of-component").messages, np.arange(11))
    received, expected = opened("received"), hinted_words()
    assert_array_equal(received.words, expected.words)
    assert list(received.hints) == list(expected.hints)


def test_findings_keep_their_fields():
    found = opened("distance")
    assert (found.exact, sumrank.weight(found.witness)) == (7, 7)
    assert binary_code().contains(found.witness)
    table = opened("table")
    assert (table.holds, len(table.rows)) == (True, len(sumrank.table(1).rows))
    assert opened("decode-error").args == ("too much damage",)
    error = opened("counterexample")
    assert (error.fault, error.sent.shape, error.received.shape) == ("NotCorrected", (15,), (15,))
