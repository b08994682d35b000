"""A pickle of each stored form that release 1.0.0 did not have. They are never written again."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from sumrank import Code, Component, ReedSolomon
from sumrank.interleaved import BlockVector, InterleavedDecoder

PICKLES = Path(__file__).parent / "data/pickles-v2"

TETRACODE = [[1, 0, 1, 1], [0, 1, 1, 2]]


def repetition():
    return Code(length=4, distance=4, block=1, q=3)


# What each pickle was made from.
VALUES = {
    "block-vector": lambda: BlockVector(3, 5),
    "code-interleaved": lambda: Code(family="gabidulin", block=(16, 8), distance=7, interleave=2),
    "code-odd": lambda: Code(q=3, block=3, length=26, distance=9),
    "code-of-checks": lambda: Code.from_checks([[1, 2, 3, 4]], q=3, length=2, distance=1),
    "code-of-generator": lambda: Code.from_generator([[1, 0, 0, 1, 2]], q=3, blocks=[2, 1]),
    "code-of-odd-components": lambda: Code(
        q=3, block=1, components=[Component.from_generator(TETRACODE, field=3)]
    ),
    "code-unequal": lambda: Code(family="lrs", q=5, blocks=[(3, 3), (3, 2)], distance=4),
    "component-odd": lambda: Component("bch:5", length=26, field=3),
    "reed-solomon": lambda: ReedSolomon(31, 25, bits=5, modulus=0x3D, first_root=3),
    "reed-solomon-named": lambda: ReedSolomon.named("ccsds-dual"),
}
OTHERS = {
    "bounds": lambda: sumrank.bounds(blocks=[(2, 2), (2, 2), (1, 1)], distance=3),
    "decoder-generic": lambda: repetition().decoder("generic"),
    "decoder-hamming": lambda: Code(family="columns", length=15, distance=3).decoder("hamming"),
    "distance": lambda: sumrank.distance(repetition()),
    "interleaved-decoder": lambda: InterleavedDecoder([[1, 1, 1]], field=256),
    "list-decoder": lambda: repetition().list_decoder(3),
    "neighbour": lambda: repetition().list_decoder(1).list([[1], [2], [2], [2]])[0],
}


def opened(name):
    return pickle.loads((PICKLES / f"{name}.pickle").read_bytes())


def test_every_pickle_opens_as_its_kind_of_object():
    assert {path.stem for path in PICKLES.iterdir()} == {*VALUES, *OTHERS}
    for name, original in (VALUES | OTHERS).items():
        assert type(opened(name)) is type(pickle.loads(pickle.dumps(original()))), name


@pytest.mark.parametrize("name", VALUES)
def test_values_are_equal_to_their_originals(name):
    original = VALUES[name]()
    assert opened(name) == original == pickle.loads(pickle.dumps(original))


def test_decoders_and_findings_still_serve():
    word = [[1], [2], [2], [2]]
    assert_array_equal(opened("decoder-generic").decode(word).codewords, np.full((4, 1), 2))
    assert opened("decoder-hamming").name == "hamming"
    assert [found.weight for found in opened("list-decoder").list(word)] == [1, 3]
    assert opened("neighbour").codeword.tolist() == [[2]] * 4
    assert opened("interleaved-decoder").correct([b"\1", None, b"\2"])[1] == b"\3"
    assert opened("distance").is_msrd
    assert opened("bounds").singleton == 32
