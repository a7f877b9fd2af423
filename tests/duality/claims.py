"""What each further sheet must show for a problem, given its results as stored or as recalculated."""

from fractions import Fraction

from pytest import approx

import sheetlp
from sheetlp.analysis.dual import dual_problem, primal_rows
from sheetlp.problem import dot
from tests.duality import geometry
from tests.duality.reading import beside, grid, table


def near(figures):
    return [x if isinstance(x, str | None) else approx(float(x), rel=1e-8, abs=1e-8) for x in figures]


def ends(room):
    return ["∞" if end is None else end for end in room]


def assert_sensitivity(results, problem, solution):
    ranges, point = solution.sensitivity, list(solution.variables.values())
    rows = table(results, "Sensitivity", "Variable Cells", 7, below=2)
    for found, name, cost in zip(rows, solution.variables, problem.objective, strict=True):
        figures = [
            solution.variables[name],
            solution.reduced_costs[name],
            cost,
            *ends(ranges.variables[name]),
        ]
        assert found == near([name, *figures, solution.other_optimum.get(name)])
    rows = table(results, "Sensitivity", "Constraints", 6, below=2) if problem.constraints else []
    for found, (name, row, _, rhs) in zip(rows, problem.constraints, strict=True):
        assert found == near(
            [name, dot(row, point), solution.duals[name], rhs, *ends(ranges.constraints[name])]
        )
    assert ("more optima" in results["Sensitivity", "A2"]) == bool(solution.other_optimum)
    assert results["Sensitivity", "A3"].startswith("It is degenerate") == ranges.degenerate


def assert_dual(results, problem, solution):
    """The sheet states the dual that the command prints, and solves it or proves that it has no optimum."""
    dual, cells, count = dual_problem(problem), grid(results, "Dual"), len(primal_rows(problem))
    ((top, left),) = (at for at, value in cells.items() if value == "Dual" and at[1] > 1)
    rows = range(top + 1, top + len(problem.variables) + 4)
    objective, *constraints, signs, last = (
        [cells.get((r, left + c)) for c in range(count + 3)] for r in rows
    )
    assert objective == near([dual.sense, *dual.objective[:count], "+", dual.constant])
    for found, (name, row, relation, rhs) in zip(constraints, dual.constraints, strict=True):
        assert found == near([name, *row[:count], {"<=": "≤", ">=": "≥", "=": "="}[relation], rhs])
    assert signs[1:-2] == [
        "free" if v.is_free else "≥ 0" if v.is_plain else "≤ 0" for v in dual.variables[:count]
    ]
    figures = last[1:-2]
    if solution.status == "optimal":
        assert figures[: len(solution.duals)] == near(solution.duals.values())
        _assert_feasible(dual, figures, [row.rhs for row in dual.constraints])
        _assert_no_gap(results, problem, solution)
    elif solution.status == "infeasible":
        _assert_feasible(dual, figures, [0] * len(dual.constraints))
        assert dual.sign * beside(results, "Dual", "objective moves") > 0
    else:
        assert beside(results, "Dual", "objective moves") == approx(
            dot(problem.objective, [*solution.ray.values()])
        )


def _assert_feasible(problem, point, sides):
    rows = [
        (sum(a * y for a, y in zip(row.coefficients, point, strict=False)), row.relation)
        for row in problem.constraints
    ]
    for (left, relation), right in zip(rows, sides, strict=True):
        assert left == approx(right, rel=1e-8, abs=1e-8) or relation == ("<=" if left < right else ">=")
    for variable, value in zip(problem.variables, point, strict=False):
        assert (variable.lower is None or value >= 0) and (variable.upper is None or value <= 0)


def _assert_no_gap(results, problem, solution):
    pairs = table(results, "Dual", "dual constraint", 5)
    pairs += table(results, "Dual", "constraint", 5) if primal_rows(problem) else []
    assert {product for *_, product in pairs} == {0}
    found = [beside(results, "Dual", label) for label in ("primal objective", "dual objective", "gap")]
    assert found == near([solution.objective, solution.objective, 0])


def assert_graph(results, problem, is_proved):
    rows = table(results, "Graph", "corner", 5)
    expected = sorted(geometry.corners(problem))
    found = sorted(rows, key=lambda row: (float(f"{row[1]:.9g}"), row[2]))
    best = sheetlp.solve(problem).objective if is_proved else None
    for row, corner in zip(found, expected, strict=True):
        value = problem.constant + dot(problem.objective, corner)
        assert row[1:] == near([*corner, value, "optimal" if value == best else None])
    for (_, a, b, *_), (_, c, d, *_), (_, e, f, *_) in zip(rows, rows[1:], rows[2:], strict=False):
        assert (c - a) * (f - d) > (d - b) * (e - c), "the corners go counterclockwise"
    assert _shape(problem) in results["Graph", "A2"]


def _shape(problem):
    aims = ((1, 0), (-1, 0), (0, 1), (0, -1))
    problem = problem._replace(options=type(problem.options)())
    statuses = {sheetlp.solve(problem._replace(objective=tuple(map(Fraction, aim)))).status for aim in aims}
    return (
        "is empty"
        if "infeasible" in statuses
        else "is unbounded"
        if "unbounded" in statuses
        else "is bounded"
    )


def assert_claims(results, problem):
    solution = sheetlp.solve(problem)
    assert_dual(results, problem, solution)
    if solution.status == "optimal":
        assert_sensitivity(results, problem, solution)
    if len(problem.variables) == 2:
        assert_graph(results, problem, is_proved=True)
