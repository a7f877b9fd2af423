"""The workbooks of `build` are right work, and get no free pass."""

from itertools import cycle, product

import pytest
from openpyxl import load_workbook
from openpyxl.utils import rows_from_range

from sheetlp import build, load
from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Rubric
from sheetlp.options import CHOICES
from tests.corpus import case
from tests.grading.sheets import BAKERY, places, problem_from
from tests.random_problems import random_problem

PROBLEMS = (
    "lift-feasible",
    "free-and-equality",
    "lift-infeasible",
    "shortest-path",
    "unbounded-after-phase1",
    "auxiliary-2",
    "fixed-variable-optimal",
    "free-variable-negative-optimum",
    "campaign",
)
STYLES = ("minus-b", "z-top", "cj-zj", "dictionary")
BUILDS = [
    (name, {"method": method, "style": style, "ties": ties, "free": way, "equalities": way})
    for (method, style), name, ties, way in zip(
        product(CHOICES["method"], STYLES),
        cycle(PROBLEMS),
        cycle(("lexicographic", "perturb", "bland")),
        cycle(("eliminate", "eliminate", "split", "eliminate", "split")),
    )
]
BUILDS += [
    ("workshop", {"pivots": "x1,x3,x2"}),
    ("cycling-beale", {"ties": "first"}),
    ("no-constraints-unbounded", {}),
    ("zero-rows-harmless", {"method": "big-m", "style": "z-top"}),
    ("zero-rows-harmless", {"method": "big-m"}),
    ("graph-2", {"method": "revised", "ties": "perturb"}),
    ("many-optima", {"method": "revised", "style": "cj-zj", "ties": "perturb"}),
    ("redundant-equality", {"method": "two-phase"}),
    ("redundant-equality-transport", {"ties": "perturb"}),
    ("tiny-coefficient-infeasible", {"live": True, "style": "z-top"}),
    ("unbounded-after-phase1", {"method": "auxiliary", "style": "z-top", "ties": "perturb"}),
    ("free-zero-column-no-cost", {}),
    ("lift-feasible", {"live": True}),
    ("workshop", {"live": True, "style": "cj-zj"}),
    ("unbounded-after-phase1", {}),
    ("unbounded-after-phase1", {"method": "revised", "style": "z-top"}),
    ("shortest-path", {"live": True, "style": "z-top"}),
    ("lower-limits-exhaust-equality", {"live": True, "style": "dictionary"}),
    ("redundant-equality-transport", {"method": "revised", "style": "dictionary", "ties": "perturb"}),
]
MISREAD = {
    "a free variable in the revised method": (639, {"method": "revised", "style": "z-top"}),
    "a free variable before a lift": (2099, {"method": "revised", "style": "z-top"}),
    "prices pass for the row of a lift": (980, {"method": "revised"}),
    "a split equality repeats a bound": (495, {"method": "two-phase", "equalities": "split"}),
    "two equations are opposite but for b": (954, {}),
    "parallel equations are lifted": (2974, {"style": "z-top"}),
    "an empty equation is lifted": (6019, {"style": "cj-zj"}),
    "a lifted b passes for a slack": (4303, {"method": "rotate"}),
    "a pivot on a free variable changes nothing": (20534, {"method": "dual", "style": "cj-zj"}),
    "no costs, and zj is 0": (1262, {"method": "big-m", "style": "cj-zj", "free": "split"}),
    "the objective ends as a residue": (5532, {"method": "two-phase"}),
    "the answer passes for a pivot past a ray": (1619, {"style": "z-top"}),
    "a ray at once passes for the dual": (1796, {"live": True}),
}


def grade_without_names(path, problem):
    """As if a student had laid it out, with nothing to say where the tableaux are."""
    book = load_workbook(path)
    for name in [name for name in book.defined_names if name.startswith("tableau_")]:
        del book.defined_names[name]
    book.save(path)
    return grade_workbook(path, problem, Rubric())


@pytest.mark.parametrize(
    ("name", "options"), BUILDS, ids=lambda x: x if isinstance(x, str) else " ".join(map(str, x.values()))
)
def test_a_built_workbook_is_right(name, options, tmp_path):
    build(case(name), tmp_path / "built.xlsx", **options)
    result = grade_without_names(tmp_path / "built.xlsx", load(case(name)))
    assert (result.findings, result.score) == ((), 10)


@pytest.mark.parametrize(("seed", "options"), MISREAD.values(), ids=MISREAD)
def test_a_built_workbook_that_is_easily_misread(seed, options, tmp_path):
    build(problem := random_problem(seed, most=4), tmp_path / "built.xlsx", **options)
    result = grade_without_names(tmp_path / "built.xlsx", problem)
    assert (result.findings, result.score) == ((), 10)


@pytest.mark.parametrize(
    ("seed", "method"), [(2089, "revised"), (2998, "revised"), (3132, "revised"), (3091, "two-phase")]
)
def test_names_tell_a_small_tableau_from_the_numbers_beside_it(seed, method, tmp_path):
    problem = random_problem(seed, most=4)
    build(problem, tmp_path / "built.xlsx", method=method, ties="perturb", free="split")
    result = grade_workbook(tmp_path / "built.xlsx", problem, Rubric())
    assert (result.findings, result.score) == ((), 10)


@pytest.mark.parametrize(("name", "kind"), [("tableau_1", "arithmetic"), ("objective", "answer")])
def test_a_built_workbook_that_was_changed_is_not(name, kind, tmp_path):
    build(case("workshop"), tmp_path / "built.xlsx")
    book = load_workbook(tmp_path / "built.xlsx")
    ((sheet, area),) = book.defined_names[name].destinations
    cell = next(rows_from_range(area.replace("$", "")))[-1]
    book[sheet][cell] = -20
    book.save(tmp_path / "built.xlsx")
    assert places(grade_workbook(tmp_path / "built.xlsx", load(case("workshop")), Rubric())) == [(kind, cell)]


def test_a_live_workbook_that_is_edited_until_it_needs_a_lift(tmp_path):
    build(
        problem_from(tmp_path, BAKERY.replace("+ 2 x2 <= 18", "- 2 x2 <= 18")),
        tmp_path / "live.xlsx",
        live=True,
    )
    book = load_workbook(tmp_path / "live.xlsx")
    (flour,) = (cell for row in book["Problem"] for cell in row if cell.value == 18)
    flour.value = -4
    book.save(tmp_path / "live.xlsx")
    edited = problem_from(tmp_path, BAKERY.replace("+ 2 x2 <= 18", "- 2 x2 <= -4"))
    result = grade_workbook(tmp_path / "live.xlsx", edited, Rubric())
    assert (result.findings, result.score) == ((), 10)
