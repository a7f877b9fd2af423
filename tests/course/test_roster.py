"""Rosters as platforms export them and as teachers save them."""

import openpyxl
import pytest

from sheetlp.course.people import Directory, Student, file_stem
from sheetlp.course.roster import read_roster
from sheetlp.errors import InputError

CLEAN = 'Student,ID,Section\n"Núñez, José",1001,A\n"Lee, Bo",1002,B\n'
SEMICOLONS = "Student;ID;Section\nNúñez, José;1001;A\nLee, Bo;1002;B\n"
CLASS = [Student("1001", "Núñez, José", "A"), Student("1002", "Lee, Bo", "B")]
HEAD, BODY = CLEAN.split("\n", 1)

VARIANTS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with tabs": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "no last line end": CLEAN.rstrip(),
    "semicolons": SEMICOLONS,
    "declared separator": f"sep=;\n{SEMICOLONS}",
    "decimal commas": SEMICOLONS.replace("1001", "1001,0").replace("1002", "1002,00"),
    "ids as decimals": CLEAN.replace("1001", "1001.0"),
    "ids kept as text": CLEAN.replace("1001", "'1001").replace("1002", '"=""1002"""'),
    "ids behind a hash": CLEAN.replace("100", "#100"),
    "title above": f"Operations Research, autumn\n\n{CLEAN}",
    "title that is a heading": f"Name,Linear programming\n{CLEAN}",
    "empty rows": f"\n{HEAD}\n,,\n{BODY}\n,,\n",
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "letter case": f"STUDENT,id,section\n{BODY}",
    "other headings": f"Full name,Student ID,Group\n{BODY}",
    "spaces": 'Student , ID ,\xa0Section\n" Núñez,\xa0 José ", 1001 ,A \n"Lee, Bo",\u200b1002,B\n',
    "other order": 'Section,ID,Student\nA,1001,"Núñez, José"\nB,1002,"Lee, Bo"\n',
    "points possible": f"{HEAD}\n    Points Possible,,\n{BODY}",
    "test student": f'{CLEAN}"Student, Test",9999,A\n',
    "header again": CLEAN + CLEAN,
    "two sections": f'{CLEAN}"Lee, Bo",1002,C\n',
    "total below": f"{CLEAN}Total,2,\n",
    "remark": f"{CLEAN}# two dropped out,,\n",
}


def read(tmp_path, content):
    path = tmp_path / "roster.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path).students


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_ordinary_variants_give_the_same_class(tmp_path, content):
    assert read(tmp_path, content) == CLASS


def test_a_workbook_with_a_title_and_ids_as_numbers(tmp_path):
    book = openpyxl.Workbook()
    for row in (["My class"], [], HEAD.split(","), ["Núñez, José", 1001, "A"], [], ["Lee, Bo", 1002.0, "B"]):
        book.active.append(row)
    book.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx").students == CLASS


@pytest.mark.parametrize(
    ("content", "student"),
    [
        ('Student,ID,SIS User ID,SIS Login ID\n"Lee, Bo",7,,blee', Student("7", "Lee, Bo", "", ("blee",))),
        (
            "Identifier,Full name,Status,Grade\nParticipant 55,Bo Lee,Submitted,",
            Student("55", "Bo Lee", "", ("Participant 55",)),
        ),
        ("First name,Last name,ID number,Email address\nBo,Lee,,bo@x.test", Student("bo@x.test", "Bo Lee")),
        (
            "Last Name,First Name,Username,Student ID\nLee,Bo,blee,007",
            Student("blee", "Bo Lee", "", ("007",)),
        ),
        ("OrgDefinedId,Username,End-of-Line Indicator\n#007,#blee,#", Student("blee", "", "", ("007",))),
        ("Name\nBo Lée", Student("bo-lee", "Bo Lée")),
    ],
    ids=["canvas", "moodle worksheet", "moodle participants", "blackboard", "brightspace", "names alone"],
)
def test_each_platform(tmp_path, content, student):
    assert read(tmp_path, content) == [student]


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("", 0, "this file is empty"),
        (HEAD, 0, "there is no student"),
        (BODY, 1, "no column is headed ID"),
        (CLEAN.replace("1002", "1001"), 3, "`1001` stands for two students"),
        (CLEAN.replace("1002", ""), 3, "Lee, Bo has no ID"),
        (CLEAN.replace("1002", "1.23E+11"), 3, "has rounded this id"),
        ("Name\nBo Lee\nBo Lee", 3, "stands for two students"),
        (CLEAN.replace("ID", "Kennung"), 1, "`Kennung` seems to hold the students' ids"),
    ],
)
def test_what_is_doubtful_is_refused_at_its_line(tmp_path, content, line, words):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, content)
    assert words in refusal.value.message
    assert refusal.value.place.line == line


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("1001", "1001"),
        ("hw1_1001 (2)", "1001"),
        ("Jose Nunez - homework", "1001"),
        ("nunezjose", "1001"),
        ("j.doe_hw", "j.doe"),
        ("7", "007"),
        ("hw 7", None),
        ("hw10011", None),
        ("1001 and 1002", None),
        ("Bo Lee", None),
        ("Bo Lee 1002", "1002"),
    ],
)
def test_a_file_name_finds_one_student_or_none(name, found):
    student = Directory([*CLASS, Student("j.doe"), Student("007", "Bo Lee")]).named_in(name)
    assert (student and student.id) == found


def test_ids_become_safe_and_distinct_file_names():
    taken = set()
    stems = [file_stem(each, taken) for each in ("../a", "A", "a/b", "con", "..", "李")]
    assert stems == ["a", "A-2", "a-b", "_con", "student", "李"]
