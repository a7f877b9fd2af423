"""The section of a changed problem: what changed, the tableaux that answer it, and what it cost."""

from functools import partial

from sheetlp.analysis.what_if import Changed
from sheetlp.notation.captions import ending
from sheetlp.notation.what_if_words import Figures, effort, what_changed
from sheetlp.sheets.answer import prove
from sheetlp.sheets.context import Context
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, joined, literal
from sheetlp.sheets.kit.functions import ABS, IF, ISNUMBER
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across
from sheetlp.sheets.kit.wording import spoken
from sheetlp.sheets.proofs import Check, Prover
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.sheets.tableaux.stack import Opening, Stack, from_inputs
from sheetlp.sheets.what_if.carrying import Carrier
from sheetlp.sheets.what_if.section import PROVED, RESULT, Section, back_at
from sheetlp.sheets.what_if.statement import write_changed_problem

_COMPARISON_ROWS = 4


class ChangeSection(Section):
    def __init__(self, page: Page, context: Context, number: int, changed: Changed) -> None:
        super().__init__(page, context, number, changed.change.title)
        self.changed, change = changed, changed.change
        self.outcome = changed.trace.outcome
        problem, base = change.problem, context.inputs
        added = len(problem.variables) - len(base.objective.cells) + len(problem.constraints) - len(base.rows)
        words = self._keep(len(change.costs) + len(change.rhs) + len(change.entries) + added)
        self._answer = self._keep(3 + _COMPARISON_ROWS * (self.outcome.status == "optimal"))
        page.section()
        self.inputs = write_changed_problem(page, base, change)
        with back_at(page, words):
            for sentence in what_changed(change, _figures(base), _figures(self.inputs)):
                page.say(joined(*map(_quoted, sentence)))
        opening = self._opening()._replace(title=f"Tableau {number}.{{}}")
        page.row -= 1
        self.stacks = [Stack(page, changed.trace, context.style, opening)]
        self._ending = self._keep(1)

    def prove(self) -> Formula:
        page, checks = self.page, self._begin_checks()
        figures = self._check(checks)
        state = self._conclude(checks)
        is_proved = state.eq(PROVED)
        with back_at(page, self._answer):
            answer = self._say_once_proved(state, self._sentence(figures), effort(self.changed))
            if figures:
                page.row += 1
                self._compare([IF(is_proved, figure, "") for figure in figures])
        words = ending(self.outcome, self.stacks[0].blocks[-1].shape)
        stale = "With the present inputs this tableau proves nothing."
        page.paragraph(self._ending, 1, IF(is_proved, words, stale), RESULT)
        return answer

    def _opening(self) -> Opening:
        trace, carry = self.changed.trace, self.changed.carry
        if carry is None:
            return from_inputs(
                self.inputs, trace, "From the changed problem, as the old B⁻¹ no longer fits it."
            )
        carrier = Carrier(self.page, self.context, carry, partial(standard_entry, self.inputs, trace.form))
        return Opening(carrier.words, carrier.source)

    def _check(self, checks: list[Check]) -> list[Formula]:
        """Add the checks of the certificate. At an optimum, returns the objective and then the point."""
        optimum, more = prove(
            Prover(self.page, self.inputs, self.context.tolerances), self.stacks[0].evidence()
        )
        checks += more
        return [optimum.value, *optimum.point.values.cells] if optimum else []

    def _sentence(self, figures: list[Formula]) -> Formula:
        if not figures:
            return literal(f"The problem becomes {self.outcome.status}.")
        before, after = self.context.answer.objective, figures[0]
        gain, tolerances = after - before, self.context.tolerances
        moves = joined(
            IF(gain > 0, "rises", "falls"), " by ", spoken(ABS(gain)), ", from ", spoken(before), " to"
        )
        is_same = ABS(gain) <= tolerances.precision * (ABS(before) + ABS(after))
        best = IF(self.inputs.sense.eq("maximize"), "maximum", "minimum")
        return joined("The ", best, " ", IF(is_same, "stays", moves), " ", spoken(after), ".")

    def _compare(self, after: list[Formula]) -> None:
        answer, variables = self.context.answer, self.inputs.problem.variables
        table = Across(self.page, "optimum", ["objective", *(variable.name for variable in variables)])
        table.numbers(
            "before", [answer.objective, *answer.solution, *[None] * (len(variables) - len(answer.solution))]
        )
        table.numbers("after", after, looks.RESULT)


def _figures(inputs: Inputs) -> Figures[Formula]:
    return Figures(inputs.objective.cells, [row.cells for row in inputs.rows], inputs.rhs.cells)


def _quoted(part: str | Formula) -> Operand:
    return (
        part if isinstance(part, str) else IF(ISNUMBER(part), spoken(part, prefer_decimals=True), part & "")
    )
