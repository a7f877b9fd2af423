"""The entering variable: each legal one gets a score, and the drop-down may overrule the best."""

from collections.abc import Mapping

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import EXACT, INDEX, PLACE, N, cases, flag, one_of
from sheetlp.sheets.kit.formula import Formula, Operand, total
from sheetlp.sheets.kit.functions import ABS, AND, COUNT, IF, ISNUMBER, MAX, MIN, SUMPRODUCT
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.form import Strip
from sheetlp.sheets.live.state import Entering, State
from sheetlp.sheets.live.survey import Survey
from sheetlp.xlsx.model import DropDown

_ENDLESS = Formula("1E+300", 10**300, 1e300)


def choose_entering(survey: Survey, gains: Mapping[int, Formula], before: State | None) -> Entering:
    block, ranks = survey.block, survey.form.ranks
    is_stalled = _stall(survey, before)

    def score(j: int) -> Formula:
        merit = _merit(survey, gains, j)
        return _score(survey, j, merit if is_stalled is None else IF(is_stalled, 0, merit))

    scores = block.for_variables("score, if legal", score)
    threshold = block.note("best score", MAX(scores.whole)) - survey.tolerance
    best = block.for_variables(
        "turn, if best",
        lambda j: IF(AND(ISNUMBER(scores.cells[j]), scores.cells[j] >= threshold), ranks.cells[j], ""),
    )
    by_rule = block.note("by the rule", place_of_least(best))
    asked = _read_drop_down(survey)
    is_obeyed = block.note("is legal", IF(asked > 0, flag(ISNUMBER(INDEX(scores.whole, asked))), 0))
    column = block.note("enters", IF(is_obeyed, asked, by_rule))
    return Entering(survey.task, survey.forced_row, column, asked, is_obeyed, is_stalled)


def place_of_least(figures: Strip) -> Formula:
    return IF(COUNT(figures.whole) > 0, PLACE(MIN(figures.whole), figures.whole), 0)


def _stall(survey: Survey, before: State | None) -> Formula | None:
    """Taking the lowest tied variable is safe only if the other half of Bland's rule is kept too."""
    options = survey.plan.options
    if options.ties != "bland" or options.rule == "bland":
        return None
    if before is None:
        return survey.block.note("stalled", 0)
    stood_still = AND(before.step.eq(steps.PIVOT), before.leaving.least_ratio <= survey.tolerance)
    return survey.block.note("stalled", flag(stood_still))


def _merit(survey: Survey, gains: Mapping[int, Formula], j: int) -> Operand:
    """What the rule makes of a variable that improves the objective. Under Bland's, all are level."""
    rate, block = survey.rates.cells[j], survey.block
    match survey.plan.options.rule:
        case "largest":
            return rate
        case "greatest-gain":
            return IF(ISNUMBER(gains[j]), gains[j], _ENDLESS)
        case "steepest-edge":
            squares = [(1, SUMPRODUCT(run, run)) for run in block.equations_in(block.columns[j])]
            return rate * rate / total([(1, None), *squares])
    return 0


def _score(survey: Survey, j: int, merit: Operand) -> Formula:
    """Empty text for a variable that may not enter. In a forced pivot, all that may are level."""
    block, form, task, tolerance = survey.block, survey.form, survey.task, survey.tolerance
    branches = [(survey.is_pivot, IF(survey.improves(j), merit, ""))]
    if j != survey.plan.lift_slack:
        entry = N(INDEX(block.down(block.columns[j]), survey.forced_row))
        is_way_out = form.may_enter.cells[j] * ABS(entry) > tolerance
        branches.append((one_of(task, steps.EQUALITY, steps.DRIVE_OUT), IF(is_way_out, 0, "")))
    if survey.loose and j < survey.plan.first_slack:
        is_ray = form.is_free.cells[j] * ABS(survey.rates.cells[j]) > tolerance
        branches += [
            (task.eq(steps.FREE), IF(survey.loose.cells[j], 0, "")),
            (task.eq(steps.RAY), IF(is_ray, 0, "")),
        ]
    return cases(*branches, otherwise="")


def _read_drop_down(survey: Survey) -> Formula:
    """The place of the variable that it names, or 0. Letter case counts only where it tells two apart."""
    block, page = survey.block, survey.block.page
    typed = page.put(*block.overrule[:2], None, looks.INPUT_WORD) & ""
    names = block.for_variables("variable", block.heading)
    page.drop_downs.append(DropDown(block.overrule, names.whole.text))
    misses = block.for_variables(
        "is named",
        lambda j: IF(AND(typed.ne(""), typed.eq(names.cells[j])), IF(EXACT(typed, names.cells[j]), 1, 2), ""),
    )
    return block.note("asked for", place_of_least(misses))
