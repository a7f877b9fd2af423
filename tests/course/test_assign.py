"""The assignment folder: what it holds, and what running `assign` on it again does."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from sheetlp import api
from sheetlp.course.assign import assign
from sheetlp.course.handout import book
from sheetlp.course.people import Student
from sheetlp.course.record import read_record, record_text
from sheetlp.errors import InputError
from sheetlp.files import templates
from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Points
from sheetlp.problem import Variable
from tests.command import sheetlp
from tests.corpus import case

FORMAT_1 = Path(__file__).parent / "format-1"
A, B = Student("a"), Student("b")


def problem(name="two-formulas", **options):
    return api.prepared(case(name), options)


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_the_command_writes_the_same_bytes_each_time(tmp_path):
    (tmp_path / "roster.csv").write_text("ID\na\n")
    starter = templates() / "problems/assignment.yaml"
    done = sheetlp(
        "assign", starter, "one", "--roster", "roster.csv", "--seed", 5, "--style", "z-top", cwd=tmp_path
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Homework 1: 1 student, each with their own numbers")
    assign(api.prepared(starter, {"seed": 5, "style": "z-top"}), tmp_path / "two", [A])
    assert contents(tmp_path / "one") == contents(tmp_path / "two")
    assert set(contents(tmp_path / "one")) == {
        "assignment.json",
        "students.csv",
        "handouts/a.xlsx",
        "keys/a.xlsx",
    }


def test_a_folder_in_format_1_is_read_and_graded_as_when_it_was_written():
    assignment = read_record(FORMAT_1)
    assert assignment.problem.variables[1] == Variable("soy", Fraction(1, 2), Fraction(20))
    assert assignment.style.naming.slack == "w{row}"
    assert assignment.rubric.points == Points(4, 4, 4, 4, 4)
    assert assignment.tasks[0].student == Student("1001", "Núñez, José", "A", ("jn@example.test",))
    own = assignment.problems()["1001"]
    assert api.solve(own).objective == Fraction("89/3")
    result = grade_workbook(FORMAT_1 / "keys/1001.xlsx", own, assignment.rubric)
    assert (result.score, result.findings) == (20, ())


def test_a_record_reads_back_as_it_was_written(bakery):
    assert record_text(read_record(bakery)) == (bakery / "assignment.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "words"),
    [({"format": 2}, "upgrade sheetlp"), ({"students": [{}]}, "damaged"), ({"problem": None}, "damaged")],
)
def test_a_record_that_cannot_be_trusted_is_refused(tmp_path, change, words):
    record = json.loads((FORMAT_1 / "assignment.json").read_bytes())
    (tmp_path / "assignment.json").write_text(json.dumps(record | change))
    with pytest.raises(InputError, match=words):
        read_record(tmp_path)


def test_running_again_adds_students_and_changes_nobody_elses_files(tmp_path):
    assign(problem(), tmp_path, [A])
    (tmp_path / "handouts/a.xlsx").write_bytes(b"edited by the teacher")
    before, numbers = contents(tmp_path), read_record(tmp_path).problems()["a"]
    assigned = assign(problem(), tmp_path, [B])
    after = contents(tmp_path)
    assert all(after[name] == before[name] for name in ("handouts/a.xlsx", "keys/a.xlsx"))
    assert set(after) - set(before) == {"handouts/b.xlsx", "keys/b.xlsx"}
    assert read_record(tmp_path).problems()["a"] == numbers
    assert "no longer on the roster" in assigned.notices[0]


def test_a_roster_that_leads_with_another_kind_of_id_makes_nobody_new(tmp_path):
    assign(problem(), tmp_path, [Student("7", aliases=("bo@example.test",))])
    assigned = assign(problem(), tmp_path, [Student("bo@example.test", "Bo")])
    assert (assigned.written, assigned.assignment.students) == (
        0,
        [Student("7", "Bo", "", ("bo@example.test",))],
    )


def test_another_assignment_needs_replace_and_then_leaves_nothing_of_the_old(tmp_path):
    assign(problem(), tmp_path, [A])
    (tmp_path / "notes.txt").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="differs in its `seed`"):
        assign(problem(seed=1), tmp_path, [B])
    assert contents(tmp_path) == before
    assign(problem(seed=1), tmp_path, [B], replace=True)
    assert {name for name in contents(tmp_path) if name.endswith(("xlsx", "txt"))} == {
        "handouts/b.xlsx",
        "keys/b.xlsx",
        "notes.txt",
    }


def test_replacing_the_rubric_keeps_the_class_and_its_numbers(tmp_path):
    assign(problem(), tmp_path, [A])
    record = json.loads((tmp_path / "assignment.json").read_bytes())
    record["rubric"]["points"]["answer"] = 12
    record["students"][0]["objective"][0] = "99"
    (tmp_path / "assignment.json").write_text(json.dumps(record))
    assignment = assign(problem(), tmp_path, [], replace=True).assignment
    assert (assignment.rubric.max_score, assignment.problems()["a"].objective[0]) == (10, 99)


def test_files_that_are_not_ours_are_never_written_over(tmp_path):
    (tmp_path / "keys").mkdir()
    with pytest.raises(InputError, match="is not an assignment, but it has `keys`"):
        assign(problem(), tmp_path, [A], replace=True)
    shutil.rmtree(tmp_path / "keys")
    assign(problem(), tmp_path, [A])
    (tmp_path / "keys/b.xlsx").write_text("mine")
    with pytest.raises(InputError, match="not part of the assignment"):
        assign(problem(), tmp_path, [A, B])


def test_an_interrupted_run_leaves_nothing(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(book, "key", interrupt)
    with pytest.raises(KeyboardInterrupt):
        assign(problem(), tmp_path / "new" / "folder", [A])
    assert list(tmp_path.iterdir()) == []


def test_what_no_key_could_answer_is_refused(tmp_path):
    with pytest.raises(InputError, match="cycles"):
        assign(problem("cycling-beale", ties="first"), tmp_path / "out", [])
    (tmp_path / "p.yaml").write_text("maximize: x\nsubject_to: [x <= 1]\nassignment: {rule: bland}")
    with pytest.raises(InputError, match="requires the rule `bland`"):
        assign(api.prepared(tmp_path / "p.yaml", {"rule": "steepest-edge"}), tmp_path / "out", [])
