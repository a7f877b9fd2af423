"""Where one live tableau and its workings stand. Every block is laid out alike, so one can stand for all."""

from collections.abc import Callable, Iterable
from functools import cached_property

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.live.form import Strip
from sheetlp.sheets.live.page import LivePage, Reference
from sheetlp.sheets.live.plan import PRICES, Plan
from sheetlp.sheets.tableaux.block import consecutive
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Area

_WORKING = looks.QUIET_NUMBER._replace(size=9)
_WORKING_LABEL = _WORKING._replace(italic=True)


class Block:
    """`top` holds the drop-down. Under it come the caption, the tableau, and the strip of the pivot row."""

    def __init__(self, page: LivePage, plan: Plan, number: int, top: int) -> None:
        self.page, self.plan, self.number, self.top = page, plan, number, top
        self.overrule = Area(top, plan.left, top, plan.left)
        self.caption = Area(top + 1, 1, top + 1, 1)
        """It depends on `status`, which reads whole columns of numbers, so in those it would be circular."""
        self.header = top + 2 + plan.style.costs
        self.rows = {row: at for at, row in enumerate(plan.rows, self.header + 1)}
        self.columns = {j: at for at, j in enumerate(plan.columns, plan.left)}
        self.area = Area(self.header + 1, plan.left, self.header + len(plan.rows), plan.right)
        self.bottom = self.area.bottom + 1
        self.pivoted_rows = [row for row in plan.rows if row != PRICES]
        self.runs = [
            (self.rows[run[0]], self.rows[run[-1]]) for run in consecutive(plan.equations, self.rows)
        ]
        """The first and last of the sheet's rows, for each stretch of equations."""
        self._next_across = top - 1
        self._next_down = self._next_note = self.basis_column = plan.workings + len(plan.columns) + 2
        """The basis is the first thing to be worked out for each row."""

    def entry(self, row: int, column: int, lock: str = "") -> Formula:
        return self.page.at(self.rows[row], self.columns[column], lock)

    def label(self, row: int) -> Formula:
        return self.page.at(self.rows[row], 1, "column")

    def heading(self, column: int) -> Formula:
        return self.page.at(self.header, self.columns[column], "row")

    def beside(self, row: int, column: int) -> Formula:
        """The cell in one of the sheet's columns that is level with a row of the tableau."""
        return self.page.at(self.rows[row], column, "column")

    def along(self, at: int) -> Formula:
        """One of the sheet's rows, for the width of the tableau."""
        return self.page.local(self.area._replace(top=at, bottom=at))

    def down(self, column: int) -> Formula:
        """One of the sheet's columns, for the height of the tableau."""
        return self.page.local(self.area._replace(left=column, right=column))

    def equations_in(self, column: int) -> list[Formula]:
        """The same, but only the stretches that are level with equations."""
        return [self.page.span(Area(top, column, bottom, column)) for top, bottom in self.runs]

    @cached_property
    def whole_rows(self) -> dict[int, Formula]:
        return {row: self.along(at) for row, at in self.rows.items()}

    @property
    def workings(self) -> Area:
        return Area(self.top - 1, self.plan.workings, self.bottom, max(self._next_down, self._next_note))

    @property
    def latest_column(self) -> int:
        """The sheet's column that `for_rows` has just filled."""
        return self._next_down - 1

    def note(self, label: str, content: Operand) -> Reference:
        """Work out one figure."""
        column, self._next_note = self._next_note, self._next_note + 1
        self.page.put(self.top, column, label, _WORKING_LABEL)
        self.page.put(self.top + 1, column, content, _WORKING, None)
        return self.page.at(self.top + 1, column, "row column")

    def for_rows(
        self, label: Operand, content: Callable[[int], Operand], rows: Iterable[int] | None = None
    ) -> Strip:
        """Work out a figure for each equation, or for each of these rows."""
        column, self._next_down = self._next_down, self._next_down + 1
        rows = list(self.plan.equations if rows is None else rows)
        self.page.put(self.header, column, label, _WORKING_LABEL)
        for row in rows:
            self.page.put(self.rows[row], column, content(row), _WORKING, None)
        return Strip({row: self.beside(row, column) for row in rows}, self.down(column))

    def under_last(self, content: Operand) -> Formula:
        """Sum up the figures that `for_rows` has just worked out."""
        return self.page.put(self.bottom, self.latest_column, content, _WORKING, None)

    def for_variables(self, label: str, content: Callable[[int], Operand]) -> Strip:
        """Work out a figure for each variable, from left to right."""
        at, self._next_across = self._next_across, self._next_across + 1
        assert at <= self.bottom
        page, left = self.page, self.plan.workings
        page.put(at, left, label, _WORKING_LABEL)
        cells = {
            j: page.put(at, left + place, content(j), _WORKING, None)
            for j, place in self.plan.places.items()
            if j != B
        }
        return Strip(cells, page.local(Area(at, left + 1, at, left + len(self.columns))))
