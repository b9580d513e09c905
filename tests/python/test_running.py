"""Threads, progress, Ctrl-C and the interpreter's end. How soon a call stops is measured in the benchmarks."""

import os
import pty
import subprocess
import sys
import threading

import pytest

import ninefold

# Without a stop, this would outlast the timeout by far.
ENDLESS = """
import ninefold, os, signal, threading
# A shell starts a job in the background with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
model = ninefold.generate(tasks=100)
def endless(**more):
    return ninefold.schedule(model, max_failure_rate=1e-7, effort=10000, **more)
"""


def python(script, **options):
    return subprocess.run([sys.executable, "-c", ENDLESS + script], text=True, timeout=120, check=True, **options)


@pytest.mark.parametrize(
    "call",
    [
        "endless()",
        "ninefold.simulate(ninefold.example('uav.yaml'), samples=10**15, relative_error=1e-12)",
        "ninefold.sweep({'analysis': 'info', 'models': {'generate': 'random', 'seed': {'from': 1, 'to': 10**9}}})",
    ],
)
def test_ctrl_c_stops_a_call_and_the_next_one_works(call):
    script = f"""
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    print(ninefold.schedule(model, max_failure_rate=1e-4, method='bsh').complete)
"""
    assert python(script, capture_output=True).stdout == "True\n"


def test_two_calls_are_under_way_at_once():
    """Each waits, within the library, until the other has got there too."""
    model = ninefold.generate(tasks=30)
    meeting = threading.Barrier(2, timeout=60)
    results = []

    def work():
        waits = [meeting.wait]
        progress = lambda share: share < 1 and waits and waits.pop()()  # noqa: E731
        results.append(
            (ninefold.schedule(model, max_failure_rate=1e-6, effort=0.1, threads=1, progress=progress), waits)
        )

    threads = [threading.Thread(target=work) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == [(ninefold.schedule(model, max_failure_rate=1e-6, effort=0.1), [])] * 2


def test_progress_rises_to_one_and_its_exception_stops_the_call(brakes):
    shares = []
    ninefold.pareto(brakes, effort=0.1, progress=shares.append, quiet=True)
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        ninefold.pareto(brakes, effort=10000, progress=lambda share: 1 / 0)


def test_a_time_limit_gives_the_best_so_far(brakes):
    with pytest.warns(ninefold.NinefoldWarning, match="cut short"):
        assert not ninefold.schedule(
            ninefold.generate(), max_failure_rate=1e-6, effort=10000, time_limit="0.2 s"
        ).complete


def test_a_bar_shows_on_a_terminal_alone():
    script = "endless(time_limit=2)"
    assert "%" not in python(script, capture_output=True).stderr
    ours, theirs = pty.openpty()
    python(script, stderr=theirs)
    assert b"%" in os.read(ours, 1 << 16)


def test_the_interpreter_may_end_during_a_call():
    script = """
started = threading.Event()
def work():
    while True:
        endless(quiet=True, progress=lambda _: started.set())
threading.Thread(target=work, daemon=True).start()
started.wait()
"""
    assert python(script, capture_output=True).stderr == ""


def test_forked_workers_can_follow_a_call():
    script = """
import multiprocessing
def one(model):
    return ninefold.schedule(model, max_failure_rate=1e-5, effort=0.02)
here = one(model)
with multiprocessing.get_context('fork').Pool(2) as pool:
    print(pool.map(one, [model] * 2) == [here] * 2)
"""
    assert python(script, capture_output=True).stdout == "True\n"
