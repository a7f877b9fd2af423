"""The first tableau of a what-if: the optimal tableau, with the change brought into its basis."""

from collections.abc import Sequence
from functools import cache

from sheetlp.notation.arrangement import Arrangement
from sheetlp.sheets.context import Context
from sheetlp.sheets.kit.formula import Formula, Term, literal, total
from sheetlp.sheets.kit.functions import SUMPRODUCT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Down
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.entries import Source
from sheetlp.simplex.resume import Carry
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Area


class Carrier:
    """Writes, at the page's next free row, the two small tables that the first tableau multiplies by:
    each changed column on its side, and each changed row's entries for the basic variables."""

    def __init__(self, page: Page, context: Context, carry: Carry, original: Source) -> None:
        self.context, self.carry, self.original = context, carry, original
        self.shape = Arrangement(context.style, carry.original)
        self.size = len(carry.units)
        moved = {was: now for now, was in carry.kept.items()}
        self.basis = [moved[j] for j in context.trace.last.basis]
        self._columns = self._write_columns(page) if self.size and carry.multiplied else {}
        self._weights = self._write_weights(page) if self.size else {}

    @property
    def words(self) -> str:
        words, names = ["From the optimal tableau."], [self.shape.heading(j) for j in self._columns]
        if names:
            words.append(f"Under {', '.join(names)} stands B⁻¹ times the original column.")
        if rows := [self.carry.original.label(row) for row in self._weights if not self._is_kept(row)]:
            words.append(f"In row {', '.join(rows)}, multiples of the old rows clear the basic columns.")
        return " ".join(words)

    def source(self, block: Block) -> Source:
        @cache
        def equations(column: int) -> list[Sequence[Term]]:
            return [self._in_equation(row, column) for row in range(self.size)]

        def entry(row: int, column: int) -> Sequence[Term]:
            if row < self.size:
                return equations(column)[row]
            if self._is_kept(row) and column in self.carry.kept:
                return self.context.tableaux.last({(self.size, self.carry.kept[column]): 1})
            if column in self.basis:
                return []
            if not any(equations(column)):
                return self.original(row, column)
            sign, at, top = self.shape.column_sign(column), block.columns[column], block.equations.start
            shown = [[(sign * factor, cell) for factor, cell in terms] for terms in equations(column)]
            above = _span(block.page, Area(top, at, top + self.size - 1, at), shown)
            return [
                *self.original(row, column),
                (-sign * self._sign(row), SUMPRODUCT(self._weights[row], above)),
            ]

        return entry

    def _is_kept(self, row: int) -> bool:
        return row == self.shape.true_row and self.carry.keeps_costs

    def _sign(self, row: int) -> int:
        """Costs are shown in the sense in which the style pursues them."""
        return self.shape.sense(row) if row in self.shape.objectives else 1

    def _in_equation(self, row: int, column: int) -> Sequence[Term]:
        tableaux, kept = self.context.tableaux, self.carry.kept
        if column in kept:
            return tableaux.last({(row, kept[column]): 1})
        if column not in self._columns:
            return []
        old, units = tableaux.blocks[-1], [kept[j] for j in self.carry.units]
        area = Area(old.rows[row], old.columns[units[0]], old.rows[row], old.columns[units[-1]])
        inverse = _span(old.page, area, [tableaux.last({(row, j): 1}) for j in units])
        return [(self.shape.column_sign(column), SUMPRODUCT(inverse, self._columns[column]))]

    def _write_columns(self, page: Page) -> dict[int, Formula]:
        shape, rows = self.shape, range(self.size)
        table = Across(page, "original column", [f"row {self.carry.original.label(row)}" for row in rows])
        return {
            j: table.numbers(
                shape.heading(j), (self._shown(row, j, shape.column_sign(j)) for row in rows)
            ).whole
            for j in sorted(self.carry.multiplied, key=lambda j: j == B)
        }

    def _write_weights(self, page: Page) -> dict[int, Formula]:
        original = self.carry.original
        rows = [
            row for row in range(self.size, len(original.rows)) if self._columns or not self._is_kept(row)
        ]
        table = Down(page, "basic variable", [original.columns[j].name for j in self.basis] if rows else [])
        weights = {}
        for row in rows:
            name = self.shape.objective_name(row) if row in self.shape.objectives else original.label(row)
            entries = (self._shown(row, j, self._sign(row)) for j in self.basis)
            weights[row] = table.numbers(f"in row {name}", entries).whole
        return weights

    def _shown(self, row: int, column: int, sign: int) -> Formula | int:
        return total((sign * factor, cell) for factor, cell in self.original(row, column))


def _span(page: Page, area: Area, cells: Sequence[Sequence[Term]]) -> Formula:
    """A range of a tableau, whose cells a page does not keep."""
    values = [literal(total(terms)) for terms in cells]
    return page.reference(area, [each.exact for each in values], [each.double for each in values], "$")
