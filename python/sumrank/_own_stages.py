"""A channel or a sum-rank decoder of the user's own, as a simulation calls them."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Symbols
from ._code import Code
from ._decoder import Decoder
from ._hints import Hints, from_records


class OwnChannel(Protocol):
    def __call__(
        self, word: Symbols, point: float, rng: np.random.Generator, /
    ) -> ArrayLike | tuple[ArrayLike, Hints | None]:
        """The received word, alone or with its hints."""


class OwnDecoder(Protocol):
    def __call__(self, word: Symbols, hints: Hints, /) -> ArrayLike | None:
        """A codeword, or `None` to fail."""


class OwnStages:
    """What the native module calls on each batch, after the library's channel."""

    def __init__(
        self,
        code: Code,
        channel: OwnChannel | None,
        decoder: Decoder | OwnDecoder,
        points: Sequence[float],
        seed: int,
    ) -> None:
        self._code, self._channel, self._decoder = code, channel, decoder
        self._points, self._seed = points, seed

    def __call__(
        self, point_index: int, first: int, symbols: bytes, records: NDArray[np.uint64]
    ) -> tuple[bytes, list[bool]]:
        """The decoded words, and whether each is ok. `first` is the number of the first."""
        words = np.frombuffer(symbols, self._code.dtype).reshape(-1, *self._code._word_shape).copy()
        hints = from_records(records, words.shape[:1])
        if self._channel is not None:
            point = self._points[point_index]
            for at, word in enumerate(words):
                answer = self._channel(word.copy(), point, self._generator(point, first + at))
                words[at], hints[at] = self._received(answer)
        if isinstance(self._decoder, Decoder):
            result = self._decoder.decode(words, hints, threads=1)
            return result.codewords.tobytes(), result.ok.tolist()
        ok = []
        for word, known in zip(words, hints, strict=True):
            codeword = self._decoder(word.copy(), known)
            ok.append(codeword is not None)
            if codeword is not None:
                word[:] = self._code._one_word("the decoder's answer", codeword)
        return words.tobytes(), ok

    def _generator(self, point: float, number: int) -> np.random.Generator:
        """Each word has its own, so that shards add up to a single run."""
        key = struct.pack("<QdQ", self._seed, point, number)
        return np.random.default_rng(np.frombuffer(key, "<u4"))

    def _received(self, answer: Any) -> tuple[Symbols, Hints]:  # noqa: ANN401
        word, hints = answer, None
        if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], Hints | None):
            word, hints = answer
        return self._code._one_word("the channel's answer", word), hints or Hints()


def name_of(stage: str | Decoder | OwnChannel | OwnDecoder) -> str:
    """Its name in the rows of a simulation."""
    if isinstance(stage, Decoder):
        return stage._label()
    return stage if isinstance(stage, str) else getattr(stage, "__name__", type(stage).__name__)
