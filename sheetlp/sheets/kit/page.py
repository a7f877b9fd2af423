"""A sheet being laid out: cells go in, references come back, and widths and heights look after themselves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from math import ceil, isfinite

from sheetlp.errors import display_width
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import SHEET, Formula, Operand, Result
from sheetlp.sheets.kit.numbers import FRACTIONS, Numbers
from sheetlp.sheets.kit.printing import paginate
from sheetlp.xlsx.model import (
    GENERAL,
    Area,
    Cell,
    Condition,
    DropDown,
    Fill,
    Layout,
    Line,
    Look,
    Sheet,
    Value,
)

_ROW_HEIGHT, _TALLEST = 18.0, 409.0
_USUAL_WIDTH, _WIDEST, _PADDING = 9.0, 48.0, 3.0


class Page:
    def __init__(self, name: str, text_width: int = 100) -> None:
        self.name = name
        self.text_width = text_width
        """Paragraphs reach about this many characters from the left edge."""
        self.row = 1
        """The next free row, for what is written from the top down."""
        self.frozen_columns = 1
        self.names: dict[str, Area] = {}
        self.conditions: list[Condition] = []
        self.drop_downs: list[DropDown] = []
        self.folds: list[int] = []
        """Columns at which a sheet too wide for the paper may be cut."""
        self.alike: list[range] = []
        """Runs of columns that all take the width of their widest."""
        self.widths: dict[int, float] = {}
        self._cells: defaultdict[int, dict[int, Cell | Fill]] = defaultdict(dict)
        self._results: dict[tuple[int, int], tuple[Result, Result]] = {}
        self._paragraphs: dict[int, int] = {}
        self._rooms: list[tuple[int, int, float]] = []
        self._heights: dict[int, float] = {}
        self._sections: list[int] = []
        self._number_areas: defaultdict[Numbers, list[Area]] = defaultdict(list)
        self._right = 1
        self._prefix = f"{SHEET}{name}!" if name.isalnum() else f"{SHEET}'{name}'!"

    def put(
        self, row: int, column: int, content: Operand | None, look: Look, numbers: Numbers | None = FRACTIONS
    ) -> Formula:
        """Write a cell, and return a reference to it."""
        self.write(row, column, content, look, numbers)
        return self.cell(row, column)

    def write(
        self, row: int, column: int, content: Operand | None, look: Look, numbers: Numbers | None = FRACTIONS
    ) -> None:
        """Write a formula or a typed value. With no `numbers`, a number is left in the General format."""
        formula = self._local(content.text) if isinstance(content, Formula) else None
        exact = content.exact if isinstance(content, Formula) else content
        value, number_format, width = _stored(exact, numbers)
        self._results[row, column] = exact, content.double if isinstance(content, Formula) else _double(value)
        needed = width * look.size / 11 * (1.1 if look.bold else 1) + _PADDING
        if needed > _WIDEST:
            look = _wrapped(look)
            self._grow(row, ceil(1.15 * needed / _WIDEST), look)
        self.widen(column, min(needed, _WIDEST))
        self._cells[row][column] = Cell(column, value, look, formula, number_format)

    def fill(self, row: int, fill: Fill, widest: int) -> None:
        """Write a run of cells in bulk, the widest of so many characters. They cannot be asked for again,
        and only the first column is widened, so theirs should be among the `alike`."""
        self.widen(fill.column, widest + _PADDING)
        self._cells[row][fill.column] = fill
        self._right = max(self._right, fill.column + len(fill.looks) - 1)

    def paragraph(self, row: int, column: int, text: Operand, look: Look = looks.TEXT) -> Formula:
        """Text that runs across the page and wraps. It must be the last thing in its row."""
        formula = text if isinstance(text, Formula) else None
        exact = formula.exact if formula is not None else str(text)
        self._results[row, column] = exact, formula.double if formula is not None else exact
        written = self._local(formula.text) if formula is not None else None
        self._cells[row][column] = Cell(column, _stored(exact, None)[0], _wrapped(look), written)
        self._paragraphs[row] = column
        return self.cell(row, column)

    def say(self, text: Operand, look: Look = looks.TEXT, column: int = 1) -> Formula:
        """A paragraph on the next free row."""
        self.row += 1
        return self.paragraph(self.row - 1, column, text, look)

    def section(self, heading: Operand | None = None) -> None:
        """Leave a row free, and start something that is not to be split over two printed pages."""
        self._sections.append(self.row + 1)
        self.row += 1
        if heading is not None:
            self.say(heading, looks.HEADING)

    def cell(self, row: int, column: int) -> Formula:
        return self.reference(Area(row, column, row, column), *self._results.get((row, column), (None, None)))

    def span(self, area: Area, lock: str = "") -> Formula:
        """A reference to a range of cells that have been put already."""
        places = ((r, c) for r in range(area.top, area.bottom + 1) for c in range(area.left, area.right + 1))
        results = [self._results.get(place, (None, None)) for place in places]
        return self.reference(area, [exact for exact, _ in results], [double for _, double in results], lock)

    def reference(self, area: Area, exact: Result, double: Result, lock: str = "") -> Formula:
        """A reference to cells whose results the caller knows."""
        address = area.address(lock)
        if isinstance(exact, list) and ":" not in address:
            address += f":{address}"  # ironcalc's COUNTIF takes nothing but a range.
        return Formula(self._prefix + address, exact, double)

    def define(self, name: str, area: Area) -> Formula:
        self.names[name] = area
        is_cell = area[:2] == area[2:]
        return (self.cell(area.top, area.left) if is_cell else self.span(area)).named(name)

    def adapt(self, area: Area, numbers: Numbers = FRACTIONS) -> None:
        """Have the numbers in an area keep a suitable format when the inputs change."""
        if area.top <= area.bottom and area.left <= area.right:
            self._number_areas[numbers].append(area)

    def widen(self, column: int, width: float) -> None:
        if width > self.widths.setdefault(column, _USUAL_WIDTH):
            self.widths[column] = width

    def flush(self) -> Iterator[Line]:
        """Hand over the rows written so far and forget them, so that a long sheet is never held whole."""
        for row in sorted(self._cells):
            cells = self._cells.pop(row)
            if row in self._paragraphs:
                paragraph = cells[self._paragraphs.pop(row)]
                assert isinstance(paragraph, Cell)
                self._spread(row, paragraph)
            yield Line(row, self._heights.setdefault(row, _ROW_HEIGHT), [cells[at] for at in sorted(cells)])
        self._results.clear()

    def sheet(self, lines: Iterable[Line] | None = None) -> Sheet:
        """The finished sheet. A long one passes `lines` that draw a part and then `flush`, in turn."""
        return Sheet(self.name, self.flush() if lines is None else lines, self._layout)

    def _local(self, text: str) -> str:
        return text.replace(self._prefix, "").replace(SHEET, "")

    def _grow(self, row: int, lines: int, look: Look) -> None:
        height = min(lines * look.size * 1.35 + 4, _TALLEST)
        self._heights[row] = max(self._heights.get(row, _ROW_HEIGHT), round(height))

    def _spread(self, row: int, cell: Cell) -> None:
        """Make room for a paragraph. A merged row does not grow by itself, so its lines are estimated."""
        indent = sum(self.widths.get(column, _USUAL_WIDTH) for column in range(1, cell.column))
        room = max(self.text_width - indent, self.text_width / 2)
        self._rooms.append((row, cell.column, room))
        letter = cell.look.size / 11 * (0.95 if cell.look.bold else 0.9)
        lines = sum(ceil(display_width(line) * letter / room) or 1 for line in str(cell.value).split("\n"))
        self._grow(row, lines, cell.look)

    def _merge(self, row: int, column: int, room: float) -> Area:
        last = column - 1
        while room > 0:
            last += 1
            room -= self.widths.setdefault(last, _USUAL_WIDTH)
        return Area(row, column, row, last)

    def _layout(self) -> Layout:
        for run in filter(None, self.alike):
            self.widths |= dict.fromkeys(run, max(self.widths.get(column, _USUAL_WIDTH) for column in run))
        merges = [self._merge(*room) for room in self._rooms]
        right, bottom = max(self._right, *self.widths), max(self._heights)
        widths = [self.widths.get(column, _USUAL_WIDTH) for column in range(1, right + 1)]
        heights = [self._heights.get(row, 15.0) for row in range(1, bottom + 1)]
        folds = [at for at in self.folds if at <= right and not any(m.left < at <= m.right for m in merges)]
        paging = paginate(widths, heights, self._sections, folds)
        formats = [
            each for numbers, areas in self._number_areas.items() for each in numbers.conditions(areas)
        ]
        return Layout(
            {column: round(width, 1) for column, width in enumerate(widths, 1)},
            merges,
            self.conditions + formats,
            self.drop_downs,
            self.names,
            self.frozen_columns,
            Area(1, 1, bottom, right),
            *paging,
        )


@cache
def _wrapped(look: Look) -> Look:
    return look._replace(wrap=True)


def _double(value: Value) -> Result:
    return float(value) if type(value) is int else value


def _stored(result: Result, numbers: Numbers | None) -> tuple[Value, str, int]:
    """What a cell holds for a result, its number format, and its width in characters."""
    assert not isinstance(result, list), "a range cannot stand in a cell"
    if isinstance(result, str):
        return result, GENERAL, display_width(result)
    if isinstance(result, float) and not isfinite(result):
        raise OverflowError("a result is too large for a cell")
    if not isinstance(result, (int, float, Fraction)) or isinstance(result, bool):
        return result, GENERAL, 0
    value, number_format, width = (numbers or FRACTIONS).show(*result.as_integer_ratio())
    return (value, number_format, width) if numbers else (value, GENERAL, min(len(f"{value:.10G}"), 11))
