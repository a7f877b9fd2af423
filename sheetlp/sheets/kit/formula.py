"""A formula that carries its own result, so that the text and the stored value cannot drift apart.

It carries the result twice. `exact` is what the file stores; `double` is what a spreadsheet that
computes in plain doubles will get, which tells us beforehand whether it will agree.
"""

import operator
import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any

from sheetlp.xlsx.model import CellError, unambiguous_runs

Result = Fraction | int | float | str | bool | CellError | list[Any] | None
"""A list is a range, read row by row, and None is an empty cell."""

DIV_BY_ZERO, WRONG_TYPE = CellError("#DIV/0!"), CellError("#VALUE!")
SHEET = "\x00"
"""Stands before each sheet name in a formula's text, so that a page can leave out its own."""

_COMPARISON, _JOIN, _SUM, _PRODUCT, _NEGATIVE, _ATOM = range(6)
_LONGEST_LITERAL = 120  # 255 UTF-16 units are allowed, and one character can take two.
_CONTROL = re.compile(r"[\x00-\x1f]")


class Formula:
    """Python's operators build the spreadsheet's: `&` joins text, and `eq` and `ne` stand for = and <>."""

    __slots__ = ("binding", "double", "exact", "text")

    def __init__(self, text: str, exact: Result, double: Result, binding: int = _ATOM) -> None:
        self.text = text
        self.exact = exact
        self.double = double
        self.binding = binding

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value in Python; use IF, or look at .exact")

    def __neg__(self) -> "Formula":
        text = f"-{self._within(_ATOM)}"
        return Formula(text, _subtract(0, self.exact), _subtract(0, self.double), _NEGATIVE)

    def __add__(self, other: "Operand") -> "Formula":
        return _infix(self, "+", other, _SUM, _add)

    def __sub__(self, other: "Operand") -> "Formula":
        return _infix(self, "-", other, _SUM, _subtract)

    def __mul__(self, other: "Operand") -> "Formula":
        return _infix(self, "*", other, _PRODUCT, _multiply)

    def __truediv__(self, other: "Operand") -> "Formula":
        return _infix(self, "/", other, _PRODUCT, _divide)

    def __and__(self, other: "Operand") -> "Formula":
        return _infix(self, "&", other, _JOIN, _join)

    def __lt__(self, other: "Operand") -> "Formula":
        return _infix(self, "<", other, _COMPARISON, _comparing(operator.lt))

    def __le__(self, other: "Operand") -> "Formula":
        return _infix(self, "<=", other, _COMPARISON, _comparing(operator.le))

    def __gt__(self, other: "Operand") -> "Formula":
        return _infix(self, ">", other, _COMPARISON, _comparing(operator.gt))

    def __ge__(self, other: "Operand") -> "Formula":
        return _infix(self, ">=", other, _COMPARISON, _comparing(operator.ge))

    def eq(self, other: "Operand") -> "Formula":
        return _infix(self, "=", other, _COMPARISON, _comparing(operator.eq))

    def ne(self, other: "Operand") -> "Formula":
        return _infix(self, "<>", other, _COMPARISON, _comparing(operator.ne))

    def named(self, name: str) -> "Formula":
        """The same cell or range, written as its defined name."""
        return Formula(name, self.exact, self.double)

    def _within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


Operand = Formula | Fraction | int | str


def literal(value: Operand) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, str):
        value = value if value.isprintable() else _CONTROL.sub(" ", value)
        if len(value) > _LONGEST_LITERAL:
            return literal(value[:_LONGEST_LITERAL]) & value[_LONGEST_LITERAL:]
        first, *rest = unambiguous_runs(value)
        if rest:
            return literal(first) & "".join(rest)
        return Formula('"' + value.replace('"', '""') + '"', value, value)
    text = str(value) if value.denominator == 1 else repr(float(value)).upper()
    return Formula(text, value, float(value), _ATOM if value >= 0 else _NEGATIVE)


def joined(*parts: Operand) -> Formula:
    """Text and formulas, one after another."""
    merged: list[Operand] = []
    for part in parts:
        if isinstance(part, str) and merged and isinstance(merged[-1], str):
            merged[-1] += part
        elif not isinstance(part, str) or part:
            merged.append(part)
    result = literal(merged[0] if merged else "")
    for part in merged[1:]:
        result &= part
    return result


Term = tuple[int, Formula | None]
"""A whole factor times a formula; with None, the factor alone."""


def total(terms: Iterable[Term]) -> Formula | int:
    """The sum as a person would write it, or a plain number if it refers to nothing."""
    terms = list(terms)
    number = sum(factor for factor, formula in terms if formula is None)
    result = literal(number) if number else None
    parts = [(factor, formula) for factor, formula in terms if factor and formula is not None]
    for factor, formula in sorted(parts, key=lambda part: part[0] < 0):
        size = formula if abs(factor) == 1 else literal(abs(factor)) * formula
        if result is None:
            result = size if factor > 0 else -size
        else:
            result = result + size if factor > 0 else result - size
    return result if parts and result is not None else number


def signed(factor: int, formula: Formula) -> Formula:
    return formula if factor > 0 else -formula


def as_text(value: Any) -> str:
    """A value as `&` writes it."""
    if isinstance(value, bool):
        return str(value).upper()
    return value if isinstance(value, str) else "" if value is None else f"{float(value):.15G}"


def arithmetic(operation: Callable[..., Result]) -> Callable[..., Result]:
    """An operation on numbers, as a spreadsheet applies it: errors spread, text fails, and empty is 0."""

    def apply(*values: Any) -> Result:
        for value in values:
            if isinstance(value, (str, CellError)):
                return WRONG_TYPE if isinstance(value, str) else value
        try:
            return operation(*[0 if value is None else value for value in values])
        except ZeroDivisionError:
            return DIV_BY_ZERO
        except (ValueError, OverflowError):
            return CellError("#NUM!")

    return apply


_add, _subtract, _multiply = map(arithmetic, (operator.add, operator.sub, operator.mul))
_divide = arithmetic(lambda a, b: (Fraction(a) if isinstance(a, int) else a) / b)


def _join(a: Any, b: Any) -> Result:
    return _error(a, b) or as_text(a) + as_text(b)


def _error(a: Any, b: Any) -> CellError | None:
    return a if type(a) is CellError else b if type(b) is CellError else None


@cache
def _comparing(holds: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Result]:
    def key(value: Any, other: Any) -> tuple[int, Any]:
        if value is None:
            value = "" if isinstance(other, str) else 0
        # Any text is greater than any number, and TRUE and FALSE are greater still.
        return (1, value.casefold()) if isinstance(value, str) else (2 * isinstance(value, bool), value)

    return lambda a, b: _error(a, b) or holds(key(a, b), key(b, a))


def _infix(
    a: Formula, sign: str, other: Operand, binding: int, apply: Callable[[Any, Any], Result]
) -> Formula:
    b = literal(other)
    text = a._within(binding) + sign + b._within(binding if binding == _JOIN else binding + 1)
    return Formula(text, apply(a.exact, b.exact), apply(a.double, b.double), binding)
