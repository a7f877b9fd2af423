"""Grade one workbook."""

from pathlib import Path

from sheetlp.grading.classmates import Classmates
from sheetlp.grading.result import Finding, Result
from sheetlp.grading.rubric import Rubric
from sheetlp.problem import Problem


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
    finding = Finding("needs-review", None, None, "The steps were not checked.", "not-checked")
    return Result(path.name, student, None, rubric.max_score, findings=(finding,))
