"""Every codeword near a word."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import whole
from ._arrays import Symbols
from ._hints import Hints

if TYPE_CHECKING:
    from ._code import Code


class Neighbour(NamedTuple):
    """A codeword of a list."""

    weight: int
    """Its distance from the word, beyond what the hints explain."""
    codeword: Symbols


class ListDecoder:
    """Lists the codewords within a radius, and is made by `Code.list_decoder`."""

    code: Code
    radius: int

    def __init__(self, code: Code, radius: int) -> None:
        self.code, self.radius = code, whole("radius", radius)
        self._native = _native.ListDecoder(code._native, self.radius)

    def list(self, word: ArrayLike, hints: Hints | None = None) -> list[Neighbour]:
        """Every codeword within the radius of one word, the nearest first.

        A list that would be past its budget raises `ValueError`, so one that comes is complete.
        """
        if not isinstance(hints, Hints | None):
            raise TypeError(f"hints must be a sumrank.Hints, and is {hints!r:.40}")
        symbols = self.code._one_word("word", word)
        return [
            Neighbour(weight, np.frombuffer(codeword, symbols.dtype).reshape(symbols.shape).copy())
            for weight, codeword in self._native.list(symbols.tobytes(), hints or Hints())
        ]

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        return type(self), (self.code, self.radius)

    def __repr__(self) -> str:
        return f"<ListDecoder of radius {self.radius}, for {self.code!r}>"
