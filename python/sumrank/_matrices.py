"""Generator and check matrices, in each form that a user may hold one."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._arrays import Dimensions, Field, Symbols, check_matrix_size, is_sage
from ._blocks import entry_field, symbol_field

Rows: TypeAlias = Any
"""A matrix of lists, NumPy, `galois` or SageMath, or a list of tuples of such matrices."""


def sizes_in(rows: Rows) -> list[tuple[int, int]] | None:
    """The size of each matrix of the first row, if that is a tuple of matrices."""
    if len(_dimensions(rows)) != 4:
        return None
    sizes = [_dimensions(matrix) for matrix in rows[0]]
    if any(len(size) != 2 for size in sizes):
        raise ValueError(f"rows[0] must be a tuple of matrices, and has the shapes {sizes}")
    return [(size[0], size[1]) for size in sizes]


def read_rows(rows: Rows, blocks: _native.Blocks) -> tuple[Symbols, int]:
    """The rows as one matrix, and the degree of its field over GF(q)."""
    dimensions = _dimensions(rows)
    if len(dimensions) == 4:
        field, degree = entry_field(blocks.shape), 1
        rows = [_entries(f"rows[{at}]", row, blocks, field) for at, row in enumerate(rows)]
    elif len(dimensions) == 2:
        check_matrix_size(*dimensions)
        field, degree = _field_of_rows(dimensions[1], blocks)
    else:
        raise ValueError(
            f"rows must be a matrix or a list of tuples of matrices, and has the shape {dimensions}"
        )
    return field.array("rows", rows), degree


def _field_of_rows(width: int, blocks: _native.Blocks) -> tuple[Field, int]:
    shape, sizes = blocks.shape, blocks.sizes
    forms = {sum(rows * columns for rows, columns in sizes): (entry_field(shape), 1)}
    if all(rows == shape.block[0] for rows, _ in sizes):
        forms[sum(columns for _, columns in sizes)] = symbol_field(shape), shape.block[0]
    if width not in forms:
        wanted = " or ".join(f"{count} over {field}" for count, (field, _) in forms.items())
        raise ValueError(f"a row has {width} entries, and the blocks {blocks} take {wanted}")
    return forms[width]


def _entries(name: str, row: Rows, blocks: _native.Blocks, field: Field) -> Symbols:
    """The entries of a tuple of matrices, block by block and row by row."""
    if not _dimensions(row):
        raise TypeError(f"{name} must be a tuple of matrices, and is {row!r:.40}")
    matrices = [field.array(f"{name}[{at}]", matrix) for at, matrix in enumerate(row)]
    if (sizes := [matrix.shape for matrix in matrices]) != blocks.sizes:
        raise ValueError(f"{name} has matrices of the sizes {sizes}, and the blocks are {blocks}")
    return np.concatenate([matrix.ravel() for matrix in matrices])


def _dimensions(values: Rows) -> Dimensions:
    """The shape that the first item at each depth gives, since the others may differ."""
    if isinstance(values, np.ndarray) and (values.dtype.kind != "O" or values.size == 0):
        return tuple(values.shape)
    if hasattr(values, "nrows"):
        return values.nrows(), values.ncols()
    if isinstance(values, list | tuple | bytes) or (isinstance(values, np.ndarray) and values.ndim):
        return (len(values), *(_dimensions(values[0]) if len(values) else ()))
    if is_sage(values):
        return (len(values),) if hasattr(values, "dot_product") else ()
    return np.shape(values)
