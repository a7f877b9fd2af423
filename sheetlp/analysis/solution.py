"""The exact answer, in the user's own variables and sense."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from sheetlp.analysis import certificate
from sheetlp.problem import dot
from sheetlp.simplex.linear import Linear, evaluate
from sheetlp.simplex.standard import origins
from sheetlp.simplex.trace import Status, Trace


class Solution(NamedTuple):
    """What does not apply to the status is None or empty."""

    status: Status
    objective: Fraction | None
    variables: dict[str, Fraction]
    """The optimum, or for an unbounded problem the feasible point at which `ray` starts."""
    duals: dict[str, Fraction]
    reduced_costs: dict[str, Fraction]
    ray: dict[str, Fraction]
    multipliers: dict[str, Fraction]
    """For an infeasible problem, factors for the constraints whose sum is a contradiction."""
    pivots: list[tuple[str, str]]
    """The entering and the leaving variable of each pivot."""


def read_solution(trace: Trace) -> Solution:
    problem, status = trace.form.problem, trace.outcome.status
    variables = [variable.name for variable in problem.variables]
    constraints = [constraint.name for constraint in problem.constraints]

    def named(names: list[str], figures: Iterable[Linear]) -> dict[str, Fraction]:
        return {name: evaluate(figure, trace.last) for name, figure in zip(names, figures, strict=True)}

    found = Solution(status, None, {}, {}, {}, {}, {}, [(step.enter, step.leave) for step in trace.pivots])
    if status == "cycling":
        return found
    if status == "infeasible":
        return found._replace(multipliers=named(constraints, certificate.multipliers(trace)))
    moves = named(variables, certificate.point(trace))
    point = {name: start + moves[name] for name, start in zip(variables, origins(problem), strict=True)}
    if status == "unbounded":
        return found._replace(variables=point, ray=named(variables, certificate.ray(trace)))
    duals = named(constraints, certificate.duals(trace))
    prices = list(duals.values())
    reduced_costs = {
        name: problem.objective[j] - dot([row.coefficients[j] for row in problem.constraints], prices)
        for j, name in enumerate(variables)
    }
    objective = problem.constant + dot(problem.objective, list(point.values()))
    return found._replace(objective=objective, variables=point, duals=duals, reduced_costs=reduced_costs)
