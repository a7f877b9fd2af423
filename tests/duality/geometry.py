"""The corners of a two-variable problem by brute force, to judge the Graph sheet's formulas."""

from itertools import combinations


def half_planes(problem):
    """Each as (p, q, r), for p x + q y ≤ r."""
    rows = [(*row.coefficients, row.relation, row.rhs) for row in problem.constraints]
    for j, variable in enumerate(problem.variables):
        sides = ((">=", variable.lower), ("<=", variable.upper))
        rows += [(1 - j, j, relation, bound) for relation, bound in sides if bound is not None]
    turns = {"<=": (1,), ">=": (-1,), "=": (1, -1)}
    return [(way * p, way * q, way * r) for p, q, relation, r in rows for way in turns[relation]]


def corners(problem):
    planes = half_planes(problem)
    crossings = {
        ((c * e - b * f) / (a * e - b * d), (a * f - c * d) / (a * e - b * d))
        for (a, b, c), (d, e, f) in combinations(planes, 2)
        if a * e != b * d
    }
    return {(x, y) for x, y in crossings if all(p * x + q * y <= r for p, q, r in planes)}
