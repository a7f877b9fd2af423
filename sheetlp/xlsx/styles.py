"""Looks and conditions, as openpyxl's styles."""

from copy import copy
from functools import cache

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import BUILTIN_FORMATS_REVERSE, NumberFormat

from sheetlp.xlsx.model import GENERAL, Condition, Look

FONT = "Calibri"
# Above every id that openpyxl gives to the formats of cells, with which these must not be confused.
_FIRST_CONDITIONAL_FORMAT = 300


class Styles:
    """Registers each look with a workbook once."""

    def __init__(self, workbook: Workbook) -> None:
        self._sheet = workbook.worksheets[0]
        self._formats: dict[str, int] = {}
        self._model = cache(self._make_model)
        self.id = cache(self._make_id)

    def _make_model(self, look: Look) -> Cell:
        cell = Cell(self._sheet, row=1, column=1)
        cell.font = Font(
            name=FONT, size=look.size, bold=look.bold, italic=look.italic, color=_opaque(look.color)
        )
        # Columns fit the numbers as built. One that an edit makes longer shrinks, and does not turn to ###.
        shrinks = look.number_format != GENERAL and not look.wrap
        cell.alignment = Alignment(
            look.align, "center", wrap_text=look.wrap, shrink_to_fit=shrinks or None, indent=look.indent
        )
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=_opaque(look.fill))
        if any(edges := (look.left, look.right, look.top, look.bottom)):
            cell.border = _border(*edges)
        return cell

    def _make_id(self, look: Look, number_format: str) -> int:
        cell = self._model(look)
        cell.number_format = look.number_format if number_format == GENERAL else number_format
        style_id = cell.style_id
        # The workbook keeps the very array that it was shown, so the next format needs another.
        cell._style = copy(cell._style)  # type: ignore[attr-defined]
        return style_id

    def rule(self, condition: Condition) -> Rule:
        style = DifferentialStyle()
        if code := condition.number_format:
            own = self._formats.setdefault(code, _FIRST_CONDITIONAL_FORMAT + len(self._formats))
            style.numFmt = NumberFormat(BUILTIN_FORMATS_REVERSE.get(code, own), code)
        if condition.color or condition.bold:
            style.font = Font(
                color=_opaque(condition.color) if condition.color else None, bold=condition.bold
            )
        if condition.fill:
            # A conditional fill takes its colour from the background, unlike a cell's.
            style.fill = PatternFill("solid", bgColor=_opaque(condition.fill))
        if condition.box:
            style.border = _border(*[condition.box] * 4)
        return Rule("expression", dxf=style, formula=[condition.formula], stopIfTrue=condition.stop or None)


def _opaque(color: str) -> str:
    return f"FF{color}"


def _border(*edges: str) -> Border:
    sides = [Side(edge.split()[0], _opaque(edge.split()[1])) if edge else Side() for edge in edges]  # type: ignore[arg-type]
    return Border(sides[0], sides[1], sides[2], sides[3])
