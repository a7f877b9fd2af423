"""A batch as a table, or one file's findings, for the terminal."""

from collections.abc import Iterator, Sequence
from statistics import mean, median
from textwrap import fill

from sheetlp.errors import display_width
from sheetlp.reports.graded import Entry, Graded
from sheetlp.reports.wording import FLAWLESS, PARTS, located, number, out_of, remarks
from sheetlp.words import counted

_WIDTH = 100
_WIDEST_NAME = 32
_ABSENT_NAMED = 40


def terminal_lines(graded: Graded) -> Iterator[str]:
    if len(graded.entries) == 1:
        yield from _one_file(graded.entries[0])
    else:
        yield from _table(graded)
        yield from _afterword(graded)


def _safe(text: str) -> str:
    """Without the control characters by which a student's text could take over the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def _wrapped(text: str, first: str = "", rest: str = "    ") -> str:
    return fill(_safe(text), _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def _aligned(rows: Sequence[Sequence[str]], right: int) -> Iterator[str]:
    """Columns, of which one is set to the right."""
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = (" " * (width - display_width(text)) for text, width in zip(row, widths, strict=True))
        pairs = enumerate(zip(row, gaps, strict=True))
        yield "  ".join(gap + text if at == right else text + gap for at, (text, gap) in pairs).rstrip()


def _one_file(entry: Entry) -> Iterator[str]:
    result = entry.result
    whose = f" ({entry.who})" if entry.who not in result.file else ""
    yield _safe(f"{result.file}{whose}: {out_of(result.score, result.max_score)}{', late' * entry.late}")
    if result.lines:
        rows = [
            [f"  {PARTS.get(line.part, line.part)}", out_of(line.score, line.max_score), _safe(line.reason)]
            for line in result.lines
        ]
        yield from ("", *_aligned(rows, right=1))
    yield ""
    yield from (_wrapped(text) for text in [*map(located, result.findings), *entry.notes] or [FLAWLESS])
    if result.solves:
        yield _safe(f"Its numbers are those of {result.solves}.")


def _table(graded: Graded) -> Iterator[str]:
    rows = [["Student", "ID", "Score", "Remarks"]]
    for entry in graded.entries:
        score = "-" if entry.result.score is None else number(entry.result.score)
        who = entry.who if len(entry.who) <= _WIDEST_NAME else f"...{entry.who[3 - _WIDEST_NAME :]}"
        rows.append([_safe(t) for t in (who, entry.result.student or "", score, "; ".join(remarks(entry)))])
    yield from _aligned(rows, right=2)


def _afterword(graded: Graded) -> Iterator[str]:
    summary = f"Graded {counted(len(graded.entries), 'file')} out of {number(graded.max_score)}"
    if scores := graded.scores:
        summary += f": mean {number(mean(scores))}, median {number(median(scores))}"
    yield from ("", f"{summary}.")
    if graded.for_a_person:
        yield "For a person to look at:"
        for entry in graded.for_a_person:
            yield _wrapped(f"{entry.who}: {' '.join(entry.concerns)}", "  ")
    if graded.absent:
        names, more = map(str, graded.absent[:_ABSENT_NAMED]), len(graded.absent) - _ABSENT_NAMED
        rest = f"; and {more} more, whom `--out` lists" * (more > 0)
        yield _wrapped(f"No file from: {'; '.join(names)}{rest}", rest="  ")
