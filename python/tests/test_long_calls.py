"""Threads, the interpreter's lock and Ctrl-C."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import sysconfig
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sumrank
from support import NearestWithErasures, code_of

TASKS = Path("/proc/self/task")
SLOW = "--family gabidulin --block 64 -d 63"


def slow_batch():
    code = code_of(SLOW)
    return code, np.tile(
        sumrank.channel(code, code.random_codewords(1), weight=31).words, (10**5, 1, 1)
    )


def decode(threads=2):
    code, received = slow_batch()
    return lambda: code.decode(received, threads=threads)


def simulate(threads=2):
    code = code_of("-l 255 -d 33")
    return lambda: sumrank.simulate(code, channel="rank", points=[0.1], words=1e15, threads=threads)


def simulate_a_plug_in():
    code = code_of("-l 7 -d 7")
    decoder = code.decoder(plug_ins=map(NearestWithErasures, code.components))
    return lambda: sumrank.simulate(code, channel="rank", points=[0.1], words=1e15, decoder=decoder)


def distance():
    return lambda: sumrank.distance(code_of("-l 255 -d 61"), seconds=np.inf, threads=2)


def spectrum():
    return lambda: sumrank.spectrum(code_of("-l 63 --c1 bch:29 --c2 bch:47"), threads=2)


def conformance():
    component = sumrank.Component("bch:5", length=15)
    return lambda: sumrank.check_conformance(component, component.decoder(), words=2**60)


def interrupted(call, when):
    """Sends Ctrl-C from another Python thread, which can run only if the call releases the lock.

    Each call would take far more than the processor's time that it is allowed here.
    """
    has_ended = threading.Event()

    def watch():
        when()
        if not has_ended.is_set():
            os.kill(os.getpid(), signal.SIGINT)

    # A shell starts a job in the background with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    watcher, start = threading.Thread(target=watch), time.process_time()
    watcher.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        has_ended.set()
        watcher.join()
        signal.signal(signal.SIGINT, previous)
    assert time.process_time() - start < 3


@pytest.mark.parametrize(
    "prepare", [decode, simulate, simulate_a_plug_in, distance, spectrum, conformance]
)
def test_a_long_call_stops_at_ctrl_c_and_leaves_no_work_behind(prepare):
    interrupted(prepare(), when=lambda: time.sleep(0.2))
    start = time.process_time()
    time.sleep(0.1)
    assert time.process_time() - start < 0.05


@pytest.mark.skipif(not TASKS.exists(), reason="threads are counted in /proc")
@pytest.mark.parametrize("threads", [1, 5])
@pytest.mark.parametrize(("prepare", "callers"), [(decode, 1), (simulate, 0)])
def test_a_call_uses_the_threads_that_it_is_asked_for(prepare, callers, threads):
    call, started = prepare(threads=threads), set()
    before = set(TASKS.iterdir())

    def count():
        for _ in range(100):
            time.sleep(0.2)
            started.update(set(TASKS.iterdir()) - before - {TASKS / str(threading.get_native_id())})
            if len(started) + callers >= threads:
                return

    interrupted(call, when=count)
    assert len(started) + callers == threads


def test_threads_share_a_code_and_change_no_result():
    code = code_of("--block 8 -l 20 -d 9")
    received = sumrank.channel(code, code.random_codewords(5000), rank=0.2).words
    expected = code.decode(received, threads=1)
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(lambda count: code.decode(received, threads=count), [1, 2, 3, 8]):
            assert_array_equal(result.codewords, expected.codewords)
            assert_array_equal(result.ok, expected.ok)


@pytest.mark.parametrize("arguments", ["-l 15 -d 7", "--block 3 -q 4 -l 9 -d 7"])
def test_an_array_that_another_thread_spoils_causes_no_panic(arguments):
    code = code_of(arguments)
    component, has_ended = code.components[0], threading.Event()
    shared = np.zeros(2**18, np.uint8)

    def view(*shape):
        return shared[: shared.size - shared.size % np.prod(shape)].reshape(-1, *shape)

    def spoil():
        while not has_ended.is_set():
            shared[-5000] = 255
            time.sleep(1e-4)
            shared[-5000] = 0
            time.sleep(1e-4)

    words = view(code.length, code.block[1])
    calls = [
        lambda: sumrank.weight(words, block=code.block, q=code.q),
        lambda: code.messages(words),
        lambda: code.contains(words),
        lambda: component.encode(view(component.dimension)),
        lambda: component.messages(view(component.length)),
        lambda: component.decode(view(component.length)),
    ]
    with ThreadPoolExecutor(1) as pool:
        pool.submit(spoil)
        try:
            # A panic is no `Exception`, so it would pass through.
            for call in calls * 20:
                with contextlib.suppress(ValueError):
                    call()
        finally:
            has_ended.set()
    assert code.contains(words).all()


def test_a_panic_is_an_exception_after_which_the_code_still_works():
    """Only a misuse of the native module is known to cause one: here the output is too short."""
    code = code_of("-l 15 -d 7")
    words = code.random_codewords(10**5)
    outputs = (words[1:].copy(), np.empty(10**5, bool), np.empty(10**5, np.int64))
    with pytest.raises(BaseException) as caught:  # noqa: PT011
        code._decoder._native.decode(words, None, None, outputs, 4)
    assert caught.typename == "PanicException"
    assert code.decode(words).ok.all()


def failures(code):
    sumrank.spectrum(code)
    return sumrank.simulate(code, channel="rank", points=[0.2], words=1000)[0]["failed"]


@pytest.mark.skipif(sys.platform != "linux", reason="it needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_go_on():
    code = code_of("-l 15 -d 7")
    expected = failures(code)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(failures, [code]).get(timeout=60) == expected


def test_the_command_is_installed_and_has_its_statuses():
    program = Path(sysconfig.get_path("scripts")) / "sumrank"
    version = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    assert version.stdout == f"sumrank {sumrank.__version__}\n"
    refused = subprocess.run([program, "info", "-l0", "-d1"], capture_output=True, check=False)
    assert (refused.returncode, refused.stderr.count(b"\n")) == (2, 1)


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_the_command_stops_at_ctrl_c():
    line = "simulate -l 15 -d 7 --channel rank --points 0.1 --words 1e15"
    with subprocess.Popen(
        [sys.executable, "-m", "sumrank", *line.split()],
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=30) in (-signal.SIGINT, 128 + signal.SIGINT)
        finally:
            process.kill()
