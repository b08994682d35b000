"""What needs only the sizes of the blocks: weights, and blocks as matrices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import thread_count, whole
from ._arrays import Field, Symbols, raw

Block: TypeAlias = SupportsIndex | tuple[SupportsIndex, SupportsIndex]

DEFAULT_BLOCK = (2, 2)


def shape_of(block: Block, q: int) -> _native.Shape:
    """The shape of `block=(M, N)`, or of `block=M` for a square."""
    sides = block if isinstance(block, tuple | list) else (block, block)
    if len(sides) != 2:
        raise ValueError(f"block must be a size such as 8 or (8, 4), and is {block!r}")
    return _native.Shape((whole("block", sides[0]), whole("block", sides[1])), whole("q", q))


def blocks_of(
    block: Block | None, length: int | None, blocks: Iterable[Block] | None, q: int
) -> _native.Blocks:
    """What `block` and `length` name, or else `blocks`."""
    if blocks is None:
        shape = shape_of(DEFAULT_BLOCK if block is None else block, q)
        if length is None:
            raise TypeError("length must give the number of blocks, or blocks their sizes")
        return _native.Blocks.equal(shape, whole("length", length))
    if block is not None or length is not None:
        raise TypeError("give blocks, or block and length, but not both")
    if isinstance(blocks, str) or not isinstance(blocks, Iterable):
        raise TypeError(f"blocks must be a list such as [(4, 4), (4, 3)], and is {blocks!r}")
    return _native.Blocks([shape_of(size, q) for size in blocks])


def entry_field(shape: _native.Shape) -> Field:
    """GF(q)."""
    return Field.of_order(shape.q)


def symbol_field(shape: _native.Shape) -> Field:
    """GF(q^M)."""
    return Field.of_order(shape.q ** shape.block[0])


def as_blocks(
    words: ArrayLike,
    block: Block | None,
    blocks: Iterable[Block] | None,
    q: int,
    threads: int | None = None,
) -> tuple[Symbols, _native.Shape]:
    """Any number of one `block`, or whole words of `blocks`, with the shape that encloses them."""
    if blocks is None:
        shape = shape_of(DEFAULT_BLOCK if block is None else block, q)
        return symbol_field(shape).array("words", words, shape.block[1:]), shape
    sizes = blocks_of(block, None, blocks, q)
    array = symbol_field(sizes.shape).array("words", words, (sizes.length, sizes.shape.block[1]))
    sizes.check(raw(array), thread_count(threads))
    return array, sizes.shape


def ranks(
    words: ArrayLike,
    *,
    block: Block | None = None,
    blocks: Iterable[Block] | None = None,
    q: int = 2,
    threads: int | None = None,
) -> NDArray[np.int64]:
    """The rank of each block, from symbols of shape (..., N) to ranks of shape (...).

    `block`, `blocks` and `q` are as for `Code`.

    >>> sumrank.ranks([[0, 0, 0], [255, 255, 255], [1, 2, 4]], block=(8, 3))
    array([0, 1, 3])
    """
    return _ranks(*as_blocks(words, block, blocks, q, threads), threads).astype(np.int64)


def weight(
    words: ArrayLike,
    *,
    block: Block | None = None,
    blocks: Iterable[Block] | None = None,
    q: int = 2,
    threads: int | None = None,
) -> NDArray[np.int64]:
    """The sum-rank weight of each word, which is the sum of the ranks of its blocks.

    The words have the shape (..., length, N). The distance of two words is the weight of their
    difference, which is `a ^ b` where q is a power of 2, and `a - b` on arrays of `galois`.

    >>> print(sumrank.weight([[0, 0, 0], [255, 255, 255], [1, 2, 4]], block=(8, 3)))
    4
    >>> print(sumrank.weight([[1, 3], [2, 0]], blocks=[(2, 2), (1, 1)], q=3))
    3
    """
    array, shape = as_blocks(words, block, blocks, q, threads)
    if array.ndim < 2:
        raise ValueError(
            f"words must have the shape (..., length, {shape.block[1]}), and has {array.shape}"
        )
    weights: NDArray[np.int64] = _ranks(array, shape, threads).sum(axis=-1, dtype=np.int64)
    return weights


def _ranks(blocks: Symbols, shape: _native.Shape, threads: int | None) -> NDArray[np.uint8]:
    found = np.empty(blocks.shape[:-1], np.uint8)
    shape.ranks(raw(blocks), found, thread_count(threads))
    return found


def to_matrices(
    words: ArrayLike,
    *,
    block: Block | None = None,
    blocks: Iterable[Block] | None = None,
    q: int = 2,
) -> NDArray[np.uint8]:
    """Blocks as matrices over GF(q), from the shape (..., N) to (..., M, N).

    Column c holds the coordinates of symbol c in the basis 1, g, …, g^(M−1), where g generates
    GF(q^M). For a prime q those are the symbol's digits, the lowest first. Unequal `blocks` are
    padded with zeros to the most rows and columns.

    >>> sumrank.to_matrices([0b001, 0b110], block=(3, 2))
    array([[1, 0],
           [0, 1],
           [0, 1]], dtype=uint8)
    """
    columns, shape = as_blocks(words, block, blocks, q)
    if entry_field(shape).degree > 1:
        columns = columns.copy()
        shape.to_coordinates(raw(columns))
    matrices = np.empty((*columns.shape[:-1], *shape.block), np.uint8)
    for row in range(shape.block[0] - 1):
        higher = columns // shape.q
        matrices[..., row, :], columns = columns - higher * shape.q, higher
    matrices[..., -1, :] = columns
    return matrices


def from_matrices(matrices: ArrayLike, *, q: int = 2) -> Symbols:
    """The inverse of `to_matrices`, from the shape (..., M, N) to (..., N).

    >>> sumrank.from_matrices([[1, 0], [0, 1], [0, 1]])
    array([1, 6], dtype=uint8)
    """
    field = entry_field(shape_of(1, q))
    entries = field.array("matrices", matrices)
    if entries.ndim < 2:
        raise ValueError(f"matrices must have the shape (..., M, N), and has {entries.shape}")
    shape = shape_of((entries.shape[-2], entries.shape[-1]), q)
    columns = entries[..., -1, :].astype(symbol_field(shape).dtype, order="C")
    for row in reversed(range(shape.block[0] - 1)):
        columns *= shape.q
        columns += entries[..., row, :]
    if field.degree > 1:
        shape.combine(raw(columns))
    return columns
