"""Small labelled tables, written at a page's next free row. Each leaves a free row after it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, literal
from sheetlp.sheets.kit.page import Page
from sheetlp.xlsx.model import Area, Look


class Cells(NamedTuple):
    """Cells in one row or column, one by one and as a range."""

    cells: list[Formula]
    whole: Formula


NO_CELLS = Cells([], literal(0))


class Table(ABC):
    """A table with an entry for each name. With no names, nothing is written."""

    def __init__(self, page: Page, names: Sequence[Operand]) -> None:
        self.page = page
        self.size = len(names)

    @abstractmethod
    def _next(self, label: Operand) -> Area:
        """Write the label of one more row or column, and give the place for its entries."""

    def words(self, label: Operand, contents: Iterable[Operand | None], look: Look = looks.NUMBER) -> Cells:
        return self._write(self._next(label), contents, look) if self.size else NO_CELLS

    def numbers(self, label: Operand, contents: Iterable[Operand | None], look: Look = looks.NUMBER) -> Cells:
        if not self.size:
            return NO_CELLS
        area = self._next(label)
        self.page.adapt(area)
        return self._write(area, contents, look)

    def _write(self, area: Area, contents: Iterable[Operand | None], look: Look) -> Cells:
        places = [(r, c) for r in range(area.top, area.bottom + 1) for c in range(area.left, area.right + 1)]
        cells = [self.page.put(*place, each, look) for place, each in zip(places, contents, strict=True)]
        return Cells(cells, self.page.span(area))


class Across(Table):
    """The names run across the top, and rows are added below."""

    def __init__(self, page: Page, corner: str, names: Sequence[Operand]) -> None:
        super().__init__(page, names)
        if names:
            page.put(page.row, 1, corner, looks.CORNER)
            self._write(Area(page.row, 2, page.row, self.size + 1), names, looks.HEADER)
            page.row += 2

    def _next(self, label: Operand) -> Area:
        row = self.page.row - 1
        self.page.put(row, 1, label, looks.LABEL)
        self.page.row += 1
        return Area(row, 2, row, self.size + 1)


class Down(Table):
    """The names run down the side, and columns are added to the right."""

    def __init__(self, page: Page, corner: str, names: Sequence[Operand]) -> None:
        super().__init__(page, names)
        self._top, self._column = page.row, 1
        if names:
            page.put(page.row, 1, corner, looks.CORNER)
            self._write(Area(page.row + 1, 1, page.row + self.size, 1), names, looks.LABEL)
            page.row += self.height(self.size)

    @staticmethod
    def height(size: int) -> int:
        return size + 2 if size else 0

    def _next(self, label: Operand) -> Area:
        self._column += 1
        self.page.put(self._top, self._column, label, looks.HEADER)
        return Area(self._top + 1, self._column, self._top + self.size, self._column)


def line(page: Page, label: Operand, content: Operand, look: Look = looks.NUMBER) -> Formula:
    """One labelled cell."""
    row, page.row = page.row, page.row + 1
    page.put(row, 1, label, looks.LABEL)
    page.adapt(Area(row, 2, row, 2))
    return page.put(row, 2, content, look)
