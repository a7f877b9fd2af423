"""The students in a CSV file or a workbook, as course platforms export them and teachers type them."""

import re
from pathlib import Path
from typing import NamedTuple

from sheetlp.course.people import Student, id_key, name_key, words
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.read.grid import Grid, read_grid

# Headings, without case, spaces or punctuation. Among ids, the first that every student has is used.
_IDS = (
    *("id", "userid", "canvasuserid", "canvasid", "username", "orgdefinedid", "studentid", "sisuserid"),
    *("idnumber", "sid", "studentnumber", "studentno", "matriculationnumber", "matrikelnummer", "netid"),
    *("sisloginid", "loginid", "login", "email", "emailaddress", "mail", "identifier"),
)
_NAMES = ("student", "fullname", "studentname", "name", "sortablename", "displayname")
_FIRST_NAMES = ("firstname", "givenname", "givennames", "forename", "first")
_LAST_NAMES = ("lastname", "surname", "familyname", "last")
_SECTIONS = ("section", "sections", "sectionname", "group", "groups", "class")
_PEOPLE = {*_IDS, *_NAMES, *_FIRST_NAMES, *_LAST_NAMES}
_NOT_STUDENTS = ("points possible", "student test")
_REMARK = re.compile(r"# |(grand )?totals?(:| |$)|(exported|generated|printed):? ", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_HEADER_WITHIN = 30
_EXAMPLE = "start it with a line such as `Student,ID,Section`."


class Roster(NamedTuple):
    grid: Grid
    header: int
    rows: dict[int, Student]
    """Who stands in each row of the grid. A student in two sections may stand in two."""

    @property
    def students(self) -> list[Student]:
        return list(dict.fromkeys(self.rows.values()))


def heading_key(text: str) -> str:
    return "".join(words(text))


def is_about_people(heading: str) -> bool:
    return heading_key(heading) in {*_PEOPLE, *_SECTIONS}


def cell_text(cell: Node) -> str:
    return " ".join(str(cell.value).replace("\u200b", "").split())


def read_roster(path: Path) -> Roster:
    grid = read_grid(path)
    header = _find_header(grid)
    columns = _Columns(grid.rows[header])
    lines = {at: row for at, row in enumerate(grid.rows) if at > header and columns.holds_student(row)}
    if not lines:
        raise InputError("there is no student in this file", "add a line for each.", Place(grid.file))
    main = columns.main_id(list(lines.values()))
    rows: dict[int, Student] = {}
    seen: dict[str, Student] = {}
    for at, row in lines.items():
        student = columns.student(row, main)
        rows[at] = first = seen.setdefault(id_key(student.id), student)
        if first is not student and (main is None or name_key(first.name) != name_key(student.name)):
            cell = row[columns.names[0] if main is None else main]
            raise cell.error(
                f"`{student.id}` stands for two students", "give each student an ID of their own."
            )
    return Roster(grid, header, rows)


def _find_header(grid: Grid) -> int:
    """Of the first rows, the one with the most headings that say who a student is."""
    counts = [sum(heading_key(cell_text(c)) in _PEOPLE for c in row) for row in grid.rows[:_HEADER_WITHIN]]
    if not any(counts):
        first = next((cell.place for row in grid.rows for cell in row if cell_text(cell)), None)
        message = (
            "no column is headed ID, Student, Name, Username or Email" if first else "this file is empty"
        )
        raise InputError(message, _EXAMPLE, first or Place(grid.file))
    return counts.index(max(counts))


class _Columns:
    def __init__(self, header: list[Node]) -> None:
        self._keys = [heading_key(cell_text(cell)) for cell in header]
        self._header = header
        first, last = self._find(_FIRST_NAMES)[:1], self._find(_LAST_NAMES)[:1]
        whole = self._find(_NAMES)[:1]
        # Beside a column of first names, `Name` holds the surname, and the other way round.
        self.names = first + last if first and last else first + whole + last
        self.ids = self._find(_IDS)
        self._sections = self._find(_SECTIONS)[:1]

    def _find(self, headings: tuple[str, ...]) -> list[int]:
        return [self._keys.index(heading) for heading in headings if heading in self._keys]

    def holds_student(self, row: list[Node]) -> bool:
        """Not so an empty row, the header again, a remark, or a row that Canvas adds."""
        columns = self.names + self.ids
        filled = [text for at in columns if (text := cell_text(row[at]))]
        if not filled or all(heading_key(cell_text(row[at])) == self._keys[at] for at in columns):
            return False
        return not _REMARK.match(filled[0]) and name_key(self._name(row)) not in _NOT_STUDENTS

    def main_id(self, rows: list[list[Node]]) -> int | None:
        """The column of ids; None if the students are known by name alone."""
        used = [at for at in self.ids if any(_id(row[at]) for row in rows)]
        if not used:
            self._refuse_unknown_ids(rows)
            return None
        for at in used:
            if all(_id(row[at]) for row in rows):
                return at
        row = next(row for row in rows if not _id(row[used[0]]))
        message = f"{self._name(row) or 'this student'} has no {cell_text(self._header[used[0]])}"
        raise row[used[0]].error(message, "fill it in, or remove the line.")

    def _refuse_unknown_ids(self, rows: list[list[Node]]) -> None:
        for at, heading in enumerate(self._header):
            ids = {_id(row[at]) for row in rows}
            if len(ids) == len(rows) and all(each.isdecimal() and len(each) > 3 for each in ids):
                message = f"the column `{cell_text(heading)}` seems to hold the students' ids"
                raise heading.error(message, "head it `ID`, or remove it.")

    def student(self, row: list[Node], main: int | None) -> Student:
        name = self._name(row)
        own = "-".join(words(name)) if main is None else _id(row[main])
        if main is not None and _ROUNDED.fullmatch(own):
            raise row[main].error(
                f"a spreadsheet has rounded this id to `{own}`",
                "export the roster again, and use it without saving it from a spreadsheet.",
            )
        ids = [_id(row[at]) for at in self.ids]
        own = re.sub(r"(?i)^participant ?(?=\d+$)", "", own)
        aliases = tuple(dict.fromkeys(each for each in ids if each and each != own))
        return Student(own, name, "".join(cell_text(row[at]) for at in self._sections), aliases)

    def _name(self, row: list[Node]) -> str:
        return " ".join(filter(None, (cell_text(row[at]) for at in self.names)))


def _id(cell: Node) -> str:
    """An id without what keeps it text in a spreadsheet (#, ' or ="..."), or what makes it a decimal."""
    text = re.sub(r'^="(.*)"$', r"\1", cell_text(cell)).lstrip("#'")
    return re.sub(r"^(\d+)[.,]00?$", r"\1", text)
