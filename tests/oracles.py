"""Two judges of an answer that share no code with the solver: exact certificates, and HiGHS."""

import highspy
import pytest


def _dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def _holds(left, relation, right):
    return {"<=": left <= right, ">=": left >= right, "=": left == right}[relation]


def _best_within_bounds(problem, rates):
    """The greatest value of rates·x over the bounds, which must be finite."""
    sides = [
        (v.upper if r > 0 else v.lower) if r else 0 for v, r in zip(problem.variables, rates, strict=True)
    ]
    assert None not in sides
    return _dot(rates, sides)


def _combined(problem, factors):
    """The ≤ row that the factors make of the constraints."""
    rows = problem.constraints
    for row, factor in zip(rows, factors, strict=True):
        assert row.relation == "=" or _holds(0, row.relation, factor)
    left = [_dot(factors, [row.coefficients[j] for row in rows]) for j in range(len(problem.variables))]
    return left, _dot(factors, [row.rhs for row in rows])


def assert_proved(problem, solution):
    """The solution carries an exact proof of its status."""
    if solution.status == "infeasible":
        if not any(None not in (v.lower, v.upper) and v.lower > v.upper for v in problem.variables):
            left, right = _combined(problem, list(solution.multipliers.values()))
            assert -_best_within_bounds(problem, [-a for a in left]) > right
        return
    x = list(solution.variables.values())
    assert all(_holds(_dot(row.coefficients, x), row.relation, row.rhs) for row in problem.constraints)
    for variable, value in zip(problem.variables, x, strict=True):
        assert variable.lower is None or value >= variable.lower
        assert variable.upper is None or value <= variable.upper
    if solution.status == "unbounded":
        ray = list(solution.ray.values())
        assert problem.sign * _dot(problem.objective, ray) > 0
        assert all(_holds(_dot(row.coefficients, ray), row.relation, 0) for row in problem.constraints)
        for variable, move in zip(problem.variables, ray, strict=True):
            assert (variable.lower is None or move >= 0) and (variable.upper is None or move <= 0)
        return
    assert solution.status == "optimal"
    left, right = _combined(problem, [problem.sign * y for y in solution.duals.values()])
    rates = [problem.sign * c - a for c, a in zip(problem.objective, left, strict=True)]
    assert [problem.sign * rate for rate in rates] == list(solution.reduced_costs.values())
    assert solution.objective == problem.constant + _dot(problem.objective, x)
    assert problem.sign * (solution.objective - problem.constant) == right + _best_within_bounds(
        problem, rates
    )


def _run_highs(problem, costs):
    model, inf = highspy.Highs(), highspy.kHighsInf
    model.setOptionValue("output_flag", False)
    model.setOptionValue("presolve", "off")
    for j, (v, cost) in enumerate(zip(problem.variables, costs, strict=True)):
        model.addVar(-inf if v.lower is None else float(v.lower), inf if v.upper is None else float(v.upper))
        model.changeColCost(j, float(cost))
    for row in problem.constraints:
        low, high = (
            side if row.relation == open_ else float(row.rhs) for side, open_ in ((-inf, "<="), (inf, ">="))
        )
        entries = {j: float(a) for j, a in enumerate(row.coefficients) if a}
        model.addRow(low, high, len(entries), list(entries), list(entries.values()))
    model.run()
    return model.getModelStatus() == highspy.HighsModelStatus.kOptimal, model.getObjectiveValue()


def highs(problem):
    """The status and the objective (or None) according to HiGHS."""
    # With costs HiGHS may answer "infeasible or unbounded", so feasibility is asked on its own.
    if not _run_highs(problem, [0] * len(problem.variables))[0]:
        return "infeasible", None
    is_optimal, value = _run_highs(problem, [-problem.sign * c for c in problem.objective])
    return ("optimal", float(problem.constant) - problem.sign * value) if is_optimal else ("unbounded", None)


def assert_agrees_with_highs(problem, status, objective):
    expected_status, expected = highs(problem)
    assert status == expected_status
    if status == "optimal":
        assert float(objective) == pytest.approx(expected, rel=1e-7, abs=1e-7)
