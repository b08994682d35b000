"""Checks of the arguments that are not arrays. Each error names its argument."""

from __future__ import annotations

import operator
import re
import sys
from collections.abc import Iterable
from datetime import timedelta
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

BytesLike: TypeAlias = Any
"""Anything that `memoryview` takes. Python has no name for that type before 3.12."""

MAX_THREADS = 1024
MAX_INTEGER = 2**64 - 1
MAX_SECONDS = 10**9


def whole(name: str, value: SupportsIndex, least: int = 0, most: int = MAX_INTEGER) -> int:
    """The value as an `int`. NumPy's and SageMath's integers will do, and a boolean will not."""
    if isinstance(value, bool):
        raise TypeError(f"{name} must be an integer, and is {value!r}")
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, and is {value!r}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}, and is {number}")
    if number > most:
        raise ValueError(f"{name} must be at most {most}, and is {number}")
    return number


def optional_whole(name: str, value: SupportsIndex | None) -> int | None:
    return None if value is None else whole(name, value)


def wholes(name: str, values: Iterable[SupportsIndex]) -> list[int]:
    if not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list of integers, and is {values!r}")
    return [whole(f"an item of {name}", value) for value in values]


def real(name: str, value: SupportsFloat) -> float:
    if isinstance(value, str) or not isinstance(value, SupportsFloat):
        raise TypeError(f"{name} must be a number, and is {value!r}")
    return float(value)


def thread_count(threads: SupportsIndex | None) -> int | None:
    return None if threads is None else whole("threads", threads, least=1, most=MAX_THREADS)


def duration(seconds: SupportsFloat) -> timedelta:
    """The time for a search, which may be `math.inf`."""
    allowed = real("seconds", seconds)
    if not allowed >= 0:
        raise ValueError(f"seconds must be at least 0, and is {seconds}")
    return timedelta(seconds=min(allowed, MAX_SECONDS))


def block_vector(name: str, pair: tuple[int, int]) -> tuple[int, int]:
    try:
        block, vector = pair
    except (TypeError, ValueError):
        raise TypeError(f"{name} must hold pairs (block, vector), and has {pair!r}") from None
    return whole(f"a block in {name}", block), whole(f"a vector in {name}", vector)


def refuse_mask(name: str, value: object) -> None:
    # NumPy imports this module only when it is used.
    if (masked := sys.modules.get("numpy.ma")) and isinstance(value, masked.MaskedArray):
        raise TypeError(f"{name} is a masked array, whose mask would be lost: fill it first")


def as_bytes(name: str, data: BytesLike) -> bytes:
    """The bytes of an object, which no other thread can then change. They must be all it holds."""
    if isinstance(data, bytes):
        return data
    refuse_mask(name, data)
    try:
        view = memoryview(data)
    except TypeError:
        raise TypeError(f"{name} must be bytes-like, and is a {type(data).__name__}") from None
    # In a buffer's format O is a pointer to an object, and a field's name lies between colons.
    if "O" in view.format and "O" in re.sub(":[^:]*:", "", view.format):
        raise TypeError(f"{name} is an array of objects, whose bytes are only pointers")
    return view.tobytes()


def as_bytes_or_none(name: str, items: Iterable[BytesLike | None]) -> list[bytes | None]:
    return [None if item is None else as_bytes(at, item) for at, item in named_items(name, items)]


def named_items(name: str, items: Iterable[BytesLike]) -> list[tuple[str, BytesLike]]:
    if isinstance(items, bytes | bytearray | str):
        raise TypeError(f"{name} must be a list of bytes-like objects, and is only one")
    return [(f"{name}[{index}]", item) for index, item in enumerate(items)]
