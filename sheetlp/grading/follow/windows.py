"""A first, cheap look for some equations: which runs of sheet rows hold the most of their numbers."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

from sheetlp.grading.follow.block import Grid, signature
from sheetlp.grading.workbook.book import Line

_ROWS_IN_ANY_ORDER = 6
LIFT_REACH = 4
"""How far under the equations the row of a lift may stand, as zj and the objectives may come between."""


class Window(NamedTuple):
    promise: float
    """Up to 1 for holding all the numbers, and up to 1 more for holding them in the right rows."""
    sheet: int
    rows: list[int]
    around: list[int]
    """The same rows, and a few with numbers on either side."""


def find_windows(
    grid: Grid, equations: list[list[float]], may_start: Callable[[int, int], bool]
) -> list[Window]:
    """The most promising first, and among equals the first in the workbook."""
    wanted = [_sizes(row) for row in equations]
    everything, height = set[float]().union(*wanted), len(wanted)
    windows, reach = [], height // 2 + 3
    for sheet, lines in enumerate(grid.sheets):
        rows = [row for row, line in lines.items() if len(line) > 1 and may_start(sheet, row)]
        sizes = [_sizes(lines[row].values()) for row in rows]
        held = [each & everything for each in sizes]
        for top in range(len(rows) - height + 1):
            bottom, run = top + height - 1, held[top : top + height]
            if has_lift_under(lines, rows[bottom]):
                # A lift has taken away each negative b, and left 1 - b in a column of its own.
                run = [
                    (each | {signature(size - 1) for size in each}) & everything
                    for each in sizes[top : top + height]
                ]
            if promise := _promise(run, wanted, len(everything)):
                promise -= 0.01 * min(rows[bottom] - rows[top] - height + 1, 4)
                around = rows[max(top - reach, 0) : top + height + reach]
                windows.append(Window(promise, sheet, rows[top : top + height], around))
    return sorted(windows, key=lambda window: -window.promise)


def has_lift_under(lines: dict[int, Line], row: int) -> bool:
    """Whether a row soon follows that may be that of a lift: three ones, after nothing but zeros."""
    below = (lines.get(row + down, {}).values() for down in range(1, LIFT_REACH + 1))
    return any([abs(n) for n in islice(filter(None, numbers), 3)] == [1, 1, 1] for numbers in below)


def _sizes(numbers: Iterable[float]) -> set[float]:
    return {signature(abs(number)) for number in numbers} - {0.0}


def _promise(run: list[set[float]], wanted: list[set[float]], count: int) -> float:
    anywhere = (len(set[float]().union(*run)) + 1) / (count + 1)
    if anywhere <= 0.3:
        return 0
    if len(run) <= _ROWS_IN_ANY_ORDER:
        by_row = sum(max(len(a & b) for a in run) for b in wanted)
    else:
        by_row = sum(len(a & b) for a, b in zip(run, wanted, strict=True))
    return anywhere + (by_row + 1) / (sum(map(len, wanted)) + 1)
