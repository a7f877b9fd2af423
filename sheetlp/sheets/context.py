"""What the further sheets are built from."""

from typing import NamedTuple

from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Answer
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import IF, SUBSTITUTE
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.simplex.linear import Linear
from sheetlp.simplex.trace import Trace


class Context(NamedTuple):
    trace: Trace
    style: Style
    inputs: Inputs
    answer: Answer
    tolerances: Tolerances
    tableaux: TableauxSheet

    @property
    def is_proved(self) -> Formula:
        """Whether the last tableau still proves, for the present inputs, what it was built to prove."""
        return self.answer.status.eq(self.trace.outcome.status)

    @property
    def is_maximum(self) -> Formula:
        return self.inputs.sense.eq("maximize")

    def once_proved(self, figure: Operand) -> Formula:
        return IF(self.is_proved, figure, "")

    def read(self, figure: Linear) -> Formula:
        """A figure of the last tableau as the Answer sheet reads it."""
        return self.tolerances.read(self.tableaux.last(figure))

    def relation(self, row: int) -> Formula:
        """A constraint's relation as ≤, ≥ or =, however it is typed."""
        return SUBSTITUTE(SUBSTITUTE(self.inputs.relations[row] & "", "<=", "≤"), ">=", "≥")
