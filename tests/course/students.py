"""A student who fills in a handout, rightly or with one slip.

`python -m tests.course.students` makes the sample class's zip again.
"""

import io
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import openpyxl

from sheetlp import load
from sheetlp.analysis.solution import read_solution
from sheetlp.course.assign import assign
from sheetlp.course.record import read_record
from sheetlp.course.roster import read_roster
from sheetlp.notation.arrangement import Arrangement
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.tableaux.block import Block
from sheetlp.simplex.row import B
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Pivot
from tests.corpus import ROOT

CLASS = ROOT / "samples" / "class"


def worked(folder, student, slip=None):
    """The handout as an openpyxl workbook, filled in. A slip is wrong-row, typed or stopped."""
    assignment = read_record(folder)
    trace = run_simplex(assignment.problems()[student], assignment.style.naming)
    book = openpyxl.load_workbook(folder / "handouts" / f"{student}.xlsx")
    sheet, shape = book["Tableaux"], Arrangement(assignment.style, trace.first)
    tops = [cell.row + 1 for cell in sheet["A"] if str(cell.value).startswith("Tableau ")]
    blocks = [Block(Page("Tableaux"), shape, top) for top in tops]
    # A dropped row or column is left empty, so each keeps the place that it has in the first tableau.
    rows = list(range(len(trace.first.rows)))
    columns = {B: B} | {j: j for j in range(len(trace.first.columns))}
    for number, (tableau, step) in enumerate(zip(trace.tableaux(), (None, *trace.steps), strict=True)):
        if slip == "stopped" and number == len(trace.steps):
            return book
        if step and not isinstance(step, Pivot):
            rows = [rows[next(iter(recipe.rows))] for recipe in step.reshape.recipes]
            columns = {B: B} | {j: columns[old] for j, old in enumerate(step.reshape.origins)}
        old, new = blocks[number - 1], blocks[number]
        for i, row in enumerate(rows):
            if i < len(tableau.basis):
                sheet.cell(new.rows[row], 1, tableau.label(i))
            for j, column in columns.items():
                if step is None or (slip == "typed" and number == len(trace.steps)):
                    content = float(shape.sign(row, column) * tableau.rows[i][j])
                elif isinstance(step, Pivot):
                    pivot = rows[step.row], columns[step.column]
                    content = _formula(
                        old, row, column, *pivot, slip == "wrong-row" and number == len(trace.steps)
                    )
                else:
                    content = f"={old.address(row, column)}"
                sheet[new.address(row, column)] = content
    _answer(book["Your answer"], read_solution(trace))
    return book


def _formula(old, row, column, pivot_row, pivot_column, takes_wrong_row):
    entry, pivot = old.address(row, column), old.address(pivot_row, pivot_column, "row column")
    if row == pivot_row:
        return f"={entry}/{pivot}"
    is_slip = takes_wrong_row and row == max(other for other in old.rows if other != pivot_row)
    above = old.address(pivot_row + is_slip, column, "row")
    return f"={entry}-{above}*{old.address(row, pivot_column, 'column')}/{pivot}"


def _answer(sheet, solution):
    answers = {"Status": solution.status}
    if solution.status == "optimal":
        figures = {"Objective value": solution.objective, **solution.variables, **solution.duals}
        answers |= {label: float(figure) for label, figure in figures.items()}
    for label in sheet["A"]:
        if label.value in answers:
            label.offset(column=1).value = answers[label.value]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(path, files):
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return path


def sample_submissions(folder):
    """The sample class's download from Canvas, by file name."""
    return {
        "abarachidi_4101_77010_bakery.xlsx": saved(worked(folder, "4101")),
        "bergströmelin_4102_77011_4102.xlsx": saved(worked(folder, "4102", "wrong-row")),
        "costarui_LATE_4103_77052_homework.xlsx": saved(worked(folder, "4103")),
        "danglinh_4104_77013_bakery.xlsx": saved(worked(folder, "4104", "typed")),
        "ezengozi_4105_77014_bakery.xlsx": saved(worked(folder, "4105", "stopped")),
        "farouksamir_4106_77015_bakery.xlsx": saved(worked(folder, "4101")),
        "grantmorag_4107_77016_bakery.pdf": b"%PDF-1.4\n%%EOF\n",
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        assign(load(CLASS / "problem.yaml"), Path(scratch), read_roster(CLASS / "roster.csv").students)
        zipped(CLASS / "submissions.zip", sample_submissions(Path(scratch)))
