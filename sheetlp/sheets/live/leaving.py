"""The choice of the leaving row, and the two strips from which the next tableau is made.

The lift and its end are written as strips too, so that the same formula makes every tableau. To lift is to
add multiples of x_new - 1 to some rows. To drop the lift is to copy its row over the row of x_new.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, N, cases, one_of
from sheetlp.sheets.kit.formula import Formula, Operand, literal
from sheetlp.sheets.kit.functions import ABS, AND, COUNT, IF, ISNUMBER, MIN, OR
from sheetlp.sheets.live import steps
from sheetlp.sheets.live.entering import place_of_least
from sheetlp.sheets.live.form import Strip
from sheetlp.sheets.live.state import ARROW, Entering, Leaving, State
from sheetlp.sheets.live.survey import Survey
from sheetlp.simplex.row import B

_STRIP = looks.QUIET_NUMBER._replace(fill=looks.PALE)


def take_step(survey: Survey, entering: Entering, before: State | None) -> State:
    block, standing, task = survey.block, survey.standing, survey.task
    _copy_column(survey, entering)
    leaving = _choose_row(survey, entering, before)
    step = block.note(
        "step",
        cases(
            (one_of(task, "", steps.LIFT, steps.DROP), task),
            (
                entering.column.eq(0),
                IF(OR(standing.is_lifted, task.eq(steps.EQUALITY)), steps.INFEASIBLE, steps.OPTIMAL),
            ),
            (leaving.row.eq(0), steps.UNBOUNDED),
            otherwise=task,
        ),
    )
    goes_on = block.note("goes on", IF(one_of(step, "", *steps.ENDINGS), 0, 1))
    _copy_row(survey, leaving.row, goes_on)
    moved = standing.basis.cells[survey.plan.lift_row]
    newcomer = block.note("next basic", IF(step.eq(steps.DROP), moved, entering.column))
    return State(block, standing, entering, leaving, step, goes_on, newcomer)


def _copy_column(survey: Survey, entering: Entering) -> None:
    block, page, plan, task = survey.block, survey.block.page, survey.plan, survey.task
    place = block.note("column", IF(task.eq(steps.DROP), plan.places[plan.lift_variable], entering.column))
    heading = cases((task.eq(steps.LIFT), "b - 1"), (place > 0, "pivot col."), otherwise="")
    page.put(block.header, plan.strip, heading, looks.HEADER)
    for row in block.pivoted_rows:
        copied = cases(
            (block.label(row).eq(""), ""),
            (task.eq(steps.LIFT), -survey.lifts.cells[row] if row in plan.equations else 0),
            (place > 0, INDEX(block.whole_rows[row], place)),
            otherwise="",
        )
        page.put(block.rows[row], plan.strip, copied, _STRIP)
    page.put(block.header, plan.ratio, IF(AND(survey.is_pivot, place > 0), "ratio", ""), looks.HEADER)
    for row in plan.equations:
        page.put(block.rows[row], plan.ratio, survey.ratio(row, block.beside(row, plan.strip)), looks.NUMBER)


def _choose_row(survey: Survey, entering: Entering, before: State | None) -> Leaving:
    block, plan = survey.block, survey.plan
    branches = [(survey.task.eq(steps.FREE), place_of_least(_rows_for_free(survey)))] if survey.loose else []
    keys = Strip({row: block.beside(row, plan.ratio) for row in plan.equations}, block.down(plan.ratio))
    least_ratio = block.note("least ratio", MIN(keys.whole))
    anchors = {} if plan.settles_by_bland else _anchors(survey, before)
    deciders: Sequence[Formula | None] = (None,) if plan.settles_by_bland else list(anchors.values())
    least: Formula = least_ratio
    rounds = []
    for anchor in deciders:
        keys = _narrow(survey, keys, least, anchor)
        least = block.under_last(MIN(keys.whole))
        rounds.append(keys)
    branches.append((survey.is_pivot, place_of_least(keys)))
    is_made = OR(entering.column > 0, survey.task.eq(steps.DROP))
    row = block.note("row", IF(is_made, cases(*branches, otherwise=survey.forced_row), 0))
    return Leaving(row, least_ratio, COUNT(rounds[0].whole) > 1, anchors)


def _rows_for_free(survey: Survey) -> Strip:
    """The rows that a free variable can be pivoted into. An equality comes first, as in `solve`."""

    def turn(row: int) -> Formula:
        size = survey.may_leave.cells[row] * ABS(N(survey.block.beside(row, survey.plan.strip)))
        return IF(
            AND(survey.task.eq(steps.FREE), size > survey.tolerance),
            literal(2) - survey.is_equality.cells[row],
            "",
        )

    return survey.block.for_rows("turn, if free", turn)


def _anchors(survey: Survey, before: State | None) -> Mapping[int, Formula]:
    """The basis with which this phase began, in the order that it would have without a row being moved."""
    basis, plan = survey.standing.basis.cells, survey.plan
    rows = [row for row in plan.rows if row in plan.equations]
    below = dict(pairwise(rows))

    def anchor(row: int) -> Formula:
        if before is None:
            return basis[row]
        old = before.standing.basis.cells
        closed_up = IF(
            before.leaving.row > plan.row_place(row), old[row], old[below[row]] if row in below else 0
        )
        carried = before.leaving.anchors[row]
        return cases(
            (before.step.eq(steps.PIVOT), carried),
            (before.step.eq(steps.DROP), closed_up),
            otherwise=basis[row],
        )

    return survey.block.for_rows("phase began", anchor, rows).cells


def _narrow(survey: Survey, keys: Strip, least: Formula, anchor: Formula | None) -> Strip:
    """One round of a tie: rows that are still level get a new key, by a column or else by Bland's rule."""
    block = survey.block

    def key(row: int) -> Formula:
        new: Operand
        if anchor is None:
            new = INDEX(survey.form.ranks.whole, survey.standing.basis.cells[row])
        else:
            new = IF(
                anchor > 0, INDEX(block.whole_rows[row], anchor) / block.beside(row, survey.plan.strip), 0
            )
        return IF(AND(ISNUMBER(keys.cells[row]), keys.cells[row] <= least + survey.tolerance), new, "")

    return block.for_rows("tie", key)


def _copy_row(survey: Survey, row: Formula, goes_on: Formula) -> None:
    block, page, plan, task = survey.block, survey.block.page, survey.plan, survey.task
    for each in block.pivoted_rows:
        page.put(block.rows[each], plan.arrow, IF(row.eq(plan.row_place(each)), ARROW, ""), looks.MILESTONE)
    place = block.note("row to copy", IF(task.eq(steps.DROP), plan.row_place(plan.lift_row), row))
    label = cases(
        (task.eq(steps.LIFT), f"{plan.lift.variable} - 1"),
        (task.eq(steps.DROP), "row to move"),
        (goes_on, "pivot row"),
        otherwise="",
    )
    page.put(block.bottom, 1, label, looks.QUIET_LABEL)
    lift = {plan.lift_variable: 1, plan.lift_slack: 0, B: -plan.b_sign}
    for j, column in block.columns.items():
        lifting = lift[j] if j in lift else IF(block.heading(j).eq(""), "", 0)
        copied = cases(
            (task.eq(steps.LIFT), lifting), (goes_on, INDEX(block.down(column), place)), otherwise=""
        )
        page.put(block.bottom, column, copied, _STRIP)
    pivot = cases((task.eq(steps.LIFT), 1), (goes_on, INDEX(block.down(plan.strip), row)), otherwise="")
    page.put(block.bottom, plan.strip, pivot, _STRIP._replace(color=looks.INK, bold=True))
    page.put(block.bottom, plan.ratio, IF(row > 0, "pivot", ""), looks.QUIET_LABEL)
