"""Look for the last tableau again, or for a pivot's result, in whatever order and place it now stands."""

from collections.abc import Callable, Iterator
from itertools import islice

from sheetlp.grading.follow.block import Block, Frame, Grid, Position
from sheetlp.grading.follow.guess import possible_pivots
from sheetlp.grading.follow.match import Match, Need, find_equations
from sheetlp.grading.follow.pivot import kept_signs, read_pivot, swapped
from sheetlp.grading.follow.rewrite import read_rewrite, real_part
from sheetlp.grading.method import objection
from sheetlp.grading.tableau import Tableau

_PLACES_TRIED = 6
_NEEDS: dict[str, Need] = {"objective": "absent", "helper": "optional", "lift": "optional"}

Reach = Callable[[int, int], bool]
"""Whether a tableau may stand in a given sheet and row."""


def find_copy(grid: Grid, last: Block, reach: Reach, exactly: bool) -> Block | None:
    """The nearest copy of the real equations, whatever was added or dropped."""
    found: list[Block] = []
    for copy in copies(grid, last, reach, exactly):
        found.append(copy)
        is_flawless = copy.own.shown and not (copy.wrong or copy.scaled)
        if is_flawless and (
            len(_real_rows(last)) < len(last.own.rows) or keeps_order(copy.frame, last.frame)
        ):
            break
    if not found:
        return None
    # A phase 1 objective can equal an equation, and then only the order of the rows tells them apart.
    place = max(found, key=_quality).frame
    rivals = (copy for copy in found if copy.frame.overlaps(place))
    return max(rivals, key=lambda copy: (_quality(copy), keeps_order(copy.frame, last.frame)))


def copies(grid: Grid, last: Block, reach: Reach, exactly: bool) -> Iterator[Block]:
    if not (real := _real_rows(last)):
        return
    # A redundant equation is mostly dropped. Only its artificial variable shows that it is still there.
    kept = [i for i in _in_order(last) if i in real or last.own.role(i) == "helper"]
    if kept != real and not any(column.role == "lift" for column in last.own.columns):
        whole = _Original(last, kept).copies(grid, reach, exactly=True)
        yield from (b for b in whole if None not in b.own.basis and keeps_order(b.frame, last.frame))
    yield from _Original(last, real).copies(grid, reach, exactly)


def copy_at(grid: Grid, last: Block, place: Frame) -> Block | None:
    """A flawless copy that has every equation and real column just where a frame has them."""
    if not (rows := _real_rows(last)):
        return None
    original = _Original(last._replace(frame=place), rows)
    sheet_rows, columns = [place.rows[i] for i in rows], list(original.frame.columns)
    match = Match(place.sheet, sheet_rows, [1.0] * len(rows), columns, place.b_sign, 0, 0)
    return original.copy(grid, match, exactly=True)


class _Original:
    """What a copy of a tableau has to repeat."""

    def __init__(self, last: Block, rows: list[int]) -> None:
        own, frame = last.own, last.frame
        self.last = last
        self.base, self.truth = real_part(own, rows), last.truth and real_part(last.truth, rows)
        places = [frame.columns[j] for j in own.real_columns]
        unseen = [None] * (len(self.base.columns) - len(places) - 1)
        self.frame = frame._replace(columns=(*places, *unseen, frame.columns[-1]))
        self.needs: list[Need] = ["required" if place else "absent" for place in self.frame.columns]

    def copies(self, grid: Grid, reach: Reach, exactly: bool) -> Iterator[Block]:
        matches = find_equations(grid, self.base, self.needs, reach, _PLACES_TRIED, self.frame)
        return filter(None, (self.copy(grid, match, exactly) for match in matches))

    def copy(self, grid: Grid, match: Match, exactly: bool) -> Block | None:
        frame, spare_rows = self.frame, len(self.frame.rows) - len(self.base.rows)
        is_objective_below = min(frame.objective_rows, default=0) > min(frame.rows)
        block = read_rewrite(grid, match, self.base, self.truth, self.needs, spare_rows, is_objective_below)
        if not (block and _is_copy(self.last, block, exactly)):
            return None
        return block._replace(frame=block.frame._replace(condensed=frame.condensed))


def _real_rows(block: Block) -> list[int]:
    return [i for i in _in_order(block) if _is_real_row(block.own, i)]


def _in_order(block: Block) -> list[int]:
    return sorted(range(len(block.own.rows)), key=block.frame.rows.__getitem__)


def _quality(copy: Block) -> tuple[float, bool, bool]:
    return copy.agreement, not copy.scaled, bool(copy.own.shown)


def keeps_order(copy: Frame, last: Frame) -> bool:
    """Whether the equations of a copy stand in the same order as before, and as far apart."""
    return [row - copy.rows[0] for row in copy.rows] == last.shape[0]


def _is_real_row(tableau: Tableau, i: int) -> bool:
    """Whether an equation says anything once the helpers are gone."""
    row = tableau.rows[i]
    has_variable = any(not abs(row[j]) < 1e-9 for j in tableau.real_columns)
    return has_variable or (tableau.role(i) != "lift" and abs(row[-1]) > 1e-9)


def _is_copy(last: Block, block: Block, exactly: bool) -> bool:
    """Whether it is more than a look-alike, such as a grid of ratios or a dictionary."""
    added = block.own.columns[len(last.own.columns) - 2 :]
    if last.frame.condensed and sum(column.role == "helper" for column in added) > 1:
        return False
    if exactly or (last.own.shown and not block.own.shown):
        return not block.wrong and (bool(block.own.shown) or not exactly)
    in_equations = [j for i, j in block.wrong if i < len(block.own.rows)]
    has_units = len(in_equations) == 1 or not any(j in block.own.basis for j in in_equations)
    return block.agreement >= 0.75 and has_units


def rearranged_pivots(grid: Grid, last: Block, reach: Reach, guesses: int) -> Iterator[Block]:
    """Pivots whose result has its rows or columns in another order, or has lost a helper's column."""
    own = last.own
    for pivot in sorted(possible_pivots(last), key=lambda each: objection(own, each) is not None)[:guesses]:
        result, frame = kept_signs(last, pivot, own.pivot(*pivot)), swapped(last, last.frame, pivot)
        columns = zip(result.columns, frame.columns, strict=True)
        needs = [_NEEDS.get(column.role, "required") if place else "absent" for column, place in columns]
        for match in islice(find_equations(grid, result, needs, reach, 1, frame), 1):
            is_near = match.misses <= max(len(own.rows), needs.count("required") - len(own.rows) + 2)
            if is_near and (block := _read_at(grid, last, pivot, frame, match)) and block.agreement >= 0.7:
                yield block


def _read_at(grid: Grid, last: Block, pivot: Position, frame: Frame, match: Match) -> Block | None:
    up, down = min(match.rows) - min(frame.rows), max(match.rows) - max(frame.rows)
    place = frame._replace(
        sheet=match.sheet,
        rows=tuple(match.rows),
        columns=tuple(match.columns),
        objective_rows=tuple(row + (up if row < min(frame.rows) else down) for row in frame.objective_rows),
    )
    is_compact = place.width <= last.frame.width + 1 and down - up <= len(frame.rows)
    return read_pivot(grid, last, place, (pivot,)) if is_compact else None
