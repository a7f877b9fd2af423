"""Keys earn full marks, handouts none, and a handout gives nothing away."""

from itertools import product
from zipfile import ZipFile

import openpyxl
import pytest

from sheetlp import api
from sheetlp.course.assign import assign
from sheetlp.course.people import Student
from sheetlp.course.record import read_record
from sheetlp.grading.grade import grade_workbook
from sheetlp.notation.style import built_in_styles
from sheetlp.options import CHOICES
from tests.course.students import worked
from tests.workbooks import stored

FEED = """
minimize: 6 barley + 5 soy
subject_to:
  energy: 3 barley + soy >= 12
  protein: barley + 2 soy >= 9
  storage: barley + soy <= 10
"""


def assigned(folder, text, students=(), **options):
    folder.mkdir(exist_ok=True)
    (folder / "problem.yaml").write_text(text)
    assign(api.prepared(folder / "problem.yaml", options), folder, students)
    return read_record(folder)


def marks(folder, assignment):
    key, handout = (
        grade_workbook(folder / kind / "assignment.xlsx", assignment.problem, assignment.rubric)
        for kind in ("keys", "handouts")
    )
    return key.score, key.findings, handout.score


@pytest.mark.parametrize(("method", "style"), list(product(CHOICES["method"], built_in_styles())))
def test_a_key_earns_full_marks_and_a_handout_none(tmp_path, method, style):
    is_given = (CHOICES["method"].index(method) + len(style)) % 2 == 0
    rubric = f"assignment: {{give_first_tableau: {is_given}, ask: [shadow-prices, ranges]}}"
    assert marks(tmp_path, assigned(tmp_path, FEED + rubric, method=method, style=style)) == (10, (), 0)


@pytest.mark.parametrize(
    "text",
    [
        "maximize: x + y\nsubject_to: [x - y <= 2, -3 x + y <= 3]",
        "maximize: x + 2 y\nsubject_to: [x + y <= 2, 2 x + y >= 7]",
        "maximize: 2 x + 3 y + 4\nsubject_to: [x + 2 y <= 14, 3 x + y = 12]\nbounds: [1 <= x <= 9]",
        "maximize: x + 5 y\nsubject_to: [x + y <= 4, x + 3 y <= 6]\nassignment: {rule: bland}",
    ],
    ids=["unbounded", "infeasible", "bounds and an equality", "a required rule"],
)
def test_so_it_is_for_other_kinds_of_problem(tmp_path, text):
    assert marks(tmp_path, assigned(tmp_path, text)) == (10, (), 0)


@pytest.mark.parametrize(
    ("method", "style"), [("lift", "minus-b"), ("two-phase", "z-top"), ("auxiliary", "cj-zj")]
)
def test_a_handout_that_is_filled_in_earns_full_marks(tmp_path, method, style):
    assignment = assigned(tmp_path, FEED, [Student("1")], method=method, style=style)
    worked(tmp_path, "1").save(tmp_path / "work.xlsx")
    result = grade_workbook(tmp_path / "work.xlsx", assignment.problems()["1"], assignment.rubric)
    assert (result.score, result.findings) == (10, ())


def parts(path):
    with ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def test_handouts_with_other_answers_differ_only_in_the_problem(tmp_path):
    """One ends after one pivot, one after two with fractions, and one is unbounded."""
    packages = []
    for number, rows in enumerate(
        ("x + 9 y <= 4, x + y <= 9", "7 x + y <= 4, x + 5 y <= 6", "x - y <= 4, x - 3 y <= 6")
    ):
        assigned(tmp_path / str(number), f"maximize: 3 x + 2 y\nsubject_to: [{rows}]")
        packages.append(parts(tmp_path / str(number) / "handouts/assignment.xlsx"))
    differing = {name for package in packages for name in package if package[name] != packages[0].get(name)}
    assert differing == {"xl/worksheets/sheet2.xml"}


def test_a_given_first_tableau_is_all_that_is_given(tmp_path):
    assigned(tmp_path, FEED + "assignment: {give_first_tableau: true}", method="two-phase")
    path = tmp_path / "handouts/assignment.xlsx"
    sheet = openpyxl.load_workbook(path)["Tableaux"]
    second = next(cell.row for cell in sheet["A"] if cell.value == "Tableau 1")
    numbers = [place for place, value in stored(path).items() if not isinstance(value, str)]
    assert {title for title, _ in numbers} == {"Problem", "Tableaux"}
    given = [sheet[address] for title, address in numbers if title == "Tableaux"]
    assert len(given) == 5 * 8
    assert max(cell.row for cell in given) < second
    assert len({(cell.fill.fgColor.rgb, cell.font.b) for cell in given}) == 1, "no pivot is marked"


def test_there_are_more_blocks_than_a_long_path_needs(tmp_path):
    rows = "[x <= 5, 4 x + y <= 25, 8 x + 4 y + w <= 125]"
    assigned(tmp_path, f"maximize: 4 x + 2 y + w\nsubject_to: {rows}")
    handout, key = (
        sum(
            str(value).startswith("Tableau ")
            for value in stored(tmp_path / kind / "assignment.xlsx").values()
        )
        for kind in ("handouts", "keys")
    )
    assert (key, handout) == (8, 16)


def test_a_name_stays_text(tmp_path):
    assigned(tmp_path, FEED, [Student("../1", "=1+1")])
    cell = openpyxl.load_workbook(tmp_path / "handouts/1.xlsx")["Instructions"]["A2"]
    assert (cell.data_type, cell.value[:4]) == ("s", "=1+1")
    assert "'=1+1" in (tmp_path / "students.csv").read_text(encoding="utf-8")
