"""The Tableaux sheet: the standard form, then every tableau of a trace, each made from the one above."""

from collections.abc import Iterator, Sequence
from functools import partial

from sheetlp import progress
from sheetlp.analysis import certificate
from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.captions import ending, reading_guide
from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Evidence, PivotEntry
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, Term, literal, total
from sheetlp.sheets.kit.functions import IF
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.rounding import Doubles, Replay
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.captions import Caption, fill_words
from sheetlp.sheets.tableaux.conversion import write_conversion
from sheetlp.sheets.tableaux.drawing import Setting, draw_tableau
from sheetlp.sheets.tableaux.entries import RowWriter, pivot_rows, referring_rows, reshaped
from sheetlp.sheets.tableaux.extras import dictionary_width
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome, Pivot, Step, Trace
from sheetlp.xlsx.model import Line, Sheet

_GAP_WIDTH = 3.0


class TableauxSheet:
    """It goes through the trace twice. The first time it places the blocks and follows them in doubles,
    which is all that other sheets need; the second time, as the file is written, it draws them."""

    def __init__(self, trace: Trace, style: Style, inputs: Inputs) -> None:
        self.trace, self.inputs = trace, inputs
        self.page = page = Page("Tableaux", text_width=110)
        page.frozen_columns += style.costs
        page.say("Tableaux", looks.TITLE)
        page.say(reading_guide(Arrangement(style, trace.last)), looks.NOTE)
        write_conversion(page, inputs, trace.form)
        self._first = reshaped(trace.opening, partial(standard_entry, inputs, trace.form))
        self.replay = Replay(self._first_doubles(), trace.first)
        self.blocks: list[Block] = []
        self._pivots: list[PivotEntry] = []
        self._survey(style)

    def last(self, figure: Linear) -> list[Term]:
        """A figure of the last tableau, as its cells."""
        terms: list[Term] = []
        for at, weight in figure.items():
            sign, cell = (1, None)
            if at:
                sign, cell = self.blocks[-1].term(
                    self.trace.last, *at, self.replay.rows[at[0]].get(at[1], 0.0)
                )
            terms.append((sign * weight, cell))
        return terms

    def evidence(self) -> Evidence:
        def read(figures: Sequence[Linear]) -> list[list[Term]]:
            return [self.last(figure) for figure in figures]

        trace, claim = self.trace, self.trace.outcome.status
        return Evidence(
            claim,
            self._pivots,
            point=read(certificate.point(trace)),
            duals=read(certificate.duals(trace)) if claim == "optimal" else (),
            ray=read(certificate.ray(trace)) if claim == "unbounded" else (),
            multipliers=read(certificate.multipliers(trace)) if claim == "infeasible" else (),
        )

    def finish(self, status: Formula, tolerance: Formula) -> Sheet:
        return self.page.sheet(self._lines(self._arrange_columns(tolerance), status))

    def _first_doubles(self) -> Doubles:
        columns = [*range(len(self.trace.first.columns)), B]
        rows = []
        for row in range(len(self.trace.first.rows)):
            entries = {j: literal(total(terms)).double for j in columns if (terms := self._first(row, j))}
            rows.append({j: entry for j, entry in entries.items() if isinstance(entry, float) and entry})
        return rows

    def _survey(self, style: Style) -> None:
        row, cause = self.page.row, None
        moments = progress.track("Checking in doubles", self.trace.moments(), len(self.trace.steps) + 1)
        for number, (tableau, sequel) in enumerate(moments):
            if cause:
                self.replay.follow(cause, tableau)
            captions = 1 + isinstance(cause, Pivot) + len(sequel.notes)
            block = Block(self.page, Arrangement(style, tableau), row + 1 + captions)
            self.blocks.append(block)
            self.page.names[f"tableau_{number}"] = block.area
            if isinstance(sequel, Pivot):
                double = self.replay.rows[sequel.row].get(sequel.column, 0.0)
                cell = block.cell(tableau, sequel.row, sequel.column, double)
                self._pivots.append(PivotEntry(number, sequel.enter, sequel.leave, cell))
            row, cause = block.bottom + 1, None if isinstance(sequel, Outcome) else sequel

    def _arrange_columns(self, tolerance: Formula) -> Setting:
        page, blocks = self.page, self.blocks
        right = max(block.right for block in blocks)
        dictionary = grid = right + 2
        if blocks[0].shape.style.dictionary:
            grid += dictionary_width(max(len(block.shape.dictionary_columns()) for block in blocks)) + 1
        page.folds = sorted({dictionary, grid})
        page.widths |= {fold - 1: _GAP_WIDTH for fold in page.folds}
        page.alike += [range(blocks[0].left, right + 1), range(grid + 1, grid + right)]
        return Setting(self.inputs, self.trace.form, tolerance, dictionary, grid)

    def _lines(self, setting: Setting, status: Formula) -> Iterator[Line]:
        page, caption = self.page, list[Operand](["From the Problem sheet."])
        before: tuple[Block, Tableau, Step] | None = None
        moments = progress.track("Writing tableaux", self.trace.moments(), len(self.blocks))
        for number, (block, (tableau, sequel)) in enumerate(zip(self.blocks, moments, strict=True)):
            self._write_captions(number, caption, sequel.notes)
            grid = draw_tableau(setting, block, tableau, sequel, self._row_writer(before, block, tableau))
            page.row = block.bottom + 1
            if isinstance(sequel, Outcome):
                self._write_ending(sequel, block, status)
            else:
                before = block, tableau, sequel
                if isinstance(sequel, Pivot):
                    caption = [
                        Caption(block, tableau, sequel, grid, setting.tolerance).text(),
                        fill_words(block, sequel),
                    ]
                else:
                    caption = [sequel.reason]
            yield from page.flush()

    def _row_writer(
        self, before: tuple[Block, Tableau, Step] | None, block: Block, tableau: Tableau
    ) -> RowWriter:
        if before is None:
            return referring_rows(block, self._first)
        old, old_tableau, step = before
        if isinstance(step, Pivot):
            return pivot_rows(old, step, block, tableau)
        return referring_rows(block, reshaped(step.reshape, lambda row, j: [old.term(old_tableau, row, j)]))

    def _write_captions(self, number: int, caption: Sequence[Operand], notes: Sequence[str]) -> None:
        page, column = self.page, self.page.frozen_columns + 1
        page.section()
        page.put(page.row, 1, f"Tableau {number}", looks.HEADING)
        for text, look in zip(caption, (looks.TEXT, looks.NOTE), strict=False):
            page.say(text, look, column)
        for note in notes:
            page.say(note, looks.MILESTONE, column)

    def _write_ending(self, outcome: Outcome, block: Block, status: Formula) -> None:
        stale = "With the present inputs this tableau proves nothing; the Answer sheet says why."
        words = ending(outcome, block.shape)
        if outcome.status == "cycling":
            self.page.say(f"With the inputs as built: {words}", looks.VERDICT)
        else:
            self.page.say(IF(status.eq(outcome.status), words, stale), looks.VERDICT)
