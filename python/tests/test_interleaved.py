"""The decoder of rows of bytes."""

import numpy as np
import pytest

import sumrank
from sumrank.interleaved import InterleavedDecoder
from support import code_of


def rows_of(code):
    words = code.random_codewords(40).reshape(40, -1)
    return np.ascontiguousarray(words.T)


def decoder_of(code):
    sizes = [columns for _, columns in code.blocks]
    field = code.q ** code.block[0]
    return InterleavedDecoder(code.check_matrix(), field=field, block_sizes=sizes, q=code.q)


@pytest.mark.parametrize(
    "arguments", ["--block 8 -l 8 -d 7", "--family lrs -q 16 --block 4 -l 6 -d 7"]
)
def test_errors_past_half_the_distance_are_found_beside_erasures(arguments):
    code = code_of(arguments)
    sent, columns, q = rows_of(code), code.block[1], code.q
    noise = np.random.default_rng(0).integers(0, 256, (5, 40), code.dtype)
    rows = sent.copy()
    rows[[0, columns, 2 * columns, 3 * columns, 5 * columns]] ^= noise
    rows[1] ^= noise[0]  # With row 0 this is one error, of rank 1.
    decoder, expected = decoder_of(code), [row.tobytes() for row in sent]
    errors = [(0, 1 + q), (1, 1), (2, 1), (3, 1)]
    assert decoder.locate(rows, [(5, 1)]) == errors
    assert decoder.correct(rows, [(5, 1)]) == expected
    rows[5 * columns] = sent[5 * columns]
    with_gap = [*rows[:-1], None]
    assert (decoder.locate(with_gap), decoder.correct(with_gap)) == (errors, expected)


def test_too_much_damage_and_bad_input_name_their_cause():
    code = code_of("--block 8x1 -l 8 -d 5")
    decoder, rows = decoder_of(code), list(rows_of(code))
    with pytest.raises(sumrank.DecodeError, match="cannot fill these 5 erasures"):
        decoder.correct([None] * 5 + rows[5:])
    with pytest.raises(sumrank.DecodeError, match="too many"):
        decoder.locate(np.random.default_rng(0).integers(0, 256, (8, 40), np.uint8))
    for refused, cause in [
        (lambda: decoder.correct(rows[1:]), "expected 8 rows, found 7"),
        (lambda: decoder.correct([*rows[1:], b"x"]), "expected 40 bytes in row 7"),
        (lambda: decoder.correct(rows, [(8, 1)]), "no vector 0x1 in block 8"),
        (lambda: InterleavedDecoder([[1, 1]], field=9), "need characteristic 2"),
        (lambda: InterleavedDecoder([[1, 1]], field=256, q=8), "subfield"),
        (lambda: InterleavedDecoder([[1, 1]], field=2**32), "at most 16 bits"),
        (lambda: InterleavedDecoder([[1, 1]], field=4, block_sizes=[1]), "2 in all"),
    ]:
        with pytest.raises(ValueError, match=cause):
            refused()
