"""The feedback sheet: the score line by line, and each finding."""

from typing import NamedTuple

from sheetlp.grading.result import Finding, Result
from sheetlp.reports.graded import for_the_student
from sheetlp.reports.wording import FLAWLESS, PARTS, out_of, place
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.page import Page
from sheetlp.xlsx.model import Look, Sheet

NAME = "Feedback"

_BOX = f"medium {looks.ALARM}"
FAULTY = looks.TEXT._replace(fill="F8C9C0", left=_BOX, right=_BOX, top=_BOX, bottom=_BOX)
FOLLOWING = looks.TEXT._replace(fill="FDEBD9")

_LINK = looks.LABEL._replace(color=looks.ACCENT)
_LONGEST_MESSAGE = 2_000


class Feedback(NamedTuple):
    sheet: Sheet
    links: dict[int, Finding]
    """The finding whose cell is named at the start of each row."""


def feedback_sheet(title: str, result: Result, name: str = NAME) -> Feedback:
    page = Page(name, text_width=120)
    page.frozen_columns = 0
    page.widen(1, 18)
    page.say(f"{title}: feedback", looks.TITLE)
    is_scored = result.score is not None
    page.say(
        f"Score: {out_of(result.score, result.max_score)}" if is_scored else "No score yet", looks.VERDICT
    )
    page.row += bool(result.lines)
    for line in result.lines:
        page.put(page.row, 1, PARTS.get(line.part, line.part), looks.LABEL)
        look = looks.TEXT if line.score == line.max_score else looks.WARNING
        page.put(page.row, 2, out_of(line.score, line.max_score), look)
        page.say(line.reason[:_LONGEST_MESSAGE], column=3)
    links = _write_findings(page, for_the_student(result))
    return Feedback(page.sheet(), links)


def _write_findings(page: Page, findings: list[Finding]) -> dict[int, Finding]:
    page.section("Findings")
    if not findings:
        page.say(FLAWLESS)
    links = {}
    for finding in findings:
        page.put(
            page.row, 1, place(finding) or "The whole file", _LINK if finding.cell else looks.QUIET_LABEL
        )
        if finding.cell and finding.sheet:
            links[page.row] = finding
        page.say(finding.message[:_LONGEST_MESSAGE], column=2)
    if links:
        page.section()
        _explain(page, FAULTY, "On your sheets, a cell like this is where a finding starts.")
    if any(finding.follows for finding in links.values()):
        _explain(page, FOLLOWING, "A cell like this shares it or follows from it, and costs nothing extra.")
    return links


def _explain(page: Page, look: Look, meaning: str) -> None:
    page.put(page.row, 1, None, look)
    page.say(meaning, looks.NOTE._replace(indent=1), column=2)
