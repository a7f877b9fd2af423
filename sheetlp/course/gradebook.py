"""A platform's own export of its gradebook, filled in for upload. All else in it stays as it was."""

import csv
import io
import re
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import NamedTuple

from sheetlp.course.people import Student, words
from sheetlp.course.roster import Roster, heading_key, is_about_people, read_roster
from sheetlp.errors import InputError, Place, suggest
from sheetlp.grading.checks.case import counted
from sheetlp.grading.result import Result
from sheetlp.reports.wording import feedback, number

_END_OF_LINE = "endoflineindicator"
_COMMENTS = ("feedbackcomments", "feedbacktolearner")
_CANVAS_TOTAL = re.compile(r"\b(current|final|override) (score|points|grade|status)$", re.IGNORECASE)
_NOT_A_GRADE = re.compile(
    r"(weighted )?total\b|(last access|availability|integration id|root account|notes|child course id)$",
    re.IGNORECASE,
)
# What a platform puts after the name of a grade's column.
_SUFFIX = re.compile(r"( \(\d+\)| Points Grade.*| ?\[Total Pts:.*)$", re.IGNORECASE)
_MOST_POINTS = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints: ?)([\d.,]+)", re.IGNORECASE)


class Filled(NamedTuple):
    content: bytes
    notices: list[str]


class Gradebook:
    """It chooses its column as soon as it is read, so that a doubt stops the command before the grading."""

    def __init__(self, path: Path, title: str, column: str | None) -> None:
        self.roster: Roster = read_roster(path)
        grid = self.roster.grid
        self.suffix = path.suffix if grid.delimiter and path.suffix else ".csv"
        self._rows = [[str(cell.value) for cell in row] for row in grid.rows]
        self._header = self._rows[self.roster.header]
        self._column = self._choose(title, column)

    def filled(self, results: Mapping[Student, Result]) -> Filled:
        """A student with no file, or whose file has no score, keeps what they had."""
        rows = {at: results[student] for at, student in self.roster.rows.items() if student in results}
        comments = next((at for at, key in enumerate(self._keys) if key in _COMMENTS), None)
        scored, replaced, scales = 0, 0, set[float]()
        for at, result in rows.items():
            row = self._rows[at]
            if result.score is None:
                continue
            most = self._most_points(row) or result.max_score
            scales.update({most} - {result.max_score})
            scored, replaced = scored + 1, replaced + bool(row[self._column].strip())
            row[self._column] = number(result.score * most / result.max_score).replace(
                ".", self._decimal_mark
            )
            if comments is not None and not row[comments].strip():
                # The platforms take a comment as HTML.
                row[comments] = escape(" ".join(feedback(result)), quote=False)
        notices = [f"The gradebook has {counted(scored, 'score')} in `{self._header[self._column]}`."]
        notices += [f"They are scaled to its maximum of {number(most)}." for most in sorted(scales)]
        notices += [f"{replaced} of them took the place of what was there."] * bool(replaced)
        return Filled(self._encoded(), [" ".join(notices)])

    @property
    def _keys(self) -> list[str]:
        return [heading_key(heading) for heading in self._header]

    @property
    def _decimal_mark(self) -> str:
        texts = [text for row in self._rows[: self.roster.header + 5] for text in row]
        has_comma, has_point = (
            any(re.fullmatch(rf"\d+[{mark}]\d\d?", text) for text in texts) for mark in ",."
        )
        return "," if has_comma or (self.roster.grid.delimiter == ";" and not has_point) else "."

    def _choose(self, title: str, wanted: str | None) -> int:
        columns = self._grade_columns()
        named = {at: _SUFFIX.sub("", self._header[at].strip()) for at in columns}
        if wanted is not None:
            exact = [at for at, heading in enumerate(self._header) if words(heading) == words(wanted)]
            found = exact or [at for at in columns if words(named[at]) == words(wanted)]
            if not found and self._can_take_a_column:
                return self._add_column(wanted)
            if len(found) != 1 or is_about_people(self._header[found[0]]):
                fix = suggest(wanted, [self._header[at] for at in columns])
                raise InputError(
                    f"`{wanted}` is not the heading of one grade column", fix, Place(self.roster.grid.file)
                )
            return found[0]
        empty = [at for at in columns if not any(self._rows[row][at].strip() for row in self.roster.rows)]
        for found in ([at for at in columns if words(named[at]) == words(title)], empty, columns):
            if len(found) == 1:
                return found[0]
        if not columns:
            return self._add_column(title)
        fix = f"name it with `--column`: {suggest('', [named[at] for at in empty or columns])}"
        raise InputError(
            "it is not clear which column the scores belong in", fix, Place(self.roster.grid.file)
        )

    def _grade_columns(self) -> list[int]:
        keys = self._keys
        if "identifier" in keys and "grade" in keys:
            return [keys.index("grade")]
        points = self._points_row()
        headings = {
            at: heading.strip()
            for at, heading in enumerate(self._header)
            if keys[at] not in ("", _END_OF_LINE, *_COMMENTS)
            and not (is_about_people(heading) or _CANVAS_TOTAL.search(heading) or _NOT_A_GRADE.match(heading))
            and not (points and "read only" in points[at])
        }
        if suffixed := [at for at, heading in headings.items() if _SUFFIX.search(heading)]:
            return suffixed
        has_numbers = (all(_is_score(self._rows[row][at]) for row in self.roster.rows) for at in headings)
        return (
            [] if _END_OF_LINE in keys else [at for at, ok in zip(headings, has_numbers, strict=True) if ok]
        )

    @property
    def _can_take_a_column(self) -> bool:
        """Moodle's worksheet is for one assignment."""
        return "identifier" not in self._keys

    def _add_column(self, name: str) -> int:
        keys = self._keys
        is_brightspace = _END_OF_LINE in keys or "orgdefinedid" in keys
        at = keys.index(_END_OF_LINE) if _END_OF_LINE in keys else len(keys)
        for row in self._rows:
            row.insert(at, "")
        # Canvas would take a heading such as "Final Score" for one of its own totals, and drop it.
        name = _CANVAS_TOTAL.sub(r"\1-\2", _SUFFIX.sub("", name) if is_brightspace else name).lstrip("=+-@")
        self._header[at] = f"{name} Points Grade" if is_brightspace else name
        if is_brightspace and _END_OF_LINE not in keys:
            for row in self._rows:
                row.append("End-of-Line Indicator" if row is self._header else "#")
        return at

    def _points_row(self) -> list[str] | None:
        """Canvas gives each column's maximum in a row under the headings."""
        under = self._rows[self.roster.header + 1 :][:3]
        return next((row for row in under if heading_key(row[0]) == "pointspossible"), None)

    def _most_points(self, row: list[str]) -> float | None:
        keys, points = self._keys, self._points_row()
        if in_heading := _MOST_POINTS.search(self._header[self._column]):
            text = in_heading[1]
        else:
            text = (
                row[keys.index("maximumgrade")]
                if "maximumgrade" in keys
                else points[self._column]
                if points
                else ""
            )
        text = re.sub(r"[.,](?=\d{3}\b)", "", text.strip()).replace(",", ".")
        return float(text) if re.fullmatch(r"\d+(\.\d*)?", text) else None

    def _encoded(self) -> bytes:
        grid, text = self.roster.grid, io.StringIO()
        csv.writer(text, delimiter=grid.delimiter or ",").writerows(self._rows)
        return text.getvalue().encode(grid.encoding or "utf-8", errors="xmlcharrefreplace")


def _is_score(text: str) -> bool:
    return re.fullmatch(r"[\d.,]*|-|EX|N/A", text.strip()) is not None
