"""Other readings of the first tableau, as a row beside it may pass for an equation or an objective."""

from collections.abc import Iterator
from itertools import islice

from sheetlp.grading.follow.block import Block, Frame, Grid
from sheetlp.grading.follow.chain import follow
from sheetlp.grading.follow.opening import Opening, Work, openings

_ROWS_AROUND = 4
_RIVALS_FOLLOWED = 4


def rival_works(work: Work) -> Iterator[Work]:
    """The work as it goes on from each of them."""
    for opening in islice(_rival_openings(work), _RIVALS_FOLLOWED):
        grid = _whole_grid(work)
        rival = Work(work.form, follow(grid, opening.block), grid, opening)
        if not _has_still_objective(rival):
            yield rival


def _has_still_objective(work: Work) -> bool:
    """Whether the first whole pivot leaves the objective as it was, which shows that row to be cj."""
    whole = (b for b in work.blocks if b.pivots and all(i >= len(b.own.rows) for i in b.pending))
    return any(_coefficients(block) == _coefficients(work.blocks[0]) for block in islice(whole, 1))


def _coefficients(block: Block) -> list[list[float]]:
    return [[objective.row[j] for j in block.own.real_columns] for objective in block.own.shown]


def _rival_openings(work: Work) -> Iterator[Opening]:
    frame = work.opening.block.frame
    if frame.revised or not frame.rows:
        return
    seen = {frame}
    for rows in _views(frame):
        grid = _whole_grid(work)
        grid.crop(frame.sheet, rows)
        for opening in filter(None, openings(grid, work.form)):
            rival = opening.block.frame
            if rival not in seen and rival.overlaps(frame) and opening.flaws <= work.opening.flaws + 1:
                seen.add(rival)
                yield opening


def _views(frame: Frame) -> Iterator[range]:
    """The rows around a tableau, and then without each side on which an objective was seen."""
    top, bottom = min(frame.rows), max(frame.rows)
    start, stop = min(frame.all_rows) - _ROWS_AROUND, max(frame.all_rows) + _ROWS_AROUND + 1
    yield range(start, stop)
    if max(frame.all_rows) > bottom:
        yield range(start, bottom + 1)
    if min(frame.all_rows) < top:
        yield range(top, stop)


def _whole_grid(work: Work) -> Grid:
    return Grid(work.grid.book, work.grid.tolerance, work.form.constants)
