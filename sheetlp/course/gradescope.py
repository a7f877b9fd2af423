"""The autograder for Gradescope: the zip to upload, and what runs there for each submission."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from sheetlp.course.batch import compile_results, mark_all
from sheetlp.course.matching import Match
from sheetlp.course.people import Directory, Student
from sheetlp.course.record import RECORD, read_record
from sheetlp.course.submissions import gather
from sheetlp.course.workers import Limits
from sheetlp.errors import InputError
from sheetlp.files import templates
from sheetlp.reports.graded import Entry
from sheetlp.reports.wording import PARTS, feedback

_LIMITS = Limits(seconds=120, megabytes=600)
"""The usual box has half a processor and 768 MB."""
_SCRIPTS = ("setup.sh", "run_autograder")
_UNIX, _PLAIN, _EXECUTABLE = 3, 0o100644, 0o100755

Json = dict[str, Any]


def write_autograder(record: Path, path: Path) -> None:
    """It carries this very release of sheetlp, so it marks as `sheetlp grade` does."""
    with ZipFile(path, "w") as archive:
        for name, content in _contents(record):
            entry = ZipInfo(name)
            entry.create_system, entry.external_attr = (
                _UNIX,
                (_EXECUTABLE if name in _SCRIPTS else _PLAIN) << 16,
            )
            archive.writestr(entry, content, ZIP_DEFLATED)


def _contents(record: Path) -> Iterator[tuple[str, str | bytes]]:
    for name in (*_SCRIPTS, "requirements.txt"):
        # Read as text, so that a checkout on Windows still gives the line ends that a shell needs.
        yield name, (templates() / "gradescope" / name).read_text(encoding="utf-8")
    yield RECORD, record.read_bytes()
    package = Path(__file__).parent.parent
    for path in sorted(package.rglob("*.py")):
        yield f"sheetlp/{path.relative_to(package).as_posix()}", path.read_bytes()
    for path in sorted((templates() / "styles").glob("*.yaml")):
        yield f"sheetlp/templates/styles/{path.name}", path.read_bytes()


def run(root: Path, source: Path) -> None:
    """Grade `submission` under the root, and write `results/results.json` there."""
    assignment = read_record(source)
    students = assignment.students
    student = _submitter(root / "submission_metadata.json", students)
    with TemporaryDirectory() as scratch:
        try:
            submissions = gather([root / "submission"], Path(scratch))
        except InputError:
            submissions = []
        matches = [Match(submission, None, student) for submission in submissions]
        marked = mark_all(assignment, matches, Path(scratch), None, _LIMITS)
    graded, _ = compile_results(assignment, matches, marked, students, None)
    best = max(graded.counted, key=lambda entry: entry.result.score or 0, default=None)
    results = _results(best) if best else {"score": 0, "output": "No file was handed in."}
    (root / "results").mkdir(exist_ok=True)
    text = json.dumps({**results, "output_format": "text", "test_output_format": "text"}, indent=2)
    (root / "results" / "results.json").write_text(text, encoding="utf-8")


def _submitter(metadata: Path, students: list[Student]) -> Student:
    """The first member of the submission who is on the roster, or else a stranger."""
    users = json.loads(metadata.read_bytes()).get("users") or [] if metadata.exists() else []
    people = [
        Student(email, user.get("name") or "", aliases=(str(user.get("sid") or ""), email.partition("@")[0]))
        for user in users
        if (email := user.get("email") or "unknown")
    ]
    found = next(filter(None, map(Directory(students).same_as, people)), None)
    return found or Student(people[0].id if people else "unknown")


def _results(entry: Entry) -> Json:
    result = entry.result
    tests: list[Json] = [
        {
            "name": PARTS[line.part],
            "score": line.score,
            "max_score": line.max_score,
            "status": "passed" if line.score == line.max_score else "failed",
            "output": line.reason,
            "visibility": "visible",
        }
        for line in result.lines
    ]
    if for_staff := [
        *entry.concerns,
        *([f"It solves the numbers of {result.solves}."] * bool(result.solves)),
    ]:
        tests.append(
            {"name": "For staff", "status": "failed", "output": "\n".join(for_staff), "visibility": "hidden"}
        )
    lines = list(feedback(result))
    if result.score is None:
        lines.append(
            "The 0 shown is no judgement of the work. Hand in another file, or ask for it to be marked."
        )
    return {"score": result.score or 0, "output": "\n".join(lines), "tests": tests}


if __name__ == "__main__":
    run(*map(Path, sys.argv[1:]))
