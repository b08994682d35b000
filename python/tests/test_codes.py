import csv
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code, Component, Hints
from support import CODES, DATA, binary_rank, code_of, damaged, parse_hints, parse_word, random_bits


def test_the_keywords_name_the_code_of_the_flags():
    code = Code(length=255, distance=33, block=(8, 8), q=2, family="sr")
    assert (64 * 255 - code.bits, code.distance, code.radius) == (680, 33, 16)
    assert code == code_of("--block 8 -l 255 -d 33") == Code(length=255, distance=33, block=8)
    assert code != code_of("--block 8 -l 255 -d 31")
    assert Code(family="gabidulin", block=8, distance=5).length == 1
    assert Code(length=15, components=["bch:7", "bch:4"]) == code_of("-l 15 -d 7")
    assert Code(length=15, distance=7, backend="portable").backend == "portable"


@pytest.mark.parametrize(("name", "count"), [("blocks.csv", 20), ("any-field.csv", 19)])
def test_messages_have_the_codewords_of_outside_vectors(name, count):
    rows = list(csv.DictReader((DATA / name).read_text().splitlines()))
    assert len(rows) == count
    for row in rows:
        code, text = code_of(row["arguments"]), row["message"]
        width = len(text) // code.digits
        message = [int(text[at : at + width], 16) for at in range(0, len(text), width)]
        codeword = parse_word(row["codeword"], code)
        assert_array_equal(code.encode(message), codeword)
        assert code.messages(codeword).tolist() == message
        assert code.dimension == int(row.get("dimension", code.dimension))


@pytest.mark.parametrize(
    ("name", "part", "arguments"),
    [
        ("block-hints.txt", slice(1, None), "--block 4x4 -l 15 -d 12"),
        ("odd-hints.txt", slice(1, 25), "-q 5 --block 3x3 -l 8 -d 8"),
        ("odd-hints.txt", slice(26, None), "-q 5 --block 3x3 -l 4 -d 8 --family lrs"),
    ],
)
def test_outside_words_with_hints_decode(name, part, arguments):
    code, lines = code_of(arguments), (DATA / name).read_text().splitlines()[part]
    received = [parse_word(line.partition("/")[0], code) for line in lines[1::2]]
    hints = [parse_hints(line) for line in lines[1::2]]
    expected = [parse_word(line[1:], code) for line in lines[::2]]
    assert_array_equal(code.decode(received, hints).codewords, expected)
    assert not code.decode(received).ok.all()


@pytest.mark.parametrize("leading", [(), (0,), (1,), (3, 0), (2, 3), (601,)])
@pytest.mark.parametrize("arguments", CODES)
def test_words_decode_at_the_radius(arguments, leading):
    code = code_of(arguments)
    messages = random_bits(code, *leading)
    sent = code.encode(messages)
    assert (sent.shape, sent.dtype) == ((*leading, code.length, code.block[1]), code.dtype)
    received = damaged(sent, code.radius)
    before = received.copy()
    result = code.decode(received)
    assert_array_equal(received, before)
    assert_array_equal(result.codewords, sent, strict=True)
    assert_array_equal(result.messages, messages, strict=True)
    assert_array_equal(result.ok, np.full(leading, True), strict=True)
    assert_array_equal(result.weight, np.full(leading, code.radius), strict=True)
    assert code.contains(sent).all()
    assert not code.contains(received).any()


@pytest.mark.parametrize("arguments", CODES)
def test_a_word_that_fails_comes_back_as_it_was(arguments):
    code = code_of(arguments)
    received = damaged(code.encode(random_bits(code, 50)), code.radius + 1)
    result = code.decode(received)
    assert not result.ok.all()
    assert_array_equal(result.codewords[~result.ok], received[~result.ok])
    assert not result.weight[~result.ok].any()
    assert code.contains(result.codewords[result.ok]).all()


def test_lost_blocks_come_as_a_mask_or_as_hints_or_both():
    code = code_of("-l 70 -d 12")
    sent = code.encode(random_bits(code, 700))
    lost = np.random.default_rng(1).permuted(np.tile(np.arange(70) < 5, (700, 1)), axis=1)
    received = np.where(lost[..., None], 0, sent)
    hints = [Hints(lost=np.flatnonzero(row)) for row in lost]
    for result in (code.decode(received, lost=lost), code.decode(received, hints)):
        assert_array_equal(result.codewords, sent)
        assert not result.weight.any()

    received = sent.copy()
    received[:, :5] ^= np.array([1, 2], np.uint8)
    result = code.decode(received, Hints(lost=[0, 1, 2]), lost=np.isin(np.arange(70), [3, 4]))
    assert_array_equal(result.codewords, sent)
    assert not result.weight.any()


@pytest.mark.parametrize("block", [(1, 1), (2, 2), (5, 3), (16, 16), (40, 7), (64, 64)])
def test_binary_ranks_are_those_of_the_matrices(block):
    rng, (rows, columns) = np.random.default_rng(2), block
    factors = [rng.integers(0, 2, (3, 4, *size)) for size in [(rows, columns), (columns, columns)]]
    matrices = factors[0] @ (factors[1] * rng.integers(0, 2, (3, 4, columns, 1))) % 2
    words = sumrank.from_matrices(matrices)
    expected = np.array([[binary_rank(matrix) for matrix in word] for word in matrices])
    assert_array_equal(sumrank.ranks(words, block=block), expected)
    assert_array_equal(sumrank.weight(words, block=block), expected.sum(axis=1))
    assert_array_equal(sumrank.to_matrices(words, block=block), matrices)


def own_codes():
    checks = Component.from_checks([[1] * 6], field=8, distance=2)
    return [
        Code(components=[Component("bch:4", length=6, field=8), checks], block=(3, 2)),
        Code(components=[Component.from_generator([[1, 2, 3]]), "full"]),
        Code.from_evaluation_blocks([1, 2], [[1, 2], [3, 4]], distance=3, block=2, q=4),
        Code.from_evaluation_blocks([1, 2], [[1, 2], [3, 8]], distance=3, block=2, q=4),
    ]


def test_codes_pickle_and_compare():
    codes = [*map(code_of, CODES), *own_codes()]
    assert len(set(codes)) == len(codes)
    for code in codes:
        copy, messages = pickle.loads(pickle.dumps(code)), random_bits(code, 3)
        assert (copy, hash(copy), repr(copy)) == (code, hash(code), repr(code))
        assert_array_equal(copy.encode(messages), code.encode(messages))
        assert code.arguments is None or Code.from_arguments(code.arguments) == code


def test_results_and_decoders_pickle():
    code = code_of("-l 15 -d 7")
    decoder = pickle.loads(pickle.dumps(code.decoder("reduction")))
    assert (decoder.name, decoder.code) == ("reduction", code)
    messages = random_bits(code, 4)
    result = pickle.loads(pickle.dumps(decoder.decode(code.encode(messages))))
    assert_array_equal(result.messages, messages)


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"length": None}, TypeError, "length must give the number of blocks"),
        ({"length": -1}, ValueError, "length must be at least 0, and is -1"),
        ({"length": 0}, ValueError, "length"),
        ({"length": 2**70}, ValueError, "length must be at most"),
        ({"length": 2**64 - 1}, ValueError, "65535"),
        ({"length": 15.0}, TypeError, "length must be an integer, and is 15.0"),
        ({"length": True}, TypeError, "length must be an integer, and is True"),
        ({"distance": None}, ValueError, "a distance is needed"),
        ({"distance": 31}, ValueError, "between 1 and 30"),
        ({"block": (2, 3)}, ValueError, "more columns than rows"),
        ({"block": (2, 2, 2)}, ValueError, "block must be a size"),
        ({"block": "8x8"}, TypeError, "block must be an integer"),
        ({"q": 6}, ValueError, "q must be a prime power"),
        ({"family": "rs"}, ValueError, '"rs" is not a family'),
        ({"backend": "gpu"}, ValueError, "gpu"),
        ({"components": ["bch:7", "bch:4"]}, ValueError, "but not both"),
        ({"components": "bch:7", "distance": None}, TypeError, "must be a list"),
        ({"components": ["bch:7"], "distance": None}, ValueError, "takes 2 components"),
        ({"components": ["bhc:7", "full"], "distance": None}, ValueError, "cannot read the spec"),
    ],
)
def test_a_code_that_cannot_be_is_refused(keywords, error, cause):
    with pytest.raises(error, match=cause):
        Code(**{"length": 15, "distance": 7} | keywords)


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"hints": Hints(lost=[15])}, ValueError, "a hint names block 15"),
        ({"hints": Hints(columns=[(0, 4)])}, ValueError, "u must be from 1 to 3"),
        ({"hints": Hints(rows=[(0, 0)])}, ValueError, "v must be from 1 to 3"),
        ({"hints": [Hints()] * 3}, ValueError, r"hints has the shape \(3,\), and needs \(2,\)"),
        ({"hints": [0, 1]}, TypeError, "must hold a sumrank.Hints"),
        ({"lost": [0] * 15}, TypeError, "if it is a mask, give booleans"),
        ({"lost": [[0], [1]]}, TypeError, "booleans or one list of positions"),
        ({"lost": [0.0]}, TypeError, "booleans or one list of positions"),
        ({"lost": [-1]}, ValueError, "a position in lost must be at least 0"),
        ({"lost": [15]}, ValueError, "a position in lost must be at most 14"),
        ({"lost": np.ma.zeros(15, bool)}, TypeError, "lost is a masked array"),
        ({"lost": [True]}, ValueError, r"lost must have the shape \(..., 15\)"),
        ({"threads": 0}, ValueError, "threads must be at least 1"),
    ],
)
def test_bad_hints_are_refused(keywords, error, cause):
    with pytest.raises(error, match=cause):
        code_of("-l 15 -d 7").decode(np.zeros((2, 15, 2), int), **keywords)
