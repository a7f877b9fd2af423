"""One tableau in one style: the order, signs and labels of its rows and columns.

A style only reorders rows and columns and changes their signs. Both commute with a pivot, so the
same two formulas serve in every style.
"""

from functools import cached_property
from typing import Literal, NamedTuple

from sheetlp.notation.style import Style
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Goal, Tableau


class Band(NamedTuple):
    """A displayed row. `row` is the tableau's row that it holds, or the objective that it is about."""

    kind: Literal["equation", "objective", "prices", "sum"]
    row: int
    label: str


class Arrangement:
    """It keeps the shape of the tableau, not its numbers."""

    def __init__(self, style: Style, tableau: Tableau) -> None:
        self.style = style
        self.variables = tableau.columns
        self.basis = tableau.basis
        self.objectives = dict(enumerate(tableau.objectives, len(tableau.basis)))
        self.b_sign = -1 if style.b_sign == "plus" else 1
        self.true_row, self.start_row = min(self.objectives), max(self.objectives)
        self.symbol = self.objectives[self.start_row].symbol
        """If set, the two objective rows are read as one, as in 3 - 2M."""

    @cached_property
    def variable_columns(self) -> list[int]:
        """The columns of the variables, as displayed from left to right."""
        kinds = ["variable", "slack", "helper"]
        if self.style.columns == "slacks-first":
            kinds = ["slack", "variable", "helper"]
        return [j for kind in kinds for j, column in enumerate(self.variables) if column.kind == kind]

    @cached_property
    def b_columns(self) -> list[int]:
        """The b column, and the ε column that travels with it."""
        return [B, *(j for j, column in enumerate(self.variables) if column.kind == "perturbation")]

    @cached_property
    def columns(self) -> list[int]:
        if self.style.b_side == "left":
            return self.b_columns + self.variable_columns
        return self.variable_columns + self.b_columns

    @cached_property
    def bands(self) -> list[Band]:
        """The rows under the heading, from the top down."""
        equations = [Band("equation", row, self.variables[j].name) for row, j in enumerate(self.basis)]
        objectives = [Band("objective", row, self._objective_label(row)) for row in self.objectives]
        priced = self.priced_rows if self.style.costs else []
        prices = [Band("prices", row, self._tagged("zj", row)) for row in priced]
        if self.symbol:
            objectives.append(Band("sum", self.start_row, "together"))
        if self.style.objective_row == "above":
            return objectives[::-1] + equations + prices
        return equations + prices + objectives

    @property
    def priced_rows(self) -> list[int]:
        """The objectives whose costs are the cj of this tableau."""
        return list(self.objectives) if self.symbol else [self.start_row]

    @cached_property
    def _b_name(self) -> str:
        """A variable called b keeps its name, and the right-hand side gives way."""
        taken = {column.name for column in self.variables}
        return next((name for name in ("b", "rhs") if name not in taken), "right side")

    def heading(self, column: int) -> str:
        name = self._b_name if column == B else self.variables[column].name
        return f"-{name}" if column in self.b_columns and self.b_sign > 0 else name

    def sense(self, row: int) -> int:
        """1 if an objective is shown as something to maximize, -1 if as something to minimize."""
        if self.style.minimize == "negate":
            return 1
        return self.objectives[self.true_row if self.symbol else row].sign

    def row_sign(self, row: int) -> int:
        if row < self.true_row:
            return 1
        return self.sense(row) * (1 if self.style.objective_sign == "c-z" else -1)

    def column_sign(self, column: int) -> int:
        return self.b_sign if column in self.b_columns else 1

    def sign(self, row: int, column: int) -> int:
        """What the tableau's entry is multiplied by, to be shown."""
        return self.row_sign(row) * self.column_sign(column)

    def objective_name(self, row: int) -> str:
        """The name of what an objective row measures: -z, if a minimum is sought by maximizing."""
        objective = self.objectives[row]
        if objective.symbol:
            return objective.symbol
        return f"-{objective.name}" if objective.sign * self.sense(row) < 0 else objective.name

    def cost(self, form: StandardForm, row: int, column: int) -> tuple[int, int | None]:
        """A column's cj in an objective: a factor, and the variable whose cost it multiplies, if any."""
        costs = self.objectives[row].costs
        if costs is not None:
            return self.sense(row) * (0 if column == B else costs.get(self.variables[column].name, 0)), None
        if not 0 <= column < len(form.parts):
            return 0, None
        part = form.parts[column]
        return self.sense(row) * form.problem.sign * part.sign, part.variable

    def dictionary_rows(self) -> list[tuple[int, str]]:
        """Each row of the tableau in the displayed order, with what stands on the left of its equation."""
        rows = []
        for kind, row, label in self.bands:
            if kind == "objective":
                symbol = self.objectives[row].symbol
                rows.append((row, f"{symbol} part" if symbol else self.objective_name(row)))
            elif kind == "equation":
                rows.append((row, label))
        return rows

    def dictionary_columns(self) -> list[int]:
        """The nonbasic variables on the right of a dictionary. One that must be 0 is left out."""
        nonbasic = set(self.variable_columns) - set(self.basis)
        usable = [j for j in self.variable_columns if j in nonbasic and not self.variables[j].locked]
        return self.b_columns + usable

    def dictionary_sign(self, row: int) -> int:
        """What a row's entries are multiplied by when it is solved for its basic variable or objective."""
        return -1 if row < self.true_row else self.sense(row)

    def stopping_rule(self, goal: Goal) -> str:
        """What holds when no variable improves the goal, in this style's words."""
        row = goal[0].row
        sign = "positive" if self.row_sign(row) > 0 else "negative"
        where = "the objective" if self.symbol else f"row {self._objective_label(row)}"
        greyed = any(self.variables[j].locked for j in self.variable_columns)
        return f"no coefficient in {where} is {sign}{', greyed columns apart' if greyed else ''}"

    def _objective_label(self, row: int) -> str:
        if self.style.costs and row in self.priced_rows:
            return self._tagged("cj - zj" if self.style.objective_sign == "c-z" else "zj - cj", row)
        return self.objective_name(row)

    def _tagged(self, label: str, row: int) -> str:
        return label if row == self.true_row else f"{label} ({self.objective_name(row)})"
