"""The live Answer sheet. Every kind of proof is on it, and those that do not apply are painted over."""

from collections.abc import Iterator
from contextlib import contextmanager

from sheetlp.sheets.answer import Answer, Optimum, finish_answer, start_answer
from sheetlp.sheets.inputs import Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import cases, flag, one_of
from sheetlp.sheets.kit.formula import Formula, joined, literal
from sheetlp.sheets.kit.functions import AND, IF, NOT, SUBSTITUTE
from sheetlp.sheets.kit.tables import Down
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.form import Form
from sheetlp.sheets.live.highlights import quiet
from sheetlp.sheets.live.reading import Readings
from sheetlp.sheets.proofs import Check, Prover
from sheetlp.xlsx.model import Area

_ADVICE = "The Tableaux sheet shows how far the work got."
_WIDEST_TABLE = 6
"""The most columns that a table takes if its names run down the side."""
_SWITCH = looks.NUMBER._replace(number_format=";;;")


class AnswerSheet:
    def __init__(self, form: Form, readings: Readings, tolerances: Tolerances) -> None:
        self.form, self.inputs, self.readings, self.step = form, form.inputs, readings, readings.step
        self.page = start_answer(self.inputs, with_tables=True)
        self.prover = Prover(self.page, self.inputs, tolerances)
        self._parts: list[tuple[int, int, Formula]] = []
        """The first and last row of each part that may be painted over, and when it is shown."""

    def write(self, blocks: int) -> Answer:
        """The proof for the problem as built comes first, so that it has no gap above it."""
        step, page = self.step, self.page
        tables_end = page.row
        if step.exact == steps.INFEASIBLE:
            infeasible, (optimum, optimal, unbounded) = self._infeasible(), self._feasible()
        else:
            (optimum, optimal, unbounded), infeasible = self._feasible(), self._infeasible()
        status = cases(
            (self.form.is_valid.eq(0), "no answer: an input on the Problem sheet is not valid"),
            (step.eq(steps.OPTIMAL), optimal),
            (step.eq(steps.UNBOUNDED), unbounded),
            (step.eq(steps.INFEASIBLE), infeasible),
            otherwise=f"no answer: the blocks ran out; build the workbook with --blocks above {blocks}",
        )
        answer = finish_answer(page, self.inputs, status, optimum, _ADVICE)
        self._paint_over(tables_end)
        return answer

    @contextmanager
    def _part(self, is_shown: Formula) -> Iterator[None]:
        top = self.page.row + 1
        yield
        self._parts.append((top, self.page.row - 1, is_shown))

    def _feasible(self) -> tuple[Optimum, Formula, Formula]:
        """The proofs of an optimum and of a ray, which share their point, and the status under each."""
        step, prover, readings = self.step, self.prover, self.readings
        with self._part(one_of(step, steps.OPTIMAL, steps.UNBOUNDED)):
            point = prover.point(readings.point)
        with self._part(step.eq(steps.OPTIMAL)):
            prices = prover.prices(readings.duals)
            value, agreement = prover.agreement(point, prices)
        with self._part(step.eq(steps.UNBOUNDED)):
            ray = prover.ray(readings.ray)
        optimal = _proved(steps.OPTIMAL, point.check, prices.check, agreement)
        return Optimum(point, prices, value), optimal, _proved(steps.UNBOUNDED, point.check, ray)

    def _infeasible(self) -> Formula:
        applies, bounds = self.step.eq(steps.INFEASIBLE), self.inputs.bounds
        status = literal("no answer: the last tableau proves nothing")
        crossed = None
        if bounds:
            top = self.page.row + 1
            crossed = self.prover.crossed_bounds(bounds.lower, bounds.upper)
            self._parts.append((top, self.page.row - 1, AND(applies, crossed.passes)))
            applies = AND(applies, NOT(crossed.passes))
        if self.inputs.rows:
            with self._part(applies):
                status = _proved(steps.INFEASIBLE, self.prover.contradiction(self.readings.multipliers))
        return IF(crossed.passes, steps.INFEASIBLE, status) if crossed else status

    def _paint_over(self, tables_end: int) -> None:
        """Say which rows hold the proof, and hide the others. A condition cannot see another sheet, so each
        part has a switch, which is not shown, in the free row above it."""
        page, variables = self.page, len(self.inputs.objective.cells)
        right = max(variables + 1, _WIDEST_TABLE)
        for top, bottom, is_shown in self._parts:
            page.put(top - 1, 1, flag(is_shown), _SWITCH, None)
            page.conditions.append(quiet(f"$A${top - 1}=0", [Area(top, 1, bottom, right)]))
        tables = tables_end + 1 - Down.height(variables) - Down.height(len(self.inputs.rows))
        page.conditions.append(quiet(f'status<>"{steps.OPTIMAL}"', [Area(tables, 1, tables_end - 1, right)]))
        shown = (IF(is_shown, f" and {top} to {bottom}", "") for top, bottom, is_shown in self._parts)
        rows = SUBSTITUTE(SUBSTITUTE(joined("¶", *shown, "."), "¶ and", "The proof is in rows"), "¶.", "")
        page.paragraph(tables - 1, 1, IF(self.step.eq(steps.OPTIMAL), "", rows), looks.NOTE)


def _proved(claim: str, *checks: Check) -> Formula:
    return cases(*((NOT(check.passes), f"no answer: {check.failure}") for check in checks), otherwise=claim)
