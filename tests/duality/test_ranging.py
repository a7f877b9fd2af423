"""Ranges and other optima, against fresh solves of the changed problem."""

from fractions import Fraction
from itertools import product

import pytest

import sheetlp
from sheetlp.options import CHOICES
from sheetlp.problem import Constraint, dot
from tests.corpus import CASES, case
from tests.oracles import assert_proved
from tests.random_problems import random_problem

WAYS = [
    {"method": method, "free": free, "equalities": equalities, "ties": ties}
    for method, free, equalities, ties in product(
        CHOICES["method"], CHOICES["free"], CHOICES["equalities"], ("lexicographic", "perturb")
    )
]
FAR, JUST = 10**6, Fraction(1, 10**6)


def optimal_problems(seeds):
    for seed in seeds:
        problem = random_problem(seed, **WAYS[seed % len(WAYS)])
        if (solution := sheetlp.solve(problem)).status == "optimal":
            yield problem, solution


def changed(items, at, item):
    return (*items[:at], item, *items[at + 1 :])


def with_cost(problem, j, change):
    return problem._replace(objective=changed(problem.objective, j, problem.objective[j] + change))


def with_rhs(problem, i, change):
    row = problem.constraints[i]
    return problem._replace(constraints=changed(problem.constraints, i, row._replace(rhs=row.rhs + change)))


def assert_true_ranges(problem, solution):
    ranges, fresh = solution.sensitivity, problem._replace(options=type(problem.options)())
    # With many optima, a dual can hold on past the end of its range at another of them.
    kinds = [
        (with_cost, ranges.variables, solution.variables, not ranges.degenerate),
        (with_rhs, ranges.constraints, solution.duals, not ranges.degenerate and not solution.other_optimum),
    ]
    for change, rooms, slopes, is_tight in kinds:
        for (at, name), way in product(enumerate(rooms), (1, -1)):

            def holds(distance, change=change, at=at, way=way, slope=slopes[name]):
                objective = sheetlp.solve(change(fresh, at, way * distance)).objective
                return objective == solution.objective + way * distance * slope

            end = rooms[name].increase if way > 0 else rooms[name].decrease
            assert end is None or end >= 0
            assert holds(FAR if end is None else end), (name, way)
            assert end is None or not is_tight or not holds(end + JUST), (name, way)


def is_unique(problem, solution):
    """Whether each variable has one value over all the optima."""
    best = Constraint("best", problem.objective, "=", solution.objective - problem.constant)
    face = problem._replace(constraints=(*problem.constraints, best), constant=Fraction(0))
    count = len(problem.variables)
    for (j, value), way in product(enumerate(solution.variables.values()), (1, -1)):
        aim = tuple(Fraction(way * (k == j)) for k in range(count))
        if sheetlp.solve(face._replace(objective=aim)).objective != way * value:
            return False
    return True


def assert_true_other_optimum(problem, solution):
    assert is_unique(problem, solution) == (not solution.other_optimum)
    if other := solution.other_optimum:
        assert other != solution.variables
        assert_proved(problem, solution._replace(variables=other))


def test_random_ranges_end_where_a_fresh_solve_says():
    for problem, solution in optimal_problems(range(224)):
        assert_proved(problem, solution)
        assert_true_ranges(problem, solution)


def test_another_optimum_is_found_exactly_when_there_is_one():
    others = 0
    for problem, _ in optimal_problems(range(1000, 1120)):
        # An objective along a constraint, or none at all, makes for many optima.
        flat = problem.constraints[0].coefficients if problem.constraints else problem.objective
        for objective in (flat, tuple(0 * c for c in flat)):
            each = problem._replace(objective=objective)
            if (solution := sheetlp.solve(each)).status == "optimal":
                assert_true_other_optimum(each, solution)
                others += bool(solution.other_optimum)
    assert others > 30


@pytest.mark.parametrize(
    "path", [path for path in CASES if path.parent.name == "textbook"], ids=lambda path: path.stem
)
def test_textbook_ranges(path):
    problem = sheetlp.load(path)
    if (solution := sheetlp.solve(problem)).status == "optimal":
        assert_true_ranges(problem, solution)
        assert_true_other_optimum(problem, solution)
    else:
        assert solution.sensitivity == ({}, {}, False)


def test_known_duals():
    assert list(map(str, sheetlp.solve(case("workshop")).duals.values())) == ["0", "1/6", "2/3"]
    assert list(map(str, sheetlp.solve(case("certificate")).duals.values())) == ["1/2", "1", "1/2"]


def test_splitting_makes_no_breakpoint(problem_from):
    text = "minimize: x + 2y\nsubject_to: {total: x + y = 4, floor: y >= 1}\nbounds: [x free]"
    solution = sheetlp.solve(problem_from(text), free="split", equalities="split")
    assert solution.sensitivity.constraints == {"total": (None, None), "floor": (None, 1)}
    assert solution.sensitivity.variables == {"x": (1, None), "y": (None, 1)}
    assert not solution.sensitivity.degenerate and not solution.other_optimum


def test_another_optimum_that_no_single_pivot_reaches(problem_from):
    text = "maximize: z\nsubject_to: [x <= 2y, y <= 2x, x + y <= 6, z <= 1]"
    solution = sheetlp.solve(problem := problem_from(text))
    assert solution.variables == {"z": 1, "x": 0, "y": 0}
    assert dot(problem.constraints[2].coefficients, list(solution.other_optimum.values())) == 6
    assert_true_other_optimum(problem, solution)
