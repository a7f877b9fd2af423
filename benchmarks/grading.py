"""Grading a class, against LibreOffice merely converting its files, and a class ten times as large."""

import json
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.measure import SHEETLP, Command, Measurement, race, run

PROBLEM = Path(__file__).parent.parent / "tests/cases/textbook/workshop.yaml"
SMALL, LARGE = 300, 3_000
# LibreOffice silently ignores files past about 250 on one command line.
BATCH = 150


def measurements(scratch: Path) -> Iterator[Measurement]:
    small = _make_class(scratch / "small", SMALL)
    (ours,) = race([_grade(small)], rounds=3)
    _check(small, SMALL)
    theirs = _conversion_seconds(small)
    yield Measurement(
        f"`grade --out` of {SMALL}", ours.seconds, "LibreOffice converting them", theirs, "s", 0.33
    )
    large = _make_class(scratch / "large", LARGE)
    # A shared machine changes pace within minutes, so the small class is timed before and after.
    around = [run(_grade(small)) for _ in range(3)]
    more = run(_grade(large))
    around += [run(_grade(small)) for _ in range(3)]
    _check(large, LARGE)
    work, baseline = f"`grade --out` of {LARGE:,}", f"that of {SMALL}"
    yield Measurement(work, more.seconds, baseline, fmean(each.seconds for each in around), "s", 11)
    yield Measurement(f"Peak memory, {work}", more.megabytes, baseline, ours.megabytes, "MB", 1.5)


def _make_class(folder: Path, size: int) -> Path:
    """Each student hands in their key under a name from Canvas, and every third has a mistake in it."""
    (folder / "submissions").mkdir(parents=True)
    ids = range(10_000, 10_000 + size)
    (folder / "roster.csv").write_text("Student,ID\n" + "".join(f"Student {each},{each}\n" for each in ids))
    run([*SHEETLP, "assign", PROBLEM, folder / "assignment", "--roster", folder / "roster.csv"])
    for number, student in enumerate(ids):
        key = folder / "assignment" / "keys" / f"{student}.xlsx"
        submission = folder / "submissions" / f"student_{student}_{900_000 + number}_homework.xlsx"
        (shutil.copyfile if number % 3 else _copy_with_mistake)(key, submission)
    return folder


def _copy_with_mistake(key: Path, submission: Path) -> None:
    """The last row that is eliminated has its pivot without the $ before the column."""
    with ZipFile(key) as source, ZipFile(submission, "w", ZIP_DEFLATED) as copy:
        for name in source.namelist():
            content = source.read(name)
            if name.endswith("sheet3.xml"):
                *_, last = re.finditer(rb"\*\$[A-Z]+\d+/(\$)", content)
                content = content[: last.start(1)] + content[last.end(1) :]
            copy.writestr(name, content)


def _grade(folder: Path) -> Command:
    return [*SHEETLP, "grade", folder / "assignment", folder / "submissions", "--out", folder / "out"]


def _check(folder: Path, size: int) -> None:
    """A run that graded nothing would be quick too."""
    results = json.loads((folder / "out" / "results.json").read_bytes())
    flawless = sum(each["score"] == each["max_score"] for each in results)
    if (len(results), flawless) != (size, size - size // 3):
        raise RuntimeError(f"of {size} submissions, {len(results)} were graded and {flawless} had full marks")


def _conversion_seconds(folder: Path) -> float:
    files = sorted((folder / "submissions").iterdir())
    command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", str(folder / "converted")]
    # The first start makes the profile, which is no part of the work.
    run([*command, files[0]])
    seconds = sum(run([*command, *files[at : at + BATCH]]).seconds for at in range(0, len(files), BATCH))
    if len(list((folder / "converted").iterdir())) != len(files):
        raise RuntimeError("LibreOffice did not convert every file")
    return seconds
