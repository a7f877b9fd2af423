"""The iterations of the revised method, and then the last tableau in full, for other sheets to read."""

from collections.abc import Iterable, Sequence
from functools import partial

from sheetlp import progress
from sheetlp.notation.revised import GUIDE, START_COLUMNS, TRUE_COLUMNS, iterations
from sheetlp.notation.style import Style
from sheetlp.sheets.answer import PivotEntry
from sheetlp.sheets.inputs import Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.revised.iteration import IterationBlock
from sheetlp.sheets.revised.originals import Originals
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.captions import checked_notes
from sheetlp.sheets.tableaux.entries import Source, reshaped
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.sheets.tableaux.stack import Opening, Stack, arrange_columns, write_captions
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.ties import unperturbed
from sheetlp.simplex.trace import Pivot, Rewrite

_IN_FULL = "B⁻¹ times every original column, with the last reduced costs. The other sheets read this."
_TOLERANCE = Tolerances(0, 0).tolerance
"""The cell, for captions. Its value is chosen later, from how the figures here come out in doubles."""


class RevisedSheet(TableauxSheet):
    def _lay_out(self, style: Style) -> tuple[Stack, list[Block]]:
        self._pivots: list[PivotEntry] = []
        self._noise, self._signal, self._right = 0.0, float("inf"), 0
        blocks, last = self._write_iterations(style)
        tableau, outcome = unperturbed(self.trace.last), self.trace.outcome._replace(notes=())
        end = self.trace._replace(
            opening=Reshape.copy_of(tableau), first=tableau, steps=(), last=tableau, outcome=outcome
        )
        stack = Stack(self.page, end, style, Opening(_IN_FULL, lambda _: last.entry, "In full"))
        stack.pivots = self._pivots
        stack.replay.noise = max(stack.replay.noise, self._noise)
        stack.replay.signal = min(stack.replay.signal, self._signal)
        return stack, [*blocks[:-1], *stack.blocks]

    def _arrange_columns(self) -> tuple[int, None]:
        return arrange_columns(self.page, self.blocks[-1:], self._right, with_grid=False)[0], None

    def _write_iterations(self, style: Style) -> tuple[list[Block], IterationBlock]:
        page, trace = self.page, self.trace
        page.section("Original columns")
        page.say(f"{GUIDE} {TRUE_COLUMNS}", looks.NOTE)
        true_entry = partial(standard_entry, self.inputs, trace.form)
        originals = true = Originals(page, style, trace.form.tableau(), true_entry)
        source: Source | tuple[IterationBlock, Pivot] = reshaped(trace.opening, true.before(true_entry))
        caption: list[Operand] = ["B⁻¹ starts as the identity."]
        blocks = []
        steps = progress.track("Writing iterations", iterations(trace, true.tableau), len(trace.steps) + 1)
        for number, iteration in enumerate(steps):
            if iteration.original is true.tableau:
                originals = true
            elif iteration.original is iteration.tableau and not isinstance(source, tuple):
                page.section("Original columns of phase 1")
                page.say(START_COLUMNS, looks.NOTE)
                originals = Originals(page, style, iteration.tableau, source)
                source = originals.before(source)
            write_captions(page, f"Tableau {number}", caption, iteration.sequel.notes)
            drawn = IterationBlock(page, style, iteration, originals)
            if isinstance(source, tuple):
                drawn.eliminate(*source)
            else:
                drawn.refer(source)
            drawn.draw()
            if number:
                self._check_notes(drawn.block, iteration.tableau, iteration.sequel.notes)
            self._record(number, drawn)
            blocks.append(drawn.block)
            if isinstance(step := iteration.sequel, Pivot):
                source, caption = (drawn, step), drawn.caption(step, _TOLERANCE)
            elif isinstance(step, Rewrite):
                source, caption = reshaped(step.reshape, drawn.entry), [step.reason]
        return blocks, drawn

    def _check_notes(self, block: Block, tableau: Tableau, notes: Sequence[str]) -> None:
        """Write the notes just above a block again, now that they can refer to it."""
        for row, note in enumerate(checked_notes(block, tableau, notes, _TOLERANCE), block.top - len(notes)):
            self.page.paragraph(row, self.page.frozen_columns + 1, note, looks.MILESTONE)

    def _record(self, number: int, drawn: IterationBlock) -> None:
        self.page.names[f"tableau_{number}"] = drawn.area
        self._right = max(self._right, drawn.right)
        self._measure([*drawn.entering, *drawn.reduced_costs.values()])
        if isinstance(step := drawn.sequel, Pivot):
            self._pivots.append(PivotEntry(number, step.enter, step.leave, drawn.entering[step.row]))

    def _measure(self, cells: Iterable[Formula]) -> None:
        """Note how near doubles bring these figures to the wrong side of a sign test."""
        for cell in cells:
            size = abs(cell.double) if isinstance(cell.double, float | int) else float("inf")
            if cell.exact:
                self._signal = min(self._signal, size)
            else:
                self._noise = max(self._noise, size)
