"""Results for programs to read: results.json and grades.csv."""

import csv
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from sheetlp.reports.graded import Entry, Graded
from sheetlp.reports.wording import PARTS, cause, number

_STARTS_A_FORMULA = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def json_pieces(graded: Graded) -> Iterator[str]:
    """The list of results, an entry at a time, so that a large class is never held as one text."""
    yield "["
    for at, entry in enumerate(graded.entries):
        text = json.dumps(_entry_json(entry), indent=2, ensure_ascii=False)
        yield ("," * bool(at) + f"\n{text}").replace("\n", "\n  ")
    yield "\n]\n"


def marked_copies(results: Path) -> Iterator[str]:
    """The copies that a file of `json_pieces` names. It is read by the line, as it may be large."""
    with results.open(encoding="utf-8") as file:
        for line in file:
            key, _, value = line.strip().partition(": ")
            if key == '"marked"' and value.startswith('"'):
                yield json.loads(value.removesuffix(","))


def _entry_json(entry: Entry) -> dict[str, Any]:
    result = entry.result
    return {
        "file": result.file,
        "student": result.student,
        "name": entry.name or None,
        "score": result.score,
        "max_score": result.max_score,
        "tableaux": result.tableaux,
        "findings": [finding._asdict() for finding in result.findings],
        "parts": [line._asdict() for line in result.lines],
        "solves": result.solves,
        "late": entry.late,
        "counted": entry.counted,
        "superseded": entry.superseded,
        "notes": entry.notes,
        "marked": entry.marked,
    }


def grade_rows(graded: Graded) -> Iterator[list[str]]:
    """A line for each student, with or without a file. A score that is not known is left empty."""
    yield [
        "student",
        "name",
        "section",
        "score",
        "max_score",
        *PARTS,
        "status",
        "late",
        "solves",
        "findings",
        "file",
    ]
    most = number(graded.max_score)
    for entry in graded.counted:
        result = entry.result
        parts = {line.part: number(line.score) for line in result.lines}
        is_unreadable = any(finding.kind == "unreadable" for finding in result.findings)
        yield [
            *(result.student or "", entry.name, entry.section),
            *("" if result.score is None else number(result.score), most),
            *(parts.get(part, "") for part in PARTS),
            "unreadable" if is_unreadable else "needs-review" if entry.concerns else "graded",
            *("yes" if entry.late else "", result.solves or ""),
            *("; ".join(dict.fromkeys(map(cause, result.findings))), result.file),
        ]
    for absent in graded.absent:
        yield [*absent, "", most, *[""] * len(PARTS), "no file", "", "", "", ""]


def write_csv(path: Path, rows: Iterable[Iterable[str]]) -> None:
    # Without the byte-order mark, Excel takes the names for Windows-1252.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(map(_as_text, row) for row in rows)


def _as_text(text: str) -> str:
    """On one line, and behind an apostrophe if a spreadsheet would take it for a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(_STARTS_A_FORMULA) else text
