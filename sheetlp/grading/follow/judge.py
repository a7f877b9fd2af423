"""Compare one row on the sheet with what a pivot makes of it, allowing for rounding and for a scale."""

from functools import cached_property
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, Reading, common_scale
from sheetlp.grading.follow.rounding import can_round, grain, is_rounding_of, spread
from sheetlp.grading.tableau import Row, Tableau, times
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import Cell


class Verdict(NamedTuple):
    """One row, compared with what the pivot makes of it."""

    expected: Row
    wrong: list[int]
    scale: float = 1
    pending: bool = False


class Judge:
    def __init__(
        self,
        grid: Grid,
        before: Block,
        frame: Frame,
        pivot: Position,
        predicted: Tableau,
        readings: list[Reading],
    ) -> None:
        self.grid, self.before, self.frame, self.pivot = grid, before, frame, pivot
        self.predicted, self.readings = predicted, readings
        self.is_scaling = bool(before.scaled and before.pivots)
        """Whether rows are known to be scaled. Only then is a row with wrong cells taken for a scaled one."""

    @cached_property
    def grain(self) -> float:
        book, shown = self.grid.book, self.before.frame.columns
        old = [
            [n for n, column in zip(row, shown, strict=True) if column] for row in self.before.own.all_rows
        ]
        new = [[n for n in row if n] for row in self.readings]
        new += (book.anatomy(cell).numbers for cell in self._cells if cell in book.formulas)
        # An objective that is priced from rounded equations has more digits than they were rounded to.
        return max(grain([*rows, *new], self.grid.tolerance) for rows in (old, old[: len(self.readings)]))

    def row(self, row: int, reading: Reading, old: Row, predicted: Row, others: list[Row]) -> Verdict:
        """Compare a row with the pivot's result. An entry is also right if it is that of one of `others`."""

        # Rows that are never divided grow until what cancels leaves a residue far above 1.
        residue = 1e-13 * max(abs(entry) for entry in (0, *old, *predicted) if entry == entry)

        def wrong_at(scale: float) -> list[int]:
            return [
                j
                for j, found in enumerate(reading)
                if found is not None
                and not close(found, scale * predicted[j], abs(scale) * residue)
                and not self._is_fair(
                    row, j, found, old, scale * predicted[j], [scale * other[j] for other in others]
                )
            ]

        wrong = wrong_at(1)
        if not wrong:
            return Verdict(predicted, wrong)
        is_unchanged = all(
            found is None or is_rounding_of(found, was, self.grid.tolerance)
            for found, was in zip(reading, old, strict=True)
        )
        if self.frame.revised:
            return Verdict(predicted, wrong)
        common, agreeing = common_scale(reading, predicted)
        element = self.before.own.rows[self.pivot[0]][self.pivot[1]]
        for scale in dict.fromkeys((common, abs(element), element)):
            # Rows that are multiplied by the pivot instead of dividing by it are a method of their own.
            is_pivot = close(scale, element) or close(scale, abs(element))
            if scale == 1 or not (is_pivot or agreeing > 1):
                continue
            misses, scaled = wrong_at(scale), times(scale, predicted)
            if not misses:
                fits = is_pivot or is_unchanged or self._is_usual(scale, scaled)
            elif not self.is_scaling:
                fits = False
            elif is_pivot:
                fits = len(misses) < len(wrong) - (scale < 0) and not is_unchanged
            else:
                fits = len(misses) + 1 < len(wrong) and agreeing > 2 and self._is_usual(scale, scaled)
            if fits:
                return Verdict(scaled, misses, scale)
        if is_unchanged and not self.is_eliminated(row):
            return Verdict(old, [], pending=True)
        return Verdict(predicted, wrong)

    def is_eliminated(self, row: int) -> bool:
        """Whether a row's formulas work on the tableau before, and do not just copy it or price afresh."""
        cells = [(self.frame.sheet, row, column) for column in self.frame.shown_columns]
        return 2 * sum(map(self.works_on_the_last, cells)) > len(cells)

    def works_on_the_last(self, cell: Cell) -> bool:
        named = self.grid.book.precedents(cell) & self._stops
        return len(named) > 1 and not named <= self._cells.keys()

    def _is_usual(self, scale: float, row: Row) -> bool:
        """Whether there is a reason to scale a row so: to clear its fractions, or to make a unit of 1."""
        entries = [entry for entry, column in zip(row, self.frame.columns, strict=True) if column]
        is_whole = all(entry == entry and close(entry, round(entry)) for entry in entries)
        is_unit = any(j is not None and close(row[j], 1) for j in self.predicted.basis)
        return is_unit or (scale > 0 and is_whole)

    def _is_fair(self, row: int, j: int, found: float, old: Row, wanted: float, others: Row) -> bool:
        """Whether an entry that is not just what the pivot gives is right all the same."""
        book, cell = self.grid.book, (self.frame.sheet, row, self.frame.columns[j] or 0)
        tolerance, error = self.grid.tolerance, abs(found - wanted)
        if wanted != wanted or close(found, wanted, 1e-9 * abs(old[j])):
            return True
        if found != found:
            return book.is_doubtful(cell)
        near = [other for other in others if abs(found - other) <= tolerance + 1e-8 + 1e-9 * abs(other)]
        if any(close(found, other) for other in near):
            return True
        grains = 1 + spread(self.before.own, old, j, self.pivot)
        if self._is_clean_unit(j):
            grains = min(grains, 1 + abs(self.before.own.rows[self.pivot[0]][j]))
        if not near and error > tolerance * grains + 1e-8:
            return False
        is_rounded = any(is_rounding_of(found, number, tolerance) for number in (wanted, *near))
        return (is_rounded or error <= self.grain * grains) and self._can_round(cell)

    def _is_clean_unit(self, j: int) -> bool:
        """Whether a basic column has just its 1, so that no rounding in it is multiplied by a large cost."""
        return j in self.predicted.basis and [n for reading in self.readings if (n := reading[j])] == [1]

    def _can_round(self, cell: Cell) -> bool:
        """Whether a cell is rounded itself, or is made from a helper or a new pivot row that is."""
        book = self.grid.book
        if can_round(book, cell):
            return True
        trail = book.trail([cell], self._stops)
        return any(
            can_round(book, each)
            for each in trail.helpers | (trail.sources - self.before.frame.cells().keys())
        )

    @cached_property
    def _cells(self) -> dict[Cell, Position]:
        return self.frame.cells()

    @cached_property
    def _stops(self) -> set[Cell]:
        return {*self._cells, *self.before.frame.cells()}
