"""Parts of shards, lost shards as `None`, and arrays whose bytes are not their contents."""

import itertools
import random

import numpy as np
import pytest

from sumrank import DecodeError, storage
from sumrank.storage import Codec, Layout

DATA = random.Random(0).randbytes(200_000)
PIECES = [DATA[at : at + 6] for at in range(0, 72, 6)]


def test_none_stands_for_a_lost_shard():
    shards = storage.split(DATA)
    found = [None, *shards[1:15], None]
    assert (storage.join(found), storage.repair(found)) == (DATA, shards)
    assert storage.verify(found).missing == [0, 15]
    with pytest.raises(DecodeError, match="found no shard"):
        storage.join([None] * 16)


def test_a_range_needs_only_its_own_stripes():
    shards = [shard[:8192] for shard in storage.split(DATA, chunk_bytes=4096)]
    assert storage.join_range(shards, 7, 90_001) == DATA[7:90_001]
    with pytest.raises(DecodeError):
        storage.join_range(shards, 7, 100_000)
    data, report = storage.salvage_range(shards, 7, 100_000)
    [lost] = report.lost_ranges
    assert (data, lost.stop) == (DATA[7 : lost.start] + bytes(len(lost)), 100_000)
    with pytest.raises(ValueError, match="not a range of the file"):
        storage.join_range(shards, 0, len(DATA) + 1)


def test_a_plan_takes_a_range_that_cuts_symbols():
    codec = Codec(Layout(global_=4))
    stripe, plan = codec.encode(PIECES), codec.plan([0, 1], [1])

    def read(index, start, end):
        return stripe[index][start:end]

    for start, end in itertools.combinations_with_replacement(range(7), 2):
        assert plan.apply_range(start, end, read) == [stripe[1][start:end]]
    with pytest.raises(ValueError, match="expected 4 bytes in shard 2, found 2"):
        plan.apply_range(5, 7, read)


def test_a_wanted_shard_that_is_present_is_only_read():
    plan = Codec().plan([3], range(6))
    assert (plan.sources, plan.targets) == ([0, 1, 2, 4, 5, 6], [3])


def test_an_update_needs_only_what_it_reads():
    codec = Codec()
    before, after = codec.encode(PIECES), codec.encode([bytes(6), *PIECES[1:]])
    used = [0, *codec.parities_of(0)]
    assert used == [0, 6, 14, 15]

    def only_used(stripe):
        return [shard if index in used else None for index, shard in enumerate(stripe)]

    assert codec.update(only_used(before), 0, bytes(6)) == only_used(after)
    with pytest.raises(ValueError, match="reads shard 1, which is None"):
        codec.update(only_used(before), 1, bytes(6))


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array([b"ab", b"cd"], object), "array of objects"),
        (np.zeros(2, [("number", "u8"), ("text", "O")]), "array of objects"),
        (np.ma.masked_equal(np.arange(4, dtype="u1"), 2), "masked array"),
    ],
)
def test_an_array_is_refused_if_its_bytes_are_not_its_contents(array, cause):
    for call in (storage.split, lambda one: Codec().encode([one] * 12)):
        with pytest.raises(TypeError, match=cause):
            call(array)


def test_arrays_of_plain_records_and_of_shards_are_taken():
    records = np.ones(3, [("Offset", "u2")])
    assert storage.join(np.array(storage.split(records), object)) == records.tobytes()


@pytest.mark.parametrize("lost", [np.ma.masked_equal([1, 2], 2), np.arange(16) == 3])
def test_a_mask_is_not_read_as_indices(lost):
    for call in (Codec().plan, Codec().survives):
        with pytest.raises(TypeError, match="lost"):
            call(lost=lost)
