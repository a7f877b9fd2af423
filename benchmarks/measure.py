"""Runs whole processes and reports what they cost. It needs a POSIX system."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

Command = Sequence[str | Path]

SHEETLP: Command = (sys.executable, "-m", "sheetlp")

# A child starts with its parent's peak memory, so the parent that measures it is a bare interpreter.
_STOPWATCH = """
import json, os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ, file_actions=quiet), 0)
kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(json.dumps([status, time.perf_counter() - start, kilobytes / 1024]))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest single process."""


class Measurement(NamedTuple):
    work: str
    value: float
    baseline: str
    baseline_value: float
    unit: str
    target: float | None
    """The highest ratio that meets the target; None if the ratio is only reported."""

    @property
    def ratio(self) -> float:
        return self.value / self.baseline_value

    @property
    def is_met(self) -> bool:
        return self.target is None or self.ratio <= self.target


def run(command: Command, output: Path | str = "/dev/null") -> Cost:
    """Run a command that must succeed, with its standard output going to a file."""
    arguments = [sys.executable, "-S", "-c", _STOPWATCH, str(output), *map(str, command)]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    status, *cost = json.loads(done.stdout)
    if status:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    return Cost(*cost)


def race(commands: Sequence[Command], rounds: int) -> list[Cost]:
    """The median cost of each command. They take turns, so that a busy moment slows them all alike."""
    results = [[run(command) for command in commands] for _ in range(rounds)]
    return [Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*results, strict=True)]
