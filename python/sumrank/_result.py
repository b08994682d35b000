"""What a decoder returns."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._arrays import Symbols

if TYPE_CHECKING:
    from ._code import Code
    from ._component import Component
    from ._reed_solomon import ReedSolomon


class Result:
    """What became of each word. For a single word, `ok` and `weight` are scalars.

    >>> code = sumrank.Code(length=15, distance=7)
    >>> received = np.zeros((2, 15, 2), dtype=int)
    >>> received[0, :3] = received[1, :4] = 1
    >>> result = code.decode(received)
    >>> result
    <Result: 1 of 2 words decoded>
    >>> result.ok, result.weight
    (array([ True, False]), array([3, 0]))
    """

    ok: NDArray[np.bool_]
    """Whether a codeword was found within the decoder's reach."""
    codewords: Symbols
    """That codeword. A word that failed is here as it came."""
    weight: NDArray[np.int64]
    """The weight that was corrected, beyond what hints or erasures explain. It is 0 on failure."""

    def __init__(
        self,
        codewords: Symbols,
        ok: NDArray[np.bool_],
        weight: NDArray[np.int64],
        code: Code | Component | ReedSolomon,
        threads: int | None,
    ) -> None:
        self.codewords = codewords
        self.ok = ok[()]
        self.weight = weight[()]
        self._code, self._threads = code, threads

    @cached_property
    def messages(self) -> Symbols:
        """The message of each word, which means nothing where `ok` is false.

        It is read from `codewords` when it is first asked for.
        """
        return self._code.messages(self.codewords, threads=self._threads)

    def __repr__(self) -> str:
        return f"<Result: {np.count_nonzero(self.ok)} of {self.ok.size} words decoded>"
