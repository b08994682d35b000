"""Decoders of sum-rank codes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import thread_count
from ._arrays import Marks, mask, raw
from ._hints import HintsLike, for_each_word
from ._plug_in import HammingDecoder, PlugIn
from ._result import Result

if TYPE_CHECKING:
    from ._code import Code

_BOOL, _INT64 = np.dtype(np.bool_), np.dtype(np.int64)


class Decoder:
    """A bounded-distance decoder, which `Code.decoder` makes. Threads can share it."""

    code: Code
    name: str
    """As `Code.decoder` takes it. For the paper's binary 2×2 codes, `auto` becomes `two-step`."""
    distance: int
    """The d for which it corrects 2w + ρ < d. A weak plug-in puts it below the code's."""
    radius: int
    """The weight that it always corrects, without hints."""
    reach: int
    """The greatest weight that it tries. Past the radius it may fail, or be wrong."""

    def __init__(
        self,
        code: Code,
        name: str = "auto",
        plug_ins: Sequence[HammingDecoder | None] | None = None,
    ) -> None:
        self.code, self.name = code, _settled_name(code, name)
        self._plug_ins = None if plug_ins is None else list(plug_ins)
        self._native = _native.Decoder(code._native, self.name, self._adapted())
        self.distance, self.radius = self._native.distance, self._native.radius
        self.reach = self._native.reach

    def _adapted(self) -> list[PlugIn | None]:
        if self._plug_ins is None:
            return []
        if self.name in ("hamming", "generic"):
            raise ValueError(f"the decoder {self.name} takes no plug-ins")
        components = self.code.components
        if len(self._plug_ins) != len(components):
            raise ValueError(
                f"plug_ins must have an item for each of the code's {len(components)} components, "
                f"and has {len(self._plug_ins)}"
            )
        pairs = zip(components, self._plug_ins, strict=True)
        adapted = [None if own is None else PlugIn(component, own) for component, own in pairs]
        return adapted if any(adapted) else []

    def decode(
        self,
        received: ArrayLike,
        hints: HintsLike | None = None,
        *,
        lost: Marks | None = None,
        threads: int | None = None,
    ) -> Result:
        """Corrects each word, as `Code.decode` does."""
        code = self.code
        words = code._symbols.unchecked_array("received", received, code._word_shape)
        shape = words.shape
        leading = shape[:-2]
        codewords = np.empty(shape, words.dtype)
        ok, weight = np.empty(leading, _BOOL), np.empty(leading, _INT64)
        try:
            self._native.decode(
                raw(words),
                None if hints is None else for_each_word(hints, leading),
                None if lost is None else mask("lost", lost, shape[:-1]),
                (raw(codewords), ok, weight),
                thread_count(threads),
            )
        except ValueError:
            code._symbols.check("received", words)
            raise
        return Result(codewords, ok, weight, code, threads)

    def _label(self) -> str:
        """Its name in the rows of a simulation."""
        own = [type(plug_in).__name__ for plug_in in self._plug_ins or () if plug_in is not None]
        return f"{self.name} with {', '.join(dict.fromkeys(own))}" if own else self.name

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[Any, ...]]:
        return type(self), (self.code, self.name, self._plug_ins)

    def __repr__(self) -> str:
        return f"<Decoder {self.name}, of radius {self.radius}, for {self.code!r}>"


def _settled_name(code: Code, name: str) -> str:
    is_binary = (code.family, code.block, code.q) == ("sr", (2, 2), 2)
    names = ["auto", "two-step", "reduction"] if is_binary else ["auto"]
    names += ["hamming"] * (code.family in ("plain", "first-column", "columns")) + ["generic"]
    if name not in names:
        raise ValueError(f"{code!r} has no decoder {name!r}; it has {', '.join(names)}")
    return "two-step" if is_binary and name == "auto" else name
