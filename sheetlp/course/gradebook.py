"""A platform's own export of its gradebook, filled in for upload. All else in it stays as it was."""

import csv
import io
import re
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import NamedTuple

from sheetlp.course.export import Export
from sheetlp.course.people import Student
from sheetlp.course.roster import read_roster
from sheetlp.grading.result import Result
from sheetlp.reports.wording import feedback, number
from sheetlp.words import counted


class Filled(NamedTuple):
    content: bytes
    notice: str


class Gradebook:
    """It chooses its column as soon as it is read, so that a doubt stops the command before the grading."""

    def __init__(self, path: Path, title: str, column: str | None) -> None:
        self.roster = read_roster(path)
        self.suffix = path.suffix if self.roster.grid.delimiter and path.suffix else ".csv"
        self._export = Export(self.roster)
        self._column = self._export.column_for(title) if column is None else self._export.column_named(column)

    def filled(self, results: Mapping[Student, Result]) -> Filled:
        """A student with no file, or whose file has no score, keeps what they had."""
        export, column = self._export, self._column
        mark, comments = self._decimal_mark(), export.comment_column
        before, scales = [], set[float]()
        for at, student in self.roster.rows.items():
            row, result = export.rows[at], results.get(student)
            if result is None or result.score is None:
                continue
            most = export.most_points(column, row) or result.max_score
            scales |= {most} - {result.max_score}
            before.append(row[column].strip())
            row[column] = number(result.score * most / result.max_score).replace(".", mark)
            if comments is not None and not row[comments].strip():
                # The platforms take a comment as HTML.
                row[comments] = escape(" ".join(feedback(result)), quote=False)
        sentences = [f"The gradebook has {counted(len(before), 'score')} in `{export.header[column]}`."]
        sentences += [f"They are scaled to its maximum of {number(most)}." for most in sorted(scales)]
        if replaced := sum(map(bool, before)):
            sentences.append(f"{replaced} of them took the place of what was there.")
        return Filled(self._encoded(), " ".join(sentences))

    def _decimal_mark(self) -> str:
        cells = "\n".join(text for row in self._export.rows for text in row)
        if re.search(r"^\d+,\d\d$", cells, re.MULTILINE):
            return ","
        has_points = re.search(r"^\d+\.\d+$", cells, re.MULTILINE)
        return "," if self.roster.grid.delimiter == ";" and not has_points else "."

    def _encoded(self) -> bytes:
        grid, text = self.roster.grid, io.StringIO()
        csv.writer(text, delimiter=grid.delimiter or ",").writerows(self._export.rows)
        return text.getvalue().encode(grid.encoding or "utf-8", errors="xmlcharrefreplace")
