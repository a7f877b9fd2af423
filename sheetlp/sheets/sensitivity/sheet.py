"""The report at the top of the Sensitivity sheet."""

from collections.abc import Iterable, Sequence

from sheetlp.analysis.basis import read_basis
from sheetlp.sheets.answer import Optimum
from sheetlp.sheets.context import Context
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import IF
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Down
from sheetlp.sheets.sensitivity.optima import Other, write_other_optimum
from sheetlp.sheets.sensitivity.working import Room, Working, least
from sheetlp.xlsx.model import Area, Sheet

_REPORT = 6
_OTHER_COLUMN = 7
_SPARE_WIDTH = 18
_MEANING = (
    "Change one number at a time. Within a cost's range the same point stays optimal. Within a right side's "
    "range, each unit that it rises adds its shadow price to the objective."
)
_UNPROVED = "There is no optimum to report on for these inputs; the Answer sheet says why."
_DEGENERATE = (
    "It is degenerate: these prices and ranges belong to the basis found, and Solver may give others."
)
_REGULAR = "It is not degenerate."


def sensitivity_sheet(context: Context) -> Sheet | None:
    optimum, problem = context.answer.optimum, context.inputs.problem
    if optimum is None:
        return None
    page = Page("Sensitivity", text_width=105)
    sizes = (len(problem.variables), len(problem.constraints))
    page.row = _REPORT + sum(1 + Down.height(size) for size in sizes if size) - 1
    working = Working(page, context, optimum, read_basis(context.trace.form, context.trace.last))
    other = write_other_optimum(working)
    page.row = 1
    page.say("Sensitivity", looks.TITLE)
    page.say(IF(context.is_proved, other.words, _UNPROVED), looks.MILESTONE)
    page.say(context.once_proved(_degeneracy(working)), looks.MILESTONE)
    page.say(_MEANING, looks.NOTE)
    page.row = _REPORT
    _write_variables(working, optimum, other)
    _write_constraints(working, optimum)
    return page.sheet()


def _degeneracy(working: Working) -> Operand:
    if not working.basis.basic:
        return _REGULAR
    return IF(least(*(rooms.whole for rooms in working.basic_rooms)).eq(0), _DEGENERATE, _REGULAR)


def _write_variables(working: Working, optimum: Optimum, other: Other) -> None:
    page, inputs = working.page, working.context.inputs
    top, count = page.row + 1, len(inputs.problem.variables)
    columns = {
        "Final Value": optimum.point.values.cells,
        "Reduced Cost": optimum.prices.reduced_costs.cells,
        "Objective Coefficient": inputs.objective.cells,
    }
    _write_table(
        working, "Variable Cells", working.names[:count], columns, map(working.cost_range, range(count))
    )
    heading = looks.NUMBER._replace(color=looks.ACCENT, bold=True)
    page.put(top, _OTHER_COLUMN, IF(other.is_found, "Another Optimum", ""), heading)
    for row, value in enumerate(other.values, top + 1):
        page.put(row, _OTHER_COLUMN, IF(other.is_found, value, ""), looks.NUMBER)
    page.adapt(Area(top + 1, _OTHER_COLUMN, top + count, _OTHER_COLUMN))
    page.widen(_OTHER_COLUMN, _SPARE_WIDTH)


def _write_constraints(working: Working, optimum: Optimum) -> None:
    inputs = working.context.inputs
    names = [constraint.name for constraint in inputs.problem.constraints]
    columns = {
        "Final Value": optimum.point.left_sides,
        "Shadow Price": optimum.prices.duals.cells,
        "Constraint R.H. Side": inputs.rhs.cells,
    }
    if names:
        _write_table(working, "Constraints", names, columns, map(working.rhs_range, range(len(names))))


def _write_table(
    working: Working,
    title: str,
    names: Sequence[str],
    columns: dict[str, list[Formula]],
    rooms: Iterable[Room],
) -> None:
    working.page.say(title, looks.HEADING)
    down = Down(working.page, "Name", names)
    for heading, figures in columns.items():
        down.numbers(heading, working.shown(figures))
    for heading, ends in zip(
        ("Allowable Increase", "Allowable Decrease"), zip(*rooms, strict=True), strict=True
    ):
        down.numbers(heading, working.shown(ends), looks.RESULT)
