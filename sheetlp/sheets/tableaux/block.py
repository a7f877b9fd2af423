"""Where one tableau stands on the sheet, and how to refer to its cells."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import groupby

from sheetlp.notation.arrangement import Arrangement
from sheetlp.sheets.kit.formula import Formula, Term
from sheetlp.sheets.kit.page import Page
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Area, letters

_HELPER_ROWS = 3
"""Under the equations, the ratio grid needs room for the least ratio and up to two gains."""


class Block:
    """`top` is the first row of the tableau: its cj row if it has one, and else its headings."""

    def __init__(self, page: Page, shape: Arrangement, top: int) -> None:
        self.page, self.shape, self.top = page, shape, top
        self.header = top + shape.style.costs
        self.left = 2 + shape.style.costs
        self.right = self.left + len(shape.columns) - 1

    @cached_property
    def columns(self) -> dict[int, int]:
        """The sheet's column for each of the tableau's."""
        return {j: at for at, j in enumerate(self.shape.columns, self.left)}

    @cached_property
    def rows(self) -> dict[int, int]:
        """The sheet's row for each of the tableau's, from the top down."""
        bands = enumerate(self.shape.bands, self.header + 1)
        return {band.row: at for at, band in bands if band.kind in ("equation", "objective")}

    @property
    def equations(self) -> range:
        """The sheet's rows of the equations."""
        is_above = self.shape.style.objective_row == "above"
        first = max(self.rows[row] for row in self.shape.objectives) + 1 if is_above else self.header + 1
        return range(first, first + len(self.shape.basis))

    @property
    def area(self) -> Area:
        rows = [at for at, band in enumerate(self.shape.bands, self.header + 1) if band.kind != "sum"]
        return Area(rows[0], self.left, rows[-1], self.right)

    @property
    def bottom(self) -> int:
        helpers = _HELPER_ROWS if self.shape.symbol else _HELPER_ROWS - 1
        return max(self.header + len(self.shape.bands), self.equations.stop - 1 + helpers)

    def address(self, row: int, column: int, lock: str = "") -> str:
        """As in B6; `lock` holds "row", "column" or both, for the parts that a fill must not move."""
        before_column, before_row = ("$" * (part in lock) for part in ("column", "row"))
        return f"{before_column}{letters(self.columns[column])}{before_row}{self.rows[row]}"

    def cell(self, tableau: Tableau, row: int, column: int, double: float | None = None) -> Formula:
        """A reference to an entry as it is shown. `double` is the tableau's entry as doubles have it."""
        exact = tableau.rows[row][column] if tableau.rows[row].sign(column) else 0
        sign, at, across = self.shape.sign(row, column), self.rows[row], self.columns[column]
        shown = sign * (float(exact) if double is None else double)
        return self.page.reference(Area(at, across, at, across), exact if sign > 0 else -exact, shown)

    def term(self, tableau: Tableau, row: int, column: int, double: float | None = None) -> Term:
        """The tableau's own entry: the cell, with the style's sign undone."""
        return self.shape.sign(row, column), self.cell(tableau, row, column, double)


def consecutive(indices: Iterable[int], places: Mapping[int, int]) -> list[list[int]]:
    """Rows or columns of a tableau, in groups that stand next to each other on the sheet."""
    ordered = enumerate(sorted(indices, key=places.__getitem__))
    return [[j for _, j in run] for _, run in groupby(ordered, key=lambda pair: places[pair[1]] - pair[0])]
