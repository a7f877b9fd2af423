"""Every method, rule and tie rule gives the exact answer, with a certificate."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

import sheetlp
from sheetlp.options import CHOICES
from tests.corpus import CASES
from tests.oracles import assert_agrees_with_highs, assert_proved
from tests.random_problems import random_problem

SAFE_TIES = [ties for ties in CHOICES["ties"] if ties != "first"]
COMBINATIONS = list(product(CHOICES["method"], CHOICES["rule"], SAFE_TIES))


def assert_expected(problem, solution, expected):
    assert solution.status == expected["status"]
    assert solution.objective == (Fraction(expected["objective"]) if "objective" in expected else None)
    for name, value in expected.get("variables", {}).items():
        assert solution.variables[name] == Fraction(value)
    assert_proved(problem, solution)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_combination_on_every_case(path):
    problem = sheetlp.load(path)
    for method, rule, ties in COMBINATIONS:
        assert_expected(problem, sheetlp.solve(problem, method=method, rule=rule, ties=ties), CASES[path])
    for method, free, equalities in product(CHOICES["method"], CHOICES["free"], CHOICES["equalities"]):
        solution = sheetlp.solve(problem, method=method, free=free, equalities=equalities)
        assert_expected(problem, solution, CASES[path])


@pytest.mark.parametrize(("index", "combination"), list(enumerate(COMBINATIONS)), ids=str)
def test_random_problems_against_certificates_and_highs(index, combination):
    method, rule, ties = combination
    for seed in range(20 * index, 20 * index + 20):
        conversion = {
            "free": CHOICES["free"][seed % 3 == 0],
            "equalities": CHOICES["equalities"][seed % 4 == 0],
        }
        problem = random_problem(seed, most=7, method=method, rule=rule, ties=ties, seed=seed, **conversion)
        solution = sheetlp.solve(problem)
        assert_proved(problem, solution)
        assert_agrees_with_highs(problem, solution.status, solution.objective)


def test_the_random_problems_cover_every_outcome():
    outcomes = Counter(sheetlp.solve(random_problem(seed)).status for seed in range(200))
    assert min(outcomes[status] for status in ("optimal", "infeasible", "unbounded")) >= 20


@pytest.mark.parametrize(("rule", "ties"), list(product(CHOICES["rule"], SAFE_TIES)))
def test_the_dual_method_does_not_loop_on_the_dual_of_beales_problem(problem_from, rule, ties):
    problem = problem_from(BEALE_DUAL)
    assert sheetlp.solve(problem, method="dual", rule=rule, ties=ties).objective == Fraction(1, 20)


def test_but_it_does_if_the_first_tie_is_taken(problem_from):
    assert sheetlp.solve(problem_from(BEALE_DUAL), method="dual", ties="first").status == "cycling"


BEALE_DUAL = """
variables: [u, v, w]
minimize: w
subject_to:
  - 1/4 u + 1/2 v >= 3/4
  - -60 u - 90 v >= -150
  - -1/25 u - 1/50 v + w >= 1/50
  - 9 u + 3 v >= -6
"""
