"""What grading one workbook gives: findings, and a score explained line by line."""

from typing import Literal, NamedTuple

Kind = Literal[
    "setup",
    "pivot-choice",
    "arithmetic",
    "formula",
    "typed-value",
    "typed-multiplier",
    "label",
    "unfinished",
    "answer",
    "wrong-problem",
    "unreadable",
    "needs-review",
]


class Finding(NamedTuple):
    """One thing to tell the student. `sheet` and `cell` are None when it is about the whole file."""

    kind: Kind
    sheet: str | None
    cell: str | None
    message: str
    """Whole sentences that do not start with the cell's address. It may quote the student's text."""
    cause: str
    """A short name that stays the same from one student to the next, such as `missing-dollar`."""
    follows: tuple[str, ...] = ()
    """Other cells of the sheet that share this mistake or inherit it, and cost nothing extra."""


class ScoreLine(NamedTuple):
    """The points for one part of the rubric, and why."""

    part: str
    score: float
    max_score: float
    reason: str


class Result(NamedTuple):
    file: str
    student: str | None
    score: float | None
    """None when the file has to be marked by a person."""
    max_score: float
    tableaux: tuple[str, ...] = ()
    """The numbers of each tableau found, in the order of the work, as `Sheet1!A2:E4`."""
    findings: tuple[Finding, ...] = ()
    lines: tuple[ScoreLine, ...] = ()
    solves: str | None = None
    """The classmate whose numbers the file solves, if it does not solve the problem it was graded for."""


def unreadable(file: str, student: str | None, max_score: float, cause: str, message: str) -> Result:
    """The result for a file that could not be graded. It has no score, which is not a score of 0."""
    return Result(
        file, student, None, max_score, findings=(Finding("unreadable", None, None, message, cause),)
    )
