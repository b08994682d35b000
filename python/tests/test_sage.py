"""The conversions, against SageMath itself."""

import re

import numpy as np
import pytest
import sage.all__sagemath_modules as sage
from numpy.testing import assert_array_equal
from sage.coding.decoder import DecodingError

import sumrank
from sumrank import sage as convert
from support import ROOT, code_of, random_bits


@pytest.mark.parametrize(
    ("q", "rows"), [(2, 8), (16, 4), (2, 20), (2, 64), (3, 4), (9, 4), (3, 40)]
)
def test_sagemath_s_gabidulin_codewords_are_decoded(q, rows):
    field = sage.GF(q**rows, "g")
    subfield = sage.GF(q) if q < 4 else field.subfield(sage.GF(q).degree(), "h")
    points = [field.gen() ** power for power in range(4)]
    theirs = sage.codes.GabidulinCode(field, 4, 2, subfield, evaluation_points=points)
    ours = sumrank.Code(family="gabidulin", block=(rows, 4), q=q, distance=3)
    sent = theirs.encode(sage.vector(field, [field.gen() ** 100, field.gen() ** -7]))
    received = sent + sage.vector(field, [1, 0, 1, 1]) * field.gen() ** -3
    result = ours.decode(convert.from_vector(received, block=ours.block))
    assert (result.ok, result.weight) == (True, 1)
    assert convert.to_vector(result.codewords, field=field) == sent
    assert convert.to_vector(result.codewords, field=q**rows) == sent
    assert not convert.to_matrix(ours.check_matrix(), field=field) * sent


@pytest.mark.parametrize("arguments", ["-l 15 -d 7", "--family lrs --block 4x3 -q 16 -l 6 -d 9"])
def test_blocks_have_sagemath_s_ranks(arguments):
    code = code_of(arguments)
    word = code.encode(random_bits(code))
    word[0], word[1] = 0, word[1, 0]
    matrices = convert.to_matrices(word, block=code.block, q=code.q)
    assert {(m.dimensions(), m.base_ring().order()) for m in matrices} == {(code.block, code.q)}
    assert [m.rank() for m in matrices] == sumrank.ranks(word, block=code.block, q=code.q).tolist()
    assert_array_equal(convert.from_matrices(matrices), word)


def test_sagemath_s_code_and_decoder_serve_as_a_component():
    field = sage.GF(8, "g")
    theirs = sage.codes.GeneralizedReedSolomonCode(field.list(), 4)

    class Gao:
        radius = 2

        def correct(self, word):
            try:
                received = convert.to_vector(word, field=field)
                return convert.from_vector(theirs.decode_to_code(received, "Gao"))
            # Past its radius, SageMath's decoder raises either.
            except (DecodingError, ValueError):
                return None

    rows = convert.from_matrix(theirs.generator_matrix())
    component = sumrank.Component.from_generator(rows, field=8, distance=theirs.minimum_distance())
    sumrank.check_conformance(component, Gao(), words=50)


def test_sagemath_s_integers_are_integers():
    n = sage.Integer
    code = sumrank.Code(length=n(15), distance=n(7), block=(n(2), n(2)), q=n(2))
    assert code == code_of("-l 15 -d 7")
    message = sage.vector(sage.GF(2), [1] * code.bits)
    expected = code.encode(np.ones(code.bits, int))
    for form in ([n(1)] * code.bits, convert.from_vector(message)):
        assert_array_equal(code.encode(form), expected)


def test_the_manual_s_example_holds():
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    exec(example, vars(sage) | {"sumrank": sumrank})


def test_other_fields_are_refused():
    x = sage.polygen(sage.GF(2))
    aes = sage.GF(256, "a", modulus=x**8 + x**4 + x**3 + x + 1)
    with pytest.raises(ValueError, match="here has Conway's, 0x11d"):
        convert.from_vector(sage.vector(aes, [1]))
    with pytest.raises(ValueError, match="must be in a finite field"):
        convert.from_matrix(sage.matrix(sage.Zmod(4), [[1]]))
    with pytest.raises(ValueError, match=r"over GF\(2\^3\), and must be over GF\(4\)"):
        sumrank.weight([[1, sage.GF(8, "w").gen()]])
    with pytest.raises(ValueError, match=r"over GF\(3\), and must be over GF\(5\)"):
        sumrank.Code.from_generator(sage.matrix(sage.GF(3), [[1, 2]]), q=5, block=1, length=2)
    y = sage.polygen(sage.GF(3))
    with pytest.raises(ValueError, match=r"x\^2 \+ 1, .* Conway's, x\^2 \+ 2x \+ 2"):
        convert.from_vector(sage.vector(sage.GF(9, "i", modulus=y**2 + 1), [1]))


@pytest.mark.parametrize(
    ("q", "length", "distance"), [(2, 31, 7), (3, 26, 5), (5, 24, 6), (9, 10, 3)]
)
def test_bch_codes_are_sagemath_s(q, length, distance):
    ours = sumrank.Code(block=1, q=q, length=length, components=[f"bch:{distance},offset=1"])
    theirs = sage.codes.BCHCode(sage.GF(q, "g"), length, distance).generator_matrix()
    assert convert.to_matrix(ours.generator_matrix(), field=theirs.base_ring()) == theirs.rref()


def test_matrices_vectors_and_tuples_of_matrices_give_a_code():
    field, blocks = sage.GF(27, "g"), [(3, 3), (3, 2)]
    g = field.gen()
    rows = sage.matrix(field, [[1, g, g**2, 1, g], [1, g**3, g**6, g, g**4]])
    code = sumrank.Code.from_generator(rows, q=3, blocks=blocks)
    assert convert.to_matrix(code.symbol_generator_matrix(), field=field) == rows.rref()
    for form in (rows.rows(), [list(row) for row in rows], [[1, *row[1:]] for row in rows]):
        assert sumrank.Code.from_generator(form, q=3, blocks=blocks) == code

    vectors = [g**power * row for row in rows for power in range(3)]
    words = [convert.from_vector(vector, blocks=blocks) for vector in vectors]
    assert code.contains(words).all()
    assert convert.to_vector(words[1], field=field, blocks=blocks) == vectors[1]
    tuples = [convert.to_matrices(word, blocks=blocks, q=3) for word in words]
    assert [matrix.dimensions() for matrix in tuples[0]] == blocks
    assert_array_equal(convert.from_matrices(tuples[4]), words[4])
    same = sumrank.Code.from_generator(tuples, q=3)
    assert_array_equal(same.generator_matrix(), code.generator_matrix())
