"""Hamming decoders written in Python, and the check of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import whole
from ._arrays import Symbols
from ._component import Component


class HammingDecoder(Protocol):
    """A decoder of errors for a `Component`. Any object with these members is one."""

    @property
    def radius(self) -> int:
        """The number of errors that it always corrects."""

    def correct(self, word: Symbols) -> ArrayLike | None:
        """The codeword within the radius, or `None`. The word is a copy, which it may change."""


class ErasureDecoder(HammingDecoder, Protocol):
    """A decoder that can also be told which symbols are unknown."""

    @property
    def erasure_distance(self) -> int:
        """The number D such that it corrects e errors and s erasures whenever 2e + s < D."""

    def correct_with_erasures(self, word: Symbols, erased: Sequence[int]) -> ArrayLike | None:
        """The codeword that has 2e + s < D, or `None`. `erased` lists different positions."""


class PlugIn:
    """A user's decoder, as the native module calls it."""

    def __init__(self, component: Component, decoder: HammingDecoder) -> None:
        self._component, self._decoder = component, decoder
        self._name = type(decoder).__name__
        takes_erasures = hasattr(decoder, "correct_with_erasures")
        for member in ["radius", "correct"] + ["erasure_distance"] * takes_erasures:
            if not hasattr(decoder, member):
                raise TypeError(f"a decoder needs `{member}`, and {self._name} has none")
        self.radius = min(whole(f"{self._name}.radius", decoder.radius), component.length)
        self.erasure_distance = None
        if takes_erasures:
            claimed = cast("ErasureDecoder", decoder).erasure_distance
            claimed = whole(f"{self._name}.erasure_distance", claimed, least=1)
            self.erasure_distance = min(claimed, 2 * component.length + 1)

    def call(self, symbols: bytes, erased: list[int] | None) -> bytes | None:
        field = self._component._symbols
        word = np.frombuffer(symbols, field.dtype).copy()
        if erased is None:
            answer = self._decoder.correct(word)
        else:
            answer = cast("ErasureDecoder", self._decoder).correct_with_erasures(word, erased)
        if answer is None:
            return None
        codeword = field.array(f"{self._name}'s answer", answer)
        if codeword.shape != word.shape:
            raise ValueError(
                f"{self._name}'s answer must be None or have the shape {word.shape}, "
                f"and has {codeword.shape}"
            )
        return codeword.tobytes()


class Counterexample(AssertionError):
    """A word on which a decoder breaks its contract."""

    fault: str
    """What it did wrong: `NotCorrected`, `NotACodeword`, `BeyondRadius` or `BatchDiffers`."""
    sent: Symbols
    """The codeword that was damaged."""
    received: Symbols
    """The word that the decoder was given."""
    erased: list[int] | None
    """The erasures that it was given, if the method takes any."""


def check_conformance(
    component: Component, decoder: HammingDecoder, *, seed: int = 0, words: int = 2000
) -> None:
    """Tries a decoder on random words of its code, within its radius and beyond.

    Within the radius it must return the codeword that was sent. Beyond it, it must return a
    codeword within the radius, or `None`. The first case that fails is made as small as it can be,
    and raised as a `Counterexample`. A pass is evidence, and not proof.

    >>> code = sumrank.Component("bch:5,offset=1", length=15)
    >>> sumrank.check_conformance(code, code.decoder(), words=100)
    >>> other = sumrank.Component("bch:5,offset=2", length=15)
    >>> sumrank.check_conformance(code, other.decoder())
    Traceback (most recent call last):
    sumrank.Counterexample: the decoder did not correct damage within its radius: ...
    """
    if not isinstance(component, Component):
        raise TypeError(f"component must be a sumrank.Component, and is {component!r}")
    found = _native.check_conformance(
        component._native, PlugIn(component, decoder), whole("seed", seed), whole("words", words)
    )
    if found is not None:
        error = Counterexample(found["message"])
        error.fault, error.erased = found["fault"], found["erased"]
        error.sent = np.array(found["sent"], component._symbols.dtype)
        error.received = np.array(found["received"], component._symbols.dtype)
        raise error
