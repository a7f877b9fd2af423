"""A CSV file or a sheet of a workbook, as rows of text cells that know their places."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.read.decode import ZIP_MARK, Source, decode, name_of, read_bytes

if TYPE_CHECKING:
    from sheetlp.read.book import Address, Book

# In a tie the comma loses, since it also stands inside numbers and names.
DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE = 50_000


class Grid(NamedTuple):
    """Rows of equal length. Each cell's `value` is its text as it was saved, with any spaces around it."""

    file: str
    rows: list[list[Node]]
    encoding: str = ""
    """The codec that writes such a file again; empty for a workbook."""
    delimiter: str = ""
    """Empty for a workbook."""


def read_grid(path: str | os.PathLike[str], sheet: str | None = None) -> Grid:
    """A CSV file, or else the named sheet of a workbook, or its first visible sheet that is not empty."""
    data, name = read_bytes(path), name_of(path)
    if not data.startswith(ZIP_MARK):
        return csv_grid(decode(data, name))
    from sheetlp.read.book import Book

    book = Book(data, name)
    titles = [book.title(sheet)] if sheet else book.visible
    return next((sheet_grid(book, title) for title in titles if book.sheet(title)), Grid(name, []))


def csv_grid(source: Source) -> Grid:
    declared = _DECLARED.match(source.text)
    delimiter = declared[1] if declared else _delimiter(source.text)
    rows = list(_csv_rows(source, delimiter))[bool(declared) :]
    width = max(map(len, rows), default=0)
    limits.check_cells(width * len(rows), Place(source.name))
    for row in rows:
        end = row[-1].place
        row += [Node("", end._replace(column=len(end.text) + 1, length=1))] * (width - len(row))
    return Grid(source.name, rows, source.encoding, delimiter)


def _delimiter(text: str) -> str:
    best = max(DELIMITERS, key=lambda delimiter: _fit(text, delimiter))
    return best if _fit(text, best) else ","


def _fit(text: str, delimiter: str) -> int:
    """How many lines the delimiter cuts into the same number of cells."""
    sample = re.sub(r'"[^"]*"', "", text[:_SAMPLE])
    counts = Counter(line.count(delimiter) for line in sample.split("\n") if delimiter in line)
    return max(counts.values(), default=0)


def _csv_rows(source: Source, delimiter: str) -> Iterator[list[Node]]:
    """The `csv` module would do, but it does not say where a cell is."""
    mark = re.escape(delimiter)
    field = re.compile(rf'(?: *"((?>(?:[^"]++|"")*))" *|([^{mark}\n]*))({mark}|\n|\Z)')
    text = source.text.rstrip("\n")
    limits.check_cells(text.count(delimiter) + text.count("\n"), Place(source.name))
    lines, line, line_start = text.split("\n"), 0, 0
    row: list[Node] = []
    for match in field.finditer(text) if text else ():
        quoted, bare, ending = match.groups()
        place = Place(
            source.name, line + 1, match.start() - line_start + 1, len(bare or quoted or ""), lines[line]
        )
        if bare and bare.startswith('"') and bare.count('"') == 1:
            raise InputError("this quote is never closed", "close it, or remove it.", place)
        row.append(Node(bare if quoted is None else quoted.replace('""', '"'), place))
        if "\n" in match[0]:
            line, line_start = line + match[0].count("\n"), match.start() + match[0].rindex("\n") + 1
        if ending != delimiter:
            yield row
            row = []
        if not ending:
            return


def sheet_grid(book: "Book", title: str) -> Grid:
    """The rows and columns of a sheet that are not empty, with formulas as their results."""
    from sheetlp.read.book import Address

    cells = book.sheet(title)
    rows, columns = sorted({at.row for at in cells}), sorted({at.column for at in cells})
    limits.check_cells(len(rows) * len(columns), Place(f"{book.name}:{title}"))
    values = cell_values(book, cells)
    addresses = ([Address(title, row, column) for column in columns] for row in rows)
    return Grid(
        book.name, [[Node(cell_text(values.get(at)), book.place(at)) for at in row] for row in addresses]
    )


def cell_values(book: "Book", cells: "Iterable[Address]") -> "dict[Address, Any]":
    """What the cells show. Formulas that were saved without their results are calculated."""
    values = {at: book.cell(at).value for at in cells}
    if unknown := [at for at, value in values.items() if value is None and book.cell(at).formula]:
        from sheetlp.read.engine import Engine

        engine = Engine(book, unknown)
        engine.calculate({})
        values.update({at: engine.value(at) for at in unknown})
    return values


def cell_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, float) and re.fullmatch(r"-?\d{1,3}\.\d{3}", repr(value)):
        # A fourth decimal shows that the point does not mark thousands, as it may in typed text.
        return f"{value}0"
    return "" if value is None else str(value).removesuffix(" 00:00:00")
