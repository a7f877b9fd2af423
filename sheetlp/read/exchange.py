"""What the LP and MPS formats share: how they write numbers, and what they hold that is not linear."""

import re
from fractions import Fraction

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.problem import Relation
from sheetlp.read.doubles import meant
from sheetlp.read.draft import Draft
from sheetlp.read.statements import impossible_infinity
from sheetlp.read.tokens import DECIMAL, exact, plain

INFINITE = 10**30
_NUMBER = re.compile(rf"[-+]?{DECIMAL}")
_INFINITY = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)


class Numbers:
    """Reads the numbers of one file, exactly.

    The exception is a file from HiGHS, which prints 0.1 as 0.10000000000000001. Taken to the last digit,
    such numbers can make equalities inconsistent, and so give another answer than HiGHS does.
    """

    def __init__(self, draft: Draft, is_highs: bool) -> None:
        self.draft = draft
        self.is_highs = is_highs
        self.has_shortened = False

    def finite(self, text: str, place: Place) -> Fraction:
        value = limits.check_digits(limits.check_magnitude(_value(text, place), place), place)
        if not self.is_highs or text.removeprefix("+") != f"{float(value):.17g}":
            return value
        short = meant(float(value))
        if short != value and not self.has_shortened:
            self.has_shortened = True
            self.draft.notice(
                place, f"HiGHS prints 17 digits, so numbers such as `{text}` are read as {short}"
            )
        return short

    def limit(self, text: str, relation: Relation, place: Place) -> Fraction | None:
        """A bound or a right-hand side; None if it is infinite, as from 1e30 on it is."""
        if not _INFINITY.fullmatch(plain(text)) and abs(_value(text, place)) < INFINITE:
            return self.finite(text, place)
        if relation != (">=" if plain(text).startswith("-") else "<="):
            raise impossible_infinity(place)
        return None


def _value(text: str, place: Place) -> Fraction:
    # Fortran writes the exponent of a double with a D.
    spelled = plain(text).lower().replace("d", "e")
    if not _NUMBER.fullmatch(spelled):
        message = f"expected a number, but found `{text}`" if text else "a number is missing here"
        raise InputError(message, "write one such as `2.5` or `-1e3`, with no comma or fraction.", place)
    return exact(spelled, place)


def not_linear(what: str, place: Place) -> InputError:
    return InputError(
        f"{what} cannot be part of a linear program",
        "remove that part, or use a solver that handles it.",
        place,
    )


def drop_infinite_row(draft: Draft, name: str, place: Place) -> None:
    draft.notice(place, f"`{name}` has an infinite right-hand side, so it is left out")
