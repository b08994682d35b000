"""Odd fields, unequal blocks and interleaving, against galois and outside words."""

import json

import galois
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code
from support import DATA, NearestWithErasures, code_of, galois_field, plain_weight

UNEQUAL = "--family lrs -q 5 --blocks 3x3,3x2,3x1 -d 4"
INTERLEAVED = "--family lrs --interleave 4 -q 3 --block 16x4 -l 2 -d 6"
CODES = [
    "-q 3 --block 3 -l 26 -d 9",
    "-q 9 --block 2 -l 12 -d 7",
    "-q 7 --block 3x2 -l 6 -d 8",
    "--family plain -q 3 -l 10 -d 5",
    "--family columns -q 5 -l 6 -d 3",
    "--family gabidulin -q 251 --block 8x4 -d 3",
    "--family lrs -q 4 --blocks 4x2,4x4,4x3 -d 5",
    UNEQUAL,
    INTERLEAVED,
]


def test_the_keywords_name_the_code_of_the_flags():
    code = Code(family="lrs", q=5, blocks=[(3, 3), (3, 2), (3, 1)], distance=4)
    assert code == code_of(UNEQUAL)
    assert (code.blocks, code.block, code.length) == (((3, 3), (3, 2), (3, 1)), (3, 3), 3)
    assert (code.dimension, code.singleton_dimension, code.bits, code.rate) == (9, 9, 20, 0.5)
    code = Code(family="lrs", q=3, block=(16, 4), length=2, distance=6, interleave=4)
    assert code == code_of(INTERLEAVED)
    assert (code.interleave, code.radius, code.reach, code.decoder().reach) == (4, 2, 4, 4)
    assert Code(blocks=[2] * 15, distance=7) == code_of("-l 15 -d 7")


@pytest.mark.parametrize("arguments", CODES)
def test_words_decode_at_every_split_of_errors_and_hints(arguments):
    code = code_of(arguments)
    p = galois.factors(code.q)[0][0]
    messages = np.random.default_rng(0).integers(0, p, (2, 10, code.digits))
    sent = code.encode(messages)
    assert code.contains(sent).all()
    for weight in range(code.radius + 1):
        erasures = code.distance - 1 - 2 * weight
        result = code.decode(*sumrank.channel(code, sent, weight=weight, erasures=erasures))
        assert result.ok.all()
        assert_array_equal(result.messages, messages)


@pytest.mark.parametrize("arguments", ["-q 3 --block 3 -l 26 -d 9", UNEQUAL])
def test_weights_and_matrices_are_those_of_galois(arguments):
    code = code_of(arguments)
    field, sent = galois_field(code.q ** code.block[0]), code.random_codewords(4)
    errors = field(sumrank.channel(code, sent, weight=3).words) - field(sent)
    assert [plain_weight(error, code) for error in errors] == [3] * 4
    sizes = {"blocks": code.blocks, "q": code.q}
    assert sumrank.weight(sent, **sizes).tolist() == [plain_weight(word, code) for word in sent]
    matrices = sumrank.to_matrices(sent, **sizes)
    assert_array_equal(matrices, np.asarray(field(sent).vector())[..., ::-1].swapaxes(-1, -2))
    assert_array_equal(sumrank.from_matrices(matrices, q=code.q), sent)
    assert not (field(code.check_matrix()) @ field(sent[0]).ravel()).any()


def test_sagemath_s_gabidulin_codewords_are_ours():
    for case in json.loads((DATA / "sage-gabidulin-odd.json").read_text()):
        block, distance = (case["m"], case["n"]), case["n"] - case["k"] + 1
        code = Code(family="gabidulin", q=case["q"], block=block, distance=distance)
        sent = [[codeword] for codeword in case["codewords"]]
        received, _ = sumrank.channel(code, sent, weight=code.radius)
        assert code.decode(received).codewords.tolist() == sent


@pytest.mark.parametrize(("q", "degree", "distance"), [(2, 4, 5), (3, 3, 5), (5, 2, 4), (7, 1, 3)])
def test_bch_codes_are_those_of_galois(q, degree, distance):
    length, field = q**degree - 1, galois_field(q)
    theirs = galois.BCH(length, d=distance, field=field, extension_field=galois_field(q**degree))
    ours = Code(block=1, q=q, length=length, components=[f"bch:{distance},offset=1"])
    # galois writes the highest coefficient first.
    assert ours.generator_matrix().tolist() == theirs.G[:, ::-1].row_reduce().tolist()
    sent = theirs.G[:, ::-1, np.newaxis]
    received, _ = sumrank.channel(ours, sent, weight=theirs.t)
    assert ours.decode(received).codewords.tolist() == sent.tolist()


def test_the_channel_symbols_replaces_its_share_of_the_entries():
    code = code_of(UNEQUAL)
    received, _ = sumrank.channel(code, np.zeros((4000, 3, 3), int), symbols=0.2)
    entries = sumrank.to_matrices(received, blocks=code.blocks, q=5)
    shares = np.bincount(entries.ravel())[1:] / (4000 * 18)
    assert shares == pytest.approx([0.05] * 4, abs=0.004)


def test_interleaving_loses_the_model_s_share_past_the_radius():
    rows = sumrank.simulate(code_of(INTERLEAVED), channel="weight", points=[2, 4, 5], words=4000)
    assert [row["rate"] for row in rows] == [0, pytest.approx(244 / 20_000, abs=0.006), 1]


def test_the_hamming_decoder_reaches_its_component_s_radius():
    code = code_of("--family columns -l 15 -d 3")
    radius = (code.components[0].distance - 1) // 2
    received = np.zeros((15, 2), int)
    received[:radius, 0] = 1
    assert radius > code.radius
    assert not code.decode(received).ok
    assert not code.decoder("hamming").decode(received).codewords.any()


def test_a_hamming_decoder_plugs_in_over_an_odd_field():
    code = code_of("-q 5 --block 1 -l 6 -d 5")
    own, sent = NearestWithErasures(code.components[0]), code.random_codewords(10)
    damaged = sumrank.channel(code, sent, weight=1, erasures=2)
    assert_array_equal(code.decoder(plug_ins=[own]).decode(*damaged).codewords, sent)
    assert own.calls >= 10


def test_the_generic_decoder_agrees_with_the_family_s():
    code = code_of(UNEQUAL)
    for weight, erasures in [(1, 1), (2, 0), (1, 2)]:
        damaged = sumrank.channel(code, code.random_codewords(50), weight=weight, erasures=erasures)
        ours, generic = code.decode(*damaged), code.decoder("generic").decode(*damaged)
        assert_array_equal(generic.ok, ours.ok)
        assert_array_equal(generic.codewords, ours.codewords)


PADDED = [[0, 0, 0], [0, 0, 1], [0, 0, 0]]
REFUSALS = {
    r"messages\[0\] is 5, which is outside GF\(5\)": lambda c: c.encode(np.full(9, 5, np.uint8)),
    r"is 125, which is outside GF\(125\)": lambda c: c.decode(np.full((3, 3), 125, np.uint8)),
    r"over GF\(2\), and must be over GF\(5\)": lambda c: c.encode(galois_field(2).Ones(9)),
    "block 1 is 3x2, and its column 2": lambda c: c.decode(PADDED),
    "block 1 is 3x2, and its": lambda c: sumrank.weight(PADDED, blocks=c.blocks, q=5),
    "block 1 is 3x2, and": lambda c: sumrank.channel(c, PADDED, weight=1),
    "binary matrix needs characteristic 2": lambda c: c.binary_check_matrix(),
    "bits needs a field of characteristic 2": lambda c: sumrank.channel(c, PADDED, bits=0.1),
    "characteristic 2, and": lambda c: sumrank.packets.encode(c, b"data"),
    "characteristic 2": lambda c: sumrank.packets.Sender(code_of("-q 3 --block 5 -l 8 -d 3")),
    "of characteristic 2": lambda c: sumrank.packets.Relay(block=5, q=3),
    "field of characteristic 2": lambda c: sumrank.packets.Receiver(c),
    "has no decoder 'hamming'; it has auto, generic": lambda c: c.decoder("hamming"),
    "generic takes no plug-ins": lambda c: c.decoder("generic", plug_ins=[]),
    "such as 5 or 7": lambda c: Code(length=4, distance=2, q=6),
    "sr needs blocks of one size": lambda c: Code(blocks=[2, 1], distance=2),
    "sr cannot be interleaved": lambda c: Code(length=4, distance=2, interleave=2),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_bad_input_names_its_cause(cause):
    with pytest.raises(ValueError, match=cause):
        REFUSALS[cause](code_of(UNEQUAL))
