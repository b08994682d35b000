"""A call that needs more memory than there is raises `MemoryError`, and the interpreter lives."""

import subprocess
import sys

import pytest

SCRIPT = """
import pathlib, resource
import numpy as np, sumrank

{prepare}
in_use = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 300 * 2**20,) * 2)
try:
    {call}
except MemoryError:
    print("refused")
else:
    print("done")
"""

TINY_WORDS = "code = sumrank.Code(length=1, distance=2); words = np.zeros((2 * 10**7, 1, 2), 'u1')"
NINE_COPIES = "code = sumrank.Code(length=9, distance=9, block=1, q=256)"
MIRRORS = (
    "from sumrank import storage; "
    "layout = storage.Layout(groups=1, group_size=1, local=100, global_=0)"
)
LARGE_SHARDS = "from sumrank import storage; shards = storage.split(bytes(2 * 10**8))"


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
@pytest.mark.parametrize(
    ("prepare", "call", "outcome"),
    [
        (NINE_COPIES, "sumrank.packets.encode(code, bytes(5 * 10**7), threads=1)", "refused"),
        (MIRRORS, "storage.split(bytes(10**7), layout, threads=1)", "refused"),
        (MIRRORS, "storage.Codec(layout).encode([bytes(10**7)])", "refused"),
        (MIRRORS, "storage.Codec(layout).locate([bytes(10**7)] * 101)", "refused"),
        (MIRRORS, "storage.Codec(layout).update([bytes(10**7)] * 101, 0, bytes(10**7))", "refused"),
        (MIRRORS, "storage.split(bytes(10**6), layout, threads=1)", "done"),
        (LARGE_SHARDS, "storage.join(shards, threads=1)", "refused"),
        (LARGE_SHARDS, "storage.verify(shards, threads=1)", "done"),
        (TINY_WORDS, "sumrank.channel(code, words, weight=0, erasures=1, threads=1)", "refused"),
        (TINY_WORDS, "sumrank.channel(code, words, weight=1, threads=1)", "done"),
        (TINY_WORDS, "code.decode(words[:5 * 10**6], sumrank.Hints(), threads=1)", "done"),
    ],
)
def test_a_call_ends_or_raises(prepare, call, outcome):
    script = SCRIPT.format(prepare=prepare, call=call)
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == outcome
