"""The standard form above the first tableau: the steps in words, and the equations that they give."""

from sheetlp.sheets.inputs import SYMBOLS, Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, joined, literal, total
from sheetlp.sheets.kit.functions import ABS, IF
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Cells
from sheetlp.sheets.kit.wording import linear_sum, spoken
from sheetlp.sheets.tableaux.first import objective_constant, right_side
from sheetlp.simplex.standard import Line, Stage, StandardForm

_MOST_WRITTEN_OUT = 12
"""With more variables or rows than this, the first tableau is easier to read than the equations."""
_EQUATION = looks.TEXT._replace(indent=2)


def write_conversion(page: Page, inputs: Inputs, form: StandardForm) -> None:
    options = form.problem.options
    is_small = max(len(form.parts), len(form.lines)) <= _MOST_WRITTEN_OUT
    step_by_step = "split" in (options.free, options.equalities)
    page.section("Standard form")
    for number, stage in enumerate(form.stages, 1):
        page.say(f"{number}. {stage.words}" if form.stages[1:] else stage.words)
        if is_small and (stage is form.stages[-1] or (step_by_step and _is_shifted(form, stage))):
            _write_system(page, inputs, form, stage)
            if stage is not form.stages[-1]:
                page.section()


def _is_shifted(form: StandardForm, stage: Stage) -> bool:
    """Whether every variable is measured from its origin by now, as the right-hand sides assume."""
    signs = {part.variable: part.sign for part in stage.parts}
    return all(
        signs[j] < 0 for j, v in enumerate(form.problem.variables) if v.lower is None and v.upper is not None
    )


def _write_system(page: Page, inputs: Inputs, form: StandardForm, stage: Stage) -> None:
    def written(row: Cells, sign: int, end: Operand) -> Formula:
        terms = ((sign * part.sign, row.cells[part.variable], part.name) for part in stage.parts)
        return linear_sum(terms, end)

    constant = literal(total(objective_constant(inputs, 1)))
    size = spoken(ABS(constant), prefer_decimals=True)
    objective = written(inputs.objective, 1, IF(constant.eq(0), "", IF(constant < 0, " - ", " + ") & size))
    page.say(joined(f"{form.problem.sense} {form.objective} = ", objective), _EQUATION)
    for line in stage.lines:
        if line.is_bound:
            name = next(part.name for part in stage.parts if part.variable == line.source)
            page.say(joined(name, _ending(inputs, line)), _EQUATION)
        else:
            page.say(written(inputs.rows[line.source], line.sign, _ending(inputs, line)), _EQUATION)


def _ending(inputs: Inputs, line: Line) -> Formula:
    relation = f" + {line.slack} = " if line.slack else f" {SYMBOLS[line.relation]} "
    return joined(relation, spoken(literal(total(right_side(inputs, line))), prefer_decimals=True))
