"""From the binary numbers of a spreadsheet back to the decimals and fractions that were meant."""

import math
from fractions import Fraction

TYPED = 6e-15
"""The relative error of a typed number: spreadsheets keep 15 digits."""
COMPUTED = 1e-13

_SHORT = 12
"""A form with more digits than this could match by chance."""


def meant(value: float, error: float = TYPED) -> Fraction:
    """The short decimal or simple fraction within a relative error, or else the number as it prints."""
    printed, short = Fraction(repr(value)), Fraction(f"{value:.{_SHORT}g}")
    if short == printed or (printed.denominator == 1 and abs(value) < 2**53):
        return printed
    room = abs(printed) * Fraction(error)
    # A number with 13 to 15 digits may have been typed so. Only arithmetic leaves more.
    is_typed = error == TYPED and Fraction(f"{value:.15g}") == printed
    is_near = abs(short - printed) <= room and not is_typed
    digits = len(f"{abs(value):.{_SHORT - 1}e}".partition("e")[0].rstrip("0")) - 1 if is_near else _SHORT - 1
    simple = _simplest(printed, room)
    if abs(simple.numerator) * simple.denominator < 10**digits:
        return simple
    return short if is_near else printed


def is_stored_as(value: Fraction, stored: float) -> bool:
    return math.isclose(value, stored, rel_tol=TYPED)


def fits_a_cell(value: Fraction) -> bool:
    """Whether the number comes back from a cell, even after a program has saved it with 15 digits."""
    if value.denominator == 1 and abs(value) < 10**15:
        return True
    return all(meant(float(f"{float(value):.{digits}g}")) == value for digits in (15, 16, 17))


def _simplest(value: Fraction, error: Fraction) -> Fraction:
    """The first convergent of the continued fraction that is within the error."""
    (top, bottom), (last_top, last_bottom), rest = (1, 0), (0, 1), value
    while True:
        whole, rest = divmod(rest, 1)
        top, last_top = whole * top + last_top, top
        bottom, last_bottom = whole * bottom + last_bottom, bottom
        if abs(Fraction(top, bottom) - value) <= error:
            return Fraction(top, bottom)
        rest = 1 / rest
