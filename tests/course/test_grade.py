"""`sheetlp grade`, from the sample class's download to its reports."""

import csv
import json
import os
import re
import shutil
import subprocess
from datetime import datetime

import pytest

from sheetlp.errors import InputError
from sheetlp.grading.result import Finding, Result
from sheetlp.reports.graded import Entry, Graded
from sheetlp.reports.page import page_pieces
from sheetlp.reports.tables import grade_rows, write_csv
from sheetlp.reports.terminal import terminal_lines
from tests.command import sheetlp
from tests.course.students import CLASS, zipped

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HOSTILE = '=cmd|<script>document.title="run"</script><img src=x>\x1b[2J'


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def sample(bakery, tmp_path_factory):
    out = tmp_path_factory.mktemp("graded")
    options = ["--out", out, "--gradebook", CLASS / "gradebook.csv", "--json"]
    done = sheetlp("grade", bakery, CLASS / "submissions.zip", *options)
    assert done.returncode == 0, done.stderr
    return out, json.loads(done.stdout)


def test_the_sample_class(sample):
    out, results = sample
    assert json.loads((out / "results.json").read_bytes()) == results
    assert {r["student"]: [f["kind"] for f in r["findings"]] for r in results} == {
        "4101": [],
        "4102": ["arithmetic"],
        "4103": [],
        "4104": ["typed-value"],
        "4105": ["unfinished"],
        "4106": ["wrong-problem"],
        "4107": ["unreadable"],
    }
    by_id = {result["student"]: result for result in results}
    assert [by_id[each]["score"] for each in ("4101", "4103", "4106", "4107")] == [10, 10, 10, None]
    assert (by_id["4106"]["solves"], by_id["4103"]["late"], by_id["4101"]["late"]) == ("4101", True, False)
    assert {f"marked/{path.name}" for path in (out / "marked").iterdir()} == {r["marked"] for r in results}


def test_the_grades_and_the_gradebook_agree_with_the_results(sample):
    out, results = sample
    scores = {r["student"]: "" if r["score"] is None else f"{r['score']:g}" for r in results} | {"4108": ""}
    grades = rows_of(out / "grades.csv")
    assert {row["student"]: row["score"] for row in grades} == scores
    assert [row["status"] for row in grades[-3:]] == ["graded", "unreadable", "no file"]
    assert {row["ID"]: row["Bakery (302)"] for row in rows_of(out / "gradebook.csv")[1:]} == scores


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")
def test_the_report_in_a_browser(sample, tmp_path):
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    command = [CHROMIUM, *(f"--{flag}" for flag in flags.split()), "--disable-component-update"]
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command += [f"--user-data-dir={tmp_path}", "--dump-dom", (sample[0] / "report.html").as_uri()]
    page = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=120).stdout
    sections = dict(re.findall(r"<h2>(.*?)</h2>(.*?)(?=<h2>|</main>)", page, re.DOTALL))
    assert next(iter(sections)) == "Needs a person first"
    assert "Grant, Morag" in sections["Needs a person first"]
    assert 'title="3 with full marks"' in sections["Score distribution"]
    assert "typed value" in sections["Commonest mistakes"]
    assert "Hayashi, Ren" in sections["No file"]
    assert not re.search(r"<script|<link|src=|url\(|https?:", page)


def test_a_students_text_stays_text_in_every_report(tmp_path):
    finding = Finding("label", HOSTILE, "A1", HOSTILE, "basis-label")
    entry = Entry(
        Result(HOSTILE, HOSTILE, 9, 10, findings=(finding,)), HOSTILE, notes=(HOSTILE,), marked=HOSTILE
    )
    for entries in ([entry], [entry, entry]):
        graded = Graded(HOSTILE, 10, entries, [])
        assert "\x1b" not in "".join(terminal_lines(graded))
    assert not re.search("<script|<img", "".join(page_pieces(graded)))
    write_csv(tmp_path / "grades.csv", grade_rows(graded))
    row = rows_of(tmp_path / "grades.csv")[0]
    assert [row[column][:5] for column in ("student", "name", "file")] == ["'=cmd"] * 3


def test_a_student_checks_one_file_against_the_problem(tmp_path, bakery):
    (tmp_path / "p.yaml").write_text("maximize: 3 x + 2 y\nsubject_to: [x + y <= 4, 2 x + y <= 6]")
    assert sheetlp("build", "p.yaml", "mine.xlsx", cwd=tmp_path).returncode == 0
    done = sheetlp("grade", "p.yaml", "mine.xlsx", cwd=tmp_path)
    assert done.stdout.startswith("mine.xlsx: 10 / 10\n")
    assert done.stdout.endswith("No mistakes were found.\n")


def test_a_nameless_file_goes_by_its_numbers_unless_that_student_has_a_file(tmp_path, grading, key):
    graded = grading(
        zipped(tmp_path / "all.zip", {"a.xlsx": key(4102), "b.xlsx": key(4103), "4103.xlsx": key(4103)})
    )
    found = {
        e.result.file: (e.result.student, e.result.score, e.result.solves, len(e.notes))
        for e in graded.entries
    }
    assert found == {
        "a.xlsx": ("4102", 10, None, 1),
        "b.xlsx": (None, 10, "4103", 1),
        "4103.xlsx": ("4103", 10, None, 0),
    }
    assert [each.id for each in graded.absent] == ["4101", "4104", "4105", "4106", "4107", "4108"]


def test_of_one_attempt_the_best_file_counts_and_a_due_date_marks_it_late(tmp_path, grading, key, bakery):
    attempt, blank = "HW_4101_attempt_2025-10-10-12-00-01", (bakery / "handouts/4101.xlsx").read_bytes()
    files = {f"{attempt}_a.xlsx": blank, f"{attempt}_b.xlsx": key(4101), f"{attempt}_c.txt": b"Hello"}
    graded = grading(zipped(tmp_path / "all.zip", files), due=datetime(2025, 10, 10, 12))
    assert [(e.result.score, e.counted, e.late) for e in graded.entries] == [
        (10, True, True),
        (0, False, True),
        (None, False, True),
    ]
    assert graded.for_a_person == graded.entries[:1]


def test_grading_again_into_the_folder_of_submissions_mixes_nothing(tmp_path, grading, key):
    for student in (4101, 4102):
        (tmp_path / f"{student}.xlsx").write_bytes(key(student))
    grading(tmp_path, out=tmp_path)
    (tmp_path / "4102.xlsx").unlink()
    (tmp_path / "marked/notes.txt").write_text("mine")
    assert [entry.result.file for entry in grading(tmp_path, out=tmp_path).entries] == ["4101.xlsx"]
    assert sorted(path.name for path in (tmp_path / "marked").iterdir()) == ["4101.xlsx", "notes.txt"]
    assert (tmp_path / "4101.xlsx").read_bytes() == key(4101)
    with pytest.raises(InputError, match="grading would write over it"):
        grading(tmp_path / "marked/4101.xlsx", out=tmp_path)


def test_a_path_with_nothing_to_grade_is_bad_input(tmp_path, grading):
    with pytest.raises(InputError, match="no such file or folder"):
        grading(tmp_path / "missing.zip", out=tmp_path / "out")
    with pytest.raises(InputError, match="no file to grade"):
        grading(tmp_path, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
