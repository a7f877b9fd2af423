"""Other readings of the work, for when the likeliest one finds fault with it.

Numbers can be read in more than one way: a row beside a tableau may pass for an equation or an objective,
a pivot for a copy, and one pivot for another. Only what comes later shows which was meant.
"""

from collections.abc import Iterator
from itertools import islice

from sheetlp.grading.follow.block import Block, Frame, Grid
from sheetlp.grading.follow.chain import follow
from sheetlp.grading.follow.copies import copies, copy_at
from sheetlp.grading.follow.guess import Links, likely_pivots
from sheetlp.grading.follow.likeliest import find_work
from sheetlp.grading.follow.opening import openings, twin_openings
from sheetlp.grading.follow.pivot import read_pivot
from sheetlp.grading.follow.places import closed_up, far_places, indented_places, keeps_units, near_places
from sheetlp.grading.follow.standard import standard_forms
from sheetlp.grading.follow.work import Opening, Work
from sheetlp.problem import Problem

_ROWS_AROUND = 4
_RIVALS_FOLLOWED = 4
_TABLEAUX_BACK = 3
_PIVOTS_TRIED = 12
_LARGEST_REREAD = 400
"""The cells of a tableau. In a larger one, numbers hardly ever fit a wrong reading."""


def rival_works(work: Work, trouble: int | None, problem: Problem) -> Iterator[Work]:
    """The work as it goes on from another first tableau, or another of those up to the one in `trouble`."""
    yield from _in_same_form(work, trouble)
    # Flawless numbers may be those of another form: a free variable split or not, or a row more.
    if trouble is not None and not work.has_wrong_cells:
        others = (form for form in standard_forms(problem) if form != work.form)
        yield from filter(None, (find_work(work.grid.book, [form], work.grid.tolerance) for form in others))


def _in_same_form(work: Work, trouble: int | None) -> Iterator[Work]:
    twins = islice(twin_openings(work.opening), _RIVALS_FOLLOWED)
    yield from filter(None, (_followed(work, opening, [opening.block]) for opening in twins))
    if trouble is None:
        return
    for opening in islice(_rival_openings(work), _RIVALS_FOLLOWED):
        rival = _followed(work, opening, [opening.block])
        if rival and not _has_still_objective(rival):
            yield rival
    frame = work.blocks[0].frame
    if frame.revised or not frame.rows or len(frame.cells()) > _LARGEST_REREAD:
        return
    for index in range(min(trouble + 1, len(work.blocks)), max(trouble - _TABLEAUX_BACK, 0), -1):
        for block in _rival_blocks(work, index)[:_RIVALS_FOLLOWED]:
            if rival := _followed(work, work.opening, [*work.blocks[:index], block]):
                yield rival


def _followed(work: Work, opening: Opening, first: list[Block]) -> Work | None:
    """None as soon as it has more flawed tableaux than the work, as each one costs a long search."""
    grid, blocks = _whole_grid(work), []
    flaws_left = sum(bool(block.wrong) for block in work.blocks)
    for block in follow(grid, *first):
        blocks.append(block)
        if (flaws_left := flaws_left - bool(block.wrong)) < 0:
            return None
    return Work(work.form, blocks, grid, opening)


def _rival_blocks(work: Work, index: int) -> list[Block]:
    """Flawless tableaux that could stand for the one at an index, in reading order and not after it."""
    grid, last, taken = _whole_grid(work), work.blocks[index - 1], work.blocks[index : index + 1]
    for block in work.blocks[:index]:
        grid.claim(block.frame)
    found = {
        (block.frame, block.pivots): block
        for block in _next_blocks(grid, last, anywhere=not any(_is_linked(grid, last, b) for b in taken))
        if block and not block.wrong and (block.own.shown or not last.own.shown)
        and block.frame.corner > last.frame.corner[:2]
        and not any(block.frame.overlaps(each.frame) for each in work.blocks[:index])
    }  # fmt: skip
    for block in taken:
        found.pop((block.frame, block.pivots), None)
    in_order = sorted(found.values(), key=lambda block: block.frame.corner)
    is_passed = taken and taken[0].frame.corner > last.frame.corner
    return [
        block
        for block in in_order
        if not is_passed or block.frame.corner < taken[0].frame.corner or block.frame.overlaps(taken[0].frame)
    ]


def _is_linked(grid: Grid, last: Block, block: Block) -> bool:
    """Whether its formulas show that a tableau comes straight from the last, with no copy between."""
    return bool(block.pivots) and not block.pending and Links(grid, last, block.frame).share > 0.5


def _next_blocks(grid: Grid, last: Block, anywhere: bool) -> Iterator[Block | None]:
    places: dict[Frame, None] = {}
    for shape in (last, *closed_up(last)):
        places |= dict.fromkeys(
            [
                *islice(near_places(grid, shape), 3),
                *indented_places(grid, last, shape.frame),
                *far_places(grid, last, shape.frame)[:2],
            ]
        )
    for place in places:
        yield copy_at(grid, last, place)
        for pivot in (
            likely_pivots(grid, last, place)[:_PIVOTS_TRIED] if keeps_units(grid, last, place) else ()
        ):
            yield read_pivot(grid, last, place, (pivot,), exactly=True)
    if anywhere:
        start = last.frame.corner[:2]
        yield from copies(grid, last, lambda sheet, row: (sheet, row + 2) >= start, exactly=True)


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
    """The rows around a tableau, then without each side that has an objective, or a row out of its turn."""
    top, bottom = min(frame.rows), max(frame.rows)
    start, stop = min(frame.all_rows) - _ROWS_AROUND, max(frame.all_rows) + _ROWS_AROUND + 1
    yield range(start, stop)
    if max(frame.all_rows) > bottom:
        yield range(start, bottom + 1)
    if min(frame.all_rows) < top:
        yield range(top, stop)
    if frame.rows[0] == bottom > top:
        yield range(start, bottom)


def _whole_grid(work: Work) -> Grid:
    return Grid(work.grid.book, work.grid.tolerance, work.form.constants)
