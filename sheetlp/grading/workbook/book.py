"""A submission, recalculated: its numbers and text by position, and what each formula rests on."""

import re
from collections import deque
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Set
from copy import copy
from itertools import chain
from math import isfinite, nan
from pathlib import Path
from typing import NamedTuple

from sheetlp.grading.workbook.engine import CIRCULAR, ERRORS, UNCOMPUTABLE, Engine, Value
from sheetlp.grading.workbook.numerals import read_big_m, read_number
from sheetlp.grading.workbook.package import Contents, Unreadable, read_contents
from sheetlp.grading.workbook.quotients import ratio_cells
from sheetlp.grading.workbook.references import Anatomy, Area, Cell, dissect

Line = dict[int, float]
"""The numbers of one row by column. An error value is NaN."""


class Sheet(NamedTuple):
    name: str
    numbers: dict[int, Line]
    entries: dict[int, Line]
    """The numbers that can be entries of a tableau, which the ratios beside it are not."""
    texts: dict[int, dict[int, str]]


class Trail(NamedTuple):
    """What a formula is computed from, when the cells that only help it are looked through."""

    sources: set[Cell]
    """The cells at which the trail ends: those that it was told to stop at, and typed ones."""
    helpers: set[Cell]
    """The formulas on the way."""


class Book:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._sheet_index = {name.casefold(): index for index, name in enumerate(contents.sheets)}
        self._names = {(name.casefold(), scope): formula for name, scope, formula in contents.names}
        self._anatomy: dict[Cell, Anatomy] = {}
        self._precedents: dict[Cell, set[Cell]] = {}
        self._array_of = {
            cell: first for first, area in contents.arrays.items() for cell in _cells_of(first[0], area)
        }
        self._typed = {cell: _typed(v) for cell, v in contents.typed.items() if cell not in self._array_of}
        self.formulas = contents.formulas | {
            cell: contents.formulas[first] for cell, first in self._array_of.items()
        }
        self.assumed: dict[Cell, Value] = {}
        """Cells that could not be computed and were taken to be right, with the error that each gave."""
        self._stand_ins: dict[Cell, Value] = {}
        self.values: dict[Cell, Value] = {}
        self.sheets = [Sheet(name, {}, {}, {}) for name in contents.sheets]
        self._calculate()

    @classmethod
    def open(cls, path: Path) -> "Book":
        contents = read_contents(path)
        if not (contents.typed or contents.formulas):
            raise Unreadable("empty", "The workbook has nothing in its cells. Pictures are not read.")
        return cls(contents)

    def _calculate(self) -> None:
        formulas = {cell: f for cell, f in self._contents.formulas.items() if cell not in self._stand_ins}
        engine = Engine(self._contents, self._typed | self._stand_ins, formulas)
        self.values = {cell: engine.value(cell) for cell in sorted(engine.cells())}
        for sheet in self.sheets:
            sheet.numbers.clear()
            sheet.entries.clear()
            sheet.texts.clear()
        ratios = ratio_cells(self.formulas)
        for cell, value in self.values.items():
            sheet, row, column = self.sheets[cell[0]], cell[1], cell[2]
            if (number := self._number(cell, value)) is not None:
                sheet.numbers.setdefault(row, {})[column] = number
                if cell not in ratios:
                    sheet.entries.setdefault(row, {})[column] = number
            elif isinstance(value, str) and value.strip():
                sheet.texts.setdefault(row, {})[column] = value.strip()

    def _number(self, cell: Cell, value: Value) -> float | None:
        if isinstance(value, float):
            return value if abs(value) < 1e290 else nan
        if not isinstance(value, str):
            return None
        if value in ERRORS:
            return nan
        if value.strip() == "M" and not self._is_among_numbers(cell):
            return None
        # Beside a symbolic M kept in rows of its own, a formula that spells "3 - 2M" is only a caption.
        return None if cell in self.formulas else read_big_m(value)

    def _is_among_numbers(self, cell: Cell) -> bool:
        """Which tells an entry M from the label of a row or column M."""
        sheet, row, column = cell
        above_or_below = (self.values.get((sheet, row + down, column)) for down in (-2, -1, 1, 2))
        beside = (self.values.get((sheet, row, column + across)) for across in (-2, -1, 1, 2))
        return all(
            any(isinstance(v, float) or (isinstance(v, str) and read_big_m(v)) for v in line)
            for line in (above_or_below, beside)
        )

    def number(self, cell: Cell) -> float | None:
        return self.sheets[cell[0]].numbers.get(cell[1], {}).get(cell[2])

    def text(self, cell: Cell) -> str:
        return self.sheets[cell[0]].texts.get(cell[1], {}).get(cell[2], "")

    def is_doubtful(self, cell: Cell) -> bool:
        """Whether the engine could not compute the cell, which does not make it wrong."""
        value = self.values.get(cell)
        return value in UNCOMPUTABLE or value == CIRCULAR

    def assume(self, values: Mapping[Cell, float]) -> None:
        """Put numbers in the place of doubtful cells, so that what depends on them can be checked."""
        self.assumed |= {cell: self.values[cell] for cell in values}
        self._stand_ins |= values
        self._calculate()

    def anatomy(self, cell: Cell) -> Anatomy:
        if cell not in self._anatomy:
            self._anatomy[cell] = dissect(self.formulas.get(cell, ""))
        return self._anatomy[cell]

    def precedents(self, cell: Cell) -> set[Cell]:
        """The cells that a formula names, directly or through a defined name."""
        if cell not in self._precedents:
            self._precedents[cell] = self._named_by(self.anatomy(cell), cell[0])
        return self._precedents[cell]

    def only_named_tableaux(self) -> "Book | None":
        """A view in which only the ranges `tableau_0`, `tableau_1`, ... have entries, if there are such."""
        ranges = (formula for (name, _), formula in self._names.items() if re.fullmatch(r"tableau_\d+", name))
        if not (named := {cell for formula in ranges for cell in self._named_by(dissect(formula), 0)}):
            return None
        view = copy(self)
        view.sheets = [sheet._replace(entries={}) for sheet in self.sheets]
        for sheet, row, column in sorted(named):
            if (entry := self.sheets[sheet].entries.get(row, {}).get(column)) is not None:
                view.sheets[sheet].entries.setdefault(row, {})[column] = entry
        return view

    def _named_by(self, anatomy: Anatomy, sheet: int) -> set[Cell]:
        areas = list(anatomy.areas)
        for name in anatomy.names:
            areas += dissect(self._names.get((name, sheet)) or self._names.get((name, None), "")).areas
        found: set[Cell] = set()
        for area in areas:
            index = self._sheet_index.get(area.sheet.casefold()) if area.sheet else sheet
            if index is not None:
                found.update(self._filled(index, area))
        return found

    def _filled(self, sheet: int, area: Area) -> Iterable[Cell]:
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) <= len(self.values):
            return _cells_of(sheet, area)
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        return (cell for cell in self.values if cell[0] == sheet and cell[1] in rows and cell[2] in columns)

    def helpers(self, cells: Iterable[Cell], stops: Container[Cell]) -> Iterator[Cell]:
        """The formulas that cells are computed through, the nearest first, up to but without `stops`."""
        waiting, seen = deque(cells), set()
        while waiting:
            for precedent in self.precedents(waiting.popleft()):
                if precedent not in stops and precedent not in seen and precedent in self.formulas:
                    seen.add(precedent)
                    waiting.append(precedent)
                    yield precedent

    def trail(self, cells: Collection[Cell], stops: Container[Cell]) -> Trail:
        helpers = set(self.helpers(cells, stops))
        return Trail(set[Cell]().union(*map(self.precedents, (*cells, *helpers))) - helpers, helpers)

    def uses(self, cells: Collection[Cell], stops: Container[Cell], functions: Set[str]) -> bool:
        """Whether any of some functions is in the cells' formulas or those of their helpers."""
        formulas = chain(cells, self.helpers(cells, stops))
        return any(not functions.isdisjoint(self.anatomy(cell).functions) for cell in formulas)

    def what_if(
        self, cells: Collection[Cell], stops: Container[Cell], numbers: Mapping[Cell, float]
    ) -> dict[Cell, float]:
        """The values of `cells` if other numbers stood in some cells. Only they and their helpers are
        calculated again, so that the cost does not grow with the workbook."""
        trail = self.trail(cells, stops)
        live = {self._array_of.get(cell, cell) for cell in (*cells, *trail.helpers) if cell in self.formulas}
        live -= {*self._stand_ins, *numbers}
        values = {
            cell: numbers.get(cell, self.values.get(cell))
            for cell in (*cells, *trail.sources, *trail.helpers)
            if self._array_of.get(cell, cell) not in live
        }
        engine = Engine(self._contents, values, {cell: self.formulas[cell] for cell in live})
        return {cell: self._number(cell, engine.value(cell)) or 0.0 for cell in cells}


def _cells_of(sheet: int, area: Area) -> Iterator[Cell]:
    for row in range(area.top, area.bottom + 1):
        for column in range(area.left, area.right + 1):
            yield sheet, row, column


def _typed(value: float | str | bool) -> Value:
    """A fraction typed as text counts as the number that it spells."""
    if isinstance(value, str):
        return value if (number := read_number(value)) is None else number
    return value if isfinite(value) else "#NUM!"
