"""Looks and conditions, as openpyxl's styles."""

from collections.abc import Callable
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE, BUILTIN_FORMATS_REVERSE, NumberFormat

from sheetlp.xlsx.model import GENERAL, Condition, Look

FONT = "Calibri"
# Above every id that openpyxl gives to the formats of cells, with which these must not be confused.
_FIRST_CONDITIONAL_FORMAT = 300


class Styles:
    """Registers each look with a workbook once, and each font, fill, border and alignment that they share."""

    def __init__(self, workbook: Workbook) -> None:
        # openpyxl has no public way to a style's number but through a cell, which hashes every part anew.
        self._book: Any = workbook
        self._formats: dict[str, int] = {}
        self._part_id = cache(self._make_part_id)
        self._conditional_id = cache(self._make_conditional_id)
        self.id = cache(self._make_id)

    def _make_part_id(self, collection: str, make: Callable[..., object], *traits: object) -> int:
        return int(getattr(self._book, collection).add(make(*traits)))

    def _make_id(self, look: Look, number_format: str) -> int:
        style = StyleArray()
        style.fontId = self._part_id("_fonts", _font, look.size, look.bold, look.italic, look.color)
        # Columns fit the numbers as built. One that an edit makes longer shrinks, and does not turn to ###.
        shrinks = look.number_format != GENERAL and not look.wrap
        style.alignmentId = self._part_id(
            "_alignments", _alignment, look.align, look.wrap, shrinks, look.indent
        )
        if look.fill:
            style.fillId = self._part_id("_fills", _fill, look.fill)
        if any(edges := (look.left, look.right, look.top, look.bottom)):
            style.borderId = self._part_id("_borders", _border, *edges)
        code = look.number_format if number_format == GENERAL else number_format
        if code in BUILTIN_FORMATS_REVERSE:
            style.numFmtId = BUILTIN_FORMATS_REVERSE[code]
        else:
            style.numFmtId = BUILTIN_FORMATS_MAX_SIZE + self._book._number_formats.add(code)
        return int(self._book._cell_styles.add(style))

    def conditional_id(self, condition: Condition) -> int:
        return self._conditional_id(condition._replace(areas=(), formula="", stop=False))

    def _make_conditional_id(self, condition: Condition) -> int:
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
        styles = self._book._differential_styles.styles
        styles.append(style)
        return len(styles) - 1


def _font(size: int, bold: bool, italic: bool, color: str) -> Font:
    return Font(name=FONT, size=size, bold=bold, italic=italic, color=_opaque(color))


def _alignment(align: str, wrap: bool, shrinks: bool, indent: int) -> Alignment:
    return Alignment(align, "center", wrap_text=wrap, shrink_to_fit=shrinks or None, indent=indent)


def _fill(color: str) -> PatternFill:
    return PatternFill("solid", fgColor=_opaque(color))


def _opaque(color: str) -> str:
    return f"FF{color}"


def _border(*edges: str) -> Border:
    sides = [Side(edge.split()[0], _opaque(edge.split()[1])) if edge else Side() for edge in edges]  # type: ignore[arg-type]
    return Border(sides[0], sides[1], sides[2], sides[3])
