"""From the binary numbers of a spreadsheet back to the decimals and fractions that were meant."""

from fractions import Fraction

TYPED = 6e-15
"""The relative error of a typed number: spreadsheets keep 15 digits."""
COMPUTED = 1e-13

# A short form counts only if it has fewer digits than this; otherwise it could match by chance.
_SHORT_DECIMAL = 12
_SHORT_FRACTION = 10**11


def meant(value: float, error: float = TYPED) -> Fraction:
    """The short decimal or simple fraction within a relative error, or else the number as it prints."""
    printed = Fraction(repr(value))
    short = Fraction(f"{value:.{_SHORT_DECIMAL}g}")
    if short == printed or printed.denominator == 1:
        return printed
    simple = _simplest(printed, abs(printed) * Fraction(error))
    if abs(simple.numerator) * simple.denominator < _SHORT_FRACTION:
        return simple
    # A number with 13 to 15 digits was typed so. Only arithmetic leaves more.
    is_typed = error == TYPED and Fraction(f"{value:.15g}") == printed
    return short if abs(short - printed) <= abs(printed) * error and not is_typed else printed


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
