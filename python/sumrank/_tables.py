"""Bounds, the search for a good code, and the paper's tables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from . import _native
from ._arguments import duration, thread_count, whole
from ._blocks import Block, blocks_of, shape_of
from ._code import Code

Cell = int | float | str | None


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """What is possible for some blocks and a distance.

    Three bounds are given in bits, and eight as exact numbers of codewords. Of those, one that does
    not apply or would take more than about a second is `None`.
    """

    singleton_bits: int
    """No code is larger."""
    sphere_packing_bits: int
    """No code is larger than this either."""
    gilbert_varshamov_bits: int
    """Some code is this large. No decoder comes with it."""
    singleton: int | None = field(default=None, repr=False, compare=False)
    """Codewords still differ once d − 1 rows or columns are dropped."""
    sphere_packing: int | None = field(default=None, repr=False, compare=False)
    """The balls of radius ⌊(d − 1)/2⌋ round the codewords are disjoint."""
    projective_sphere_packing: int | None = field(default=None, repr=False, compare=False)
    """Those of radius 1 still are, once d − 3 rows or columns are dropped."""
    total_distance: int | None = field(default=None, repr=False, compare=False)
    """The least distance is at most the mean one."""
    induced_plotkin: int | None = field(default=None, repr=False, compare=False)
    """Plotkin's bound on the Hamming-metric code of the blocks' rows or columns."""
    induced_elias: int | None = field(default=None, repr=False, compare=False)
    """Elias's bound on that code."""
    linear_programming: int | None = field(default=None, repr=False, compare=False)
    """Delsarte's linear program on the lists of ranks."""
    gilbert_varshamov: int | None = field(default=None, repr=False, compare=False)
    """Some code has this many codewords."""
    best: str | None = field(default=None, repr=False, compare=False)
    """The name of the least upper bound on the number of codewords."""


def bounds(
    *,
    distance: int,
    length: int | None = None,
    block: Block | None = None,
    blocks: Iterable[Block] | None = None,
    q: int = 2,
) -> Bounds:
    """The bounds on the size of a code of `length` equal blocks, or of `blocks` of any sizes.

    >>> sumrank.bounds(length=15, distance=7)
    Bounds(singleton_bits=48, sphere_packing_bits=41, gilbert_varshamov_bits=29)
    >>> found = sumrank.bounds(blocks=[(2, 2), (2, 2), (1, 1)], distance=3)
    >>> found.best, found.linear_programming, found.singleton
    ('linear_programming', 20, 32)
    """
    (singleton, packing, covering), sizes, best = _native.bounds(
        blocks_of(block, length, blocks, q), whole("distance", distance)
    )
    return Bounds(
        singleton_bits=singleton,
        sphere_packing_bits=packing,
        gilbert_varshamov_bits=covering,
        best=best,
        **dict(sizes),
    )


@dataclass(frozen=True, kw_only=True)
class Design:
    """The result of `design`."""

    code: Code
    """The best code that was found. Its decoder reaches its radius."""
    is_complete: bool
    """Whether the search ended before the time did."""


def design(
    *,
    length: int,
    distance: int | None = None,
    bits: int | None = None,
    block: Block = (2, 2),
    q: int = 2,
    family: str = "sr",
    seconds: float = 60,
    threads: int | None = None,
) -> Design:
    """The largest code of at least this `distance`, or the strongest of at least so many `bits`.

    It looks in one family, or in all of them with `family="any"`.

    >>> sumrank.design(length=32, bits=1800, block=8).code
    <Code sr: 32 blocks of 8x8 over GF(2), 1800 bits, distance 13>
    """
    given = {"distance": distance, "bits": bits}
    goal = {name: whole(name, value) for name, value in given.items() if value is not None}
    if len(goal) != 1:
        raise TypeError("give either distance or bits")
    code, is_complete = _native.design(
        shape_of(block, q),
        whole("length", length),
        goal,
        family,
        duration(seconds),
        thread_count(threads),
    )
    return Design(code=Code._of(code), is_complete=is_complete)


@dataclass(frozen=True, kw_only=True)
class Table:
    """One of the paper's tables, computed from real codes and set beside the printed values."""

    title: str
    rows: list[dict[str, Cell]]
    """As `pandas.DataFrame` takes them. A row's `verdict` compares it with the paper's."""
    holds: bool
    """Whether every disagreement with the paper is a known erratum."""

    def __repr__(self) -> str:
        return f"<{self.title} ({len(self.rows)} rows)>"


def table(name: int | str, *, length: int | None = None, threads: int | None = None) -> Table:
    """Table 1, 2 or 3, `examples`, `published`, `bounds` or `sum-rank-bch`.

    Only table 1 takes a `length`. The paper prints it at 15.

    >>> sumrank.table(1).holds
    True
    """
    if length is not None and str(name) != "1":
        raise ValueError("only table 1 takes a length")
    length = 15 if length is None else whole("length", length)
    title, texts, holds = _native.table(str(name), length, thread_count(threads))
    columns = [_typed(cells) for _, cells in texts]
    names = [name for name, _ in texts]
    rows = [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
    return Table(title=title, rows=rows, holds=holds)


def _typed(column: list[str]) -> list[Cell]:
    """Numbers, if the whole column is, with `None` for an empty cell."""
    for kind in (int, float):
        try:
            return [kind(cell) if cell else None for cell in column]
        except ValueError:
            continue
    return [cell or None for cell in column]
