"""The entries of the standard form, as references to the Problem sheet."""

from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit.formula import Term
from sheetlp.sheets.kit.functions import SUMPRODUCT
from sheetlp.sheets.kit.tables import Cells
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import Line, StandardForm


def standard_entry(inputs: Inputs, form: StandardForm, row: int, column: int) -> list[Term]:
    parts, lines = form.parts, form.lines
    if row == len(lines):
        if column == B:
            return objective_constant(inputs, form.problem.sign)
        if column >= len(parts):
            return []
        return [(form.problem.sign * parts[column].sign, inputs.objective.cells[parts[column].variable])]
    line = lines[row]
    if column == B:
        return [(-factor, cell) for factor, cell in right_side(inputs, line)]
    if column >= len(parts):
        return [(1, None)] if column - len(parts) == row else []
    part = parts[column]
    if line.is_bound:
        return [(1, None)] if part.variable == line.source else []
    return [(line.sign * part.sign, inputs.rows[line.source].cells[part.variable])]


def objective_constant(inputs: Inputs, sign: int) -> list[Term]:
    """The objective's value when every variable stands at its origin."""
    return [(sign, inputs.constant), *_at_origin(inputs, inputs.objective, sign)]


def right_side(inputs: Inputs, line: Line) -> list[Term]:
    """A line's b, less what its variables contribute at their origins."""
    if line.is_bound and inputs.bounds:
        return [(1, inputs.bounds.upper.cells[line.source]), (-1, inputs.bounds.origins.cells[line.source])]
    return [
        (line.sign, inputs.rhs.cells[line.source]),
        *_at_origin(inputs, inputs.rows[line.source], -line.sign),
    ]


def _at_origin(inputs: Inputs, row: Cells, sign: int) -> list[Term]:
    return [(sign, SUMPRODUCT(row.whole, inputs.bounds.origins.whole))] if inputs.bounds else []
