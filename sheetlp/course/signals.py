"""When Ctrl-C, or a request to terminate, may take effect."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold a signal back until the block has ended."""
    held: list[int] = []
    try:
        with _handled(lambda number, _: held.append(number), signal.SIGINT, signal.SIGTERM):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])


@contextmanager
def tidy_termination() -> Iterator[None]:
    """Let a request to terminate unwind the block, as Ctrl-C does, so that everything is cleared away."""
    with _handled(_exit, signal.SIGTERM):
        yield


def _exit(number: int, _: object) -> None:
    raise SystemExit(128 + number)


@contextmanager
def _handled(handler: Callable[[int, object], None], *numbers: int) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    before = {number: signal.signal(number, handler) for number in numbers if is_main}
    try:
        yield
    finally:
        for number, old in before.items():
            signal.signal(number, old)
