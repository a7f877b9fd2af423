"""One row of a tableau, and the two operations that make a pivot."""

from collections.abc import Mapping
from fractions import Fraction
from math import gcd, lcm

B = -1
"""The index of the -b column, which stays the same when other columns come and go."""


class Row:
    """Exact entries by column: whole numerators over one positive denominator, with zeros left out.

    A pivot then costs one gcd a row, where `Fraction` would cost several an entry. A row is never
    changed, so a tableau shares with the one before it every row that the pivot left alone.
    """

    __slots__ = ("denominator", "numerators")

    def __init__(self, numerators: dict[int, int], denominator: int) -> None:
        common = gcd(denominator, *numerators.values()) * (1 if denominator > 0 else -1)
        self.numerators = numerators if common == 1 else {j: n // common for j, n in numerators.items()}
        self.denominator = denominator // common

    @classmethod
    def of(cls, entries: Mapping[int, Fraction | int]) -> "Row":
        common = lcm(*(value.denominator for value in entries.values()))
        return cls({j: v.numerator * (common // v.denominator) for j, v in entries.items() if v}, common)

    def __getitem__(self, column: int) -> Fraction:
        return Fraction(self.numerators.get(column, 0), self.denominator)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Row):
            return NotImplemented
        return self.denominator == other.denominator and self.numerators == other.numerators

    def __repr__(self) -> str:
        return f"Row({self.numerators}, {self.denominator})"

    def sign(self, column: int) -> int:
        numerator = self.numerators.get(column, 0)
        return (numerator > 0) - (numerator < 0)

    def quotient(self, top: int, bottom: int) -> Fraction:
        """One entry of this row divided by another."""
        return Fraction(self.numerators.get(top, 0), self.numerators[bottom])

    def divided(self, column: int) -> "Row":
        """Row division: this row, scaled to hold 1 in the column."""
        return Row(self.numerators, self.numerators[column])

    def eliminated(self, unit: "Row", column: int) -> "Row":
        """Elimination: this row, less the multiple of `unit` (which has 1 there) that clears the column."""
        if column not in self.numerators:
            return self
        common = gcd(self.numerators[column], unit.denominator)
        factor, scale = self.numerators[column] // common, unit.denominator // common
        result = {j: n * scale for j, n in self.numerators.items()}
        for j, n in unit.numerators.items():
            if entry := result.get(j, 0) - factor * n:
                result[j] = entry
            else:
                del result[j]
        return Row(result, self.denominator * scale)
