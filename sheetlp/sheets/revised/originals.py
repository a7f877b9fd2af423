"""The original columns, from which every reduced cost and entering column is computed."""

from collections.abc import Sequence

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.style import Style
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Term, total
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Down
from sheetlp.sheets.tableaux.entries import Source
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Area


class Originals:
    """A table at the page's next free row. A column of the problem is a row of it, because SUMPRODUCT
    pairs a row of B⁻¹ only with another row. Its last row holds b, and the objective's constant."""

    def __init__(self, page: Page, style: Style, tableau: Tableau, source: Source) -> None:
        self.page, self.tableau = page, tableau
        self._shape = shape = Arrangement(style, tableau)
        columns = [*shape.variable_columns, B]
        self._rows = {j: at for at, j in enumerate(columns, page.row + 1)}
        table = Down(page, "column", [shape.heading(j) for j in columns])
        page.row -= 1
        for row in range(len(tableau.basis)):
            entries = (total((shape.sign(row, j) * f, cell) for f, cell in source(row, j)) for j in columns)
            table.numbers(f"row {tableau.label(row)}", entries)
        for row in shape.objectives:
            costs = (total((shape.sense(row) * f, cell) for f, cell in source(row, j)) for j in columns)
            table.numbers(
                f"cost in {shape.objective_name(row)}", costs, looks.NUMBER._replace(fill=looks.PALE)
            )
        self._columns = {j: self._span(j) for j in columns}

    def column(self, column: int) -> Formula:
        return self._columns[column]

    def cell(self, row: int, column: int) -> Formula:
        """An entry as shown. A cost is in the sense in which the style pursues its objective."""
        return self.page.cell(self._rows[column], 2 + row)

    def before(self, source: Source) -> Source:
        """The tableau's entries: this table's cells where it has them, and else those of `source`."""

        def entry(row: int, column: int) -> Sequence[Term]:
            if column not in self._rows:
                return source(row, column)
            shape = self._shape
            sign = shape.sense(row) if row in shape.objectives else shape.sign(row, column)
            return [(sign, self.cell(row, column))]

        return entry

    def _span(self, column: int) -> Formula:
        at = self._rows[column]
        return self.page.span(Area(at, 2, at, 1 + len(self.tableau.basis)), "$")
