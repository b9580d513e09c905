"""Times the Python package, and prints one figure: python_calls.py overhead|threads|interrupt"""

import os
import signal
import sys
import threading
import time
import timeit
from concurrent.futures import ThreadPoolExecutor

import ninefold


def overhead() -> float:
    """Seconds for a whole call that has almost nothing to compute, with keywords and one attribute read."""
    model = ninefold.read_model(ninefold.example("two-tasks.yaml"))
    calls = 5000
    return timeit.timeit(lambda: ninefold.info(model, threads=1, time_limit="1 min").tasks, number=calls) / calls


def threads() -> float:
    """How many times faster two Python threads are than one, on the same four calls."""
    model = ninefold.generate(tasks=100)

    def seconds(count: int) -> float:
        start = time.perf_counter()
        with ThreadPoolExecutor(count) as pool:
            list(pool.map(lambda _: ninefold.schedule(model, max_failure_rate=1e-6, effort=0.3, threads=1), range(4)))
        return time.perf_counter() - start

    return seconds(1) / seconds(2)


def interrupt() -> float:
    """Seconds from Ctrl-C to KeyboardInterrupt, in a search over 1,000 tasks."""
    model = ninefold.generate(tasks=1000)
    start = time.perf_counter()
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        ninefold.schedule(model, max_failure_rate=1e-6, effort=100, quiet=True)
    except KeyboardInterrupt:
        return time.perf_counter() - start - 1
    raise SystemExit("the call ended by itself")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    print({"overhead": overhead, "threads": threads, "interrupt": interrupt}[sys.argv[1]]())
