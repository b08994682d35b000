import itertools
import pickle
import random

import numpy as np
import pytest

from sumrank import DecodeError, packets, storage
from sumrank.storage import Codec, Layout
from support import ROOT, code_of, command

DATA = random.Random(0).randbytes(50_000)
BYTES_LIKE = [bytes, bytearray, memoryview, lambda data: np.frombuffer(data, np.uint8)]
NETWORK_CODE = "--block 8 -l 12 -d 9"


@pytest.mark.parametrize("form", BYTES_LIKE)
def test_packets_pass_a_relay_that_loses_and_forges_some(form):
    code = code_of(NETWORK_CODE)
    sender, receiver = packets.Sender(code, payload=400), packets.Receiver(code, payload=400)
    relay = packets.Relay(block=code.block, payload=400, seed=1)
    first, rest = DATA[: sender.capacity], DATA[sender.capacity :]
    for number, sent in enumerate([sender.send(form(first)), sender.send_last(form(rest))]):
        assert len(sent) == sender.packet_count == 96
        mixed = [relay.forward(form(packet)) for packet in sent][2:]
        mixed[50] = mixed[50][:-1] + bytes([mixed[50][-1] ^ 1])
        assert {receiver.insert(form(packet)) for packet in mixed} == {"new"}
        assert receiver.insert(relay.mix(generation=number, shot=11)) == "redundant"
        assert (receiver.awaited, receiver.missing_ranks, receiver.is_due) == (number, 2, False)
        by_shot = receiver.missing_ranks_by_shot
        assert (len(by_shot), sum(by_shot), by_shot[11]) == (12, 2, 0)
        expected = packets.Generation(
            number=number, data=[first, rest][number], is_last=number == 1, lost=2, forged=1
        )
        assert receiver.recover() == expected
    assert receiver.awaited is None


def test_a_receiver_is_as_it_was_after_an_error():
    code = code_of(NETWORK_CODE)
    sent, receiver = packets.Sender(code).send_last(b""), packets.Receiver(code)
    with pytest.raises(ValueError, match="expected a packet of 1039 bytes, found 1038"):
        receiver.insert(sent[0][1:])
    with pytest.raises(TypeError, match="packet must be bytes-like, and is a str"):
        receiver.insert("text")
    with pytest.raises(DecodeError, match="too few packets"):
        receiver.recover()
    for packet in sent:
        receiver.insert(packet)
    assert receiver.recover().data == b""
    with pytest.raises(ValueError, match="symbols of 8 or 16 bits"):
        packets.Sender(code_of("-l 15 -d 7"))


def test_whole_data_becomes_the_sender_s_packets():
    code = code_of(NETWORK_CODE)
    sent = packets.encode(code, DATA)
    assert sent == b"".join(packets.Sender(code).send_last(DATA))
    assert sent == command("encode", *code.arguments, "--packets", stdin=DATA)
    assert packets.decode(code, memoryview(sent)[8 * 1039 :]) == DATA
    with pytest.raises(DecodeError):
        packets.decode(code, sent[40 * 1039 :])


@pytest.mark.parametrize("form", BYTES_LIKE)
def test_shards_are_joined_and_repaired(form):
    shards = storage.split(form(DATA), chunk_bytes=4096)
    assert storage.verify(shards).state == "intact"
    found = [shards[1][:5000] + bytes(100) + shards[1][5100:], *shards[:2:-1]]
    found = [form(shard) for shard in found]
    report = storage.verify(found)
    assert (report.state, report.missing, report.damaged) == ("repairable", [0, 2], [1])
    assert storage.join(found) == DATA
    assert storage.repair(found) == shards


def test_what_is_not_lost_is_salvaged():
    shards = storage.split(DATA, Layout(groups=1, group_size=3, global_=0), chunk_bytes=4096)
    shards[:2] = [shard[:5000] + bytes(100) + shard[5100:] for shard in shards[:2]]
    with pytest.raises(DecodeError):
        storage.join(shards)
    data, report = storage.salvage(shards)
    expected = bytearray(DATA)
    for lost in report.lost_ranges:
        expected[lost.start : lost.stop] = bytes(len(lost))
    assert (report.state, data) == ("lost", expected)
    assert 0 < sum(map(len, report.lost_ranges)) < len(DATA) // 2


def test_shards_are_the_command_s_files(tmp_path):
    command("split", "-o", tmp_path, stdin=DATA)
    assert storage.split(DATA) == [path.read_bytes() for path in sorted(tmp_path.iterdir())]
    stored = sorted((ROOT / "crates/sumrank-storage/tests/data/shards-v1").iterdir())
    stored = [path.read_bytes() for path in stored]
    assert storage.repair(stored[2:]) == stored


def test_a_stripe_survives_just_the_losses_that_it_says():
    codec = pickle.loads(pickle.dumps(Codec(Layout(group_size=2))))
    data = [DATA[at : at + 10] for at in range(0, 40, 10)]
    stripe = codec.encode(map(bytearray, data))
    assert [stripe[index] for index in codec.data_shards] == data
    survived = 0
    for lost in itertools.combinations(range(8), 4):
        rest = [None if index in lost else shard for index, shard in enumerate(stripe)]
        if codec.survives(lost):
            assert codec.rebuild(rest) == stripe
            survived += 1
        else:
            with pytest.raises(DecodeError):
                codec.rebuild(rest)
    assert codec.survival()[4] == (survived, 70)

    corrupt = [None, *stripe[1:4], bytes(10), *stripe[5:]]
    assert (codec.locate(corrupt), codec.correct(corrupt)) == ([4], stripe)
    assert codec.rebuild(stripe) == codec.correct(stripe) == stripe
    assert codec.update(stripe, 0, bytes(10)) == codec.encode([bytes(10), *data[1:]])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Layout(groups=-1), ValueError, "groups must be at least 0"),
        (lambda: Codec(Layout(global_=9)), ValueError, "at most 8 global parities"),
        (lambda: storage.split(b"", Layout(groups=2**63)), ValueError, "at most 1000 shards"),
        (lambda: storage.split(b"", (2, 6, 1, 2)), TypeError, "must be a sumrank.storage.Layout"),
        (lambda: storage.join(b"one shard"), TypeError, "must be a list"),
        (lambda: storage.join([b"no shard"]), DecodeError, "found no shard"),
        (lambda: Codec().encode([b"a"] * 11), ValueError, "expected 12 shards, found 11"),
        (lambda: Codec().rebuild([b"a"] * 15 + [b""]), ValueError, "one length"),
        (lambda: Codec().plan([16]), ValueError, "no shard 16"),
    ],
)
def test_bad_shards_are_refused(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_packets_refuse_arrays_whose_bytes_are_not_their_contents():
    code = code_of("--block 8 -l 8 -d 5")
    for data, cause in [(np.array([b"a"], object), "pointers"), (np.ma.zeros(1), "masked")]:
        with pytest.raises(TypeError, match=cause):
            packets.encode(code, data)
