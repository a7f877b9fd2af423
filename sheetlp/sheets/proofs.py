"""The checks that prove an answer against the Problem sheet.

They take nothing on trust from the tableaux: whatever point, duals or ray they are handed, they pass
only if those are a certificate for the inputs as they now stand.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sheetlp.sheets.inputs import Inputs, Tolerances
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand, Term, literal, total
from sheetlp.sheets.kit.functions import (
    ABS,
    AND,
    COUNTIF,
    IF,
    IFERROR,
    ISNUMBER,
    OR,
    SQRT,
    SUMPRODUCT,
)
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Cells, Down, line

Reading = Sequence[Sequence[Term]]
"""For each variable or constraint, the cells of a tableau that add up to its figure."""


class Check(NamedTuple):
    passes: Formula
    failure: str
    """What has gone wrong if it does not, to follow "no answer: "."""


class Point(NamedTuple):
    values: Cells
    left_sides: list[Formula]
    slacks: list[Formula]
    check: Check


class Prices(NamedTuple):
    duals: Cells
    reduced_costs: Cells
    bounds: Cells | None
    check: Check


def verdict(test: Formula) -> Formula:
    return IFERROR(IF(test, "yes", "no"), "no")


def all_yes(*verdicts: Cells) -> Formula:
    tests = [COUNTIF(each.whole, "yes").eq(len(each.cells)) for each in verdicts if each.cells]
    return AND(*tests) if tests[1:] else tests[0]


class Prover:
    """Each method writes one section at the page's next free row."""

    def __init__(self, page: Page, inputs: Inputs, tolerances: Tolerances) -> None:
        self.page, self.inputs, self.tolerances = page, inputs, tolerances
        self.variables = [variable.name for variable in inputs.problem.variables]
        self.constraints = [constraint.name for constraint in inputs.problem.constraints]
        self.direction = IF(inputs.sense.eq("maximize"), 1, -1)

    def point(self, moves: Reading) -> Point:
        inputs, bounds = self.inputs, self.inputs.bounds
        self._begin("The point is feasible", "Its values are read from the last tableau.")
        across = Across(self.page, "variable", self.variables)
        if bounds:
            moves = [[(1, origin), *move] for origin, move in zip(bounds.origins.cells, moves, strict=True)]
        x = across.numbers("value", map(self.tolerances.read, moves))
        within = across.words(
            "within its bounds", [verdict(self._within(j, v)) for j, v in enumerate(x.cells)]
        )
        down = Down(self.page, "constraint", self.constraints)
        left = down.numbers("left side", [SUMPRODUCT(row.whole, x.whole) for row in inputs.rows])
        relations = self._relations(down)
        right = down.numbers("right side", inputs.rhs.cells)
        differences = (
            self._net(IF(relation.eq("≥"), a - b, b - a), _size(row.whole, x.whole) + ABS(b))
            for row, a, relation, b in zip(inputs.rows, left.cells, relations, right.cells, strict=True)
        )
        slacks = down.numbers("slack", differences)
        holds = down.words("holds", map(_fits, relations, slacks.cells))
        check = self._conclude("feasible", all_yes(within, holds), "the last tableau's point is not feasible")
        return Point(x, left.cells, slacks.cells, check)

    def prices(self, duals: Reading) -> Prices:
        self._begin(
            "The duals are feasible",
            "Each dual has the sign that its relation allows, and at these prices no variable could "
            "improve the objective without passing a bound. A reduced cost is the cost less the duals times "
            "the column.",
        )
        y, signs = self._factors("dual", duals, self.direction)
        across = Across(self.page, "variable", self.variables)
        costs = self.inputs.objective.cells
        if y.cells:
            columns = zip(costs, self.inputs.columns, strict=True)
            costs = [self._net(c - SUMPRODUCT(a, y.whole), ABS(c) + _size(a, y.whole)) for c, a in columns]
        reduced = across.numbers("reduced cost", costs)
        bounds, stopped = self._stops(across, [self.direction * d for d in reduced.cells], "cannot improve")
        failure = "the last tableau's objective row is not the best"
        return Prices(y, reduced, bounds, self._conclude("feasible", all_yes(signs, stopped), failure))

    def agreement(self, point: Point, prices: Prices) -> tuple[Formula, Check]:
        """The objective's value at the point, and the check that the duals allow no better one."""
        inputs, x = self.inputs, point.values.whole
        self._begin(
            "The two objectives agree",
            "No feasible point can beat the dual objective, and this one meets it.",
        )
        pairs = [(prices.duals.whole, inputs.rhs.whole)] if prices.duals.cells else []
        pairs += [(prices.reduced_costs.whole, prices.bounds.whole)] if prices.bounds else []
        size = total([(1, _size(*pair)) for pair in [(inputs.objective.whole, x), *pairs]])
        value = SUMPRODUCT(inputs.objective.whole, x) + inputs.constant
        primal = line(self.page, "objective", self._net(value, _size(inputs.objective.whole, x)))
        limit = total([*((1, SUMPRODUCT(*pair)) for pair in pairs), (1, inputs.constant)])
        dual = line(self.page, "dual objective", limit)
        gap = line(self.page, "gap", self._net(primal - dual, ABS(inputs.constant) + size))
        return primal, self._conclude("they agree", gap.eq(0), "the objective and its dual differ")

    def ray(self, moves: Reading) -> Check:
        inputs = self.inputs
        self._begin(
            "A ray from it improves for ever",
            "Add any positive multiple of these moves to the point: all holds, and the objective gains.",
        )
        across = Across(self.page, "variable", self.variables)
        ray = across.numbers("move", map(self.tolerances.read, moves))
        free = across.words(
            "meets no bound", [verdict(self._unhindered(j, r)) for j, r in enumerate(ray.cells)]
        )
        down = Down(self.page, "constraint", self.constraints)
        changes = down.numbers(
            "left side moves", [self._product(row.whole, ray.whole) for row in inputs.rows]
        )
        relations = self._relations(down)
        room = (IF(r.eq("≥"), change, -change) for r, change in zip(relations, changes.cells, strict=True))
        holds = down.words("still holds", map(_fits, relations, room))
        gain = line(self.page, "objective moves", self._product(inputs.objective.whole, ray.whole))
        passes = AND(all_yes(free, holds), self.direction * gain > 0)
        return self._conclude("it is a ray", passes, "the last tableau's ray does not improve for ever")

    def contradiction(self, multipliers: Reading) -> Check:
        inputs = self.inputs
        self._begin(
            "The constraints add up to a contradiction",
            "Multiply each constraint by its multiplier, which makes it a ≤ row, and add them. Every "
            "feasible point would satisfy the sum. But its left side cannot get as low as its right side.",
        )
        y, signs = self._factors("multiplier", multipliers, None)
        across = Across(self.page, "variable", self.variables)
        sums = across.numbers("summed row", [self._product(column, y.whole) for column in inputs.columns])
        bounds, stopped = self._stops(across, [-each for each in sums.cells], "has a least value")
        lowest = SUMPRODUCT(sums.whole, bounds.whole) if bounds else literal(0)
        left = line(self.page, "least left side", lowest)
        right = line(self.page, "right side", SUMPRODUCT(y.whole, inputs.rhs.whole))
        size = _size(y.whole, inputs.rhs.whole)
        size = size + _size(sums.whole, bounds.whole) if bounds else size
        passes = AND(all_yes(signs, stopped), self._net(left - right, size) > 0)
        return self._conclude("contradiction", passes, "the last tableau's multipliers prove nothing")

    def crossed_bounds(self, lower: Cells, upper: Cells) -> Check:
        self._begin("Two bounds contradict each other", "A lower bound stands above its upper bound.")
        across = Across(self.page, "variable", self.variables)
        pairs = zip(lower.cells, upper.cells, strict=True)
        crossed = across.words(
            "bounds cross", [verdict(AND(ISNUMBER(a), ISNUMBER(b), a > b)) for a, b in pairs]
        )
        return self._conclude("contradiction", COUNTIF(crossed.whole, "yes") > 0, "no two bounds cross")

    def _begin(self, claim: str, how: str) -> None:
        self.page.section(claim)
        self.page.say(how, looks.NOTE)

    def _conclude(self, label: str, test: Formula, failure: str) -> Check:
        return Check(line(self.page, label, verdict(test), looks.RESULT).eq("yes"), failure)

    def _net(self, value: Formula, size: Operand) -> Formula:
        return IF(ABS(value) > self.tolerances.precision * size, value, 0)

    def _product(self, left: Formula, right: Formula) -> Formula:
        return self._net(SUMPRODUCT(left, right), _size(left, right))

    def _relations(self, down: Down) -> list[Formula]:
        def symbol(typed: Formula) -> Formula:
            other = IF(OR(typed.eq("≥"), typed.eq(">=")), "≥", IF(typed.eq("="), "=", "?"))
            return IF(OR(typed.eq("≤"), typed.eq("<=")), "≤", other)

        return down.words("relation", map(symbol, self.inputs.relations)).cells

    def _factors(self, name: str, reading: Reading, direction: Formula | None) -> tuple[Cells, Cells]:
        """A factor for each constraint, and whether it turns the constraint into a ≤ row."""
        down = Down(self.page, "constraint", self.constraints)
        relations = self._relations(down)
        factors = down.numbers(name, map(self.tolerances.read, reading))
        turned = factors.cells if direction is None else [direction * y for y in factors.cells]
        tests = (
            OR(r.eq("="), AND(r.eq("≤"), y >= 0), AND(r.eq("≥"), y <= 0))
            for r, y in zip(relations, turned, strict=True)
        )
        return factors, down.words("sign fits", map(verdict, tests))

    def _stops(self, across: Across, pulls: list[Formula], label: str) -> tuple[Cells | None, Cells]:
        """The bound at which each variable stops when pulled up (or, by a negative pull, down)."""
        bounds = self.inputs.bounds
        if bounds is None:
            return None, across.words(label, [verdict(pull <= 0) for pull in pulls])
        sides = zip(pulls, bounds.lower.cells, bounds.upper.cells, strict=True)
        stops = across.numbers(
            "at its bound",
            [IF(pull > 0, _bound(up), IF(pull < 0, _bound(low), 0)) for pull, low, up in sides],
        )
        return stops, across.words(label, [verdict(ISNUMBER(stop)) for stop in stops.cells])

    def _within(self, variable: int, value: Formula) -> Formula:
        if self.inputs.bounds is None:
            return value >= 0
        low, up = (side.cells[variable] for side in self.inputs.bounds[:2])
        precision = self.tolerances.precision
        above = IF(ISNUMBER(low), value >= low - precision * ABS(low), 1)
        return AND(above, IF(ISNUMBER(up), value <= up + precision * ABS(up), 1))

    def _unhindered(self, variable: int, move: Formula) -> Formula:
        if self.inputs.bounds is None:
            return move >= 0
        low, up = (side.cells[variable] for side in self.inputs.bounds[:2])
        return AND(IF(ISNUMBER(low), move >= 0, 1), IF(ISNUMBER(up), move <= 0, 1))


def _size(left: Formula, right: Formula) -> Formula:
    """How large the terms of SUMPRODUCT(left, right) are: the root of the sum of their squares."""
    return SQRT(SUMPRODUCT(left, left, right, right))


def _bound(cell: Formula) -> Formula:
    return IF(ISNUMBER(cell), cell, "none")


def _fits(relation: Formula, slack: Formula) -> Formula:
    return verdict(IF(relation.eq("="), slack.eq(0), AND(relation.ne("?"), slack >= 0)))
