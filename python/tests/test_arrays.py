import array
from functools import cache

import galois
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from support import code_of, damaged, random_bits

INTEGER_TYPES = ["i1", "u1", "<i2", ">u2", ">i4", "<u4", "<i8", ">i8", "<u8", object]


class OwnMaskedArray(np.ma.MaskedArray):
    pass


@cache
def field(order, **options):
    """Without the time that galois takes to compile."""
    return galois.GF(order, compile="python-calculate", **options)


def forms(values):
    """The same values, held in every way."""
    yield from (values.astype(kind) for kind in INTEGER_TYPES)
    yield values.tolist()
    yield list(values)
    yield np.asfortranarray(values)
    yield np.repeat(values, 2, axis=-1)[..., ::2]
    yield values[::-1].copy()[::-1]
    yield np.frombuffer(b"\0" + values.tobytes(), values.dtype, offset=1).reshape(values.shape)
    yield memoryview(values)


@pytest.mark.parametrize("arguments", ["-l 15 -d 7", "--block 6x3 -l 9 -d 5"])
def test_any_integer_type_and_order_gives_the_same(arguments):
    code = code_of(arguments)
    messages = random_bits(code, 3, 2)
    sent = code.encode(messages)
    for form in [*forms(messages), messages.astype(bool), field(2)(messages)]:
        assert_array_equal(code.encode(form), sent, strict=True)
    received = damaged(sent, 2)
    for form in [*forms(received), field(2 ** code.block[0])(received)]:
        assert_array_equal(code.decode(form).codewords, sent, strict=True)
    for form in forms(sent ^ received):
        assert (sumrank.weight(form, block=code.block) == 2).all()
    assert_array_equal(code.encode(array.array("q", messages[0, 0].tolist())), sent[0, 0])


def test_bytes_are_symbols_as_a_bytearray_is():
    component = sumrank.Component("bch:3", length=7, field=256)
    sent = component.encode(list(b"hello"))
    assert_array_equal(component.encode(b"hello"), sent)
    assert_array_equal(component.encode([b"hello", bytearray(b"hello")]), [sent, sent])
    assert bytes(component.decode(b"j" + bytes(sent[1:])).messages) == b"hello"
    assert sumrank.weight([b"\1\2", b"\3\0"]) == 3


@pytest.mark.parametrize("kind", [list, tuple, set, np.array, lambda _: range(1, 4, 2)])
def test_erasures_and_lost_blocks_may_be_positions(kind):
    component = sumrank.Component("bch:3", length=7, field=8)
    result = component.decode([[0, 5, 0, 6, 0, 0, 0]] * 2, erased=kind([3, 1]))
    assert (result.ok.all(), result.codewords.any(), result.weight.any()) == (True, False, False)
    assert component.decode([0, 5, 0, 0, 0, 0, 0], erased=[]).weight == 1
    received = np.zeros((15, 2), int)
    received[[1, 3]] = [1, 2]
    result = code_of("-l 15 -d 7").decode(received, lost=kind([3, 1]))
    assert (result.ok, result.codewords.any()) == (True, False)


def test_wide_symbols_lose_no_bit():
    code = code_of("--family gabidulin --block 64x8 -d 5")
    sent = code.encode(random_bits(code, 4))
    received = sent.copy()
    received[:, 0, 0] = 1
    assert received.max() >= 2**63
    unaligned = np.frombuffer(b"\0" + received.tobytes(), "<u8", offset=1).reshape(received.shape)
    for form in (received.tolist(), received.astype(object), received.astype(">u8"), unaligned):
        assert_array_equal(code.decode(form).codewords, sent)
    with pytest.raises(ValueError, match=r"is 18446744073709551616, which is outside GF\(2\^64\)"):
        code.decode([[2**64] * 8])


@pytest.mark.parametrize(
    ("value", "kind"),
    [(4, "u1"), (255, "u1"), (-1, "i1"), (256, "i8"), (2**32, "u8"), (2**80, "O")],
)
def test_a_value_outside_the_field_is_named(value, kind):
    code = code_of("-l 15 -d 7")
    words = np.zeros((900, 15, 2), kind)
    words[800, 14, 1] = value
    calls = [code.decode, code.messages, code.contains]
    for call in [*calls, sumrank.weight, sumrank.ranks, sumrank.to_matrices]:
        with pytest.raises(
            ValueError, match=rf"\[800, 14, 1\] is {value}, which is outside GF\(4\)"
        ):
            call(words)


@pytest.mark.parametrize("position", [0, 7, 8, -1])
def test_a_bit_must_be_0_or_1(position):
    code = code_of("-l 15 -d 7")
    message = np.zeros(code.bits, np.uint8)
    message[position] = 2
    with pytest.raises(ValueError, match=rf"messages\[{position % code.bits}\] is 2"):
        code.encode(message)


@pytest.mark.parametrize(
    ("received", "error", "cause"),
    [
        (np.zeros((15, 2)), TypeError, "must hold integers, and has the type float64"),
        (np.zeros((15, 2), complex), TypeError, "complex128"),
        ([[0, 1.0]] * 15, TypeError, r"received\[0, 1\] must be an integer, and is the float 1.0"),
        ([[0, None]] * 15, TypeError, "NoneType"),
        ("0123", TypeError, "the str '0123'"),
        (b"0123", ValueError, "is 51, which is outside"),
        (np.ma.zeros((15, 2), int), TypeError, "masked array"),
        (np.ma.zeros((15, 2), int).view(OwnMaskedArray), TypeError, "masked array"),
        ([np.ma.zeros((15, 2), int)], TypeError, "masked array"),
        (np.zeros((14, 2), int), ValueError, r"the shape \(..., 15, 2\), and has \(14, 2\)"),
        (np.zeros((2, 15), np.uint8), ValueError, r"and has \(2, 15\)"),
        (np.zeros(2, np.uint8), ValueError, r"and has \(2,\)"),
        (0, ValueError, r"and has \(\)"),
        ([], ValueError, r"and has \(0,\)"),
        ([[0, 0], [0]], ValueError, "rows of different lengths"),
    ],
)
def test_anything_else_is_refused(received, error, cause):
    with pytest.raises(error, match=cause):
        code_of("-l 15 -d 7").decode(received)


def test_an_array_of_another_field_is_refused():
    aes = field(256, irreducible_poly=0x11B, primitive_element=3, verify=False)
    with pytest.raises(ValueError, match=r"modulus x\^8 \+ x\^4 \+ x\^3 \+ x \+ 1.*0x11d"):
        sumrank.weight(aes.Zeros((3, 8)), block=8)
    with pytest.raises(ValueError, match=r"over GF\(2\^2\), and must be over GF\(256\)"):
        sumrank.weight(field(4).Zeros((3, 8)), block=8)


def test_matrices_over_a_larger_field_are_coordinates_in_the_powers_of_g():
    small, large = field(4), field(64)
    matrices = np.random.default_rng(3).integers(0, 4, (40, 3, 2))
    matrices[::4, :, 1] = small(matrices[::4, :, 0]) * small(2)
    g = large(2)
    embedded = large([0, 1, g**21, g**42])[matrices]
    expected = embedded[:, 0] + embedded[:, 1] * g + embedded[:, 2] * g**2
    words = sumrank.from_matrices(matrices, q=4)
    assert words.tolist() == expected.tolist()
    assert_array_equal(sumrank.to_matrices(words, block=(3, 2), q=4), matrices)
    assert words.tolist() == expected.tolist()
    ranks = [np.linalg.matrix_rank(small(matrix)) for matrix in matrices]
    assert sumrank.ranks(words, block=(3, 2), q=4).tolist() == ranks


def test_check_matrices_annul_the_codewords():
    code = code_of("--block 6x3 -l 9 -d 5")
    checks = field(64)(code.check_matrix())
    words = field(64)(code.encode(random_bits(code, 3)).reshape(3, 1, -1))
    assert not (words * checks).sum(axis=-1).any()
    assert np.linalg.matrix_rank(checks) == len(checks) == 27 - code.bits // 6

    for spec, order in [("bch:5", 4), ("cyclic:0+1", 4), ("bch:5", 16)]:
        component = sumrank.Component(spec, length=15, field=order)
        generator, checks = map(
            field(order), (component.generator_matrix(), component.check_matrix())
        )
        assert not (generator[:, None] * checks).sum(axis=-1).any()
        assert np.linalg.matrix_rank(checks) == 15 - component.dimension
