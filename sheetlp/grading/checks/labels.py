"""The basis labels, where a student has them: each must name its row's basic variable."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sheetlp.grading.checks.case import Case, Charge
from sheetlp.grading.follow.block import Block
from sheetlp.grading.workbook.references import Cell

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class _Label(NamedTuple):
    block: int
    row: int
    cell: Cell
    text: str
    right: str | None
    """What it should be, if it is not."""


def plain(name: str) -> str:
    """A name without its accidents of spelling: `X_1 =` and `x₁*` are `x1`."""
    return re.sub(r"[\s_{}]|[*:=←→\s]+$|^[←→]", "", name.translate(_SUBSCRIPTS).casefold())


def check_labels(case: Case) -> Iterator[Charge]:
    labels: list[_Label] = []
    for index, block in enumerate(case.blocks):
        if block.agreement < 0.5 or block.frame.condensed:
            break
        if not (block.pending or (block.scaled and not block.pivots)):
            labels += _labels(case, index, block)
    first = [label for label in labels if label.block == labels[0].block]
    if 2 * sum(label.right is not None for label in first) > len(first):
        return
    never_change = len({(label.row, label.text) for label in labels}) == len(first)
    if never_change and {label.text for label in labels} <= {row.name for row in case.problem.constraints}:
        return
    wrong = [label for label in labels if label.right is not None]
    while wrong:
        label = wrong[0]
        same = [
            other for other in wrong if never_change or (other.row, other.text) == (label.row, label.text)
        ]
        wrong = [other for other in wrong if other not in same]
        message = f"The basic variable of this row is {label.right}, not {label.text}."
        finding = case.finding(label.cell, "label", "basis-label", message, (other.cell for other in same))
        yield Charge(finding, "pivots", max(case.step_number(label.block), 1), 0.25)


def _labels(case: Case, index: int, block: Block) -> list[_Label]:
    """The nearest column of text beside the equations, if it is made of the columns' headings."""
    frame, own = block.frame, block.own
    above = case.work.grid.headings(frame)
    headings = [
        above.get(place or 0, column.heading)
        for column, place in zip(own.columns, frame.columns, strict=True)
    ]
    names = [plain(heading) for heading in headings[:-1]]
    left, right = min(frame.shown_columns), max(frame.shown_columns)
    for place in (left - 1, left - 2, left - 3, right + 1):
        cells = [(frame.sheet, row, place) for row in frame.rows]
        texts = [case.book.text(cell) for cell in cells]
        if not all(plain(text) and plain(text) in names for text in texts):
            continue
        found = []
        for i, (cell, text, basic) in enumerate(zip(cells, texts, own.basis, strict=True)):
            named = [j for j, name in enumerate(names) if name == plain(text)]
            is_unit = any(own.rows[i][j] and sum(bool(row[j]) for row in own.all_rows) == 1 for j in named)
            # A copy in which a row has been divided by a pivot of 1 may have its new label already.
            is_early = (
                not block.pivots
                and index > 0
                and any(
                    b.own.basis[i : i + 1] == (j,) for b in case.blocks[index + 1 : index + 2] for j in named
                )
            )
            is_right = is_early or basic is None or basic in named or is_unit or not headings[basic]
            found.append(_Label(index, i, cell, text[:40], None if is_right else headings[basic or 0][:40]))
        return found
    return []
