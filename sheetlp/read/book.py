"""The cells and defined names of an xlsx file. A sheet is unpacked only when it is asked for."""

import io
import re
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, Any, NamedTuple

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.table import Table
from openpyxl.xml.functions import fromstring

from sheetlp import limits
from sheetlp.errors import InputError, Place, suggest

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_REFERENCE = re.compile(
    r"""(?:(?:'(?P<quoted>(?:[^']|'')+)'|(?P<bare>[^'!:,()\[\]]+))!)?
        (?P<cells>\$?[A-Z]{1,3}\$?[1-9]\d*(?::\$?[A-Z]{1,3}\$?[1-9]\d*)?
          | \$?[A-Z]{1,3}:\$?[A-Z]{1,3} | \$?[1-9]\d*:\$?[1-9]\d*)""",
    re.VERBOSE | re.IGNORECASE,
)


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def a1(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def moved(self, down: int = 0, right: int = 0) -> "Address":
        return Address(self.sheet, self.row + down, self.column + right)


class Area(NamedTuple):
    sheet: str
    rows: range
    columns: range

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def cells(self) -> list[Address]:
        return [Address(self.sheet, row, column) for row in self.rows for column in self.columns]


class Cell(NamedTuple):
    value: Any = None
    """What was typed, or the stored result of the formula: text, a number, a truth value, a date or None."""
    formula: str = ""
    spill: str = ""
    """The range that an array formula fills."""


_EMPTY = Cell()


class Book:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._sheets: dict[str, dict[Address, Cell]] = {}
        self._spares: dict[Address, Cell] = {}
        with self._reading():
            reader = self._reader = _opened(data, name)
            found = [pair for pair in reader.parser.find_sheets() if "worksheet" in pair[1].Type]
            self._parts = {sheet.name: link.target for sheet, link in found}
            self.titles: list[str] = list(self._parts)
            self.visible: list[str] = [sheet.name for sheet, _ in found if sheet.state == "visible"]
            scopes = dict(enumerate(sheet.name for sheet in reader.parser.sheets))
            self._names = {
                (scopes.get(each.localSheetId), each.name.casefold()): str(each.value or "")
                for each in reader.parser.defined_names.definedName
            }

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl meets a damaged file with every kind of exception.
            fix = "open it in a spreadsheet program, and save it as .xlsx or as CSV."
            raise InputError(
                "this is not an .xlsx workbook, or it is damaged", fix, Place(self.name)
            ) from error

    def title(self, typed: str) -> str:
        """The sheet that the user means, whatever its case."""
        if title := self._find(typed):
            return title
        raise InputError(f"there is no sheet `{typed}`", suggest(typed, self.titles), Place(self.name))

    def _find(self, typed: str) -> str | None:
        return next((t for t in self.titles if t.casefold().strip() == typed.casefold().strip()), None)

    def sheet(self, title: str) -> dict[Address, Cell]:
        """The cells of a sheet that are not empty."""
        if title not in self._sheets:
            with self._reading():
                self._sheets[title] = self._parsed(title)
        return self._sheets[title]

    def _parsed(self, title: str) -> dict[Address, Cell]:
        reader, book = self._reader, self._reader.wb
        xml = reader.archive.read(self._parts[title])
        limits.check_cells(sum(map(xml.count, (b"<c ", b"<c>", b"<c/"))), Place(f"{self.name}:{title}"))
        parser = _SheetParser(io.BytesIO(xml), reader.shared_strings, False, book.epoch, book._date_formats)
        return {
            Address(title, row, column): cell
            for _, cells in parser.parse()
            for row, column, cell in cells
            if cell.formula or cell.value not in (None, "")
        }

    def cell(self, at: Address) -> Cell:
        return self.sheet(at.sheet).get(at) or self._spares.get(at, _EMPTY)

    def spare_cell(self, sheet: str, formula: str) -> Address:
        """A cell far from all others, which holds a formula that is to be calculated."""
        at = Address(sheet, len(self._spares) + 1, _LAST_COLUMN)
        self._spares[at] = Cell(formula=formula)
        return at

    @cached_property
    def tables(self) -> dict[str, tuple[str, Table]]:
        """Excel's tables by their names in lower case, each with the title of its sheet."""
        archive, found = self._reader.archive, {}
        with self._reading():
            for title, part in self._parts.items():
                path = get_rels_path(part)  # type: ignore[no-untyped-call]
                for link in get_dependents(archive, path) if path in archive.namelist() else ():
                    if link.Type.endswith("/table"):
                        table: Any = Table.from_tree(fromstring(archive.read(link.target)))
                        found[table.displayName.casefold()] = title, table
        return found

    def defined(self, name: str, sheet: str | None = None) -> str | None:
        """The formula, without its `=`, of a name that belongs to a sheet or (None) to the workbook."""
        formula = self._names.get((sheet, name.casefold()))
        return None if formula is None else formula.removeprefix("=")

    def area(self, reference: str, sheet: str) -> Area | None:
        """The cells that a reference such as `Plan!$B$2:$D$2` means on a sheet, or None if it is not one."""
        match = _REFERENCE.fullmatch(reference.strip())
        if not match:
            return None
        title = self._find((match["quoted"] or "").replace("''", "'") or match["bare"] or sheet)
        if title is None:
            return None
        left, top, right, bottom = range_boundaries(match["cells"].upper())
        # A whole row or column ends where the sheet's cells do.
        bottom = bottom or max((at.row for at in self.sheet(title)), default=1)
        right = right or max((at.column for at in self.sheet(title)), default=1)
        (top, bottom), (left, right) = sorted((top or 1, bottom)), sorted((left or 1, right))
        if bottom > _LAST_ROW or right > _LAST_COLUMN:
            return None
        area = Area(title, range(top, bottom + 1), range(left, right + 1))
        limits.check_cells(area.size, Place(f"{self.name}:{reference}"))
        return area

    def place(self, at: Address) -> Place:
        return Place(f"{self.name}:{at.sheet}!{at.a1}", text=self.cell(at).formula)


def _opened(data: bytes, name: str) -> Any:
    """openpyxl's reader, taken as far as it goes without touching a sheet."""
    reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    reader.archive = _Archive(data, name)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    return reader


class _Archive(zipfile.ZipFile):
    """Refuses to unpack more than the limit. `zipfile` itself stops at the size that a part declares."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(io.BytesIO(data))
        self.place = Place(name)
        self.unpacked = 0

    def open(self, name: Any, *arguments: Any, **options: Any) -> IO[bytes]:
        self.unpacked += self.getinfo(name).file_size
        if self.unpacked > limits.UNPACKED_BYTES:
            message = f"this workbook unpacks past the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE} MB"
            raise InputError(message, "copy the problem alone into a new workbook.", self.place)
        return super().open(name, *arguments, **options)


class _SheetParser(WorkSheetParser):
    """openpyxl gives a formula or its stored result. This gives both."""

    def parse_cell(self, element: Any) -> Any:
        parse_formula: Callable[[Any], Any] = self.parse_formula
        formula = parse_formula(element) if element.find(FORMULA_TAG) is not None else ""
        self.data_only = True
        parsed = super().parse_cell(element)
        if not (0 < parsed["row"] <= _LAST_ROW and parsed["column"] <= _LAST_COLUMN):
            raise ValueError("a cell lies outside the sheet")
        value = unescape(parsed["value"]) if isinstance(parsed["value"], str) else parsed["value"]
        if isinstance(value, int | float) and not abs(value) <= sys.float_info.max:
            value = "#NUM!"
        if not isinstance(formula, str):
            text = getattr(formula, "text", "")
            return parsed["row"], parsed["column"], Cell(value, text, formula.ref if text else "")
        if formula == "=" and value is None:
            # The relation `=`, written by a program that takes any text after `=` for a formula.
            value = "="
        return parsed["row"], parsed["column"], Cell(value, "" if formula == "=" else formula)
