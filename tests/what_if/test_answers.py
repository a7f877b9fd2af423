"""Every what-if, and every interval of a sweep, against a fresh solve of the changed problem."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest

import sheetlp
from sheetlp.analysis.solution import read_solution
from sheetlp.analysis.what_if import answer
from sheetlp.read.what_if import read_what_ifs
from sheetlp.simplex.names import Naming
from sheetlp.simplex.solver import run_simplex
from tests.corpus import case
from tests.oracles import assert_proved
from tests.what_if.asking import BEYOND, CHANGES, asking, at_theta, fresh, node

SEEDS = range(50)


def answers(problem):
    base = run_simplex(problem)
    return [answer(base, what_if, Naming()) for what_if in read_what_ifs(problem)]


def inside(interval):
    """The ends that an interval holds, a point just inside each end, and one between them."""
    low, high = interval.low, interval.high
    start = low if low is not None else (high or 0) - 10**6
    end = high if high is not None else (low or 0) + 10**6
    points = [
        start + (end - start) * share
        for share in (Fraction(1, 10**9), Fraction(1, 3), 1 - Fraction(1, 10**9))
    ]
    if interval.status == "optimal":
        return [start, *points, end]
    return [*points, end if interval.way > 0 else start]


def assert_sweep_is_right(problem, swept):
    intervals = swept.intervals()
    assert (intervals[0].low, intervals[-1].high) == (None, None)
    assert all(before.high == after.low is not None for before, after in pairwise(intervals))
    for interval in intervals:
        assert None in (interval.low, interval.high) or interval.low < interval.high or not interval.way
        for theta in inside(interval):
            moved = at_theta(problem, swept.sweep.costs, swept.sweep.rhs, theta)
            expected = fresh(moved)
            assert expected.status == interval.status
            if interval.status == "optimal":
                assert (
                    sum(f * theta**k for k, f in enumerate(swept.objective(interval))) == expected.objective
                )
                point = {name: now + theta * rate for name, (now, rate) in swept.point(interval).items()}
                assert_proved(moved, expected._replace(variables=point))


def test_a_change_equals_a_fresh_solve():
    seen = Counter()
    for seed in SEEDS:
        for change, trace, carry in answers(asking(seed, [*CHANGES, "mixed"])):
            found, expected = read_solution(trace), fresh(change.problem)
            assert (found.status, found.objective) == (expected.status, expected.objective), seed
            assert_proved(change.problem, found)
            seen[found.status, carry is None] += 1
    assert len(seen) == 6


def test_each_interval_of_a_sweep_equals_fresh_solves():
    shapes = set()
    for seed in SEEDS:
        problem = asking(seed, ["sweep"])
        (swept,) = answers(problem)
        assert_sweep_is_right(problem, swept)
        shapes |= set(pairwise(interval.status for interval in swept.intervals()))
    assert {("optimal", "optimal"), ("optimal", "infeasible"), ("unbounded", "optimal")} <= shapes


def test_a_sweep_may_turn_infeasible_beyond_an_unbounded_stretch():
    problem = sheetlp.load(BEYOND)
    (swept,) = answers(problem)
    assert_sweep_is_right(problem, swept)
    found = [interval[:3] for interval in swept.intervals()]
    assert found[-3:] == [("optimal", -1, 1), ("unbounded", 1, 5), ("infeasible", 5, None)]
    assert [stretch.status for stretch in swept.rising.stretches].count("unbounded") == 2


@pytest.mark.parametrize(
    "name",
    [
        "cycling-beale",
        "cycling-chvatal",
        "redundant-equality-transport",
        "free-zero-column-no-cost",
        "klee-minty-4",
    ],
)
def test_sweeps_pass_degenerate_breakpoints(name):
    problem = sheetlp.load(case(name))
    costs = [{variable.name: -1} for variable in problem.variables]
    rhs = {row.name: at % 3 - 1 for at, row in enumerate(problem.constraints)}
    sweeps = [{"rhs": rhs}, *({"cost": cost} for cost in costs), {"cost": costs[0], "rhs": rhs}]
    for swept in answers(problem._replace(what_if=node([{"sweep": sweep} for sweep in sweeps]))):
        assert_sweep_is_right(problem, swept)


def test_a_what_if_does_not_cycle_under_the_first_tie_rule():
    beale = sheetlp.load(case("cycling-beale"))
    costs = {variable.name: cost for variable, cost in zip(beale.variables, beale.objective, strict=True)}
    flat = beale._replace(
        objective=(Fraction(0),) * len(costs),
        options=beale.options._replace(ties="first"),
        what_if=node([{"cost": costs}]),
    )
    (changed,) = answers(flat)
    assert sheetlp.solve(beale, ties="first").status == "cycling"
    assert read_solution(changed.trace).objective == sheetlp.solve(beale).objective


@pytest.mark.parametrize(
    ("what_if", "tests"),
    [
        ({"cost": {"x3": "13/6"}}, []),
        ({"cost": {"x3": 3}}, ["primal"]),
        ({"rhs": {"c3": 10}}, ["dual"]),
        ({"column": {"x3": {"c2": 3}}}, ["primal"]),
        ({"new_constraint": "x1 + x2 <= 10"}, ["dual"]),
        ({"new_constraint": "x1 + x2 = 10"}, ["forced"]),
        ({"new_variable": {"y": {"cost": -1, "column": {"c2": 1}, "bounds": "free"}}}, ["forced"]),
    ],
)
def test_a_change_goes_on_from_the_optimum(what_if, tests):
    (changed,) = answers(sheetlp.load(case("workshop"))._replace(what_if=node([what_if])))
    assert [step.test for step in changed.trace.pivots] == tests
