"""Grade one workbook."""

import re
from itertools import product
from pathlib import Path

from sheetlp.grading.checks.answers import check_answers
from sheetlp.grading.checks.arithmetic import check_numbers
from sheetlp.grading.checks.case import Case, Charge
from sheetlp.grading.checks.doubts import uncomputed, without_work
from sheetlp.grading.checks.ending import check_ending
from sheetlp.grading.checks.formulas import check_formulas
from sheetlp.grading.checks.labels import check_labels
from sheetlp.grading.checks.pivots import check_pivots
from sheetlp.grading.classmates import Classmates
from sheetlp.grading.follow.block import Block
from sheetlp.grading.follow.chain import doubtful_cells
from sheetlp.grading.follow.likeliest import find_work
from sheetlp.grading.follow.rivals import rival_works
from sheetlp.grading.follow.standard import standard_forms
from sheetlp.grading.follow.work import Work
from sheetlp.grading.identify import identify
from sheetlp.grading.result import Finding, Result, unreadable
from sheetlp.grading.rubric import Rubric
from sheetlp.grading.score import no_points, score_lines, total
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.package import Unreadable
from sheetlp.grading.workbook.references import address
from sheetlp.problem import Problem

_REREADINGS = 4
_HABITS = ("typed-value", "typed-multiplier")
_CLASSMATE = Finding(
    "wrong-problem",
    None,
    None,
    "This file solves the numbers set for another student. It is graded against those, with no penalty.",
    "classmate",
)


def grade_workbook(
    path: Path,
    problem: Problem,
    rubric: Rubric,
    classmates: Classmates | None = None,
    student: str | None = None,
) -> Result:
    """Grade an .xlsx or .xlsm file, whatever its name. A bad file is a result, never an exception.

    `problem` is the student's own, or the teacher's original when nobody knows whose file this is. If the
    file solves a classmate's numbers instead, it is graded against those, and `Result.solves` says whose.
    `Result.file` is the file's name without its folder. Only MemoryError is left to the caller.
    """
    blank = Result(path.name, student, None, rubric.max_score)
    try:
        return grade_book(Book.open(path), problem, rubric, classmates, blank)
    except Unreadable as error:
        return unreadable(path.name, student, rubric.max_score, error.cause, error.message)
    except BaseException as error:
        # The engine's panics are not of the kind Exception, and their class cannot be imported.
        is_failure = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if not is_failure or isinstance(error, MemoryError | TimeoutError):
            raise
        message = (
            f"The grader failed on this workbook ({type(error).__name__}), which says nothing of the work."
        )
        return blank._replace(findings=(Finding("needs-review", None, None, message, "grader-failed"),))


def grade_book(
    book: Book, problem: Problem, rubric: Rubric, classmates: Classmates | None, blank: Result
) -> Result:
    if flawless := _flawless_as_named(book, problem, rubric, blank):
        return flawless
    problem, work, owner = identify(book, problem, rubric.tolerance, classmates)
    if work is None or (work.opening.is_statement and not work.steps):
        finding = without_work(book, problem, work)
        result = blank._replace(findings=(*uncomputed(book, []), finding))
        if result.findings[0].kind != "needs-review":
            result = result._replace(score=0, lines=no_points(rubric, "No tableau of this problem is there."))
    else:
        result = _most_charitable(Case(book, problem, rubric, work), blank)
    if owner is None:
        return result
    told = (_CLASSMATE,) if blank.student not in (None, owner) else ()
    return result._replace(solves=owner, findings=(*told, *result.findings))


def _flawless_as_named(book: Book, problem: Problem, rubric: Rubric, blank: Result) -> Result | None:
    """The names in a built workbook say where to look first. What stands there is checked like any work."""
    if (view := book.only_named_tableaux()) is None:
        return None
    forms = standard_forms(problem)
    # If the likeliest form has a flaw, each of the others gets its own turn.
    for tried in (forms, *([form] for form in forms if len(forms) > 1)):
        work = find_work(view, tried, rubric.tolerance)
        if work and _is_worth_grading(work):
            result = _most_charitable(Case(book, problem, rubric, work), blank)
            return None if result.findings else result
    return None


def _is_worth_grading(work: Work) -> bool:
    return not (work.opening.flaws or work.has_wrong_cells or (work.opening.may_be_data and not work.steps))


def _most_charitable(case: Case, blank: Result) -> Result:
    """Before anything is charged, see whether the fault lies in the cells that were taken for tableaux.

    Another reading has to account for as much of the work, so that it cannot win by leaving a mistake out.
    """
    best = _grade_case(case, blank)
    for _ in range(_REREADINGS):
        if not best.findings:
            break
        work, before = case.work, best
        for rival in rival_works(work, _first_trouble(case, best), case.problem):
            if rival.covers(case.work):
                other = Case(case.book, case.problem, case.rubric, rival)
                result = _grade_case(other, blank)
                if result.score is not None and _doubt(other, result) < _doubt(case, best):
                    case, best = other, result
                if not best.findings:
                    return best
        if best is before:
            break
    return best


def _doubt(case: Case, result: Result) -> tuple[bool, int, int]:
    return result.score is None, len(result.findings), case.work.oddities


def _first_trouble(case: Case, result: Result) -> int | None:
    """The first tableau with a finding that a misreading could cause. A finding elsewhere counts as last."""
    sheets = case.book.sheets
    indexes = {(sheets[cell[0]].name, address(cell)): index for cell, index in case.cells.items()}
    # A label or a cB belongs to the tableau that it stands beside.
    for index, block in enumerate(case.blocks):
        sheet, _, left = block.frame.corner
        for row, column in product(block.frame.rows, range(max(left - 3, 1), left)):
            indexes.setdefault((sheets[sheet].name, address((sheet, row, column))), index)
    doubted = (finding for finding in result.findings if finding.kind not in _HABITS or case.work.oddities)
    return min(
        (indexes.get((f.sheet or "", f.cell or ""), len(case.blocks) - 1) for f in doubted), default=None
    )


def _grade_case(case: Case, blank: Result) -> Result:
    book, last = case.book, case.blocks[-1]
    result = blank._replace(tableaux=tuple(_area(book, block) for block in case.work.blocks))
    doubts = tuple(uncomputed(book, doubtful := doubtful_cells(book, last)))
    if doubtful:
        return result._replace(findings=doubts)
    slips = [*check_numbers(case), *check_pivots(case)]
    ending = check_ending(case, has_erred=any(charge.part for charge in slips))
    charges = sorted([*slips, *check_formulas(case), *check_labels(case)], key=lambda charge: charge.step)
    charges.append(Charge(ending.finding))
    is_lost = ending.finding is not None and ending.finding.kind == "needs-review"
    if not is_lost:
        charges += check_answers(case, ending)
    result = result._replace(findings=(*doubts, *(charge.finding for charge in charges if charge.finding)))
    if is_lost:
        return result
    lines = score_lines(case.rubric, charges, len(case.steps), ending.steps_left)
    return result._replace(score=total(lines, case.rubric), lines=lines)


def _area(book: Book, block: Block) -> str:
    frame = block.frame
    numbers, name = book.sheets[frame.sheet].numbers, book.sheets[frame.sheet].name
    columns = [c for c in frame.shown_columns if any(c in numbers.get(row, ()) for row in frame.all_rows)]
    first, last = (0, min(frame.all_rows), min(columns)), (0, max(frame.all_rows), max(columns))
    sheet = name if re.fullmatch(r"[^\W\d]\w*", name) else "'{}'".format(name.replace("'", "''"))
    return f"{sheet}!{address(first)}:{address(last)}"
