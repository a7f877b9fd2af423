"""The tableaux of one trace, one under another, each made from the one above."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sheetlp import progress
from sheetlp.analysis import certificate
from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Evidence, PivotEntry
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Operand, Term, literal, total
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.rounding import Doubles, Replay
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.captions import Caption, checked_notes, fill_words
from sheetlp.sheets.tableaux.drawing import Setting, draw_tableau
from sheetlp.sheets.tableaux.entries import RowWriter, Source, pivot_rows, referring_rows, reshaped
from sheetlp.sheets.tableaux.extras import dictionary_width
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome, Pivot, Step, Trace

_GAP_WIDTH = 3.0


class Opening(NamedTuple):
    """Where the first tableau of a stack comes from."""

    words: str
    source: Callable[[Block], Source]
    """The entries of the tableau before `Trace.opening`, given the block that they go into."""
    title: str = "Tableau {}"
    """The heading of each tableau, with a place for its number."""


def from_inputs(inputs: Inputs, trace: Trace, words: str = "From the Problem sheet.") -> Opening:
    return Opening(words, lambda _: partial(standard_entry, inputs, trace.form))


class Stack:
    """It goes through the trace twice. The first time it places the blocks from the page's next free row
    and follows them in doubles, which is all that other sheets need; the second time it draws them.
    `below` may write something under each block as it is placed."""

    def __init__(
        self,
        page: Page,
        trace: Trace,
        style: Style,
        opening: Opening,
        below: Callable[[int, Block, Tableau], None] | None = None,
    ) -> None:
        self.page, self.trace, self.opening = page, trace, opening
        self.blocks: list[Block] = []
        self.pivots: list[PivotEntry] = []
        cause: Step | None = None
        moments = progress.track("Checking in doubles", trace.moments(), len(trace.steps) + 1)
        for number, (tableau, sequel) in enumerate(moments):
            block = Block(page, Arrangement(style, tableau), page.row + _head_room(cause, sequel))
            if cause is None:
                self._first = reshaped(trace.opening, opening.source(block))
                self.replay: Replay = Replay(in_doubles(self._first, tableau), tableau)
            else:
                self.replay.follow(cause, tableau)
            self.blocks.append(block)
            if isinstance(sequel, Pivot):
                cell = block.cell(tableau, sequel.row, sequel.column, self._double(sequel.row, sequel.column))
                self.pivots.append(PivotEntry(number, sequel.enter, sequel.leave, cell))
            page.row, cause = block.bottom + 1, None if isinstance(sequel, Outcome) else sequel
            if below:
                below(number, block, tableau)

    def last(self, figure: Linear) -> list[Term]:
        """A figure of the last tableau, as its cells."""
        terms: list[Term] = []
        for at, weight in figure.items():
            sign, cell = self.blocks[-1].term(self.trace.last, *at, self._double(*at)) if at else (1, None)
            terms.append((sign * weight, cell))
        return terms

    def evidence(self) -> Evidence:
        def read(figures: Sequence[Linear]) -> list[list[Term]]:
            return [self.last(figure) for figure in figures]

        trace, claim = self.trace, self.trace.outcome.status
        return Evidence(
            claim,
            self.pivots,
            point=read(certificate.point(trace)),
            duals=read(certificate.duals(trace)) if claim == "optimal" else (),
            ray=read(certificate.ray(trace)) if claim == "unbounded" else (),
            multipliers=read(certificate.multipliers(trace)) if claim == "infeasible" else (),
        )

    def draw(self, setting: Setting) -> Iterator[Outcome | Step]:
        """Draw the tableaux, and after each give its sequel, so that the caller may flush the page."""
        page, caption = self.page, list[Operand]([self.opening.words])
        before: tuple[Block, Tableau, Step] | None = None
        moments = progress.track("Writing tableaux", self.trace.moments(), len(self.blocks))
        for number, (block, (tableau, sequel)) in enumerate(zip(self.blocks, moments, strict=True)):
            page.row = block.top - _head_room(before[2] if before else None, sequel)
            notes = checked_notes(block, tableau, sequel.notes, setting.tolerance) if before else sequel.notes
            write_captions(page, self.opening.title.format(number), caption, notes)
            grid = draw_tableau(setting, block, tableau, sequel, self._row_writer(before, block, tableau))
            page.row = block.bottom + 1
            if isinstance(sequel, Pivot):
                reason = Caption(block, tableau, sequel, grid, setting.tolerance).text(
                    "From the pivot above: "
                )
                before, caption = (block, tableau, sequel), [reason, fill_words(block, sequel)]
            elif not isinstance(sequel, Outcome):
                before, caption = (block, tableau, sequel), [sequel.reason]
            yield sequel

    def _double(self, row: int, column: int) -> float:
        return self.replay.rows[row].get(column, 0.0)

    def _row_writer(
        self, before: tuple[Block, Tableau, Step] | None, block: Block, tableau: Tableau
    ) -> RowWriter:
        if before is None:
            return referring_rows(block, self._first)
        old, old_tableau, step = before
        if isinstance(step, Pivot):
            return pivot_rows(old, step, block, tableau)
        return referring_rows(block, reshaped(step.reshape, lambda row, j: [old.term(old_tableau, row, j)]))


def in_doubles(source: Source, tableau: Tableau) -> Doubles:
    columns = [*range(len(tableau.columns)), B]
    rows = []
    for row in range(len(tableau.rows)):
        entries = {j: literal(total(terms)).double for j in columns if (terms := source(row, j))}
        rows.append({j: entry for j, entry in entries.items() if isinstance(entry, float) and entry})
    return rows


def _head_room(cause: Step | None, sequel: Step | Outcome) -> int:
    """The rows above a tableau: a free one, its caption, the formulas of a pivot, and its notes."""
    return 2 + isinstance(cause, Pivot) + len(sequel.notes)


def write_captions(page: Page, title: str, caption: Sequence[Operand], notes: Sequence[Operand]) -> None:
    column = page.frozen_columns + 1
    page.section()
    page.put(page.row, 1, title, looks.HEADING)
    for text, look in zip(caption, (looks.TEXT, looks.NOTE), strict=False):
        page.say(text, look, column)
    for note in notes:
        page.say(note, looks.MILESTONE, column)


def arrange_columns(
    page: Page, blocks: Sequence[Block], least_right: int = 0, with_grid: bool = True
) -> tuple[int, int]:
    """The columns at which the dictionaries and the ratio grids beside these blocks start."""
    right = max(least_right, *(block.right for block in blocks))
    dictionary = grid = right + 2
    if blocks[0].shape.style.dictionary:
        grid += dictionary_width(max(len(block.shape.dictionary_columns()) for block in blocks)) + 1
    page.folds = sorted({dictionary, grid})
    page.widths |= {fold - 1: _GAP_WIDTH for fold in page.folds}
    page.alike += [range(page.frozen_columns + 1, right + 1), range(grid + 1, grid + right * with_grid)]
    return dictionary, grid
