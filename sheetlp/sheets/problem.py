"""The Problem sheet: the only typed data, with the answer in brief."""

from collections.abc import Sequence
from fractions import Fraction

from sheetlp.problem import Problem, Variable
from sheetlp.read.doubles import fits_a_cell
from sheetlp.sheets.answer import Answer
from sheetlp.sheets.inputs import NO_BOUND, SYMBOLS, Bounds, Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import AND, COUNT, COUNTA, COUNTIF, IF, ISNUMBER, OR
from sheetlp.sheets.kit.numbers import FRACTIONS, is_short_decimal
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import NO_CELLS, Cells
from sheetlp.write.algebra import number_text
from sheetlp.xlsx.model import Area, DropDown, Look, Sheet

_VERDICT, _HEADER, _SOLUTION, _OBJECTIVE, _FIRST_CONSTRAINT = 2, 5, 6, 8, 10
_FIRST_VARIABLE = 2


class ProblemSheet:
    """The inputs are laid out at once. The rest waits for `finish`, as it depends on the other sheets."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.page = page = Page("Problem", text_width=90)
        self._relation = _FIRST_VARIABLE + len(problem.variables)
        self._rhs = self._relation + 1
        self._valid: list[Formula] = []
        self._too_long: dict[tuple[int, int], Fraction] = {}
        page.alike.append(range(_FIRST_VARIABLE, self._relation))
        self._head()
        sense, objective, constant = self._objective()
        rows, columns, relations, rhs = self._constraints()
        bounds = self._bounds()
        valid = AND(*self._valid)
        self.inputs = Inputs(
            problem, sense, objective, constant, rows, columns, relations, rhs, bounds, valid
        )

    def finish(self, answer: Answer, tolerances: Tolerances, warnings: Sequence[str], hint: str) -> Sheet:
        page = self.page
        page.paragraph(_VERDICT, 1, answer.verdict, looks.VERDICT)
        page.paragraph(_VERDICT + 1, 1, f"The shaded cells are the only typed data. {hint}", looks.NOTE)
        page.put(_SOLUTION, 1, IF(answer.status.eq("optimal"), "solution", "no optimum"), looks.LABEL)
        for column, value in enumerate(answer.solution, _FIRST_VARIABLE):
            page.put(_SOLUTION, column, value, looks.RESULT)
        page.define("solution", self._across(_SOLUTION))
        page.adapt(self._across(_SOLUTION))
        page.section()
        self._setting("tolerance", tolerances.absolute, "An entry of a tableau this close to 0 counts as 0.")
        self._setting(
            "check_precision", tolerances.relative, "So does a sum this small beside its own terms."
        )
        self._list_exact()
        for warning in warnings:
            page.section()
            page.say(warning, looks.WARNING)
        return page.sheet()

    def _setting(self, name: str, value: float, meaning: str) -> None:
        page = self.page
        page.put(page.row, 1, name.replace("_", " "), looks.QUIET_LABEL)
        page.put(page.row, 2, Fraction(value), looks.INPUT, None)
        page.define(name, Area(page.row, 2, page.row, 2))
        page.say(meaning, looks.NOTE._replace(indent=1), column=3)

    def _list_exact(self) -> None:
        """Numbers that a cell cannot hold are kept as text, for when the workbook is read again."""
        if not self._too_long:
            return
        page = self.page
        page.section()
        page.say("A cell holds 15 digits. These inputs have more, and are exactly:", looks.NOTE)
        top = page.row
        for at, value in self._too_long.items():
            page.put(page.row, 2, page.cell(*at), looks.QUIET_NUMBER, None)
            page.say(number_text(value), looks.NOTE._replace(indent=1), column=3)
        page.define("problem_exact", Area(top, 2, page.row - 1, 2))

    def _across(self, row: int, bottom: int | None = None) -> Area:
        return Area(row, _FIRST_VARIABLE, bottom or row, self._relation - 1)

    def _head(self) -> None:
        page, problem = self.page, self.problem
        page.paragraph(1, 1, problem.title or "Linear program", looks.TITLE)
        if problem.title:
            page.define("problem_title", Area(1, 1, 1, 1))
        page.put(_HEADER, 1, "variable", looks.CORNER)
        names = [variable.name for variable in problem.variables]
        for column, name in enumerate([*names, None, None], _FIRST_VARIABLE):
            page.put(_HEADER, column, name, looks.HEADER)
        page.define("problem_variables", self._across(_HEADER))

    def _type(self, row: int, column: int, value: Fraction | None) -> Formula:
        """An input. A decimal is shown as it was typed, and anything else as a fraction if it can be."""
        if value is None:
            return self.page.put(row, column, NO_BOUND, looks.INPUT)
        if not fits_a_cell(value):
            self._too_long[row, column] = value
        if is_short_decimal(value) or not value.denominator % 10**4:
            return self.page.put(row, column, value, looks.INPUT, None)
        self.page.adapt(Area(row, column, row, column))
        return self.page.put(row, column, value, looks.INPUT._replace(indent=0), FRACTIONS)

    def _type_across(self, row: int, values: Sequence[Fraction | None]) -> Cells:
        cells = [self._type(row, column, value) for column, value in enumerate(values, _FIRST_VARIABLE)]
        return Cells(cells, self.page.span(self._across(row)))

    def _numbers(self, name: str, area: Area) -> None:
        """Name cells that must hold numbers. An empty one counts as 0."""
        self.page.define(name, area)
        whole = self.page.span(area)
        self._valid.append(COUNT(whole).eq(COUNTA(whole)))

    def _objective(self) -> tuple[Formula, Cells, Formula]:
        page, problem, row = self.page, self.problem, _OBJECTIVE
        sense = page.put(row, 1, problem.sense, looks.INPUT._replace(align="left", indent=1, bold=True))
        page.define("problem_sense", Area(row, 1, row, 1))
        page.drop_downs.append(DropDown(Area(row, 1, row, 1), '"maximize,minimize"'))
        self._valid.append(OR(sense.eq("maximize"), sense.eq("minimize")))
        objective = self._type_across(row, problem.objective)
        self._numbers("input_objective", self._across(row))
        page.put(row, self._relation, "+", looks.SIGN)
        constant = self._type(row, self._rhs, problem.constant)
        self._numbers("problem_constant", Area(row, self._rhs, row, self._rhs))
        return sense, objective, constant

    def _constraints(self) -> tuple[list[Cells], list[Formula], list[Formula], Cells]:
        page, constraints = self.page, self.problem.constraints
        top, bottom = _FIRST_CONSTRAINT, _FIRST_CONSTRAINT + len(constraints) - 1
        page.put(top - 1, 1, "subject to" if constraints else "no constraints", looks.QUIET_LABEL)
        page.row = bottom + 1
        rows, relations, rhs = [], [], []
        for row, constraint in enumerate(constraints, top):
            page.put(row, 1, constraint.name, looks.LABEL)
            rows.append(self._type_across(row, constraint.coefficients))
            relations.append(page.put(row, self._relation, SYMBOLS[constraint.relation], looks.INPUT_WORD))
            rhs.append(self._type(row, self._rhs, constraint.rhs))
        if not constraints:
            return [], [], [], NO_CELLS
        down = [Area(top, column, bottom, column) for column in range(1, self._rhs + 1)]
        page.define("problem_constraints", down[0])
        page.define("problem_relations", down[-2])
        page.drop_downs.append(DropDown(down[-2], '"≤,≥,="'))
        self._numbers("input_matrix", self._across(top, bottom))
        self._numbers("input_rhs", down[-1])
        return rows, [page.span(area) for area in down[1:-2]], relations, Cells(rhs, page.span(down[-1]))

    def _bounds(self) -> Bounds | None:
        page, variables = self.page, self.problem.variables
        if all(variable.is_plain for variable in variables):
            page.say("and every variable ≥ 0", looks.QUIET_LABEL)
            return None
        page.section()
        lower = self._bound("lower", [variable.lower for variable in variables])
        upper = self._bound("upper", [variable.upper for variable in variables])
        origins = map(_origin, variables, lower.cells, upper.cells)
        return Bounds(lower, upper, self._computed("measured from", list(origins), looks.QUIET_NUMBER))

    def _bound(self, side: str, values: Sequence[Fraction | None]) -> Cells:
        page = self.page
        page.put(page.row, 1, f"{side} bound", looks.LABEL)
        cells = self._type_across(page.row, values)
        page.define(f"problem_{side}", self._across(page.row))
        self._valid.append((COUNT(cells.whole) + COUNTIF(cells.whole, NO_BOUND)).eq(COUNTA(cells.whole)))
        page.row += 1
        return cells

    def _computed(self, label: str, formulas: Sequence[Operand], look: Look) -> Cells:
        page, area = self.page, self._across(self.page.row)
        page.put(page.row, 1, label, looks.QUIET_LABEL)
        cells = [page.put(page.row, at, each, look) for at, each in enumerate(formulas, _FIRST_VARIABLE)]
        page.adapt(area)
        page.row += 1
        return Cells(cells, page.span(area))


def _origin(variable: Variable, lower: Formula, upper: Formula) -> Formula:
    bound = upper if variable.lower is None and variable.upper is not None else lower
    return IF(ISNUMBER(bound), bound, 0)
