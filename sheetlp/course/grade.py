"""From submissions to everything that `sheetlp grade` writes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from sheetlp.course.assignment import Assignment
from sheetlp.course.batch import MARKED, compile_results, mark_all
from sheetlp.course.gradebook import Gradebook
from sheetlp.course.matching import Match, find_students, match_files
from sheetlp.course.people import Directory, Student
from sheetlp.course.roster import read_roster
from sheetlp.course.staging import staged
from sheetlp.course.submissions import gather
from sheetlp.course.workers import Limits
from sheetlp.errors import InputError, Place
from sheetlp.files import check_output, replacing
from sheetlp.grading.result import Result
from sheetlp.reports.graded import Graded
from sheetlp.reports.page import page_pieces
from sheetlp.reports.tables import grade_rows, json_pieces, marked_copies, write_csv
from sheetlp.words import listed

RESULTS, GRADES, REPORT = "results.json", "grades.csv", "report.html"


class Request(NamedTuple):
    submissions: Sequence[Path]
    limits: Limits
    out: Path | None = None
    roster: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    due: datetime | None = None


class Done(NamedTuple):
    graded: Graded
    upload: Path | None
    """The gradebook, filled in."""
    notices: list[str]


def grade(assignment: Assignment, request: Request) -> Done:
    out = request.out
    gradebook = Gradebook(request.gradebook, assignment.title, request.column) if request.gradebook else None
    students = _students(assignment, request, gradebook)
    upload = _upload_path(request, gradebook)
    outputs = [out / name for name in (RESULTS, GRADES, REPORT, MARKED)] if out else []
    outputs += [upload] if upload else []
    inputs = [path for path in (request.roster, request.gradebook) if path]
    _check_outputs(outputs, [*inputs, *request.submissions])
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory(prefix="sheetlp-", ignore_cleanup_errors=True)))
        submissions = gather(request.submissions, scratch, ignored=[*outputs, *inputs])
        draft = stack.enter_context(staged(out, _earlier_copies(out))) if out else None
        matches = match_files(submissions, students)
        marked = mark_all(assignment, matches, scratch, draft, request.limits)
        graded, matches = compile_results(assignment, matches, marked, students, request.due)
        if draft:
            _write_reports(graded, draft)
        notices = []
        if gradebook and upload:
            notices = _fill(gradebook, graded, matches, draft / upload.name if draft else upload)
    return Done(graded, upload, notices)


def _students(assignment: Assignment, request: Request, gradebook: Gradebook | None) -> list[Student]:
    """The class: those who were given the assignment, else those on a roster, else those in the gradebook."""
    if assignment.tasks and request.roster:
        fix = "leave out `--roster`. To add students, run `sheetlp assign` again with the new roster."
        raise InputError("this assignment has its own roster", fix, Place("--roster"))
    students = read_roster(request.roster).students if request.roster else assignment.students
    if gradebook is None:
        return students
    # The gradebook may know them by the ids that the platform puts in its file names.
    directory = Directory(gradebook.roster.students)
    return [_also_known_as(each, directory.same_as(each)) for each in students] or gradebook.roster.students


def _also_known_as(student: Student, other: Student | None) -> Student:
    return student._replace(aliases=(*student.aliases, other.id, *other.aliases)) if other else student


def _upload_path(request: Request, gradebook: Gradebook | None) -> Path | None:
    if not (gradebook and request.gradebook):
        return None
    if request.out:
        return request.out / f"gradebook{gradebook.suffix}"
    return request.gradebook.with_name(f"{request.gradebook.stem}-filled{gradebook.suffix}")


def _check_outputs(outputs: Sequence[Path], inputs: Sequence[Path]) -> None:
    sources = {path.resolve() for path in inputs}
    for output in filter(Path.exists, outputs):
        real = output.resolve()
        if any(source.is_relative_to(real) for source in sources):
            message = "this is among the files to read, and grading would write over it"
            raise InputError(message, "choose another folder for `--out`.", Place(str(output)))
        if output.name != MARKED:
            check_output(output)


def _earlier_copies(out: Path) -> list[Path]:
    """The marked-up copies of the last run into this folder, which must not mix with the new ones."""
    with suppress(OSError, ValueError):
        return [out / MARKED / Path(copy).name for copy in marked_copies(out / RESULTS)]
    return []


def _write_reports(graded: Graded, folder: Path) -> None:
    _write_text(folder / RESULTS, json_pieces(graded))
    _write_text(folder / REPORT, page_pieces(graded))
    write_csv(folder / GRADES, grade_rows(graded))


def _write_text(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(pieces)


def _fill(gradebook: Gradebook, graded: Graded, matches: Sequence[Match], path: Path) -> list[str]:
    there = gradebook.roster.students
    directory = Directory(there)
    by_file = find_students(
        [match.submission for match in matches], [match.claim for match in matches], there
    )
    results: dict[Student, Result] = {}
    lost = []
    for entry, match, named in zip(graded.entries, matches, by_file, strict=True):
        row = named or (directory.same_as(match.student) if match.student else None)
        if entry.counted and entry.result.score is not None:
            if row is None or row in results:
                lost.append(entry.who)
            else:
                results[row] = entry.result
    filled = gradebook.filled(results)
    with replacing(path) as file:
        file.write(filled.content)
    return [filled.notice, *([f"The gradebook has no row for {listed(lost)}."] if lost else [])]


def summary(done: Done, request: Request) -> Iterator[str]:
    """What was written, and where."""
    if out := request.out:
        yield f"Wrote {REPORT}, {GRADES}, {RESULTS} and {MARKED}/ to {out}."
    if done.upload:
        yield f"Wrote {done.upload} for upload."
    yield from done.notices
