"""Error rates on random channels, on one machine or on many."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, TypeAlias

from . import _native
from ._arguments import real, thread_count, whole
from ._channel import native_point
from ._code import Code, native_code
from ._decoder import Decoder
from ._own_stages import OwnChannel, OwnDecoder, OwnStages, name_of

Row: TypeAlias = dict[str, Any]

MAX_WORDS = 10**15
_COUNTS = ("words", "failed", "wrong")
_SETTINGS = ("point", "channel", "loss", "code", "decoder", "seed", "run_words", "run_errors")


def simulate(
    code: Code,
    *,
    channel: str | OwnChannel,
    points: Iterable[float],
    words: float,
    errors: float | None = None,
    loss: float = 0,
    decoder: str | Decoder | OwnDecoder = "auto",
    seed: int = 0,
    shard: tuple[int, int] = (1, 1),
    threads: int | None = None,
) -> list[Row]:
    """Sends random codewords through a channel, decodes them, and counts the losses.

    `channel` is `weight`, `rank`, `bits`, `symbols` or `network`, and a point is its level of
    noise, as in `sumrank.channel`. On the channel `packets` each word is a whole generation of
    packets, and a point is the probability that one is forged.

    Each point has so many `words`, or ends early once `errors` are lost.
    `decoder` is a name or a result of `Code.decoder`. `shard=(I, N)` runs only the I-th of N shares
    of the words, counting from 1, and `merge` adds those up.

    The channel and the decoder may be your own functions, which get a copy of each word.
    `channel(word, point, rng)` returns the received word, or that and its `Hints`, and draws from
    NumPy's generator `rng`. `decoder(word, hints)` returns a codeword, or `None` to fail.

    There is a row for each point, as `pandas.DataFrame` takes them. A word has `failed` where the
    decoder said so, and is `wrong` where it returned another codeword. The `rate` counts both, and
    `low` and `high` are its 95% interval. The counts are those of `sumrank simulate`, on any number
    of threads.

    >>> code = sumrank.Code(length=63, distance=24)
    >>> [row] = sumrank.simulate(code, channel="rank", points=[0.1], words=1e5)
    >>> row["failed"], row["wrong"], row["rate"]
    (2147, 0, 0.02147)
    """
    native = native_code(code)
    decoder = _checked_decoder(code, decoder, channel)
    if isinstance(points, Real | str):
        raise TypeError(f"points must be a list of numbers, and is {points!r}")
    points = list(points)
    values = [real("a point", point) for point in points]
    if isinstance(channel, str):
        own_channel, levels = None, [native_point(channel, value, loss) for value in values]
    elif callable(channel):
        # The library's channel then does no damage.
        own_channel, levels = channel, [native_point("weight", 0, loss)] * len(points)
    else:
        raise TypeError(f"channel must be a name such as 'rank', or a function, and is {channel!r}")
    total, seed = _count("words", words), whole("seed", seed)
    limit = None if errors is None else _count("errors", errors)
    index, shards = _shard(shard)
    if limit is not None and shards > 1:
        raise ValueError("errors cannot be used with shard, which does not know what others lose")

    numbers = (total * (index - 1) // shards, total * index // shards)
    destination = (
        decoder._native
        if isinstance(decoder, Decoder) and own_channel is None
        else OwnStages(code, own_channel, decoder, points, seed)
    )
    tallies = _native.simulate(
        native, destination, levels, numbers, limit, seed, thread_count(threads)
    )
    settings = {
        "channel": name_of(channel),
        "loss": float(loss),
        "code": code._label(),
        "decoder": name_of(decoder),
        "seed": seed,
        "run_words": total,
        "run_errors": limit,
        "shards": f"{index} of {shards}",
    }
    return [
        {"point": point, **_rates(*tally), **settings}
        for point, tally in zip(values, tallies, strict=True)
    ]


def _checked_decoder(
    code: Code, decoder: str | Decoder | OwnDecoder, channel: str | OwnChannel
) -> Decoder | OwnDecoder:
    if isinstance(decoder, str):
        decoder = code.decoder(decoder)
    if isinstance(decoder, Decoder):
        if decoder.code != code:
            raise ValueError(f"the decoder is for another code, {decoder.code!r}")
        is_own = any(own is not None for own in decoder._plug_ins or ())
    elif callable(decoder):
        is_own = True
    else:
        raise TypeError(
            f"decoder must be a name, a sumrank.Decoder or a function, and is {decoder!r}"
        )
    if is_own and isinstance(channel, str) and channel == "packets":
        raise ValueError("the channel packets has a decoder of its own, and takes no plug-ins")
    return decoder


def merge(shards: Iterable[Sequence[Row]]) -> list[Row]:
    """Adds up the results of all the shards of one simulation, to the rows of a single run.

    It refuses shards of different runs, and names those that are missing or repeated.

    >>> code = sumrank.Code(length=15, distance=7)
    >>> run = {"channel": "bits", "points": [0.01, 0.02], "words": 1000}
    >>> parts = [sumrank.simulate(code, **run, shard=(i, 3)) for i in (1, 2, 3)]
    >>> sumrank.merge(parts) == sumrank.simulate(code, **run)
    True
    """
    parts = list(shards)
    if not parts or any(isinstance(part, dict) for part in parts):
        raise ValueError("shards must hold the list of rows of each shard")
    if len({len(part) for part in parts}) > 1:
        raise ValueError("the shards are of different runs: their points differ")
    return [_merged(rows) for rows in zip(*parts, strict=True)]


def _merged(rows: Sequence[Row]) -> Row:
    for column in _SETTINGS:
        for row in rows:
            if row[column] != rows[0][column]:
                raise ValueError(
                    f"the shards are of different runs: {column} is {rows[0][column]!r} in one, "
                    f"and {row[column]!r} in another"
                )
    found = [row["shards"] for row in rows]
    count = int(found[0].split()[-1])
    wanted = [f"{index} of {count}" for index in range(1, count + 1)]
    if missing := set(wanted) - set(found):
        raise ValueError(f"shard {min(missing, key=wanted.index)} is missing")
    if len(found) > count:
        spare = next(name for name in found if found.count(name) != wanted.count(name))
        raise ValueError(f"shard {spare} overlaps another")
    counts = (sum(row[column] for row in rows) for column in _COUNTS)
    return {**rows[0], **_rates(*counts), "shards": "1 of 1"}


def _rates(words: int, failed: int, wrong: int) -> Row:
    low, high = _native.interval(words, failed, wrong)
    rate = (failed + wrong) / max(words, 1)
    return {
        "words": words,
        "failed": failed,
        "wrong": wrong,
        "rate": rate,
        "low": low,
        "high": high,
    }


def _count(name: str, value: float) -> int:
    """A number of words, which may be written as 1e6."""
    if not real(name, value).is_integer():
        raise ValueError(f"{name} must be a whole number, and is {value}")
    return whole(name, int(value), least=1, most=MAX_WORDS)


def _shard(shard: tuple[int, int]) -> tuple[int, int]:
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair (I, N), and is {shard!r}")
    count = whole("the number of shards", shard[1], least=1, most=10_000)
    return whole("the shard's number", shard[0], least=1, most=count), count
