"""The Solver sheet: the model in the usual SUMPRODUCT layout, with Solver's dialog filled in."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from sheetlp.problem import Relation
from sheetlp.sheets.context import Context
from sheetlp.sheets.inputs import SYMBOLS, Bounds
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import COUNT, COUNTIF, IF, SUMPRODUCT
from sheetlp.sheets.kit.page import Page
from sheetlp.xlsx.model import Area, Look, Sheet

_RELATION_CODES = {"<=": 1, "=": 2, ">=": 3}
_YES, _NO, _SIMPLEX, _VERSION = 1, 2, 2, 3
_NOTICE, _HEADER = 3, 4
_HOW = (
    "With this sheet showing, choose Data > Solver and press Solve: the dialog is filled in already. Solver "
    "changes the shaded cells. The other numbers follow the Problem sheet."
)
_CHANGED = "changed"
_MEND = "A row marked below has changed in kind. Make the same change in Solver's dialog."


class _Rule(NamedTuple):
    """One line of Solver's list of constraints."""

    left: Area
    relation: Relation
    right: Area


def solver_sheet(context: Context) -> Sheet:
    model = _Model(context)
    sheet, names = model.page.sheet(), model.settings()
    return sheet._replace(layout=lambda: sheet.layout()._replace(hidden_names=names))


class _Model:
    def __init__(self, context: Context) -> None:
        self.context, self.problem = context, context.inputs.problem
        self.page = page = Page("Solver", text_width=90)
        self._total = len(self.problem.variables) + 2
        self._rules: list[_Rule] = []
        page.alike.append(range(2, self._total))
        page.say("Solver", looks.TITLE)
        page.say(_HOW, looks.NOTE)
        page.row = _HEADER
        self._write_header()
        self._values = self._write_row("value", [0] * len(self.problem.variables), looks.INPUT)
        self._objective = self._write_objective()
        self._write_constraints()
        if context.inputs.bounds:
            self._write_bounds(context.inputs.bounds)
        self._write_comparison()

    def settings(self) -> dict[str, Area | int | str]:
        names: dict[str, Area | int | str] = {
            "solver_opt": self._objective,
            "solver_typ": 1 if self.problem.sign > 0 else 2,
            "solver_val": 0,
            "solver_adj": self._values,
            "solver_neg": _NO if self.context.inputs.bounds else _YES,
            "solver_eng": _SIMPLEX,
            "solver_lin": _YES,
            "solver_ver": _VERSION,
            "solver_num": len(self._rules),
        }
        for number, (left, relation, right) in enumerate(self._rules, 1):
            names[f"solver_lhs{number}"] = left
            names[f"solver_rel{number}"] = _RELATION_CODES[relation]
            names[f"solver_rhs{number}"] = right
        return names

    def _write_header(self) -> None:
        page, names = self.page, [variable.name for variable in self.problem.variables]
        page.put(_HEADER, 1, "variable", looks.CORNER)
        for column, name in enumerate([*names, "total", None, "limit"], 2):
            page.put(_HEADER, column, name, looks.HEADER)
        page.row += 1

    def _write_row(self, label: Operand, figures: Sequence[Operand], look: Look = looks.NUMBER) -> Area:
        page, row = self.page, self.page.row
        page.put(row, 1, label, looks.LABEL)
        for column, figure in enumerate(figures, 2):
            page.put(row, column, figure, look)
        page.row += 1
        return Area(row, 2, row, self._total - 1)

    def _watch(self, row: int, is_as_built: Formula) -> None:
        """Solver's dialog cannot follow the Problem sheet, so mark a row that it no longer matches."""
        self.page.put(row, self._total + 3, IF(is_as_built, "", _CHANGED), looks.WARNING)

    def _sum(self, coefficients: Area) -> Formula:
        return SUMPRODUCT(self.page.span(coefficients), self.page.span(self._values, "$"))

    def _write_objective(self) -> Area:
        inputs = self.context.inputs
        self.page.row += 1
        costs = self._write_row(self.problem.sense, inputs.objective.cells)
        self.page.put(costs.top, self._total, self._sum(costs) + inputs.constant, looks.RESULT)
        self._watch(costs.top, inputs.sense.eq(self.problem.sense))
        return costs._replace(left=self._total, right=self._total)

    def _write_constraints(self) -> None:
        page, inputs, constraints = self.page, self.context.inputs, self.problem.constraints
        page.row = top = page.row + bool(constraints)
        for i, constraint in enumerate(constraints):
            area, symbol = (
                self._write_row(constraint.name, inputs.rows[i].cells),
                SYMBOLS[constraint.relation],
            )
            page.put(area.top, self._total, self._sum(area), looks.NUMBER._replace(bold=True))
            page.put(area.top, self._total + 1, symbol, looks.SIGN)
            page.put(area.top, self._total + 2, inputs.rhs.cells[i], looks.NUMBER)
            self._watch(area.top, self.context.relation(i).eq(symbol))
        for first, last in _runs(constraint.relation for constraint in constraints):
            left, right = (Area(top + first, at, top + last, at) for at in (self._total, self._total + 2))
            self._rules.append(_Rule(left, constraints[first].relation, right))

    def _write_bounds(self, bounds: Bounds) -> None:
        self.page.row += 1
        sides: tuple[tuple[str, Relation], ...] = (("lower", ">="), ("upper", "<="))
        for side, relation in sides:
            area = self._write_row(f"{side} bound", getattr(bounds, side).cells)
            is_set = [getattr(variable, side) is not None for variable in self.problem.variables]
            self._watch(area.top, COUNT(self.page.span(area)).eq(sum(is_set)))
            for first, last in _runs(is_set):
                left, right = (each._replace(left=2 + first, right=2 + last) for each in (self._values, area))
                if is_set[first]:
                    self._rules.append(_Rule(left, relation, right))

    def _write_comparison(self) -> None:
        page, answer, last = self.page, self.context.answer, self.page.row - 1
        page.section("What Solver should find")
        page.say(answer.verdict, looks.TEXT)
        if answer.optimum:
            area = self._write_row("by the tableaux", answer.solution, looks.QUIET_NUMBER)
            page.put(area.top, self._total, answer.objective, looks.QUIET_NUMBER)
        page.adapt(Area(self._objective.top, 2, page.row - 1, self._total + 2))
        marks = page.span(Area(_HEADER, self._total + 3, last, self._total + 3))
        page.paragraph(_NOTICE, 1, IF(COUNTIF(marks, _CHANGED) > 0, _MEND, ""), looks.WARNING)


def _runs(kinds: Iterable[object]) -> Iterator[tuple[int, int]]:
    """The first and the last index of each run of equal kinds."""
    for _, run in groupby(enumerate(kinds), key=lambda pair: pair[1]):
        indices = [index for index, _ in run]
        yield indices[0], indices[-1]
