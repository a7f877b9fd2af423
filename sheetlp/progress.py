"""Progress of long work: shown on a terminal once a second has passed, and never in a pipe."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TextIO, TypeVar

T = TypeVar("T")

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 24


class _Line:
    def __init__(self, terminal: TextIO) -> None:
        self.terminal = terminal
        self.due = monotonic() + _QUIET_SECONDS
        self.width = 0

    def draw(self, text: str) -> None:
        if text or self.width:
            self.terminal.write(f"\r{text:<{self.width}}\r")
            self.terminal.flush()
        self.width = len(text)


_line: ContextVar[_Line | None] = ContextVar("progress", default=None)


@contextmanager
def shown() -> Iterator[None]:
    """Let the work in this block show its progress on standard error, and wipe it afterwards."""
    line = _Line(sys.stderr) if sys.stderr.isatty() else None
    token = _line.set(line)
    try:
        yield
    finally:
        _line.reset(token)
        if line:
            line.draw("")


def report(what: str, done: int, total: int | None = None) -> None:
    line = _line.get()
    if line is None or monotonic() < line.due:
        return
    line.due = monotonic() + _REDRAW_SECONDS
    if total:
        line.draw(f"{what} [{'#' * (_BAR_WIDTH * done // total):.<{_BAR_WIDTH}}] {done}/{total}")
    else:
        line.draw(f"{what}: {done}")


def track(what: str, items: Iterable[T], total: int | None = None) -> Iterator[T]:
    for done, item in enumerate(items):
        report(what, done, total)
        yield item
