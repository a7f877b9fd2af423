"""What the further sheets are built from."""

from typing import NamedTuple

from sheetlp.notation.style import Style
from sheetlp.sheets.answer import Answer
from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.simplex.trace import Trace


class Context(NamedTuple):
    trace: Trace
    style: Style
    inputs: Inputs
    answer: Answer
    tolerances: Tolerances
    tableaux: TableauxSheet
