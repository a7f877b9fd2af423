"""The exact answer, in the user's own variables and sense."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from sheetlp.analysis import certificate
from sheetlp.analysis.basis import read_basis
from sheetlp.analysis.optima import other_optimum
from sheetlp.analysis.ranging import Sensitivity, ranging
from sheetlp.simplex.linear import Linear, evaluate
from sheetlp.simplex.row import B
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
    slacks: Mapping[str, Fraction] = {}
    sensitivity: Sensitivity = Sensitivity({}, {})
    other_optimum: Mapping[str, Fraction] = {}
    """Another optimal point. It is empty if the optimum is unique."""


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
    if status == "optimal":
        return _with_optimum(found, trace, variables, constraints)
    moves = named(variables, certificate.point(trace))
    point = {name: start + moves[name] for name, start in zip(variables, origins(problem), strict=True)}
    return found._replace(variables=point, ray=named(variables, certificate.ray(trace)))


def _with_optimum(found: Solution, trace: Trace, variables: list[str], constraints: list[str]) -> Solution:
    problem, tableau, count = trace.form.problem, trace.last, len(variables)
    basis = read_basis(trace.form, tableau)
    left_sides = zip(problem.constraints, basis.values[count:], strict=True)
    return found._replace(
        objective=problem.sign * tableau.rows[len(tableau.basis)][B],
        variables=dict(zip(variables, basis.values[:count], strict=True)),
        duals=dict(zip(constraints, basis.prices[count:], strict=True)),
        reduced_costs=dict(zip(variables, basis.prices[:count], strict=True)),
        slacks={row.name: abs(row.rhs - left) for row, left in left_sides},
        sensitivity=ranging(basis),
        other_optimum=dict(zip(variables, other_optimum(basis), strict=False)),
    )
