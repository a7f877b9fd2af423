"""What a worker does with one submission."""

from pathlib import Path
from typing import NamedTuple

from sheetlp.course.assignment import Assignment
from sheetlp.course.office import as_xlsx
from sheetlp.course.submissions import MAX_FILE_BYTES, TOO_LARGE, Refusal
from sheetlp.course.workers import Failure, Limits
from sheetlp.grading.classmates import Classmates
from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.result import Result, unreadable
from sheetlp.reports.marked.copy import write_marked


class Job(NamedTuple):
    name: str
    content: Path | Refusal
    student: str | None
    """Their id, if they are on the roster."""
    stem: str
    """Of the marked-up copy."""


class Marked(NamedTuple):
    result: Result
    copy: str | None


class Marker:
    """`copies` is the folder for marked-up copies, if they are wanted."""

    def __init__(self, assignment: Assignment, scratch: Path, copies: Path | None) -> None:
        self._title, self._problem, self._rubric = assignment.title, assignment.problem, assignment.rubric
        self._problems = assignment.problems()
        self._classmates = Classmates(self._problems) if self._problems and assignment.vary else None
        self._scratch, self._copies = scratch, copies

    def __call__(self, job: Job) -> Marked:
        content = self._workbook(job.content) if isinstance(job.content, Path) else job.content
        if isinstance(content, Refusal):
            return self._with_copy(job, None, unreadable(job.name, None, self._rubric.max_score, *content))
        student = job.student if job.student in self._problems else None
        problem = self._problem if student is None else self._problems[student]
        result = grade_workbook(content, problem, self._rubric, self._classmates, student)
        return self._with_copy(job, content, result._replace(file=job.name))

    def _workbook(self, path: Path) -> Path | Refusal:
        return TOO_LARGE if path.stat().st_size > MAX_FILE_BYTES else as_xlsx(path, self._scratch)

    def _with_copy(self, job: Job, source: Path | None, result: Result) -> Marked:
        if self._copies is None:
            return Marked(result, None)
        return Marked(result, write_marked(source, result, self._title, self._copies, job.stem))


def refusal_for(failure: Failure, limits: Limits) -> Refusal:
    reasons = {
        "out-of-time": f"Grading this file took longer than the limit of {limits.seconds} s.",
        "out-of-memory": f"Grading this file took more memory than the limit of {limits.megabytes:,} MB.",
        "crashed": "The grader stopped while it read this file, which says nothing of the work.",
    }
    return Refusal(failure.cause, reasons[failure.cause])
