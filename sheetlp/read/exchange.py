"""What the LP and MPS formats share: how they write numbers, and what they hold that is not linear."""

import re
from fractions import Fraction

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.problem import Relation
from sheetlp.read.draft import Draft
from sheetlp.read.statements import impossible_infinity
from sheetlp.read.tokens import DECIMAL, exact, plain

INFINITE = 10**30
_NUMBER = re.compile(rf"[-+]?{DECIMAL}")
_INFINITY = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)


def number(text: str, place: Place) -> Fraction:
    return limits.check_digits(limits.check_magnitude(_value(text, place), place), place)


def limit(text: str, relation: Relation, place: Place) -> Fraction | None:
    """A bound or a right-hand side; None if it is infinite, as from 1e30 on it is."""
    if not _INFINITY.fullmatch(plain(text)) and abs(_value(text, place)) < INFINITE:
        return number(text, place)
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
