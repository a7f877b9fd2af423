"""From one tableau to the next, for as long as there is one."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, alike
from sheetlp.grading.follow.guess import Links, likely_pivots, possible_pivots, several_pivots
from sheetlp.grading.follow.match import Need, find_equations
from sheetlp.grading.follow.pivot import kept_signs, read_pivot, swapped
from sheetlp.grading.follow.places import far_places, fill, near_places
from sheetlp.grading.follow.rewrite import read_rewrite, real_part
from sheetlp.grading.method import objection, outcome
from sheetlp.grading.tableau import Tableau
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.references import Cell

_CELLS_FOR_GUESSES = 20_000
"""The larger the tableau, the fewer pivots are tried on numbers that fit none at first sight."""


class _Offer(NamedTuple):
    merit: float
    block: Block


def follow(grid: Grid, first: Block) -> list[Block]:
    """The work from its first tableau on. It stops at a tableau on which the engine has failed."""
    blocks: list[Block] = []
    block: Block | None = first
    is_done = False
    while block:
        blocks.append(block)
        grid.claim(block.frame)
        if not block.own.rows or doubtful_cells(grid.book, block):
            break
        is_done = is_done or bool(not block.pending and outcome(block.own, 1e-9))
        block = _Search(grid, blocks, is_done).next_block()
    return blocks


def doubtful_cells(book: Book, block: Block) -> list[Cell]:
    if all(entry == entry for row in block.own.all_rows for entry in row):
        return []
    return sorted(filter(book.is_doubtful, block.frame.cells()))


class _Search:
    def __init__(self, grid: Grid, blocks: list[Block], is_done: bool) -> None:
        self.grid, self.last, self.is_done = grid, blocks[-1], is_done
        own = self.last.own
        self.guesses = max(2, _CELLS_FOR_GUESSES // (10 * len(own.rows) * len(own.columns)))
        # What follows an answer is mostly other work, such as a what-if, and must not be taken for a step.
        self.stays = is_done and all(block.frame.sheet == blocks[0].frame.sheet for block in blocks)
        is_starting = any(objective.penalty and not objective.factor for objective in own.shown)
        self.must_be_exact = is_done and not is_starting and outcome(own, 1e-9) in ("optimal", None)

    def next_block(self) -> Block | None:
        places = []
        for place in self._allowed(near_places(self.grid, self.last)):
            if self._looks_copied(place) and (copy := self._rewrite(place.corner)) and not copy.wrong:
                return copy
            if block := self._exact_pivot(place):
                return block
            places.append(place)
        offers = [] if self.must_be_exact else list(self._flawed_pivots(places))
        best = max(offers, key=lambda offer: offer.merit, default=None)
        if copy := self._rewrite(self.last.frame.corner):
            is_first = best is None or copy.frame.corner[:2] <= (
                best.block.frame.sheet,
                max(best.block.frame.rows),
            )
            if not copy.wrong and is_first:
                return copy
            if is_first and not self.must_be_exact:
                offers.append(_Offer(copy.agreement + 0.1, copy))
        if self.must_be_exact:
            return None
        far = [place for place in self._allowed(far_places(self.grid, self.last)) if place not in places][:6]
        for block in self._elsewhere(far):
            if not block.wrong and not (best and _same_place(block, best.block)):
                return block
            offers.append(_Offer(block.agreement - 0.05, block))
        offers += self._flawed_pivots(far)
        return max(offers, key=lambda offer: offer.merit).block if offers else None

    def _allowed(self, places: Iterable[Frame]) -> Iterator[Frame]:
        return (place for place in places if not self.stays or place.sheet == self.last.frame.sheet)

    def _looks_copied(self, place: Frame) -> bool:
        own, real = self.last.own, self.last.own.real_columns
        for row, old in zip(place.rows, own.rows, strict=True):
            reading = place.read(self.grid.line(place.sheet, row))
            if not all(reading[j] is None or alike(abs(reading[j] or 0), abs(old[j])) for j in real):
                return False
        return True

    def _exact_pivot(self, place: Frame) -> Block | None:
        for pivot in likely_pivots(self.grid, self.last, place)[:2]:
            block = read_pivot(self.grid, self.last, place, (pivot,))
            if block and not block.wrong:
                return block
        return None

    def _flawed_pivots(self, places: list[Frame]) -> Iterator[_Offer]:
        """The pivot that best explains each place, if the numbers there are a tableau at all."""
        for rank, place in enumerate(places):
            links = Links(self.grid, self.last, place)
            likely = likely_pivots(self.grid, self.last, place)[: min(self.guesses, 4)]
            linked = sorted(possible_pivots(self.last), key=links.support)[-2:] if links.share else []
            offers = []
            for pivot in dict.fromkeys(likely + linked):
                block = read_pivot(self.grid, self.last, place, (pivot,))
                if block and (links.share > 0.25 or self._is_tableau(block)):
                    is_legal = objection(self.last.own, pivot) is None
                    merit = block.agreement + links.share + links.support(pivot) + 0.05 * is_legal
                    offers.append(_Offer(merit - 0.02 * rank - 0.15 * len(block.pending), block))
            yield from offers
            readings = [place.read(self.grid.line(place.sheet, row)) for row in place.rows]
            for pivots in several_pivots(self.last.own, readings):
                if (block := read_pivot(self.grid, self.last, place, pivots)) and not block.wrong:
                    yield _Offer(0.7, block)

    def _is_tableau(self, block: Block) -> bool:
        if block.agreement >= 0.6 or fill(self.grid, self.last, block.frame) < 0.8:
            return block.agreement >= 0.6
        is_divided = all(i != block.pivots[0][0] for i, _ in block.wrong)
        has_units = not block.frame.condensed and all(j not in block.own.basis for _, j in block.wrong)
        return is_divided or (has_units and len(block.own.rows) > 1)

    def _rewrite(self, start: Cell) -> Block | None:
        """The nearest copy of the real equations from a given place on, whatever was added or dropped."""
        own, truth, frame = self.last.own, self.last.truth, self.last.frame
        rows = [i for i, row in enumerate(own.rows) if any(not abs(row[j]) < 1e-9 for j in own.real_columns)]
        rows += [
            i
            for i, row in enumerate(own.rows)
            if i not in rows and own.role(i) != "lift" and abs(row[-1]) > 1e-9
        ]
        if not rows:
            return None
        base = real_part(own, sorted(rows, key=frame.rows.__getitem__))
        true = truth and real_part(truth, sorted(rows, key=frame.rows.__getitem__))
        shown = [frame.columns[j] is not None for j in own.real_columns]
        shown += [column.role == "b" for column in base.columns[len(shown) :]]
        needs: list[Need] = ["required" if is_shown else "absent" for is_shown in shown]
        found = []
        for match in find_equations(self.grid, base, needs, lambda *at: self._may_start(start, *at), 3):
            if (block := read_rewrite(self.grid, match, base, true, needs)) and block.agreement >= 0.75:
                found.append(block._replace(frame=block.frame._replace(condensed=frame.condensed)))
                if not block.wrong:
                    break
        return max(found, key=lambda block: block.agreement, default=None)

    def _may_start(self, start: Cell, sheet: int, row: int) -> bool:
        return (sheet, row) >= (start[0], start[1] - 2) and not (self.stays and sheet != start[0])

    def _elsewhere(self, far: list[Frame]) -> Iterator[Block]:
        """Pivots whose result stands in an odd place, or has its rows or columns in another order."""
        yield from filter(None, map(self._exact_pivot, far))
        own = self.last.own
        pivots = sorted(possible_pivots(self.last), key=lambda pivot: objection(own, pivot) is not None)
        for pivot in islice(pivots, min(self.guesses, 8)):
            result = kept_signs(self.last, pivot, own.pivot(*pivot))
            frame = swapped(self.last, self.last.frame, pivot)
            needs = _needs(result, frame)
            for match in islice(find_equations(self.grid, result, needs, self._may_follow, 1), 1):
                if match.misses <= 1 + len(own.rows) // 2 and None not in match.rows:
                    yield from self._at_match(pivot, frame, match.sheet, match.rows, match.columns)

    def _may_follow(self, sheet: int, row: int) -> bool:
        return self._may_start(self.last.frame.corner, sheet, row)

    def _at_match(
        self, pivot: Position, frame: Frame, sheet: int, rows: list[int | None], columns: list[int | None]
    ) -> Iterator[Block]:
        found = tuple(row for row in rows if row is not None)
        top, bottom = min(frame.rows), max(frame.rows)
        objectives = tuple(
            row - top + min(found) if row < top else row - bottom + max(found) for row in frame.objective_rows
        )
        place = frame._replace(sheet=sheet, rows=found, columns=tuple(columns), objective_rows=objectives)
        block = read_pivot(self.grid, self.last, place, (pivot,)) if columns[-1] else None
        if block and block.agreement >= 0.7:
            yield block


def _needs(tableau: Tableau, frame: Frame) -> list[Need]:
    return [
        "absent"
        if place is None or column.role == "objective"
        else "optional"
        if column.role in ("helper", "lift")
        else "required"
        for column, place in zip(tableau.columns, frame.columns, strict=True)
    ]


def _same_place(block: Block, other: Block) -> bool:
    """Whether two readings have the real columns in the same cells, and differ only in what they leave out."""
    a, b = block.frame, other.frame
    same_columns = all(a.columns[j] == b.columns[j] for j in (*block.own.real_columns, -1))
    return (a.sheet, a.rows, block.pivots) == (b.sheet, b.rows, other.pivots) and same_columns
