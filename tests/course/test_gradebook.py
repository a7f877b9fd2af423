"""Each platform's export comes back with the scores in it and nothing else changed."""

import pytest

from sheetlp.course.gradebook import Gradebook
from sheetlp.errors import InputError
from sheetlp.grading.result import Result
from tests.course.students import zipped

CANVAS = (
    "Student,ID,Section,Quiz (1),LP (2),Final Score\r\n"
    "  Points Possible,,,5,10,(read only)\r\nBo,7,A,4,{},80\r\n"
)


def filled(tmp_path, content, column=None, title="Bakery", encoding="utf-8", score=8.5):
    (tmp_path / "export.csv").write_bytes(content.encode(encoding))
    gradebook = Gradebook(tmp_path / "export.csv", title, column)
    results = {student: Result("file", student.id, score, 10) for student in gradebook.roster.students}
    return gradebook.filled(results).content.decode(encoding)


@pytest.mark.parametrize(
    ("export", "score", "encoding"),
    [
        (CANVAS, "8.5", "utf-8-sig"),
        (CANVAS.replace(",10,", ",20.000,"), "17", "utf-8"),
        (CANVAS.replace(",", ";").replace("Bo", "Zoë"), "8,5", "cp1252"),
        (
            "Username\tLast Access\tTotal [Total Pts: up to 10 Score] |1\t"
            "LP [Total Pts: 100 Score] |2\r\nbo\t\t\t{}\r\n",
            "85",
            "utf-16",
        ),
        (
            "OrgDefinedId,LP Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\r\n#7,{},#\r\n",
            "8.5",
            "utf-8",
        ),
        ("Name,ID,Tutor,Homework\r\nBo,7,Al,{}\r\n", "8.5", "utf-8"),
    ],
    ids=["canvas", "out of 20", "semicolons", "blackboard", "brightspace", "a teacher's own"],
)
def test_the_score_goes_in_its_column(tmp_path, export, score, encoding):
    assert filled(tmp_path, export.format(""), encoding=encoding) == export.format(score)


def test_moodle_gets_a_comment_too(tmp_path):
    export = "Identifier,Full name,Grade,Maximum Grade,Feedback comments\r\nParticipant 5,Bo,{},100.00,{}\r\n"
    assert filled(tmp_path, export.format("", "")) == export.format(
        85, "Score: 8.5 / 10. No mistakes were found."
    )


@pytest.mark.parametrize(
    ("export", "title", "expected"),
    [
        ("Student,ID,Section\nBo,7,A", "Bakery", "Student,ID,Section,Bakery\r\nBo,7,A,8.5\r\n"),
        ("Student,ID,Section\nBo,7,A", "Final Score", "Student,ID,Section,Final-Score\r\nBo,7,A,8.5\r\n"),
        (
            "Username,End-of-Line Indicator\n#bo,#",
            "LP",
            "Username,LP Points Grade,End-of-Line Indicator\r\n#bo,8.5,#\r\n",
        ),
    ],
)
def test_a_column_is_added_where_there_is_none(tmp_path, export, title, expected):
    assert filled(tmp_path, export, title=title) == expected


def test_no_score_is_not_a_zero(tmp_path):
    assert filled(tmp_path, CANVAS.format(""), score=None) == CANVAS.format("")


def test_a_doubt_about_the_column_is_the_teachers_to_settle(tmp_path):
    with pytest.raises(InputError, match=r"`--column`: use one of `Quiz`, `LP`"):
        filled(tmp_path, CANVAS.format("3"))
    assert filled(tmp_path, CANVAS.format("3"), column="lp") == CANVAS.format("8.5")
    assert filled(tmp_path, CANVAS.format("3"), title="LP") == CANVAS.format("8.5")
    with pytest.raises(InputError, match="not the heading of one grade column"):
        filled(tmp_path, CANVAS.format(""), column="ID")


def test_a_moodle_download_reaches_the_worksheet_by_participant(tmp_path, grading, key):
    files = {"Rui Costa_9_assignsubmission_file/a.xlsx": key(4103)}
    export = "Identifier,Full name,Grade\r\nParticipant 4103,Linh Dang,\r\nParticipant 9,Rui Costa,{}\r\n"
    (tmp_path / "sheet.csv").write_bytes(export.format("").encode())
    grading(zipped(tmp_path / "moodle.zip", files), gradebook=tmp_path / "sheet.csv")
    assert (tmp_path / "sheet-filled.csv").read_bytes().decode() == export.format(10)
    assert (tmp_path / "sheet.csv").read_bytes().decode() == export.format("")


def test_the_gradebook_tells_whose_username_it_is(tmp_path, grading, key):
    files = {f"HW_{user}_attempt_2025-10-10-12-00-00_a.xlsx": key(4103) for user in ("rc", "stranger")}
    (tmp_path / "export.csv").write_text("Last Name,First Name,Username\nCosta,Rui,rc\n")
    graded = grading(zipped(tmp_path / "all.zip", files), gradebook=tmp_path / "export.csv")
    assert [(e.result.student, e.result.findings, e.result.solves, len(e.notes)) for e in graded.entries] == [
        ("4103", (), None, 0),
        ("stranger", (), "4103", 1),
    ]
    assert (tmp_path / "export-filled.csv").read_text().endswith("Costa,Rui,rc,10\n")
