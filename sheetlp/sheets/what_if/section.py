"""What the sections of the What-if sheet have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sheetlp.sheets.answer import valid_inputs
from sheetlp.sheets.context import Context
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, literal
from sheetlp.sheets.kit.functions import ABS, IF, IFERROR
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, line
from sheetlp.sheets.proofs import Check, all_yes, verdict
from sheetlp.sheets.tableaux.drawing import Setting
from sheetlp.sheets.tableaux.stack import Stack
from sheetlp.xlsx.model import Chart

PROVED = "proved"
RESULT = looks.MILESTONE._replace(color=looks.INK)
_ADVICE = "Undo the change, or put it in the problem file and build the workbook again."


class Section(ABC):
    """One what-if. Making it lays out its inputs and places its tableaux, and keeps rows for its answer."""

    def __init__(self, page: Page, context: Context, number: int, title: str) -> None:
        self.page, self.context, self.number = page, context, number
        self.heading = f"{number}. {title}"
        self.inputs: Inputs = context.inputs
        self.stacks: list[Stack] = []
        self.charts: list[Chart] = []
        page.section()
        page.say(self.heading, looks.TITLE._replace(size=15))

    @abstractmethod
    def prove(self) -> Formula:
        """Write the checks at the page's next free row, and the answer that waits on them in the rows kept
        for it. Returns the answer in a sentence."""

    def draw(self, dictionary_column: int, grid_column: int | None) -> None:
        tolerance = self.context.tolerances.tolerance
        for stack in self.stacks:
            for _ in stack.draw(
                Setting(self.inputs, stack.trace.form, tolerance, dictionary_column, grid_column)
            ):
                pass

    def _keep(self, rows: int) -> int:
        self.page.row += rows
        return self.page.row - rows

    def _begin_checks(self) -> list[Check]:
        """Those that every what-if needs."""
        page, tolerance = self.page, self.context.tolerances.tolerance
        page.section()
        page.say(f"Checks of what-if {self.number}", looks.TITLE._replace(size=15))
        is_optimal = line(
            page, "it had an optimum", verdict(self.context.answer.status.eq("optimal")), looks.RESULT
        )
        checks = [
            Check(is_optimal.eq("yes"), "the Answer sheet has no optimum to go on from"),
            valid_inputs(page, self.inputs)._replace(failure="one of its inputs is not a number"),
        ]
        pivots = [
            (stack.opening.title.format(p.tableau), p.cell) for stack in self.stacks for p in stack.pivots
        ]
        if pivots:
            page.row += 1
            table = Across(page, "pivot in", [title for title, _ in pivots])
            entries = table.numbers("pivot", [IFERROR(cell, 0) for _, cell in pivots])
            usable = table.words("is not 0", [verdict(ABS(entry) > tolerance) for entry in entries.cells])
            checks.append(Check(all_yes(usable), "a recorded pivot is now 0"))
        return checks

    def _conclude(self, checks: Sequence[Check]) -> Formula:
        """A cell that holds `PROVED`, or says why there is no answer."""
        state = literal(PROVED)
        for check in reversed(checks):
            state = IF(check.passes, state, f"No answer: {check.failure}.")
        self.page.row += 1
        self.page.put(self.page.row, 1, f"what-if {self.number}", looks.LABEL)
        state = self.page.say(state, looks.LABEL, column=2)
        if state.double != state.exact:
            self.page.say(
                "A spreadsheet's rounding may withdraw this answer. The stored one is exact.", looks.WARNING
            )
        return state

    def _say_once_proved(self, state: Formula, answer: Formula, more: str) -> Formula:
        """Two rows: the answer and more about it, or why there is none and what to do."""
        said = self.page.say(IF(state.eq(PROVED), answer, state), RESULT)
        self.page.say(IF(state.eq(PROVED), more, _ADVICE))
        return said


@contextmanager
def back_at(page: Page, row: int) -> Iterator[None]:
    """Write in rows that were kept free, and then go on where the page had got to."""
    end, page.row = page.row, row
    yield
    page.row = end
