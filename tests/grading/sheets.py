"""Write a workbook from a picture of its cells, and grade it."""

from fractions import Fraction

from openpyxl import Workbook
from openpyxl.formula.translate import Translator

from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Rubric
from sheetlp.read import load

BAKERY = """
maximize: 3 x1 + 5 x2
subject_to:
  oven: x1 + 2 x2 <= 14
  flour: 3 x1 + 2 x2 <= 18
"""
"""The optimum is 36, at x1 = 2 and x2 = 6. The shadow prices are 9/4 and 1/4."""

FIRST = """
Basis | x1 | x2 | s1 | s2 | b
s1    | 1  | 2  | 1  | 0  | 14
s2    | 3  | 2  | 0  | 1  | 18
z     | 3  | 5  | 0  | 0  | 0
"""
SECOND = """
Basis | x1                  | x2 | s1 | s2 | b
x2    | =B2/$C2             | >  | >  | >  | >
s2    | =B3-B$2*$C3/$C$2    | >  | >  | >  | >
z     | =B4-B$2*$C4/$C$2    | >  | >  | >  | >
"""
THIRD = """
Basis | x1                  | x2 | s1 | s2 | b
x2    | =B7-B$8*$B7/$B$8    | >  | >  | >  | >
x1    | =B8/$B8             | >  | >  | >  | >
z     | =B9-B$8*$B9/$B$8    | >  | >  | >  | >
"""
SOLVED = FIRST + SECOND + THIRD
"""Tableaux in B2:F4, B7:F9 and B12:F14."""


def write(path, *pictures, **edits):
    """A sheet for each picture. `>` is the formula to its left, filled across; `'` starts a text."""
    book = Workbook()
    for index, picture in enumerate(pictures):
        sheet = book.create_sheet(f"Sheet{index + 1}")
        for row, line in enumerate(picture.strip("\n").split("\n"), 1):
            for column, text in enumerate(map(str.strip, line.split("|")), 1):
                cell = sheet.cell(row, column)
                if text == ">":
                    left = sheet.cell(row, column - 1)
                    cell.value = Translator(left.value, left.coordinate).translate_formula(cell.coordinate)
                elif text:
                    cell.value = _content(text)
    book.remove(book.active)
    for address, content in edits.items():
        book.active[address] = content
    book.save(path)
    return path


def _content(text):
    try:
        return float(Fraction(text))
    except ValueError:
        return text.removeprefix("'")


def problem_from(folder, text):
    (folder / "problem.yaml").write_text(text, encoding="utf-8")
    return load(folder / "problem.yaml")


def grade(folder, *pictures, problem=BAKERY, rubric=None, **edits):
    path = write(folder / "work.xlsx", *pictures, **edits)
    return grade_workbook(path, problem_from(folder, problem), rubric or Rubric())


def places(result):
    return [(finding.kind, finding.cell) for finding in result.findings]
