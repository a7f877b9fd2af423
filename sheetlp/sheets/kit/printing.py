"""A print set-up that fits the paper and breaks pages only between sections."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

# What A4 and Letter both hold in landscape inside the margins, in points, with some to spare.
_PAGE_WIDTH, _PAGE_HEIGHT = 700, 500
_POINTS_PER_CHARACTER = 5.6
_READABLE, _SMALLEST = 0.45, 0.1


class Paging(NamedTuple):
    scale: int
    row_breaks: list[int]
    column_breaks: list[int]


def paginate(
    widths: Sequence[float], heights: Sequence[float], sections: Sequence[int], folds: Sequence[int]
) -> Paging:
    """A page may start at each row in `sections`, and if it must, at each column in `folds`."""
    scale = _PAGE_WIDTH / _POINTS_PER_CHARACTER / sum(widths)
    column_breaks = [fold - 1 for fold in folds] if scale < _READABLE else []
    if column_breaks:
        panels = pairwise([0, *column_breaks, len(widths)])
        widest = max(sum(widths[start:end]) for start, end in panels)
        scale = _PAGE_WIDTH / _POINTS_PER_CHARACTER / widest
    starts = sorted({1, *(row for row in sections if row <= len(heights)), len(heights) + 1})
    tall = {start: sum(heights[start - 1 : end - 1]) for start, end in pairwise(starts)}
    scale = max(min(scale, _PAGE_HEIGHT / max(tall.values()), 1), _SMALLEST)
    return Paging(int(100 * scale), _row_breaks(tall, _PAGE_HEIGHT / scale), column_breaks)


def _row_breaks(sections: Mapping[int, float], room: float) -> list[int]:
    breaks, used = [], 0.0
    for start, height in sections.items():
        if used and used + height > room:
            breaks.append(start - 1)
            used = 0
        used += height
    return breaks
