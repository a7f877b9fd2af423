"""The caption of a pivot. Its numbers are formulas, and it owns up when new inputs make it untrue."""

from collections.abc import Sequence
from fractions import Fraction

from sheetlp.notation.captions import pivot_reason
from sheetlp.sheets.kit.formula import Formula, Operand, joined, signed
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR, ISNUMBER, MAX, MIN
from sheetlp.sheets.kit.wording import spoken
from sheetlp.sheets.tableaux.block import Block, consecutive
from sheetlp.sheets.tableaux.entries import pivot_formula
from sheetlp.sheets.tableaux.ratios import Grid
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Figure, Pivot
from sheetlp.xlsx.model import Area

_MOST_RANGES = 100
_NOT_FEASIBLE = "With these inputs the recorded pivots do not make this tableau feasible."


def fill_words(old: Block, step: Pivot) -> str:
    division = f"={pivot_formula(old, step, step.row)} along row {step.enter}"
    other = next((row for row in old.rows if row != step.row), None)
    if other is None:
        return f"Fill {division}."
    return f"Fill ={pivot_formula(old, step, other)} over the block, then {division}."


def checked_notes(block: Block, tableau: Tableau, notes: Sequence[str], tolerance: Formula) -> list[Operand]:
    """What is said of a feasible tableau, such as that phase 1 ends in it, for as long as it is feasible."""
    areas = _b_areas(block, tableau) if notes and not tableau.negative_rows() else []
    if not 0 < len(areas) <= _MOST_RANGES:
        return list(notes)
    # As built the test holds, so 0 can stand for every value.
    values = [block.page.reference(area, [0], [0.0]) for area in areas]
    holds = IFERROR(MAX(*values) <= tolerance if block.shape.b_sign > 0 else MIN(*values) >= -tolerance, 0)
    return [IF(holds, note, "" if at else _NOT_FEASIBLE) for at, note in enumerate(notes)]


def _b_areas(block: Block, tableau: Tableau) -> list[Area]:
    column, rows = block.columns[B], block.rows
    runs = consecutive(tableau.restricted_rows(), rows)
    return [Area(rows[run[0]], column, rows[run[-1]], column) for run in runs]


class Caption:
    """Made while the tableau before the pivot, and its ratio grid, are still on the page."""

    def __init__(
        self, block: Block, tableau: Tableau, step: Pivot, grid: Grid | None, tolerance: Formula
    ) -> None:
        self.block, self.tableau, self.step, self.tolerance = block, tableau, step, tolerance
        self.grid = grid or Grid({}, 0)
        self._tests: list[Formula] = []

    def text(self, lead: str = "") -> Operand:
        step = self.step
        parts = [p if isinstance(p, str) else self._quote(p) for p in pivot_reason(step, self.block.shape)]
        if not self._tests:
            return lead + "".join(map(str, parts))
        stale = f"{step.enter} enters and {step.leave} leaves, as recorded. These inputs need another pivot."
        return IF(IFERROR(AND(*self._tests), 0), joined(lead, *parts), lead + stale)

    def _quote(self, figure: Figure) -> Formula:
        """The figure as text. What the caption claims of it joins the tests."""
        block, tableau, step, grid = self.block, self.tableau, self.step, self.grid
        rows, at, objective = tableau.rows, block.rows[step.row], step.goal[0].row
        match figure:
            case Figure.LARGEST_COEFFICIENT:
                return self._coefficient()
            case Figure.LEAST_RATIO:
                ratio = -rows[step.row].quotient(B, step.column)
                own, least = self._in_grid(at, ratio), self._in_grid(grid.least, ratio)
                self._tests += [own >= -self.tolerance, ABS(own - least) <= self.tolerance]
                return spoken(least)
            case Figure.GREATEST_GAIN:
                gain = -rows[step.row].quotient(B, step.column) * rows[objective][step.column]
                own = self._in_grid(grid.least + 1, gain)
                self._stands_out(own, [self._grid_area(grid.least + 1)], 1)
                return spoken(own)
            case Figure.LEAST_DUAL_RATIO:
                own = self._in_grid(at, rows[objective][step.column] / rows[step.row][step.column])
                self._tests += [self._value() < 0, ISNUMBER(own)]
                self._stands_out(own, [self._grid_area(at)], -1)
                return spoken(own)
            case Figure.MOST_NEGATIVE:
                own = block.cell(tableau, step.row, B)
                self._stands_out(own, _b_areas(block, tableau), block.shape.b_sign)
                return spoken(self._value())
            case Figure.ANGLE:
                own = block.page.cell(grid.least + 2, grid.columns[step.column])
                self._stands_out(own, [self._grid_area(grid.least + 2)], -1)
                return own

    def _value(self) -> Formula:
        return signed(-self.block.shape.b_sign, self.block.cell(self.tableau, self.step.row, B))

    def _coefficient(self) -> Formula:
        block, shape, (row, sign) = self.block, self.block.shape, self.step.goal[0]
        own = block.cell(self.tableau, row, self.step.column)
        runs = consecutive((j for j, column in enumerate(shape.variables) if column.may_enter), block.columns)
        areas = [
            Area(block.rows[row], block.columns[r[0]], block.rows[row], block.columns[r[-1]]) for r in runs
        ]
        self._stands_out(own, areas, sign * shape.row_sign(row))
        if shape.symbol:
            at = next(at for at, band in enumerate(shape.bands, block.header + 1) if band.kind == "sum")
            return block.page.cell(at, block.columns[self.step.column])
        return spoken(own)

    def _stands_out(self, own: Formula, areas: list[Area], direction: int) -> None:
        """Test that a cell is the highest in these areas, or with direction -1 the lowest."""
        if len(areas) <= _MOST_RANGES:
            others = [self._rivals(area, own) for area in areas]
            is_highest, is_lowest = own >= MAX(*others) - self.tolerance, own <= MIN(*others) + self.tolerance
            self._tests.append(is_highest if direction > 0 else is_lowest)

    def _rivals(self, area: Area, own: Formula) -> Formula:
        """A range in which `own` was the best as built, so that it can stand for them all."""
        return self.block.page.reference(area, [own.exact], [own.double])

    def _in_grid(self, at: int, value: Fraction) -> Formula:
        column = self.grid.columns[self.step.column]
        return self.block.page.reference(Area(at, column, at, column), value, float(value))

    def _grid_area(self, at: int) -> Area:
        return Area(at, min(self.grid.columns.values()), at, max(self.grid.columns.values()))
