"""What some styles and methods add to a tableau: costs and prices, a row that reads 3 - 2M, a dictionary."""

from sheetlp.notation.arrangement import Band
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, Term, signed, total
from sheetlp.sheets.kit.functions import ABS, IF, SUMPRODUCT
from sheetlp.sheets.kit.numbers import Numbers
from sheetlp.sheets.kit.wording import with_symbol
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.frame import Marks, label_look
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Area, Look

_COSTS = 2
_NAME_WIDTH = 3.0


class Extras:
    def __init__(self, block: Block, tableau: Tableau, numbers: Numbers, tolerance: Formula) -> None:
        self.block, self.tableau, self.numbers, self.tolerance = block, tableau, numbers, tolerance
        self.page, self.shape = block.page, block.shape

    def together(self, at: int, cell_looks: tuple[Look, ...]) -> None:
        shape = self.shape
        for j, look in zip(shape.columns, cell_looks, strict=True):
            plain, multiple = (self.block.cell(self.tableau, row, j) for row in shape.objectives)
            text = with_symbol(plain, multiple, shape.symbol, self.tolerance)
            self.page.put(at, self.block.columns[j], text, look)

    def costs(self, inputs: Inputs, form: StandardForm, marks: Marks) -> None:
        """The cj row, and the cB column that refers to it."""
        block, page, shape = self.block, self.page, self.shape
        page.put(block.top, 1, "cj", looks.QUIET_LABEL)
        page.put(block.header, _COSTS, "cB", looks.HEADER)
        for j in shape.variable_columns:
            plain, *multiple = (self._cost(inputs, form, row, j) for row in shape.priced_rows)
            charge = multiple[0][0] if multiple else 0
            content: Operand = f"{'-' * (charge < 0)}{shape.symbol}" if charge else total([plain])
            page.put(block.top, block.columns[j], content, looks.QUIET_NUMBER, self.numbers)
        for at, band in enumerate(shape.bands):
            cost = (
                page.cell(block.top, block.columns[shape.basis[band.row]])
                if band.kind == "equation"
                else None
            )
            beside = label_look(shape, at, band, marks)
            look = looks.QUIET_NUMBER._replace(fill=beside.fill, top=beside.top)
            page.put(block.header + 1 + at, _COSTS, cost, look, self.numbers)

    def prices(
        self, inputs: Inputs, form: StandardForm, at: int, band: Band, cell_looks: tuple[Look, ...]
    ) -> None:
        """The zj row: cB times each column. Where cB does not tell it all, it is cj less the reduced cost."""
        block, shape, equations = self.block, self.shape, self.block.equations
        for j, look in zip(shape.columns, cell_looks, strict=True):
            price: Operand
            if equations and not shape.symbol and j not in shape.b_columns:
                entries = [block.cell(self.tableau, row, j) for row in range(len(equations))]
                area = Area(equations.start, block.columns[j], equations.stop - 1, block.columns[j])
                column = self.page.reference(area, [e.exact for e in entries], [e.double for e in entries])
                price = SUMPRODUCT(self.page.span(area._replace(left=_COSTS, right=_COSTS), "$"), column)
            else:
                sign = -shape.sense(band.row) * shape.row_sign(band.row)
                price = total(
                    [self._cost(inputs, form, band.row, j), (sign, block.cell(self.tableau, band.row, j))]
                )
            self.page.put(at, block.columns[j], price, look, self.numbers)

    def _cost(self, inputs: Inputs, form: StandardForm, row: int, column: int) -> Term:
        factor, variable = self.shape.cost(form, row, column)
        return factor, None if variable is None else inputs.objective.cells[variable]

    def dictionary(self, left: int, marks: Marks) -> None:
        """Each row solved for its basic variable, level with that row, from column `left` on."""
        block, page, shape = self.block, self.page, self.shape
        constant, *columns = shape.dictionary_columns()
        right, terms = left + dictionary_width(len(columns) + 1) - 1, self.numbers._replace(as_terms=True)
        for at in range(left, right + 1):
            page.put(block.header, at, "dictionary" if at == left else None, looks.CORNER)
        for row, label in shape.dictionary_rows():
            at, fill = block.rows[row], looks.TINT if row == marks.row else ""
            page.put(at, left, f"{label} =", looks.NUMBER._replace(bold=True, fill=fill))
            page.put(
                at, left + 1, self._solved(row, constant), looks.NUMBER._replace(fill=fill), self.numbers
            )
            for across, j in zip(range(left + 2, right, 2), columns, strict=True):
                look = looks.TEXT._replace(align="right", fill=looks.TINT if j == marks.column else fill)
                look = look._replace(bold=(row, j) == marks)
                coefficient = page.put(at, across, self._solved(row, j), look, terms)
                name = IF(ABS(coefficient) > self.tolerance, f" {shape.variables[j].name}", "")
                page.widths.setdefault(across + 1, _NAME_WIDTH)
                page.put(at, across + 1, name, look._replace(align="left", italic=True))
        page.adapt(block.area._replace(left=left + 1, right=left + 1), self.numbers)
        page.adapt(block.area._replace(left=left + 2, right=right), terms)

    def _solved(self, row: int, column: int) -> Formula:
        sign, cell = self.shape.sign(row, column), self.block.cell(self.tableau, row, column)
        return signed(sign * self.shape.dictionary_sign(row), cell)


def dictionary_width(columns: int) -> int:
    """The label, the constant, and a coefficient and a name for each of the other columns."""
    return 2 * columns
