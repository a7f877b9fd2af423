"""How far each cost and each right-hand side may move, one at a time, before an optimal basis changes."""

from collections.abc import Mapping
from fractions import Fraction
from math import log
from typing import NamedTuple

from sheetlp.analysis.basis import Basis, Rates, Room

_CLOSE = 1e-6


class Sensitivity(NamedTuple):
    variables: dict[str, Room]
    """For each objective coefficient, the distances within which the same point stays optimal."""
    constraints: dict[str, Room]
    """For each right-hand side, the distances within which its dual holds."""
    degenerate: bool = False
    """Whether a basic quantity stands at a limit. If so, another basis may give other ranges."""


def ranging(basis: Basis) -> Sensitivity:
    """The ranges of an optimal basis, as `read_basis` gives it."""
    problem, values = basis.problem, basis.rooms()
    prices = {quantity: _price_room(basis, quantity) for quantity in basis.nonbasic}
    costs = {
        variable.name: prices[j] if j in prices else ratio_test(prices, basis.row(j))
        for j, variable in enumerate(problem.variables)
    }
    sides = {
        row.name: values[i].reversed() if i in values else ratio_test(values, basis.column(i))
        for i, row in enumerate(problem.constraints, len(problem.variables))
    }
    return Sensitivity(costs, sides, any(0 in room for room in values.values()))


def _price_room(basis: Basis, quantity: int) -> Room:
    """How far the price of a nonbasic quantity may move before it would pay to move the quantity."""
    room, price = basis.room(quantity), basis.prices[quantity]
    if basis.problem.sign < 0:
        room = room.reversed()
    return Room(None if room.increase == 0 else -price, None if room.decrease == 0 else price)


def ratio_test(rooms: Mapping[int, Room], rates: Rates) -> Room:
    """How far something may move either way, if others follow it at these rates and have only such room."""
    rising, falling = [], []
    for quantity, (numerator, denominator) in rates.items():
        ahead, behind = rooms[quantity] if numerator > 0 else rooms[quantity].reversed()
        if ahead is not None:
            rising.append((ahead, abs(numerator), denominator))
        if behind is not None:
            falling.append((behind, abs(numerator), denominator))
    return Room(_least(rising), _least(falling))


def _least(limits: list[tuple[Fraction, int, int]]) -> Fraction | None:
    """The least room over rate. Logarithms find the few that are worth dividing exactly."""
    if not limits:
        return None
    if not all(room for room, _, _ in limits):
        return Fraction(0)
    sizes = [log(room.numerator) - log(room.denominator) - log(top) + log(low) for room, top, low in limits]
    near = min(sizes) + _CLOSE
    return min(room * low / top for (room, top, low), size in zip(limits, sizes, strict=True) if size <= near)
