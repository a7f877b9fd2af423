"""The Dual sheet from top to bottom."""

from collections.abc import Iterable, Sequence

from sheetlp.analysis import certificate
from sheetlp.analysis.dual import BoundRow, bound_rows
from sheetlp.sheets.answer import Optimum
from sheetlp.sheets.context import Context
from sheetlp.sheets.dual.statements import CHANGED, Statement, bound_cell, write_statements
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, joined, literal, total
from sheetlp.sheets.kit.functions import ABS, AND, COUNT, COUNTIF, IF, SQRT, SUMPRODUCT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Cells, Down, line
from sheetlp.sheets.kit.wording import spoken
from sheetlp.xlsx.model import Area, Look, Sheet

_VERDICT = 2
_HOW = "Each row of one problem is a column of the other, so each constraint has a variable as its partner."
_BOUNDS = " A bound other than 0 counts as a constraint."
_UNPROVED = "The last tableau proves nothing for these inputs; the Answer sheet says why."
_RESHAPED = "A retyped bound changes the shape of the dual. Build the workbook again."
_SLACKNESS = (
    "For any feasible pair of points, the products below add up to the gap between the two objectives. So "
    "at an optimum each is 0: a constraint with slack has a partner of 0. A dual variable is read from the "
    "last tableau's objective row, under the column that began as its constraint's unit column."
)
_DUAL_RAY = (
    "The multipliers that add the constraints up to a contradiction are also a ray of the dual. Along it "
    "each dual variable keeps its sign, each dual constraint goes on holding, and the dual objective "
    "improves for ever. A feasible point of the primal would put a limit on that objective: there is none."
)
_PRIMAL_RAY = (
    "Multiply each dual constraint by its partner's move along the ray, and add them. In the sum, each "
    "dual variable has as its coefficient the move of its partner's left side, and the right side is the "
    "move of the objective. With the signs that the dual variables must have, that sum cannot hold."
)


def dual_sheet(context: Context) -> Sheet:
    return _DualSheet(context).sheet()


class _DualSheet:
    def __init__(self, context: Context) -> None:
        self.context, self.extra = context, bound_rows(context.inputs.problem)
        self.page = page = Page("Dual", text_width=100)
        page.frozen_columns = 0
        page.say("Dual", looks.TITLE)
        page.row = _VERDICT + 1
        page.say(_HOW + _BOUNDS * bool(self.extra), looks.NOTE)
        page.section()
        self.primal, self.dual = write_statements(page, context)
        self.is_shown = context.is_proved
        if context.inputs.bounds:
            row = self.primal.row - 1
            signs = page.span(Area(row, 1, row, self.primal.right))
            self.is_shown = AND(self.is_shown, COUNTIF(signs, CHANGED).eq(0))

    def sheet(self) -> Sheet:
        context, status = self.context, self.context.trace.outcome.status
        verdict: Operand = _UNPROVED
        if context.answer.optimum:
            verdict = self._optimum(context.answer.optimum)
        elif status == "infeasible":
            self._begin("A ray of the dual", _DUAL_RAY)
            self._ray(self.dual, self._dual_ray())
            verdict = "The primal is infeasible, so the dual is unbounded, unless it is infeasible too."
        elif status == "unbounded":
            self._begin("A contradiction in the dual", _PRIMAL_RAY)
            self._ray(self.primal, map(context.read, certificate.ray(context.trace)))
            verdict = "The primal is unbounded, so the dual is infeasible."
        if context.inputs.bounds:
            verdict = IF(self.is_shown, verdict, _RESHAPED)
        self.page.paragraph(_VERDICT, 1, IF(context.is_proved, verdict, _UNPROVED), looks.VERDICT)
        return self.page.sheet()

    def _begin(self, heading: str, how: str) -> None:
        self.page.section(IF(self.is_shown, heading, ""))
        self.page.say(IF(self.is_shown, how, ""), looks.NOTE)

    def _shown(self, figures: Iterable[Operand]) -> list[Formula]:
        return [IF(self.is_shown, figure, "") for figure in figures]

    def _line(self, label: str, figure: Operand, look: Look = looks.NUMBER) -> Formula:
        return line(self.page, label, IF(self.is_shown, figure, ""), look)

    def _optimum(self, optimum: Optimum) -> Formula:
        context, reduced = self.context, optimum.prices.reduced_costs.cells
        duals = [context.read(figure) for figure in certificate.duals(context.trace)]
        shares = [self._share(row, reduced[row.variable]) for row in self.extra]
        x = self.primal.add("solution", self._shown(optimum.point.values.cells), looks.RESULT)
        y = self.dual.add("solution", self._shown(duals + shares), looks.RESULT)
        slacks = [self._distance(row, x.cells[row.variable]) for row in self.extra]
        borne = list(zip(self.extra, y.cells[len(duals) :], strict=True))
        surpluses = [
            ABS(total([(1, cost), *((-1, share) for row, share in borne if row.variable == j)]))
            for j, cost in enumerate(reduced)
        ]
        self._begin("Complementary slackness", _SLACKNESS)
        self._pairs("constraint", self.primal, optimum.point.slacks + slacks, self.dual, y)
        self._pairs("dual constraint", self.dual, surpluses, self.primal, x)
        return joined("Both problems have the optimum ", spoken(self._gap(x, y)), ".")

    def _share(self, row: BoundRow, reduced_cost: Formula) -> Formula:
        """A bound's partner is the variable's reduced cost, if that presses the variable against it."""
        pull = IF(self.context.is_maximum, reduced_cost, -reduced_cost)
        return IF(pull > 0 if row.side == "upper" else pull < 0, reduced_cost, 0)

    def _distance(self, row: BoundRow, value: Formula) -> Formula:
        return ABS(self.context.tolerances.cleaned(value - bound_cell(self.context, row)))

    def _pairs(
        self, kind: str, rows: Statement, slacks: Sequence[Formula], other: Statement, at: Cells
    ) -> None:
        down = Down(self.page, kind, rows.program.constraints)
        room = down.numbers("slack", self._shown(slacks))
        down.words("partner", other.program.variables)
        values = down.numbers("value", at.cells)
        products = (a * b for a, b in zip(room.cells, values.cells, strict=True))
        down.numbers("product", self._shown(products), looks.RESULT)

    def _gap(self, x: Cells, y: Cells) -> Formula:
        """Write the two objectives and their difference, and give the dual's."""
        sums, sizes = [], [ABS(self.primal.constant)]
        for statement, point in ((self.primal, x), (self.dual, y)):
            costs = statement.objective.whole
            value = SUMPRODUCT(costs, point.whole) + statement.constant if point.cells else statement.constant
            sums.append(self._line(f"{statement.program.title.lower()} objective", value))
            sizes += [SQRT(SUMPRODUCT(costs, costs, point.whole, point.whole))] if point.cells else []
        gap, size = ABS(sums[1] - sums[0]), total((1, each) for each in sizes)
        self._line("gap", IF(gap > self.context.tolerances.precision * size, gap, 0), looks.RESULT)
        return sums[1]

    def _dual_ray(self) -> list[Formula]:
        way = IF(self.context.is_maximum, 1, -1)
        return [way * factor for factor in self._multipliers()]

    def _multipliers(self) -> list[Formula]:
        """For each row of the primal, its factor in a sum that cannot hold."""
        context, inputs = self.context, self.context.inputs
        if any(variable.is_crossed for variable in inputs.problem.variables):
            return [literal(0)] * len(inputs.rows) + [self._crossing(row) for row in self.extra]
        down = Down(self.page, "constraint", self.primal.program.constraints[: len(inputs.rows)])
        read = map(context.read, certificate.multipliers(context.trace))
        factors = down.numbers("multiplier", self._shown(read))
        cancelling = []
        for row in self.extra:
            summed = SUMPRODUCT(inputs.columns[row.variable], factors.whole)
            cancelling.append(IF(summed < 0 if row.side == "upper" else summed > 0, -summed, 0))
        return factors.cells + cancelling

    def _crossing(self, row: BoundRow) -> Formula:
        lower, upper = (bound_cell(self.context, row._replace(side=side)) for side in ("lower", "upper"))
        is_crossed = AND(COUNT(lower, upper).eq(2), lower > upper)
        return IF(is_crossed, 1 if row.side == "upper" else -1, 0)

    def _ray(self, statement: Statement, moves: Iterable[Formula]) -> None:
        ray = statement.add("ray", self._shown(moves), looks.RESULT)
        other = self.primal if statement is self.dual else self.dual
        down = Down(self.page, f"{statement.program.title.lower()} constraint", statement.program.constraints)
        down.numbers(
            "left side moves", self._shown(SUMPRODUCT(row.whole, ray.whole) for row in statement.rows)
        )
        down.words("relation", statement.relations)
        down.words("partner", other.program.variables)
        down.words("its sign", other.signs.cells)
        self._line("objective moves", SUMPRODUCT(statement.objective.whole, ray.whole), looks.RESULT)
