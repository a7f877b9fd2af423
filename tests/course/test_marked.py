"""A marked-up copy is the student's whole workbook, with marks and feedback added."""

import io
import re
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment

from sheetlp.course.record import read_record
from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.result import Finding, Result
from sheetlp.reports.marked.copy import write_marked
from tests.course.students import saved, worked, zipped
from tests.workbooks import stored

FAULTY, FOLLOWING = "FFF8C9C0", "FFFDEBD9"


def parts(content):
    with ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist()}


def marked(tmp_path, content, *findings):
    (tmp_path / "in.xlsx").write_bytes(content)
    result = Result("in.xlsx", None, 9, 10, findings=findings)
    return tmp_path / write_marked(tmp_path / "in.xlsx", result, "Title", tmp_path, "out")


def at(sheet, cell, message="Wrong.", follows=()):
    return Finding("arithmetic", sheet, cell, message, "slip", follows)


def small_book():
    book = openpyxl.Workbook()
    book.active.title = "It's <mine>"
    book.active.append([1, None, "=A1*2", '=A1&"<"', "=1/0"])
    book.active["C1"].number_format = "0.000"
    return book


def test_the_copy_of_a_students_work_is_marked_and_grades_the_same(tmp_path, bakery):
    assignment = read_record(bakery)
    worked(bakery, "4102", "wrong-row").save(tmp_path / "work.xlsx")
    result = grade_workbook(tmp_path / "work.xlsx", assignment.problems()["4102"], assignment.rubric)
    copy = tmp_path / write_marked(tmp_path / "work.xlsx", result, "Bakery", tmp_path, "copy")
    (finding,) = result.findings
    book = openpyxl.load_workbook(copy)
    cell = book["Tableaux"][finding.cell]
    assert (cell.fill.fgColor.rgb, cell.comment.text) == (FAULTY, finding.message)
    assert book["Tableaux"][finding.follows[0]].fill.fgColor.rgb == FOLLOWING
    assert (
        [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == [book.active.title] == ["Feedback"]
    )
    assert finding.message in stored(copy).values()
    again = grade_workbook(copy, assignment.problems()["4102"], assignment.rubric)
    assert again._replace(file="work.xlsx") == result


def test_stored_results_are_kept(tmp_path, key):
    copy = marked(tmp_path, key(4101), at("Tableaux", "B20"))
    assert {place: v for place, v in stored(copy).items() if place[0] != "Feedback"} == stored(
        tmp_path / "in.xlsx"
    )


def test_missing_results_are_stored_and_formulas_and_formats_kept(tmp_path):
    copy = marked(tmp_path, saved(small_book()), at("It's <mine>", "C1", "=1+1 <b>"), at("It's <mine>", "B1"))
    assert [stored(copy)["It's <mine>", address] for address in ("C1", "D1", "E1")] == [2, "1<", "#DIV/0!"]
    sheet, feedback = openpyxl.load_workbook(copy)
    assert (sheet["C1"].value, sheet["C1"].number_format) == ("=A1*2", "0.000")
    assert [cell.fill.fgColor.rgb == FAULTY for cell in sheet[1]] == [False, True, True, False, False]
    message = next(cell for cell in feedback["B"] if cell.value == "=1+1 <b>")
    assert (message.data_type, message.offset(column=-1).hyperlink.location) == ("s", "'It''s <mine>'!C1")


def test_charts_notes_and_a_sheet_called_feedback_survive(tmp_path):
    book = small_book()
    chart = BarChart()
    chart.add_data(Reference(book.active, 1, 1))
    book.active.add_chart(chart)
    book.active["A1"].comment = Comment("My own note", "me")
    book.create_sheet("feedback")
    copy = marked(tmp_path, content := saved(book), at("It's <mine>", "C1"))
    before, after = parts(content), parts(copy.read_bytes())
    assert all(after[name] == before[name] for name in before if re.search("chart|drawing|omment", name))
    again = openpyxl.load_workbook(copy)
    assert again.sheetnames == ["It's <mine>", "feedback", "Feedback 2"]
    assert again.worksheets[0]["A1"].comment.text == "My own note"


def test_a_package_whose_tags_have_a_prefix(tmp_path):
    files = parts(saved(small_book()))
    for name in ("xl/workbook.xml", "xl/styles.xml", "xl/worksheets/sheet1.xml"):
        files[name] = re.sub(rb"(</?)(?=\w+[ />])", rb"\1x:", files[name]).replace(b"xmlns=", b"xmlns:x=")
    copy = marked(tmp_path, zipped(tmp_path / "x.zip", files).read_bytes(), at("It's <mine>", "C1"))
    cell = openpyxl.load_workbook(copy, data_only=True).worksheets[0]["C1"]
    assert (cell.value, cell.fill.fgColor.rgb, cell.comment.text) == (2, FAULTY, "Wrong.")


def test_a_workbook_with_macros_keeps_its_kind(tmp_path):
    files = parts(saved(small_book()))
    files["[Content_Types].xml"] = files["[Content_Types].xml"].replace(
        b"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main"
    )
    assert marked(tmp_path, zipped(tmp_path / "x.zip", files).read_bytes()).name == "out.xlsm"


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04 cut short"])
def test_without_a_workbook_there_is_still_feedback(tmp_path, content):
    classmate = Finding("wrong-problem", None, None, "For the teacher.", "classmate")
    said = stored(marked(tmp_path, content, at(None, None, "Why."), classmate)).values()
    assert "Why." in said
    assert "For the teacher." not in said
