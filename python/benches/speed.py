"""Measures what Python costs, beside the library's own time and beside galois.

`cargo xtask python --bench` runs it. Everything is on one thread, and every word has an error at
the full radius. The two sides of a row take turns, and each has the best of its rounds.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import galois
import numba
import numpy as np

import sumrank

ROUNDS = 25
BATCH = 4096
SINGLE_WORDS = 250
GALOIS_BATCH = 100

Timer = Callable[[], float]


def timer(call: Callable[[], object]) -> Timer:
    """Times a call, and the freeing of what it returns."""

    def seconds() -> float:
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    return seconds


def best_times(*timers: Timer) -> list[float]:
    """The least of each. A timer runs twice in its turn, so that it meets a warm cache."""
    rounds = [[min(measure(), measure()) for measure in timers] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


@contextmanager
def library(arguments: str, received: np.ndarray) -> Iterator[Callable[[str], float]]:
    """Starts `library.rs` on these words, and gives the function that times an operation there."""
    # With the features of the wheel, Cargo reuses its build.
    cargo = "cargo bench --quiet -p sumrank-python --features extension --bench library --"
    environment = os.environ | {"PYO3_BUILD_EXTENSION_MODULE": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words")
        received.tofile(path)
        with subprocess.Popen(
            [*cargo.split(), path, arguments], env=environment, **pipes
        ) as process:

            def seconds(operation: str) -> float:
                print(operation, file=process.stdin, flush=True)
                return float(process.stdout.readline())

            yield seconds


def report(what: str, times: list[float], comparison: str, target: str = "") -> None:
    """Prints a row, with the times in microseconds."""
    ours, peer = (f"{1e6 * seconds:.2f}" for seconds in times)
    print(f"| {what} | {ours} | {peer} | {comparison} | {target} |", flush=True)


def damaged_words(code: sumrank.Code, count: int) -> np.ndarray:
    """Words at the full radius, which are seen to decode."""
    sent = code.random_codewords(count)
    received, _ = sumrank.channel(code, sent, weight=code.radius)
    if not np.array_equal(code.decode(received).codewords, sent):
        sys.exit("a word was decoded wrongly")
    return received


def batches(arguments: str, target: str) -> None:
    """A batch, from an array to new arrays."""
    code = sumrank.Code.from_arguments(arguments)
    received = damaged_words(code, BATCH)
    messages = code.messages(received)
    calls = {
        "decode": lambda: code.decode(received, threads=1),
        "decode to messages": lambda: code.decode(received, threads=1).messages,
        "encode": lambda: code.encode(messages, threads=1),
    }
    with library(arguments, received) as seconds:
        for name, call in calls.items():
            times = [total / BATCH for total in best_times(timer(call), partial(seconds, name))]
            ratio = f"{times[0] / times[1]:.2f}× the library"
            report(f"`{arguments}`, {name}", times, ratio, target if name == "decode" else "")


def single_words(arguments: str) -> None:
    """One call for each word."""
    code = sumrank.Code.from_arguments(arguments)
    received = damaged_words(code, SINGLE_WORDS)
    words = list(received)

    def decode_each() -> None:
        for word in words:
            code.decode(word)

    with library(arguments, received) as seconds:
        totals = best_times(timer(decode_each), partial(seconds, "decode singly"))
    times = [total / SINGLE_WORDS for total in totals]
    extra = f"{1e6 * (times[0] - times[1]):.2f} µs more"
    report(f"`{arguments}`, decode one word", times, extra, "under 5 µs")


def reed_solomon() -> None:
    """Both decode a batch of the same code, to its messages. galois has compiled its kernels."""
    ours = sumrank.ReedSolomon(255, 223, first_root=1)
    numba.set_num_threads(1)
    theirs = galois.ReedSolomon(255, 223)
    rng = np.random.default_rng(0)
    messages = rng.integers(256, size=(GALOIS_BATCH, 223), dtype=np.uint8)
    errors = rng.integers(1, 256, (GALOIS_BATCH, 255), np.uint8) * (np.arange(255) < 16)
    errors = rng.permuted(errors, axis=1)
    our_words = ours.encode(messages) ^ errors
    their_words = theirs.encode(theirs.field(messages)) + theirs.field(errors)
    calls = [lambda: ours.decode(our_words, threads=1).messages, lambda: theirs.decode(their_words)]
    if not all(np.array_equal(call(), messages) for call in calls):
        sys.exit("a word was decoded wrongly")
    times = [total / GALOIS_BATCH for total in best_times(*map(timer, calls))]
    ratio = f"{times[1] / times[0]:.0f}× as fast as galois"
    report("Reed–Solomon (255, 223), 16 errors", times, ratio, "at least 100×")


def imports() -> None:
    """Each in a new interpreter, NumPy first."""
    script = (
        "from time import perf_counter as now\n"
        "a = now(); import numpy; b = now(); import sumrank; print(now() - b, b - a)"
    )
    runs = [subprocess.check_output([sys.executable, "-c", script]).split() for _ in range(ROUNDS)]
    ours, numpy = (min(map(float, times)) for times in zip(*runs, strict=True))
    print(
        f"\n`import sumrank` adds {1e3 * ours:.1f} ms to NumPy's {1e3 * numpy:.1f} ms (under 50)."
    )


if __name__ == "__main__":
    backend = sumrank.Code(length=3, distance=2).backend
    versions = f"NumPy {np.__version__}, galois {galois.__version__}"
    print(f"Python {platform.python_version()}, {versions}, back end {backend}\n")
    print("| work | Python, µs a word | peer, µs a word | comparison | target |")
    print("|---|---:|---:|---|---|")
    batches("--block 8 -l 255 -d 33", "at most 1.5×")
    batches("-l 255 -d 33", "at most 2.5×")
    single_words("--block 8 -l 255 -d 33")
    single_words("-l 255 -d 33")
    reed_solomon()
    imports()
