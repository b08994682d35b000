"""Erasure coding for storage: shards that repair locally, and survive every loss that they could.

`split` makes shards that describe themselves, as the files of `sumrank split` do. A `Codec` works
on bare buffers, for a system that has its own format. Both take any bytes-like objects.

>>> shards = sumrank.storage.split(b"any bytes")
>>> len(shards), sumrank.storage.join(shards[3:])
(16, b'any bytes')
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self, TypeAlias

from . import _native
from ._arguments import (
    BytesLike,
    as_bytes,
    as_bytes_or_none,
    named_items,
    optional_whole,
    refuse_mask,
    thread_count,
    whole,
    wholes,
)

__all__ = [
    "Codec",
    "Layout",
    "Plan",
    "Report",
    "join",
    "join_range",
    "repair",
    "salvage",
    "salvage_range",
    "split",
    "verify",
]

_Shards: TypeAlias = Iterable[BytesLike | None]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The numbers of shards of each kind.

    Shards count from 0: for each group its data shards and then its local parities, and at the end
    the global parities. One group with no global parities is a Reed–Solomon code.
    """

    groups: int = 2
    group_size: int = 6
    """The data shards in each group."""
    local: int = 1
    """The parities of each group, which repair as many losses from that group alone."""
    global_: int = 2
    """The parities of all the data, which repair as many further losses anywhere."""

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, whole(field.name, getattr(self, field.name)))

    @property
    def shard_count(self) -> int:
        """The number of shards of all kinds."""
        return self.groups * (self.group_size + self.local) + self.global_


_DEFAULT_LAYOUT = Layout()


@dataclass(frozen=True, kw_only=True)
class Report:
    """What a reading of the shards found."""

    state: str
    """`intact`, `repairable` or `lost`."""
    length: int
    """The bytes of the data."""
    layout: Layout
    chunk_bytes: int
    missing: list[int]
    """The indices of the shards that were not given."""
    damaged: list[int]
    """The indices of those that are not as they were written."""
    lost_ranges: list[range]
    """The bytes of the data that cannot be recovered."""
    fails_hash: bool
    """Whether the recovered data differ from the hash in the shards, so that all are lost."""


def split(
    data: BytesLike,
    layout: Layout = _DEFAULT_LAYOUT,
    *,
    chunk_bytes: int | None = None,
    threads: int | None = None,
) -> list[bytes]:
    """The shards of the data, in the layout's order. Each chunk of a shard has a checksum."""
    chunk_bytes = optional_whole("chunk_bytes", chunk_bytes)
    return _native.split(
        as_bytes("data", data), _checked(layout), chunk_bytes, thread_count(threads)
    )


def join(shards: _Shards, *, threads: int | None = None) -> bytes:
    """The data, from enough of its shards in any order. Otherwise it raises `DecodeError`.

    Here and below, a shard that is lost may be left out, or be `None`.
    """
    return _read(shards, "join", threads)[0]


def join_range(shards: _Shards, start: int, end: int, *, threads: int | None = None) -> bytes:
    """`data[start:end]`, from only the stripes that hold it. It cannot check the data's hash.

    >>> sumrank.storage.join_range(sumrank.storage.split(b"any bytes"), 4, 8)
    b'byte'
    """
    return _read(shards, "join", threads, _bounds(start, end))[0]


def salvage(shards: _Shards, *, threads: int | None = None) -> tuple[bytes, Report]:
    """All that can be recovered at its true offset, with zeros for the report's `lost_ranges`."""
    return _read(shards, "salvage", threads)


def salvage_range(
    shards: _Shards, start: int, end: int, *, threads: int | None = None
) -> tuple[bytes, Report]:
    """The same for `data[start:end]`."""
    return _read(shards, "salvage", threads, _bounds(start, end))


def verify(shards: _Shards, *, threads: int | None = None) -> Report:
    """Reads everything, and says what state it is in.

    >>> report = sumrank.storage.verify(sumrank.storage.split(b"any bytes")[1:])
    >>> report.state, report.missing
    ('repairable', [0])
    """
    return _read(shards, "verify", threads)[1]


def repair(shards: _Shards, *, threads: int | None = None) -> list[bytes]:
    """Every shard, byte for byte as it was first written, or else `DecodeError`."""
    data, report = _read(shards, "join", threads)
    return split(data, report.layout, chunk_bytes=report.chunk_bytes, threads=threads)


def _read(
    shards: _Shards, action: str, threads: int | None, bounds: tuple[int, int] | None = None
) -> tuple[bytes, Report]:
    present = [shard for shard in as_bytes_or_none("shards", shards) if shard is not None]
    data, found = _native.join(present, action, bounds, thread_count(threads))
    found["layout"] = Layout(**found["layout"])
    found["lost_ranges"] = [range(start, end) for start, end in found["lost_ranges"]]
    return data, Report(**found)


def _bounds(start: int, end: int) -> tuple[int, int]:
    start = whole("start", start)
    return start, whole("end", end, least=start)


def _indices(name: str, values: Iterable[int]) -> list[int]:
    refuse_mask(name, values)
    return wholes(name, values)


def _each_contents(name: str, items: Iterable[BytesLike]) -> list[bytes]:
    return [as_bytes(at, item) for at, item in named_items(name, items)]


def _checked(layout: Layout) -> Layout:
    if not isinstance(layout, Layout):
        raise TypeError(f"layout must be a sumrank.storage.Layout, and is {layout!r}")
    return layout


class Plan:
    """The way to compute some shards from the fewest others, which `Codec.plan` gives.

    It serves any number of stripes.
    """

    sources: list[int]
    """The indices of the shards to read, in increasing order."""
    targets: list[int]
    """The indices of the shards that it computes, in increasing order."""

    def __init__(self, native: _native.Plan) -> None:
        self._native, self.sources, self.targets = native, native.sources, native.targets

    def apply(self, sources: Iterable[BytesLike]) -> list[bytes]:
        """The targets, from the sources.

        The buffers must start where a symbol starts. Where a symbol has two bytes, parts of the
        shards from an odd offset give wrong bytes, and no error: use `apply_range` for parts.
        """
        return self._native.apply(_each_contents("sources", sources))

    def apply_range(
        self, start: int, end: int, read: Callable[[int, int, int], BytesLike]
    ) -> list[bytes]:
        """`target[start:end]` for each target, where `read(index, a, b)` gives `source[a:b]`.

        The range may start and end anywhere, since `read` is asked for whole symbols.
        """
        (start, end), symbol = _bounds(start, end), self._native.symbol_bytes
        first, last = start - start % symbol, end + -end % symbol
        parts = _each_contents("sources", (read(index, first, last) for index in self.sources))
        for index, part in zip(self.sources, parts, strict=True):
            if len(part) != last - first:
                raise ValueError(
                    f"expected {last - first} bytes in shard {index}, found {len(part)}"
                )
        return [target[start - first : end - first] for target in self._native.apply(parts)]

    def __repr__(self) -> str:
        return f"<Plan for {self.targets} from {self.sources}>"


class Codec:
    """The erasure code of a layout.

    A *stripe* is a list with a buffer for each shard, all of one length, and `None` for a shard
    that is lost. Damage beyond repair raises `DecodeError`.

    >>> codec = sumrank.storage.Codec(sumrank.storage.Layout(group_size=2))
    >>> stripe = codec.encode([b"ab", b"cd", b"ef", b"gh"])
    >>> stripe[0] = stripe[1] = None
    >>> codec.rebuild(stripe)[:2]
    [b'ab', b'cd']
    """

    def __init__(self, layout: Layout = _DEFAULT_LAYOUT) -> None:
        self.layout = _checked(layout)
        self._native = _native.Codec(layout)
        self._encoding = Plan(self._native.encoding())

    @property
    def data_shards(self) -> list[int]:
        """The indices of the data shards, in order."""
        return list(self._encoding.sources)

    def encode(self, data: Iterable[BytesLike]) -> list[bytes]:
        """The stripe that has these data shards."""
        sources, plan = _each_contents("data", data), self._encoding
        shards = dict(zip(plan.sources + plan.targets, sources + plan.apply(sources), strict=True))
        return [shards[index] for index in range(self.layout.shard_count)]

    def plan(self, lost: Iterable[int], wanted: Iterable[int] | None = None) -> Plan:
        """Plans to rebuild the `wanted` shards, by default all the lost ones.

        A wanted shard that is not lost is rebuilt too, if the others are enough for that. If they
        are not, this is `plan_read`.

        >>> sumrank.storage.Codec().plan([3])
        <Plan for [3] from [0, 1, 2, 4, 5, 6]>
        """
        lost = _indices("lost", lost)
        return Plan(self._native.plan(lost, lost if wanted is None else _indices("wanted", wanted)))

    def plan_read(self, lost: Iterable[int], wanted: Iterable[int]) -> Plan:
        """Plans to get the `wanted` shards with the fewest reads. A present one is only read.

        >>> sumrank.storage.Codec().plan_read([3], [2, 3, 7])
        <Plan for [3] from [0, 1, 2, 4, 5, 6, 7]>
        """
        return Plan(self._native.plan_read(_indices("lost", lost), _indices("wanted", wanted)))

    def rebuild(self, stripe: Sequence[BytesLike | None]) -> list[bytes]:
        """The stripe with its lost shards back. It trusts the others."""
        return self._rebuilt(*self._shards_and_lost(stripe))

    def locate(self, stripe: Sequence[BytesLike | None]) -> list[int]:
        """The shards that are corrupt, found without any checksum.

        With A local and H global parities, c corrupt shards beside l lost ones are certain to be
        found if 2c + l ≤ A + H.
        """
        return self._native.locate(*self._shards_and_lost(stripe))

    def correct(self, stripe: Sequence[BytesLike | None]) -> list[bytes]:
        """The stripe with both its lost shards and its corrupt ones rebuilt."""
        shards, lost = self._shards_and_lost(stripe)
        return self._rebuilt(shards, lost + self._native.locate(shards, lost))

    def parities_of(self, index: int) -> list[int]:
        """The parities that depend on a data shard: its group's, and the global ones."""
        return self._native.parities_of(whole("index", index))

    def update(self, stripe: _Shards, index: int, contents: BytesLike) -> list[Any]:
        """The stripe with one data shard replaced, and its parities brought up to date.

        It reads only that shard and `parities_of` it. Any other may be `None`, and then stays so.
        """
        shards, contents = as_bytes_or_none("stripe", stripe), as_bytes("contents", contents)
        self._check_count(shards)
        used = [index, *self.parities_of(index)]
        if absent := [at for at in used if shards[at] is None]:
            raise ValueError(f"an update of shard {index} reads shard {absent[0]}, which is None")
        old, *parities = (shards[at] for at in used)
        updated = [contents, *self.update_parities(index, old, contents, parities)]
        for at, shard in zip(used, updated, strict=True):
            shards[at] = shard
        return shards

    def update_parities(
        self, index: int, old: BytesLike, new: BytesLike, parities: Iterable[BytesLike]
    ) -> list[bytes]:
        """The shards that `parities_of` names, after a data shard goes from `old` to `new`."""
        old, new = as_bytes("old", old), as_bytes("new", new)
        parities = _each_contents("parities", parities)
        return self._native.update_parities(whole("index", index), old, new, parities)

    def survives(self, lost: Iterable[int]) -> bool:
        """Whether all the data can be recovered after the loss of these shards."""
        return self._native.survives(_indices("lost", lost))

    def survival(self) -> list[tuple[int, int]]:
        """For each number of lost shards from 0, the patterns that are survived and all of them.

        >>> sumrank.storage.Codec().survival()
        [(1, 1), (16, 16), (120, 120), (560, 560), (1568, 1820)]
        """
        return self._native.survival()

    def _check_count(self, stripe: Sequence[object]) -> None:
        if len(stripe) != self.layout.shard_count:
            raise ValueError(f"expected {self.layout.shard_count} shards, found {len(stripe)}")

    def _shards_and_lost(self, stripe: Sequence[BytesLike | None]) -> tuple[list[bytes], list[int]]:
        self._check_count(stripe)
        known = {
            index: as_bytes(f"stripe[{index}]", shard)
            for index, shard in enumerate(stripe)
            if shard is not None
        }
        lengths = {len(shard) for shard in known.values()}
        if len(lengths) > 1:
            raise ValueError(f"the shards must have one length, and have {sorted(lengths)}")
        blank, indices = bytes(max(lengths, default=0)), range(len(stripe))
        return [known.get(at, blank) for at in indices], [at for at in indices if at not in known]

    def _rebuilt(self, shards: list[bytes], lost: list[int]) -> list[bytes]:
        plan = self.plan(lost)
        rebuilt = plan.apply(shards[index] for index in plan.sources)
        for index, shard in zip(plan.targets, rebuilt, strict=True):
            shards[index] = shard
        return shards

    def __reduce__(self) -> tuple[type[Self], tuple[Layout]]:
        return type(self), (self.layout,)

    def __repr__(self) -> str:
        return f"Codec({self.layout})"
