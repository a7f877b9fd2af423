"""The spreadsheet functions that our sheets may use, each with the way it computes.

All are scalar functions of Excel 2007 on which LibreOffice, `formulas` and `ironcalc` agree. That rules
out arrays inside SUMPRODUCT, and fraction formats inside TEXT.
"""

import math
import sys
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from sheetlp.sheets.kit.formula import WRONG_TYPE, Formula, Operand, Result, arithmetic, literal
from sheetlp.xlsx.model import CellError


def function(name: str, compute: Callable[..., Result]) -> Callable[..., Formula]:
    def call(*operands: Operand) -> Formula:
        arguments = [literal(operand) for operand in operands]
        text = f"{name}({','.join([argument.text for argument in arguments])})"
        return Formula(text, compute(*[a.exact for a in arguments]), compute(*[a.double for a in arguments]))

    return call


_NUMBERS = (int, float, Fraction)


def _flat(values: Iterable[Any]) -> list[Any]:
    return [each for value in values for each in (value if isinstance(value, list) else [value])]


def _over(kinds: tuple[type, ...], combine: Callable[[list[Any]], Result]) -> Callable[..., Result]:
    """A function of those values in its ranges that are of these kinds. An error in them spreads."""

    def compute(*arguments: Any) -> Result:
        values = _flat(arguments)
        error = next((value for value in values if isinstance(value, CellError)), None)
        return error or combine([value for value in values if type(value) in kinds])

    return compute


def _if(test: Any, then: Result, otherwise: Result) -> Result:
    if isinstance(test, str | CellError):
        return WRONG_TYPE if isinstance(test, str) else test
    return then if test else otherwise


def _sumproduct(*arguments: Any) -> Result:
    ranges = [each if isinstance(each, list) else [each] for each in arguments]
    kinds = {kind for each in ranges for kind in map(type, each)}
    if CellError in kinds:
        return next(value for value in _flat(ranges) if isinstance(value, CellError))
    if str in kinds:
        ranges = [[0 if isinstance(value, str) else value for value in each] for each in ranges]
    result: Result = sum(map(math.prod, filter(all, zip(*ranges, strict=True))))
    return result


def _round(value: Any, digits: Any) -> Result:
    scale = Fraction(10) ** int(digits)
    rounded = math.floor(abs(Fraction(value)) * scale + Fraction(1, 2)) / scale * (1 if value > 0 else -1)
    return float(rounded) if isinstance(value, float) else rounded


def _root(value: Any) -> Result:
    """A sum of squares can overflow in doubles, which is an error, but not in exact numbers."""
    if value <= sys.float_info.max:
        return math.sqrt(value)
    return CellError("#NUM!") if isinstance(value, float) else math.isqrt(int(value))


def _count_equal(values: Any, wanted: str) -> int:
    return sum(isinstance(value, str) and value.casefold() == wanted.casefold() for value in _flat([values]))


def SCIENTIFIC(value: Operand) -> Formula:
    """TEXT in the one format that every program reads alike."""
    write = arithmetic(lambda number: f"{float(number):.2E}")
    return function("TEXT", lambda number, _: write(number))(value, "0.00E+00")


ABS = function("ABS", arithmetic(abs))
AND = function("AND", _over((bool, *_NUMBERS), all))
ATAN = function("ATAN", arithmetic(math.atan))
COUNT = function("COUNT", lambda *values: sum(type(value) in _NUMBERS for value in _flat(values)))
COUNTA = function("COUNTA", lambda *values: sum(value is not None for value in _flat(values)))
COUNTIF = function("COUNTIF", _count_equal)
DEGREES = function("DEGREES", arithmetic(math.degrees))
GCD = function("GCD", arithmetic(lambda a, b: math.gcd(int(a), int(b))))
IF = function("IF", _if)
IFERROR = function("IFERROR", lambda value, other: other if isinstance(value, CellError) else value)
ISNUMBER = function("ISNUMBER", lambda value: type(value) in _NUMBERS)
MAX = function("MAX", _over(_NUMBERS, lambda numbers: max(numbers, default=0)))
MIN = function("MIN", _over(_NUMBERS, lambda numbers: min(numbers, default=0)))
NOT = function("NOT", arithmetic(lambda value: not value))
OR = function("OR", _over((bool, *_NUMBERS), any))
ROUND = function("ROUND", arithmetic(_round))
SQRT = function("SQRT", arithmetic(_root))
SUBSTITUTE = function(
    "SUBSTITUTE", lambda text, old, new: text if isinstance(text, CellError) else text.replace(old, new)
)
SUM = function("SUM", _over(_NUMBERS, sum))
SUMPRODUCT = function("SUMPRODUCT", _sumproduct)
