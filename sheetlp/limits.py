"""The limits on what is read, each far above what a course brings. docs/limits.md states them."""

from fractions import Fraction

from sheetlp.errors import InputError, Place

MEGABYTE = 1_000_000
TEXT_BYTES = 5 * MEGABYTE
WORKBOOK_BYTES = 200 * MEGABYTE
UNPACKED_BYTES = 20 * MEGABYTE
"""The most that is unpacked from a workbook, over the parts that have to be read."""
CELLS = 1_200_000
"""In a table, or referred to by the formulas that have to be calculated."""
FORMULA_LENGTH = 8_192
FORMULA_CHAIN = 3_000
RECALCULATION = 100_000_000
"""A Solver model's variables times the cells that its formulas refer to."""
NESTING = 50
YAML_VALUES = 300_000
TOKENS = 100_000
"""Numbers, names and signs in one objective, constraint or bound."""
NAME_LENGTH = 1_000
DIGITS = 500
EXPONENT = 300
VARIABLES = 5_000
CONSTRAINTS = 5_000
COEFFICIENTS = 1_000_000
"""Variables times constraints."""

USE_A_SOLVER = "sheetlp is made for teaching. Use a smaller problem, or a solver such as HiGHS or GLPK."
RESCALE = "round it, or measure in other units."

_TOO_LONG = 10**DIGITS
_LARGEST = 10**EXPONENT


def check_digits(value: Fraction, place: Place) -> Fraction:
    if abs(value.numerator) >= _TOO_LONG or value.denominator >= _TOO_LONG:
        raise too_many_digits(place)
    return value


def check_magnitude(value: Fraction, place: Place) -> Fraction:
    """Refuse a number that a spreadsheet's cell could not hold."""
    top, bottom = abs(value.numerator), value.denominator
    if top > _LARGEST * bottom or (top and bottom > _LARGEST * top):
        raise out_of_range(place)
    return value


def too_many_digits(place: Place) -> InputError:
    return InputError(f"this number is past the limit of {DIGITS} digits", RESCALE, place)


def out_of_range(place: Place) -> InputError:
    message = f"this number is past the limit on exponents: sizes run from 1e-{EXPONENT} to 1e{EXPONENT}"
    return InputError(message, RESCALE, place)


def too_deep(place: Place) -> InputError:
    message = f"this is nested deeper than the limit of {NESTING} levels"
    return InputError(message, "write it with fewer brackets or levels.", place)


def check_nesting(depth: int, place: Place) -> None:
    if depth > NESTING:
        raise too_deep(place)


def check_size(variables: int, constraints: int, place: Place) -> None:
    for count, limit, what in (
        (variables, VARIABLES, "variables"),
        (constraints, CONSTRAINTS, "constraints"),
        (variables * constraints, COEFFICIENTS, "coefficients (variables times constraints)"),
    ):
        if count > limit:
            raise InputError(f"the problem is past the limit of {limit:,} {what}", USE_A_SOLVER, place)


def check_cells(count: int, place: Place) -> None:
    if count > CELLS:
        message = f"this takes in more than the limit of {CELLS:,} cells"
        raise InputError(message, "keep only the cells of the problem, or give it as LP or MPS.", place)


def check_recalculation(work: int, place: Place) -> None:
    if work > RECALCULATION:
        message = f"this model is past the limit of {RECALCULATION:,} variables times cells referred to"
        raise InputError(message, "give it as a table, or as LP or MPS.", place)


def check_name(name: str, place: Place) -> None:
    if len(name) > NAME_LENGTH:
        raise InputError(f"this name is past the limit of {NAME_LENGTH:,} characters", "shorten it.", place)
