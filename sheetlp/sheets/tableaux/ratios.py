"""The helper grid beside a tableau, which shows what every possible pivot would bring."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, signed
from sheetlp.sheets.kit.functions import ATAN, DEGREES, IF, ROUND
from sheetlp.sheets.kit.numbers import Numbers
from sheetlp.sheets.tableaux.block import Block, consecutive
from sheetlp.sheets.tableaux.frame import Marks
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Aim, Goal, Tableau
from sheetlp.xlsx.model import GENERAL, Area, Fill, Look, letters

Quotient = tuple[int, int]
UNBOUNDED = "unbounded"
_SUMMARY = looks.NUMBER._replace(top=looks.RULE)


class Grid(NamedTuple):
    """Where a grid stands: the sheet's column for each column of the tableau, and the row of least ratios."""

    columns: dict[int, int]
    least: int


@lru_cache(maxsize=256)
def _strip(look: Look, width: int, tinted: int | None, bold: bool) -> tuple[Look, ...]:
    marked = look._replace(color=looks.INK, fill=looks.DEEP_TINT if bold else looks.TINT, bold=bold)
    return tuple(marked if at == tinted else look for at in range(width))


class Ratios:
    """`left` is the column of the grid's labels, and `columns` are those of the tableau that it covers."""

    def __init__(
        self,
        block: Block,
        tableau: Tableau,
        left: int,
        columns: Sequence[int],
        marks: Marks,
        numbers: Numbers,
    ) -> None:
        self.block, self.tableau, self.left, self.marks, self.numbers = block, tableau, left, marks, numbers
        self.page, self.columns = block.page, columns
        self.grid = Grid({j: at for at, j in enumerate(columns, left + 1)}, block.equations.stop)
        self._runs = consecutive((j for j in columns if tableau.columns[j].may_enter), block.columns)

    def primal(self, goal: Goal) -> None:
        least = self._ratios(goal)
        for at, aim in enumerate(goal, self.grid.least + 1):
            self._gains(
                at, aim, least, f"gain ({self.block.shape.objective_name(aim.row)})" if goal[1:] else "gain"
            )

    def angles(self, goal: Goal, tolerance: Formula) -> None:
        """The ratio test, and for each column the λ and the t at which it starts to pay."""
        self._ratios(goal[:1])
        at, symbol = self.grid.least + 1, self.block.shape.symbol
        self.page.write(at, self.left, f"pays at {symbol}", looks.LABEL)
        self.page.write(at + 1, self.left, "at t (°)", looks.LABEL)
        for j in (j for run in self._runs for j in run):
            rise, cost = (self.block.cell(self.tableau, aim.row, j) for aim in goal)
            pays = signed(self.block.shape.row_sign(goal[0].row), rise) > tolerance
            look = looks.RESULT if j == self.marks.column else looks.NUMBER
            slope = self.page.put(at, self.grid.columns[j], IF(pays, -cost / rise, ""), look, self.numbers)
            self.page.write(
                at + 1, self.grid.columns[j], IF(pays, ROUND(DEGREES(ATAN(slope)) + 90, 1), ""), look, None
            )
        self.page.adapt(Area(at, self.left + 1, at, self.left + len(self.columns)), self.numbers)

    def dual(self, row: int, objective: int) -> None:
        """The dual ratio test: one row, level with the row that leaves."""
        block, at = self.block, self.block.rows[row]
        self._heading()
        self.page.write(at, self.left, self.tableau.label(row), looks.LABEL)
        ratios = {j: r.as_integer_ratio() for j, r in self.tableau.dual_ratios(row, objective).items()}
        minus = "-" * (block.shape.row_sign(objective) < 0)
        for run in self._runs:
            entry, cost = block.address(row, run[0]), block.address(objective, run[0])
            self._fill(
                at, run, f'IF({entry}<-tolerance,{minus}{cost}/{entry},"")', ratios, looks.NUMBER, True
            )
        self._adapt(at, at)

    def _heading(self) -> None:
        self.page.write(self.block.header, self.left, "ratios", looks.CORNER)
        tinted = looks.HEADER._replace(fill=looks.TINT)
        for j, at in self.grid.columns.items():
            look = tinted if j == self.marks.column else looks.HEADER
            self.page.write(self.block.header, at, self.tableau.columns[j].name, look)

    def _ratios(self, goal: Goal) -> dict[int, Quotient | str]:
        """The grid and its row of least ratios, which it returns."""
        block, tableau, first = self.block, self.tableau, self.columns[0]
        self._heading()
        improving = self.grid.columns.keys() & tableau.improving_columns(goal)
        least: dict[int, tuple[float, Quotient]] = {}
        minus = "-" * (block.shape.b_sign > 0)
        for row in tableau.restricted_rows():
            numerators, at = tableau.rows[row].numerators, block.rows[row]
            b = -numerators.get(B, 0)
            ratios = {j: (b, n) for j, n in numerators.items() if n > 0 and j in self.grid.columns}
            for j in improving.intersection(ratios):
                if (size := b / numerators[j]) < least.setdefault(j, (size, ratios[j]))[0]:
                    least[j] = size, ratios[j]
            entry = block.address(row, first)
            formula = f'IF({entry}>tolerance,{minus}{block.address(row, B, "column")}/{entry},"")'
            self.page.write(at, self.left, tableau.label(row), looks.QUIET_LABEL)
            self._fill(at, self.columns, formula, ratios, looks.QUIET_NUMBER, row == self.marks.row)
        result: dict[int, Quotient | str] = {j: least[j][1] if j in least else "none" for j in improving}
        self._least(goal, result)
        self._adapt(block.equations.start, self.grid.least)
        return result

    def _least(self, goal: Goal, least: dict[int, Quotient | str]) -> None:
        at, equations = self.grid.least, self.block.equations
        self.page.write(at, self.left, "least", looks.LABEL._replace(top=looks.RULE))
        for j in self.columns:
            if not self.tableau.columns[j].may_enter:
                self.page.write(at, self.grid.columns[j], None, _SUMMARY)
        for run in self._runs:
            column = self.grid.columns[run[0]]
            above = Area(equations.start, column, equations.stop - 1, column)
            smallest = f'IF(COUNT({above})=0,"none",MIN({above}))' if equations else '"none"'
            self._fill(at, run, f'IF({self._improves(goal, run[0])},{smallest},"")', least, _SUMMARY)

    def _improves(self, goal: Goal, column: int) -> str:
        first, *rest = (self._coefficient(aim, column) for aim in goal)
        return (
            f"OR({first}>tolerance,AND({first}>=-tolerance,{rest[0]}>tolerance))"
            if rest
            else f"{first}>tolerance"
        )

    def _coefficient(self, aim: Aim, column: int) -> str:
        """The objective coefficient, with the sign that makes an improvement positive."""
        return "-" * (aim.sign * self.block.shape.row_sign(aim.row) < 0) + self.block.address(aim.row, column)

    def _gains(self, at: int, aim: Aim, least: dict[int, Quotient | str], label: str) -> None:
        costs = self.tableau.rows[aim.row]
        gains: dict[int, Quotient | str] = {}
        for j, ratio in least.items():
            cost = aim.sign * costs.numerators.get(j, 0)
            gains[j] = (
                UNBOUNDED if isinstance(ratio, str) else (ratio[0] * cost, ratio[1] * costs.denominator)
            )
        self.page.write(at, self.left, label, looks.LABEL)
        for run in self._runs:
            step = f"{letters(self.grid.columns[run[0]])}{self.grid.least}"
            gain = f"{self._coefficient(aim, run[0])}*{step}"
            formula = f'IF(ISNUMBER({step}),{gain},IF({step}="","","{UNBOUNDED}"))'
            self._fill(at, run, formula, gains, looks.NUMBER)
        self._adapt(at, at)

    def _fill(
        self,
        at: int,
        run: Sequence[int],
        formula: str,
        values: Mapping[int, Quotient | str],
        look: Look,
        is_chosen: bool = False,
    ) -> None:
        columns, show = self.grid.columns, self.numbers.show
        left, size, widest = columns[run[0]], len(run), 0
        others: dict[int, tuple[float | str, str]] = {}
        for j, value in values.items():
            if 0 <= (offset := columns[j] - left) < size:
                shown, number_format, width = (
                    (value, GENERAL, len(value)) if isinstance(value, str) else show(*value)
                )
                others[offset] = shown, number_format
                if width > widest:
                    widest = width
        marked = self.marks.column
        tinted = columns[marked] - left if marked is not None and marked in columns else None
        self.page.fill(at, Fill(left, formula, _strip(look, size, tinted, is_chosen), "", others), widest)

    def _adapt(self, top: int, bottom: int) -> None:
        self.page.adapt(Area(top, self.left + 1, bottom, self.left + len(self.columns)), self.numbers)
