"""Real files from outside the project."""

import json
from fractions import Fraction

import highspy
import pytest

import sheetlp
from sheetlp.read import load
from tests.corpus import CORPUS, needs_corpus
from tests.oracles import assert_agrees_with_highs

pytestmark = needs_corpus
NETLIB = json.loads((CORPUS / "netlib/expected.json").read_text()) if CORPUS else {}
QUICK = ["afiro", "sc50a", "sc50b", "kb2", "galenet", "itest2", "itest6", "woodinfe"]


def objective_of(expected):
    return Fraction(expected["objective"]) if expected["status"] == "optimal" else None


@pytest.mark.parametrize("name", NETLIB)
def test_netlib_is_read_as_the_problem_with_the_known_optimum(name, tmp_path):
    problem = load(CORPUS / "netlib" / name)
    assert_agrees_with_highs(problem, NETLIB[name]["status"], objective_of(NETLIB[name]))
    model = highspy.Highs()
    model.silent()
    model.readModel(str(CORPUS / "netlib" / name))
    model.writeModel(str(tmp_path / "highs.lp"))
    assert_agrees_with_highs(load(tmp_path / "highs.lp"), NETLIB[name]["status"], objective_of(NETLIB[name]))


@pytest.mark.parametrize("name", QUICK)
def test_the_quick_netlib_problems_give_their_exact_answers(name):
    solution, expected = sheetlp.solve(load(CORPUS / "netlib" / f"{name}.mps")), NETLIB[f"{name}.mps"]
    assert (solution.status, solution.objective) == (expected["status"], objective_of(expected))


@pytest.mark.parametrize("name", ["solver-small.xlsx", "solver-stale-names.xlsx"])
def test_solver_workbooks_give_their_optimum(name):
    expected = json.loads((CORPUS / "workbooks/expected.json").read_text())[name]
    assert sheetlp.solve(load(CORPUS / "workbooks" / name)).objective == objective_of(expected)
