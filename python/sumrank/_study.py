"""The exact distance and the weight distribution of a code."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ._arguments import duration, thread_count
from ._arrays import Symbols
from ._code import Code, native_code
from ._component import Component


@dataclass(frozen=True, kw_only=True, eq=False)
class Distance:
    """What a search has proved of a minimum distance."""

    lower: int
    """No nonzero codeword is lighter than this."""
    upper: int
    """The weight of the witness."""
    witness: Symbols
    """The lightest nonzero codeword that was found."""
    is_msrd: bool | None = None
    """Whether the code meets the Singleton bound, or `None` where the bounds leave that open."""

    @property
    def exact(self) -> int | None:
        """The minimum distance, unless the time ran out first."""
        return self.lower if self.lower == self.upper else None

    def __repr__(self) -> str:
        return f"<Distance {self.exact or f'from {self.lower} to {self.upper}'}>"


def distance(
    code: Code | Component, *, seconds: float = 60, threads: int | None = None
) -> Distance:
    """Searches for the exact minimum distance, and returns what it has proved in so many seconds.

    >>> sumrank.distance(sumrank.Code(length=15, distance=7))
    <Distance 7>
    >>> sumrank.distance(sumrank.Component("bch:7", length=15, field=16))
    <Distance 7>
    """
    if isinstance(code, Component):
        found = distance(_in_one_column(code), seconds=seconds, threads=threads)
        return replace(found, witness=found.witness[:, 0])
    lower, upper, witness, is_msrd = native_code(code).search_distance(
        duration(seconds), thread_count(threads)
    )
    blocks = np.frombuffer(witness, code.dtype).reshape(code.length, -1).copy()
    return Distance(lower=lower, upper=upper, witness=blocks, is_msrd=is_msrd)


def spectrum(code: Code | Component, *, threads: int | None = None) -> list[int]:
    """The number of codewords of each weight, from 0 to the greatest.

    It takes the quickest of its methods, and refuses a code that would need over a minute or so.

    >>> sumrank.spectrum(sumrank.Code(length=1, distance=1))  # All the binary 2×2 matrices.
    [1, 9, 6]
    """
    code = _in_one_column(code) if isinstance(code, Component) else code
    return native_code(code).spectrum(thread_count(threads))


def _in_one_column(component: Component) -> Code:
    """The same words as blocks of one column, whose sum-rank weight is their Hamming weight."""
    symbols = component._symbols
    if symbols.bits <= 16 and not component.is_additive:
        return Code(components=[component], block=(symbols.degree, 1), q=symbols.p)
    # The family sr takes neither. An additive code is the span of its words' bits.
    rows = component.generator_matrix()
    if component.is_additive:
        rows = np.stack([rows & 1, rows >> 1], axis=-1).reshape(len(rows), 2 * component.length)
    return Code.from_generator(
        rows, q=symbols.p, block=(symbols.degree, 1), length=component.length
    )
