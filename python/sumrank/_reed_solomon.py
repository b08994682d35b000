"""Reed–Solomon codes as other software writes them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import BytesLike, thread_count, whole
from ._arrays import Field, Marks, Symbols, mask
from ._result import Result

MAX_PARAMETER = 2**32 - 1


class ReedSolomon:
    """A Reed–Solomon code with the words of libfec, `reedsolo`, CCSDS, DVB, QR codes and the like.

    A word is its `dimension` symbols of data and then its parity, with the highest coefficient
    first. Symbols have 3 to 16 `bits`. The `modulus` is any primitive polynomial, and is Conway's
    by default, which for 8 bits is 0x11D. With α as its root, the roots of the generator polynomial
    are α^(`root_step`·(`first_root` + j)). Those two are libfec's `prim` and `fcr`.

    Each method takes an array whose last axis is one word, or bytes with any number of them end to
    end. The code is immutable, threads can share it, and it pickles.

    >>> code = sumrank.ReedSolomon(9, 5)
    >>> received = code.encode(b"hello")
    >>> received[0] = received[3] = received[4] = 0
    >>> bytes(code.decode(received, erased=[3, 4]).messages)
    b'hello'
    """

    length: int
    """The number of symbols in a word."""
    dimension: int
    """The number of those that are data."""
    distance: int
    """It corrects e errors and s erasures whenever 2e + s is below this."""
    bits: int
    """The number of bits in a symbol."""
    modulus: int
    first_root: int
    root_step: int
    dtype: np.dtype[np.unsignedinteger[Any]]
    """The type of the symbols in the arrays that it returns."""

    def __init__(
        self,
        length: int,
        dimension: int,
        *,
        bits: int = 8,
        modulus: int | None = None,
        first_root: int = 0,
        root_step: int = 1,
        backend: str = "auto",
    ) -> None:
        size = whole("length", length), whole("dimension", dimension)
        bits = whole("bits", bits, most=MAX_PARAMETER)
        modulus = None if modulus is None else whole("modulus", modulus, most=MAX_PARAMETER)
        roots = whole("first_root", first_root), whole("root_step", root_step)
        self._adopt(_native.ReedSolomon(size, bits, modulus, roots, backend), name=None)

    def _adopt(self, native: _native.ReedSolomon, name: str | None) -> Self:
        self._native, self._name = native, name
        self.length, self.dimension = native.size
        self.bits, self.modulus, self.first_root, self.root_step = native.parameters
        self.distance = self.length - self.dimension + 1
        self._symbols = Field(self.bits, self.modulus)
        self.dtype = self._symbols.dtype
        return self

    @classmethod
    def named(cls, name: str, *, backend: str = "auto") -> Self:
        """A standard's code: `ccsds`, `ccsds-dual`, which is in the basis that is sent, or `dvb`.

        >>> sumrank.ReedSolomon.named("dvb")
        <ReedSolomon (204, 188): dvb>
        """
        return cls.__new__(cls)._adopt(_native.ReedSolomon.named(name, backend), name)

    def shortened(self, length: int) -> Self:
        """The code with as much parity, and less data.

        >>> sumrank.ReedSolomon.named("ccsds-dual").shortened(160)
        <ReedSolomon (160, 128): ccsds-dual>
        """
        native = self._native.shortened(whole("length", length))
        return self.__new__(type(self))._adopt(native, self._name)

    def encode(self, data: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The words, from symbols of shape (..., dimension) to (..., length)."""
        array = self._array("data", data, self.dimension)
        words = np.empty((*array.shape[:-1], self.length), self.dtype)
        words[..., : self.dimension] = array
        self._native.encode_in_place(words, thread_count(threads))
        return words

    def messages(self, words: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The data of words, without checking that they are codewords."""
        thread_count(threads)
        return self._array("words", words, self.length)[..., : self.dimension].copy()

    def decode(
        self, received: ArrayLike, *, erased: Marks | None = None, threads: int | None = None
    ) -> Result:
        """Corrects each word, and leaves the array that it is given alone.

        `erased` lists positions, which are the same for every word, or holds a boolean for each
        symbol. The result's `weight` is the number of errors outside the erasures.
        """
        return self._correct(self._array("received", received, self.length).copy(), erased, threads)

    def correct(
        self, words: BytesLike, *, erased: Marks | None = None, threads: int | None = None
    ) -> Result:
        """As `decode`, but in place, on a `bytearray` or a contiguous array of the code's `dtype`.

        >>> words = bytearray(b"jello" + bytes(sumrank.ReedSolomon(9, 5).encode(b"hello")[5:]))
        >>> print(sumrank.ReedSolomon(9, 5).correct(words).weight, words[:5])
        1 bytearray(b'hello')
        """
        array = self._array("words", words, self.length)
        is_own = array.size == 0 or np.may_share_memory(array, words)
        if isinstance(words, bytes) or not (is_own and array.flags.writeable):
            raise TypeError(
                f"words must be a writable and contiguous buffer of {self.dtype}: "
                "decode takes any other"
            )
        return self._correct(array, erased, threads)

    def _correct(self, words: Symbols, erased: Marks | None, threads: int | None) -> Result:
        leading = words.shape[:-1]
        ok, weight = np.empty(leading, np.bool_), np.empty(leading, np.int64)
        marks = None if erased is None else mask("erased", erased, words.shape)
        self._native.correct(words, marks, (ok, weight), thread_count(threads))
        return Result(words, ok, weight, self, threads)

    def _array(self, name: str, values: ArrayLike, size: int) -> Symbols:
        """The values in rows of this size. Bytes have no shape, so they are cut into rows."""
        if isinstance(values, bytes | bytearray | memoryview) and np.ndim(memoryview(values)) == 1:
            if memoryview(values).itemsize < self.dtype.itemsize:
                raise TypeError(f"symbols of {self.bits} bits do not fit in bytes: give integers")
            flat = self._symbols.array(name, values)
            if flat.size % size:
                raise ValueError(f"{name} must have a multiple of {size} symbols, not {flat.size}")
            return flat if flat.size == size else flat.reshape(-1, size)
        return self._symbols.array(name, values, (size,))

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        if self._name is not None:
            return self._shortened_standard, (self._name, self.length)
        keywords = {
            key: getattr(self, key) for key in ("bits", "modulus", "first_root", "root_step")
        }
        return partial(type(self), **keywords), (self.length, self.dimension)

    @classmethod
    def _shortened_standard(cls, name: str, length: int) -> Self:
        """Pickles name this method, so it must stay."""
        return cls.named(name).shortened(length)

    def __eq__(self, other: object) -> bool:
        return repr(self) == repr(other) if isinstance(other, ReedSolomon) else NotImplemented

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        parameters = self._name or (
            f"bits={self.bits}, modulus={self.modulus:#x}, "
            f"first_root={self.first_root}, root_step={self.root_step}"
        )
        return f"<ReedSolomon ({self.length}, {self.dimension}): {parameters}>"
