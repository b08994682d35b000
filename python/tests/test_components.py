import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code, Component
from support import Nearest, NearestWithErasures, random_bits

HEXACODE = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]


@pytest.mark.parametrize(
    ("spec", "length", "field"),
    [("bch:9", 15, 2), ("bch:9", 15, 4), ("qr", 6, 4), ("bch:5", 7, 8), ("repetition", 5, 512)],
)
def test_the_decoder_agrees_with_a_look_at_every_codeword(spec, length, field):
    component, rng = Component(spec, length=length, field=field), np.random.default_rng(0)
    oracle = NearestWithErasures(component)
    sent = oracle.codewords[rng.integers(len(oracle.codewords), size=900)]
    received = np.where(rng.random(sent.shape) < 0.3, rng.integers(field, size=sent.shape), sent)
    erased = rng.random(sent.shape) < 0.15
    result = component.decode(received, erased=erased)
    assert 0 < result.ok.sum() < 900
    for index, (word, marks) in enumerate(zip(received, erased, strict=True)):
        nearest = oracle.correct_with_erasures(word, np.flatnonzero(marks))
        assert result.ok[index] == (nearest is not None)
        assert_array_equal(result.codewords[index], word if nearest is None else nearest)
        assert result.weight[index] == (result.codewords[index] != word)[~marks].sum()
    assert_array_equal(component.encode(result.messages[result.ok]), result.codewords[result.ok])


def test_a_linear_code_s_messages_are_its_first_symbols():
    for field in (4, 256, 1024):
        component = Component("bch:5", length=15, field=field)
        messages = np.random.default_rng(1).integers(field, size=(2, 300, component.dimension))
        assert_array_equal(component.encode(messages)[..., : component.dimension], messages)


def test_matrices_give_their_codes():
    hexacode = Component.from_generator(HEXACODE)
    assert (hexacode.length, hexacode.dimension, hexacode.distance) == (6, 3, 4)
    assert_array_equal(Component.from_checks(hexacode.check_matrix()).generator_matrix(), HEXACODE)

    additive = Component.from_generator(HEXACODE, additive=True)
    assert (additive.bits, additive.dimension, len(Nearest(additive).codewords)) == (3, 1.5, 8)
    assert additive.contains([HEXACODE[0], [2, 0, 0, 2, 3, 3]]).tolist() == [True, False]
    assert Code(components=[hexacode, additive]).bits == 9


def test_a_code_of_matrices_is_that_of_their_specs():
    named = Code(length=9, distance=6, block=(4, 3))
    parts = [
        Component.from_generator(part.generator_matrix(), field=16, distance=part.distance)
        for part in named.components
    ]
    own, messages = Code(components=parts, block=(4, 3)), random_bits(named, 5)
    assert (own.distance, own.arguments) == (named.distance, None)
    assert_array_equal(own.encode(messages), named.encode(messages))
    received, _ = sumrank.channel(own, own.encode(messages), weight=own.radius)
    assert_array_equal(own.decode(received).messages, messages)


@pytest.mark.parametrize("field", [3, 8, 9, 251, 3**20])
def test_a_matrix_over_any_field_gets_its_distance_and_a_decoder(field):
    rows = [
        [1, 1, 1, 1, 1, 0, 0],
        [0, 0, 2, 2, 1, 1, 1],
    ]  # The second less twice the first weighs 5.
    code = Component.from_generator(rows, field=field)
    assert (code.dimension, code.distance, code.bits) == (2, 5, (field**2).bit_length() - 1)
    assert pickle.loads(pickle.dumps(code)) == code
    dual = Component.from_checks(rows, field=field)
    assert (dual.dimension, dual.distance) == (5, 2)

    sent = code.encode([field - 1, 2])
    received = sent.copy()
    received[[0, 3, 6]] = (received[[0, 3, 6]] + 1) % field
    assert_array_equal(code.decode(received, erased=[0, 3]).codewords, sent)
    with pytest.raises(ValueError, match="outside GF"):
        code.encode(np.array([field, 0], sent.dtype))


def test_an_odd_field_agrees_with_galois():
    galois = pytest.importorskip("galois")
    field, code = galois.GF(9), Component("bch:4", length=8, field=9)
    word = field(code.encode(field([1, 8, 0, 5, 3])))
    assert not (field(code.check_matrix()) * word).sum(axis=1).any()
    with pytest.raises(ValueError, match=r"Conway's, x\^2 \+ 2x \+ 2"):
        code.contains(galois.GF(9, irreducible_poly="x^2 + 1").Zeros(8))


def test_a_component_has_a_distance_and_a_spectrum():
    hexacode = Component.from_generator(HEXACODE)
    assert sumrank.spectrum(hexacode) == [1, 0, 0, 0, 45, 0, 18]
    additive = Component.from_generator([[1, 2, 0], [2, 2, 0]], additive=True)
    assert sumrank.spectrum(additive) == [1, 1, 2, 0]
    golay = Component("bch:4", length=11, field=3)
    assert sumrank.spectrum(golay) == [1, 0, 0, 0, 0, 132, 132, 0, 330, 110, 0, 24]
    assert sumrank.distance(Component("bch:5,length=23", length=23, field=2)).exact == 7
    assert sumrank.distance(Component.from_checks([[1, 1, 1]], field=3**20)).exact == 2
    found = sumrank.distance(Component.from_generator([[1, 2, 3, 0]], field=8, distance=2))
    assert (found.exact, found.witness.shape, np.count_nonzero(found.witness)) == (3, (4,), 3)


@pytest.mark.parametrize("field", [4, 16])
@pytest.mark.parametrize(("spec", "dimension"), [("zero", 0), ("full", 5)])
def test_degenerate_codes_work(spec, dimension, field):
    component = Component(spec, length=5, field=field)
    assert component.generator_matrix().shape == (dimension, 5)
    assert component.check_matrix().shape == (5 - dimension, 5)
    words = component.encode(np.ones((3, dimension), int))
    assert_array_equal(words, np.full((3, 5), dimension // 5))
    assert component.decode(words).messages.shape == (3, dimension)
    assert (
        Component.from_checks(component.check_matrix(), field=field, distance=1).bits
        == component.bits
    )


def test_components_pickle():
    components = [
        Component("goppa:2", length=30),
        Component.from_generator(HEXACODE, additive=True),
        Component.from_generator(HEXACODE, field=16, distance=3),
    ]
    for component in components:
        copy = pickle.loads(pickle.dumps(component))
        assert copy == component
        assert_array_equal(copy.generator_matrix(), component.generator_matrix())


def test_a_file_whose_title_means_another_code_gives_a_warning(tmp_path):
    path = tmp_path / "a matrix.txt"
    path.write_text("Parity check matrix:\n1 1 1\n")
    with pytest.warns(UserWarning, match="check"):
        code = Code(length=3, components=[f"linear:{path}", "full"])
    path.unlink()
    assert pickle.loads(pickle.dumps(code)) == code


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Component("bch:3", length=7, field=6), "a power of 2"),
        (lambda: Component("qr", length=7, field=8), "qr"),
        (lambda: Component.from_generator([1, 2, 3]), "must be a matrix"),
        (lambda: Component.from_generator([[1, 4]]), r"rows\[0, 1\] is 4"),
        (lambda: Component("bch:3", length=7, field=257), "below 256"),
        (
            lambda: Component.from_generator(
                [[1, 0, 0, 0, 0], [0, 1, 2, 3, 1]], field=8, distance=4
            ),
            "distance=4 is false: the code has a word of weight 1",
        ),
        (lambda: Component.from_generator([[1, 4]], field=8, distance=3), "from 1 to 2"),
        (lambda: Component.from_generator([[]], field=8, distance=1), "at least 1"),
        (lambda: Component.from_generator([[1]], field=8, additive=True), r"over GF\(4\)"),
        (lambda: Component.from_generator(HEXACODE, additive=True).check_matrix(), "not linear"),
        (lambda: Component("bch:3", length=65535).generator_matrix(), "past the limit"),
        (
            lambda: Component("qr", length=6).decoder().correct_with_erasures([0] * 6, [6]),
            "at most 5",
        ),
        (lambda: Code(length=5, components=[Component("qr", length=6), "full"]), "lengths"),
        (lambda: Code(block=(3, 1), components=[Component("qr", length=6)]), r"need GF\(2\^3\)"),
    ],
)
def test_a_component_that_cannot_be_is_refused(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()
