"""A tableau read in the user's own terms, with no trace of the standard form.

A *quantity* is a variable or the left side of a constraint; they are numbered in that order. Each has
limits: its bounds, or its right-hand side. A basis holds as many quantities still as there are
variables, and the others, the basic ones, follow them at fixed rates.
"""

from fractions import Fraction
from typing import NamedTuple

from sheetlp.problem import ZERO, Problem
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import StandardForm, origin
from sheetlp.simplex.tableau import Tableau

Rates = dict[int, tuple[int, int]]
"""Rates that are not 0, by quantity, each as a numerator and a positive denominator. They are left
unreduced, as reducing them all would cost more than the rest of the analysis."""


class Room(NamedTuple):
    """How far something may rise and fall. None is without limit."""

    increase: Fraction | None
    decrease: Fraction | None

    def reversed(self) -> "Room":
        return Room(self.decrease, self.increase)


NO_ROOM = Room(ZERO, ZERO)


class Seat(NamedTuple):
    """The row of a basic quantity, or the column of a nonbasic one. The quantity moves by `sign` for each
    unit of the tableau's variable there."""

    at: int
    sign: int


class Basis(NamedTuple):
    problem: Problem
    tableau: Tableau
    basic: dict[int, Seat]
    nonbasic: dict[int, Seat]
    values: list[Fraction]
    prices: list[Fraction]
    """The objective's change per unit of each quantity: the reduced costs, then the duals."""

    @property
    def names(self) -> list[str]:
        return [v.name for v in self.problem.variables] + [row.name for row in self.problem.constraints]

    def room(self, quantity: int) -> Room:
        """How far a quantity stands from its limits."""
        (lower, upper), value = limits(self.problem, quantity), self.values[quantity]
        return Room(None if upper is None else upper - value, None if lower is None else value - lower)

    def rooms(self) -> dict[int, Room]:
        """The room of each basic quantity."""
        return {quantity: self.room(quantity) for quantity in self.basic}

    def rate(self, basic: int, nonbasic: int) -> Linear:
        """How much a basic quantity moves per unit of a nonbasic one."""
        row, column = self.basic[basic], self.nonbasic[nonbasic]
        return {(row.at, column.at): -row.sign * column.sign}

    def row(self, basic: int) -> Rates:
        """The rate of one basic quantity for each nonbasic one."""
        seat = self.basic[basic]
        row = self.tableau.rows[seat.at]
        entries = ((q, sign, row.numerators.get(at)) for q, (at, sign) in self.nonbasic.items())
        return {q: (-n if sign == seat.sign else n, row.denominator) for q, sign, n in entries if n}

    def column(self, nonbasic: int) -> Rates:
        """The rate of each basic quantity for one nonbasic one."""
        at, way = self.nonbasic[nonbasic]
        rows = ((q, seat.sign, self.tableau.rows[seat.at]) for q, seat in self.basic.items())
        return {
            q: (-n if sign == way else n, row.denominator)
            for q, sign, row in rows
            if (n := row.numerators.get(at))
        }


def limits(problem: Problem, quantity: int) -> tuple[Fraction | None, Fraction | None]:
    """The least and the greatest value that a quantity may take."""
    if quantity < len(problem.variables):
        return problem.variables[quantity].lower, problem.variables[quantity].upper
    row = problem.constraints[quantity - len(problem.variables)]
    return None if row.relation == "<=" else row.rhs, None if row.relation == ">=" else row.rhs


def read_basis(form: StandardForm, tableau: Tableau) -> Basis:
    """The tableau may be any that has the columns of the standard form, and no helper in its basis."""
    problem, objective = form.problem, tableau.rows[len(tableau.basis)]
    rows = {column: row for row, column in enumerate(tableau.basis)}
    basis = Basis(problem, tableau, {}, {}, [], [])
    for quantity, columns in enumerate(_columns(form)):
        # The halves of a free variable are basic if either is; those of a bounded quantity, if both are.
        is_free = limits(problem, quantity) == (None, None)
        column, sign, value = next((each for each in columns if (each[0] in rows) == is_free), columns[0])
        if column in rows:
            basis.basic[quantity] = Seat(rows[column], sign)
            basis.values.append(value - sign * tableau.rows[rows[column]][B])
            basis.prices.append(ZERO)
        else:
            basis.nonbasic[quantity] = Seat(column, sign)
            basis.values.append(value)
            basis.prices.append(problem.sign * sign * objective[column])
    return basis


def _columns(form: StandardForm) -> list[list[tuple[int, int, Fraction]]]:
    """For each quantity, the columns that measure it: each with its sign, and where it measures from."""
    variables, constraints = form.problem.variables, form.problem.constraints
    found: list[list[tuple[int, int, Fraction]]] = [[] for _ in (*variables, *constraints)]
    for column, part in enumerate(form.parts):
        found[part.variable].append((column, part.sign, origin(variables[part.variable])))
    for column, line in enumerate(form.lines, len(form.parts)):
        if line.is_bound:
            found[line.source].append((column, -1, variables[line.source].upper or ZERO))
        else:
            found[len(variables) + line.source].append((column, -line.sign, constraints[line.source].rhs))
    return found
