"""Sum-rank codes of every family and shape."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import optional_whole, thread_count, whole
from ._arrays import BITS, BYTE, Marks, Symbols, raw
from ._blocks import Block, shape_of, symbol_field
from ._component import Component, warn_of
from ._decoder import Decoder
from ._hints import HintsLike
from ._plug_in import HammingDecoder
from ._result import Result


class Code:
    """A code in the sum-rank metric. It is immutable, threads can share it, and it pickles.

    A word is `length` blocks. A block is a matrix over GF(`q`) of `block` = (M, N) rows and
    columns, and is held as its N columns, each one symbol of GF(q^M).

    Give either the least `distance`, or the `components` as SPECs or as `Component`s, C1 first.
    The families are `sr`, `plain`, `first-column`, `columns`, `lrs`, `gabidulin` and
    `sum-rank-bch`. The `backend` is the instruction set, which changes no result.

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
    """(M, N), the rows and the columns of a block."""
    q: int
    """The order of the field of a block's entries."""
    family: str
    bits: int
    """The dimension over GF(2), which is the number of bits in a message."""
    distance: int
    """d, a proved lower bound on the minimum distance. `sumrank.distance` finds the exact one."""
    radius: int
    """⌊(d − 1)/2⌋, the weight that `decode` always corrects."""
    dtype: np.dtype[np.unsignedinteger[Any]]
    """The type of the symbols in the arrays that it returns."""
    _recipe: "partial[Any]"
    """What builds it again, for pickling."""

    def __init__(
        self,
        *,
        length: int | None = None,
        distance: int | None = None,
        block: Block = (2, 2),
        q: int = 2,
        family: str = "sr",
        components: Sequence[str | Component] = (),
        backend: str = "auto",
    ) -> None:
        shape = shape_of(block, q)
        if isinstance(components, str | Component):
            raise TypeError("components must be a list, with C1 first")
        length = _length_of(length, family, components)
        distance = optional_whole("distance", distance)
        if family == "sr" and distance is None and not all(isinstance(c, str) for c in components):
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
            self._adopt(_native.Code(shape, length, family, distance, specs, backend))
            warn_of(*self._native.components)

    def _adopt(self, native: _native.Code) -> None:
        self._native, self._shape = native, native.shape
        self._symbols = symbol_field(self._shape)
        self.length, self.block, self.q = native.length, self._shape.block, self._shape.q
        self.family = native.family or ("sr" if native.components else "lrs")
        self.bits, self.distance = native.bits, native.distance
        self.radius = (self.distance - 1) // 2
        self.dtype = self._symbols.dtype
        self._word_shape = (self.length, self.block[1])
        self._word_bits = self.length * self.block[1] * self._symbols.bits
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
        return cls._of(native)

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
    def components(self) -> tuple[Component, ...]:
        """The Hamming-metric codes that it is made of: C1 to CN for `sr`, and else one or none."""
        return tuple(map(Component._of, self._native.components))

    @property
    def arguments(self) -> list[str] | None:
        """The arguments that name it to the `sumrank` command, unless a part has no SPEC."""
        return self._native.arguments

    @property
    def rate(self) -> float:
        """The code rate: the share of a word's bits that carry the message."""
        return self.bits / self._word_bits

    @property
    def singleton_bits(self) -> int:
        """The Singleton bound on the bits of any code of this shape, length and distance."""
        return self._native.singleton_bits

    @property
    def backend(self) -> str:
        """The instruction set that encodes and decodes it."""
        return self._native.backend

    def encode(self, messages: ArrayLike, *, threads: int | None = None) -> Symbols:
        """The codewords, from bits of shape (..., bits) to symbols of shape (..., length, N).

        >>> sumrank.Code(length=3, distance=6).encode([0, 1])
        array([[2, 3],
               [3, 1],
               [1, 2]], dtype=uint8)
        """
        bits = BITS.unchecked_array("messages", messages, (self.bits,))
        words = np.empty(bits.shape[:-1] + self._word_shape, self.dtype)
        try:
            self._native.encode(raw(bits), raw(words), thread_count(threads))
        except ValueError:
            BITS.check("messages", bits)
            raise
        return words

    def messages(self, words: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint8]:
        """The messages of codewords, without checking that they are codewords."""
        array = self._symbols.unchecked_array("words", words, self._word_shape)
        bits = np.empty((*array.shape[:-2], self.bits), BYTE)
        try:
            self._native.messages(raw(array), bits, thread_count(threads))
        except ValueError:
            self._symbols.check("words", array)
            raise
        return bits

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
        weight that they do not explain. If there is none, its `ok` is false.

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

        `plug_ins` has a `HammingDecoder` for each of the `components`, or `None` to keep the
        built-in one.

        >>> code = sumrank.Code(length=63, distance=24)
        >>> code.decoder().radius, code.decoder("reduction").radius
        (11, 8)
        """
        return Decoder(self, name, plug_ins)

    def check_matrix(self) -> Symbols:
        """A parity-check matrix over GF(q^M), with a column for each symbol of a word.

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
        return self._native.binary_matrix(of_checks=False).reshape(self.bits, self._word_bits)

    def binary_check_matrix(self) -> NDArray[np.uint8]:
        """A parity-check matrix over GF(2), of full rank, with the generator matrix's columns."""
        return self._native.binary_matrix(of_checks=True).reshape(-1, self._word_bits)

    def _label(self) -> str:
        """Its name in the rows of a simulation, which no other code has."""
        if self.arguments:
            return " ".join(self.arguments)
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
        return (
            f"<Code {self.family}: {blocks} over GF({self.q}), "
            f"{self.bits} bits, distance {self.distance}>"
        )


def native_code(code: Code) -> _native.Code:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a sumrank.Code, and is {code!r}")
    return code._native


def _length_of(length: int | None, family: str, components: Sequence[str | Component]) -> int:
    """The length that was given, or else the one that the family or a component implies."""
    built = [part.length for part in components if isinstance(part, Component) and family == "sr"]
    if length is None:
        if not built and family != "gabidulin":
            raise TypeError("length must give the number of blocks")
        return built[0] if built else 1
    if any(other != length for other in built):
        raise ValueError(f"length is {length}, and the components have the lengths {built}")
    return whole("length", length)


def _spec_of(component: str | Component, family: str) -> str:
    if isinstance(component, Component):
        if family == "sr":
            raise ValueError("give a distance or components, but not both")
        raise TypeError(f"only the family sr takes a Component: give {family} a SPEC")
    return component
