"""Whatever a file holds, grading it gives a result."""

import zipfile

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Rubric
from sheetlp.grading.workbook import package
from tests.grading.sheets import BAKERY, FIRST, SECOND, SOLVED, grade, places, problem_from, write

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def graded(tmp_path):
    problem = problem_from(tmp_path, BAKERY)
    return lambda path: grade_workbook(path, problem, Rubric())


def rewritten(path, change):
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            new.writestr(name, change(content) if name == SHEET else content)
    return path


def causes(result):
    return [(finding.kind, finding.cause) for finding in result.findings]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "wrong-kind"),
        (b"x1,x2\n1,2\n", "wrong-kind"),
        (b"PK\x05\x06" + bytes(18), "wrong-kind"),
        (b"PK\x03\x04 and no more", "corrupt"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    ],
)
def test_what_is_no_workbook_has_no_score(content, cause, graded, tmp_path):
    (tmp_path / "work.xlsx").write_bytes(content)
    result = graded(tmp_path / "work.xlsx")
    assert (result.score, causes(result)) == (None, [("unreadable", cause)])


def test_a_missing_file_an_empty_workbook_and_a_cut_sheet(graded, tmp_path):
    assert causes(graded(tmp_path / "none.xlsx")) == [("unreadable", "not-opened")]
    assert causes(grade(tmp_path, "")) == [("unreadable", "empty")]
    cut = rewritten(write(tmp_path / "cut.xlsx", SOLVED), lambda xml: xml[:900])
    assert causes(graded(cut)) == [("unreadable", "corrupt")]


@pytest.mark.parametrize(("limit", "size"), [("MAX_UNZIPPED_BYTES", 5000), ("MAX_CELLS", 20)])
def test_a_workbook_past_a_limit(limit, size, monkeypatch, tmp_path):
    monkeypatch.setattr(package, limit, size)
    assert causes(grade(tmp_path, SOLVED)) == [("unreadable", "too-large")]


def test_stored_results_are_not_trusted(graded, tmp_path):
    path = write(tmp_path / "work.xlsx", SOLVED, F13="=F8*B8")
    stored = rewritten(
        path,
        lambda xml: xml.replace(b"F8*B8</f><v />", b"F8*B8</f><v>2</v>").replace(
            b"F8*B8</f><v></v>", b"F8*B8</f><v>2</v>"
        ),
    )
    assert load_workbook(stored, data_only=True).active["F13"].value == 2
    assert places(graded(stored)) == [("arithmetic", "F13")]


def test_shared_formulas_are_filled_in(graded, tmp_path):
    def share(xml):
        xml = xml.replace(b"<f>B2/$C2</f>", b'<f t="shared" ref="B7:F7" si="0">B2/$C2</f>')
        for column in "CDEF":
            xml = xml.replace(f"<f>{column}2/$C2</f>".encode(), b'<f t="shared" si="0"/>')
        assert xml.count(b"shared") == 5
        return xml

    assert graded(rewritten(write(tmp_path / "work.xlsx", SOLVED), share)).findings == ()


def test_comments_names_and_array_formulas(graded, tmp_path):
    book = load_workbook(write(tmp_path / "work.xlsx", SOLVED))
    book.active["A1"].comment = Comment("a note", "a student")
    book.defined_names["pivot"] = DefinedName("pivot", attr_text="Sheet1!$C$2")
    book.active["B7"] = ArrayFormula("B7:F7", "=B2:F2/pivot")
    for column in "CDEF":
        book.active[f"{column}7"] = 99
    book.save(tmp_path / "work.xlsx")
    assert graded(tmp_path / "work.xlsx").findings == ()


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=MYPIVOT(F2,C2)", "uncomputable"),
        ("=[1]Sheet1!F7", "uncomputable"),
        ("=" + "(" * 4000 + "7" + ")" * 4000, "uncomputable"),
        ("=F7+1", "circular-reference"),
        ("=F12+1", "circular-reference"),
    ],
)
def test_a_formula_that_cannot_be_computed_is_not_wrong(formula, cause, tmp_path):
    result = grade(tmp_path, SOLVED, F7=formula)
    assert (causes(result), result.findings[0].cell, result.score) == ([("needs-review", cause)], "F7", 10)


def test_the_work_after_such_a_formula_is_still_checked(tmp_path):
    result = grade(tmp_path, SOLVED, F7="=MYPIVOT(F2,C2)", D13=5)
    assert places(result) == [("needs-review", "F7"), ("arithmetic", "D13")]


def test_a_whole_tableau_that_cannot_be_computed_has_no_score(tmp_path):
    result = grade(tmp_path, FIRST + "\n" + " | =MYPIVOT(B2) | > | > | > | >\n" * 3)
    assert (result.score, [kind for kind, _ in causes(result)]) == (None, ["needs-review"])


def test_what_is_not_understood_is_not_guessed_at(tmp_path):
    result = grade(tmp_path, "I solved it on paper\nx1 = | 2")
    assert (result.score, causes(result)) == (None, [("needs-review", "not-recognized")])
    result = grade(tmp_path, FIRST + SECOND + "\n" + " | 11 | 12 | 13 | 17 | 19\n" * 3)
    assert (result.score, causes(result)) == (None, [("needs-review", "not-followed")])


def test_another_problem_earns_nothing(tmp_path):
    other = "maximize: 7 x1 + 4 x2\nsubject_to: [5 x1 + 9 x2 <= 40, 8 x1 + 6 x2 <= 33]"
    result = grade(tmp_path, SOLVED, problem=other)
    assert (result.score, causes(result)) == (0, [("wrong-problem", "other-numbers")])
