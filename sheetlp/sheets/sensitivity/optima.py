"""Another optimum: `analysis.optima`, as formulas that follow the inputs."""

from typing import NamedTuple

from sheetlp.analysis.optima import Move, idle_move
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, literal
from sheetlp.sheets.kit.functions import ABS, AND, IF, ISNUMBER, OR, SUM, SUMPRODUCT
from sheetlp.sheets.kit.tables import Across, Cells, Down, line
from sheetlp.sheets.proofs import all_yes, verdict
from sheetlp.sheets.sensitivity.working import Working, least
from sheetlp.xlsx.model import Area

_FOUND = "There are more optima. The last column shows one, and every point between the two is optimal too."
_UNIQUE = "The optimum is unique."
_BLOCKED = "Some prices are 0, but no single pivot leads from this corner to another optimum."


class Other(NamedTuple):
    is_found: Formula
    values: list[Formula]
    """Of the variables; they are numbers only if it is found."""
    words: Formula


def write_other_optimum(working: Working) -> Other:
    working.begin(
        "Looking for another optimum",
        "A nonbasic quantity whose price is 0 moves at no cost. Its step is as far as it can go, or 1 if "
        "nothing stops it, and the first step that is not 0 is taken.",
    )
    basis, across = working.basis, working.nonbasic_table("nonbasic")
    prices = dict(zip(basis.nonbasic, working.prices.cells, strict=True))
    rooms = working.rooms
    tests = (AND(prices[q].eq(0), OR(*(literal(way).ne(0) for way in rooms[q]))) for q in prices)
    idle = across.words("is free of cost", working.shown(IF(test, 1, 0) for test in tests))
    rises = across.numbers("can rise", working.shown(_reach(working, q, 0) for q in prices))
    falls = across.numbers("can fall", working.shown(_reach(working, q, 1) for q in prices))
    steps = across.numbers("step", working.shown(map(_step, idle.cells, rises.cells, falls.cells)))
    blend = built if len(built := idle_move(basis)) > 1 else {}
    move = _write_move(working, across, steps, blend)
    moves = dict(zip(prices, move.cells, strict=True))
    moves |= {k: SUMPRODUCT(rates.whole, move.whole) for k, rates in working.rates.items()}
    is_found = SUMPRODUCT(move.whole, move.whole) > 0
    if blend:
        is_found = AND(is_found, _write_checks(working, moves, prices))
    found = line(working.page, "another optimum", working.shown([verdict(is_found)])[0], looks.RESULT).eq(
        "yes"
    )
    values = [working.values[j] + moves[j] for j in range(len(basis.problem.variables))]
    return Other(found, values, IF(found, _FOUND, IF(SUM(idle.whole) > 1, _BLOCKED, _UNIQUE)))


def _reach(working: Working, quantity: int, way: int) -> Operand:
    own = working.rooms[quantity][way]
    return least(own, working.reaches[quantity][way]) if working.rates else own


def _step(idle: Formula, rise: Formula, fall: Formula) -> Formula:
    up, down = (IF(ISNUMBER(way), way, 1) for way in (rise, fall))
    return IF(idle.eq(1), IF(rise.ne(0), up, -down), 0)


def _write_move(working: Working, across: Across, steps: Cells, blend: Move) -> Cells:
    """The first step that is not 0; failing that, the blend that the exact analysis found."""
    page, row, moves = working.page, working.page.row - 2, []
    is_stuck = SUMPRODUCT(steps.whole, steps.whole).eq(0)
    for at, (quantity, step) in enumerate(zip(working.basis.nonbasic, steps.cells, strict=True)):
        earlier = page.span(Area(row, 2, row, at + 1))
        move = IF(SUMPRODUCT(earlier, earlier).eq(0), step, 0) if at else step
        moves.append(IF(is_stuck, blend[quantity], move) if quantity in blend else move)
    return across.numbers("move", working.shown(moves))


def _write_checks(working: Working, moves: dict[int, Formula], prices: dict[int, Formula]) -> Formula:
    working.page.say(
        "Where a degenerate corner blocks every step, the move is a blend of several, found when the "
        "workbook was built. It counts for as long as it is within the limits and costs nothing.",
        looks.NOTE,
    )
    order = sorted(moves)
    down = Down(working.page, "quantity", [working.names[q] for q in order])
    moved = down.numbers("moves by", working.shown(moves[q] for q in order))
    tolerance = working.context.tolerances.tolerance
    tests = []
    for q, by in zip(order, moved.cells, strict=True):
        # Any number is less than the text for no limit.
        fits = ABS(by) - tolerance <= IF(by > 0, *working.rooms[q])
        tests.append(AND(fits, (by * prices[q]).eq(0)) if q in prices else fits)
    return all_yes(down.words("is allowed", working.shown(map(verdict, tests))))
