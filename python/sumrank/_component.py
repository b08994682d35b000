"""Codes in the Hamming metric, from which sum-rank codes are made."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import optional_whole, thread_count, whole
from ._arrays import BITS, Field, Marks, Symbols, check_matrix_size, mask, raw
from ._result import Result


class Component:
    """A Hamming-metric code over GF(`field`), named by a SPEC as in the `sumrank` command.

    Over any field a SPEC may be `bch:δ`, `goppa:R`, `linear:FILE`, `checks:FILE`, `zero`,
    `repetition` or `full`, and GF(4) has more. Up to the size of its field, `bch:δ` is a
    Reed–Solomon code in our own convention: for the words of other software, use `ReedSolomon`.
    With `any_distance`, a code whose distance is too costly to find gets the lower bound that was
    proved, and is not refused.

    >>> code = sumrank.Component("bch:33", length=255, field=256)
    >>> code
    <Component [255, 223, 33] over GF(256): bch:33,length=255,offset=0>
    >>> received = code.encode(np.arange(223))
    >>> received[:16] ^= 0xFF
    >>> code.decode(received).messages[:4]
    array([0, 1, 2, 3], dtype=uint8)
    """

    length: int
    """The number of symbols in a word."""
    field: int
    """The order of the field of its symbols."""
    bits: int
    """⌊log₂ of the number of codewords⌋, which is the dimension over GF(2) where there is one."""
    distance: int | None
    """A lower bound on the minimum Hamming distance, or `None` for the zero code."""
    spec: str | None
    """Its SPEC, with nothing left to a default. Outside GF(4), a stated matrix has none."""
    is_additive: bool
    """Whether it was given as a span over GF(2). Its messages are then bits, and not symbols."""

    _matrix: tuple[bool, Symbols]
    """Where there is no SPEC: whether its rows are checks, and the rows."""

    def __init__(
        self,
        spec: str,
        *,
        length: int,
        field: int = 4,
        any_distance: bool = False,
        backend: str = "auto",
    ) -> None:
        length, symbols = whole("length", length), Field.of_order(field)
        size = symbols.p, symbols.degree
        self._adopt(_native.Component(spec, length, size, any_distance, backend))
        warn_of(self._native)

    def _adopt(self, native: _native.Component) -> None:
        self._native = native
        p, degree = native.field_size
        self._symbols = Field(degree, p=p)
        self._message_entries = BITS if native.is_additive else self._symbols
        self._message_length = native.message_length
        self.length, self.field = native.length, self._symbols.order
        self.bits = (self._message_entries.order**self._message_length).bit_length() - 1
        self.distance, self.spec = native.distance, native.spec
        self.is_additive = native.is_additive

    @classmethod
    def _of(cls, native: _native.Component) -> Self:
        component = cls.__new__(cls)
        component._adopt(native)
        return component

    @classmethod
    def from_generator(
        cls,
        rows: ArrayLike,
        *,
        field: int = 4,
        distance: int | None = None,
        additive: bool = False,
        any_distance: bool = False,
    ) -> Self:
        """The span of a matrix's rows. With `additive`, which needs GF(4), it is over GF(2).

        A short search finds the distance. If you state it, it is refused when that search finds a
        lighter word.

        >>> rows = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
        >>> sumrank.Component.from_generator(rows).distance
        4
        """
        role: Literal["additive", "linear"] = "additive" if additive else "linear"
        return cls._from_matrix(role, rows, Field.of_order(field), distance, any_distance)

    @classmethod
    def from_checks(
        cls,
        rows: ArrayLike,
        *,
        field: int = 4,
        distance: int | None = None,
        any_distance: bool = False,
    ) -> Self:
        """The linear code with this parity-check matrix. The rest is as for `from_generator`.

        >>> sumrank.Component.from_checks([[1, 1, 1, 1, 1]], field=16, distance=2)
        <Component [5, 4, 2] over GF(16)>
        """
        return cls._from_matrix("checks", rows, Field.of_order(field), distance, any_distance)

    @classmethod
    def _from_matrix(
        cls,
        role: Literal["linear", "additive", "checks"],
        rows: ArrayLike,
        field: Field,
        distance: int | None,
        any_distance: bool,
    ) -> Self:
        matrix = field.array("rows", rows)
        if matrix.ndim != 2:
            raise ValueError(f"rows must be a matrix, and has the shape {matrix.shape}")
        check_matrix_size(*matrix.shape)
        if role == "additive" and field.order != 4:
            raise ValueError(f"an additive code must be over GF(4), and this is over {field}")
        size, distance = (field.p, field.degree), optional_whole("distance", distance)
        component = cls._of(
            _native.Component.from_matrix(
                raw(matrix), matrix.shape[1], size, role, distance, any_distance
            )
        )
        if component.spec is None:
            component._matrix = role == "checks", matrix.copy()
        return component

    @property
    def dimension(self) -> float:
        """The dimension over its field. It is an `int`, unless an additive code's ends in ½."""
        symbols, rest = divmod(self._message_length, 2 if self.is_additive else 1)
        return symbols + 0.5 if rest else symbols

    def encode(self, messages: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The codewords, from symbols of shape (..., dimension) to (..., length)."""
        array = self._message_entries.array("messages", messages, (self._message_length,))
        words = np.empty((*array.shape[:-1], self.length), self._symbols.dtype)
        self._native.encode(raw(array), raw(words), thread_count(threads))
        return words

    def messages(self, words: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The messages of codewords, without checking that they are codewords."""
        array = self._symbols.array("words", words, (self.length,))
        messages = np.empty((*array.shape[:-1], self._message_length), self._symbols.dtype)
        self._native.messages(raw(array), raw(messages), thread_count(threads))
        return messages

    def contains(self, words: ArrayLike) -> NDArray[np.bool_]:
        """Whether each word is a codeword."""
        array = self._symbols.array("words", words, (self.length,))
        verdicts: NDArray[np.bool_] = (self.encode(self.messages(array)) == array).all(axis=-1)
        return verdicts

    def decode(
        self, received: ArrayLike, *, erased: Marks | None = None, threads: int | None = None
    ) -> Result:
        """Corrects e errors and s erasures in each word, whenever 2e + s is below the distance.

        `erased` lists positions, which are the same for every word, or holds a boolean for each
        symbol, and is then broadcast to the shape of `received`.
        """
        words = self._symbols.array("received", received, (self.length,))
        leading = words.shape[:-1]
        codewords = np.empty_like(words)
        ok, weight = np.empty(leading, np.bool_), np.empty(leading, np.int64)
        marks = None if erased is None else mask("erased", erased, words.shape)
        self._native.decode(raw(words), marks, (raw(codewords), ok, weight), thread_count(threads))
        return Result(codewords, ok, weight, self, threads)

    def decoder(self) -> ComponentDecoder:
        """Its built-in decoder in the form of a plug-in, to wrap or to compare with."""
        return ComponentDecoder(self)

    def generator_matrix(self) -> Symbols:
        """The codewords of the unit messages, one in each row."""
        check_matrix_size(self._message_length, self.length)
        return self.encode(np.identity(self._message_length, self._symbols.dtype))

    def check_matrix(self) -> Symbols:
        """A parity-check matrix of full rank. An additive code has none."""
        check_matrix_size(self.length - int(self.dimension), self.length)
        return self._native.check_matrix().view(self._symbols.dtype).reshape(-1, self.length)

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        if self.spec is not None:
            named = partial(type(self), length=self.length, field=self.field, any_distance=True)
            return named, (self.spec,)
        are_checks, rows = self._matrix
        build = self.from_checks if are_checks else self.from_generator
        return partial(build, field=self.field, distance=self.distance or 1), (rows,)

    def _key(self) -> tuple[object, ...]:
        source = self.spec or (self._matrix[0], self._matrix[1].tobytes())
        return self.length, self.field, self.distance, source

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Component) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.length, self.field, self.bits, self.spec))

    def __repr__(self) -> str:
        spec = "" if self.spec is None else f": {self.spec:.60}{'…' * (len(self.spec) > 60)}"
        distance = "∞" if self.distance is None else self.distance
        return (
            f"<Component [{self.length}, {self.dimension}, {distance}] over {self._symbols}{spec}>"
        )


class ComponentDecoder:
    """The built-in decoder of a `Component`, as an `ErasureDecoder`."""

    def __init__(self, component: Component) -> None:
        self._component = component
        self.erasure_distance = component._native.erasure_distance()
        self.radius = (self.erasure_distance - 1) // 2

    def correct(self, word: ArrayLike) -> Symbols | None:
        """The codeword within the radius, or `None`."""
        return self.correct_with_erasures(word, [])

    def correct_with_erasures(self, word: ArrayLike, erased: Sequence[int]) -> Symbols | None:
        """The codeword that has 2e + s below `erasure_distance`, or `None`."""
        marks = np.zeros(self._component.length, np.bool_)
        marks[[whole("an erased position", at, most=len(marks) - 1) for at in erased]] = True
        result = self._component.decode(word, erased=marks)
        return result.codewords if result.ok else None

    def __repr__(self) -> str:
        return f"<ComponentDecoder of {self._component!r}>"


def warn_of(*components: _native.Component) -> None:
    """Passes on each sign that the file of a matrix means another code."""
    for component in components:
        for warning in component.warnings:
            warnings.warn(warning, stacklevel=3)
