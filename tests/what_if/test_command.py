"""The `what_if:` section as a user types it, and what `solve` prints for it."""

import json

import pytest

import sheetlp
from sheetlp.errors import InputError
from sheetlp.problem import Variable
from sheetlp.read.what_if import read_what_ifs
from tests import command
from tests.corpus import ROOT
from tests.what_if.asking import BEYOND

PROBLEM = "maximize: 3 x + 2 y\nsubject_to:\n  wood: x + y <= 4\n  time: x + 3 y <= 6\nwhat_if:\n"


@pytest.fixture
def typed(tmp_path):
    def write(what_if, problem=PROBLEM):
        (tmp_path / "problem.yaml").write_text(problem + what_if, encoding="utf-8")
        return tmp_path / "problem.yaml"

    return write


@pytest.mark.parametrize(
    ("what_if", "marked", "message"),
    [
        ("- costs: {x: 1}", "costs", "did you mean `cost`?"),
        ("- cost: {z: 1}", "z", "`z` is not a variable"),
        ("- cost: {wood: 1}", "wood", "`wood` is not a variable"),
        ("- cost: {x: 1, x: 2}", "x", "twice"),
        ("- cost: {x: y}", "y", "must be a number"),
        ("- cost: 5", "5", "write it like `{x: ...}`"),
        ("- rhs: {wod: 1}", "wod", "did you mean `wood`?"),
        ("- column: {x: 3}", "3", "write it like `{wood: ...}`"),
        ("- new_variable: {x: {cost: 1}}", "x", "is in the problem already"),
        ("- new_variable: {z: {price: 1}}", "price", "is not a key of a new variable"),
        ("- new_variable: {z: {bounds: x <= 3}}", "x <= 3", "not a bound of `z`"),
        ("- new_variable: {z: {bounds: z integer}}", "z integer", "not a bound of `z`"),
        ("- new_variable: {z: {bounds: 5 <= z <= 3}}", "5 <= z <= 3", "above its upper bound"),
        ("- new_constraint: x + yy <= 3", "yy", "did you mean `y`?"),
        ("- new_constraint: x*y <= 3", "x*y", "not linear"),
        ("- new_constraint: x + y", "x + y", "has no relation"),
        ("- new_constraint: x free", "x free", "cannot make a variable free"),
        ("- new_constraint: {wood: x <= 3}", "wood", "is in the problem already"),
        ("- sweep: {cost: {x: 0}}", "{cost: {x: 0}}", "nothing moves"),
        ("- {sweep: {cost: {x: 1}}, rhs: {wood: 1}}", "{wood: 1}", "cannot share"),
        ("- title: Nothing", "title: Nothing", "changes nothing"),
        ("- x <= 3", "x <= 3", "lines of `key: value`"),
        ("  cost: {x: 1}", "cost: {x: 1}", "must be a list"),
    ],
)
def test_a_bad_what_if_is_refused_at_its_place(typed, what_if, marked, message):
    with pytest.raises(InputError) as refusal:
        read_what_ifs(sheetlp.load(typed(what_if)))
    place = refusal.value.place
    assert place.line == 6
    assert place.text[place.column - 1 :].startswith(marked)
    assert message in str(refusal.value)
    assert refusal.value.fix


@pytest.mark.parametrize(
    ("bounds", "lower", "upper"),
    [("free", None, None), ("z free", None, None), ("z <= -1", None, -1), ("[z >= 1, z <= 2]", 1, 2)],
)
def test_a_new_variable_takes_bounds_as_the_problem_does(typed, bounds, lower, upper):
    (change,) = read_what_ifs(sheetlp.load(typed(f"- new_variable: {{z: {{bounds: {bounds}}}}}")))
    assert change.problem.variables[-1] == Variable("z", lower, upper)


def test_new_constraints_are_named_as_the_problem_would_name_them(typed):
    what_if = "- new_variable: {z: {cost: 1}}\n  new_constraint:\n  - z <= x\n  - band: 1 <= x + y <= 3"
    (change,) = read_what_ifs(sheetlp.load(typed(what_if)))
    assert change.problem.constraints[2:] == (
        ("c3", (-1, 0, 1), "<=", 0),
        ("band_lower", (1, 1, 0), ">=", 1),
        ("band_upper", (1, 1, 0), "<=", 3),
    )


def test_solve_and_build_refuse_alike(typed, tmp_path):
    path, out = typed("- rhs: {wod: 1}"), tmp_path / "out.xlsx"
    solved, built = command.sheetlp("solve", path), command.sheetlp("build", path, out)
    assert (solved.returncode, built.returncode, solved.stdout) == (2, 2, "")
    assert solved.stderr == built.stderr
    assert "^^^" in solved.stderr
    assert not out.exists()


def test_solve_says_what_changed_and_what_it_cost(typed):
    what_ifs = "- rhs: {wood: 8}\n- column: {x: {wood: 2}}\n- new_constraint: x >= 5\n- sweep: {cost: {y: 1}}"
    lines = command.sheetlp("solve", typed(what_ifs), "--steps", "--style", "cj-zj").stdout.splitlines()
    assert "The right-hand side of wood goes from 4 to 8." in lines
    assert "The maximum rises by 6, from 12 to 18. From the old optimum, that took 1 dual pivot." in lines
    assert any("solved again from the start" in line for line in lines)
    assert "The problem becomes infeasible. The old basis shows this, with no pivot." in lines
    assert {"Tableau 1.1", "θ rising, tableau 2"} <= set(lines)
    assert ["1", "≤", "θ", "≤", "7", "11", "+", "θ", "3", "1"] in map(str.split, lines)


def test_json_holds_the_what_ifs_only_when_there_are_some(typed):
    *changes, sweep = json.loads(command.sheetlp("solve", ROOT / "samples/what-if.yaml", "--json").stdout)[
        "what_if"
    ]
    assert [change["objective_change"] for change in changes] == ["5/4", "-18", "1/2", "2", "-2/15"]
    assert changes[3]["variables"] == {"cakes": "6", "loaves": "0", "pies": "0", "tarts": "6"}
    assert sweep["intervals"][0] == {
        "from": "-inf",
        "to": "-24",
        "status": "infeasible",
        "objective": None,
        "variables": {},
    }
    assert sweep["intervals"][2]["objective"] == ["28", "1/6", "0"]
    assert sweep["intervals"][2]["variables"]["loaves"] == ["4", "2/3"]
    assert "what_if" not in json.loads(command.sheetlp("solve", typed(""), "--json").stdout)


def test_only_an_optimal_interval_holds_its_inner_end():
    rows = [line.split("  ")[1] for line in command.sheetlp("solve", BEYOND).stdout.splitlines()[-4:]]
    assert rows == ["θ ≤ -1", "-1 ≤ θ ≤ 1", "1 < θ ≤ 5", "θ > 5"]


def test_without_an_optimum_solve_says_why_there_are_no_answers(typed):
    result = command.sheetlp("solve", typed("- cost: {x: 2}", "max: x\nwhat_if:\n"), "--json")
    assert "what_if" not in json.loads(result.stdout)
    assert "The what-ifs are not answered" in result.stderr
    assert "this problem is unbounded" in result.stderr


def test_the_starter_file_has_every_kind():
    what_ifs = read_what_ifs(sheetlp.load(ROOT / "templates/problems/what-if.yaml"))
    assert [each.title for each in what_ifs[1:6]] == [
        "A changed right-hand side",
        "A changed column",
        "A new variable",
        "A new constraint",
        "A sweep",
    ]
