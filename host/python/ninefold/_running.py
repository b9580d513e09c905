"""What a long call needs: a progress bar, and an end on Ctrl-C."""

import atexit
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from . import _core
from ._errors import InputError

T = TypeVar("T")

# Below this many bytes of a file, or tasks and edges, work that cannot be cut short is over in a moment.
LARGE_FILE = 1_000_000
LARGE_MODEL = 10_000

atexit.register(_core.stop_all)


def interruptibly(large: bool, work: Callable[[], T]) -> T:
    """For work that looks at no flag. Ctrl-C leaves it to end on a thread of its own."""
    if not large or threading.current_thread() is not threading.main_thread():
        return work()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="ninefold")
    thread.start()
    while not outcome.done():
        # A signal that another thread has received does not end a wait.
        thread.join(0.1)
    return outcome.result()


class Bar:
    """Shows itself on standard error once a call has lasted a second."""

    WIDTH = 30

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = False

    def __call__(self, share: float) -> None:
        passed = time.monotonic() - self._start
        if passed < 1:
            return
        self._shown = True
        filled = "#" * round(share * self.WIDTH)
        left = f", about {passed * (1 - share) / share:.0f} s left" if share > 0 else ""
        sys.stderr.write(f"\r[{filled:{self.WIDTH}}] {share:4.0%}{left}\x1b[K")
        sys.stderr.flush()

    def clear(self) -> None:
        if self._shown:
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()


def _on_terminal() -> bool:
    try:
        return sys.stderr.isatty() and threading.current_thread() is threading.main_thread()
    except (AttributeError, ValueError):
        return False


def watched(progress: object, quiet: bool, work: Callable[[Callable[[float], object] | None], T]) -> T:
    """Runs `work` with the callback that the keyword `progress` asks for."""
    if callable(progress):
        result = work(progress)
        progress(1.0)
        return result
    if progress is not None and not isinstance(progress, bool):
        raise InputError(f"progress: a function of the share done, True or False is expected here, not {progress!r}")
    if not (progress or (progress is None and not quiet and _on_terminal())):
        return work(None)
    bar = Bar()
    try:
        return work(bar)
    finally:
        bar.clear()
