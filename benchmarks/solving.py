"""Every Netlib problem solved exactly, against GLPK's exact simplex."""

import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from benchmarks import netlib
from benchmarks.measure import SHEETLP, Measurement, run

MOST_SECONDS = 60


def measurements(scratch: Path) -> Iterator[Measurement]:
    expected = json.loads((netlib.folder() / "expected.json").read_text())
    ours, theirs = {}, {}
    for path in sorted(netlib.folder().glob("*.mps")):
        ours[path.stem] = run([*SHEETLP, "solve", path, "--json"], scratch / "answer").seconds
        _check(path.stem, json.loads((scratch / "answer").read_text()), expected[path.name])
        theirs[path.stem] = run(["glpsol", "--exact", "--mps", path]).seconds
    work = f"`solve` of {len(ours)} Netlib files"
    yield Measurement(work, sum(ours.values()), "`glpsol --exact`", sum(theirs.values()), "s", None)
    slowest = max(ours, key=ours.__getitem__)
    yield Measurement(f"The slowest, {slowest}", ours[slowest], "a fixed limit", MOST_SECONDS, "s", 1)


def _check(name: str, found: dict[str, str], expected: dict[str, str]) -> None:
    is_right = found["status"] == expected["status"] and (
        found["status"] != "optimal" or Fraction(found["objective"]) == Fraction(expected["objective"])
    )
    if not is_right:
        raise RuntimeError(f"{name}: expected {expected}, found {found['status']} {found['objective']}")
