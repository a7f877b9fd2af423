"""An immutable tableau that knows its legal pivots.

Each equation reads "entries times variables, plus -b, is 0". Each objective row holds the reduced costs
of something to maximize, and its present value under -b. A style may show them otherwise.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from sheetlp.simplex.row import B, Row

Kind = Literal["variable", "slack", "helper", "perturbation"]


class Column(NamedTuple):
    name: str
    kind: Kind
    free: bool = False
    """It may be negative, so its row takes no part in a ratio test."""
    locked: bool = False
    """It must end at 0, so it never enters."""

    @property
    def may_enter(self) -> bool:
        return not (self.free or self.locked)


class Objective(NamedTuple):
    name: str
    sign: int = 1
    """-1 if a textbook would minimize it, so that the row holds its negative."""
    costs: Mapping[str, int] | None = None
    """The row before any pricing, by column name; None for the problem's own objective."""
    symbol: str = ""
    """The symbolic factor with which this row adds to the true objective, as M does in 3 - 2M."""


class Aim(NamedTuple):
    """An objective row to raise, or with sign -1 to lower."""

    row: int
    sign: int = 1


Goal = tuple[Aim, ...]
"""What a phase is after, the most important first."""


class Tableau(NamedTuple):
    columns: tuple[Column, ...]
    """From the lowest variable up: the user's variables, the slacks, then a start's helpers."""
    rows: tuple[Row, ...]
    """The equations, then the true objective, then the start's own objective if there is one."""
    basis: tuple[int, ...]
    objectives: tuple[Objective, ...]

    @property
    def true_goal(self) -> Goal:
        return (Aim(len(self.basis)),)

    @property
    def start_goal(self) -> Goal:
        return (Aim(len(self.rows) - 1),)

    def column(self, name: str) -> int:
        """The index of the column of this name."""
        return [column.name for column in self.columns].index(name)

    def basic(self, row: int) -> Column:
        return self.columns[self.basis[row]]

    def objective(self, row: int) -> Objective:
        return self.objectives[row - len(self.basis)]

    def label(self, row: int) -> str:
        return self.basic(row).name if row < len(self.basis) else self.objective(row).name

    def restricted_rows(self) -> list[int]:
        """Equations whose basic variable must not be negative."""
        return [row for row, column in enumerate(self.basis) if not self.columns[column].free]

    def negative_rows(self) -> list[int]:
        """Equations that make this tableau infeasible."""
        return [row for row in self.restricted_rows() if self.rows[row].sign(B) > 0]

    def price(self, column: int, goal: Goal) -> tuple[Fraction, ...]:
        """The column's objective coefficients, to be compared in order."""
        return tuple(sign * self.rows[row][column] for row, sign in goal)

    def improving_columns(self, goal: Goal) -> list[int]:
        """Columns that may legally enter; none means the goal is reached."""
        improves: dict[int, bool] = {}
        for row, sign in reversed(goal):
            improves.update((j, sign * n > 0) for j, n in self.rows[row].numerators.items() if j != B)
        return sorted(j for j, better in improves.items() if better and self.columns[j].may_enter)

    def ratios(self, column: int) -> dict[int, Fraction]:
        """How far each row lets the column rise."""
        limiting = (row for row in self.restricted_rows() if self.rows[row].sign(column) > 0)
        return {row: -self.rows[row].quotient(B, column) for row in limiting}

    def legal_rows(self, column: int) -> list[int]:
        """Rows that tie for the least ratio; none means the column is unbounded."""
        return least(self.ratios(column))

    def dual_ratios(self, row: int, objective: int) -> dict[int, Fraction]:
        """Objective coefficient over entry, for each negative entry of the row."""
        entries, costs = self.rows[row], self.rows[objective]
        negative = (j for j, column in enumerate(self.columns) if column.may_enter and entries.sign(j) < 0)
        return {j: costs[j] / entries[j] for j in negative}

    def legal_columns(self, row: int, objective: int) -> list[int]:
        """Columns that tie in the dual ratio test; none means a negative row cannot be mended."""
        return least(self.dual_ratios(row, objective))

    def pivot(self, row: int, column: int) -> "Tableau":
        unit = self.rows[row].divided(column)
        rows = tuple(unit if i == row else old.eliminated(unit, column) for i, old in enumerate(self.rows))
        return self._replace(rows=rows, basis=(*self.basis[:row], column, *self.basis[row + 1 :]))


def least(values: Mapping[int, Fraction]) -> list[int]:
    """The keys that tie for the least value."""
    smallest = min(values.values(), default=None)
    return [key for key, value in values.items() if value == smallest]
