"""From whatever the caller holds to the contiguous arrays that the native module takes."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Set as AbstractSet
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import refuse_mask, whole

Symbols: TypeAlias = NDArray[np.unsignedinteger[Any]]
Dimensions: TypeAlias = tuple[int, ...]
Marks: TypeAlias = ArrayLike | AbstractSet[int]
"""Some places of a word: their positions, or a boolean for each place."""

BYTE = np.dtype(np.uint8)

MAX_MATRIX_ENTRIES = 2**26


class Field:
    """GF(p^degree), whose elements are the integers below its order. By default it is Conway's."""

    def __init__(self, degree: int, modulus: int | None = None, *, p: int = 2) -> None:
        self.p, self.degree, self._modulus = p, degree, modulus
        self.order: int = p**degree
        self.bits: int = (self.order - 1).bit_length()
        width = next(width for width in (1, 2, 4, 8) if self.bits <= 8 * width)
        self.dtype: np.dtype[np.unsignedinteger[Any]] = np.dtype(f"<u{width}")

    @classmethod
    def of_order(cls, order: int) -> Self:
        order = whole("field", order, least=2, most=2**64)
        p = next((factor for factor in range(2, 256) if order % factor == 0), None)
        if p is None or p ** (degree := round(math.log(order, p))) != order:
            raise ValueError(
                f"field must be a power of 2 or of another prime below 256, and is {order}"
            )
        return cls(degree, p=p)

    @classmethod
    def of_sage(cls, ring: Any) -> Self:  # noqa: ANN401
        """The same field as SageMath's, which must stand on Conway's polynomial."""
        if not (ring.is_finite() and ring.is_field()):
            raise ValueError(f"the entries must be in a finite field, and are in: {ring}")
        field = cls.of_order(ring.order())
        field._check_sage_field("this", ring)
        return field

    def __str__(self) -> str:
        return f"GF({self.order})" if self.bits <= 16 else f"GF({self.p}^{self.degree})"

    def array(self, name: str, values: ArrayLike, trailing: Dimensions = ()) -> Symbols:
        """The values, each checked, in an array whose shape ends in `trailing`."""
        array = self.unchecked_array(name, values, trailing)
        self.check(name, array)
        return array

    def unchecked_array(self, name: str, values: ArrayLike, trailing: Dimensions) -> Symbols:
        """The same, but an array that needs no conversion is left for the native module to check.

        That saves a pass over it. If the native module refuses it, `check` then names the cause.
        """
        if type(values) is np.ndarray and values.dtype is self.dtype and values.flags.c_contiguous:
            array = values
        else:
            integers = self._integers(name, values)
            self.check(name, integers)
            array = np.asarray(integers, self.dtype, order="C")
        if trailing and array.shape[-len(trailing) :] != trailing:
            wanted = ", ".join(["...", *map(str, trailing)])
            raise ValueError(f"{name} must have the shape ({wanted}), and has {array.shape}")
        return array

    def check(self, name: str, array: NDArray[Any]) -> None:
        """Raises an error that names the first value outside the field, if there is one."""
        is_unsigned = array.dtype.kind in "ub"
        if array.size == 0 or (is_unsigned and 256**array.itemsize <= self.order):
            return
        least, greatest = 0 if is_unsigned else int(array.min()), int(array.max())
        if least >= 0 and greatest < self.order:
            return
        wrong = least if least < 0 else greatest
        # Another thread may have changed it again, so this search cannot be one that fails.
        index = np.unravel_index(np.argmax(array == wrong), array.shape)
        raise ValueError(
            f"{_place(name, index)} is {wrong}, which is outside {self}: "
            f"its elements are 0 to {self.order - 1}"
        ) from None

    def _integers(self, name: str, values: ArrayLike) -> NDArray[Any]:
        array = _plain_array(name, values, self)
        if array.dtype.kind in "uib":
            return array
        if isinstance(values, np.ndarray) and array.dtype.kind != "O":
            raise TypeError(f"{name} must hold integers, and has the type {array.dtype}")
        # NumPy makes floats of a list that has both small integers and those past 2^63.
        items = np.array(_readable(name, values, self), dtype=object)
        for index, item in np.ndenumerate(items):
            if type(item) is int:
                continue
            try:
                items[index] = operator.index(_readable(name, item, self))
            except TypeError:
                raise TypeError(
                    f"{_place(name, index)} must be an integer, "
                    f"and is the {type(item).__name__} {item!r:.40}"
                ) from None
        return items

    def _from_sage(self, name: str, value: Any) -> Any:  # noqa: ANN401
        """The integers of SageMath's matrix, vector or element."""
        if hasattr(value, "nrows"):
            ring, entries, shape = value.base_ring(), value.list(), value.dimensions()
        elif hasattr(value, "dot_product"):
            ring, entries, shape = value.base_ring(), value.list(), (len(value),)
        else:
            ring, entries, shape = value.parent(), [value], ()
        if ring.characteristic() > 0:
            if not (ring.is_finite() and ring.is_field()):
                raise ValueError(f"{name} must be over {self}, and is over: {ring}")
            self._check_sage_field(name, ring)
            entries = [int(x if ring.degree() == 1 else x.to_integer()) for x in entries]
        return np.array(entries, object).reshape(shape) if shape else entries[0]

    def _check_sage_field(self, name: str, ring: Any) -> None:  # noqa: ANN401
        p, degree = int(ring.characteristic()), int(ring.degree())
        coefficients = ring.modulus().list() if degree > 1 else []
        self._check_other_field(name, p, degree, [int(c) for c in coefficients])

    def _check_galois_field(self, name: str, other: Any) -> None:  # noqa: ANN401
        coefficients = other.irreducible_poly.coeffs.tolist()[::-1]
        self._check_other_field(name, other.characteristic, other.degree, coefficients)

    def _check_other_field(self, name: str, p: int, degree: int, modulus: list[int]) -> None:
        """Another library's integers are ours in the prime field, and on the same modulus."""
        if (p, degree) == (self.p, 1):
            return
        if (p, degree) != (self.p, self.degree):
            other = f"{p}^{degree}" if degree > 1 else p
            raise ValueError(f"{name} is over GF({other}), and must be over {self}")
        wanted = self._modulus or _native.conway_polynomial(degree, p)
        ours = [wanted // p**power % p for power in range(degree + 1)]
        if modulus != ours:
            whose = "" if self._modulus else "Conway's, "
            raise ValueError(
                f"{name} is over a field with the modulus {_polynomial(modulus)}, "
                f"and {self} here has {whose}{f'{wanted:#x}' if p == 2 else _polynomial(ours)}"
            )


BITS = Field(1)


def is_sage(value: object) -> bool:
    """Whether it is one of SageMath's elements, which include vectors and matrices."""
    element = sys.modules.get("sage.structure.element")
    return element is not None and isinstance(value, element.Element)


def _plain_array(name: str, values: ArrayLike, field: Field | None = None) -> NDArray[Any]:
    """As `np.asarray`, which would drop masks and fields, and take `bytes` for text."""
    readable = _readable(name, values, field)
    try:
        return np.asarray(readable)
    except ValueError as error:
        raise ValueError(f"{name} has rows of different lengths") from error


def _readable(name: str, values: Any, field: Field | None) -> Any:  # noqa: ANN401
    """It checks what it finds at any depth. The rows of numbers are not searched."""
    if isinstance(values, bytes):
        return np.frombuffer(values, BYTE)
    refuse_mask(name, values)
    if isinstance(values, list | tuple) and values and not isinstance(values[0], int | np.number):
        return [_readable(name, item, field) for item in values]
    if field is not None and is_sage(values):
        return field._from_sage(name, values)
    if field is not None and hasattr(type(values), "irreducible_poly"):
        field._check_galois_field(name, type(values))
    return values


def _polynomial(coefficients: list[int]) -> str:
    """Its text, from the constant term first."""
    powers = ["", "x", *(f"x^{power}" for power in range(2, len(coefficients)))]
    terms = zip(coefficients, powers, strict=True)
    return " + ".join([f"{'' if c == 1 and x else c}{x}" for c, x in terms if c][::-1])


def _place(name: str, index: tuple[Any, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if index else name


def raw(array: Symbols) -> NDArray[np.uint8]:
    """A view of the bytes of a contiguous array."""
    return array if array.itemsize == 1 else array.reshape(-1).view(BYTE)


def mask(name: str, values: Marks, shape: Dimensions) -> NDArray[np.uint8]:
    """A boolean for each place of this shape, from booleans or from one list of positions."""
    array = _plain_array(name, list(values) if isinstance(values, AbstractSet) else values)
    if array.dtype != np.bool_:
        array = _marked(name, array, shape[-1])
    if array.shape[-1:] != shape[-1:]:
        raise ValueError(f"{name} must have the shape (..., {shape[-1]}), and has {array.shape}")
    return np.ascontiguousarray(broadcast(name, array, shape)).view(BYTE)


def _marked(name: str, positions: NDArray[Any], length: int) -> NDArray[np.bool_]:
    if positions.ndim != 1 or (positions.size > 0 and positions.dtype.kind not in "uiO"):
        raise TypeError(
            f"{name} must be booleans or one list of positions, "
            f"and has the type {positions.dtype} and the shape {positions.shape}"
        )
    listed = [whole(f"a position in {name}", at, most=length - 1) for at in positions.tolist()]
    if len(listed) == length and max(listed) <= 1:
        raise TypeError(f"{name} has a 0 or a 1 for each place: if it is a mask, give booleans")
    marks = np.zeros(length, np.bool_)
    marks[listed] = True
    return marks


def broadcast(name: str, array: NDArray[Any], shape: Dimensions) -> NDArray[Any]:
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(f"{name} has the shape {array.shape}, and needs {shape}") from None


def check_matrix_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise ValueError(f"a matrix of {rows} by {columns} is past the limit of 2^26 entries")
