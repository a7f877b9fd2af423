"""Text that quotes numbers, as formulas, so that it does not go stale when an input is retyped."""

from collections.abc import Iterable
from fractions import Fraction

from sheetlp.sheets.kit.formula import Formula, Operand, joined
from sheetlp.sheets.kit.functions import ABS, AND, GCD, IF, ROUND, SCIENTIFIC, SUBSTITUTE
from sheetlp.sheets.kit.numbers import fits, is_short_decimal

_DIGITS = 4
_MARK = "¶"
_SMALL = Fraction(1, 1000)
_NEAR = Fraction(1, 10**7)


def spoken(number: Formula, prefer_decimals: bool = False) -> Formula:
    """A number for use in text: a fraction while it keeps its present denominator, else rounded."""
    value = Fraction(number.exact if isinstance(number.exact, Fraction | int) else 0)
    if value and not _SMALL <= abs(value) < 10**12:
        return SCIENTIFIC(number)
    if prefer_decimals and is_short_decimal(value):
        return ROUND(number, 9)
    # An edit may make a number small, and then it must not read as 0. One that is 0 may hold residue.
    rounded = ROUND(number, IF(ABS(number) < _SMALL, 9, _DIGITS) if value else _DIGITS)
    if value.denominator == 1 or not fits(value) or abs(value) > 10**6:
        return rounded
    scaled = number * value.denominator
    top = ROUND(scaled, 0)
    is_fraction = AND(ABS(scaled - top) < _NEAR, GCD(ABS(top), value.denominator).eq(1))
    return IF(is_fraction, top & f"/{value.denominator}", rounded)


def _multiple(factor: Formula, name: str, tolerance: Operand, prefer_decimals: bool = False) -> Formula:
    """The size of a term, without its sign: "2 x", "(1/3)M", or for a factor of 1 the name alone."""
    size = spoken(ABS(factor), prefer_decimals)
    if isinstance(size.exact, str) and not name.startswith(" "):
        size = joined("(", size, ")")
    return IF(ABS(ABS(factor) - 1) <= tolerance, name.strip(), size & name)


def with_symbol(plain: Formula, multiple: Formula, symbol: str, tolerance: Formula) -> Formula:
    """Two numbers read as one: 3 - 2M."""
    is_zero = ABS(plain) <= tolerance
    start = IF(is_zero, IF(multiple < 0, "-", ""), spoken(plain) & IF(multiple < 0, " - ", " + "))
    alone = IF(is_zero, "0", spoken(plain) & "")
    return IF(ABS(multiple) <= tolerance, alone, start & _multiple(multiple, symbol, tolerance))


def linear_sum(terms: Iterable[tuple[int, Formula, str]], end: Operand = "") -> Formula:
    """Signs, coefficients and names, written out: 2 x1 - x2. A coefficient of 0 leaves its term out.
    `end` is more text, such as " + s1 = 4"."""
    parts = []
    for sign, coefficient, name in terms:
        joint = IF(coefficient < 0 if sign > 0 else coefficient > 0, " - ", " + ")
        parts.append(IF(coefficient.eq(0), "", joint & _multiple(coefficient, f" {name}", 0, True)))
    # The mark finds whichever term comes first, so that it can lose its plus.
    text = joined(_MARK, *parts, end)
    for start, instead in ((" + ", ""), (" - ", "-"), ("", "0")):
        text = SUBSTITUTE(text, _MARK + start, instead)
    return text
