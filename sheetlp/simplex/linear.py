"""Numbers that are sums of a tableau's entries, kept as sums so that a sheet can write them as formulas."""

from collections.abc import Mapping
from fractions import Fraction

from sheetlp.simplex.tableau import Tableau

Linear = Mapping[tuple[int, int] | None, int]
"""A whole factor for each (row, column), and a constant under None."""


def constant(value: int) -> Linear:
    return {None: value} if value else {}


def combine(*terms: tuple[int, Linear]) -> Linear:
    """The sum of each factor times its `Linear`."""
    total: dict[tuple[int, int] | None, int] = {}
    for factor, linear in terms:
        for place, weight in linear.items():
            total[place] = total.get(place, 0) + factor * weight
    return {place: weight for place, weight in total.items() if weight}


def evaluate(linear: Linear, tableau: Tableau) -> Fraction:
    terms = (weight * tableau.rows[at[0]][at[1]] for at, weight in linear.items() if at)
    return sum(terms, Fraction(linear.get(None, 0)))
