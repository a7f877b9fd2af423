"""The one shape that every live tableau has.

The rows and columns that the problem needs as built stand where the style puts them. Those that only an edit
may call for, the lift's or a new bound's, border them below and to the right. They are empty until they are
needed, so that what is left looks like any other tableau.
"""

from itertools import pairwise

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.style import Style
from sheetlp.problem import Problem
from sheetlp.simplex.methods.lift import Lift
from sheetlp.simplex.names import Names
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import Line, standard_form
from sheetlp.simplex.tableau import Column, Objective

PRICES = -1
"""The zj row, in a style that has one."""
_FIRST_WORKINGS = 16
"""No caption reaches this column."""
_WORKINGS_PER_ROW, _WORKINGS_PER_COLUMN = 12, 8


class Plan:
    """Variables and rows are numbered as in a `Tableau`: the user's, the slacks, then the lift's."""

    def __init__(self, problem: Problem, style: Style, needs_lift: bool = False) -> None:
        self.style, self.options = style, problem.options
        names = Names(problem, style.naming)
        self.form = form = standard_form(problem, names)
        self.lines = [*form.lines, *self._spare_lines(names)]
        self.primed = [
            names.fresh(f"{part.name}'", "'") if part.name == variable.name else part.name
            for part, variable in zip(form.parts, problem.variables, strict=True)
        ]
        """What each variable is called while it is not measured up from 0."""
        self.lift = Lift(names.fresh("x_new"), names.fresh("s_new"), names.fresh("w"))
        self.first_slack = len(form.parts)
        self.lift_variable = self.first_slack + len(self.lines)
        self.lift_slack = self.lift_variable + 1
        self.lift_row = len(self.lines)
        self.true_row, self.start_row = self.lift_row + 1, self.lift_row + 2
        self.variables, self.equations = range(self.lift_slack + 1), range(self.true_row)
        self.maximum, self.minimum = self._arranged(1), self._arranged(-1)
        """The problem as built in this style, under either sense."""
        self.b_sign = self.maximum.b_sign
        self.start_sign = self.maximum.row_sign(self.maximum.true_row)
        """What the lift's objective is multiplied by, to be shown."""
        self.inner_columns, self.inner_rows = self._inner_columns(needs_lift), self._inner_rows(needs_lift)
        self.columns = list(dict.fromkeys([*self.inner_columns, *self.variables]))
        self.rows = [*self.inner_rows, *self._border_rows()]
        self.places = {j: place for place, j in enumerate(self.columns, 1)}
        self._lay_out()

    @property
    def settles_by_bland(self) -> bool:
        return "bland" in (self.options.rule, self.options.ties)

    @property
    def cells(self) -> int:
        """About how many cells a block takes."""
        across = self.right_edge + len(self.equations) + _WORKINGS_PER_ROW
        return len(self.rows) * across + _WORKINGS_PER_COLUMN * len(self.columns)

    def row_place(self, row: int) -> int:
        return self.rows.index(row) + 1

    def _spare_lines(self, names: Names) -> list[Line]:
        """Bounds can be retyped only where the Problem sheet shows them."""
        variables, first = self.form.problem.variables, len(self.form.lines)
        if all(variable.is_plain for variable in variables):
            return []
        open_ended = [j for j, variable in enumerate(variables) if None in (variable.lower, variable.upper)]
        slacks = names.numbered(self.style.naming.slack, range(first, first + len(open_ended)))
        return [Line(j, "<=", is_bound=True, slack=slacks[row]) for row, j in enumerate(open_ended, first)]

    def _arranged(self, sign: int) -> Arrangement:
        tableau = self.form.tableau()
        columns = tuple(Column(column.name, column.kind) for column in tableau.columns)
        objectives = (Objective(self.form.objective, sign),)
        return Arrangement(self.style, tableau._replace(columns=columns, objectives=objectives))

    def _inner_columns(self, needs_lift: bool) -> list[int]:
        variables = [*self.maximum.variable_columns, *[self.lift_variable, self.lift_slack] * needs_lift]
        return [B, *variables] if self.style.b_side == "left" else [*variables, B]

    def _inner_rows(self, needs_lift: bool) -> list[int]:
        others = {"objective": self.true_row, "prices": PRICES}
        rows = [others.get(band.kind, band.row) for band in self.maximum.bands]
        if needs_lift:
            rows.insert(rows.index(len(self.form.lines) - 1) + 1, self.lift_row)
        return rows

    def _border_rows(self) -> list[int]:
        """Like goes with like: further equations next to equations, or else the two objectives together."""
        equations = [row for row in self.equations if row not in self.inner_rows]
        if self.inner_rows[-1] in self.equations:
            return [*equations, self.start_row]
        return [self.start_row, *equations]

    def _lay_out(self) -> None:
        """The sheet's columns: tableau, dictionary, strips, ratio grid and workings, with gaps between."""
        style, width = self.style, len(self.columns)
        self.left = 2 + style.costs
        self.right = self.left + width - 1
        self.terms = self.first_slack + 1
        """The most variables that can be nonbasic."""
        self.dictionary = self.right + 2
        self.strip = self.dictionary + (2 * self.terms + 3 if style.dictionary else 0)
        self.ratio, self.arrow, self.grid = self.strip + 1, self.strip + 2, self.strip + 3
        self.has_grid = self.options.ratios == "all"
        self.right_edge = self.grid + width - 1 if self.has_grid else self.arrow
        self.workings = max(self.right_edge + 2, _FIRST_WORKINGS)
        self.ruled_columns = {self.columns[0]} | {j for i, j in pairwise(self.columns) if B in (i, j)}
        self.ruled_rows = {
            row for above, row in pairwise(self.rows) if (above in self.equations) != (row in self.equations)
        }
