"""The `<sheetData>` of a sheet. We write it ourselves, as openpyxl cannot store a formula's result."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from sheetlp.errors import InputError
from sheetlp.xlsx.model import GENERAL, Cell, CellError, Fill, Line, Look, Value, letters, unambiguous_runs

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_FORMULA = 8_192
MAX_TEXT = 32_767

# XML cannot hold these characters. The format spells them _x0001_, so text like that is escaped too.
_UNSPEAKABLE = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
_ROW, _GROUP = "\x00", "\x01"
_TEMPLATES_KEPT = 256


class _Template(NamedTuple):
    """For each cell of a fill, how its element starts, and the whole element with the usual value."""

    looks: tuple[Look, ...]
    starts: list[str]
    usual: list[str]


class SheetData:
    def __init__(self, style_id: Callable[[Look, str], int]) -> None:
        self._style_id = style_id
        self._groups = count()
        self._templates: dict[tuple[int, int, Value, str], _Template] = {}

    def rows(self, lines: Iterable[Line]) -> Iterator[str]:
        for row, height, cells in lines:
            _check(row, MAX_ROWS, "rows")
            parts = [self._fill(row, c) if isinstance(c, Fill) else self._cell(row, c) for c in cells]
            yield f'<row r="{row}" ht="{height:g}" customHeight="1">{"".join(parts)}</row>'

    def _cell(self, row: int, cell: Cell) -> str:
        _check(cell.column, MAX_COLUMNS, "columns")
        start = f'<c r="{letters(cell.column)}{row}" s="{self._style_id(cell.look, cell.number_format)}"'
        return start + _content(cell.value, f"<f>{_formula(cell.formula)}</f>" if cell.formula else "")

    def _fill(self, row: int, fill: Fill) -> str:
        """Excel's own way to store a fill: the first cell has the formula, and the rest share it."""
        last = fill.column + len(fill.looks) - 1
        _check(last, MAX_COLUMNS, "columns")
        shared = f'<f t="shared" si="{_GROUP}"/>' if fill.formula else ""
        looks, starts, usual = self._template(fill, shared)
        parts, style_id = list(usual), self._style_id
        for at, (value, number_format) in fill.others.items():
            rest = _content(value, shared) if type(value) is str else f">{shared}<v>{value!r}</v></c>"
            parts[at] = f'{starts[at]}{style_id(looks[at], number_format)}"{rest}'
        if fill.formula:
            span = f"{letters(fill.column)}{row}:{letters(last)}{row}"
            sharing = f' t="shared" ref="{span}" si="{_GROUP}"' if parts[1:] else ""
            parts[0] = parts[0].replace(shared, f"<f{sharing}>{_formula(fill.formula)}</f>")
        return "".join(parts).replace(_ROW, str(row)).replace(_GROUP, str(next(self._groups)))

    def _template(self, fill: Fill, formula: str) -> _Template:
        # By identity, as hashing every look would cost more than the row. The template keeps them alive.
        key = fill.column, id(fill.looks), fill.usual, formula
        if key not in self._templates:
            if len(self._templates) >= _TEMPLATES_KEPT:
                self._templates.clear()
            starts = [f'<c r="{letters(fill.column + at)}{_ROW}" s="' for at in range(len(fill.looks))]
            ids, rest = (self._style_id(look, GENERAL) for look in fill.looks), _content(fill.usual, formula)
            usual = [f'{start}{style}"{rest}' for start, style in zip(starts, ids, strict=True)]
            self._templates[key] = _Template(fill.looks, starts, usual)
        return self._templates[key]


def _content(value: Value, formula: str) -> str:
    """The rest of a cell's element, from its type on."""
    if isinstance(value, str):
        _check(len(value), MAX_TEXT, "characters in a cell")
        if formula:
            return f' t="str">{formula}<v>{escape(value)}</v></c>'
        first, *rest = (f'<t xml:space="preserve">{escape(run)}</t>' for run in unambiguous_runs(value))
        text = "".join(f"<r>{run}</r>" for run in (first, *rest)) if rest else first
        return f' t="inlineStr"><is>{text}</is></c>'
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{value:d}</v></c>'
    if isinstance(value, CellError):
        return f' t="e">{formula}<v>{value.code}</v></c>'
    if value is None and not formula:
        return "/>"
    return f">{formula}<v>{value or 0!r}</v></c>"


def _formula(text: str) -> str:
    _check(len(text), MAX_FORMULA, "characters in a formula")
    return escape(text)


def escape(text: str) -> str:
    if "_x" in text or not text.isprintable():
        text = re.sub(_UNSPEAKABLE, lambda match: f"_x{ord(match[0]):04X}_", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _check(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise InputError(
            f"this workbook would need more than the {limit:,} {what} that a spreadsheet allows",
            "make the problem or its names smaller, or use `sheetlp solve`, which needs no workbook.",
        )
