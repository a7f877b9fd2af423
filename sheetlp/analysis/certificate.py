"""Where the last tableau holds the answer and its proof, in terms of the problem as stated.

Each figure is a `Linear` of that tableau, so the same reading gives the exact number and the formula.
"""

from sheetlp.simplex.linear import Linear, combine, constant
from sheetlp.simplex.row import B
from sheetlp.simplex.trace import Trace


def point(trace: Trace) -> list[Linear]:
    """How far each variable stands from its origin."""
    return _by_variable(trace, {column: {(row, B): -1} for row, column in enumerate(trace.last.basis)})


def ray(trace: Trace) -> list[Linear]:
    """How each variable moves along the direction in which the objective improves for ever."""
    tableau, entering = trace.last, trace.outcome.column
    assert entering is not None
    way = tableau.rows[len(tableau.basis)].sign(entering)
    moves: dict[int, Linear] = {column: {(row, entering): -way} for row, column in enumerate(tableau.basis)}
    return _by_variable(trace, {**moves, entering: constant(way)})


def duals(trace: Trace) -> list[Linear]:
    """The change in the objective per unit rise of each right-hand side."""
    return _by_constraint(trace, len(trace.last.basis), -trace.form.problem.sign)


def multipliers(trace: Trace) -> list[Linear]:
    """Factors for the constraints, whose sum is a ≤ row that no point within the bounds satisfies."""
    tableau, row = trace.last, trace.outcome.row
    assert row is not None
    return _by_constraint(trace, row, tableau.rows[row].sign(B) if row < len(tableau.basis) else -1)


def _by_variable(trace: Trace, columns: dict[int, Linear]) -> list[Linear]:
    values: list[Linear] = [{} for _ in trace.form.problem.variables]
    for column, part in enumerate(trace.form.parts):
        values[part.variable] = combine((1, values[part.variable]), (part.sign, columns.get(column, {})))
    return values


def _by_constraint(trace: Trace, row: int, factor: int) -> list[Linear]:
    """How much of each constraint has gone into a row: its unit column has kept count."""
    tableau, form = trace.last, trace.form
    costs = (tableau.objective(row).costs if row >= len(tableau.basis) else None) or {}
    shares: list[Linear] = [{} for _ in form.problem.constraints]
    for column, line in enumerate(form.lines, len(form.parts)):
        if not line.is_bound:
            share = combine((1, {(row, column): 1}), (-1, constant(costs.get(line.slack, 0))))
            shares[line.source] = combine((1, shares[line.source]), (factor * line.sign, share))
    return shares
