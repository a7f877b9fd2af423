from fractions import Fraction

import pytest

import sheetlp
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import Constraint, Problem, Variable
from tests.command import sheetlp as run
from tests.corpus import case


@pytest.mark.parametrize(
    ("options", "place", "fix"),
    [
        ({"method": "two-phase"}, "--method", "`--method lift`"),
        ({"method": "revised"}, "--method", "`--method lift`"),
        ({"rule": "random"}, "--rule", "`--rule largest`, `greatest-gain`, `steepest-edge` or `bland`"),
        ({"ties": "first"}, "--ties", "`--ties lexicographic` or `bland`"),
        ({"ties": "perturb"}, "--ties", "`--ties lexicographic` or `bland`"),
        ({"free": "split"}, "--free", "`--free eliminate`"),
        ({"equalities": "split"}, "--equalities", "`--equalities eliminate`"),
        ({"pivots": "x1"}, "--pivots", "drop-down"),
        ({"rule": "greatest-gain", "ratios": "entering"}, "--ratios", "`--ratios all`"),
        ({"sheets": "all"}, "--sheets", "`--sheets none`"),
        ({"solver": True}, "--solver", "`--no-solver`"),
        ({"blocks": 0}, "--blocks", "that range"),
        ({"blocks": 10**9}, "--blocks", "that range"),
        ({"live": False, "blocks": 5}, "--blocks", "add `--live`"),
    ],
    ids=str,
)
def test_a_refusal_names_the_flag_and_what_works(options, place, fix, tmp_path):
    with pytest.raises(InputError) as caught:
        sheetlp.build(case("workshop"), tmp_path / "live.xlsx", **{"live": True, **options})
    assert str(caught.value.place) == place
    assert fix in caught.value.fix
    assert not list(tmp_path.iterdir())


def test_what_ifs_are_left_out_only_on_request(tmp_path):
    problem = sheetlp.load(case("two-formulas"))._replace(what_if=Node("anything", Place("problem.yaml", 7)))
    with pytest.raises(InputError, match=r"(?s)problem.yaml:7.*`--sheets none`"):
        sheetlp.build(problem, tmp_path / "live.xlsx", live=True)
    assert sheetlp.build(problem, tmp_path / "live.xlsx", live=True, blocks=2, sheets="none").warnings == []


def square(size):
    ones = (Fraction(1),) * size
    rows = tuple(Constraint(f"c{i}", ones, "<=", Fraction(1)) for i in range(size))
    return Problem("maximize", ones, tuple(Variable(f"x{j}") for j in range(size)), rows)


@pytest.mark.parametrize(
    ("size", "blocks", "fix"), [(30, 500, "`--blocks 79` or fewer"), (300, None, "`sheetlp solve`")]
)
def test_too_large_a_workbook_is_refused(size, blocks, fix, tmp_path):
    with pytest.raises(InputError, match="more than 500,000 cells") as caught:
        sheetlp.build(square(size), tmp_path / "live.xlsx", live=True, blocks=blocks)
    assert fix in caught.value.fix


def test_the_command_points_at_an_option_in_the_file(tmp_path):
    (tmp_path / "problem.yaml").write_text("maximize: x\nsubject_to: [x <= 1]\noptions:\n  method: dual\n")
    result = run("build", "problem.yaml", "live.xlsx", "--live", cwd=tmp_path)
    assert result.returncode == 2
    assert "problem.yaml:4:11: a live workbook does not work with `--method dual`" in result.stderr
