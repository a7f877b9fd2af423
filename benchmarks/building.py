"""Workbooks of real models, against openpyxl's fastest way of writing the same cells."""

import marshal
import sys
from collections.abc import Iterator
from pathlib import Path

import openpyxl

from benchmarks import netlib
from benchmarks.measure import SHEETLP, Command, Measurement, race, run

# The baseline solves nothing, styles nothing and stores no result: it is handed the finished formulas.
WRITE_ONLY = """
import marshal, sys, openpyxl
book = openpyxl.Workbook(write_only=True)
for title, rows in marshal.loads(open(sys.argv[1], "rb").read()):
    sheet = book.create_sheet(title)
    for row in rows:
        sheet.append(row)
book.save(sys.argv[2])
"""
MOST_MEGABYTES = 300


def measurements(scratch: Path) -> Iterator[Measurement]:
    def build(name: str) -> Command:
        return [*SHEETLP, "build", netlib.folder() / f"{name}.mps", scratch / f"{name}.xlsx"]

    for name, rounds in (("sc50a", 7), ("adlittle", 3)):
        run(build(name))
        cells = _list_cells(scratch / f"{name}.xlsx", scratch / "cells")
        baseline = [sys.executable, "-c", WRITE_ONLY, scratch / "cells", scratch / "baseline.xlsx"]
        ours, theirs = race([build(name), baseline], rounds)
        work = f"`build` of {name} ({cells:,} cells)"
        yield Measurement(work, ours.seconds, "openpyxl, write-only", theirs.seconds, "s", 0.25)
    large, small = run(build("share2b")).megabytes, run(build("sc50a")).megabytes
    yield Measurement("Peak memory, `build` of share2b", large, "that for sc50a", small, "MB", 2)
    yield Measurement("The same", large, "a fixed limit", MOST_MEGABYTES, "MB", 1)


def _list_cells(workbook: Path, listing: Path) -> int:
    book = openpyxl.load_workbook(workbook, read_only=True)
    sheets = [(sheet.title, [_trimmed(row) for row in sheet.iter_rows(values_only=True)]) for sheet in book]
    listing.write_bytes(marshal.dumps(sheets))
    return sum(value is not None for _, rows in sheets for row in rows for value in row)


def _trimmed(row: tuple[object, ...]) -> list[object]:
    values = list(row)
    while values and values[-1] is None:
        values.pop()
    return values
