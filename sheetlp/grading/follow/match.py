"""Find given equations on a sheet, whatever the order, sign and scale of their rows and columns.

Once the rows are known the columns are easy to tell, and the other way round. So a run of sheet rows
that holds the right numbers is taken as a first guess, and columns and rows are then settled in turn.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import copysign
from typing import Literal, NamedTuple

from sheetlp.grading.follow.block import Grid, alike, common_scale, signature
from sheetlp.grading.tableau import Row, Tableau
from sheetlp.grading.workbook.book import Line

Need = Literal["required", "slack", "optional", "absent"]
"""How a column is looked for. Slacks may all be missing together, and hold 1 even in a scaled row."""

_NAMES_OF_B = ("b", "-b", "rhs", "r.h.s.", "solution", "value", "quantity")


class Match(NamedTuple):
    sheet: int
    rows: list[int | None]
    scales: list[float]
    columns: list[int | None]
    b_sign: int
    misses: int
    promise: float
    """How well the rows fitted before their columns were known. It falls from one match to the next."""


class _Window(NamedTuple):
    promise: float
    sheet: int
    rows: list[int]
    around: list[int]


def find_equations(
    grid: Grid, tableau: Tableau, needs: list[Need], may_start: Callable[[int, int], bool], tries: int
) -> Iterator[Match]:
    """The best fit to the tableau's equations in each of the likeliest places, by sheet and top row."""
    seen = []
    for window in _windows(grid, tableau, needs, may_start)[:tries]:
        for match in _Fitter(grid, tableau, needs, window).matches():
            if (place := (match.sheet, match.rows, match.columns)) not in seen:
                seen.append(place)
                yield match


def _windows(
    grid: Grid, tableau: Tableau, needs: list[Need], may_start: Callable[[int, int], bool]
) -> list[_Window]:
    def sizes(numbers: Iterator[float]) -> set[float]:
        return {signature(abs(number)) for number in numbers} - {0.0}

    wanted = [
        sizes(a for a, need in zip(row, needs, strict=True) if need == "required") for row in tableau.rows
    ]
    everything, height = set[float]().union(*wanted), len(wanted)
    windows, reach = [], height // 2 + 3
    for sheet, lines in enumerate(grid.sheets):
        rows = [row for row, line in lines.items() if len(line) > 1 and may_start(sheet, row)]
        held = [sizes(iter(lines[row].values())) & everything for row in rows]
        for top in range(len(rows) - height + 1):
            run = held[top : top + height]
            anywhere = (len(set[float]().union(*run)) + 1) / (len(everything) + 1)
            if anywhere > 0.3:
                in_order = sum(len(a & b) for a, b in zip(run, wanted, strict=True))
                promise = anywhere + (in_order + 1) / (sum(map(len, wanted)) + 1)
                around = rows[max(top - reach, 0) : top + height + reach]
                windows.append(_Window(promise, sheet, rows[top : top + height], around))
    return sorted(windows, key=lambda window: -window.promise)


class _Fitter:
    def __init__(self, grid: Grid, tableau: Tableau, needs: list[Need], window: _Window) -> None:
        self.tableau, self.needs, self.window = tableau, needs, window
        self.lines = {row: grid.line(window.sheet, row) for row in window.around}
        self.texts = grid.book.sheets[window.sheet].texts
        self.runs = self._runs()

    def _runs(self) -> dict[int, int]:
        """For each column with numbers, which run of adjacent columns it belongs to."""
        columns = sorted({column for row in self.window.rows for column in self.lines[row]})
        step = min((right - left for left, right in pairwise(columns)), default=1)
        runs = {columns[0]: 0}
        for left, right in pairwise(columns):
            runs[right] = runs[left] + (right - left > step)
        return runs

    def matches(self) -> list[Match]:
        needed, found = self.needs.count("required"), []
        columns = list(self.runs)
        for place, left in enumerate(columns[: max(len(columns) - needed + 1, 1)]):
            if place == 0 or self.runs[left] != self.runs[columns[place - 1]]:
                found.append(self._match(left, in_order=True))
                if found[-1].misses:
                    found.append(self._match(left, in_order=False))
        least = min(match.misses for match in found)
        return sorted((match for match in found if match.misses <= least + 2), key=lambda match: match.misses)

    def _match(self, left: int, in_order: bool) -> Match:
        columns = self._columns(left, list(self.window.rows), None, 1, in_order)
        fits = []
        for b_sign in (1, -1):
            fits.append((*self._rows(columns, b_sign), b_sign))
            if not fits[-1][2]:
                break
        rows, scales, _, b_sign = min(fits, key=lambda fit: fit[2])
        columns = self._columns(left, rows, scales, b_sign, in_order=True)
        rows, scales, misses = self._rows(columns, b_sign)
        misses += sum(c is None and need == "required" for c, need in zip(columns, self.needs, strict=True))
        return Match(self.window.sheet, rows, scales, columns, b_sign, round(misses), self.window.promise)

    def _wanted(self, i: int, j: int, scale: float, b_sign: int) -> float:
        entry = self.tableau.rows[i][j]
        if self.needs[j] == "slack":
            return entry * copysign(1, scale)
        return entry * scale * (b_sign if j == len(self.needs) - 1 else 1)

    def _columns(
        self, left: int, rows: list[int | None], scales: list[float] | None, b_sign: int, in_order: bool
    ) -> list[int | None]:
        """The sheet column of each column, given the rows. Without their scales, signs are ignored."""
        known = [(i, self.lines[row]) for i, row in enumerate(rows) if row is not None]
        first = min(c for c in self.runs if self.runs[c] >= self.runs[left] - (scales is not None))
        held = {c: [line.get(c, 0.0) for _, line in known] for c in self.runs if c >= first}
        others = [line for row, line in self.lines.items() if row not in rows]
        offers = []
        for j, need in enumerate(self.needs):
            if need == "absent" or (scales is None and need != "required"):
                continue
            wanted = [self._wanted(i, j, scales[i] if scales else 1, b_sign) for i, _ in known]
            for column, found in held.items():
                distance = (
                    _distance(found, wanted, scales is not None) if in_order else _unshared(found, wanted)
                )
                if need == "required" or distance <= (1 if need == "slack" else sum(map(bool, wanted)) / 3):
                    if column >= left or need != "required":
                        offers.append((distance + self._doubt(j, column, left, others), j, column))
        columns: list[int | None] = [None] * len(self.needs)
        taken = set()
        for _, j, column in sorted(offers):
            if columns[j] is None and column not in taken:
                columns[j] = column
                taken.add(column)
        return self._without_false_slacks(columns, held)

    def _doubt(self, j: int, column: int, left: int, others: list[Line]) -> float:
        """What speaks against a sheet column besides its numbers: its place, heading and cost."""
        wanted, top = self.tableau.columns[j], self.window.rows[0]
        headings = [self.texts.get(row, {}).get(column, "").casefold() for row in range(top - 3, top)]
        apart = abs(self.runs[column] - self.runs[left])
        if wanted.role == "b":
            named = any(name in headings for name in (wanted.label.casefold(), *_NAMES_OF_B))
            return 0.4 * apart - 0.3 * named + 0.001 * column
        size = abs(self.tableau.gain[j])
        costed = any(alike(abs(line[column]), size) for line in others if column in line)
        doubt = (1.1 if self.needs[j] == "required" else 0.3) * apart + 0.001 * column
        return doubt - (0.3 if size else 0.1) * costed - 0.2 * (wanted.label.casefold() in headings)

    def _without_false_slacks(self, columns: list[int | None], held: dict[int, Row]) -> list[int | None]:
        """In a condensed tableau, a column of zeros or ratios must not be taken for a slack."""
        slacks = [j for j, need in enumerate(self.needs) if need == "slack"]
        units = sum(c is not None and 1 in map(abs, held[c]) for c in (columns[j] for j in slacks))
        return (
            [None if j in slacks else c for j, c in enumerate(columns)]
            if 2 * units < len(slacks)
            else columns
        )

    def _rows(self, columns: list[int | None], b_sign: int) -> tuple[list[int | None], list[float], float]:
        """The sheet row and scale of each equation, given the columns, and how many cells do not fit."""
        shown = [(j, column) for j, column in enumerate(columns) if column is not None]
        window = self.window.rows
        fits = [self._fit(i, row, shown, b_sign) for i, row in enumerate(window)]
        if not any(misses for misses, _ in fits):
            return list(window), [scale for _, scale in fits], 0
        offers = []
        for i, usual in enumerate(window):
            size = sum(bool(self.tableau.rows[i][j]) for j, _ in shown)
            for row in self.lines:
                misses, scale = fits[i] if row == usual else self._fit(i, row, shown, b_sign)
                if misses < max(size, 2) and (row in window or 2 * misses < size):
                    doubt = 0.6 * (abs(scale) != 1) + 1.2 * (row not in window) + 0.01 * abs(row - usual)
                    offers.append((misses + doubt, i, row, misses, scale))
        rows: list[int | None] = [None] * len(window)
        scales, cost = [1.0] * len(window), [float(len(shown))] * len(window)
        for _, i, row, misses, scale in sorted(offers):
            if rows[i] is None and row not in rows:
                rows[i], scales[i], cost[i] = row, scale, misses + 0.01 * (scale < 0)
        return rows, scales, sum(cost)

    def _fit(self, i: int, row: int, shown: list[tuple[int, int]], b_sign: int) -> tuple[int, float]:
        """How many cells of a sheet row do not fit an equation, at the scale that suits it best."""
        found = [self.lines[row].get(column, 0.0) for _, column in shown]

        def misses(scale: float) -> int:
            return sum(
                not alike(entry, self._wanted(i, j, scale, b_sign))
                and not (self.needs[j] == "slack" and alike(entry, scale * self.tableau.rows[i][j]))
                for entry, (j, _) in zip(found, shown, strict=True)
            )

        best = misses(1), 1.0
        if best[0] and (negated := misses(-1)) < best[0]:
            best = negated, -1.0
        if best[0] > 1:
            scale, agreeing = common_scale(found, [self._wanted(i, j, 1, b_sign) for j, _ in shown])
            if agreeing > 1 and (scaled := misses(scale)) < best[0] - 1:
                best = scaled, scale
        return best


def _distance(found: Row, wanted: Row, signed: bool) -> float:
    distance = 0.0
    for a, b in zip(found, wanted, strict=True):
        if a != b and not (a and alike(a, b)) and not (abs(a) < 1e-11 > abs(b)):
            distance += 0.5 * signed if a and alike(-a, b) else 1
    return distance


def _unshared(found: Row, wanted: Row) -> float:
    """The distance between two columns if the order of their entries does not count."""
    spare = [signature(abs(entry)) for entry in found]
    for entry in wanted:
        if (size := signature(abs(entry))) in spare:
            spare.remove(size)
    return len(spare)
