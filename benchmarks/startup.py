"""A classroom problem, where starting Python is most of the work."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import SHEETLP, Measurement, race

WORKSHOP = Path(__file__).parent.parent / "tests/cases/textbook/workshop.yaml"
IMPORTS = "import typer, openpyxl, yaml"


def measurements(scratch: Path) -> Iterator[Measurement]:
    commands = [
        [sys.executable, "-c", IMPORTS],
        [*SHEETLP, "build", WORKSHOP, scratch / "out.xlsx"],
        [*SHEETLP, "solve", WORKSHOP],
    ]
    imports, build, solve = race(commands, rounds=21)
    yield Measurement("`build` of workshop", build.seconds, f"`{IMPORTS}`", imports.seconds, "s", 1.3)
    yield Measurement("`solve` of workshop", solve.seconds, "the same", imports.seconds, "s", 0.8)
