"""Find given equations on a sheet, whatever the order, sign and scale of their rows and columns.

Once the rows are known the columns are easy to tell, and the other way round. So a run of sheet rows
that holds the right numbers is taken as a first guess, and columns and rows are then settled in turn.
"""

from collections.abc import Callable, Container, Iterator
from itertools import islice, pairwise
from math import copysign
from typing import Literal, NamedTuple

from sheetlp.grading.follow.block import Frame, Grid, alike
from sheetlp.grading.follow.distance import distance_from, fit_row, unshared_with
from sheetlp.grading.follow.windows import Window, find_windows, has_lift_under
from sheetlp.grading.tableau import Row, Tableau
from sheetlp.grading.workbook.book import Line

Need = Literal["required", "slack", "optional", "absent"]
"""How a column is looked for. Slacks may all be missing together, and hold 1 even in a scaled row."""

NAMES_OF_B = ("b", "-b", "rhs", "r.h.s.", "solution", "value", "quantity")


class Match(NamedTuple):
    sheet: int
    rows: list[int]
    scales: list[float]
    columns: list[int | None]
    b_sign: int
    misses: int
    promise: float
    """How well the rows fitted before their columns were known. It falls from one match to the next."""


def find_equations(
    grid: Grid,
    tableau: Tableau,
    needs: list[Need],
    may_start: Callable[[int, int], bool],
    tries: int,
    usual: Frame | None = None,
) -> Iterator[Match]:
    """The best fit to the tableau's equations in each of the likeliest places.

    `may_start` is asked of a sheet and a row. The columns of `usual`, if it is given, are tried first.
    """
    found: list[Match] = []
    required = [[a for a, need in zip(row, needs, strict=True) if need == "required"] for row in tableau.rows]
    windows = find_windows(grid, required, may_start)
    if usual:
        columns = usual.shown_columns
        windows.sort(key=lambda w: (-w.promise, not all(grid.count(w.sheet, r, columns) for r in w.rows)))
    for window in windows[:tries]:
        if any(_settles(match, window) for match in found):
            continue
        for match in _Fitter(grid, tableau, needs, window).matches(usual):
            if all(match[:4] != other[:4] for other in found):
                found.append(match)
                yield match


def _settles(match: Match, window: Window) -> bool:
    """Whether a window is only a worse look at rows that have been matched well."""
    is_good = match.misses <= 1 and max(match.rows) - min(match.rows) < len(match.rows)
    overlaps = match.sheet == window.sheet and not set(match.rows).isdisjoint(window.rows)
    return is_good and overlaps and match.promise > window.promise + 0.05


class _Fitter:
    def __init__(self, grid: Grid, tableau: Tableau, needs: list[Need], window: Window) -> None:
        self.tableau, self.needs, self.window = tableau, needs, window
        self.lines = {row: grid.line(window.sheet, row) for row in window.around}
        texts, top = grid.book.sheets[window.sheet].texts, window.rows[0]
        above = [texts[row] for row in range(top - 4, top) if row in texts]
        equals = {column for column, text in texts.get(top, {}).items() if text == "="}
        self.runs = self._runs(equals, {column for line in above for column in line})
        self.headings = {
            c: {line[c].casefold().rstrip("'") for line in above if c in line} for c in self.runs
        }

    def _runs(self, equals: set[int], headed: set[int]) -> dict[int, int]:
        """For each column with numbers, which run of adjacent columns it is in. An = parts none."""
        top = self.window.around.index(self.window.rows[0])
        near = self.window.around[max(top - 1, 0) : top + len(self.window.rows) + 1]
        near = [row for row in near if self.window.rows[0] - 2 < row < self.window.rows[-1] + 2]
        # The column of a variable that is in no equation may be blank in all of them.
        has_empty = any(
            need == "required" and not any(row[j] for row in self.tableau.rows)
            for j, need in enumerate(self.needs)
        )
        held = {column for row in (self.lines if has_empty else near) for column in self.lines[row]}
        blank = {column for column in headed - equals if has_empty and {column - 1, column + 1} <= held}
        columns = sorted(held | blank)
        step = min((right - left for left, right in pairwise(columns)), default=1)
        runs = {columns[0]: 0}
        for left, right in pairwise(columns):
            runs[right] = runs[left] + (right - left > step * (1 + (left + step in equals)))
        return runs

    def matches(self, usual: Frame | None) -> Iterator[Match]:
        """The fit that starts in each run of columns, as tableaux and tables may stand side by side."""
        if usual and usual.corner[2] in self.runs:
            match = self._settled(usual.corner[2], list(usual.columns), usual.b_sign)
            if match and not match.misses:
                yield match
                return
        columns = list(self.runs)
        for place, left in enumerate(columns[: len(columns) - self.needs.count("required") + 1]):
            if place and self.runs[left] == self.runs[columns[place - 1]]:
                continue
            match = self._match(left, in_order=True)
            if match is None or match.misses:
                other = self._match(left, in_order=False)
                match = other if match is None or (other and other.misses < match.misses) else match
            if match:
                yield match

    def _match(self, left: int, in_order: bool) -> Match | None:
        window = self.window
        columns, distance = self._columns(left, list(window.rows), None, 1, in_order)
        required = [j for j, need in enumerate(self.needs) if need == "required"]
        if distance > 1 + 0.7 * sum(bool(row[j]) for row in self.tableau.rows for j in required):
            return None
        best = self._settled(left, columns, 1)
        # Two equations may each be the other's negative but for the sign of b.
        if best and best.misses and (other := self._settled(left, columns, -1)) and not other.misses:
            return other
        # Until the signs are known, a column cannot be told from its negative.
        for j, k in islice(self._opposites(required), 3) if best and best.misses else ():
            swapped = [columns[{j: k, k: j}.get(at, at)] for at in range(len(columns))]
            other = self._settled(left, swapped, 1)
            best = other if best and other and other.misses < best.misses else best
        return best

    def _opposites(self, among: list[int]) -> Iterator[tuple[int, int]]:
        seen: dict[tuple[float, ...], int] = {}
        for j in among:
            column = tuple(row[j] for row in self.tableau.rows)
            if any(column) and (k := seen.get(tuple(-entry for entry in column))) is not None:
                yield k, j
            seen[column] = j

    def _settled(self, left: int, columns: list[int | None], b_sign: int) -> Match | None:
        window, required = self.window, [j for j, need in enumerate(self.needs) if need == "required"]
        rows, scales, _, b_sign = self._signed_rows(columns, b_sign)
        for _round in range(4):
            barred = self._beyond_b(columns)
            columns, _ = self._columns(left, rows, scales, b_sign, True, barred)
            if any(columns[j] is None for j in required):
                return None
            before = rows, scales, b_sign
            rows, scales, misses, b_sign = self._signed_rows(columns, b_sign)
            if (rows, scales, b_sign) == before and self._beyond_b(columns) == barred:
                break
        shown = sorted(filter(None, columns))
        is_scattered = self.runs[shown[-1]] - self.runs[shown[0]] > 2
        if (
            None in rows
            or is_scattered
            or (columns[-1] not in (shown[0], shown[-1]) and not self._has_ones(rows))
        ):
            return None
        return Match(
            window.sheet, list(filter(None, rows)), scales, columns, b_sign, round(misses), window.promise
        )

    def _has_ones(self, rows: list[int | None]) -> bool:
        """Whether a row of ones follows, as that of a lift does. It has changed b beyond recognition."""
        return has_lift_under(self.lines, max(filter(None, rows)))

    def _signed_rows(
        self, columns: list[int | None], b_sign: int
    ) -> tuple[list[int | None], list[float], float, int]:
        """The rows, and the sign of b that suits them best."""
        fit = (*self._rows(columns, b_sign), b_sign)
        if not fit[2]:
            return fit
        fit = min(fit, (*self._rows(columns, -b_sign), -b_sign), key=lambda each: each[2])
        # A lift has changed b, so b must not turn an equation round or make parallel ones change places.
        if fit[2] and self._has_ones(list(self.window.rows)):
            rows, scales, misses = self._rows([*columns[:-1], None], b_sign)
            return fit if misses or rows != self.window.rows else (rows, scales, *fit[2:])
        return fit

    def _wanted(self, i: int, j: int, scale: float, b_sign: int) -> float:
        entry = self.tableau.rows[i][j]
        if self.needs[j] == "slack":
            return entry * copysign(1, scale)
        return entry * scale * (b_sign if j == len(self.needs) - 1 else 1)

    def _columns(
        self,
        left: int,
        rows: list[int | None],
        scales: list[float] | None,
        b_sign: int,
        in_order: bool,
        barred: Container[int] = (),
    ) -> tuple[list[int | None], float]:
        """The sheet column of each column, given the rows, and how many cells differ.

        Until the rows' scales are known, signs are ignored and only the required columns are looked for.
        """
        known = [(i, self.lines[row]) for i, row in enumerate(rows) if row is not None]
        held = {
            c: [line.get(c, 0.0) for _, line in known]
            for c, run in self.runs.items()
            if run >= self.runs[left] - 1
        }
        others = [line for row, line in self.lines.items() if row not in rows]
        offers = []
        for j, need in enumerate(self.needs):
            if need == "absent" or (scales is None and need != "required"):
                continue
            wanted = [self._wanted(i, j, scales[i] if scales else 1, b_sign) for i, _ in known]
            measure = distance_from(wanted, scales is not None) if in_order else unshared_with(wanted)
            distances = {
                c: measure(found)
                for c, found in held.items()
                if (c >= left if need == "required" else c not in barred)
            }
            if need == "required":
                limit = min(distances.values(), default=0) + 2
            else:
                limit = 1 if need == "slack" else (sum(map(bool, wanted)) - 1) / 3
            offers += [
                (d + self._doubt(j, c, left, others), d, j, c) for c, d in distances.items() if d <= limit
            ]
        columns: list[int | None] = [None] * len(self.needs)
        taken: dict[int, float] = {}
        for _, distance, j, column in sorted(offers):
            if columns[j] is None and column not in taken:
                columns[j], taken[column] = column, distance
        return self._without_false_slacks(self._without_strays(columns, taken), held), sum(taken.values())

    def _without_strays(self, columns: list[int | None], distances: dict[int, float]) -> list[int | None]:
        """A column that stands apart from the required ones is believed only if it fits exactly."""
        runs = [self.runs[c] for c, need in zip(columns, self.needs, strict=True) if c and need == "required"]
        inside = range(min(runs, default=0), max(runs, default=0) + 1)
        return [c if c and (self.runs[c] in inside or not distances[c]) else None for c in columns]

    def _doubt(self, j: int, column: int, left: int, others: list[Line]) -> float:
        """What speaks against a sheet column besides its numbers: its place, heading and cost."""
        wanted, headings = self.tableau.columns[j], self.headings[column]
        apart = abs(self.runs[column] - self.runs[left])
        if wanted.role == "b":
            named = wanted.label.casefold() in headings or not headings.isdisjoint(NAMES_OF_B)
            return 0.4 * apart - 0.3 * named + 0.001 * column
        size = abs(self.tableau.gain[j])
        costed = any(alike(abs(line[column]), size) for line in others if column in line)
        doubt = (1.1 if self.needs[j] == "required" else 0.3) * apart + 0.001 * column
        doubt += 1.5 * (wanted.role == "slack" and not headings.isdisjoint(("-b", "rhs")))
        # Unlike cB or a column of ratios, a variable has an entry in the objective rows too.
        doubt -= 0.03 * sum(
            column in self.lines.get(row, ())
            for row in (self.window.rows[0] - 1, self.window.rows[-1] + 1, self.window.rows[-1] + 2)
        )
        return (
            doubt - (0.3 if size else 0.1) * costed - 0.4 * (wanted.label.casefold().rstrip("'") in headings)
        )

    def _beyond_b(self, columns: list[int | None]) -> set[int]:
        """b ends a tableau, so what lies on its far side belongs to something else."""
        b, inside = (
            columns[-1],
            [c for c, need in zip(columns[:-1], self.needs, strict=False) if c and need == "required"],
        )
        if not (b and inside) or self._has_ones(list(self.window.rows)):
            return set()
        is_left = 2 * sum(column > b for column in inside) > len(inside)
        return {column for column in self.runs if column != b and (column > b) != is_left}

    def _without_false_slacks(self, columns: list[int | None], held: dict[int, Row]) -> list[int | None]:
        """In a condensed tableau, a column of zeros or ratios must not be taken for a slack."""
        slacks = [j for j, need in enumerate(self.needs) if need == "slack"]
        found = (held[c] for j in slacks if (c := columns[j]) is not None)
        if 2 * sum(sum(map(bool, entries)) == 1 or 1 in map(abs, entries) for entries in found) >= len(
            slacks
        ):
            return columns
        return [None if j in slacks else column for j, column in enumerate(columns)]

    def _rows(self, columns: list[int | None], b_sign: int) -> tuple[list[int | None], list[float], float]:
        """The sheet row and scale of each equation, given the columns, and how many cells do not fit."""
        shown = [j for j, column in enumerate(columns) if column is not None]
        window = self.window.rows
        slacks = [place for place, j in enumerate(shown) if self.needs[j] == "slack"]
        equations = [[self._wanted(i, j, 1, b_sign) for j in shown] for i in range(len(window))]
        held = {row: [line.get(c, 0.0) for c in columns if c is not None] for row, line in self.lines.items()}
        fits = [fit_row(held[row], equation, slacks) for row, equation in zip(window, equations, strict=True)]
        if not any(misses for misses, _ in fits):
            return list(window), [scale for _, scale in fits], 0
        offers = []
        for i, (usual, equation) in enumerate(zip(window, equations, strict=True)):
            size = sum(map(bool, equation))
            for row in self.lines if fits[i][0] or abs(fits[i][1]) != 1 else (usual,):
                misses, scale = fits[i] if row == usual else fit_row(held[row], equation, slacks)
                if misses < max(size, 2) and (row in window or 2 * misses < size):
                    doubt = 0.6 * (abs(scale) != 1) + 1.2 * (row not in window) + 0.01 * abs(row - usual)
                    offers.append((misses + doubt, i, row, misses, scale))
        rows: list[int | None] = [None] * len(window)
        scales, cost = [1.0] * len(window), [float(len(shown))] * len(window)
        for _, i, row, misses, scale in sorted(offers):
            if rows[i] is None and row not in rows:
                rows[i], scales[i], cost[i] = row, scale, misses
        return rows, scales, sum(cost)
