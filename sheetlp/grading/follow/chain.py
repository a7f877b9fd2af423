"""From one tableau to the next, for as long as there is one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid
from sheetlp.grading.follow.copies import Reach, find_copy, keeps_order, rearranged_pivots
from sheetlp.grading.follow.guess import (
    Links,
    exact_pivot,
    is_made_by_elimination,
    likely_pivots,
    looks_copied,
    possible_pivots,
    several_pivots,
)
from sheetlp.grading.follow.pivot import read_pivot
from sheetlp.grading.follow.places import (
    closed_up,
    far_places,
    fill,
    has_room_between,
    indented_places,
    keeps_units,
    near_places,
)
from sheetlp.grading.follow.revised import next_inverse
from sheetlp.grading.method import improving_columns, objection, outcome, true_goal
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.references import Cell

_CELLS_FOR_GUESSES = 20_000
"""The larger the tableau, the fewer pivots are tried on numbers that fit none at first sight."""


class _Offer(NamedTuple):
    merit: float
    block: Block


def follow(grid: Grid, *first: Block) -> Iterator[Block]:
    """The work from its first tableaux on. It stops at a tableau on which the engine has failed."""
    blocks: list[Block] = []
    known = iter(first)
    block = next(known, None)
    has_ended = False
    while block:
        blocks.append(block)
        grid.claim(block.frame)
        yield block
        if not block.own.rows or doubtful_cells(grid.book, block):
            break
        proof = None if block.pending else outcome(block.own, 1e-9)
        # A student who pivots on past an endless ray has not seen it, and is still at work.
        has_ended = has_ended or proof in ("optimal", "infeasible")
        block = next(known, None) or _Search(grid, blocks, has_ended or bool(proof)).next_block()


def doubtful_cells(book: Book, block: Block) -> list[Cell]:
    return sorted(filter(book.is_doubtful, block.frame.cells())) if block.own.has_errors else []


class _Search:
    def __init__(self, grid: Grid, blocks: list[Block], is_done: bool) -> None:
        self.grid, self.first, self.last, self.is_done = grid, blocks[0], blocks[-1], is_done
        self.frames = [block.frame for block in blocks]
        self._begun = self.last.pivots if self.last.pending and not self.last.wrong else ()
        """A pivot that the last block has only half made."""
        self._known_links: dict[Frame, Links] = {}
        own = self.last.own
        self.guesses = max(2, _CELLS_FOR_GUESSES // (10 * len(own.rows) * len(own.columns)))
        # What follows an answer is mostly other work, such as a what-if, and must not be taken for a step.
        is_young = len(blocks) == 1 and outcome(own, 1e-9) != "optimal"
        self.stays = is_done and not is_young and len({block.frame.sheet for block in blocks}) == 1
        self.has_erred = any(block.wrong for block in blocks)
        is_over = is_done and not (
            self._is_starting() or (self.has_erred and improving_columns(own, true_goal(own), 1e-9))
        )
        self.must_be_exact = is_over and outcome(own, 1e-9) in ("optimal", None)

    def _links(self, place: Frame) -> Links:
        if place not in self._known_links:
            self._known_links[place] = Links(self.grid, self.last, place)
        return self._known_links[place]

    def _is_starting(self) -> bool:
        return any(objective.penalty and not objective.factor for objective in self.last.own.shown)

    def next_block(self) -> Block | None:
        places: list[Frame] = []
        found: list[Block] = []
        for place in self._allowed(near_places(self.grid, self.last)):
            block = exact_pivot(self.grid, self.last, place)
            if not block and looks_copied(self.grid, self.last, place):
                block = self._copy(place.corner)
            if block and self._is_exact(block):
                if self.must_be_exact or place.revised or self._is_next_in_line(block):
                    return self._or_one_before(block, places)
                found.append(block)
                break
            places.append(place)
        if self.must_be_exact:
            return self._copy(self.last.frame.corner)
        return (None if found else self._plain_slip(places)) or self._further(found, places)

    def _plain_slip(self, places: list[Frame]) -> Block | None:
        """The commonest case, which needs no search: formulas in the usual place, and most of them right."""
        if any(column.role in ("helper", "lift") for column in self.last.own.columns):
            return None
        best = max(self._flawed_pivots(places[:1]), key=lambda offer: offer.merit, default=None)
        return best.block if best and best.merit > 1.5 and self._is_next_in_line(best.block) else None

    def _further(self, found: list[Block], places: list[Frame]) -> Block | None:
        """Look at copies, at odd places and at other orders, until something flawless is next in line."""

        def is_settled() -> bool:
            plain = (block for block in found if block.pivots or self._is_plain_copy(block))
            return self.last.frame.revised or any(
                self._is_exact(b) and self._is_next_in_line(b) for b in plain
            )

        found += filter(None, [self._copy(self.last.frame.corner)])
        odd_places = self._odd_places()
        while not is_settled() and (more := next(odd_places, None)) is not None:
            more = [place for place in self._allowed(dict.fromkeys(more)) if place not in places]
            found += filter(None, (exact_pivot(self.grid, self.last, place) for place in more))
            places += more
        if not is_settled():
            found += rearranged_pivots(
                self.grid, self.last, self._reach(self.last.frame.corner), min(self.guesses, 8)
            )
        found = [block for block in found if not any(block.frame.overlaps(frame) for frame in self.frames)]
        if exact := [block for block in found if self._is_exact(block)]:
            return self._or_one_before(min(exact, key=self._order), places)
        return self._least_flawed(found, places)

    def _is_plain_copy(self, copy: Block) -> bool:
        """One that is scaled, wider, shuffled or after half a pivot may be a pivot's result, misread."""
        frame, last = copy.frame, self.last.frame
        is_shuffled = len(frame.rows) == len(last.rows) and not keeps_order(frame, last)
        return not (copy.scaled or frame.width > last.width or self._begun or is_shuffled)

    def _least_flawed(self, found: list[Block], places: list[Frame]) -> Block | None:
        offers = list(self._flawed_pivots(places))
        if self.is_done and not self.has_erred:
            offers = [offer for offer in offers if self._goes_on(offer.block.frame)]
        if offers:
            found = [
                b for b in found if b.pivots or not is_made_by_elimination(self.grid, self.last, b.frame)
            ]
        # A helper's column is not dropped just because it is wrong.
        whole = (b for b in found if not (b.pivots and any(_leaves_out(b.frame, place) for place in places)))
        offers += [_Offer(self._merit(block), block) for block in whole if not self.is_done]
        # Work that turns back up the sheet is believed only if it is flawless.
        if not (offers := [offer for offer in offers if not self._is_behind(offer.block.frame)]):
            return None
        best = max(offers, key=lambda offer: offer.merit).block
        # Equations that are copied exactly are a tableau, even if nothing can be made of its objective.
        copies = (b for b in found if not b.pivots and all(i >= len(b.own.rows) for i, _ in b.wrong))
        return next((copy for copy in copies if max(copy.frame.cells()) < best.frame.corner), best)

    def _goes_on(self, frame: Frame) -> bool:
        """Whether flawed numbers after a proof are more than the ratios or notes that stand near it."""
        return frame.corner[::2] == self.last.frame.corner[::2] or self._links(frame).share > 0.25

    def _odd_places(self) -> Iterator[list[Frame]]:
        """Ever less likely places: anywhere at all, and then without the columns of helpers."""
        grid, last = self.grid, self.last
        yield [*far_places(grid, last, last.frame)[:4], *indented_places(grid, last, last.frame)]
        for shorter in closed_up(last):
            yield [
                *islice(near_places(grid, shorter), 2),
                *far_places(grid, last, shorter.frame)[:1],
                *indented_places(grid, last, shorter.frame),
            ]

    def _is_exact(self, block: Block) -> bool:
        if not block.pivots and is_made_by_elimination(self.grid, self.last, block.frame):
            return False
        return not block.wrong and bool(block.own.shown or not self.last.own.shown)

    def _order(self, block: Block) -> tuple[bool, int, int, int, bool]:
        """Reading order from the last tableau on, and a pivot before a copy in the same place."""
        place = block.frame.sheet, min(block.frame.rows), min(block.frame.shown_columns)
        return self._is_behind(block.frame), *place, not block.pivots

    def _is_next_in_line(self, block: Block) -> bool:
        """Whether no other tableau can come first: it is made from the last, or there is no room for one."""
        if self._is_behind(block.frame):
            return False
        has_room = has_room_between(self.grid, self.last.frame, block.frame)
        return not has_room or (bool(block.pivots) and self._links(block.frame).share > 0.25)

    def _is_behind(self, frame: Frame) -> bool:
        last = self.last.frame
        # Work may go on at the top of a new column, but not once it has proved something.
        is_new_column = frame.corner[2] > max(last.shown_columns) and not self.is_done
        is_above = max(frame.rows) < min(last.rows) and not is_new_column
        return frame.sheet < last.sheet or (frame.sheet == last.sheet and is_above)

    def _or_one_before(self, exact: Block, places: list[Frame]) -> Block:
        """A flawless tableau, unless it is there by chance or oversight and a flawed one comes first."""
        if self.must_be_exact or not places or exact.frame.revised:
            return exact
        frame = exact.frame
        twins = [place for place in places if place.rows == frame.rows and place.columns != frame.columns]
        fuller = (offer.block for offer in self._flawed_pivots(twins))
        exact = next((block for block in fuller if _differ_only_by_a_slip(exact, block)), exact)
        if exact.pivots and self._links(frame).share > 0.25:
            return exact
        earlier = [
            p for p in places if (self._is_behind(frame) or p.corner < frame.corner) and not p.overlaps(frame)
        ]
        enough = 0.65 if self._is_next_in_line(exact) else 0.5
        strong = [
            offer
            for offer in self._flawed_pivots(earlier)
            if offer.merit > enough and not self._is_behind(offer.block.frame)
        ]
        return max(strong, key=lambda offer: offer.merit).block if strong else exact

    def _merit(self, block: Block) -> float:
        """How well a block explains its numbers, and a pivot its formulas."""
        skipping = 0.6 * (not self._is_next_in_line(block))
        if not block.pivots:
            return (block.agreement + 0.1 if block.own.shown else 0.5) - skipping - 0.2 * bool(block.scaled)
        links, pivot = self._links(block.frame), block.pivots[0]
        merit = block.agreement + links.share + links.support(pivot) - 0.15 * len(block.pending)
        merit += 0.5 * (pivot in self._begun) - 0.25 * _is_reordered(self.last, block)
        return merit - skipping + 0.05 * (objection(self.last.own, pivot) is None)

    def _allowed(self, places: Iterable[Frame]) -> Iterator[Frame]:
        last = self.last.frame
        for place in places:
            is_in_reach = not self.is_done or (not self.stays and place.corner[1:] == last.corner[1:])
            if (place.sheet == last.sheet or is_in_reach) and not place.overlaps(last):
                yield place

    def _flawed_pivots(self, places: list[Frame]) -> Iterator[_Offer]:
        """The pivot that best explains each place, if the numbers there are a tableau at all."""
        for rank, place in enumerate(places):
            links = self._links(place)
            has_units = keeps_units(self.grid, self.last, place)
            if not has_units and links.share <= 0.25 and rank:
                continue
            likely = likely_pivots(self.grid, self.last, place)[: min(self.guesses, 3)]
            linked = sorted(possible_pivots(self.last), key=links.support)[-2:] if links.share > 0.25 else []
            for pivot in dict.fromkeys([*likely, *linked, *self._begun]):
                block = read_pivot(self.grid, self.last, place, (pivot,))
                if block and ((links.share > 0.25 and not place.revised) or self._is_tableau(block)):
                    yield _Offer(self._merit(block) - 0.02 * rank, block)
            readings = [place.read(self.grid.line(place.sheet, row)) for row in place.rows]
            for pivots in several_pivots(self.last.own, readings):
                if block := read_pivot(self.grid, self.last, place, pivots, exactly=True):
                    yield _Offer(0.7, block)

    def _is_tableau(self, block: Block) -> bool:
        if block.frame.revised:
            return (
                block.agreement >= 0.4 and not self.is_done and fill(self.grid, self.last, block.frame) >= 0.9
            )
        if block.agreement >= 0.6 or self.is_done or fill(self.grid, self.last, block.frame) < 0.8:
            return block.agreement >= 0.6
        is_divided = all(i != block.pivots[0][0] for i, _ in block.wrong)
        has_units = not block.frame.condensed and all(j not in block.own.basis for _, j in block.wrong)
        return is_divided or (has_units and len(block.own.rows) > 1)

    def _copy(self, start: Cell) -> Block | None:
        if self.last.frame.revised:
            return next_inverse(self.grid, self.first, self.last)
        return find_copy(self.grid, self.last, self._reach(start), exactly=self.is_done)

    def _reach(self, start: Cell) -> Reach:
        """From just above a cell onward."""
        return lambda sheet, row: (
            (sheet, row) >= (start[0], start[1] - 2) and (sheet == start[0] or not self.stays)
        )


def _is_reordered(last: Block, block: Block) -> bool:
    """Whether the real columns of a full tableau have changed places, which students seldom make them do."""
    old, new = (sorted(last.own.real_columns, key=lambda j: b.frame.columns[j] or 0) for b in (last, block))
    return old != new and not block.frame.condensed


def _leaves_out(frame: Frame, place: Frame) -> bool:
    """Whether a frame is a place with some inner column left out."""
    kept = all(column in (None, other) for column, other in zip(frame.columns, place.columns, strict=True))
    return kept and (frame.sheet, frame.rows, frame.width) == (place.sheet, place.rows, place.width)


def _differ_only_by_a_slip(exact: Block, flawed: Block) -> bool:
    """Whether a reading is exact only because it leaves out a helper's column that has a wrong cell."""
    a, b = exact.frame.columns, flawed.frame.columns
    if exact.pivots != flawed.pivots or any(column not in (None, b[j]) for j, column in enumerate(a)):
        return False
    wrong = Counter(j for i, j in flawed.wrong if i < len(flawed.own.rows))
    inside = range(min(exact.frame.shown_columns), max(exact.frame.shown_columns))
    return all(b[j] in inside or 2 * count <= len(flawed.own.rows) for j, count in wrong.items())
