import csv
import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import sumrank
from support import CODES, binary_rank, code_of, command, random_bits


@pytest.mark.parametrize(
    "arguments", ["-l 5 -d 4", "--block 3x2 -l 3 -d 3", "--block 2 -q 4 -l 3 -d 4"]
)
def test_the_spectrum_and_the_distance_are_those_of_all_the_codewords(arguments):
    code = code_of(arguments)
    shape = {"block": code.block, "q": code.q}
    weights = sumrank.weight(
        code.encode(list(itertools.product([0, 1], repeat=code.bits))), **shape
    )
    counts = np.bincount(weights, minlength=code.length * code.block[1] + 1)
    assert sumrank.spectrum(code) == counts.tolist()
    found = sumrank.distance(code)
    assert found.exact == weights[1:].min() == sumrank.weight(found.witness, **shape)
    assert code.contains(found.witness)


def test_counts_are_exact_past_64_bits_and_the_budget_is_kept():
    code = code_of("-l 63 -d 3")
    assert sum(sumrank.spectrum(code)) == 2**code.bits
    with pytest.raises(ValueError, match="budget"):
        sumrank.spectrum(code_of("-l 255 -d 33"))
    found = sumrank.distance(code_of("-l 255 -d 33"), seconds=0)
    assert found.exact is None
    assert 33 <= found.lower < found.upper
    with pytest.raises(ValueError, match="seconds must be at least 0"):
        sumrank.distance(code, seconds=np.nan)


@pytest.mark.parametrize("arguments", CODES)
def test_the_binary_matrices_generate_and_check_the_code(arguments):
    code = code_of(arguments)
    generator, checks = code.binary_generator_matrix(), code.binary_check_matrix()
    messages = random_bits(code, 5)
    entries = sumrank.to_matrices(code.encode(messages), block=code.block, q=code.q)
    bits = (entries[..., None] >> np.arange(code.q.bit_length() - 1) & 1).reshape(5, -1)
    assert_array_equal(messages @ generator % 2, bits)
    assert not (generator @ checks.T % 2).any()
    assert binary_rank(checks) == len(checks) == bits.shape[1] - code.bits


def test_the_bounds_on_codewords_are_exact_integers():
    found = sumrank.bounds(blocks=[(3, 3), (2, 3), 1], q=3, distance=4)
    assert (found.singleton, found.sphere_packing, found.total_distance) == (2187, 96734, None)
    assert (found.best, found.singleton_bits, found.gilbert_varshamov_bits) == ("singleton", 11, 6)
    assert sumrank.bounds(length=100, distance=2).singleton == 4**199
    with pytest.raises(TypeError, match="length must give the number of blocks"):
        sumrank.bounds(distance=2)


def test_a_design_lies_between_the_default_code_and_the_bounds():
    found = sumrank.design(length=12, distance=8)
    bounds = sumrank.bounds(length=12, distance=8)
    assert (found.is_complete, found.code.distance >= 8) == (True, True)
    assert code_of("-l 12 -d 8").bits < found.code.bits <= bounds.sphere_packing_bits
    assert found.code.decoder().radius == found.code.radius
    assert 64 * 255 - sumrank.bounds(length=255, distance=33, block=8).gilbert_varshamov_bits == 647

    best = sumrank.design(length=15, bits=704, block=4, q=16, family="any").code
    assert (best.family, best.distance, best.singleton_bits) == ("lrs", 17, 704)
    with pytest.raises(TypeError, match="either distance or bits"):
        sumrank.design(length=12)


def test_a_table_has_the_command_s_cells():
    table = sumrank.table(2)
    expected = list(csv.DictReader(command("tables", 2, "--format", "csv").decode().splitlines()))
    assert table.holds
    as_text = [{k: "" if v is None else str(v) for k, v in row.items()} for row in table.rows]
    assert as_text == expected
    assert np.int64 in set(pd.DataFrame(table.rows).dtypes.map(lambda dtype: dtype.type))
    with pytest.raises(ValueError, match='"4" is not a table'):
        sumrank.table(4)
