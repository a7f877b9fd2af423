"""A graded batch: each file's result, with what is known of whose it is."""

from collections import Counter
from typing import NamedTuple

from sheetlp.grading.result import Finding, Result


def is_mistake(finding: Finding) -> bool:
    """Whether it is about the work, as opposed to something that a person has to settle."""
    return finding.kind not in ("unreadable", "needs-review", "wrong-problem")


def for_the_student(result: Result) -> list[Finding]:
    """That a file solves a classmate's numbers is for the teacher to raise, or not."""
    return [finding for finding in result.findings if finding.cause != "classmate"]


class Entry(NamedTuple):
    result: Result
    name: str = ""
    section: str = ""
    late: bool = False
    counted: bool = True
    """False if another file of the same student gives their grade."""
    superseded: tuple[str, ...] = ()
    """The files of earlier attempts, which were not graded."""
    notes: tuple[str, ...] = ()
    """What the teacher should check about whose file it is."""
    marked: str | None = None
    """Where its marked-up copy is, within the output folder."""

    @property
    def who(self) -> str:
        return self.name or self.result.student or self.result.file

    @property
    def concerns(self) -> list[str]:
        """Why a person has to look at it. An unreadable file beside a workbook that counts is no reason."""
        findings = (f for f in for_the_student(self.result) if f.kind != "unreadable" or self.counted)
        doubts = (finding for finding in findings if not is_mistake(finding))
        return [*self.notes, *dict.fromkeys(finding.message for finding in doubts)]


class Absent(NamedTuple):
    """A student with no file."""

    id: str
    name: str
    section: str

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


class Mistake(NamedTuple):
    students: int
    example: Finding
    entry: Entry
    """Where the example is from."""


class Graded(NamedTuple):
    title: str
    max_score: float
    entries: list[Entry]
    absent: list[Absent]

    @property
    def counted(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.counted]

    @property
    def scores(self) -> list[float]:
        return [entry.result.score for entry in self.counted if entry.result.score is not None]

    @property
    def for_a_person(self) -> list[Entry]:
        """Those with no score come first."""
        return sorted((e for e in self.entries if e.concerns), key=lambda e: e.result.score is not None)

    def mistakes(self) -> list[Mistake]:
        """Each kind and cause of mistake, the commonest first. A student counts once for each."""
        students = Counter[tuple[str, str]]()
        examples: dict[tuple[str, str], tuple[Finding, Entry]] = {}
        for entry in self.counted:
            own = {(f.kind, f.cause): (f, entry) for f in reversed(entry.result.findings) if is_mistake(f)}
            students.update(own.keys())
            examples = own | examples
        ranked = sorted(students, key=lambda key: (-students[key], key))
        return [Mistake(students[key], *examples[key]) for key in ranked]
