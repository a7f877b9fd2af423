"""Read the cells of an .xlsx file and nothing else: no macro, link, picture or stored result."""

import posixpath
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse, parse

from sheetlp.grading.workbook.references import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Cell,
    column_number,
    moved,
    read_area,
)

MAX_UNZIPPED_BYTES = 100_000_000
MAX_CELLS = 1_000_000

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Save it as an Excel workbook (.xlsx) and hand that in."


class Unreadable(Exception):
    def __init__(self, cause: str, message: str) -> None:
        super().__init__(cause, message)
        self.cause = cause
        self.message = message


class Contents(NamedTuple):
    sheets: list[str]
    typed: dict[Cell, float | str | bool]
    formulas: dict[Cell, str]
    arrays: dict[Cell, Area]
    """The cells that an array formula fills, by the first of them."""
    names: list[tuple[str, int | None, str]]
    """Each defined name, the sheet that it belongs to if any, and its formula."""


def read_contents(path: Path) -> Contents:
    try:
        _check_kind(path)
        with zipfile.ZipFile(path) as package:
            return _read_package(package)
    except (Unreadable, MemoryError):
        raise
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise Unreadable("not-opened", f"The file cannot be opened ({error.strerror}).") from None
    except Exception:
        # A damaged zip or XML part can raise nearly anything.
        raise Unreadable("corrupt", "The file is damaged. Save it again and hand in the new copy.") from None


def _check_kind(path: Path) -> None:
    with path.open("rb") as file:
        start = file.read(4)
        if start == _OLD_OFFICE and "EncryptedPackage".encode("utf-16-le") in file.read(MAX_UNZIPPED_BYTES):
            raise _encrypted()
    if not start:
        raise Unreadable("empty", "The file is empty (0 bytes).")
    if not start.startswith(b"PK"):
        kind = {_OLD_OFFICE: "in an old Office format", b"%PDF": "a PDF"}.get(start, "not a workbook")
        raise Unreadable("wrong-kind", f"The file is {kind}. {_SAVE_AS}")


def _encrypted() -> Unreadable:
    return Unreadable("encrypted", "The file is protected by a password. Hand in a copy without one.")


def _too_large(limit: str) -> Unreadable:
    return Unreadable("too-large", f"The workbook is too large to grade: it has more than {limit}.")


def _read_package(package: zipfile.ZipFile) -> Contents:
    if any(entry.flag_bits & 1 for entry in package.infolist()):
        raise _encrypted()
    # zipfile never yields more than an entry declares, so a false size cannot get round this.
    if sum(entry.file_size for entry in package.infolist()) > MAX_UNZIPPED_BYTES:
        raise _too_large(f"{MAX_UNZIPPED_BYTES // 10**6} MB when unzipped")
    main = next((part for kind, part in _related(package, "").values() if kind == "officeDocument"), "")
    workbook = _tree(package, main) if main.endswith(".xml") else None
    if workbook is None or _local(workbook.tag) != "workbook":
        raise Unreadable("wrong-kind", f"The file is not an .xlsx workbook. {_SAVE_AS}")
    parts = _related(package, main)
    tables = (_tree(package, part) for kind, part in parts.values() if kind == "sharedStrings")
    strings = [_text(item) for table in tables for item in table]
    contents = Contents([], {}, {}, {}, [])
    for index, sheet in enumerate(workbook.iterfind("{*}sheets/{*}sheet")):
        contents.sheets.append(sheet.attrib["name"])
        kind, part = parts.pop(next(v for key, v in sheet.items() if key.endswith("}id")), ("", ""))
        if kind == "worksheet":
            _read_sheet(_cells(package, part, index), strings, contents)
    for name in workbook.iterfind("{*}definedNames/{*}definedName"):
        scope = name.get("localSheetId")
        contents.names.append((name.get("name", ""), int(scope) if scope else None, name.text or ""))
    return contents


@lru_cache(maxsize=64)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _tree(package: zipfile.ZipFile, part: str) -> Element:
    with package.open(part) as file:
        return parse(file).getroot()


def _related(package: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part of the package that a part points to, by id."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if listing not in package.namelist():
        return {}
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in _tree(package, listing)
        if link.get("TargetMode") != "External"
    }


def _text(item: Element) -> str:
    return "".join(run.text or "" for path in ("{*}t", "{*}r/{*}t") for run in item.iterfind(path))


def _cells(package: zipfile.ZipFile, part: str, sheet: int) -> Iterator[tuple[Cell, Element]]:
    row = 0
    with package.open(part) as file:
        for _, element in iterparse(file):
            if not element.tag.endswith("}row"):
                continue
            row, column = int(element.get("r") or row + 1), 0
            for cell in element:
                column = column_number(cell.get("r", "").rstrip("0123456789")[:3]) or column + 1
                if len(cell) and 0 < row <= LAST_ROW and column <= LAST_COLUMN:
                    yield (sheet, row, column), cell
            element.clear()


def _read_sheet(cells: Iterator[tuple[Cell, Element]], strings: list[str], contents: Contents) -> None:
    shared: dict[str | None, tuple[Cell, str]] = {}
    for cell, element in cells:
        children = {_local(child.tag): child for child in element}
        formula = children.get("f")
        if formula is not None and formula.text:
            contents.formulas[cell] = f"={formula.text}"
            if formula.get("t") == "shared":
                shared[formula.get("si")] = cell, contents.formulas[cell]
            elif formula.get("t") == "array":
                contents.arrays[cell] = read_area(formula.attrib["ref"])
        elif formula is not None and formula.get("t") == "shared":
            (_, row, column), text = shared[formula.get("si")]
            contents.formulas[cell] = moved(text, cell[1] - row, cell[2] - column)
        elif (value := _typed(element.get("t", "n"), children, strings)) != "":
            contents.typed[cell] = value
        if len(contents.typed) + len(contents.formulas) > MAX_CELLS:
            raise _too_large(f"{MAX_CELLS:,} filled cells")
    if sum((a.bottom - a.top + 1) * (a.right - a.left + 1) for a in contents.arrays.values()) > MAX_CELLS:
        raise _too_large(f"{MAX_CELLS:,} filled cells")


def _typed(kind: str, children: dict[str, Element], strings: list[str]) -> float | str | bool:
    if "is" in children:
        return _text(children["is"])
    stored = children["v"].text if "v" in children else None
    if not stored:
        return ""
    if kind == "s":
        return strings[int(stored)]
    if kind == "b":
        return stored in ("1", "true")
    return float(stored) if kind == "n" else stored
