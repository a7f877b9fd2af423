"""The addresses in a formula. Nothing here judges a formula by its spelling."""

import re
from functools import cache
from typing import NamedTuple

Cell = tuple[int, int, int]
"""A sheet counted from 0, then a row and a column counted from 1."""

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

ROUNDABOUT = {"IF", "IFS", "CHOOSE", "INDEX", "MATCH", "OFFSET", "INDIRECT", "SUMIF", "SUMPRODUCT", "MMULT"}
ROUNDABOUT |= {"LOOKUP", "HLOOKUP", "VLOOKUP", "XLOOKUP", "MINVERSE"}
"""With these functions, a formula may choose its own pivot or work from the first tableau."""

_CORNER = r"\$?[A-Za-z]{1,3}\$?\d{1,7}"
_AREA = rf"{_CORNER}(?::{_CORNER})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d{{1,7}}:\$?\d{{1,7}}"
_TOKEN = re.compile(
    r'"[^"]*"'
    rf"|(?:(?P<sheet>'(?:[^']|'')*'|[\w.]+)!)?(?P<area>{_AREA})(?![\w(.])"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<function>[\w.]+)\("
    r"|(?P<name>[\w.\\]+)"
)
_PARTS = re.compile(r"(\$?)([A-Za-z]*)(\$?)(\d*)")


class Area(NamedTuple):
    sheet: str | None
    top: int
    left: int
    bottom: int
    right: int


class Anatomy(NamedTuple):
    """What a formula is made of."""

    areas: list[Area]
    names: list[str]
    functions: list[str]
    numbers: list[float]


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


@cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number > 0 else ""


def address(cell: Cell) -> str:
    return f"{column_letters(cell[2])}{cell[1]}"


def read_area(text: str, sheet: str | None = None) -> Area:
    """`B2`, `$B$2:C9`, `B:C` or `2:9`."""
    first, _, last = text.replace("$", "").partition(":")
    left, top = _split(first)
    right, bottom = _split(last) if last else (left, top)
    (top, bottom), (left, right) = sorted((top, bottom)), sorted((left, right))
    return Area(sheet, top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)


def _split(corner: str) -> tuple[int, int]:
    letters = corner.rstrip("0123456789")
    return column_number(letters[:3]), int(corner[len(letters) :] or 0)


def dissect(formula: str) -> Anatomy:
    found = Anatomy([], [], [], [])
    for sheet, area, number, function, name in _TOKEN.findall(formula):
        if area:
            unquoted = sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet
            found.areas.append(read_area(area, unquoted or None))
        elif number:
            found.numbers.append(float(number))
        elif function:
            found.functions.append(function.upper().rpartition(".")[2])
        elif name:
            found.names.append(name.casefold())
    return found


def moved(formula: str, down: int, across: int) -> str:
    """The formula as it would stand if it were copied so many rows down and columns across."""

    def move(token: re.Match[str]) -> str:
        if not token["area"]:
            return token[0]
        corners = (_moved_corner(corner, down, across) for corner in token["area"].split(":"))
        return token[0].removesuffix(token["area"]) + ":".join(corners)

    return _TOKEN.sub(move, formula)


def _moved_corner(corner: str, down: int, across: int) -> str:
    first, letters, second, digits = _PARTS.findall(corner)[0]
    if letters and not first:
        letters = column_letters((column_number(letters) + across - 1) % LAST_COLUMN + 1)
    if digits and not (second if letters else first):
        digits = str((int(digits) + down - 1) % LAST_ROW + 1)
    return f"{first}{letters}{second}{digits}"


def shape(formula: str, cell: Cell) -> str:
    """Text that is the same for all the cells over which one formula was filled."""
    return moved(formula, 1 - cell[1], 1 - cell[2])


def nesting(formula: str) -> int:
    """How deep its brackets go."""
    depth = deepest = 0
    for bracket in re.findall(r"[(){}]", re.sub(r'"[^"]*"', "", formula)):
        depth += 1 if bracket in "({" else -1
        deepest = max(deepest, depth)
    return deepest
