"""The dual as a problem file."""

import json

import pytest

import sheetlp
from sheetlp.analysis.dual import dual_problem
from sheetlp.write.yaml_problem import yaml_text
from tests import command
from tests.corpus import CASES, case
from tests.random_problems import random_problem

DUAL_STATUS = {"optimal": {"optimal"}, "unbounded": {"infeasible"}, "infeasible": {"unbounded", "infeasible"}}


@pytest.fixture
def printed_dual(problem_from):
    return lambda problem: problem_from(yaml_text(dual_problem(problem)))


def assert_strong_duality(problem, dual):
    solution, partner = sheetlp.solve(problem), sheetlp.solve(dual)
    assert partner.status in DUAL_STATUS[solution.status]
    assert partner.objective == solution.objective
    if solution.status == "optimal" and not solution.sensitivity.degenerate:
        assert list(partner.variables.values())[: len(solution.duals)] == list(solution.duals.values())
    return solution


def test_strong_duality_and_the_dual_of_the_dual(printed_dual):
    statuses = set()
    for seed in range(120):
        problem = random_problem(seed)
        dual = printed_dual(problem)
        solution, again = assert_strong_duality(problem, dual), sheetlp.solve(printed_dual(dual))
        assert (again.status, again.objective) == (solution.status, solution.objective)
        statuses.add(solution.status)
    assert len(statuses) == 3


def test_every_case_has_a_dual(printed_dual):
    for problem in map(sheetlp.load, CASES):
        assert_strong_duality(problem, printed_dual(problem))


def test_any_names_are_read_back(problem_from, printed_dual):
    names = [
        "=cmd",
        "raw wood",
        "RAW WOOD",
        'a "b"',
        "c1",
        "upper_x",
        "x₁",
        "x1",
        "#N/A",
        "and",
        "1e3",
        "木材",
        "a\nb",
    ]
    rows = {name: f"x + {k} y1 <= {k * k + 20}" for k, name in enumerate(names)}
    problem = problem_from(json.dumps({"max": "2x + 3 y1 + 7", "subject_to": rows, "bounds": ["x <= 15"]}))
    dual = printed_dual(problem)
    assert len({variable.name for variable in dual.variables} - {"x", "y1"}) == len(names) + 1
    assert assert_strong_duality(problem, dual).status == "optimal"


def test_the_command_prints_the_textbook_table():
    text = """
min: x - y + 2w + 5
subject_to: {a: x + y >= 1, b: x - w <= 4, c: y + w = 2}
bounds: [y <= 0, w free]
"""
    assert command.sheetlp("dual", "-", stdin=text).stdout.splitlines() == [
        "maximize: y_a + 4 y_b + 2 y_c + 5",
        "variables: [y_a, y_b, y_c]",
        "subject_to:",
        "  x: y_a + y_b <= 1",
        "  y: y_a + y_c >= -1",
        "  w: -y_b + y_c = 2",
        "bounds:",
        "  - y_b <= 0",
        "  - y_c free",
    ]


def test_solve_prints_the_ranges():
    found = json.loads(command.sheetlp("solve", case("workshop"), "--json").stdout)
    assert found["sensitivity"]["variables"]["x3"] == {"increase": "1/6", "decrease": "inf"}
    assert found["sensitivity"]["constraints"]["c1"] == {"increase": "inf", "decrease": "18"}
    assert found["degenerate"] is False
    lines = command.sheetlp("solve", case("workshop")).stdout.splitlines()
    assert ["x3", "0", "-1/6", "1/6", "inf"] in [line.split() for line in lines]
