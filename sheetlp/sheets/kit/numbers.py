"""How numbers are shown: as fractions where they fit, as decimals where they do not."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from sheetlp.sheets.kit.looks import MARGIN
from sheetlp.xlsx.model import GENERAL, Area, Condition, corner

LARGEST_DENOMINATOR = 999
_LONGEST_FRACTION = 12
_HUGE, _LARGE, _TINY = 1e11, 1e6, 1e-3
_SCIENTIFIC = "0.000E+00"


class Numbers(NamedTuple):
    """A way of showing numbers. Each cell gets the format that suits its exact value, and conditions
    make the same choice again in the spreadsheet, so that it still suits when an input is retyped."""

    fractions: bool = True
    as_terms: bool = False
    """Written as terms of a sum: + 2, - 1/3, and nothing for 0."""

    def show(self, numerator: int, denominator: int) -> tuple[float, str, int]:
        """The value for the cell, its number format, and its width in characters."""
        value = numerator / denominator
        size = abs(value)
        if size >= _HUGE:
            return value, self._format(_SCIENTIFIC), 10
        if value.is_integer():
            return int(value), self._format(GENERAL), len(str(int(value)))
        if size >= _LARGE:
            return value, self._format("0.00"), len(str(int(value))) + 3
        if self.fractions and denominator <= LARGEST_DENOMINATOR * (common := gcd(numerator, denominator)):
            digits = len(str(denominator // common))
            if (width := len(str(numerator // common)) + 1 + digits) <= _LONGEST_FRACTION:
                return value, self._format("?/" + "?" * digits), width
        if size < _TINY:
            return value, self._format(_SCIENTIFIC), 10
        return value, self._format("0.0000"), len(str(int(size))) + 6

    def conditions(self, areas: Sequence[Area]) -> list[Condition]:
        x = corner(areas)
        short, long = (f'TEXT({x},"#/{"#" * digits}")' for digits in (3, 5))
        cases = [
            (f"ABS({x})<=tolerance", ";;;@" if self.as_terms else f"0{MARGIN};0{MARGIN}"),
            (f"ABS({x})>={_HUGE:.0f}", self._format(_SCIENTIFIC)),
            (f"ABS({x}-ROUND({x},0))<=tolerance", self._format("0")),
            (f"ABS({x})<{_TINY}", self._format(_SCIENTIFIC)),
            # Before the fractions: from 2^32 on, LibreOffice writes every fraction as "#FMT".
            (f"ABS({x})>={_LARGE:.0f}", self._format("0.00")),
        ]
        if self.fractions:
            # A fraction is exact if a longer denominator would not give a closer one.
            is_close = f"ABS({x}-ROUND({x},0))>={_TINY}"
            cases.append(
                (f"AND({is_close},{short}={long},LEN({short})<={_LONGEST_FRACTION})", self._format("#/###"))
            )
        cases.append((f"ISNUMBER({x})", self._format("0.0000")))
        return [Condition(areas, test, number_format, stop=True) for test, number_format in cases]

    def _format(self, code: str) -> str:
        if self.as_terms:
            return f'"+ "{code};"- "{code};'
        return code if code is GENERAL else code + MARGIN


FRACTIONS, DECIMALS = Numbers(), Numbers(fractions=False)


def fits(value: Fraction | int) -> bool:
    """Whether a fraction format shows the value exactly."""
    return value.denominator <= LARGEST_DENOMINATOR


def is_short_decimal(value: Fraction | int) -> bool:
    """Whether it is a decimal that someone may have typed, such as 2.15."""
    return 10**9 % value.denominator == 0
