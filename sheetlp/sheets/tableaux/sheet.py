"""The Tableaux sheet: the standard form, then every tableau of a trace."""

from collections.abc import Iterator

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.captions import ending, reading_guide
from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Evidence
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Term
from sheetlp.sheets.kit.functions import IF
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.conversion import write_conversion
from sheetlp.sheets.tableaux.drawing import Setting
from sheetlp.sheets.tableaux.stack import Stack, arrange_columns, from_inputs
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.trace import Outcome, Trace
from sheetlp.xlsx.model import Line, Sheet


class TableauxSheet:
    """The blocks are placed at once, for other sheets to refer to, and drawn as the file is written."""

    def __init__(self, trace: Trace, style: Style, inputs: Inputs) -> None:
        self.trace, self.inputs = trace, inputs
        self.page = page = Page("Tableaux", text_width=110)
        page.say("Tableaux", looks.TITLE)
        page.say(reading_guide(Arrangement(style, trace.last)), looks.NOTE)
        write_conversion(page, inputs, trace.form)
        self._stack, self.blocks = self._lay_out(style)
        self.replay = self._stack.replay

    def last(self, figure: Linear) -> list[Term]:
        """A figure of the last tableau, as its cells."""
        return self._stack.last(figure)

    def evidence(self) -> Evidence:
        return self._stack.evidence()

    def finish(self, status: Formula, tolerance: Formula) -> Sheet:
        setting = Setting(self.inputs, self.trace.form, tolerance, *self._arrange_columns())
        return self.page.sheet(self._lines(setting, status))

    def _arrange_columns(self) -> tuple[int, int | None]:
        return arrange_columns(self.page, self.blocks)

    def _lay_out(self, style: Style) -> tuple[Stack, list[Block]]:
        """The stack that ends in the last tableau, and a block for each tableau of the trace."""
        self.page.frozen_columns += style.costs
        stack = Stack(self.page, self.trace, style, from_inputs(self.inputs, self.trace))
        self.page.names |= {f"tableau_{number}": block.area for number, block in enumerate(stack.blocks)}
        return stack, stack.blocks

    def _lines(self, setting: Setting, status: Formula) -> Iterator[Line]:
        for sequel in self._stack.draw(setting):
            if isinstance(sequel, Outcome):
                self._write_ending(sequel, status)
            yield from self.page.flush()

    def _write_ending(self, outcome: Outcome, status: Formula) -> None:
        stale = "With the present inputs this tableau proves nothing; the Answer sheet says why."
        words = ending(outcome, self.blocks[-1].shape)
        if outcome.status == "cycling":
            self.page.say(f"With the inputs as built: {words}", looks.VERDICT)
        else:
            self.page.say(IF(status.eq(outcome.status), words, stale), looks.VERDICT)
