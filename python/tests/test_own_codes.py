"""Codes from matrices, their duals and their lists, against a look at every codeword."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code, Hints
from support import code_of, galois_field, plain_weight

BLOCKS = [(2, 2), (2, 3), (1, 2)]
ROWS = np.random.default_rng(1).integers(0, 3, (3, 12))


def as_matrices(row):
    parts = np.split(row, [4, 10])
    return tuple(part.reshape(size) for part, size in zip(parts, BLOCKS, strict=True))


def every_codeword(code):
    return code.encode(np.indices([code.q] * code.digits).reshape(code.digits, -1).T)


def test_every_form_of_the_rows_gives_one_code():
    code, field = Code.from_generator(ROWS, q=3, blocks=BLOCKS), galois_field(3)
    assert (code.family, code.dimension, code.blocks) == ("matrix", 3, tuple(BLOCKS))
    assert code.generator_matrix().tolist() == field(ROWS).row_reduce().tolist()
    for form in (ROWS.tolist(), field(ROWS), list(field(ROWS)), np.asfortranarray(ROWS)):
        assert Code.from_generator(form, q=3, blocks=BLOCKS) == code
    for rows in (ROWS, field(ROWS)):
        assert Code.from_generator([as_matrices(row) for row in rows], q=3) == code
    dependent = Code.from_generator([*ROWS, ROWS[0] * 2 % 3, [0] * 12], q=3, blocks=BLOCKS)
    assert_array_equal(dependent.generator_matrix(), code.generator_matrix())
    assert Code.from_arguments(code.arguments) == code


def test_the_distance_and_the_spectrum_are_those_of_all_the_words():
    code, field = Code.from_generator(ROWS, q=3, blocks=BLOCKS), galois_field(3)
    span = np.indices([3] * 3).reshape(3, -1).T @ ROWS % 3
    weights = [sum(map(np.linalg.matrix_rank, as_matrices(field(row)))) for row in span]
    assert sumrank.spectrum(code) == np.bincount(weights, minlength=6).tolist()
    found = sumrank.distance(code)
    assert (found.exact, found.is_msrd) == (min(weights[1:]), False)
    assert plain_weight(found.witness, code) == code.distance == found.exact


def test_the_dual_and_the_code_of_checks_are_the_kernel():
    kernel = galois_field(3)(ROWS).null_space().tolist()
    dual = Code.from_generator(ROWS, q=3, blocks=BLOCKS).dual()
    assert dual.generator_matrix().tolist() == kernel
    assert Code.from_checks(ROWS, q=3, blocks=BLOCKS).generator_matrix().tolist() == kernel
    assert Code.from_checks(np.zeros((0, 12), int), q=3, blocks=BLOCKS).dimension == 12


@pytest.mark.parametrize(
    "arguments", ["--family lrs -q 5 --blocks 3x3,3x2,3x1 -d 4", "--family lrs -q 4 -l 3 -d 3"]
)
def test_a_family_read_back_from_its_matrices_decodes_alike(arguments):
    code = code_of(arguments)
    sent = code.random_codewords(20)
    received, _ = sumrank.channel(code, sent, weight=code.radius)
    for rows in (code.generator_matrix(), code.symbol_generator_matrix()):
        own = Code.from_generator(rows, q=code.q, blocks=code.blocks)
        assert (own.dimension, own.distance) == (code.dimension, code.distance)
        assert sumrank.distance(own).is_msrd
        assert_array_equal(own.decode(received).codewords, sent)


def test_a_stated_distance_is_kept_unless_it_is_false():
    assert Code.from_generator([[1, 1, 1]], block=1, length=3, distance=2).distance == 2
    with pytest.raises(ValueError, match="the distance 3 is false"):
        Code.from_generator([[1, 1, 0]], block=1, length=3, distance=3)


@pytest.mark.parametrize("lost", [[], [2]])
def test_a_list_has_every_codeword_within_its_radius(lost):
    code, field = Code.from_generator(ROWS, q=3, blocks=BLOCKS), galois_field(9)
    word, _ = sumrank.channel(code, code.random_codewords(1)[0], weight=2)
    near = [
        (plain_weight(np.delete(field(word) - field(other), lost, axis=0), code), other.tolist())
        for other in every_codeword(code)
    ]
    found = code.list_decoder(3).list(word, Hints(lost=lost))
    assert len(found) > 1
    assert [(weight, codeword.tolist()) for weight, codeword in found] == sorted(
        pair for pair in near if pair[0] <= 3
    )


def test_a_search_past_its_budget_is_refused():
    code = code_of("--block 4 -l 15 -d 21")
    for refused in (lambda: code.list_decoder(10), lambda: code.decoder("generic")):
        with pytest.raises(ValueError, match="budget"):
            refused()


@pytest.mark.parametrize(
    ("rows", "keywords", "error", "cause"),
    [
        ([[1] * 5], {}, ValueError, r"has 5 entries.* take 8 over GF\(3\) or 4 over GF\(9\)"),
        ([[3] * 8], {}, ValueError, r"rows\[0, 0\] is 3, which is outside GF\(3\)"),
        ([[1] * 4, [1] * 3], {}, ValueError, "rows of different lengths"),
        ([[0] * 4], {}, ValueError, "dimension 0"),
        ([[0.5] * 4], {}, TypeError, "must be an integer"),
        ([1] * 4, {}, ValueError, "must be a matrix or a list of tuples of matrices"),
        ("rows.txt", {}, ValueError, "must be a matrix or a list of tuples of matrices"),
        ([([[1]], [[1]])], {}, ValueError, r"sizes \[\(1, 1\), \(1, 1\)\], and the blocks are"),
        ([[1] * 4], {"blocks": [2, 2]}, TypeError, "but not both"),
        ([[1] * 4], {"length": None}, TypeError, "length must give the number of blocks"),
        ([[1] * 4], {"length": 10**12}, ValueError, "65,?535"),
        ([[1] * 4], {"length": None, "blocks": "2x2^2"}, TypeError, "blocks must be a list"),
    ],
)
def test_bad_rows_name_their_cause(rows, keywords, error, cause):
    with pytest.raises(error, match=cause):
        Code.from_generator(rows, **{"q": 3, "length": 2} | keywords)


def test_rows_of_another_field_are_refused():
    rows = galois_field(5).Ones((1, 8))
    for form in (rows, list(rows), [tuple(rows.reshape(2, 2, 2))]):
        with pytest.raises(ValueError, match=r"is over GF\(5\), and must be over GF\(3\)"):
            Code.from_generator(form, q=3, length=2)
