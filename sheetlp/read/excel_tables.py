"""References to an Excel table, such as `Costs[Price]` or `Costs[[#This Row],[Price]]`, as plain ranges."""

import re
from collections.abc import Sequence
from typing import Any

from sheetlp.read.book import Address, Area, Book

_PART = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


def table_area(book: Book, reference: str, at: Address) -> Area | None:
    """The cells that a formula in the cell `at` means, or None if the reference names no table."""
    name = reference.partition("[")[0]
    sheet, table = book.tables.get(name.casefold(), ("", None))
    if not table or not (whole := book.area(table.ref, sheet)):
        return None
    parts = [part.casefold() for part in _PART.findall(reference) if part]
    bands = _bands(table, whole.rows, at)
    rows = [
        row for part in [part for part in parts if part[0] == "#"] or ["#data"] for row in bands.get(part, ())
    ]
    headings = dict(zip((each.name.casefold() for each in table.tableColumns), whole.columns, strict=False))
    columns = [headings.get(re.sub("'(.)", r"\1", part), 0) for part in parts if part[0] != "#"]
    if not rows or not all(columns):
        return None
    return Area(sheet, _span(rows), _span(columns or whole.columns))


def _bands(table: Any, rows: range, at: Address) -> dict[str, range]:
    top, bottom = 0 if table.headerRowCount == 0 else 1, len(rows) - (table.totalsRowCount or 0)
    return {
        "#all": rows,
        "#headers": rows[:top],
        "#data": rows[top:bottom],
        "#totals": rows[bottom:],
        "#this row": range(at.row, at.row + 1),
    }


def _span(numbers: Sequence[int]) -> range:
    return range(min(numbers), max(numbers) + 1)
