"""What a live tableau calls for: an elimination, the lift, its end, or a pivot by the rule."""

from sheetlp.sheets.kit.choosing import INDEX, PLACE, N, cases, flag, times
from sheetlp.sheets.kit.formula import Formula, Operand, literal, signed
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR, MAX, OR, SUM, SUMPRODUCT
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.block import Block
from sheetlp.sheets.live.form import Form, Strip
from sheetlp.sheets.live.state import Standing
from sheetlp.simplex.row import B


class Survey:
    """It asks what `solve` asks, in the same order."""

    def __init__(self, block: Block, form: Form, standing: Standing) -> None:
        self.block, self.form, self.standing, self.plan = block, form, standing, block.plan
        self.tolerance = form.tolerance
        self.may_leave = block.for_rows(
            "may leave", lambda row: literal(1) - self._basic(form.is_free, row, 1)
        )
        self.is_equality = block.for_rows("equality", lambda row: self._basic(form.is_locked, row, 0))
        unmet = block.for_rows("to eliminate", self._is_unmet)
        self.lifts = block.for_rows("to lift by", self._lift)
        self.rates = block.for_variables("rate", self._rate)
        """How fast each variable raises the objective that is being pursued."""
        self.loose = block.for_variables("to eliminate", self._is_loose) if form.inputs.bounds else None
        """The free variables that can still be pivoted into a row."""
        self.task = block.note("task", self._task(unmet))
        self.forced_row = block.note(
            "forced row",
            cases(
                (self.task.eq(steps.EQUALITY), PLACE(1, unmet.whole)),
                (self.task.eq(steps.DRIVE_OUT), self.row_of(self.plan.lift_slack)),
                (self.task.eq(steps.DROP), self.row_of(self.plan.lift_variable)),
                otherwise=0,
            ),
        )
        self.is_tested = block.for_rows(
            "ratio test", lambda row: IF(self.is_pivot, self.may_leave.cells[row], 0)
        )

    @property
    def is_pivot(self) -> Formula:
        return self.task.eq(steps.PIVOT)

    def value(self, row: int) -> Formula:
        """The value of a row's basic variable."""
        return signed(-self.plan.b_sign, self.block.entry(row, B, "column"))

    def row_of(self, j: int) -> Formula:
        """The place of the row in which a variable is basic, or 0."""
        return IFERROR(PLACE(self.plan.places[j], self.standing.basis.whole), 0)

    def improves(self, j: int) -> Formula:
        return self.form.may_enter.cells[j] * self.rates.cells[j] > self.tolerance

    def ratio(self, row: int, entry: Formula) -> Formula:
        return IF(N(entry) * self.is_tested.cells[row] > self.tolerance, self.value(row) / entry, "")

    def _basic(self, figures: Strip, row: int, unused: int) -> Formula:
        basic = self.standing.basis.cells[row]
        return IF(basic > 0, INDEX(figures.whole, basic), unused)

    def _is_any(self, figures: Formula, mask: Formula) -> Formula:
        """Whether the figures that a mask of 0s and 1s picks are not all 0."""
        return SUMPRODUCT(figures, figures, mask) > self.tolerance * self.tolerance

    def _is_unmet(self, row: int) -> Formula:
        """Whether an equality still has its unit column, and says more than 0 = 0."""
        has_entry = self._is_any(self.block.whole_rows[row], self.form.may_enter.whole)
        says_more = flag(OR(has_entry, ABS(self.block.entry(row, B)) > self.tolerance))
        return IF(self.standing.is_early * self.is_equality.cells[row], says_more, 0)

    def _lift(self, row: int) -> Formula:
        lift = IF(self.value(row) < -self.tolerance, literal(1) - self.value(row), 0)
        return IF(self.standing.is_early * self.may_leave.cells[row], lift, 0)

    def _rate(self, j: int) -> Formula:
        start, true = (N(self.block.entry(row, j)) for row in (self.plan.start_row, self.plan.true_row))
        return IF(
            self.standing.is_lifted, signed(self.plan.start_sign, start), times(self.form.true_sign, true)
        )

    def _is_loose(self, j: int) -> Operand:
        if j >= self.plan.first_slack:
            return 0
        is_limited = self._is_any(self.block.down(self.block.columns[j]), self.may_leave.whole)
        return IF(self.standing.is_early * self.form.is_free.cells[j], flag(is_limited), 0)

    def _task(self, unmet: Strip) -> Formula:
        plan, standing = self.plan, self.standing
        height = signed(plan.start_sign * plan.b_sign, N(self.block.entry(plan.start_row, B)))
        has_landed = AND(standing.is_lifted, height >= literal(1) - self.tolerance)
        branches: list[tuple[Formula, Operand]] = [
            (SUM(unmet.whole) > 0, steps.EQUALITY),
            (has_landed, IF(self.row_of(plan.lift_slack) > 0, steps.DRIVE_OUT, steps.DROP)),
            (standing.is_lifted, steps.PIVOT),
            (MAX(self.lifts.whole) > 0, steps.LIFT),
        ]
        if self.loose:
            has_ray = self._is_any(self.rates.whole, self.form.is_free.whole)
            branches = [(SUM(self.loose.whole) > 0, steps.FREE), *branches, (has_ray, steps.RAY)]
        return IF(standing.is_used, cases(*branches, otherwise=steps.PIVOT), "")
