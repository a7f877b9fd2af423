"""The primal and the dual, side by side, as references to the Problem sheet."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetlp.analysis.dual import BoundRow, bound_rows, partner_names, primal_rows, sign_of
from sheetlp.sheets.context import Context
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import AND, IF, ISNUMBER, NOT
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import NO_CELLS, Cells
from sheetlp.xlsx.model import Area, Look

CHANGED = "changed"
"""Stands for a sign or a relation that a retyped bound has made wrong."""
_SIGNS = {1: "≥ 0", -1: "≤ 0", 0: "free"}
_GAP_WIDTH = 3.0


class Program(NamedTuple):
    """A linear program whose variables are restricted in sign only."""

    title: str
    sense: Operand
    variables: Sequence[str]
    objective: Sequence[Operand]
    constraints: Sequence[str]
    rows: Sequence[Sequence[Operand]]
    relations: Sequence[Operand]
    rhs: Sequence[Operand]
    signs: Sequence[Operand]


class Statement:
    """A program, written from the page's next free row with its labels in column `left`."""

    def __init__(self, page: Page, left: int, program: Program, constant: Formula) -> None:
        self.page, self.left, self.program = page, left, program
        self.right = left + len(program.variables) + 2
        self.row = page.row
        page.alike.append(range(left + 1, self.right - 1))
        page.put(self.row, left, program.title, looks.CORNER)
        for column, name in enumerate([*program.variables, None, None], left + 1):
            page.put(self.row, column, name, looks.HEADER)
        self.row += 1
        self.objective = self.add(program.sense, program.objective)
        _, self.constant = self._end("+", constant)
        self.rows: list[Cells] = []
        self.relations: list[Formula] = []
        for name, row, *end in zip(
            program.constraints, program.rows, program.relations, program.rhs, strict=True
        ):
            self.rows.append(self.add(name, row))
            self.relations.append(self._end(*end)[0])
        self.signs = self.add("sign", program.signs, looks.QUIET_NUMBER, looks.QUIET_LABEL)
        page.adapt(Area(page.row + 1, left + 1, self.row, self.right))

    def add(
        self,
        label: Operand,
        figures: Sequence[Operand],
        look: Look = looks.NUMBER,
        label_look: Look = looks.LABEL,
    ) -> Cells:
        """One more row, with an entry under each variable."""
        page, row, self.row = self.page, self.row, self.row + 1
        page.put(row, self.left, label, label_look)
        cells = [page.put(row, column, figure, look) for column, figure in enumerate(figures, self.left + 1)]
        return Cells(cells, page.span(Area(row, self.left + 1, row, self.right - 2))) if cells else NO_CELLS

    def _end(self, sign: Operand, number: Operand) -> tuple[Formula, Formula]:
        page, row = self.page, self.row - 1
        return page.put(row, self.right - 1, sign, looks.SIGN), page.put(
            row, self.right, number, looks.NUMBER
        )


def write_statements(page: Page, context: Context) -> tuple[Statement, Statement]:
    """Each has room for one more row. The page's next free row is below that."""
    program, constant = _primal(context), context.inputs.constant
    primal = Statement(page, 1, program, constant)
    page.widths[primal.right + 1] = _GAP_WIDTH
    page.folds.append(primal.right + 2)
    dual = Statement(page, primal.right + 2, _dual(context, program, primal.relations), constant)
    page.row = max(primal.row, dual.row) + 1
    return primal, dual


def bound_cell(context: Context, row: BoundRow) -> Formula:
    bounds = context.inputs.bounds
    assert bounds is not None
    return (bounds.lower if row.side == "lower" else bounds.upper).cells[row.variable]


def _keeps_its_shape(context: Context, variable: int) -> Formula:
    """Whether the variable's bounds still call for the same sign and the same rows."""
    stated = context.inputs.problem.variables[variable]
    tests = []
    for row, sign in ((BoundRow(variable, "lower"), 1), (BoundRow(variable, "upper"), -1)):
        cell = bound_cell(context, row)
        if sign_of(stated) == sign:
            tests += [ISNUMBER(cell), cell.eq(0)]
        else:
            tests.append(NOT(ISNUMBER(cell)) if getattr(stated, row.side) is None else ISNUMBER(cell))
    return AND(*tests)


def _if_unchanged(context: Context, variable: int, word: Operand) -> Operand:
    return IF(_keeps_its_shape(context, variable), word, CHANGED) if context.inputs.bounds else word


def _primal(context: Context) -> Program:
    inputs, problem = context.inputs, context.inputs.problem
    extra, columns = bound_rows(problem), range(len(problem.variables))
    units = [[int(j == row.variable) for j in columns] for row in extra]
    return Program(
        "Primal",
        inputs.sense & "",
        [variable.name for variable in problem.variables],
        inputs.objective.cells,
        [row.name for row in primal_rows(problem)],
        [*(row.cells for row in inputs.rows), *units],
        [
            *map(context.relation, range(len(inputs.rows))),
            *("≥" if r.side == "lower" else "≤" for r in extra),
        ],
        [*inputs.rhs.cells, *(bound_cell(context, row) for row in extra)],
        [_if_unchanged(context, j, _SIGNS[sign_of(v)]) for j, v in enumerate(problem.variables)],
    )


def _dual(context: Context, primal: Program, relations: list[Formula]) -> Program:
    problem, is_maximum = context.inputs.problem, context.is_maximum
    usual, unusual = IF(is_maximum, "≤", "≥"), IF(is_maximum, "≥", "≤")
    by_sign: dict[int, Operand] = {1: unusual, -1: usual, 0: "="}
    return Program(
        "Dual",
        IF(is_maximum, "minimize", "maximize"),
        partner_names(problem),
        primal.rhs,
        primal.variables,
        [[row[j] for row in primal.rows] for j in range(len(primal.variables))],
        [_if_unchanged(context, j, by_sign[sign_of(v)]) for j, v in enumerate(problem.variables)],
        primal.objective,
        [IF(each.eq("="), _SIGNS[0], IF(each.eq(usual), _SIGNS[1], _SIGNS[-1])) for each in relations],
    )
