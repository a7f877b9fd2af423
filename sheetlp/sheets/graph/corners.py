"""The corner points: the ends of the edges, each once, counterclockwise from the bottom left."""

from typing import NamedTuple

from sheetlp.sheets.context import Context
from sheetlp.sheets.graph.region import Point, Region
from sheetlp.sheets.graph.window import HAIR, Window
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, PLACE, SMALL
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import ABS, AND, ATAN, IF, IFERROR, ISNUMBER, MIN, ROUND
from sheetlp.sheets.kit.tables import Down

_STEPS_PER_RADIAN = 10**7


class Corner(NamedTuple):
    """A place in the list of corners, which may be empty."""

    exists: Formula
    point: Point


class Ends:
    """Both ends of every edge. Ordering them has to wait for the window, which depends on them."""

    def __init__(self, region: Region, context: Context) -> None:
        self.page, self._count = region.page, len(region.names)
        self.page.say("The ends of the edges, ordered by their angle from the bottom left one.", looks.NOTE)
        self._down = Down(self.page, "end of", [name for name in region.names for _ in range(2)])
        columns: list[list[Formula]] = [[], []]
        for is_edge, edge in zip(region.is_edge.cells, region.edges, strict=True):
            for t in (edge.start, edge.end):
                for column, at in zip(columns, edge.at(t), strict=True):
                    net = IF(
                        ABS(at) > context.tolerances.precision * (ABS(edge.base.x) + ABS(edge.base.y)), at, 0
                    )
                    column.append(IF(AND(is_edge, ISNUMBER(t)), net, ""))
        self.xs, self.ys = map(self._down.numbers, "xy", columns)

    def corners(self, window: Window) -> list[Corner]:
        """As many places as there are lines, which is the most corners that they can make."""
        down, points = self._down, list(map(Point, self.xs.cells, self.ys.cells))
        across = down.numbers(
            "across", [IFERROR((x - MIN(self.xs.whole)) / window.x.size, "") for x, _ in points]
        )
        pairs = zip(across.cells, points, strict=True)
        leftmost = down.numbers("y if leftmost", [IF(dx <= HAIR, y, "") for dx, (_, y) in pairs])
        up = [(y - MIN(leftmost.whole)) / window.y.size for _, y in points]
        angles = down.numbers("angle", map(_angle, across.cells, up))
        firsts = (
            IF(ISNUMBER(angle), IF(PLACE(angle, angles.whole).eq(place), angle, ""), "")
            for place, angle in enumerate(angles.cells, 1)
        )
        distinct, ranks = down.numbers("if new", firsts).whole, range(1, self._count + 1)
        places = Down(self.page, "corner", ranks).numbers(
            "is end", [IFERROR(PLACE(SMALL(distinct, rank), distinct), 0) for rank in ranks]
        )
        return [
            Corner(at > 0, Point(INDEX(self.xs.whole, at), INDEX(self.ys.whole, at))) for at in places.cells
        ]


def _angle(across: Formula, up: Formula) -> Formula:
    """A whole number, so that two ends at one corner get the same."""
    radians = IF(across > HAIR, ATAN(up / across), IF(up > HAIR, 2, -2))
    return IF(ISNUMBER(across), ROUND(radians * _STEPS_PER_RADIAN, 0), "")
