"""Grades the files of a class, and settles whose each is and which count."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Any

from sheetlp.course.assignment import Assignment
from sheetlp.course.marker import Job, Marked, Marker, refusal_for
from sheetlp.course.matching import Match
from sheetlp.course.people import Student, file_stem
from sheetlp.course.workers import Failure, Limits, Workers
from sheetlp.grading.result import Result
from sheetlp.reports.graded import Absent, Entry, Graded

MARKED = "marked"


def mark_all(
    assignment: Assignment, matches: Sequence[Match], scratch: Path, out: Path | None, limits: Limits
) -> list[Marked]:
    copies = out and out / MARKED
    if copies:
        copies.mkdir()
    marker, stems = Marker(assignment, scratch, copies), set[str]()
    jobs = [_job(match, stems) for match in matches]
    marked: dict[int, Marked] = {}
    seen: dict[Any, Any] = {}
    with Workers(marker, limits) as workers:
        for at, outcome in workers.run("Grading", jobs):
            if isinstance(outcome, Failure):
                outcome = marker(jobs[at]._replace(content=refusal_for(outcome, limits)))
            marked[at] = outcome._replace(result=_sharing(outcome.result, seen))
    if copies:
        # A worker that was stopped may have left half a copy.
        for name in {path.name for path in copies.iterdir()} - {each.copy for each in marked.values()}:
            (copies / name).unlink()
    return [marked[at] for at in range(len(jobs))]


def _sharing(result: Result, seen: dict[Any, Any]) -> Result:
    """Most of a result is the same as in a classmate's, and a large class need hold that only once."""
    lines, findings = (tuple(seen.setdefault(x, x) for x in part) for part in (result.lines, result.findings))
    tableaux = seen.setdefault(result.tableaux, result.tableaux)
    return result._replace(lines=lines, findings=findings, tableaux=tableaux)


def _job(match: Match, stems: set[str]) -> Job:
    name, trail, content = match.submission
    stem = file_stem(match.id or PurePosixPath(trail[-1]).stem, stems)
    return Job(name, content, match.student.id if match.student else None, stem)


def _attribute(
    matches: Sequence[Match], marked: Sequence[Marked], students: Sequence[Student]
) -> list[Match]:
    """A file whose name says nothing goes to the student whose numbers it solves, if they have no other."""
    present = {match.student for match in matches}
    missing = {student.id: student for student in students if student not in present}
    return [
        match if match.id else match._replace(student=missing.get(each.result.solves or ""))
        for match, each in zip(matches, marked, strict=True)
    ]


def compile_results(
    assignment: Assignment,
    matches: Sequence[Match],
    marked: Sequence[Marked],
    students: Sequence[Student],
    due: datetime | None,
) -> tuple[Graded, list[Match]]:
    """The batch in order of name, and the match that goes with each of its entries."""
    files: defaultdict[object, list[tuple[Entry, Match]]] = defaultdict(list)
    for match, each in zip(_attribute(matches, marked, students), marked, strict=True):
        files[match.owner].append((_entry(match, each, bool(students), due), match))
    pairs = sorted(
        (pair for own in files.values() for pair in _choose(own)), key=lambda p: p[0].who.casefold()
    )
    absent = [Absent(each.id, each.name, each.section) for each in students if each not in files]
    graded = Graded(assignment.title, assignment.rubric.max_score, [entry for entry, _ in pairs], absent)
    return graded, [match for _, match in pairs]


def _entry(match: Match, marked: Marked, has_roster: bool, due: datetime | None) -> Entry:
    claim, student, result = match.claim, match.student, marked.result._replace(student=match.id)
    notes = []
    if student and result.solves == student.id:
        result = result._replace(solves=None)
        notes.append("The file's name does not say whose it is, so it was matched by its numbers.")
    elif has_roster and not student:
        stranger = claim and f"{claim.platform} names a student who matches no one person on the roster."
        notes.append(stranger or "The file's name does not say whose it is. Put the student's id in it.")
    return Entry(
        result,
        student.name if student else claim.name if claim else "",
        student.section if student else "",
        late=bool(claim and (claim.late or (due and claim.time and claim.time > due))),
        superseded=match.superseded,
        notes=tuple(notes),
        marked=marked.copy and f"{MARKED}/{marked.copy}",
    )


def _choose(own: list[tuple[Entry, Match]]) -> list[tuple[Entry, Match]]:
    """Of files handed in together, the one with the best score counts."""

    def merit(entry: Entry) -> tuple[float, bool, bool]:
        is_readable = all(finding.kind != "unreadable" for finding in entry.result.findings)
        return -1 if entry.result.score is None else entry.result.score, is_readable, not entry.late

    (best, match), *others = sorted(own, key=lambda pair: merit(pair[0]), reverse=True)
    if any(entry.result.score is not None for entry, _ in others):
        best = best._replace(
            notes=(*best.notes, "This student has several workbooks. The best score counts.")
        )
    return [(best, match), *((entry._replace(counted=False), match) for entry, match in others)]
