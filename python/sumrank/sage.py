"""Conversions to and from SageMath's vectors and matrices.

SageMath is imported at the first call. Its fields of the form `GF(p**s, "g")` stand on Conway's
polynomials, as ours do. An element of a field with another modulus is refused.

    from sumrank import sage

    word = sage.to_vector(code.encode(message), field=2**8)
    code.decode(sage.from_vector(word, block=code.block))
"""

# ruff: noqa: ANN401 - SageMath has no annotations.

from __future__ import annotations

import importlib
from collections.abc import Iterable
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _blocks
from ._arguments import whole
from ._arrays import Field, Symbols
from ._blocks import Block

__all__ = ["from_matrices", "from_matrix", "from_vector", "to_matrices", "to_matrix", "to_vector"]


def to_vector(symbols: ArrayLike, *, field: Any, blocks: Iterable[Block] | None = None) -> Any:
    """The vector of one word's symbols, block after block, or of a message's digits.

    `field` is the field's order, which is q^M for a word, or SageMath's field itself. With
    `blocks`, the padding of a word is left out.
    """
    ring, ours = _fields(field)
    array = ours.array("symbols", symbols)
    if array.ndim not in (1, 2):
        raise ValueError(f"symbols must be one word, and has the shape {array.shape}")
    if blocks is not None:
        is_own = _own_symbols(None, blocks)
        if array.shape != is_own.shape or array[~is_own].any():
            raise ValueError(f"symbols must have the shape {is_own.shape}, and 0 for padding")
        array = array[is_own]
    return _sage().vector(ring, _elements(ring, array))


def from_vector(
    vector: Any, *, block: Block | None = None, blocks: Iterable[Block] | None = None
) -> Symbols:
    """The symbols of a vector. With `block` or `blocks` they are a word, of shape (length, N)."""
    symbols = Field.of_sage(vector.base_ring()).array("vector", vector)
    if blocks is not None:
        is_own = _own_symbols(block, blocks)
        if len(symbols) != is_own.sum():
            raise ValueError(f"the blocks have {is_own.sum()} symbols, and not {len(symbols)}")
        word = np.zeros(is_own.shape, symbols.dtype)
        word[is_own] = symbols
        return word
    if block is None:
        return symbols
    columns = _blocks.shape_of(block, 2).block[1]
    if len(symbols) % columns:
        raise ValueError(f"{len(symbols)} symbols are not whole blocks of {columns} columns")
    return symbols.reshape(-1, columns)


def to_matrix(rows: ArrayLike, *, field: Any) -> Any:
    """The matrix of an array of two dimensions, such as a generator or a parity-check matrix."""
    ring, ours = _fields(field)
    array = ours.array("rows", rows)
    if array.ndim != 2:
        raise ValueError(f"rows must be a matrix, and has the shape {array.shape}")
    return _sage().matrix(ring, *array.shape, _elements(ring, array))


def from_matrix(matrix: Any) -> Symbols:
    """The entries of a matrix, as an array of two dimensions."""
    return Field.of_sage(matrix.base_ring()).array("matrix", matrix)


def to_matrices(
    word: ArrayLike,
    *,
    block: Block | None = None,
    blocks: Iterable[Block] | None = None,
    q: int = 2,
) -> list[Any]:
    """The blocks of one word, each as a matrix of its own size over GF(q)."""
    sizes = None if blocks is None else _blocks.blocks_of(block, None, blocks, q).sizes
    matrices = _blocks.to_matrices(word, block=block, blocks=sizes, q=q)
    if matrices.ndim != 3:
        raise ValueError(f"word must have the shape (length, N), and has {np.shape(word)}")
    pairs = zip(matrices, sizes or [matrices.shape[1:]] * len(matrices), strict=True)
    return [to_matrix(matrix[:rows, :columns], field=q) for matrix, (rows, columns) in pairs]


def from_matrices(matrices: Iterable[Any]) -> Symbols:
    """The word whose blocks are these matrices over GF(q), which may differ in size."""
    matrices = list(matrices)
    orders = {Field.of_sage(matrix.base_ring()).order for matrix in matrices}
    if len(orders) != 1:
        raise ValueError(f"the matrices must be over one field, and are over {len(orders)}")
    enclosing = np.max([matrix.dimensions() for matrix in matrices], axis=0)
    padded = np.zeros((len(matrices), *enclosing), np.uint64)
    for block, matrix in zip(padded, matrices, strict=True):
        block[: matrix.nrows(), : matrix.ncols()] = from_matrix(matrix)
    return _blocks.from_matrices(padded, q=orders.pop())


def _own_symbols(block: Block | None, blocks: Iterable[Block]) -> NDArray[np.bool_]:
    """Whether each symbol of a word is its block's, and not padding."""
    columns = np.array(_blocks.blocks_of(block, None, blocks, 2).sizes)[:, 1:]
    is_own: NDArray[np.bool_] = np.arange(columns.max()) < columns
    return is_own


@cache
def _sage() -> ModuleType:
    """All of SageMath, or the part of it that passagemath-modules has."""
    for name in ("sage.all", "sage.all__sagemath_modules"):
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            continue
    raise ModuleNotFoundError("sumrank.sage needs SageMath, or passagemath-modules", name="sage")


def _fields(field: Any) -> tuple[Any, Field]:
    """SageMath's field and ours, from the former or from its order."""
    if not hasattr(field, "characteristic"):
        field = _sage().GF(whole("field", field, least=2, most=2**64), "g")
    return field, Field.of_sage(field)


def _elements(ring: Any, array: Symbols) -> list[Any]:
    return [ring.from_integer(symbol) for symbol in array.ravel().tolist()]
