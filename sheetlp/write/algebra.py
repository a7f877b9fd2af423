"""Numbers and sums as text."""

from collections.abc import Callable, Iterable
from decimal import Context, Decimal
from fractions import Fraction

from sheetlp import limits


def decimal_text(value: Fraction) -> str | None:
    """The exact decimal, or None if it would never end."""
    if pow(10, value.denominator.bit_length(), value.denominator):
        return None
    return rounded_text(value, 4 * limits.DIGITS)


def rounded_text(value: Fraction, digits: int) -> str:
    context = Context(prec=digits)
    decimal = context.normalize(context.divide(Decimal(value.numerator), Decimal(value.denominator)))
    return format(decimal, "f" if -7 <= decimal.adjusted() < 16 else "e").replace("e+", "e")


def number_text(value: Fraction) -> str:
    """A decimal where one is exact, and otherwise a fraction."""
    return decimal_text(value) or str(value)


def signed_terms(terms: Iterable[tuple[Fraction, str]], spell: Callable[[Fraction], str]) -> list[str]:
    """The terms of a sum: `-x`, `+ 2 y`, `- 3`. A term with no name is the constant."""
    written: list[str] = []
    for value, name in terms:
        size = name if name and abs(value) == 1 else f"{spell(abs(value))} {name}".rstrip()
        sign = ("- " if value < 0 else "+ ") if written else "-" * (value < 0)
        written.append(sign + size)
    return written
