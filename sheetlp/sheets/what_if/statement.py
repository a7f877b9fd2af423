"""What a what-if asks, on the page: its own numbers as inputs, and the rest as references."""

from collections.abc import Sequence
from fractions import Fraction

from sheetlp.changes import Change
from sheetlp.sheets.inputs import NO_BOUND, SYMBOLS, Bounds, Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, literal
from sheetlp.sheets.kit.functions import AND, COUNT, COUNTA, COUNTIF, IF, ISNUMBER
from sheetlp.sheets.kit.numbers import is_short_decimal
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import NO_CELLS, Across, Cells
from sheetlp.xlsx.model import Area

Content = Formula | Fraction | None
"""A reference, or what is typed: a number, or no bound."""


def write_changed_problem(page: Page, base: Inputs, change: Change) -> Inputs:
    problem, size, top = change.problem, len(change.problem.variables), page.row
    Across(page, "changed problem", [*(variable.name for variable in problem.variables), "", ""])
    page.row = top + 1
    objective = _row(page, base.sense, _merged(base.objective.cells, problem.objective, change.costs))
    rows, relations, rhs = [], [], []
    right_sides = _merged(base.rhs.cells, [row.rhs for row in problem.constraints], change.rhs)
    for i, constraint in enumerate(problem.constraints):
        is_old, at = i < len(base.rows), page.row
        typed = [j for row, j in change.entries if row == i]
        entries = _merged(base.rows[i].cells if is_old else [], constraint.coefficients, typed)
        rows.append(_row(page, constraint.name, entries))
        relation = base.relations[i] if is_old else SYMBOLS[constraint.relation]
        relations.append(page.put(at, size + 2, relation, looks.SIGN))
        rhs.append(_put(page, at, size + 3, right_sides[i]))
    down = [page.span(Area(top + 2, at, page.row - 1, at)) for at in range(2, size + 4)] if rows else []
    valid = [are_numbers(page.span(Area(top + 1, 2, page.row - 1, size + 1))), *map(are_numbers, down[-1:])]
    bounds = _bounds(page, base, change)
    for side in bounds[:2] if bounds else ():
        valid.append((COUNT(side.whole) + COUNTIF(side.whole, NO_BOUND)).eq(COUNTA(side.whole)))
    page.row += 1
    return base._replace(
        problem=problem,
        objective=objective,
        rows=rows,
        columns=down[:size],
        relations=relations,
        rhs=Cells(rhs, down[-1]) if rows else NO_CELLS,
        bounds=bounds,
        are_valid=AND(*valid),
    )


def write_rates(
    page: Page, corner: str, names: Sequence[str], label: str, rates: Sequence[Fraction]
) -> Cells:
    """How fast each cost, or each right-hand side, moves with θ."""
    if not rates:
        return NO_CELLS
    Across(page, corner, names)
    page.row -= 1
    cells = _row(page, label, rates)
    page.row += 1
    return cells


def are_numbers(cells: Formula) -> Formula:
    """An empty cell counts as 0."""
    return COUNT(cells).eq(COUNTA(cells))


def _merged(old: Sequence[Formula], new: Sequence[Fraction | None], typed: Sequence[int]) -> list[Content]:
    return [old[at] if at < len(old) and at not in typed else value for at, value in enumerate(new)]


def _row(page: Page, label: Formula | str, contents: Sequence[Content]) -> Cells:
    row, page.row = page.row, page.row + 1
    page.put(row, 1, label, looks.LABEL)
    cells = [_put(page, row, at, content) for at, content in enumerate(contents, 2)]
    return Cells(cells, page.span(Area(row, 2, row, len(cells) + 1)))


def _put(page: Page, row: int, column: int, content: Content) -> Formula:
    if content is None or (isinstance(content, Fraction) and is_short_decimal(content)):
        return page.put(row, column, NO_BOUND if content is None else content, looks.INPUT, None)
    page.adapt(Area(row, column, row, column))
    look = looks.NUMBER if isinstance(content, Formula) else looks.INPUT._replace(indent=0)
    return page.put(row, column, content, look)


def _bounds(page: Page, base: Inputs, change: Change) -> Bounds | None:
    variables, size = change.problem.variables, len(base.objective.cells)
    if all(variable.is_plain for variable in variables):
        return None
    old = [[literal(0)] * size, [literal(NO_BOUND)] * size]
    if base.bounds:
        # A plain reference would make 0 of an empty cell, which is no bound.
        old = [[IF(ISNUMBER(cell), cell, NO_BOUND) for cell in side.cells] for side in base.bounds[:2]]
    lower = _row(page, "lower bound", _merged(old[0], [variable.lower for variable in variables], ()))
    upper = _row(page, "upper bound", _merged(old[1], [variable.upper for variable in variables], ()))
    starts = (
        high if variable.lower is None and variable.upper is not None else low
        for variable, low, high in zip(variables, lower.cells, upper.cells, strict=True)
    )
    return Bounds(lower, upper, _row(page, "measured from", [IF(ISNUMBER(at), at, 0) for at in starts]))
