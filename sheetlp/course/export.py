"""The columns of a gradebook, as each platform exports them."""

import re

from sheetlp.course.people import words
from sheetlp.course.roster import Roster, heading_key, is_about_people
from sheetlp.errors import InputError, Place, suggest

_END_OF_LINE = "End-of-Line Indicator"
_COMMENTS = ("Feedback comments", "Feedback to Learner")
_CANVAS_TOTAL = re.compile(r"\b(current|final|override) (score|points|grade|status)$", re.IGNORECASE)
_NOT_A_GRADE = re.compile(
    r"(weighted )?total\b|(last access|availability|integration id|root account|notes|child course id)$",
    re.IGNORECASE,
)
# What Canvas, Brightspace and Blackboard put after the name of a grade's column.
_SUFFIX = re.compile(r"( \(\d+\)| Points Grade.*| ?\[Total Pts:.*)$", re.IGNORECASE)
_MOST_POINTS = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints: ?)([\d.,]+)", re.IGNORECASE)
_SCORE = re.compile(r"[\d.,]*|-|EX|N/A")


class Export:
    def __init__(self, roster: Roster) -> None:
        self.rows = [[str(cell.value) for cell in row] for row in roster.grid.rows]
        self.header = self.rows[roster.header]
        self._students = [self.rows[at] for at in roster.rows]
        self._place = Place(roster.grid.file)
        # Canvas gives each column's maximum in a row under the headings.
        under = self.rows[roster.header + 1 :][:3]
        self._points = next((row for row in under if heading_key(row[0]) == "pointspossible"), None)
        self._is_worksheet = self._find("Identifier") is not None
        """Moodle's grading worksheet is for one assignment, and takes no new column."""

    @property
    def comment_column(self) -> int | None:
        return self._find(*_COMMENTS)

    def most_points(self, column: int, row: list[str]) -> float | None:
        """What a student's score in a column is out of, if the export says."""
        if in_heading := _MOST_POINTS.search(self.header[column]):
            return _amount(in_heading[1])
        if (beside := self._find("Maximum Grade")) is not None:
            return _amount(row[beside])
        return _amount(self._points[column]) if self._points else None

    def column_named(self, name: str) -> int:
        """The column that the teacher asks for, which is added if it is not there."""
        columns = self._grade_columns()
        found = [at for at, heading in enumerate(self.header) if words(heading) == words(name)]
        found = found or self._called(name, columns)
        if not (found or self._is_worksheet):
            return self._add_column(name)
        if len(found) != 1 or is_about_people(self.header[found[0]]):
            fix = suggest(name, [self.header[at] for at in columns])
            raise InputError(f"`{name}` is not the heading of one grade column", fix, self._place)
        return found[0]

    def column_for(self, title: str) -> int:
        """The column named like the assignment, else the only empty one, else the only one, or a new one."""
        if not (columns := self._grade_columns()):
            return self.column_named(title)
        empty = [at for at in columns if not any(row[at].strip() for row in self._students)]
        for found in (self._called(title, columns), empty, columns):
            if len(found) == 1:
                return found[0]
        fix = f"name it with `--column`: {suggest('', map(self._name, empty or columns))}"
        raise InputError("it is not clear which column the scores belong in", fix, self._place)

    def _find(self, *headings: str) -> int | None:
        keys = set(map(heading_key, headings))
        return next((at for at, heading in enumerate(self.header) if heading_key(heading) in keys), None)

    def _name(self, column: int) -> str:
        return _SUFFIX.sub("", self.header[column].strip())

    def _called(self, name: str, columns: list[int]) -> list[int]:
        return [at for at in columns if words(self._name(at)) == words(name)]

    def _grade_columns(self) -> list[int]:
        if self._is_worksheet and (grade := self._find("Grade")) is not None:
            return [grade]
        columns = [at for at in range(len(self.header)) if self._may_be_grades(at)]
        suffixed = [at for at in columns if _SUFFIX.search(self.header[at].strip())]
        if suffixed or self._find(_END_OF_LINE) is not None:
            return suffixed
        return [at for at in columns if all(_SCORE.fullmatch(row[at].strip()) for row in self._students)]

    def _may_be_grades(self, column: int) -> bool:
        heading = self.header[column].strip()
        is_computed = _CANVAS_TOTAL.search(heading) or (self._points and "read only" in self._points[column])
        is_other = is_about_people(heading) or _NOT_A_GRADE.match(heading) or column == self.comment_column
        return bool(heading) and not (is_computed or is_other)

    def _add_column(self, name: str) -> int:
        is_brightspace = self._find(_END_OF_LINE, "OrgDefinedId") is not None
        if is_brightspace and self._find(_END_OF_LINE) is None:
            for row in self.rows:
                row.append(_END_OF_LINE if row is self.header else "#")
        at = self._find(_END_OF_LINE) or len(self.header)
        for row in self.rows:
            row.insert(at, "")
        # Canvas would take a heading such as "Final Score" for one of its own totals, and drop it.
        name = _CANVAS_TOTAL.sub(r"\1-\2", name).lstrip("=+-@")
        self.header[at] = f"{_SUFFIX.sub('', name)} Points Grade" if is_brightspace else name
        return at


def _amount(text: str) -> float | None:
    """A number with a decimal point or a decimal comma. An earlier mark separates thousands."""
    text = re.sub(r"[.,](?=.*[.,])", "", text.strip()).replace(",", ".")
    return float(text) if re.fullmatch(r"\d+(\.\d*)?", text) else None
