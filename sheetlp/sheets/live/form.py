"""The standard form as formulas, so that it follows a retyped sense, relation or bound."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from sheetlp.notation.arrangement import Arrangement
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import cases, flag, one_of
from sheetlp.sheets.kit.formula import Formula, Operand, literal, signed, total
from sheetlp.sheets.kit.functions import AND, IF, ISNUMBER, MIN, SUM, SUMPRODUCT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Down, line
from sheetlp.sheets.live.plan import Plan
from sheetlp.sheets.tableaux.first import right_side
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import Line


class Strip(NamedTuple):
    """A cell for each of some rows or columns of a tableau, and the range that runs along all of them."""

    cells: Mapping[int, Formula]
    whole: Formula


class Form:
    """Written at the top of the Workings sheet. Yes and no are 1 and 0, so that they can multiply."""

    def __init__(self, page: Page, plan: Plan, inputs: Inputs, tolerances: Tolerances) -> None:
        self.page, self.plan, self.inputs = page, plan, inputs
        self.tolerance = tolerances.tolerance
        page.section("The rows")
        page.say(
            "A ≥ row is multiplied by -1, and b is measured from where each variable starts.", looks.NOTE
        )
        rows = Down(page, "row", [self._title(each) for each in plan.lines])
        signs = rows.words("multiplied by", map(self._sign, plan.lines))
        self.signs = signs.cells
        are_known = SUMPRODUCT(signs.whole, signs.whole).eq(len(plan.lines))
        self.is_valid = line(page, "inputs are valid", flag(AND(inputs.are_valid, are_known)))
        self.direction = line(page, "maximize (1) or not", IF(inputs.sense.eq("maximize"), 1, -1))
        self.in_use = rows.words("in use", map(self._in_use, plan.lines)).cells
        sides = rows.numbers("b", map(self._side, plan.lines, self.signs, self.in_use))
        self.sides = sides.cells
        self._columns()
        is_plain = (SUM(self.is_free.whole) + SUM(self.is_locked.whole)).eq(0)
        is_short = MIN(sides.whole) < -self.tolerance
        self.is_lifted = line(page, "tableau 0 is lifted", flag(AND(is_plain, is_short)))
        lifts = (IF(AND(self.is_lifted, side < -self.tolerance), literal(1) - side, 0) for side in self.sides)
        self.lifts = rows.numbers("lifted by", lifts).cells

    def by_sense(self, choose: Callable[[Arrangement], int | str]) -> Operand:
        """A sign or some words that a style may make depend on the sense."""
        maximum, minimum = choose(self.plan.maximum), choose(self.plan.minimum)
        return maximum if maximum == minimum else IF(self.direction > 0, maximum, minimum)

    @property
    def true_sign(self) -> Operand:
        """What the true objective, as something to maximize, is multiplied by to be shown."""
        return self.by_sense(lambda shape: shape.row_sign(shape.true_row))

    def _title(self, row: Line) -> str:
        problem = self.inputs.problem
        if row.is_bound:
            return f"bound on {problem.variables[row.source].name}"
        return problem.constraints[row.source].name

    def _sign(self, row: Line) -> Operand:
        if row.is_bound:
            return 1
        typed = self.inputs.relations[row.source]
        return cases((one_of(typed, "≤", "<=", "="), 1), (one_of(typed, "≥", ">="), -1), otherwise=0)

    def _bounds(self, variable: int) -> tuple[Formula, Formula, Formula]:
        """The bound that a variable is measured from, the other one, and its origin."""
        assert self.inputs.bounds
        lower, upper, origin = (side.cells[variable] for side in self.inputs.bounds)
        return (lower, upper, origin) if self.plan.form.parts[variable].sign > 0 else (upper, lower, origin)

    def _in_use(self, row: Line) -> Formula:
        return self.is_valid * flag(ISNUMBER(self._bounds(row.source)[1])) if row.is_bound else self.is_valid

    def _side(self, row: Line, sign: Formula, in_use: Formula) -> Formula:
        if row.is_bound:
            _, far, origin = self._bounds(row.source)
            return IF(in_use, signed(self.plan.form.parts[row.source].sign, far - origin), 0)
        return IF(in_use, sign * total(right_side(self.inputs, row._replace(sign=1))), 0)

    def _columns(self) -> None:
        page, plan = self.page, self.plan
        page.section("The columns")
        page.say("A free variable never leaves, and the unit column of an equality never enters.", looks.NOTE)
        table = Across(page, "place", list(plan.places.values()))

        def strip(label: str, content: Callable[[int], Operand]) -> Strip:
            written = table.words(label, [None if j == B else content(j) for j in plan.columns])
            return Strip(dict(zip(plan.columns, written.cells, strict=True)), written.whole)

        self.names = strip("variable", self._name)
        self.ranks = strip("turn in a tie", lambda j: j + 1)
        self.is_free = strip("is free", self._is_free)
        self.is_locked = strip("must be 0", self._is_locked)
        self.may_enter = strip(
            "may enter", lambda j: literal(1) - self.is_free.cells[j] - self.is_locked.cells[j]
        )

    def _name(self, j: int) -> Operand:
        plan = self.plan
        if j >= plan.lift_variable:
            return plan.lift[j - plan.lift_variable]
        if j >= plan.first_slack:
            return IF(self.in_use[j - plan.first_slack], plan.lines[j - plan.first_slack].slack, "")
        if plan.form.parts[j].sign < 0:
            return plan.primed[j]
        name = self.inputs.problem.variables[j].name
        return IF(self._bounds(j)[2].eq(0), name, plan.primed[j]) if self.inputs.bounds else name

    def _is_free(self, j: int) -> Operand:
        return (
            IF(ISNUMBER(self._bounds(j)[0]), 0, 1) if self.inputs.bounds and j < self.plan.first_slack else 0
        )

    def _is_locked(self, j: int) -> Operand:
        row = j - self.plan.first_slack
        return flag(self.inputs.relations[row].eq("=")) if 0 <= row < len(self.inputs.relations) else 0
