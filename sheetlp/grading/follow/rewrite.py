"""Read a tableau that no pivot made: the first one, or a copy with rows and columns added or dropped.

Its real columns must say what the equations before said. Its helper columns are the student's own choice:
whatever they hold, the problem is the same once they are 0.
"""

import re
from collections.abc import Iterator
from itertools import islice, permutations
from math import copysign

from sheetlp.grading.follow.block import Block, Frame, Grid, alike, filled
from sheetlp.grading.follow.match import Match, Need
from sheetlp.grading.follow.objectives import Neighbour, Sighting, neighbours, recognize, without_idle_zj
from sheetlp.grading.follow.rounding import is_rounding_of
from sheetlp.grading.follow.windows import LIFT_REACH
from sheetlp.grading.tableau import Column, Objective, Row, Tableau, times
from sheetlp.grading.workbook.book import Line

_BESIDE_THE_TABLEAU = re.compile(r"c\W?_?[bi]\b|ratio|theta|θ|row|eq|no\b|#|coef|cost|min", re.IGNORECASE)


def real_part(tableau: Tableau, rows: list[int]) -> Tableau:
    """Some equations of a tableau with its helpers at 0 and any lift at 1."""
    kept = [j for j, column in enumerate(tableau.columns) if column.is_real or column.role == "probe"]
    lifts = [j for j, column in enumerate(tableau.columns) if column.role == "lift"]

    def cut(row: Row) -> Row:
        return [*(row[j] for j in kept), row[-1] - sum(row[j] for j in lifts)]

    return Tableau(
        (*(tableau.columns[j] for j in kept), tableau.columns[-1]),
        [cut(tableau.rows[i]) for i in rows],
        tuple(kept.index(j) if (j := tableau.basis[i]) is not None and j in kept else None for i in rows),
        cut(tableau.gain),
        tuple(objective._replace(row=cut(objective.row)) for objective in tableau.shown),
    )


def read_rewrite(
    grid: Grid,
    match: Match,
    base: Tableau,
    truth: Tableau | None,
    needs: list[Need],
    spare_rows: int,
    is_objective_below: bool = False,
) -> Block | None:
    """The block at a match of `base`, which has real columns only. None if its rows are scattered.

    `spare_rows` other rows of numbers may stand among its equations. If the objective has stood below them
    so far, a row above is cj.
    """
    rows = match.rows
    hull = range(min(filter(None, match.columns)), max(filter(None, match.columns)) + 1)
    between = set(range(min(rows), max(rows))) - {*rows}
    if (
        len(between) > 2 * len(rows) + spare_rows
        or sum(grid.count(match.sheet, row, hull) > 1 for row in between) > spare_rows
    ):
        return None
    slacks = [c for c, need in zip(match.columns, needs, strict=True) if need == "slack"]
    condensed = bool(slacks) and not any(slacks)
    frame = Frame(match.sheet, tuple(rows), tuple(match.columns), match.b_sign, condensed=condensed)
    return _Rewrite(grid, frame, base, truth, match.scales, needs).block(is_objective_below)


class _Rewrite:
    def __init__(
        self,
        grid: Grid,
        frame: Frame,
        base: Tableau,
        truth: Tableau | None,
        scales: list[float],
        needs: list[Need],
    ) -> None:
        self.grid, self.frame, self.base, self.truth, self.needs = grid, frame, base, truth, needs
        self.scales = scales
        self.wanted = [self._scaled(i, row) for i, row in enumerate(base.rows)]
        self.lift: int | None = None
        """The sheet column of a variable that has been added to b."""

    def _line(self, row: int) -> Line:
        return self.grid.line(self.frame.sheet, row)

    def _scaled(self, i: int, row: Row) -> Row:
        """An equation at the student's scale. A slack may take any scale, and mostly has 1."""
        line, scale, wanted = self._line(self.frame.rows[i]), self.scales[i], times(self.scales[i], row)
        if abs(scale) == 1:
            return wanted
        return [
            copysign(1, entry)
            if need == "slack" and entry and not alike(line.get(c or 0, 0), entry)
            else entry
            for entry, c, need in zip(wanted, self.frame.columns, self.needs, strict=True)
        ]

    def block(self, is_objective_below: bool) -> Block:
        self._find_lift()
        extras = self._extra_columns()
        frame = self.frame._replace(columns=(*self.frame.columns[:-1], *extras, self.frame.columns[-1]))
        readings = [frame.read(self._line(row)) for row in frame.rows]
        expected = [self._widened(self.wanted, i, row, extras) for i, row in enumerate(frame.rows)]
        rows = [filled(reading, wanted) for reading, wanted in zip(readings, expected, strict=True)]
        own = self._tableau(self._columns(frame, extras, rows), rows, self.base)
        wrong = [
            (i, j)
            for i, row in enumerate(rows)
            for j, found in enumerate(row)
            if found != expected[i][j] and not is_rounding_of(found, expected[i][j], self.grid.tolerance)
        ]
        known = [old._replace(row=with_blanks(old.row, len(extras))) for old in self.base.shown]
        truth = self._truth(own, extras)
        near = neighbours(self.grid, frame)
        if not any(column.cost for column in own.columns):
            near = without_idle_zj(self.grid.book, frame, near)
        if is_objective_below:
            near = [row for row in near if not (row.is_cost_row or row.is_next_cost_row(near))]
        sightings = self._objectives(near, own, truth, expected, known)
        wrong += [(len(rows) + k, j) for k, sighting in enumerate(sightings) for j in sighting.wrong]
        own = _with_unseen_pivots(own._replace(shown=tuple(sighting.objective for sighting in sightings)))
        # A column of zeros, such as cB at first, is part of the tableau only if it has the 1 of an objective.
        places = tuple(
            None if column.role == "objective" and not any(row[j] for row in own.all_rows) else place
            for j, (column, place) in enumerate(zip(own.columns, frame.columns, strict=True))
        )
        return Block(
            frame._replace(columns=places, objective_rows=tuple(sighting.row for sighting in sightings)),
            own,
            truth,
            expected + [sighting.expected for sighting in sightings],
            wrong,
            scaled=tuple(i for i, scale in enumerate(self.scales) if abs(scale) != 1),
        )

    def _objectives(
        self,
        near: list[Neighbour],
        own: Tableau,
        truth: Tableau | None,
        expected: list[Row],
        known: list[Objective],
    ) -> list[Sighting]:
        """An objective row may have been priced with the equations as they stand, or as they should."""
        best: list[Sighting] = []
        repriced = own._replace(gain=own.priced([column.cost for column in own.columns]))
        readers = [own, repriced, self._tableau(own.columns, expected, self.base), truth or own]
        for reader in (reader for k, reader in enumerate(readers) if reader not in readers[:k]):
            found = recognize(self.grid, near, reader, known)
            best = min(best, found, key=lambda each: (-len(each), sum(len(row.wrong) for row in each)))
            if best and not any(sighting.wrong for sighting in best):
                break
        return best

    def _widened(self, wanted: list[Row], i: int, row: int, extras: list[int]) -> Row:
        """What an equation should hold, with the student's own entries in the added columns."""
        line = self._line(row)
        if i == len(wanted):
            return [0.0] * (len(self.base.columns) - 1) + [
                *(line.get(c, 0.0) for c in extras),
                line[self.lift or 0],
            ]
        b = wanted[i][-1] + line.get(self.lift or 0, 0.0)
        return [*wanted[i][:-1], *(line.get(column, 0.0) for column in extras), b]

    def _truth(self, own: Tableau, extras: list[int]) -> Tableau | None:
        if self.truth is None:
            return None
        wanted = [self._scaled(i, row) for i, row in enumerate(self.truth.rows)]
        rows = [self._widened(wanted, i, row, extras) for i, row in enumerate(self.frame.rows)]
        return self._tableau(own.columns, rows, self.truth, own.basis)

    def _tableau(
        self, columns: tuple[Column, ...], rows: list[Row], base: Tableau, basis: tuple[int | None, ...] = ()
    ) -> Tableau:
        tableau = Tableau(columns, rows, basis or self._basis(columns, rows), [])
        kept = len(base.gain) - 1
        carried = tableau.priced(with_blanks(base.gain, len(columns) - len(base.gain)))
        afresh = tableau.priced([column.cost for column in columns])
        return tableau._replace(gain=[*carried[:kept], *afresh[kept:-1], carried[-1]])

    def _spare_columns(self) -> list[int]:
        return sorted({c for row in self.frame.rows for c in self._line(row)} - {*self.frame.columns[:-1]})

    def _find_lift(self) -> None:
        """Look for a column that has been added to b, and for the row that holds its variable to 1."""
        frame = self.frame
        lines = [self._line(row) for row in frame.rows]
        b = [wanted[-1] for wanted in self.wanted]
        shown = [line.get(frame.columns[-1] or 0, 0) for line in lines]
        has_b = all(map(alike, times(frame.b_sign, shown), b))
        top, bottom = min(frame.rows), max(frame.rows)
        for row in sorted({*range(top - 2, bottom + LIFT_REACH + 1)} - {*frame.rows}):
            units = [c for c, number in self._line(row).items() if abs(number) == 1]
            has_slack = any(not any(line.get(column) for line in lines) for column in units)
            if (
                len(units) < 3
                or not has_slack
                or any(self._line(row).get(c or 0) for c in frame.columns[:-1])
            ):
                continue
            for column, lift in permutations(units, 2):
                sign = round(self._line(row)[column] * self._line(row)[lift])
                lifted = (sign * line.get(column, 0) - line.get(lift, 0) for line in lines)
                # Lifting turns a b of -1 into 1, which passes for b as it was with the other sign.
                is_open = not has_b or (column == frame.columns[-1] and sign != frame.b_sign and any(shown))
                if is_open and self._line(row)[lift] == 1 and all(map(alike, lifted, b)):
                    columns = (*frame.columns[:-1], column)
                    self.frame = frame._replace(rows=(*frame.rows, row), columns=columns, b_sign=sign)
                    self.lift = lift
                    return

    def _extra_columns(self) -> list[int]:
        """The columns among the real ones, and those at the end away from b that the tableau has need of."""
        spare, shown = self._spare_columns(), self.frame.shown_columns
        left, right = min(shown), max(shown)
        near = [row.row for row in neighbours(self.grid, self.frame) if row.is_touching or row.passed == 2]
        spare = sorted({*spare, *(c for row in near for c in self._line(row))} - {*shown})
        extras = [column for column in spare if left < column < right]
        step = min((b - a for a in shown for b in shown if b > a), default=1)
        edge, outward = (right, step) if shown[-1] == left else (left, -step)
        headings = self.grid.headings(self.frame)
        while (edge := edge + outward) in spare and not _BESIDE_THE_TABLEAU.match(headings.get(edge, "")):
            if not self._is_needed(edge, extras, near):
                break
            extras.append(edge)
        return sorted({*extras, *self._lift_columns()})

    def _lift_columns(self) -> list[int]:
        """The lift and its slack, which may even stand beyond b."""
        if (lift := self.lift) is None:
            return []
        *others, own = map(self._line, self.frame.rows)
        slacks = (c for c in (lift + 1, lift - 1) if own.get(c) and not any(line.get(c) for line in others))
        return [lift, *(column for column in islice(slacks, 1) if column not in self.frame.columns)]

    def _is_needed(self, column: int, others: list[int], near: list[int]) -> bool:
        def entries(c: int) -> list[float]:
            return [self._line(row).get(c, 0.0) for row in self.frame.rows]

        held = entries(column)
        if not any(held):
            return any(self._line(row).get(column) for row in near)
        if column == self.lift or (self.lift and held[-1]):
            return True
        if held in map(entries, others) or not {abs(entry) for entry in held} <= {0, 1}:
            return False
        units = [each.index(1) for each in map(entries, others) if 1 in each and sum(map(bool, each)) == 1]
        lacking = [i for i in range(len(self.wanted)) if not self._is_served(i) and i not in units]
        used = [i for i, entry in enumerate(held) if entry]
        return bool(lacking) and (used[0] in lacking if len(used) == 1 else set(lacking) <= set(used))

    def _is_served(self, i: int) -> bool:
        """Whether an equation has a real basic variable that can stay."""
        basic, row = self.base.basis[i], self.wanted[i]
        return basic is not None and (self.base.columns[basic].free or row[basic] * (row[-1] or 1) > 0)

    def _columns(self, frame: Frame, extras: list[int], rows: list[Row]) -> tuple[Column, ...]:
        added: list[Column] = []
        for j, column in enumerate(extras, len(self.base.columns) - 1):
            if column == self.lift:
                added.append(Column("lift", "the lifting variable"))
            elif any(row[j] for row in rows):
                added.append(Column("helper", "an artificial variable"))
            else:
                added.append(Column("objective", "z"))
        headings = self.grid.headings(frame)
        columns = zip((*self.base.columns[:-1], *added, self.base.columns[-1]), frame.columns, strict=True)
        return tuple(
            column._replace(heading=headings.get(c or 0, column.heading)[:40]) for column, c in columns
        )

    def _basis(self, columns: tuple[Column, ...], rows: list[Row]) -> tuple[int | None, ...]:
        units: list[list[int]] = [[] for _ in rows]
        for j, column in enumerate(columns):
            used = [i for i, row in enumerate(rows) if not abs(row[j]) < 1e-9]
            if len(used) == 1 and (column.is_real or column.role == "helper"):
                units[used[0]].append(j)
        return tuple(next(self._basics(i, columns, row, units[i]), None) for i, row in enumerate(rows))

    def _basics(self, i: int, columns: tuple[Column, ...], row: Row, units: list[int]) -> Iterator[int]:
        """The variables that may be basic in a row, the likeliest first."""
        before = self.base.basis[i] if i < len(self.wanted) else None
        if before is not None and row[before] and (columns[before].free or row[before] * (row[-1] or 1) > 0):
            yield before
        helpers = [j for j in units if columns[j].role == "helper"]
        yield from (j for j in helpers if row[j] > 0)
        if before is not None and row[before]:
            yield before
        yield from helpers
        yield from (j for j in reversed(units) if row[j] == 1)


def _with_unseen_pivots(tableau: Tableau) -> Tableau:
    """A pivot on a column that is a unit column already changes no number, so take it as made if it helps."""
    if not tableau.shown or any(objective.penalty for objective in tableau.shown):
        return tableau
    rows = tableau.all_rows
    for j in tableau.real_columns:
        used = [i for i, row in enumerate(rows) if row[j]]
        if len(used) == 1 and (i := used[0]) < len(tableau.rows) and rows[i][j] == 1 and not tableau.gain[j]:
            is_restricted = tableau.basis[i] is None or i in tableau.restricted_rows()
            if tableau.role(i) == "helper" or (tableau.columns[j].free and is_restricted):
                tableau = tableau.pivot(i, j)
    return tableau


def with_blanks(row: Row, count: int) -> Row:
    return [*row[:-1], *[0.0] * count, row[-1]]
