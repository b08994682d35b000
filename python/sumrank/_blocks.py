"""What needs only the shape of a block: weights, and blocks as matrices."""

from typing import SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import thread_count, whole
from ._arrays import Field, Symbols, raw

Block: TypeAlias = SupportsIndex | tuple[SupportsIndex, SupportsIndex]


def shape_of(block: Block, q: int) -> _native.Shape:
    """The shape of `block=(M, N)`, or of `block=M` for a square."""
    sides = block if isinstance(block, tuple | list) else (block, block)
    if len(sides) != 2:
        raise ValueError(f"block must be a size such as 8 or (8, 4), and is {block!r}")
    return _native.Shape((whole("block", sides[0]), whole("block", sides[1])), whole("q", q))


def entry_field(shape: _native.Shape) -> Field:
    """GF(q)."""
    return Field.of_order(shape.q)


def symbol_field(shape: _native.Shape) -> Field:
    """GF(q^M)."""
    return Field.of_order(shape.q ** shape.block[0])


def as_words(name: str, words: ArrayLike, shape: _native.Shape) -> Symbols:
    """Words of any length."""
    array = symbol_field(shape).array(name, words)
    if array.ndim < 2 or array.shape[-1] != shape.block[1]:
        raise ValueError(
            f"{name} must have the shape (..., length, {shape.block[1]}), and has {array.shape}"
        )
    return array


def ranks(
    words: ArrayLike, *, block: Block = (2, 2), q: int = 2, threads: int | None = None
) -> NDArray[np.int64]:
    """The rank of each block, from symbols of shape (..., N) to ranks of shape (...).

    >>> sumrank.ranks([[0, 0, 0], [255, 255, 255], [1, 2, 4]], block=(8, 3))
    array([0, 1, 3])
    """
    shape = shape_of(block, q)
    blocks = symbol_field(shape).array("words", words, shape.block[1:])
    return _ranks(blocks, shape, threads).astype(np.int64)


def weight(
    words: ArrayLike, *, block: Block = (2, 2), q: int = 2, threads: int | None = None
) -> NDArray[np.int64]:
    """The sum-rank weight of each word, which is the sum of the ranks of its blocks.

    The words have the shape (..., length, N). The distance of two words is `weight(a ^ b)`.

    >>> print(sumrank.weight([[0, 0, 0], [255, 255, 255], [1, 2, 4]], block=(8, 3)))
    4
    """
    shape = shape_of(block, q)
    block_ranks = _ranks(as_words("words", words, shape), shape, threads)
    weights: NDArray[np.int64] = block_ranks.sum(axis=-1, dtype=np.int64)
    return weights


def _ranks(blocks: Symbols, shape: _native.Shape, threads: int | None) -> NDArray[np.uint8]:
    found = np.empty(blocks.shape[:-1], np.uint8)
    shape.ranks(raw(blocks), found, thread_count(threads))
    return found


def to_matrices(words: ArrayLike, *, block: Block = (2, 2), q: int = 2) -> NDArray[np.uint8]:
    """Blocks as matrices over GF(q), from the shape (..., N) to (..., M, N).

    Column c holds the coordinates of symbol c in the basis 1, g, …, g^(M−1), where g generates
    GF(q^M). For q = 2 those are the symbol's bits, the lowest first.

    >>> sumrank.to_matrices([0b001, 0b110], block=(3, 2))
    array([[1, 0],
           [0, 1],
           [0, 1]], dtype=uint8)
    """
    shape = shape_of(block, q)
    columns = symbol_field(shape).array("words", words, shape.block[1:])
    if shape.q > 2:
        columns = columns.copy()
        shape.to_coordinates(raw(columns))
    matrices = np.empty((*columns.shape[:-1], *shape.block), np.uint8)
    for row, shift in enumerate(_shifts(shape)):
        matrices[..., row, :] = columns >> shift & shape.q - 1
    return matrices


def from_matrices(matrices: ArrayLike, *, q: int = 2) -> Symbols:
    """The inverse of `to_matrices`, from the shape (..., M, N) to (..., N).

    >>> sumrank.from_matrices([[1, 0], [0, 1], [0, 1]])
    array([1, 6], dtype=uint8)
    """
    entries = entry_field(shape_of(1, q)).array("matrices", matrices)
    if entries.ndim < 2:
        raise ValueError(f"matrices must have the shape (..., M, N), and has {entries.shape}")
    shape = shape_of((entries.shape[-2], entries.shape[-1]), q)
    columns = np.zeros((*entries.shape[:-2], shape.block[1]), symbol_field(shape).dtype)
    for row, shift in enumerate(_shifts(shape)):
        columns |= entries[..., row, :].astype(columns.dtype) << shift
    if shape.q > 2:
        shape.combine(raw(columns))
    return columns


def _shifts(shape: _native.Shape) -> range:
    """Where each coordinate x_c stands in the integer Σ x_c·q^c."""
    return range(0, symbol_field(shape).bits, entry_field(shape).bits)
