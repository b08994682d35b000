"""What a receiver may know about the damage to a word."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import block_vector, wholes
from ._arrays import Dimensions, broadcast


@dataclass(frozen=True, init=False)
class Hints:
    """What is known about the damage to one word. Blocks count from 0.

    A block's hints cost the number of its independent u plus that of its independent v. A lost
    block costs its smaller side, and no block costs more. With hints of total cost ρ, an error of
    weight w besides is corrected whenever 2w + ρ < d.

    >>> sumrank.Hints(lost=[9], columns=[(5, 0x1F)])
    Hints(lost=(9,), columns=((5, 31),), rows=())
    """

    lost: tuple[int, ...]
    """The blocks that may be anything."""
    columns: tuple[tuple[int, int], ...]
    """Pairs (block, u): the block carries an extra term u·vᵀ whose column is the symbol u."""
    rows: tuple[tuple[int, int], ...]
    """Pairs (block, v): it carries an extra term u·vᵀ whose row is v, as the integer Σ v_c·q^c."""

    def __init__(
        self,
        *,
        lost: Iterable[int] = (),
        columns: Iterable[tuple[int, int]] = (),
        rows: Iterable[tuple[int, int]] = (),
    ) -> None:
        object.__setattr__(self, "lost", tuple(wholes("lost", lost)))
        object.__setattr__(
            self, "columns", tuple(block_vector("columns", pair) for pair in columns)
        )
        object.__setattr__(self, "rows", tuple(block_vector("rows", pair) for pair in rows))


HintsLike: TypeAlias = Hints | Sequence[Any] | NDArray[np.object_]


def from_records(records: NDArray[np.uint64], leading: Dimensions) -> NDArray[np.object_]:
    """The hints of each word of an array, from a record (word, field, block, vector) for each hint.

    The fields count from 0, in the order `lost`, `columns` and `rows`.
    """
    hints = np.full(leading, Hints(), object)
    for word, group in groupby(records.reshape(-1, 4).tolist(), key=itemgetter(0)):
        fields: list[list[tuple[int, int]]] = [[], [], []]
        for _, field, block, vector in group:
            fields[field].append((block, vector))
        lost, columns, rows = fields
        hints.flat[word] = Hints(lost=[block for block, _ in lost], columns=columns, rows=rows)
    return hints


def for_each_word(hints: HintsLike, leading: Dimensions) -> list[Hints]:
    """The hints of the words of an array, in their order."""
    items = list(broadcast("hints", np.asarray(hints, dtype=object), leading).flat)
    for item in items:
        if not isinstance(item, Hints):
            raise TypeError(f"hints must hold a sumrank.Hints for each word, and has {item!r:.40}")
    return items
