"""Chooses how the Tableaux sheet shows a trace, by what the trace carries."""

from sheetlp.notation.style import Style
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.tableaux.sheet import TableauxSheet
from sheetlp.simplex.trace import Trace


def tableaux_sheet(trace: Trace, style: Style, inputs: Inputs) -> TableauxSheet:
    if trace.carried == "tableau":
        return TableauxSheet(trace, style, inputs)
    from sheetlp.sheets.revised.sheet import RevisedSheet

    return RevisedSheet(trace, style, inputs)
