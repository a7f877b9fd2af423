"""The spreadsheet engine. It is handed cells, never a file, so no other part of a workbook can upset it."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

import ironcalc

from sheetlp.grading.workbook.package import Contents
from sheetlp.grading.workbook.references import Cell, nesting

Value = float | str | bool | None

UNCOMPUTABLE = ("#NAME?", "#ERROR!", "#N/IMPL", "#N/IMPL!", "#SPILL!", "#CALC!")
"""Errors that may be the engine's fault and not the student's."""
CIRCULAR = "#CIRC!"
ERRORS = (*UNCOMPUTABLE, CIRCULAR, "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#N/A", "#NULL!")

# These are past what Excel allows, and short of what overflows the engine's stack.
_MAX_LENGTH, _MAX_NESTING = 8192, 128
_LONE_CELL = re.compile(r"((?:COUNT|SUM|AVERAGE)IFS?\((?:'[^']*'!|\w+!)?)(\$?[A-Z]+\$?\d+)(?=,)")


class Engine:
    def __init__(
        self, contents: Contents, values: Mapping[Cell, Value], formulas: Mapping[Cell, str]
    ) -> None:
        """Calculate `formulas` from `values`, with the sheets, names and arrays of `contents`."""
        self._model = ironcalc.create("submission")
        self._add_sheets(contents.sheets)
        for name, scope, formula in contents.names:
            with suppress(ironcalc.WorkbookError):
                self._model.new_defined_name(name, scope, _prepared(formula))
        for cell, value in values.items():
            self._set(cell, value)
        for cell, formula in formulas.items():
            try:
                if area := contents.arrays.get(cell):
                    width, height = area.right - area.left + 1, area.bottom - area.top + 1
                    self._model.set_user_array_formula(*cell, width, height, _prepared(formula))
                else:
                    self._model.update_cell_with_formula(*cell, _prepared(formula))
            except ironcalc.WorkbookError:
                self._set(cell, UNCOMPUTABLE[0])
        self._model.evaluate()

    def _add_sheets(self, names: Iterable[str]) -> None:
        for index, name in enumerate(names):
            if index:
                self._model.new_sheet()
            with suppress(ironcalc.WorkbookError):
                self._model.rename_sheet(index, name)

    def _set(self, cell: Cell, value: Value) -> None:
        if isinstance(value, bool):
            self._model.update_cell_with_bool(*cell, value)
        elif isinstance(value, str):
            self._model.update_cell_with_text(*cell, value)
        elif value is not None:
            self._model.update_cell_with_number(*cell, value)

    def cells(self) -> list[Cell]:
        return self._model.get_all_cells()

    def value(self, cell: Cell) -> Value:
        return self._model.get_cell_value(*cell)


def _prepared(formula: str) -> str:
    if len(formula) > _MAX_NESTING and (len(formula) > _MAX_LENGTH or nesting(formula) > _MAX_NESTING):
        return "=#NAME?"
    # The engine fails on COUNTIF and its kin if their range is a single cell that is not written as a range.
    return _LONE_CELL.sub(r"\1\2:\2", formula) if "IF" in formula else formula
