"""Decodes many words at once whose errors share their places, as those of packets and shards do.

Row j, a packet or a shard, holds symbol j of every word. A bad row damages the same place in all
of them, so the decoder needs only a check matrix. With distance d and ρ erasures, it corrects any
w errors with w + ρ ≤ d − 2 whose rows are linearly independent, as accidental ones are.

>>> code = sumrank.Component("bch:5", length=8, field=256)
>>> sent = [bytes(row) for row in code.encode(np.arange(20).reshape(5, 4)).T]
>>> rows = [sent[0], b"three", *sent[2:4], b"wrong", sent[5], b"rows!", sent[7]]
>>> decoder = sumrank.interleaved.InterleavedDecoder(code.check_matrix(), field=256)
>>> [error.block for error in decoder.locate(rows)], decoder.correct(rows) == sent
([1, 4, 6], True)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, Self

from numpy.typing import ArrayLike

from . import _native
from ._arguments import BytesLike, as_bytes_or_none, block_vector, whole, wholes
from ._arrays import Field, raw

__all__ = ["BlockVector", "InterleavedDecoder"]


class BlockVector(NamedTuple):
    """A vector v over GF(q), with an entry for each column of one block.

    An erasure or an error along it adds u·v_c to the block's symbol c, for some u in each word.
    """

    block: int
    coordinates: int
    """The integer Σ v_c·q^c. So q^c stands for the block's symbol c alone."""


class InterleavedDecoder:
    """The decoder of the code with this check matrix over GF(`field`), of at most 16 bits.

    The columns fall into blocks of `block_sizes`, whose ranks are over GF(`q`). By default each
    is a block, as in the Hamming metric. Threads can share it, and it pickles.
    """

    def __init__(
        self,
        checks: ArrayLike,
        *,
        field: int,
        block_sizes: Iterable[int] | None = None,
        q: int = 2,
    ) -> None:
        symbols, q = Field.of_order(field), whole("q", q, least=2)
        if symbols.p != 2:
            raise ValueError(f"rows of bytes need characteristic 2, and this is {symbols}")
        degree, rest = divmod(symbols.degree, q.bit_length() - 1)
        if rest or q.bit_count() != 1:
            raise ValueError(f"q must be the order of a subfield of {symbols}, and is {q}")
        self._checks = symbols.array("checks", checks).copy()
        if self._checks.ndim != 2:
            raise ValueError(f"checks must be a matrix, and has the shape {self._checks.shape}")
        columns = self._checks.shape[1]
        self._sizes = [1] * columns if block_sizes is None else wholes("block_sizes", block_sizes)
        self._symbols, self._q = symbols, q
        self._native = _native.InterleavedDecoder(
            raw(self._checks), columns, q, degree, self._sizes
        )

    def locate(
        self, rows: Iterable[BytesLike | None], erasures: Iterable[tuple[int, int]] = ()
    ) -> list[BlockVector]:
        """A basis of the errors beyond the erasures, in the order of their blocks.

        There is a bytes-like row for each column of the check matrix, of whole symbols with the
        low byte first. A row that is `None` is erased, and so is each `BlockVector` of `erasures`.
        Too much damage raises `DecodeError`.
        """
        return [BlockVector(*error) for error in self._native.locate(*self._filled(rows, erasures))]

    def correct(
        self, rows: Iterable[BytesLike | None], erasures: Iterable[tuple[int, int]] = ()
    ) -> list[bytes]:
        """The rows of the codewords. It takes what `locate` does, and changes none of it."""
        return self._native.correct(*self._filled(rows, erasures))

    def _filled(
        self, rows: Iterable[BytesLike | None], erasures: Iterable[tuple[int, int]]
    ) -> tuple[list[bytes], list[tuple[int, int]]]:
        """The rows and the erasures, with zeros and an erasure for each row that is missing."""
        given = as_bytes_or_none("rows", rows)
        vectors = [block_vector("erasures", erasure) for erasure in erasures]
        places = ((block, c) for block, size in enumerate(self._sizes) for c in range(size))
        # The native module refuses a wrong number of rows.
        missing = (place for place, row in zip(places, given, strict=False) if row is None)
        vectors += [(block, self._q**c) for block, c in missing]
        zeros = bytes(next((len(row) for row in given if row is not None), 0))
        return [zeros if row is None else row for row in given], vectors

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        build = partial(type(self), field=self._symbols.order, block_sizes=self._sizes, q=self._q)
        return build, (self._checks,)

    def __repr__(self) -> str:
        checks, rows = self._checks.shape
        return f"<InterleavedDecoder of {rows} rows and {checks} checks over {self._symbols}>"
