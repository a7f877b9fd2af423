"""The words that every kind of report uses for a result."""

from collections.abc import Iterator

from sheetlp.grading.result import Finding, Result
from sheetlp.reports.graded import Entry, for_the_student

PARTS = {
    "setup": "Set-up",
    "pivots": "Pivots",
    "arithmetic": "Arithmetic",
    "formulas": "Formulas",
    "answer": "Answer",
}
FLAWLESS = "No mistakes were found."


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def out_of(score: float | None, most: float) -> str:
    return "no score" if score is None else f"{number(score)} / {number(most)}"


def place(finding: Finding) -> str:
    return "!".join(filter(None, (finding.sheet, finding.cell)))


def located(finding: Finding) -> str:
    return f"{place(finding)}: {finding.message}" if finding.cell else finding.message


def cause(finding: Finding) -> str:
    """What kind of mistake it is, in a few words."""
    kind, name = finding.kind.replace("-", " "), finding.cause.replace("-", " ").replace("dollar", "$")
    return name if kind in name or finding.kind in ("unfinished", "unreadable") else f"{kind}: {name}"


def remarks(entry: Entry) -> list[str]:
    """An entry in brief, for a table."""
    result = entry.result
    facts = {
        "late": entry.late,
        "not counted": not entry.counted,
        f"attempt {len(entry.superseded) + 1}": entry.superseded,
        f"solves the numbers of {result.solves}": result.solves,
    }
    causes = dict.fromkeys(cause(finding) for finding in for_the_student(result))
    return [*(fact for fact, holds in facts.items() if holds), *causes]


def feedback(result: Result) -> Iterator[str]:
    """A result as sentences for the student."""
    yield (
        "This file has no score yet."
        if result.score is None
        else f"Score: {out_of(result.score, result.max_score)}."
    )
    yield from map(located, for_the_student(result))
    if not for_the_student(result):
        yield FLAWLESS
