"""Network coding: packets that survive loss and forgery, and that relays may mix on the way.

A `Sender` turns bytes into numbered *generations* of packets. A generation has a *shot* for each
block of the code, and a shot has a packet for each column of the block. A `Relay` sends random
combinations of the packets of one shot. A `Receiver` recovers a generation whenever
2·(packets forged) + (packets lost) < d, and from accidental damage far beyond that.

The code must be linear, with symbols of 8 or 16 bits. A packet is `bytes`, and any bytes-like
object may stand for one.

>>> code = sumrank.Code(length=32, distance=13, block=8)
>>> receiver = sumrank.packets.Receiver(code)
>>> for packet in sumrank.packets.Sender(code).send_last(b"any bytes")[12:]:
...     _ = receiver.insert(packet)
>>> receiver.recover()
Generation(number=0, data=b'any bytes', is_last=True, lost=12, forged=0)
"""

from __future__ import annotations

from dataclasses import dataclass

from . import _native
from ._arguments import BytesLike, as_bytes, thread_count, whole
from ._blocks import Block, shape_of
from ._code import Code, native_code

__all__ = ["Generation", "Receiver", "Relay", "Sender", "decode", "encode"]

_MAX_GENERATION = 2**32 - 1
_MAX_SHOT = 2**16 - 1


def encode(
    code: Code, data: BytesLike, *, payload: int = 1024, threads: int | None = None
) -> bytes:
    """All the packets of the data, end to end, as `sumrank encode --packets` writes them."""
    data, payload = as_bytes("data", data), whole("payload", payload)
    return _native.transfer(native_code(code), data, payload, True, thread_count(threads))


def decode(
    code: Code, packets: BytesLike, *, payload: int = 1024, threads: int | None = None
) -> bytes:
    """The data, from packets that lie end to end, in any order within 16 generations.

    It skips those that are impossible, and raises `DecodeError` if a generation is lost.
    """
    packets, payload = as_bytes("packets", packets), whole("payload", payload)
    return _native.transfer(native_code(code), packets, payload, False, thread_count(threads))


class Sender:
    """Turns data into generations of packets, each with a payload of so many bytes.

    Cut the data into pieces of at most `capacity`. Give the last piece to `send_last`, and those
    before it to `send`.
    """

    capacity: int
    """The most bytes that one generation carries."""
    packet_bytes: int
    """The bytes of a packet, with its header and its coding vector."""
    packet_count: int
    """The number of packets in a generation."""
    spare_count: int
    """How many of those are spare. The others hold the data as it is."""

    def __init__(self, code: Code, *, payload: int = 1024) -> None:
        self.code, self.payload = code, whole("payload", payload)
        self._native = _native.Sender(native_code(code), self.payload)
        self.capacity, self.packet_bytes, self.packet_count, self.spare_count = self._native.sizes

    def send(self, data: BytesLike) -> list[bytes]:
        """The packets of the next generation, in order. More data must follow it."""
        return self._native.send(as_bytes("data", data), False)

    def send_last(self, data: BytesLike) -> list[bytes]:
        """The packets of the generation that ends the data. It may be empty."""
        return self._native.send(as_bytes("data", data), True)

    def __repr__(self) -> str:
        return f"Sender({self.code!r}, payload={self.payload})"


class Relay:
    """Mixes the packets of each shot. It knows their shape, and no code.

    Relays that work side by side need different seeds, or they would send the same packets. A
    packet of an impossible size or header raises `ValueError`, and changes nothing.
    """

    def __init__(self, *, block: Block, q: int = 2, payload: int = 1024, seed: int = 0) -> None:
        shape = shape_of(block, q)
        self.block, self.q, self.payload = shape.block, shape.q, whole("payload", payload)
        self._native = _native.Relay(shape, self.payload, whole("seed", seed))

    def forward(self, packet: BytesLike) -> bytes | None:
        """Takes a packet, and returns a combination to send on, unless the packet added nothing."""
        return self._native.forward(as_bytes("packet", packet))

    def insert(self, packet: BytesLike) -> str:
        """Takes a packet, and says what it added, as `Receiver.insert` does."""
        return self._native.insert(as_bytes("packet", packet))

    def mix(self, *, generation: int, shot: int) -> bytes | None:
        """A random combination of the packets of one shot, unless it holds none."""
        generation = whole("generation", generation, most=_MAX_GENERATION)
        return self._native.mix(generation, whole("shot", shot, most=_MAX_SHOT))

    def __repr__(self) -> str:
        return f"Relay(block={self.block}, q={self.q}, payload={self.payload})"


@dataclass(frozen=True, kw_only=True)
class Generation:
    """A generation that has been recovered."""

    number: int
    data: bytes
    is_last: bool
    """Whether it ends the data."""
    lost: int
    """The packets that were missing."""
    forged: int
    """The packets that were wrong."""


class Receiver:
    """Gathers packets as they arrive, and recovers their generations in order.

    It expects that no packet is overtaken by one that is `reordering` generations later.
    """

    def __init__(self, code: Code, *, payload: int = 1024, reordering: int = 16) -> None:
        self.code, self.payload = code, whole("payload", payload)
        reordering = whole("reordering", reordering, least=1, most=16)
        self._native = _native.Receiver(native_code(code), self.payload, reordering)

    def insert(self, packet: BytesLike) -> str:
        """Takes a packet, and says what it was: `new`, `redundant`, `conflicting` or `stray`.

        A packet of an impossible size or header raises `ValueError`, and changes nothing.
        """
        return self._native.insert(as_bytes("packet", packet))

    @property
    def awaited(self) -> int | None:
        """The number of the generation that it waits for, unless it has recovered the last."""
        return self._native.awaited

    @property
    def missing_ranks(self) -> int:
        """How many more independent packets that generation could take. It may need far fewer."""
        return self._native.missing_ranks

    @property
    def missing_ranks_by_shot(self) -> list[int]:
        """The same for each of its shots. A sender can answer with so many of `Relay.mix`."""
        return self._native.missing_ranks_by_shot

    @property
    def is_due(self) -> bool:
        """Whether there is no use in waiting longer for that generation."""
        return self._native.is_due

    def recover(self) -> Generation:
        """Recovers the generation that it waits for, and moves on to the next.

        Packets that have not come yet count as lost, so against a deliberate forger, wait until
        `is_due` or no more will come. After a `DecodeError` it is as it was, and can take more.
        """
        return Generation(**self._native.recover())

    def skip_to(self, generation: int) -> None:
        """Gives up the generations before this one."""
        self._native.skip_to(whole("generation", generation, most=_MAX_GENERATION))

    def __repr__(self) -> str:
        return f"Receiver({self.code!r}, payload={self.payload})"
