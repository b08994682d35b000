import json
import pickle

import galois
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sumrank import ReedSolomon
from support import ROOT

LIBFEC = json.loads((ROOT / "crates/hamming-codes/tests/data/reed-solomon.json").read_text())
KEYWORDS = ["bits", "modulus", "first_root", "root_step"]


def codes_of(case):
    if case["name"]:
        yield ReedSolomon.named(case["name"])
    if "modulus" in case:
        yield ReedSolomon(case["length"], case["dimension"], **{key: case[key] for key in KEYWORDS})


@pytest.mark.parametrize("case", LIBFEC, ids=lambda case: case["name"] or str(case["length"]))
def test_the_words_of_libfec_are_encoded_and_decoded(case):
    for code in codes_of(case):
        sent = np.array(case["codeword"], code.dtype)
        assert_array_equal(code.encode(sent[: code.dimension].tolist()), sent, strict=True)
        # Each word has its own split of the whole budget, and the last is past any budget.
        rng, count = np.random.default_rng(0), 9000 if code.length < 30 else 600
        errors = rng.integers((code.distance + 1) // 2, size=(count, 1))
        order = rng.permuted(np.tile(np.arange(code.length), (count, 1)), axis=1)
        is_damaged = order < code.distance - 1 - errors
        erased = is_damaged & (order >= errors)
        erased[-1] = True
        received = sent ^ rng.integers(1, 2**code.bits, order.shape, code.dtype) * is_damaged
        result = code.decode(received, erased=erased)
        assert result.ok.tolist() == [True] * (count - 1) + [False]
        assert_array_equal(result.weight[:-1], errors[:-1, 0])
        assert (result.messages[:-1] == sent[: code.dimension]).all()
        assert_array_equal(result.codewords[-1], received[-1])
        assert (received != sent).any(axis=1).all()


def test_the_words_of_galois_are_ours_in_its_own_field_only():
    field = galois.GF(32, irreducible_poly=0x3D, compile="python-calculate")
    data = field.Random((4, 25), seed=1)
    words = galois.ReedSolomon(31, 25, field=field, c=3).encode(data)
    assert ReedSolomon(31, 25, bits=5, modulus=0x3D, first_root=3).encode(data).tolist() == (
        words.tolist()
    )
    with pytest.raises(ValueError, match="here has 0x25"):
        ReedSolomon(31, 25, bits=5, first_root=3).decode(words)


def test_bytes_are_cut_into_words_and_corrected_in_place():
    code = ReedSolomon(9, 5)
    sent = code.encode(b"helloworld")
    assert_array_equal(sent, [code.encode(b"hello"), code.encode(list(b"world"))], strict=True)
    for kind in (bytearray, lambda data: memoryview(bytearray(data)), np.array):
        words = kind(sent ^ np.eye(2, 9, dtype=np.uint8))
        assert code.correct(words).weight.tolist() == [1, 1]
        assert bytes(words) == bytes(sent)
    assert bytes(code.decode(bytes(sent)).messages) == b"helloworld"
    assert code.encode(b"").shape == (0, 9)


def test_codes_pickle_and_compare():
    ccsds = ReedSolomon.named("ccsds")
    codes = [
        ccsds,
        ReedSolomon.named("ccsds-dual").shortened(100),
        ReedSolomon(20, 10, bits=12, first_root=1).shortened(15),
        ReedSolomon(255, 223),
    ]
    assert len(set(codes)) == len(codes)
    assert (ccsds.modulus, ccsds.first_root, ccsds.root_step) == (0x187, 112, 11)
    assert codes[-1] == ReedSolomon(255, 223, modulus=0x11D)
    for code in codes:
        copy, data = pickle.loads(pickle.dumps(code)), np.arange(code.dimension)
        assert copy == code
        assert_array_equal(copy.encode(data), code.encode(data))


SMALL, WIDE = ReedSolomon(7, 3, bits=3), ReedSolomon(7, 3, bits=10)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: ReedSolomon(256, 200), ValueError, "the length must be from 2 to 255"),
        (lambda: ReedSolomon(9, 5, modulus=0x11B), ValueError, "0x11b is not primitive"),
        (lambda: ReedSolomon(9, 5, bits=2**40), ValueError, "bits must be at most"),
        (lambda: ReedSolomon(9, 5.0), TypeError, "dimension must be an integer"),
        (lambda: ReedSolomon.named("qr"), ValueError, "ccsds, ccsds-dual and dvb"),
        (lambda: SMALL.encode([0, 8, 0]), ValueError, r"data\[1\] is 8, which is outside GF\(8\)"),
        (lambda: SMALL.encode(bytes(4)), ValueError, "a multiple of 3 symbols, not 4"),
        (lambda: SMALL.decode([0] * 6), ValueError, r"the shape \(..., 7\)"),
        (lambda: SMALL.decode([0] * 7, erased=[7]), ValueError, "in erased must be at most 6"),
        (lambda: WIDE.encode(bytes(6)), TypeError, "10 bits do not fit in bytes"),
        (lambda: SMALL.correct(bytes(7)), TypeError, "writable and contiguous"),
        (lambda: SMALL.correct([0] * 7), TypeError, "writable and contiguous"),
        (lambda: SMALL.correct(np.zeros(7, int)), TypeError, "buffer of uint8"),
        (lambda: SMALL.correct(np.zeros(14, np.uint8)[::2]), TypeError, "contiguous"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
