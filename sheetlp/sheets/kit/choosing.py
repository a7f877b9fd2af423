"""The spreadsheet functions that look something up, and some shorthand for nested IFs."""

from fractions import Fraction
from typing import Any

from sheetlp.sheets.kit.formula import Formula, Operand, Result, as_text, literal, signed
from sheetlp.sheets.kit.functions import IF, OR, function
from sheetlp.xlsx.model import CellError

_NOT_FOUND, _OUTSIDE = CellError("#N/A"), CellError("#REF!")


def _index(values: list[Result], place: Any) -> Result:
    if isinstance(place, Fraction | int | float) and 1 <= place <= len(values):
        return values[int(place) - 1]
    return _OUTSIDE


def _match(wanted: Result, values: list[Result], _: int) -> Result:
    return values.index(wanted) + 1 if wanted in values else _NOT_FOUND


def _small(values: list[Result], rank: int) -> Result:
    numbers: list[Any] = [value for value in values if isinstance(value, Fraction | int | float)]
    return _index(sorted(numbers), rank)


def PLACE(number: Operand, values: Formula) -> Formula:
    """Where a number first stands in a range. Not for text, in which MATCH sees wildcards."""
    return function("MATCH", _match)(number, values, 0)


EXACT = function("EXACT", lambda a, b: as_text(a) == as_text(b))
INDEX = function("INDEX", _index)
N = function("N", lambda value: 0 if value is None or isinstance(value, str) else value)
SMALL = function("SMALL", _small)


def cases(*branches: tuple[Formula, Operand], otherwise: Operand) -> Formula:
    """The result that goes with the first test to hold."""
    result = literal(otherwise)
    for test, value in reversed(branches):
        result = IF(test, value, result)
    return result


def flag(test: Formula) -> Formula:
    return IF(test, 1, 0)


def one_of(cell: Formula, *words: str) -> Formula:
    return OR(*map(cell.eq, words))


def times(sign: Operand, formula: Formula) -> Formula:
    """A formula under a sign that is known now, or that is a formula itself."""
    return signed(sign, formula) if isinstance(sign, int) else literal(sign) * formula
