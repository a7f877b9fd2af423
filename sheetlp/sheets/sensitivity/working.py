"""The ratio tests behind the ranges: `analysis.ranging`, as formulas that follow the inputs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sheetlp.analysis.basis import Basis
from sheetlp.sheets.answer import Optimum
from sheetlp.sheets.context import Context
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, Operand
from sheetlp.sheets.kit.functions import ABS, COUNT, IF, IFERROR, ISNUMBER, MIN
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Cells, Down
from sheetlp.xlsx.model import Area

NO_LIMIT = "∞"
_RULED = looks.RESULT._replace(top=looks.RULE)


class Room(NamedTuple):
    """Cells that say how far something may rise and fall."""

    increase: Operand
    decrease: Operand

    def reversed(self) -> "Room":
        return Room(self.decrease, self.increase)


def least(*figures: Operand) -> Formula:
    """The least number in some cells, of which any text means no limit."""
    return IF(COUNT(*figures) > 0, MIN(*figures), NO_LIMIT)


class Working:
    """It is written from the page's next free row. Quantities are numbered as in `Basis`."""

    def __init__(self, page: Page, context: Context, optimum: Optimum, basis: Basis) -> None:
        self.page, self.context, self.optimum, self.basis = page, context, optimum, basis
        self.names, self._variables = basis.names, len(basis.problem.variables)
        self.values = optimum.point.values.cells + optimum.point.left_sides
        self.rooms: dict[int, Room] = {}
        self.basic_rooms = self._write_basic()
        self.prices, self.price_rooms = self._write_nonbasic()
        self.rates = self._write_rates()
        self.reaches = self._write_reaches()
        self.cost_rooms = self._write_cost_rooms()

    def cost_range(self, variable: int) -> Room:
        return (self.cost_rooms if variable in self.basis.basic else self.price_rooms)[variable]

    def rhs_range(self, constraint: int) -> Room:
        quantity = self._variables + constraint
        return self.rooms[quantity].reversed() if quantity in self.basis.basic else self.reaches[quantity]

    def shown(self, figures: Iterable[Operand]) -> list[Formula]:
        return [self.context.once_proved(figure) for figure in figures]

    def nonbasic_table(self, corner: str) -> Across:
        return Across(self.page, corner, [self.names[q] for q in self.basis.nonbasic])

    def begin(self, heading: str, how: str) -> None:
        self.page.section(heading)
        self.page.say(how, looks.NOTE)

    def _room(self, quantity: int) -> Room:
        context, value, bounds = self.context, self.values[quantity], self.context.inputs.bounds
        if (row := quantity - self._variables) >= 0:
            relation, slack = context.relation(row), self.optimum.point.slacks[row]
            return Room(IF(relation.eq("≥"), NO_LIMIT, slack), IF(relation.eq("≤"), NO_LIMIT, slack))
        if bounds is None:
            return Room(NO_LIMIT, value)

        def distance(bound: Formula) -> Formula:
            return IF(ISNUMBER(bound), ABS(context.tolerances.cleaned(bound - value)), NO_LIMIT)

        return Room(distance(bounds.upper.cells[quantity]), distance(bounds.lower.cells[quantity]))

    def _write_rooms(self, table: Across | Down, label: str, rooms: Sequence[Room]) -> tuple[Cells, Cells]:
        rises = table.numbers(f"{label}may rise", self.shown(room.increase for room in rooms))
        return rises, table.numbers(f"{label}may fall", self.shown(room.decrease for room in rooms))

    def _write_basic(self) -> tuple[Cells, Cells]:
        self.begin(
            "Where the figures come from",
            "A quantity is a variable, limited by its bounds, or a constraint's left side, limited by its "
            "right side. The last tableau holds the nonbasic quantities still, and the basic ones follow.",
        )
        down = Down(self.page, "basic", [self.names[q] for q in self.basis.basic])
        down.numbers("value", self.shown(self.values[q] for q in self.basis.basic))
        written = self._write_rooms(down, "", [self._room(q) for q in self.basis.basic])
        self.rooms |= _by_quantity(self.basis.basic, *written)
        return written

    def _write_nonbasic(self) -> tuple[Cells, dict[int, Room]]:
        self.page.say(
            "A nonbasic quantity's price is its reduced cost or shadow price. The point stays optimal until "
            "a price passes 0, so that a move within the limits would pay.",
            looks.NOTE,
        )
        nonbasic, optimum = self.basis.nonbasic, self.optimum
        across = self.nonbasic_table("nonbasic")
        self.rooms |= _by_quantity(nonbasic, *self._write_rooms(across, "", list(map(self._room, nonbasic))))
        stated = optimum.prices.reduced_costs.cells + optimum.prices.duals.cells
        prices = across.numbers("price", self.shown(stated[q] for q in nonbasic))
        rooms = [
            self._price_room(self.rooms[q], price) for q, price in zip(nonbasic, prices.cells, strict=True)
        ]
        return prices, _by_quantity(nonbasic, *self._write_rooms(across, "price ", rooms))

    def _price_room(self, room: Room, price: Formula) -> Room:
        ways = (IF(self.context.is_maximum, *each) for each in (room, room.reversed()))
        return Room(*(IF(way.eq(0), NO_LIMIT, ABS(price)) for way in ways))

    def _write_rates(self) -> dict[int, Cells]:
        basis, read = self.basis, self.context.read
        if not basis.basic:
            return {}
        self.page.say(
            "From the last tableau: how much each basic quantity moves per unit of a nonbasic one.",
            looks.NOTE,
        )
        across = self.nonbasic_table("rate")
        return {
            k: across.numbers(self.names[k], self.shown(read(basis.rate(k, q)) for q in basis.nonbasic))
            for k in basis.basic
        }

    def _write_reaches(self) -> dict[int, Room]:
        """How far each nonbasic quantity may move, for all that the basic ones care."""
        if not self.rates:
            return dict.fromkeys(self.basis.nonbasic, Room(NO_LIMIT, NO_LIMIT))
        self.begin(
            "Moving a right side",
            "Each entry is a basic quantity's room over its rate. The least in a column is how far that "
            "nonbasic quantity can move, and so for a constraint, how far its right side can.",
        )
        ends = []
        for corner, rooms in _both_ways(self.rooms):
            top, across = self.page.row + 1, self.nonbasic_table(corner)
            for k, rates in self.rates.items():
                across.numbers(self.names[k], [_ratio(rooms[k], rate) for rate in rates.cells])
            columns = (Area(top, at, top + len(self.rates) - 1, at) for at in range(2, across.size + 2))
            ends.append(
                across.numbers("least", self.shown(least(self.page.span(a)) for a in columns), _RULED)
            )
        return _by_quantity(self.basis.nonbasic, *ends)

    def _write_cost_rooms(self) -> dict[int, Room]:
        variables = [k for k in self.basis.basic if k < self._variables]
        if not variables:
            return {}
        self.begin(
            "Moving a cost",
            "A basic variable's cost moves every price, at the rates in its row. Each entry is a price's "
            "room over its rate, and the least in a row is how far the cost can move.",
        )
        ends = []
        for corner, rooms in _both_ways(self.price_rooms):
            top, down = self.page.row + 1, Down(self.page, corner, [self.names[k] for k in variables])
            for at, q in enumerate(self.basis.nonbasic):
                down.numbers(self.names[q], [_ratio(rooms[q], self.rates[k].cells[at]) for k in variables])
            rows = (Area(row, 2, row, len(rooms) + 1) for row in range(top, top + len(variables)))
            ends.append(
                down.numbers("least", self.shown(least(self.page.span(a)) for a in rows), looks.RESULT)
            )
        return _by_quantity(variables, *ends)


def _by_quantity(quantities: Iterable[int], rises: Cells, falls: Cells) -> dict[int, Room]:
    return dict(zip(quantities, map(Room, rises.cells, falls.cells), strict=True))


def _both_ways(rooms: Mapping[int, Room]) -> list[tuple[str, Mapping[int, Room]]]:
    return [("increase", rooms), ("decrease", {q: room.reversed() for q, room in rooms.items()})]


def _ratio(room: Room, rate: Formula) -> Formula:
    """Empty where the rate is 0 or the room has no limit."""
    return IFERROR(IF(rate > 0, *room) / ABS(rate), "")
