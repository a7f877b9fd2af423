"""Whose file it is, by each platform's names, and which attempt counts."""

from datetime import datetime

import pytest

from sheetlp.course.matching import match_files
from sheetlp.course.people import Student
from sheetlp.course.platforms import read_claim
from sheetlp.course.submissions import gather
from tests.course.students import zipped

JANE, BO = Student("1234", "Doe, Jane", aliases=("jane_doe",)), Student("55", "van Lee, Bo")


@pytest.mark.parametrize(
    ("name", "platform", "number", "time"),
    [
        ("doejane_1234_98765_hw_1_2_a.xlsx", "Canvas", "1234", None),
        ("doejane_1234_98765_hw.zip/inner/hw.xlsx", "Canvas", "1234", None),
        ("Jane Doe_55_assignsubmission_file/lp_1_2_a.xlsx", "Moodle", "55", None),
        ("Jane Doe_55_assignsubmission_file_/hw.xlsx", "Moodle", "55", None),
        ("Jane Doe_55_assignsubmission_file_hw.xlsx", "Moodle", "55", None),
        ("HW_1_jdoe_attempt_2025-10-10-14-34-05_hw.xlsx", "Blackboard", "jdoe", "2025-10-10 14:34:05"),
        ("81-902 - Jane Doe - Oct 10, 2025 234 PM/hw.xlsx", "Brightspace", "81", "2025-10-10 14:34"),
        ("81-902 - Ann Doe-Lee - Sep 1, 2025 1205 AM - hw - 2.xlsx", "Brightspace", "81", "2025-09-01 00:05"),
        ("81-902 - Jane Doe - 10 October, 2025 1434 - hw.xlsx", "Brightspace", "81", "2025-10-10 14:34"),
    ],
)
def test_names_in_a_download(name, platform, number, time):
    claim = read_claim(name.split("/"))
    assert (claim.platform, claim.id, claim.time) == (platform, number, time and datetime.fromisoformat(time))


@pytest.mark.parametrize("name", ["1234.xlsx", "homework_1.xlsx", "term_2025_10_files/hw.xlsx"])
def test_other_names_claim_nothing(name):
    assert read_claim(name.split("/")) is None


def matched(tmp_path, names, students=(JANE, BO)):
    download = zipped(tmp_path / "download.zip", dict.fromkeys(names, b"x"))
    matches = match_files(gather([download], tmp_path), students)
    return {m.submission.name: (m.id, m.student is not None, len(m.superseded)) for m in matches}


def test_canvas_keeps_the_last_of_a_repeated_name_and_every_other_attachment(tmp_path):
    names = ["doejane_1234_9_hw.xlsx", "doejane_LATE_1234_10_hw-1.xlsx", "doejane_1234_8_notes.pdf"]
    names += ["vanleebo_777_5_hw.xlsx", "nobody_888_6_hw.xlsx"]
    assert matched(tmp_path, names) == {
        names[1]: ("1234", True, 1),
        names[2]: ("1234", True, 0),
        names[3]: ("55", True, 0),
        names[4]: ("888", False, 0),
    }


def test_names_that_look_like_canvas_by_chance_supersede_nothing(tmp_path):
    dated = ["jane_2025_10_hw.xlsx", "bo_2025_11_hw.xlsx"]
    assert matched(tmp_path, dated, []) == dict.fromkeys(dated, (None, False, 0))
    numbered = {"hw_1_1234_final.xlsx": ("1234", True, 0), "hw_1_5678_final.xlsx": ("5678", True, 0)}
    assert matched(tmp_path, numbered, [JANE, Student("5678")]) == numbered


def test_blackboard_takes_the_latest_attempt_and_no_receipt(tmp_path):
    first, last = (f"HW 1_jane_doe_attempt_2025-10-{day}-09-00-00" for day in ("09", "10"))
    names = [f"{last}_a.xlsx", f"{last}.txt", f"{first}_b.xlsx", f"{first}.txt"]
    assert matched(tmp_path, names) == {names[0]: ("1234", True, 1)}


def test_brightspace_takes_the_latest_by_time_and_not_by_spelling(tmp_path):
    times = ("Oct 2, 2025 105 PM", "Oct 2, 2025 1159 AM", "Sep 30, 2025 900 PM")
    names = [f"55-9 - Jane Doe - {time}/hw.xlsx" for time in times]
    assert matched(tmp_path, [*names, "index.html"]) == {names[0]: ("1234", True, 2)}


def test_a_moodle_number_is_not_taken_for_an_id_on_the_roster(tmp_path):
    name = "Jane Doe_55_assignsubmission_file/hw.xlsx"
    assert matched(tmp_path, [name, "__MACOSX/._hw.xlsx"]) == {name: ("1234", True, 0)}


def test_namesakes_are_not_guessed_between(tmp_path):
    names = [f"Jane Doe_{number}_assignsubmission_file/hw.xlsx" for number in (7, 8)]
    assert matched(tmp_path, names) == {names[0]: ("7", False, 0), names[1]: ("8", False, 0)}
    listed = [Student(f"s{number}", "Jane Doe", aliases=(f"Participant {number}",)) for number in (7, 8)]
    assert matched(tmp_path, names, listed) == {names[0]: ("s7", True, 0), names[1]: ("s8", True, 0)}
