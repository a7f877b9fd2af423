"""One iteration on the page: B⁻¹ and B⁻¹b, the prices, the reduced costs, and the entering column."""

from copy import copy
from fractions import Fraction

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.revised import Carried, Iteration
from sheetlp.notation.style import Style
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, Result, Term, literal, total
from sheetlp.sheets.kit.functions import SUMPRODUCT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.revised.originals import Originals
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.captions import Caption, fill_words
from sheetlp.sheets.tableaux.entries import Source, pivot_rows, suitable_numbers
from sheetlp.sheets.tableaux.frame import Marks, cell_looks, draw_frame
from sheetlp.sheets.tableaux.ratios import Grid, Ratios
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.trace import Pivot, Rewrite
from sheetlp.xlsx.model import Area, Look

_ENTERING = -2
"""The index under which a block knows the entering column beside it."""
_COSTS = looks.QUIET_NUMBER._replace(left=looks.RULE)


class IterationBlock:
    """It stands at the page's next free row. First the carried entries are written, by `refer` or
    `eliminate`, and then `draw` adds all that is computed from them."""

    def __init__(self, page: Page, style: Style, iteration: Iteration, originals: Originals) -> None:
        self.page, self.iteration, self.originals = page, iteration, originals
        self.tableau, self.sequel = iteration.tableau, iteration.sequel
        self.shape = shape = Carried(style, iteration)
        self.block = Block(page, shape, page.row)
        self.whole = Arrangement(shape.style, self.tableau)
        self.numbers = suitable_numbers(self.tableau)
        self.marks = Marks(None if isinstance(self.sequel, Rewrite) else self.sequel.row)
        self.equations = range(len(self.tableau.basis))
        self.entering: list[Formula] = []
        self.reduced_costs: dict[tuple[int, int], Formula] = {}
        self._looks = {
            b.row: each for b, each in zip(shape.bands, cell_looks(shape, self.marks), strict=True)
        }
        self._exact = [{j: self._shown(row, j) for j in shape.columns} for row in self.equations]
        self._doubles: list[dict[int, float]] = []
        self._prices: dict[int, Formula] = {}
        self._strip = self.block.right + len(shape.objectives) + 1
        self._grid: Grid | None = None

    @property
    def right(self) -> int:
        """The last column that the iteration may use: that of the eta column."""
        return self._strip + 3

    @property
    def area(self) -> Area:
        """B⁻¹ and B⁻¹b. Where there is no equation, the objective's value has to stand for them."""
        rows = self.block.equations
        return self.block.area._replace(top=rows[0], bottom=rows[-1]) if rows else self.block.area

    def refer(self, source: Source) -> None:
        shape, block = self.shape, self.block
        for row in self.equations:
            self._doubles.append({})
            for j, look in zip(shape.columns, self._looks[row], strict=True):
                content = total((shape.sign(row, j) * factor, cell) for factor, cell in source(row, j))
                cell = self._put(block.rows[row], block.columns[j], content, look)
                self._doubles[row][j] = _double(cell)

    def eliminate(self, old: "IterationBlock", step: Pivot) -> None:
        """The two formulas, with their multipliers read from the old entering column."""
        carried = tuple(
            Row({j: n for j, n in row.numerators.items() if j in self.block.columns}, row.denominator)
            for row in self.tableau.rows
        )
        write = pivot_rows(*old._with_entering(step), self.block, self.tableau._replace(rows=carried))
        factors, top = [_double(cell) for cell in old.entering], old._doubles[step.row]
        pivot = factors[step.row] or float("nan")
        for row, (entries, factor) in enumerate(zip(old._doubles, factors, strict=True)):
            write(row, self._looks[row], self.numbers)
            self._doubles.append(
                {j: x / pivot if row == step.row else x - top[j] * factor / pivot for j, x in entries.items()}
            )

    def draw(self) -> None:
        block, entering = self.block, self.iteration.entering
        draw_frame(block, self.marks)
        for at, row in enumerate(self.shape.objectives, block.right + 1):
            self._write_prices(row, self._write_costs(row, at))
        self._write_reduced_costs()
        self.page.adapt(Area(block.header + 1, block.left, block.area.bottom, self._strip), self.numbers)
        if entering is not None:
            self._write_entering(entering)
        if isinstance(self.sequel, Pivot):
            self._write_eta(self.sequel)

    def entry(self, row: int, column: int) -> list[Term]:
        """Any entry of the full tableau. An objective row must be one that has prices here."""
        shape = self.shape
        if row not in self.equations:
            if column == B:
                return [(shape.sense(row), self.page.cell(self.block.rows[row], self.block.columns[B]))]
            return [(shape.row_sign(row), self.reduced_costs[row, column])]
        if column in self.block.columns:
            cell = self._cells([row], [column])
            return [
                (
                    shape.sign(row, column),
                    Formula(cell.text, self._exact[row][column], self._doubles[row][column]),
                )
            ]
        return [(1, SUMPRODUCT(self._cells([row], shape.variable_columns), self.originals.column(column)))]

    def caption(self, step: Pivot, tolerance: Formula) -> list[Operand]:
        """Why the pivot was taken, and the formulas that take it."""
        view = copy(self.block)
        view.shape, view.columns = self.whole, self._priced_columns()
        view.rows = self.block.rows | self._priced_rows()
        reason = Caption(view, self.tableau, step, self._grid, tolerance).text()
        old, step = self._with_entering(step)
        old.rows = {row: old.rows[row] for row in self.equations}
        return [reason, fill_words(old, step)]

    def _shown(self, row: int, column: int) -> Fraction | int:
        entries = self.tableau.rows[row]
        if column not in entries.numerators:
            return 0
        return Fraction(self.shape.sign(row, column) * entries.numerators[column], entries.denominator)

    def _cells(self, rows: list[int], columns: list[int]) -> Formula:
        """A row or a column of the carried block."""
        places = [(row, j) for row in rows for j in columns]
        block, exact = self.block, list[Result](self._exact[row][j] for row, j in places)
        area = Area(
            block.rows[rows[0]], block.columns[columns[0]], block.rows[rows[-1]], block.columns[columns[-1]]
        )
        return self.page.reference(area, exact, [self._doubles[row][j] for row, j in places])

    def _with_entering(self, step: Pivot) -> tuple[Block, Pivot]:
        view = copy(self.block)
        view.columns = self.block.columns | {_ENTERING: self._strip}
        return view, step._replace(column=_ENTERING)

    def _put(self, row: int, column: int, content: Operand | None, look: Look) -> Formula:
        return self.page.put(row, column, content, look, self.numbers)

    def _write_costs(self, row: int, at: int) -> Formula | None:
        """The cB column of an objective."""
        block, rows = self.block, self.block.equations
        self.page.put(block.header, at, self.shape.tagged("cB", row), looks.HEADER._replace(left=looks.RULE))
        for down, j in zip(rows, self.tableau.basis, strict=True):
            self._put(down, at, self.originals.cell(row, j), _COSTS)
        return self.page.span(Area(rows[0], at, rows[-1], at), "$") if rows else None

    def _write_prices(self, row: int, costs: Formula | None) -> None:
        """cB times B⁻¹, and under b the value of the objective."""
        block, shape, at = self.block, self.shape, self.block.rows[row]
        for j, look in zip(shape.columns, self._looks[row], strict=True):
            price = None if costs is None else SUMPRODUCT(costs, self._cells(list(self.equations), [j]))
            content: Operand | None = None if j in shape.b_columns else price
            if j == B:
                moved: list[Term] = [] if price is None else [(-shape.b_sign, price)]
                content = total([(1, self.originals.cell(row, B)), *moved])
            self._put(at, block.columns[j], content, look)
        if costs is not None:
            first = block.columns[shape.variable_columns[0]]
            self._prices[row] = self.page.span(Area(at, first, at, first + len(self.equations) - 1), "$")

    def _priced_columns(self) -> dict[int, int]:
        return {j: at for at, j in enumerate(self.whole.variable_columns, self.block.left)}

    def _priced_rows(self) -> dict[int, int]:
        return {row: at for at, row in enumerate(self.shape.objectives, self.block.bottom + 2)}

    def _write_reduced_costs(self) -> None:
        page, shape, columns = self.page, self.shape, self._priced_columns()
        top, way = self.block.bottom + 1, 1 if shape.style.objective_sign == "c-z" else -1
        page.put(top, 1, "reduced costs", looks.CORNER)
        for j, at in columns.items():
            page.put(top, at, shape.heading(j), self._marked(looks.HEADER, j))
        for row, down in self._priced_rows().items():
            page.put(down, 1, shape.reduced_cost_label(row), looks.LABEL)
            for j, at in columns.items():
                terms: list[Term] = [(way, self.originals.cell(row, j))]
                if row in self._prices:
                    terms.append((-way, SUMPRODUCT(self._prices[row], self.originals.column(j))))
                self.reduced_costs[row, j] = self._put(down, at, total(terms), self._marked(looks.NUMBER, j))
            page.row = down + 1
        page.adapt(Area(top + 1, self.block.left, page.row - 1, max(columns.values())), self.numbers)

    def _marked(self, look: Look, column: int) -> Look:
        if column == self.iteration.entering:
            return look._replace(fill=looks.TINT)
        return look._replace(color=looks.FADED) if self.tableau.columns[column].locked else look

    def _write_entering(self, column: int) -> None:
        block, page, goal = self.block, self.page, self.sequel.goal
        look = looks.NUMBER._replace(fill=looks.TINT, left=looks.RULE)
        heading = looks.HEADER._replace(fill=looks.TINT, left=looks.RULE)
        page.put(block.header, self._strip, f"B⁻¹·{self.shape.heading(column)}", heading)
        for row, at in zip(self.equations, block.equations, strict=True):
            entry = SUMPRODUCT(self._cells([row], self.shape.variable_columns), self.originals.column(column))
            self.entering.append(
                self._put(at, self._strip, entry, looks.boxed(look) if row == self.marks.row else look)
            )
        if self.iteration.has_ratios:
            row = goal[0].row
            ruled = look._replace(top=self._looks[row][0].top)
            self._put(block.rows[row], self._strip, self.reduced_costs[row, column], ruled)
            view = copy(block)
            view.columns = {B: block.columns[B], column: self._strip}
            marks = self.marks._replace(column=column)
            ratios = Ratios(view, self.tableau, self._strip + 1, [column], marks, self.numbers)
            ratios.primal(goal)
            self._grid = ratios.grid

    def _write_eta(self, step: Pivot) -> None:
        at, rows = self.right if self._grid else self._strip + 1, self.block.equations
        self.page.put(self.block.header, at, "eta", looks.HEADER._replace(left=looks.RULE))
        pivot = self.entering[step.row]
        for row, (down, entry) in enumerate(zip(rows, self.entering, strict=True)):
            eta = (literal(1) if row == step.row else -entry) / pivot
            self._put(down, at, eta, looks.NUMBER._replace(left=looks.RULE))
        self.page.adapt(Area(rows[0], at, rows[-1], at), self.numbers)


def _double(cell: Formula) -> float:
    return cell.double if isinstance(cell.double, float | int) else float("nan")
