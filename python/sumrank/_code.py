"""Sum-rank codes of every family and shape."""

from __future__ import annotations

import hashlib
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import optional_whole, thread_count, whole
from ._arrays import BYTE, Field, Marks, Symbols, raw
from ._blocks import Block, blocks_of, entry_field, shape_of, symbol_field
from ._component import Component, warn_of
from ._decoder import Decoder
from ._hints import HintsLike
from ._list_decoder import ListDecoder
from ._matrices import Rows, read_rows, sizes_in
from ._plug_in import HammingDecoder
from ._result import Result


class Code:
    """A code in the sum-rank metric. It is immutable, threads can share it, and it pickles.

    A word is `length` blocks. A block is a matrix over GF(`q`) of `block` = (M, N) rows and
    columns, 2×2 by default, and is held as its N columns, each one symbol of GF(q^M). In place of
    both, `blocks` lists the size of each. A word is then padded with zeros to the largest.

    Give either the least `distance`, or the `components` as SPECs or as `Component`s, C1 first.
    The families are `sr`, `plain`, `first-column`, `columns`, `lrs`, `gabidulin` and
    `sum-rank-bch`, and `from_generator` makes any other code. With `interleave=S`, the rows of an
    `lrs` or `gabidulin` code hold S words, which are decoded together, past half the distance.
    The `backend` is the instruction set, which changes no result.

    >>> code = sumrank.Code(length=255, distance=33, block=(8, 8))
    >>> code
    <Code sr: 255 blocks of 8x8 over GF(2), 15640 bits, distance 33>
    >>> received = code.encode(np.ones(code.bits, dtype=int))
    >>> received[:16] ^= 0xFF  # Every bit of 16 blocks flips, and each error has rank 1.
    >>> result = code.decode(received)
    >>> print(result.ok, result.weight, result.messages.all())
    True 16 True
    """

    length: int
    """ℓ, the number of blocks in a word."""
    block: tuple[int, int]
    """(M, N), the rows and the columns of a block, or the most that any has."""
    q: int
    """The order of the field of a block's entries."""
    family: str
    interleave: int
    """S, the number of words that share the rows of a block. It is 1 unless you asked for more."""
    dimension: int
    """The dimension over GF(q)."""
    digits: int
    """The length of a message, whose digits are in GF(p) for the prime p that divides q."""
    bits: int
    """⌊log₂ of the number of codewords⌋. Where p is 2 it equals `digits`."""
    distance: int
    """d, a lower bound that is proved unless you stated it. `sumrank.distance` is exact."""
    radius: int
    """⌊(d − 1)/2⌋, the weight that `decode` always corrects."""
    reach: int
    """The greatest weight that `decode` tries. Only interleaving puts it above the radius."""
    dtype: np.dtype[np.unsignedinteger[Any]]
    """The type of the symbols in the arrays that it returns."""
    _recipe: partial[Any]
    """What builds it again, for pickling."""

    def __init__(
        self,
        *,
        length: int | None = None,
        distance: int | None = None,
        block: Block | None = None,
        blocks: Iterable[Block] | None = None,
        q: int = 2,
        family: str = "sr",
        components: Sequence[str | Component] = (),
        interleave: int = 1,
        backend: str = "auto",
    ) -> None:
        if isinstance(components, str | Component):
            raise TypeError("components must be a list, with C1 first")
        if blocks is None and length is None:
            length = _implied_length(family, components)
        sizes = blocks_of(block, length, blocks, q)
        shape, length = sizes.shape, sizes.length
        distance, interleave = optional_whole("distance", distance), whole("interleave", interleave)
        if family == "sr" and distance is None and not all(isinstance(c, str) for c in components):
            _check_components(sizes, interleave, components)
            build = partial(
                Component, length=length, field=symbol_field(shape).order, backend=backend
            )
            parts = tuple(
                part if isinstance(part, Component) else build(part) for part in components
            )
            self._adopt(_native.Code.from_components(shape, [part._native for part in parts]))
            self.components = parts
            self._recipe = partial(type(self), block=self.block, q=self.q, components=parts)
        else:
            specs = [_spec_of(part, family) for part in components]
            self._adopt(_native.Code(sizes, family, distance, specs, interleave, backend))
            warn_of(*self._native.components)

    def _adopt(self, native: _native.Code) -> None:
        self._native, self._blocks = native, native.blocks
        shape = self._blocks.shape
        self._symbols, self._entries = symbol_field(shape), entry_field(shape)
        self._digits = Field(1, p=self._entries.p)
        self.length, self.block, self.q = self._blocks.length, shape.block, shape.q
        self.family = native.family or ("sr" if native.components else "lrs")
        self.interleave = native.interleave
        self.dimension, self.digits, self.bits = native.dimension, native.digits, native.bits
        self.distance, self.reach = native.distance, native.reach
        self.radius = (self.distance - 1) // 2
        self.dtype = self._symbols.dtype
        self._word_shape = (self.length, self.block[1])
        self._recipe = partial(self.from_arguments, arguments=tuple(native.arguments or ()))

    @classmethod
    def _of(cls, native: _native.Code) -> Self:
        code = cls.__new__(cls)
        code._adopt(native)
        return code

    @classmethod
    def from_arguments(cls, arguments: str | Iterable[str]) -> Self:
        """The code that these arguments name to the `sumrank` command.

        >>> sumrank.Code.from_arguments("--family gabidulin --block 8 -d 5")
        <Code gabidulin: 1 block of 8x8 over GF(2), 32 bits, distance 5>
        """
        text = arguments if isinstance(arguments, str) else " ".join(arguments)
        native = _native.Code.from_arguments(text)
        warn_of(*native.components)
        for warning in native.warnings:
            warnings.warn(warning, stacklevel=2)
        return cls._of(native)

    @classmethod
    def from_generator(
        cls,
        rows: Rows,
        *,
        q: int = 2,
        block: Block | None = None,
        length: int | None = None,
        blocks: Iterable[Block] | None = None,
        distance: int | None = None,
        backend: str = "auto",
    ) -> Self:
        """The span of a matrix's rows, which may be dependent. Its family is `matrix`.

        The matrix may be lists, or one of NumPy, `galois` or SageMath. A row is either

        - the symbols of a word, without padding. The span is then over GF(q^M);
        - its entries, block by block and row by row. The span is then over GF(q);
        - or a tuple of its blocks as matrices, which then need no other sizes.

        The `distance` is what a short search proves. If you state it, it is refused when that
        search finds a lighter word.

        >>> rows = [([[1, 0], [0, 1]], [[1]]), ([[0, 1], [2, 0]], [[1]])]
        >>> sumrank.Code.from_generator(rows, q=3)
        <Code matrix: blocks 2x2,1x1 over GF(3), dimension 2, distance 2>
        """
        sizes = _blocks_of_rows(rows, block, length, blocks, q)
        return cls._from_matrix(rows, sizes, distance, backend, are_checks=False)

    @classmethod
    def from_checks(
        cls,
        rows: Rows,
        *,
        q: int = 2,
        block: Block | None = None,
        length: int | None = None,
        blocks: Iterable[Block] | None = None,
        distance: int | None = None,
        backend: str = "auto",
    ) -> Self:
        """The words that are orthogonal to these rows, under Σ xᵢyᵢ. See `from_generator`.

        >>> sumrank.Code.from_checks([[1, 2, 3, 4]], q=3, block=2, length=2)
        <Code matrix: 2 blocks of 2x2 over GF(3), dimension 6, distance 1>
        """
        sizes = _blocks_of_rows(rows, block, length, blocks, q)
        return cls._from_matrix(rows, sizes, distance, backend, are_checks=True)

    @classmethod
    def _from_matrix(
        cls,
        rows: Rows,
        blocks: _native.Blocks,
        distance: int | None,
        backend: str,
        *,
        are_checks: bool,
    ) -> Self:
        (matrix, degree), distance = read_rows(rows, blocks), optional_whole("distance", distance)
        return cls._of(
            _native.Code.from_matrix(
                blocks, raw(matrix), matrix.shape[1], degree, are_checks, distance, backend
            )
        )

    @classmethod
    def from_evaluation_blocks(
        cls, classes: ArrayLike, points: ArrayLike, *, distance: int, block: Block, q: int = 2
    ) -> Self:
        """The linearized Reed–Solomon code on your own classes and points.

        Symbol c of block b is Σ fᵢ·Eⁱ(points[b, c]), where E(x) = classes[b]·x^q. The classes have
        different norms, and each block's N points are independent over GF(q).

        >>> sumrank.Code.from_evaluation_blocks([1], [[3, 5, 9]], distance=3, block=(4, 3))
        <Code lrs: 1 block of 4x3 over GF(2), 4 bits, distance 3>
        """
        shape = shape_of(block, q)
        classes = symbol_field(shape).array("classes", classes)
        points = symbol_field(shape).array("points", points, shape.block[1:])
        if classes.ndim != 1 or points.shape[:-1] != classes.shape:
            raise ValueError(
                "classes and points must have the shapes (length,) and (length, N), "
                f"and have {classes.shape} and {points.shape}"
            )
        lists = {"classes": classes.tolist(), "points": points.tolist()}
        blocks = list(zip(*lists.values(), strict=True))
        code = cls._of(
            _native.Code.from_evaluation_blocks(shape, blocks, whole("distance", distance))
        )
        code._recipe = partial(
            cls.from_evaluation_blocks, **lists, distance=code.distance, block=code.block, q=code.q
        )
        return code

    @cached_property
    def blocks(self) -> tuple[tuple[int, int], ...]:
        """The rows and the columns of each block."""
        return tuple(self._blocks.sizes)

    @cached_property
    def _entry_count(self) -> int:
        return sum(rows * columns for rows, columns in self.blocks)

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """The Hamming-metric codes that it is made of: C1 to CN for `sr`, and else one or none."""
        return tuple(map(Component._of, self._native.components))

    @property
    def arguments(self) -> list[str] | None:
        """The arguments that name it to the `sumrank` command, unless a part has no SPEC."""
        return self._native.arguments

    @property
    def rate(self) -> float:
        """The code rate: the share of a word's entries that carry the message."""
        return self.digits / (self._entry_count * self._entries.degree)

    @property
    def singleton_dimension(self) -> int:
        """The Singleton bound on the dimension of any code of these blocks and this distance."""
        return self._native.singleton_dimension

    @property
    def singleton_bits(self) -> int:
        """The same bound in bits."""
        return self._native.singleton_bits

    @property
    def backend(self) -> str:
        """The instruction set that encodes and decodes it."""
        return self._native.backend

    def encode(self, messages: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The codewords, from messages of shape (..., digits) to (..., length, N).

        >>> sumrank.Code(length=3, distance=6).encode([0, 1])
        array([[2, 3],
               [3, 1],
               [1, 2]], dtype=uint8)
        """
        digits = self._digits.unchecked_array("messages", messages, (self.digits,))
        words = np.empty(digits.shape[:-1] + self._word_shape, self.dtype)
        try:
            self._native.encode(raw(digits), raw(words), thread_count(threads))
        except ValueError:
            self._digits.check("messages", digits)
            raise
        return words

    def messages(self, words: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint8]:
        """The messages of codewords, without checking that they are codewords."""
        array = self._symbols.unchecked_array("words", words, self._word_shape)
        digits = np.empty((*array.shape[:-2], self.digits), BYTE)
        try:
            self._native.messages(raw(array), digits, thread_count(threads))
        except ValueError:
            self._symbols.check("words", array)
            raise
        return digits

    def random_codewords(self, count: int, *, seed: int = 0, threads: int | None = None) -> Symbols:
        """The first so many of the codewords that the seed gives, as `sumrank encode --random`."""
        words = np.empty((whole("count", count), *self._word_shape), self.dtype)
        self._native.random_codewords(raw(words), whole("seed", seed), thread_count(threads))
        return words

    def contains(self, words: ArrayLike) -> NDArray[np.bool_]:
        """Whether each word is a codeword."""
        array = self._symbols.unchecked_array("words", words, self._word_shape)
        verdicts: NDArray[np.bool_] = (self.encode(self.messages(array)) == array).all(
            axis=(-2, -1)
        )
        return verdicts

    def decode(
        self,
        received: ArrayLike,
        hints: HintsLike | None = None,
        *,
        lost: Marks | None = None,
        threads: int | None = None,
    ) -> Result:
        """Corrects words of shape (..., length, N), and leaves the array that it is given alone.

        A word becomes the codeword that has 2w + ρ < d, where ρ is the cost of its hints and w the
        weight that they do not explain. If there is none, its `ok` is false. An interleaved code
        also tries (S + 1)·w ≤ S·(d − 1 − ρ).

        `hints` is one `Hints` for every word, or a list or an array that has one for each. `lost`
        is a quicker way to name lost blocks: booleans of shape (..., length), or one list of their
        positions. Both are broadcast.

        >>> code = sumrank.Code(length=15, distance=7)
        >>> received = np.zeros((15, 2), dtype=int)
        >>> received[:3] = [1, 2]  # Weight 6, where the radius is 3.
        >>> result = code.decode(received, sumrank.Hints(lost=[0, 1, 2]))
        >>> print(result.ok, result.codewords.any())
        True False
        """
        return self._decoder.decode(received, hints, lost=lost, threads=threads)

    @cached_property
    def _decoder(self) -> Decoder:
        return Decoder(self)

    def decoder(
        self, name: str = "auto", *, plug_ins: Sequence[HammingDecoder | None] | None = None
    ) -> Decoder:
        """A decoder of your choice, perhaps around Hamming decoders of your own.

        `auto` is the family's own, which `decode` uses. For `sr` that is `two-step` on binary 2×2
        blocks, which also have the paper's `reduction`, and the multistage decoder on any others.
        `hamming` takes the component of `plain`, `first-column` or `columns` to its own Hamming
        radius. `generic` knows only the code's matrices, and its time is exponential in the radius.

        `plug_ins` has a `HammingDecoder` for each of the `components`, or `None` to keep the
        built-in one.

        >>> code = sumrank.Code(length=63, distance=24)
        >>> code.decoder().radius, code.decoder("reduction").radius
        (11, 8)
        """
        return Decoder(self, name, plug_ins)

    def list_decoder(self, radius: int) -> ListDecoder:
        """The decoder that lists every codeword within this radius, by the generic search.

        >>> repetition = sumrank.Code(length=4, distance=4, block=1, q=3)
        >>> for weight, codeword in repetition.list_decoder(3).list([[1], [2], [2], [2]]):
        ...     print(weight, codeword.ravel())
        1 [2 2 2 2]
        3 [1 1 1 1]
        """
        return ListDecoder(self, radius)

    def dual(self) -> Self:
        """The dual code under the sum of the products of the entries, in the family `matrix`."""
        return self._of(self._native.dual())

    def generator_matrix(self) -> NDArray[np.uint8]:
        """The reduced generator matrix over GF(q), whose rows are block by block and row by row."""
        return self._native.generator_matrix().reshape(-1, self._entry_count)

    def symbol_generator_matrix(self) -> Symbols:
        """The reduced generator matrix over GF(q^M), whose rows are symbols without any padding.

        Only a code that is linear over that field has one.
        """
        symbols = sum(columns for _, columns in self.blocks)
        return self._native.symbol_generator_matrix().view(self.dtype).reshape(-1, symbols)

    def check_matrix(self) -> Symbols:
        """A parity-check matrix over GF(q^M), with a column for each symbol of a padded word.

        Only a code that is linear over that field has one.
        """
        return self._native.check_matrix().view(self.dtype).reshape(-1, self.length * self.block[1])

    def binary_generator_matrix(self) -> NDArray[np.uint8]:
        """The generator matrix over GF(2): the codewords of the messages that have one bit set.

        A block takes M·N·log₂ q columns: its entries row by row, each with its lowest bit first.

        >>> code = sumrank.Code(length=15, distance=7)
        >>> generator, checks = code.binary_generator_matrix(), code.binary_check_matrix()
        >>> print(generator.shape, checks.shape, (generator @ checks.T % 2).any())
        (34, 60) (26, 60) False
        """
        return self._binary_matrix(of_checks=False)

    def binary_check_matrix(self) -> NDArray[np.uint8]:
        """A parity-check matrix over GF(2), of full rank, with the generator matrix's columns."""
        return self._binary_matrix(of_checks=True)

    def _binary_matrix(self, *, of_checks: bool) -> NDArray[np.uint8]:
        if self._entries.p != 2:
            raise ValueError(
                f"a binary matrix needs characteristic 2, and this code is over {self._entries}: "
                "generator_matrix() takes any field"
            )
        bits = self._entry_count * self._entries.degree
        return self._native.binary_matrix(of_checks).reshape(-1, bits)

    def _one_word(self, name: str, word: ArrayLike) -> Symbols:
        array = self._symbols.array(name, word)
        if array.shape != self._word_shape:
            raise ValueError(
                f"{name} must have the shape {self._word_shape}, and has {array.shape}"
            )
        return array

    def _label(self) -> str:
        """Its name in the rows of a simulation, which no other code has."""
        if self.family == "matrix":
            definition = repr(self.arguments)
        elif self.arguments:
            return " ".join(self.arguments)
        else:
            keywords = self._recipe.keywords
            parts = [part._key() for part in keywords.get("components", ())]
            definition = repr((parts, keywords.get("classes"), keywords.get("points")))
        return f"{self!r} #{hashlib.sha256(definition.encode()).hexdigest()[:16]}"

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        return self._recipe, ()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        return (self.arguments or self._recipe.keywords) == (
            other.arguments or other._recipe.keywords
        )

    def __hash__(self) -> int:
        return hash((self.family, self.block, self.q, self.length, self.bits))

    def __repr__(self) -> str:
        blocks = f"{self.length} block{'s' * (self.length > 1)} of {self.block[0]}x{self.block[1]}"
        blocks = blocks if self._blocks.are_equal else f"blocks {self._blocks}"
        size = f"{self.bits} bits" if self._entries.p == 2 else f"dimension {self.dimension}"
        runs = f", interleave {self.interleave}" * (self.interleave > 1)
        return (
            f"<Code {self.family}: {blocks} over GF({self.q}), "
            f"{size}, distance {self.distance}{runs}>"
        )


def native_code(code: Code) -> _native.Code:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a sumrank.Code, and is {code!r}")
    return code._native


def _implied_length(family: str, components: Sequence[str | Component]) -> int | None:
    if family == "gabidulin":
        return 1
    return next((part.length for part in components if isinstance(part, Component)), None)


def _check_components(
    blocks: _native.Blocks, interleave: int, components: Sequence[str | Component]
) -> None:
    built = [part.length for part in components if isinstance(part, Component)]
    if any(other != blocks.length for other in built):
        raise ValueError(f"length is {blocks.length}, and the components have the lengths {built}")
    if not blocks.are_equal:
        raise ValueError(f"the family sr needs blocks of one size, and these are {blocks}")
    if interleave != 1:
        raise ValueError("the family sr cannot be interleaved; lrs and gabidulin can")


def _blocks_of_rows(
    rows: Rows, block: Block | None, length: int | None, blocks: Iterable[Block] | None, q: int
) -> _native.Blocks:
    """The blocks that were given, or else those of rows that are tuples of matrices."""
    if blocks is None and (sizes := sizes_in(rows)):
        if block is None and length is None:
            blocks = sizes
        elif length is None:
            length = len(sizes)
    return blocks_of(block, length, blocks, q)


def _spec_of(component: str | Component, family: str) -> str:
    if isinstance(component, Component):
        if family == "sr":
            raise ValueError("give a distance or components, but not both")
        raise TypeError(f"only the family sr takes a Component: give {family} a SPEC")
    return component
