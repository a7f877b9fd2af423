"""Tasks shared among processes, one to a core. A task that hangs, crashes or swells costs only itself."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any, Generic, Literal, NamedTuple, TypeVar

import psutil

from sheetlp import progress
from sheetlp.course.signals import uninterrupted
from sheetlp.limits import MEGABYTE

T = TypeVar("T")
R = TypeVar("R")

# A fork shares what has been imported, but it is safe on Linux alone.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_CHECK_SECONDS = 0.1
_GRACE_SECONDS = 10
_WORTH_SHARING = 8
_MOST_WORKERS = 60  # Windows waits on at most 63 things at once.


class Limits(NamedTuple):
    """What one task may take, the programs that it starts included."""

    seconds: int
    megabytes: int


class Failure(NamedTuple):
    cause: Literal["out-of-time", "out-of-memory", "crashed"]
    error: Exception | None = None


class Workers(Generic[T, R]):
    """A context manager: however its block ends, no process is left. `work` must be fit to be pickled."""

    def __init__(self, work: Callable[[T], R], limits: Limits | None = None) -> None:
        self._work, self._limits = work, limits
        self._workers: list[_Worker] = []

    def __enter__(self) -> "Workers[T, R]":
        return self

    def __exit__(self, *_: object) -> None:
        with uninterrupted():
            while self._workers:
                self._workers.pop().stop()

    def run(self, what: str, tasks: Sequence[T]) -> Iterator[tuple[int, R | Failure]]:
        """The index and the outcome of each task, as it ends."""
        waiting, done = list(enumerate(tasks))[::-1], 0
        while done < len(tasks):
            progress.report(what, done, len(tasks))
            self._hire(min(_cores(), len(tasks) - done))
            for worker in self._workers:
                if waiting and worker.is_ready and worker.task is None:
                    worker.give(*waiting.pop())
            for ended in self._collect():
                done += 1
                yield ended

    def _hire(self, wanted: int) -> None:
        while len(self._workers) < wanted:
            with uninterrupted():
                self._workers.append(_Worker(self._work, self._limits))

    def _collect(self) -> Iterator[tuple[int, R | Failure]]:
        ready = wait([worker.pipe for worker in self._workers], _CHECK_SECONDS)
        for worker in list(self._workers):
            task = worker.task
            outcome: Any = worker.receive() if worker.pipe in ready else worker.overrun()
            if isinstance(outcome, Failure):
                worker.stop()
                self._workers.remove(worker)
                if not worker.is_ready:
                    raise RuntimeError("a worker process could not be started")
            if task is not None and (isinstance(outcome, Failure) or worker.task is None):
                yield task, outcome


def run_trusted(what: str, work: Callable[[T], R], tasks: Sequence[T]) -> list[R]:
    """For work of our own, which has no limits, and in which a failure is an error."""
    if len(tasks) < _WORTH_SHARING:
        return [work(task) for task in progress.track(what, tasks, len(tasks))]
    results: dict[int, R] = {}
    with Workers(work) as workers:
        for at, outcome in workers.run(what, tasks):
            if isinstance(outcome, Failure):
                raise outcome.error or RuntimeError(f"a worker process ended early ({outcome.cause})")
            results[at] = outcome
    return [results[at] for at in range(len(tasks))]


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS)


class _Worker:
    def __init__(self, work: Callable[[Any], Any], limits: Limits | None) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, work, limits), daemon=True)
        self._process.start()
        theirs.close()
        self._limits = limits
        self._started = self._checked = 0.0
        self.is_ready = False
        self.task: int | None = None

    def give(self, number: int, task: object) -> None:
        self.task = number
        self._started = self._checked = monotonic()
        # If the process has died, its pipe says so when it is next read.
        with suppress(OSError):
            self.pipe.send(task)

    def receive(self) -> Any:
        try:
            outcome = self.pipe.recv()
        except (EOFError, OSError):
            return self.overrun() or Failure("crashed")
        self.is_ready, self.task = True, None
        return outcome

    def overrun(self) -> Failure | None:
        now = monotonic()
        if self._limits is None or self.task is None or now < self._checked + _CHECK_SECONDS:
            return None
        self._checked = now
        if now > self._started + self._limits.seconds:
            return Failure("out-of-time")
        used = 0
        for process in self._family():
            with suppress(psutil.Error):
                used += process.memory_info().rss
        return Failure("out-of-memory") if used > self._limits.megabytes * MEGABYTE else None

    def stop(self) -> None:
        for process in self._family():
            with suppress(psutil.Error):
                process.kill()
        self._process.kill()
        self._process.join()
        self.pipe.close()

    def _family(self) -> list[psutil.Process]:
        try:
            process = psutil.Process(self._process.pid)
            return [process, *process.children(recursive=True)]
        except psutil.Error:
            return []


def _serve(pipe: Connection, work: Callable[[Any], Any], limits: Limits | None) -> None:
    """A worker's life. It says that it is ready, so that starting does not count against a task's time."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # The spreadsheet engine prints from compiled code, which only the descriptors themselves can silence.
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)
    os.dup2(silence, 2)
    parent = multiprocessing.parent_process()
    assert parent is not None
    gc.freeze()
    pipe.send(None)
    while parent.sentinel not in wait([pipe, parent.sentinel]):
        task = pipe.recv()
        _set_alarm(limits.seconds + _GRACE_SECONDS if limits else 0)
        try:
            outcome = work(task)
        except MemoryError:
            outcome = Failure("out-of-memory")
        except Exception as error:
            outcome = Failure("crashed", error)
        _set_alarm(0)
        pipe.send(outcome)
        # One task's garbage must not count against the next. With the imports frozen, this is quick.
        gc.collect()


def _set_alarm(seconds: int) -> None:
    """Have the system end a hung worker even if its parent was killed outright."""
    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(seconds)
