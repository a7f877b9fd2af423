"""Changes to the cells of a student's sheet. No formula or typed value is touched."""

import re
from collections.abc import Mapping

from sheetlp.grading.workbook.engine import ERRORS, Value
from sheetlp.grading.workbook.references import Cell, read_area
from sheetlp.reports.marked.package import Part, attribute, with_attribute, xml_text
from sheetlp.reports.marked.styles import AddedStyles
from sheetlp.xlsx.model import Look

_EXCEL_ERRORS = ERRORS[ERRORS.index("#DIV/0!") :]


def mark_cells(sheet: Part, marks: Mapping[str, Look], styles: AddedStyles) -> None:
    """Give cells a mark by address. One that the file leaves out, being empty, is put in."""
    waiting = dict(marks)

    def mark(cell: re.Match[str]) -> str:
        look = waiting.pop(attribute(cell[0], "r") or "", None)
        return with_attribute(cell[0], "s", styles.marked(cell[0], look)) if look else cell[0]

    sheet.text = sheet.pattern("c").sub(mark, sheet.text)
    for address, look in waiting.items():
        _insert_cell(sheet, address, f'<c r="{address}" s="{styles.marked("", look)}"/>')


def _insert_cell(sheet: Part, address: str, markup: str) -> None:
    at = read_area(address)
    row = sheet.pattern("row", rf"""(?=[^>]*\sr=["']{at.top}["'])""").search(sheet.text)
    cells = list(sheet.pattern("c").finditer(sheet.text, *row.span())) if row else []
    addresses = [attribute(cell[0], "r") or "" for cell in cells]
    # Where rows or cells are placed by their order alone, a new one would move the rest.
    if cells and all(addresses):
        before = sum(read_area(each).left < at.left for each in addresses)
        offset = cells[before - 1].end() if before else cells[0].start()
        sheet.text = sheet.text[:offset] + sheet.own(markup) + sheet.text[offset:]


def lacks_results(sheet: Part) -> bool:
    """Whether a formula was saved without its result, as programs that do not calculate save them."""
    p = re.escape(sheet.prefix)
    # An empty result is a real one if it is text.
    cell, formula = rf'<{p}c\s(?![^>]*t="str")[^>]*>', rf"<{p}f[^>]*>(?:[^<]*</{p}f>)?"
    return bool(re.search(rf"{cell}\s*{formula}\s*(?:<{p}v\s*/>|<{p}v></{p}v>)?\s*</{p}c>", sheet.text))


def store_results(sheet: Part, values: Mapping[Cell, Value], index: int) -> None:
    """Give such formulas the results that the sheet of this index has, so that a preview shows them."""
    formulas, stored = sheet.pattern("f"), sheet.pattern("v")

    def store(cell: re.Match[str]) -> str:
        formula, old = formulas.search(cell[1] or ""), stored.search(cell[1] or "")
        if formula is None or (old and old[1]) or not (address := attribute(cell[0], "r")):
            return cell[0]
        at = read_area(address)
        if (result := _result(values.get((index, at.top, at.left)))) is None:
            return cell[0]
        opening = with_attribute(cell[0][: cell[0].index(">") + 1], "t", result[0])
        return opening + formula[0] + sheet.own(f"<v>{result[1]}</v></c>")

    sheet.text = sheet.pattern("c").sub(store, sheet.text)


def _result(value: Value) -> tuple[str, str] | None:
    """The type and the text of a stored result; None if the engine could not compute it."""
    if isinstance(value, bool):
        return "b", f"{value:d}"
    if isinstance(value, float):
        return "n", repr(value)
    if value in _EXCEL_ERRORS:
        return "e", str(value)
    return None if value is None or value in ERRORS else ("str", xml_text(value))
