"""Puts the sheets of a workbook together, in the order in which they depend on each other."""

from fractions import Fraction
from math import isclose
from typing import NamedTuple

from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Answer, answer_sheet
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.problem import ProblemSheet
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.simplex.trace import Trace
from sheetlp.xlsx.model import Sheet

_AGREEMENT = 1e-9
_HINT = "Retype one, and the other sheets follow for as long as the same pivots work."
_SCALE = "This problem's numbers differ so much in size that a spreadsheet, which keeps about 15 digits, "
_STORED = "The figures stored in the file are exact, but recalculating replaces them. "
_RESCALE = "Use units that bring the numbers closer together, or rely on `sheetlp solve`."
NO_ANSWER = f"{_SCALE}may not reach the exact answer. {_STORED}{_RESCALE}"
SOME_CELLS = (
    f"{_SCALE}reaches the answer but may misjudge some entries and ratios on the way. {_STORED}{_RESCALE}"
)


class Book(NamedTuple):
    sheets: list[Sheet]
    warnings: list[str]


def make_book(trace: Trace, style: Style) -> Book:
    problem = ProblemSheet(trace.form.problem)
    tableaux = TableauxSheet(trace, style, problem.inputs)
    answer, tolerances, warnings = _calibrate(problem.inputs, tableaux)
    for warning in warnings:
        answer.page.section()
        answer.page.say(warning, looks.WARNING)
    sheets = [
        problem.finish(answer, tolerances, warnings, _HINT),
        tableaux.finish(answer.status, tolerances.tolerance),
        answer.page.sheet(),
    ]
    return Book(sheets, warnings)


def _calibrate(inputs: Inputs, tableaux: TableauxSheet) -> tuple[Answer, Tolerances, list[str]]:
    """The Answer sheet under the first tolerances with which doubles reach the exact answer."""
    evidence, replay = tableaux.evidence(), tableaux.replay
    candidates = list(replay.candidates())
    for tolerances in candidates:
        answer = answer_sheet(inputs, evidence, tolerances)
        if _doubles_agree(answer):
            return answer, tolerances, [] if replay.separates(tolerances) else [SOME_CELLS]
    return answer_sheet(inputs, evidence, candidates[0]), candidates[0], [NO_ANSWER]


def _doubles_agree(answer: Answer) -> bool:
    if answer.status.double != answer.status.exact:
        return False
    for figure in (answer.objective, *answer.solution):
        if isinstance(figure.exact, Fraction | int):
            assert isinstance(figure.double, float | int)
            if not isclose(figure.double, figure.exact, rel_tol=_AGREEMENT):
                return False
    return True
