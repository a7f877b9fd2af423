"""Puts the sheets of a workbook together, in the order in which they depend on each other."""

from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from math import isclose
from typing import NamedTuple

from sheetlp.errors import suggest
from sheetlp.notation.style import Style
from sheetlp.options import Options
from sheetlp.problem import Problem
from sheetlp.sheets.answer import Answer, answer_sheet
from sheetlp.sheets.context import Context
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.presentation import tableaux_sheet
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

CLASSROOM_SIZE = 30
"""With more variables or more constraints than this, a workbook gets no further sheet unasked."""


def _is_small(problem: Problem) -> bool:
    return max(len(problem.variables), len(problem.constraints)) <= CLASSROOM_SIZE


def _is_plane(problem: Problem) -> bool:
    return len(problem.variables) == 2 and _is_small(problem)


class Further(NamedTuple):
    """A sheet that not every workbook has. Its module is imported only when it is wanted."""

    maker: str
    """Under `sheetlp.sheets`, the function from a `Context` to the sheet, or to None if it cannot apply."""
    comes_unasked: Callable[[Problem], bool]
    needs: str = ""
    """Where it cannot always apply, what it needs."""

    def make(self, context: Context) -> Sheet | None:
        module, _, function = self.maker.rpartition(".")
        sheet: Sheet | None = getattr(import_module(f"sheetlp.sheets.{module}"), function)(context)
        return sheet


FURTHER: dict[str, Further] = {
    # In the order of the workbook's tabs.
    "graph": Further("graph.sheet.graph_sheet", _is_plane, "two variables, and at most 60 constraints"),
    "dual": Further("dual.sheet.dual_sheet", _is_small),
    "sensitivity": Further("sensitivity.sheet.sensitivity_sheet", _is_small, "a problem with an optimum"),
    "what-if": Further("what_if.sheet.what_if_sheet", lambda p: bool(p.what_if), "a `what_if:` list"),
    "solver": Further("solver.solver_sheet", lambda _: False),
}
_ALWAYS = ("problem", "tableaux", "answer")


class Book(NamedTuple):
    sheets: list[Sheet]
    warnings: list[str]


def make_book(trace: Trace, style: Style) -> Book:
    asked = asked_sheets(trace.form.problem.options)
    problem = ProblemSheet(trace.form.problem)
    tableaux = tableaux_sheet(trace, style, problem.inputs)
    answer, tolerances, warnings = _calibrate(problem.inputs, tableaux)
    for warning in warnings:
        answer.page.section()
        answer.page.say(warning, looks.WARNING)
    sheets = [
        problem.finish(answer, tolerances, warnings, _HINT),
        tableaux.finish(answer.status, tolerances.tolerance),
        answer.page.sheet(),
    ]
    further = _further(Context(trace, style, problem.inputs, answer, tolerances, tableaux), asked)
    return Book(sheets + further.sheets, warnings + further.warnings)


def asked_sheets(options: Options) -> list[str]:
    """The words of `--sheets`, in lower case."""
    known = [*FURTHER, "all", "none", *_ALWAYS]
    spellings = {name.replace("-", ""): name for name in known}
    asked = []
    for word in options.sheets.replace(",", " ").split():
        name = spellings.get(word.lower().replace("-", "").replace("_", ""))
        if name is None:
            raise options.error("sheets", f"`{word}` is not a sheet", suggest(word, known))
        asked.append(name)
    return asked


def _further(context: Context, asked: list[str]) -> Book:
    problem, book = context.inputs.problem, Book([], [])
    for name, further in FURTHER.items():
        by_default = not asked and further.comes_unasked(problem)
        if by_default or name in asked or "all" in asked or (name == "solver" and problem.options.solver):
            missing = f"There is no {name.capitalize()} sheet, as it needs"
            try:
                sheet = further.make(context)
            except OverflowError:
                book.warnings.append(f"{missing} numbers beyond 1e308, which a spreadsheet cannot hold.")
                continue
            if sheet:
                book.sheets.append(sheet)
            elif name in asked:
                book.warnings.append(f"{missing} {further.needs}.")
    return book


def _calibrate(inputs: Inputs, tableaux: TableauxSheet) -> tuple[Answer, Tolerances, list[str]]:
    """The Answer sheet under the first tolerances with which doubles reach the exact answer."""
    evidence, replay = tableaux.evidence(), tableaux.replay
    candidates = list(replay.candidates())
    for tolerances in candidates:
        answer = answer_sheet(inputs, evidence, tolerances)
        if doubles_agree(answer):
            return answer, tolerances, [] if replay.separates(tolerances) else [SOME_CELLS]
    return answer_sheet(inputs, evidence, candidates[0]), candidates[0], [NO_ANSWER]


def doubles_agree(answer: Answer) -> bool:
    if answer.status.double != answer.status.exact:
        return False
    for figure in (answer.objective, *answer.solution):
        if isinstance(figure.exact, Fraction | int):
            assert isinstance(figure.double, float | int)
            if not isclose(figure.double, figure.exact, rel_tol=_AGREEMENT):
                return False
    return True
