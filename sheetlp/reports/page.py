"""report.html: one page that needs no other file, and runs no script."""

from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape
from math import ceil
from statistics import mean, median
from string import Template
from urllib.parse import quote

from sheetlp.files import templates
from sheetlp.reports.graded import Entry, Graded
from sheetlp.reports.wording import FLAWLESS, PARTS, cause, located, number, out_of, remarks
from sheetlp.words import counted

_BANDS = 10
_MISTAKES_SHOWN = 10


class Html(str):
    """Markup of our own. Any other text is escaped when it is put in an element."""


def _element(tag: str, *children: str, **attributes: str) -> Html:
    written = "".join(f' {name.rstrip("_")}="{escape(value)}"' for name, value in attributes.items())
    inside = "".join(child if isinstance(child, Html) else escape(child) for child in children)
    return Html(f"<{tag}{written}>{inside}</{tag}>")


def page_pieces(graded: Graded) -> Iterator[str]:
    template = (templates() / "report" / "report.html").read_text(encoding="utf-8")
    head, tail = Template(template).substitute(title=escape(graded.title)).rsplit("</main>", 1)
    yield head
    for section in (_figures, _for_a_person, _distribution, _mistakes, _classmates, _absent, _everyone):
        yield from (f"{piece}\n" for piece in section(graded))
    yield f"</main>{tail}"


def _table(name: str, headings: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    yield f'<div class="scroll"><table id="{name}">'
    yield _element("thead", _element("tr", *(_element("th", each, scope="col") for each in headings)))
    yield from (_element("tr", *(_element("td", cell) for cell in row)) for row in rows)
    yield "</table></div>"


def _quiet(text: str) -> Html:
    return _element("div", text, class_="quiet")


def _who(entry: Entry) -> Html:
    student = entry.result.student
    details = " · ".join(filter(None, (student if entry.name else "", entry.section)))
    return _element("div", _element("b", entry.name or student or "Unknown"), _quiet(details))


def _file(entry: Entry) -> Html:
    link = {"href": quote(entry.marked)} if entry.marked else {}
    return _element("a", entry.result.file, class_="file", **link)


def _score(entry: Entry) -> str:
    return out_of(entry.result.score, entry.result.max_score)


def _figures(graded: Graded) -> Iterator[str]:
    scores = graded.scores
    figures = {"graded": str(len(scores))}
    if scores:
        figures[f"mean, of {number(graded.max_score)}"] = number(mean(scores))
        figures["median"] = number(median(scores))
        figures["with full marks"] = str(sum(score >= graded.max_score for score in scores))
    figures["for a person"] = str(len(graded.for_a_person))
    figures["late"] = str(sum(entry.late for entry in graded.counted))
    if graded.absent:
        figures["with no file"] = str(len(graded.absent))
    items = (_element("li", _element("b", value), " ", label) for label, value in figures.items())
    yield _element("ul", *items, id="figures")


def _for_a_person(graded: Graded) -> Iterator[str]:
    yield _element("h2", "Needs a person first")
    if not graded.for_a_person:
        yield _element("p", "Nothing: every file was read and followed to its end.")
        return
    rows = ([_who(e), _score(e), " ".join(e.concerns), _file(e)] for e in graded.for_a_person)
    yield from _table("review", ["Student", "Score", "Why", "File"], rows)


def _distribution(graded: Graded) -> Iterator[str]:
    if not graded.scores:
        return
    width = graded.max_score / _BANDS
    counts = Counter(min(int(round(score / width, 6)), _BANDS) for score in graded.scores)
    bars = []
    for band in range(_BANDS + 1):
        low, count = number(band * width), counts[band]
        meaning = "full marks" if band == _BANDS else f"at least {low} and under {number((band + 1) * width)}"
        bar = _element("i", style=f"height:{ceil(150 * count / max(counts.values()))}px")
        label = _element("span", low if band == _BANDS else f"{low}+")
        bars.append(
            _element("li", _element("b", str(count or "")), bar, label, title=f"{count} with {meaning}")
        )
    yield _element("h2", "Score distribution")
    yield _element("ol", *bars, id="distribution")


def _mistakes(graded: Graded) -> Iterator[str]:
    yield _element("h2", "Commonest mistakes")
    if not (mistakes := graded.mistakes()[:_MISTAKES_SHOWN]):
        yield _element("p", FLAWLESS)
        return
    rows = []
    for students, example, entry in mistakes:
        bar = _element("i", style=f"width:{ceil(90 * students / mistakes[0].students)}px")
        share = _element("div", bar, str(students), class_="share")
        rows.append(
            [_element("b", cause(example)), share, _element("div", located(example), _quiet(entry.who))]
        )
    yield from _table("mistakes", ["Mistake", "Students", "An example"], rows)


def _classmates(graded: Graded) -> Iterator[str]:
    if not (entries := [entry for entry in graded.entries if entry.result.solves]):
        return
    names = {e.result.student: e.name for e in graded.entries} | {
        each.id: each.name for each in graded.absent
    }
    yield _element("h2", "Files that solve a classmate's numbers")
    yield _element("p", "Each was graded against the numbers that it solves, with no penalty.")
    rows = (
        [_who(e), _score(e), f"{names.get(e.result.solves, '')} ({e.result.solves})", _file(e)]
        for e in entries
    )
    yield from _table("classmates", ["Student", "Score", "Solves the numbers of", "File"], rows)


def _absent(graded: Graded) -> Iterator[str]:
    if graded.absent:
        yield _element("h2", "No file")
        items = (_element("li", str(each)) for each in graded.absent)
        yield _element("ul", *items, id="absent")


def _everyone(graded: Graded) -> Iterator[str]:
    yield _element("h2", f"All {counted(len(graded.entries), 'file')}")
    rows = ([_who(entry), _score(entry), _details(entry), _file(entry)] for entry in graded.entries)
    yield from _table("everyone", ["Student", "Score", "Findings", "File"], rows)


def _details(entry: Entry) -> str:
    result, summary = entry.result, "; ".join(remarks(entry))
    items = [located(finding) for finding in result.findings]
    items += [
        f"{PARTS.get(line.part, line.part)} {out_of(line.score, line.max_score)}: {line.reason}"
        for line in result.lines
        if line.score < line.max_score
    ]
    items += [f"An earlier attempt, not graded: {file}" for file in entry.superseded]
    if not items:
        return summary or _quiet("none")
    listed = _element("ul", *(_element("li", item) for item in items))
    return _element("details", _element("summary", summary or "points lost"), listed)
