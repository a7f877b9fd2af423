"""The first sheet: whose assignment it is, what to do, and how it is marked."""

from collections.abc import Iterator

from sheetlp.course.assignment import Assignment
from sheetlp.course.people import Student
from sheetlp.grading.form import TITLE
from sheetlp.grading.rubric import Rubric
from sheetlp.reports.wording import PARTS
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.page import Page
from sheetlp.words import counted, listed
from sheetlp.xlsx.model import Sheet

_RULES = {
    "any": "Any legal pivot is right.",
    "largest": "Always bring in the variable whose coefficient improves the objective fastest.",
    "greatest-gain": "Always bring in the variable whose pivot improves the objective most.",
    "steepest-edge": "Always bring in the variable with the steepest edge.",
    "bland": "Always choose the pivot by Bland's rule.",
}
_MEANINGS = {
    "setup": "The first tableau states the problem.",
    "pivots": "Each pivot is a right choice, and the work goes on to the end.",
    "arithmetic": "Each tableau follows from the one before it.",
    "formulas": "The cells hold formulas that would work for other numbers too.",
    "answer": "The answer is what your last tableau shows.",
}
_EXTRAS = {"shadow-prices": "the shadow prices", "ranges": "the allowable increases and decreases"}
_STEP = looks.TEXT._replace(indent=1)


def instructions_sheet(assignment: Assignment, student: Student | None, is_key: bool) -> Sheet:
    page, rubric = Page("Instructions"), assignment.rubric
    page.frozen_columns = 0
    page.widen(1, 16)
    page.say(assignment.title, looks.TITLE)
    if student:
        details = (student.name, f"ID {student.id}", student.section)
        page.say("  ·  ".join(filter(None, details)), looks.VERDICT)
    if is_key:
        page.say("This is the key. It shows one right path, and is not for handing out.", looks.WARNING)
    if rubric.instructions:
        page.section()
        page.say(rubric.instructions)
    page.section("What to do")
    for number, step in enumerate(_steps(assignment, student is not None), 1):
        page.say(f"{number}. {step}", _STEP)
    _write_marking(page, rubric)
    return page.sheet()


def _steps(assignment: Assignment, has_student: bool) -> Iterator[str]:
    rubric = assignment.rubric
    whose = " Its numbers are yours alone." if has_student and assignment.vary else ""
    yield f"Read the linear program on the Problem sheet.{whose}"
    if rubric.give_first_tableau:
        yield "Go to the Tableaux sheet, where the first tableau is filled in for you."
    else:
        yield "On the Tableaux sheet, fill in the first tableau."
    if rubric.allow_typed:
        how = f"with formulas or by typing, to within {rubric.tolerance:g}"
    else:
        how = "with formulas that refer to the tableau before it; typed numbers lose points"
    yield f"Choose a pivot, and make the next tableau in the next block {how}. {_RULES[rubric.rule]}"
    yield "Go on until a tableau shows the problem to be optimal, infeasible or unbounded."
    asked = listed(["its value", "the variables", *(_EXTRAS[extra] for extra in rubric.ask)])
    yield f'On the sheet "{TITLE}", choose the status. If there is an optimum, give {asked}.'
    yield "Save the workbook as .xlsx, and hand it in."


def _write_marking(page: Page, rubric: Rubric) -> None:
    page.section(f"How it is marked, out of {rubric.max_score:g}")
    for part, points in rubric.points._asdict().items():
        if points:
            meaning = _MEANINGS[part]
            if part == "formulas" and rubric.allow_typed:
                meaning = "Where you use formulas, they would work for other numbers too."
            page.put(page.row, 1, PARTS[part], looks.LABEL)
            page.put(page.row, 2, counted(round(points, 2), "point"), looks.TEXT)
            page.say(meaning, column=3)
    page.say("A mistake costs once: each step is checked against your own previous tableau.", looks.NOTE)
