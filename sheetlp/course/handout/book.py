"""Puts a handout or a key together. They have the same four sheets."""

from fractions import Fraction

from sheetlp.course.assignment import Assignment
from sheetlp.course.handout.answers import answer_sheet, right_answers
from sheetlp.course.handout.blocks import blocks_sheet
from sheetlp.course.handout.instructions import instructions_sheet
from sheetlp.course.people import Student
from sheetlp.sheets.inputs import Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import literal
from sheetlp.sheets.presentation import tableaux_sheet
from sheetlp.sheets.problem import ProblemSheet
from sheetlp.simplex.trace import Trace
from sheetlp.xlsx.model import Area, Sheet

# Not fitted to the later tableaux, as a key's are, since a handout must owe them nothing.
_USUAL = Tolerances(1e-9, 1e-9)
_SCIENTIFIC = looks.QUIET_NUMBER._replace(number_format=f"0E+00{looks.MARGIN}")


def handout(assignment: Assignment, student: Student | None, trace: Trace) -> list[Sheet]:
    statement = ProblemSheet(trace.form.problem)
    return [
        instructions_sheet(assignment, student, is_key=False),
        _finish(statement, _USUAL),
        blocks_sheet(assignment, trace, statement.inputs, _USUAL.tolerance),
        answer_sheet(statement.problem, assignment.rubric, {}),
    ]


def key(assignment: Assignment, student: Student | None, trace: Trace) -> list[Sheet]:
    statement = ProblemSheet(trace.form.problem)
    tableaux = tableaux_sheet(trace, assignment.style, statement.inputs)
    tolerances = next(iter(tableaux.replay.candidates()))
    answers = answer_sheet(statement.problem, assignment.rubric, right_answers(tableaux, assignment.rubric))
    return [
        instructions_sheet(assignment, student, is_key=True),
        _finish(statement, tolerances),
        tableaux.finish(literal(trace.outcome.status), tolerances.tolerance),
        answers,
    ]


def _finish(statement: ProblemSheet, tolerances: Tolerances) -> Sheet:
    page = statement.page
    page.paragraph(
        2, 1, "The shaded cells hold the problem. Refer to them, and leave them as they are.", looks.NOTE
    )
    page.section()
    page.put(page.row, 1, "tolerance", looks.QUIET_LABEL)
    page.put(page.row, 2, Fraction(tolerances.absolute), _SCIENTIFIC, None)
    page.define("tolerance", Area(page.row, 2, page.row, 2))
    page.say("An entry of a tableau this close to 0 is shown as 0.", looks.NOTE._replace(indent=1), column=3)
    return page.sheet()
