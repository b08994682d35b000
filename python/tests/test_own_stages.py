"""Simulations on a channel or with a sum-rank decoder of the user's own."""

import math

import numpy as np
import pytest

import sumrank
from support import code_of

CODES = ["-l 15 -d 7", "--family lrs -q 5 --blocks 3x3,3x2,3x1 -d 4"]


def counts(code, **run):
    rows = sumrank.simulate(code, **{"words": 300} | run)
    return [(row["words"], row["failed"], row["wrong"]) for row in rows]


def lose_blocks(word, chance, rng):
    lost = np.flatnonzero(rng.random(len(word)) < chance)
    word[lost] = 0
    return word, sumrank.Hints(lost=lost)


@pytest.mark.parametrize("arguments", CODES)
@pytest.mark.parametrize(
    "run",
    [
        {"channel": "weight", "points": [1, 4]},
        {"channel": "network", "points": [0.1], "loss": 0.1, "errors": 10},
        {"channel": lose_blocks, "points": [0.2]},
    ],
)
def test_a_decoder_of_one_s_own_sees_the_words_that_the_library_s_does(arguments, run):
    code = code_of(arguments)

    def own(word, hints):
        result = code.decode(word, hints)
        return result.codewords if result.ok else None

    assert counts(code, **run, decoder=own) == counts(code, **run)


def test_a_wrong_answer_is_counted():
    run = {"channel": "weight", "points": [0, 1], "decoder": lambda word, _: word}
    assert counts(code_of(CODES[0]), **run) == [(300, 0, 0), (300, 0, 300)]


def test_a_channel_of_one_s_own_has_its_exact_rate_and_shards_add_up():
    code, run = code_of(CODES[0]), {"channel": lose_blocks, "points": [0.2], "words": 2000}
    [row] = sumrank.simulate(code, **run)
    survival = sum(math.comb(15, lost) * 0.2**lost * 0.8 ** (15 - lost) for lost in range(4))
    assert (row["channel"], row["rate"]) == ("lose_blocks", pytest.approx(1 - survival, abs=0.04))
    assert sumrank.merge(sumrank.simulate(code, **run, shard=(i, 3)) for i in (1, 2, 3)) == [row]
    assert sumrank.simulate(code, **run, seed=1)[0]["failed"] != row["failed"]


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"channel": 3}, TypeError, "channel must be a name"),
        ({"decoder": object()}, TypeError, "decoder must be a name"),
        ({"channel": lambda *_: 1 / 0}, ZeroDivisionError, "division"),
        ({"channel": lambda word, *_: word[1:]}, ValueError, "channel's answer must have the"),
        ({"channel": lambda *_: None}, TypeError, "channel's answer must be an integer"),
        ({"decoder": lambda word, _: word + 4}, ValueError, r"answer\[.*outside GF\(4\)"),
        ({"channel": lose_blocks, "decoder": "reduction"}, ValueError, "takes no hints"),
        ({"channel": "packets", "decoder": lambda *_: None}, ValueError, "decoder of its own"),
    ],
)
def test_a_bad_stage_names_its_cause(change, error, cause):
    with pytest.raises(error, match=cause):
        counts(code_of(CODES[0]), **{"channel": "rank", "points": [0.5]} | change)
