"""The Answer sheet: the answer at the top, and under it the checks that it waits on."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, joined, literal
from sheetlp.sheets.kit.functions import ABS, IF, IFERROR, OR, SUBSTITUTE
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Down, line
from sheetlp.sheets.kit.wording import spoken
from sheetlp.sheets.proofs import Check, Point, Prices, Prover, Reading, all_yes, verdict
from sheetlp.simplex.trace import Status
from sheetlp.xlsx.model import Area

_VERDICT, _STATUS, _OBJECTIVE, _TABLES = 2, 4, 5, 7


class PivotEntry(NamedTuple):
    tableau: int
    enter: str
    leave: str
    cell: Formula


class Evidence(NamedTuple):
    """What the tableaux claim, and the cells that are to prove it."""

    claim: Status
    pivots: Sequence[PivotEntry]
    point: Reading = ()
    duals: Reading = ()
    ray: Reading = ()
    multipliers: Reading = ()


class Optimum(NamedTuple):
    """The cells of the proof of an optimum. They hold figures even when that proof fails."""

    point: Point
    prices: Prices
    value: Formula


class Answer(NamedTuple):
    """Where there is no optimum, `objective` and `solution` are empty text."""

    page: Page
    status: Formula
    verdict: Formula
    objective: Formula
    solution: list[Formula]
    optimum: Optimum | None


def answer_sheet(inputs: Inputs, evidence: Evidence, tolerances: Tolerances) -> Answer:
    page = start_answer(inputs, with_tables=evidence.claim == "optimal")
    optimum, checks = prove(Prover(page, inputs, tolerances), evidence)
    status = literal(evidence.claim)
    if evidence.claim == "cycling":
        status = literal("cycling: the pivots came back to an earlier basis")
    for check in reversed([*_soundness(page, inputs, evidence.pivots, tolerances), *checks]):
        status = IF(check.passes, status, f"no answer: {check.failure}")
    advice = "The pivots were chosen for other inputs. Undo the change, or build the workbook again."
    if evidence.claim == "cycling":
        advice = "Build the workbook with another tie rule to get the answer."
    return finish_answer(page, inputs, status, optimum, advice)


def start_answer(inputs: Inputs, with_tables: bool) -> Page:
    """A page whose next free row is below the place kept for the answer."""
    page = Page("Answer", text_width=90)
    page.paragraph(1, 1, "Answer", looks.TITLE)
    page.alike.append(range(2, max(len(inputs.objective.cells), 5) + 2))
    tables = Down.height(len(inputs.objective.cells)) + Down.height(len(inputs.rows))
    page.row = _TABLES - 1 + (tables if with_tables else 0)
    return page


def finish_answer(
    page: Page, inputs: Inputs, status: Formula, optimum: Optimum | None, advice: str
) -> Answer:
    """Write the answer, every figure of which shows only while `status` is optimal."""
    end = page.row
    page.put(_STATUS, 1, "status", looks.LABEL)
    page.paragraph(_STATUS, 2, status, looks.LABEL)
    status = page.define("status", Area(_STATUS, 2, _STATUS, 2))
    page.row = _OBJECTIVE
    line(page, "objective", _once_optimal(status, optimum.value if optimum else ""), looks.RESULT)
    objective = page.define("objective", Area(_OBJECTIVE, 2, _OBJECTIVE, 2))
    page.row = _TABLES
    solution = (
        _tables(page, inputs, status, optimum) if optimum else [literal("")] * len(inputs.objective.cells)
    )
    page.row = end
    sentence = page.paragraph(_VERDICT, 1, _verdict(inputs, status, objective), looks.VERDICT)
    proved = "The checks below prove this against the Problem sheet."
    is_proved = OR(*(status.eq(claim) for claim in ("optimal", "infeasible", "unbounded")))
    page.paragraph(_VERDICT + 1, 1, IF(is_proved, proved, advice), looks.NOTE)
    return Answer(page, status, sentence, objective, solution, optimum)


def _once_optimal(status: Formula, figure: Operand) -> Formula:
    return literal("") if isinstance(figure, str) else IF(status.eq("optimal"), figure, "")


def _tables(page: Page, inputs: Inputs, status: Formula, optimum: Optimum) -> list[Formula]:
    def shown(figures: Sequence[Formula]) -> list[Formula]:
        return [_once_optimal(status, figure) for figure in figures]

    variables = Down(page, "variable", [variable.name for variable in inputs.problem.variables])
    solution = variables.numbers("value", shown(optimum.point.values.cells), looks.RESULT)
    variables.numbers("reduced cost", shown(optimum.prices.reduced_costs.cells))
    constraints = Down(page, "constraint", [constraint.name for constraint in inputs.problem.constraints])
    constraints.numbers("slack", shown(optimum.point.slacks))
    constraints.numbers("dual", shown(optimum.prices.duals.cells))
    return solution.cells


def _verdict(inputs: Inputs, status: Formula, objective: Formula) -> Formula:
    is_maximum = inputs.sense.eq("maximize")
    best = joined("Optimal: the ", IF(is_maximum, "maximum", "minimum"), " is ", spoken(objective), ".")
    ray = joined("Unbounded: the objective can ", IF(is_maximum, "rise", "fall"), " without limit.")
    other = IF(
        status.eq("unbounded"),
        ray,
        SUBSTITUTE(SUBSTITUTE(status, "no answer", "No answer"), "cycling", "Cycling") & ".",
    )
    return IF(
        status.eq("optimal"),
        best,
        IF(status.eq("infeasible"), "Infeasible: no point satisfies every constraint and bound.", other),
    )


def prove(prover: Prover, evidence: Evidence) -> tuple[Optimum | None, list[Check]]:
    """Write the checks of whatever the evidence claims."""
    inputs = prover.inputs
    if evidence.claim == "cycling":
        return None, []
    if evidence.claim == "infeasible":
        if inputs.bounds and any(variable.is_crossed for variable in inputs.problem.variables):
            return None, [prover.crossed_bounds(inputs.bounds.lower, inputs.bounds.upper)]
        return None, [prover.contradiction(evidence.multipliers)]
    point = prover.point(evidence.point)
    if evidence.claim == "unbounded":
        return None, [point.check, prover.ray(evidence.ray)]
    prices = prover.prices(evidence.duals)
    value, agreement = prover.agreement(point, prices)
    return Optimum(point, prices, value), [point.check, prices.check, agreement]


def valid_inputs(page: Page, inputs: Inputs) -> Check:
    passes = line(page, "inputs are valid", verdict(inputs.are_valid), looks.RESULT).eq("yes")
    return Check(passes, "an input on the Problem sheet is not a number")


def _soundness(
    page: Page, inputs: Inputs, pivots: Sequence[PivotEntry], tolerances: Tolerances
) -> list[Check]:
    """Dividing by rounding residue gives huge figures, beside which any miss in a check looks small."""
    page.section("The arithmetic is sound")
    if not pivots:
        return [valid_inputs(page, inputs)]
    down = Down(page, "pivot in", [f"tableau {pivot.tableau}" for pivot in pivots])
    down.words("enters", [pivot.enter for pivot in pivots])
    down.words("leaves", [pivot.leave for pivot in pivots])
    entries = down.numbers("pivot", [IFERROR(pivot.cell, 0) for pivot in pivots])
    usable = down.words("is not 0", [verdict(ABS(entry) > tolerances.tolerance) for entry in entries.cells])
    passes = line(page, "no pivot is 0", verdict(all_yes(usable)), looks.RESULT).eq("yes")
    return [valid_inputs(page, inputs), Check(passes, "a recorded pivot is now 0")]
