"""Whether an optimum is the only one, and if it is not, another."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from sheetlp.analysis import certificate
from sheetlp.analysis.basis import NO_ROOM, Basis, Rates, Room
from sheetlp.analysis.ranging import ratio_test
from sheetlp.problem import ZERO, Constraint, Problem, Relation, Variable
from sheetlp.simplex.linear import evaluate
from sheetlp.simplex.solver import run_simplex

Move = dict[int, Fraction]
"""How far each nonbasic quantity moves; those left out stay still."""


def other_optimum(basis: Basis) -> list[Fraction]:
    """The variables at another optimum, or nothing if there is none."""
    move = idle_move(basis)
    if not move:
        return []
    moves = _followed(basis, move)
    return [basis.values[j] + moves.get(j, 0) for j in range(len(basis.problem.variables))]


def idle_move(basis: Basis) -> Move:
    """A move that stays feasible and leaves the objective alone. It goes as far as it can, or if
    nothing stops it, one unit."""
    rooms = {q: basis.room(q) for q in range(len(basis.values))}
    idle = [q for q in basis.nonbasic if not basis.prices[q] and rooms[q] != NO_ROOM]
    for direction in _directions(basis, idle, rooms):
        rates: Rates = {q: rate.as_integer_ratio() for q, rate in _followed(basis, direction).items() if rate}
        for sign, step in zip((1, -1), ratio_test(rooms, rates), strict=True):
            if step != 0:
                return {q: sign * (step or 1) * rate for q, rate in direction.items()}
    return {}


def _followed(basis: Basis, move: Move) -> dict[int, Fraction]:
    """The move, with what it does to the basic quantities."""
    moves = dict(move)
    for nonbasic, distance in move.items():
        for basic, rate in basis.column(nonbasic).items():
            moves[basic] = moves.get(basic, ZERO) + distance * Fraction(*rate)
    return moves


def _directions(basis: Basis, idle: list[int], rooms: Mapping[int, Room]) -> Iterator[Move]:
    """Each idle quantity alone. At a degenerate corner they may all be blocked where a blend of them is
    not, and a blend is a ray of the cone that the blocking quantities leave."""
    yield from ({q: Fraction(1)} for q in idle)
    if len(idle) < 2:
        return
    cone = _cone(basis, idle, rooms)
    aims = [cone.objective]
    for j, variable in enumerate(cone.variables):
        if variable.is_free:
            aims += [tuple(Fraction(sign * (k == j)) for k in range(len(idle))) for sign in (1, -1)]
    for aim in aims:
        trace = run_simplex(cone._replace(objective=aim))
        if trace.outcome.status == "unbounded":
            ray = (evaluate(figure, trace.last) for figure in certificate.ray(trace))
            yield {q: rate for q, rate in zip(idle, ray, strict=True) if rate}


def _cone(basis: Basis, idle: list[int], rooms: Mapping[int, Room]) -> Problem:
    """The moves of the idle quantities that pass no limit at once. The aim is to leave their own limits."""
    variables, aim, rows = [], [], []
    for q in idle:
        at_upper, at_lower = (side == 0 for side in rooms[q])
        variables.append(Variable(f"x{q}", ZERO if at_lower else None, ZERO if at_upper else None))
        aim.append(Fraction(at_lower - at_upper))
    for q in basis.basic:
        if 0 in rooms[q] and (rates := basis.row(q)).keys() & idle:
            relation: Relation = "=" if rooms[q] == NO_ROOM else "<=" if rooms[q].increase == 0 else ">="
            coefficients = tuple(Fraction(*rates.get(other, (0, 1))) for other in idle)
            rows.append(Constraint(f"c{q}", coefficients, relation, ZERO))
    return Problem("maximize", tuple(aim), tuple(variables), tuple(rows))
