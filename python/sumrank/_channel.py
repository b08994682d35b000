"""Seeded random damage."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import real, thread_count, whole
from ._arrays import Symbols, raw
from ._code import Code, native_code
from ._hints import Hints, from_records


class Received(NamedTuple):
    """What leaves a channel. These are the first two arguments of `Code.decode`."""

    words: Symbols
    hints: Hints | NDArray[np.object_] | None
    """The `Hints` of each word, in an array of their leading shape, if the channel gives any."""


def channel(
    code: Code,
    words: ArrayLike,
    *,
    weight: int | None = None,
    erasures: int = 0,
    rank: float | None = None,
    bits: float | None = None,
    symbols: float | None = None,
    network: float | None = None,
    loss: float = 0,
    seed: int = 0,
    threads: int | None = None,
) -> Received:
    """Damaged copies of a code's words. The damage depends only on the seed and each word's place.

    Give one of these five:

    - `weight`: an error drawn uniformly from those of this sum-rank weight. With `erasures` there
      is also damage that comes with hints of that cost.
    - `rank`: the probability that a block has an error of rank 1.
    - `bits`: the probability that a bit is flipped, where q is a power of 2.
    - `symbols`: the probability that an entry of a block is replaced by another.
    - `network`: the probability that a relay mixes a random packet into a block's N packets. Each
      packet that it sends is lost with the probability `loss`. This gives hints.

    >>> code = sumrank.Code(length=32, distance=13, block=8)
    >>> received, hints = sumrank.channel(code, code.random_codewords(3), weight=4, erasures=4)
    >>> code.decode(received, hints).ok
    array([ True,  True,  True])
    """
    levels = {"weight": weight, "rank": rank, "bits": bits, "symbols": symbols, "network": network}
    given = [(name, level) for name, level in levels.items() if level is not None]
    if len(given) != 1:
        raise TypeError("give one of weight, rank, bits, symbols and network")
    if erasures and weight is None:
        raise ValueError("erasures is for the channel weight")
    native, point = native_code(code), native_point(*given[0], loss)
    received = code._symbols.array("words", words, code._word_shape).copy()
    erasures, seed = whole("erasures", erasures), whole("seed", seed)
    known = _native.transmit(native, raw(received), point, erasures, seed, thread_count(threads))
    if known is None:
        return Received(received, None)
    return Received(received, from_records(known, received.shape[:-2])[()])


def native_point(channel: str, point: float, loss: float) -> tuple[str, float, float]:
    point, loss = real("a point", point), real("loss", loss)
    if channel == "weight" and not (point.is_integer() and point >= 0):
        raise ValueError(f"a weight is a whole number, and {point:g} is not")
    if loss and channel not in ("network", "packets"):
        raise ValueError("loss is for the channels that carry packets")
    return channel, point, loss
