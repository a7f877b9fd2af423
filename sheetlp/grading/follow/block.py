"""A tableau where it stands on a sheet, and the part of the workbook that no tableau has claimed yet."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sheetlp.grading.tableau import Row, Tableau
from sheetlp.grading.workbook.book import Book, Line
from sheetlp.grading.workbook.references import Cell

Position = tuple[int, int]
"""A row and a column of a tableau, counted from 0. The objective rows come after the equations."""

Reading = list[float | None]
"""A row as the sheet has it. None stands where the sheet leaves an entry out, which is not an error."""


class Frame(NamedTuple):
    """The sheet row of each row of a tableau, and the sheet column of each column that is shown."""

    sheet: int
    rows: tuple[int, ...]
    columns: tuple[int | None, ...]
    b_sign: int = 1
    objective_rows: tuple[int, ...] = ()
    condensed: bool = False
    """Whether the basic columns are left out, so that the leaving variable takes the entering one's place."""
    revised: bool = False
    """Whether only the columns of the first basis are shown, which make up B⁻¹."""

    @property
    def all_rows(self) -> tuple[int, ...]:
        return self.rows + self.objective_rows

    @property
    def shown_columns(self) -> list[int]:
        return [column for column in self.columns if column is not None]

    @property
    def width(self) -> int:
        return max(self.shown_columns) - min(self.shown_columns) + 1

    @property
    def corner(self) -> Cell:
        return self.sheet, min(self.all_rows, default=0), min(self.shown_columns)

    @property
    def shape(self) -> tuple[list[int], list[int]]:
        """Where its equations and its objectives stand, counted from the top equation."""
        top = min(self.rows, default=0)
        return sorted(row - top for row in self.rows), sorted(row - top for row in self.objective_rows)

    def overlaps(self, other: "Frame") -> bool:
        spans = ((self.all_rows, other.all_rows), (self.shown_columns, other.shown_columns))
        return self.sheet == other.sheet and all(min(a) <= max(b) and min(b) <= max(a) for a, b in spans)

    def cell(self, position: Position) -> Cell:
        column = self.columns[position[1]]
        return self.sheet, self.all_rows[position[0]], column or self.shown_columns[-1]

    def cells(self) -> dict[Cell, Position]:
        return {
            (self.sheet, row, column): (i, j)
            for i, row in enumerate(self.all_rows)
            for j, column in enumerate(self.columns)
            if column is not None
        }

    def sign(self, column: int) -> int:
        """What turns an entry into the number in its cell, and back."""
        return self.b_sign if column == len(self.columns) - 1 else 1

    def read(self, line: Line) -> Reading:
        """A blank cell is 0."""
        entries = [None if column is None else line.get(column, 0.0) for column in self.columns]
        if entries[-1]:
            entries[-1] *= self.b_sign
        return entries

    def moved(self, sheet: int, down: int, across: int) -> "Frame":
        return self._replace(
            sheet=sheet,
            rows=tuple(row + down for row in self.rows),
            columns=tuple(None if column is None else column + across for column in self.columns),
            objective_rows=tuple(row + down for row in self.objective_rows),
        )


class Block(NamedTuple):
    """One tableau of the student's work."""

    frame: Frame
    own: Tableau
    truth: Tableau | None
    """What the same pivots would have given without any mistake or rounding, if they could be made."""
    expected: list[Row]
    """What each row should hold, given the student's own tableau before it."""
    wrong: list[Position]
    pivots: tuple[Position, ...] = ()
    """The pivots on the tableau before; none for a copy, to which rows and columns may have been added."""
    scaled: tuple[int, ...] = ()
    """Rows that are a multiple of what the pivot gives."""
    pending: tuple[int, ...] = ()
    """Rows that the pivot should have changed and has not, perhaps because the next block does it."""

    @property
    def agreement(self) -> float:
        """The share of the cells that are right, among those that are not bound to be 0."""
        shown = [j for j, column in enumerate(self.frame.columns) if column is not None]
        telling = {(i, j) for i, row in enumerate(self.expected) for j in shown if row[j]}
        return 1 - len(self.wrong) / max(len(telling.union(self.wrong)), 1)


class Grid:
    """The numbers of a workbook that are not yet part of the work."""

    def __init__(self, book: Book, tolerance: float, constants: Iterable[float] = ()) -> None:
        self.book = book
        self.tolerance = tolerance
        self.constants = {sign * constant for constant in constants for sign in (1, -1)}
        """What the objective's value may have in it besides the variables."""
        self.sheets = [dict(sheet.entries) for sheet in book.sheets]

    def line(self, sheet: int, row: int) -> Line:
        return self.sheets[sheet].get(row, {})

    def claim(self, frame: Frame) -> None:
        lines, columns = self.sheets[frame.sheet], set(frame.columns)
        for row in range(min(frame.all_rows), max(frame.all_rows) + 1):
            if rest := {c: v for c, v in self.line(frame.sheet, row).items() if c not in columns}:
                lines[row] = rest
            else:
                lines.pop(row, None)

    def crop(self, sheet: int, rows: range) -> None:
        """Leave nothing but some rows of one sheet."""
        kept = {row: line for row, line in self.sheets[sheet].items() if row in rows}
        self.sheets = [kept if index == sheet else {} for index in range(len(self.sheets))]

    def cells(self) -> Iterator[Cell]:
        for sheet, lines in enumerate(self.sheets):
            for row, line in lines.items():
                yield from ((sheet, row, column) for column in line)

    def count(self, sheet: int, row: int, columns: Iterable[int]) -> int:
        return len(self.line(sheet, row).keys() & columns)

    def headings(self, frame: Frame) -> dict[int, str]:
        """The text over the columns, from the nearest row above the equations that has enough of it."""
        texts, columns = self.book.sheets[frame.sheet].texts, frame.shown_columns
        top = min(frame.rows or frame.all_rows)
        for row in range(top - 1, top - 7, -1):
            found = texts.get(row, {})
            if 2 * len(found.keys() & columns) > len(columns):
                return found
        return {}


def filled(reading: Reading, expected: Row) -> Row:
    return [wanted if found is None else found for found, wanted in zip(reading, expected, strict=True)]


def alike(found: float, wanted: float) -> bool:
    """Near enough to recognize a number by, even if it was rounded. Whether it is right is asked later."""
    return abs(found - wanted) <= 1e-11 + 1e-9 * abs(wanted) + min(0.0051, 0.02 * abs(wanted))


def common_scale(found: Sequence[float | None], wanted: Row) -> tuple[float, int]:
    """The factor by which most entries of a row differ from those wanted, and how many they are."""
    ratios = [f / w for f, w in zip(found, wanted, strict=True) if f and abs(w) > 1e-11 and f == f]
    keys = [signature(ratio) for ratio in ratios]
    best = max(set(keys), key=lambda key: (keys.count(key), key == 1, key), default=None)
    return (1.0, 0) if best is None else (ratios[keys.index(best)], keys.count(best))


@lru_cache(maxsize=4096)
def signature(number: float) -> float:
    """The same for two numbers that differ only by binary rounding."""
    return float(f"{number:.8g}") if abs(number) > 1e-11 else 0.0
