import csv
import runpy

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_array_equal

import sumrank
from support import CODES, ROOT, Nearest, code_of, command, parse_word

RUN = {"channel": "rank", "points": [0.1, 0.2], "words": 3001, "seed": 5}


@pytest.mark.parametrize("arguments", CODES)
def test_the_channel_does_the_damage_that_it_is_asked_for(arguments):
    code = code_of(arguments)
    sent = code.random_codewords(600, seed=1).reshape(2, 300, code.length, -1)
    assert code.contains(sent).all()
    received, hints = sumrank.channel(code, sent, weight=3, seed=2)
    assert hints is None
    assert (sumrank.weight(sent ^ received, block=code.block, q=code.q) == 3).all()
    assert_array_equal(sumrank.channel(code, sent[0], weight=3, seed=2).words, received[0])
    assert (sumrank.channel(code, sent, weight=3, seed=3).words != received).any()

    received, hints = sumrank.channel(code, sent, weight=1, erasures=code.distance - 3)
    assert_array_equal(code.decode(received, hints).codewords, sent)
    assert_array_equal(code.decode(received[1, 7], hints[1, 7]).codewords, sent[1, 7])
    assert isinstance(sumrank.channel(code, sent[0, 0], weight=0, erasures=1).hints, sumrank.Hints)


def test_the_random_channels_have_their_probabilities():
    code = code_of("--block 8 -l 20 -d 9")
    zeros = np.zeros((2000, 20, 8), np.uint8)
    ranks = sumrank.ranks(sumrank.channel(code, zeros, rank=0.1).words, block=8)
    assert (ranks.max(), ranks.mean()) == (1, pytest.approx(0.1, abs=0.01))
    flips = np.unpackbits(sumrank.channel(code, zeros, bits=0.01).words)
    assert flips.mean() == pytest.approx(0.01, abs=0.001)


@pytest.mark.parametrize("arguments", ["-l 15 -d 7", "--block 3 -q 4 -l 9 -d 7"])
def test_a_seed_gives_the_command_s_words(arguments):
    code = code_of(arguments)
    lines = command("encode", *code.arguments, "--random", 300, "--seed", 4)
    sent = code.random_codewords(300, seed=4)
    assert_array_equal(sent, [parse_word(line, code) for line in lines.decode().splitlines()])
    shape = ["--block", code.block[0], "-q", code.q]
    lines = command("channel", *shape, "--weight", 3, "--seed", 6, stdin=lines)
    received = [parse_word(line, code) for line in lines.decode().splitlines()]
    assert_array_equal(sumrank.channel(code, sent, weight=3, seed=6).words, received)


@pytest.mark.parametrize(
    ("arguments", "run"),
    [
        ("-l 15 -d 7", {"channel": "weight", "points": 5, "shard": (2, 3)}),
        ("-l 15 -d 7", {"channel": "network", "points": 0.05, "loss": 0.01}),
        ("--block 8 -l 20 -d 9", {"channel": "rank", "points": 0.2, "errors": 50}),
        ("--block 8 -l 20 -d 9", {"channel": "bits", "points": 0.01, "seed": 2**64 - 1}),
        ("--block 8 -l 4 -d 5", {"channel": "packets", "points": 0.1, "loss": 0.1, "errors": 20}),
    ],
)
def test_the_counts_are_the_command_s(arguments, run):
    code, run = code_of(arguments), run | {"words": 2000}
    flags = [f"--{key}={'/'.join(map(str, np.atleast_1d(value)))}" for key, value in run.items()]
    [expected] = csv.DictReader(command("simulate", *code.arguments, *flags).decode().splitlines())
    [row] = sumrank.simulate(code, **run | {"points": [run["points"]]})
    for column in ["point", "words", "failed", "wrong", "rate", "low", "high", "loss"]:
        assert row[column] == pytest.approx(float(expected[column]), rel=1e-3)
    assert row["failed"] == int(expected["failed"]) > 0
    assert row["shards"] == expected["shards"]


def test_channel_and_decode_lose_the_words_that_a_simulation_does():
    code = code_of("--block 8 -l 20 -d 9")
    sent = code.random_codewords(1000)
    result = code.decode(*sumrank.channel(code, sent, rank=0.2, seed=3))
    [row] = sumrank.simulate(code, channel="rank", points=[0.2], words=1000, seed=3)
    assert 0 < row["failed"] == (~result.ok).sum() < 1000

    # What an injected packet does depends a little on the codeword, and these are other ones.
    result = code.decode(*sumrank.channel(code, sent, network=0.1, loss=0.01, seed=3))
    [row] = sumrank.simulate(code, channel="network", points=[0.1], loss=0.01, words=1000, seed=3)
    assert row["failed"] == pytest.approx((~result.ok).sum(), rel=0.05)


def test_pandas_takes_the_rows():
    frame = pd.DataFrame(
        sumrank.simulate(code_of("-l 15 -d 7"), **RUN | {"points": np.arange(3) / 8})
    )
    assert frame.point.tolist() == [0, 0.125, 0.25]
    assert (frame.failed.dtype, frame.rate.dtype) == (np.int64, np.float64)
    assert ((frame.low <= frame.rate) & (frame.rate <= frame.high)).all()
    assert sumrank.Code.from_arguments(frame.code[0]) == code_of("-l 15 -d 7")


def test_a_dask_cluster_gets_the_counts_of_a_single_run():
    simulate_on = runpy.run_path(ROOT / "python/examples/dask_simulation.py")["simulate_on"]
    code = code_of("--block 8 -l 20 -d 9")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        rows = simulate_on(client, code, shards=7, **RUN)
    assert rows == sumrank.simulate(code, **RUN)
    assert all(0 < row["failed"] < row["words"] == 3001 for row in rows)


def test_shards_that_are_not_one_run_are_refused():
    code = code_of("-l 15 -d 7")
    first, second = (sumrank.simulate(code, **RUN, shard=(index, 2)) for index in (1, 2))
    other = sumrank.simulate(code, **RUN | {"seed": 6}, shard=(2, 2))
    cases = {
        "shard 2 of 2 is missing": [first],
        "shard 2 of 2 overlaps": [first, second, second],
        "shard 1 of 1 overlaps": [first, second, sumrank.simulate(code, **RUN)],
        "seed is 5 in one, and 6 in another": [first, other],
        "their points differ": [first, second[:1]],
        "the list of rows of each shard": first,
    }
    for cause, shards in cases.items():
        with pytest.raises(ValueError, match=cause):
            sumrank.merge(shards)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"channel": "awgn"}, '"awgn" is not a channel'),
        ({"points": [0.1, 2], "words": 1e15}, "between 0 and 1, and is 2"),
        ({"points": [np.nan]}, "NaN"),
        ({"channel": "weight"}, "a weight is a whole number, and 0.1 is not"),
        ({"channel": "weight", "points": [31]}, "between 0 and 30"),
        ({"words": 1.5}, "words must be a whole number"),
        ({"words": 1e16}, "words must be at most"),
        ({"loss": 0.1}, "loss is for the channels that carry packets"),
        ({"channel": "packets"}, "symbols of 8 or 16 bits"),
        ({"shard": (0, 2)}, "at least 1"),
        ({"shard": (1, 2), "errors": 5}, "errors cannot be used with shard"),
        ({"channel": "network", "decoder": "reduction"}, "the decoder takes none"),
        ({"decoder": code_of("-l 15 -d 5").decoder()}, "for another code"),
    ],
)
def test_a_bad_simulation_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        sumrank.simulate(code_of("-l 15 -d 7"), **RUN | change)


def own_component(last):
    return sumrank.Component.from_generator([[1, 2, 3, 4, last]], field=8, distance=5)


@pytest.mark.parametrize(
    "build",
    [
        lambda last: sumrank.Code.from_evaluation_blocks(
            [1], [[1, 2, 8 + last]], distance=3, block=(4, 3)
        ),
        lambda last: sumrank.Code(block=(3, 2), components=[own_component(last), "repetition"]),
    ],
)
def test_codes_that_have_no_arguments_are_told_apart(build):
    def share(code, index):
        plug_ins = [Nearest(part) for part in code.components] or None
        run = RUN | {"words": 20, "decoder": code.decoder(plug_ins=plug_ins)}
        return sumrank.simulate(code, **run, shard=(index, 2))

    assert repr(build(5)) == repr(build(6))
    assert sumrank.merge([share(build(5), 1), share(build(5), 2)])[0]["words"] == 20
    with pytest.raises(ValueError, match="different runs: code is"):
        sumrank.merge([share(build(5), 1), share(build(6), 2)])
