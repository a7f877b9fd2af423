"""The columns of a ratio test, which can hold the very numbers of the b beside them."""

import re
from collections.abc import Mapping

from sheetlp.grading.workbook.references import Cell

_ROW = re.compile(r"(?<![\w.])\$?[A-Z]{1,3}\$?(\d+)(?![\w(])")


def ratio_cells(formulas: Mapping[Cell, str]) -> set[Cell]:
    """Cells one under another that each divide within their own row.

    A pivot row does that too if the tableaux stand side by side, but it runs across.
    """
    quotients = {cell for cell, formula in formulas.items() if _divides_within(formula, cell[1])}
    stacked = {
        (sheet, row, column)
        for sheet, row, column in quotients
        if any((sheet, row + down, column) in quotients for down in (-2, -1, 1, 2))
    }
    return {
        (sheet, row, column)
        for sheet, row, column in stacked
        if not any((sheet, row, column + across) in stacked for across in (-2, -1, 1, 2))
    }


def _divides_within(formula: str, row: int) -> bool:
    if "/" not in formula or "*" in formula or "!" in formula:
        return False
    rows = _ROW.findall(formula)
    return len(rows) > 1 and set(rows) == {str(row)}
