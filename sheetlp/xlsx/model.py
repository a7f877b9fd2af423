"""What a workbook is made of. Rows and columns count from 1, and formulas have no leading `=`."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple

GENERAL = "General"


class CellError(NamedTuple):
    """The result of a formula that fails, as opposed to text that only looks like one."""

    code: str


Value = float | str | bool | CellError | None


class Look(NamedTuple):
    """Colours are RRGGBB. An edge is "" or a style and a colour, as in "thin 000000"."""

    color: str = "000000"
    fill: str = ""
    size: int = 11
    bold: bool = False
    italic: bool = False
    align: str = "general"
    indent: int = 0
    wrap: bool = False
    left: str = ""
    right: str = ""
    top: str = ""
    bottom: str = ""
    number_format: str = GENERAL
    """For a cell that asks for no format of its own."""


class Cell(NamedTuple):
    """A typed value, or a formula with its result. Text is only ever text."""

    column: int
    value: Value
    look: Look
    formula: str | None = None
    number_format: str = GENERAL


class Fill(NamedTuple):
    """One formula filled to the right, as it reads in its first cell; with None, typed values.

    Most cells of a large tableau hold the same thing, so only the others are listed.
    """

    column: int
    formula: str | None
    looks: tuple[Look, ...]
    usual: Value
    others: Mapping[int, tuple[float | str, str]]
    """The value and its number format, by distance from the first cell."""


class Line(NamedTuple):
    row: int
    height: float
    cells: Sequence[Cell | Fill]
    """From left to right."""


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return self.address()

    def address(self, lock: str = "") -> str:
        """B2:C3, or with lock "$" $B$2:$C$3."""
        first = f"{lock}{letters(self.left)}{lock}{self.top}"
        last = f"{lock}{letters(self.right)}{lock}{self.bottom}"
        return first if first == last else f"{first}:{last}"

    def on(self, sheet: str) -> str:
        """The whole address, as names and charts need it."""
        quoted = sheet.replace("'", "''")
        return f"'{quoted}'!{self.address('$')}"


def corner(areas: Sequence[Area]) -> Area:
    """The top left cell of the rectangle around some areas."""
    top, left = min(area.top for area in areas), min(area.left for area in areas)
    return Area(top, left, top, left)


class Condition(NamedTuple):
    """Conditional formatting. The formula is written for the `corner` of the areas, and applies there too."""

    areas: Sequence[Area]
    formula: str
    number_format: str = ""
    color: str = ""
    fill: str = ""
    box: str = ""
    bold: bool = False
    stop: bool = False


class DropDown(NamedTuple):
    area: Area
    source: str
    """A reference to the choices, or the choices in quotes with commas between them."""


class Source(NamedTuple):
    """Cells on a chart's own sheet, with their values, which previews draw without reading the cells."""

    area: Area
    values: Sequence[Value]


class Pen(NamedTuple):
    color: str
    width: float = 1.5
    """In points. With 0, no line joins the points."""
    dashed: bool = False
    dots: int = 0
    """The size of the dot on each point, from 2 to 72, or 0 for none."""
    opacity: int = 100
    """In percent."""


class Series(NamedTuple):
    """Points joined by straight lines. Every cell must hold a number: one text among the x values makes
    Excel number the points 1, 2, 3 instead."""

    name: str | Source
    x: Source
    y: Source
    pen: Pen
    named: Literal["in the legend", "at its points", "nowhere"] = "in the legend"


class Chart(NamedTuple):
    """A scatter chart that covers an area of its sheet. Its axes scale themselves to the points."""

    area: Area
    x_title: str
    y_title: str
    series: Sequence[Series]
    """Excel draws the last in front, and LibreOffice the first: make what overlaps translucent."""


class Layout(NamedTuple):
    """Everything about a sheet but its cells."""

    widths: Mapping[int, float]
    merges: Sequence[Area]
    conditions: Sequence[Condition]
    drop_downs: Sequence[DropDown]
    names: Mapping[str, Area]
    frozen_columns: int
    extent: Area
    """Everything that is on the sheet."""
    print_scale: int
    row_breaks: Sequence[int]
    column_breaks: Sequence[int]
    printed_part: Area | None = None
    """What to print, if not the whole `extent`."""
    charts: Sequence[Chart] = ()
    hidden_names: Mapping[str, Area | int | str] = {}
    """Names that belong to this sheet alone, each for an area or a formula. Add-ins keep settings in them."""


class Sheet(NamedTuple):
    name: str
    lines: Iterable[Line]
    """From the top down. It is read once, so it can make each line as it goes."""
    layout: Callable[[], Layout]
    """Asked for after the last line."""


@cache
def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def unambiguous_runs(text: str) -> list[str]:
    """Text in pieces, none of which has the look of an escaped character: LibreOffice takes the middle
    of cost_x2_max for one. The format can escape that in turn, but openpyxl would show the escape."""
    return re.split(r"(?<=_)(?=x[0-9A-Fa-f]{1,4}_)", text) if "_x" in text else [text]
