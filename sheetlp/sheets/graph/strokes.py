"""The points that the chart joins. What is not to be seen shrinks to one point, so no cell needs #N/A."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sheetlp.sheets.graph.region import NO_END, Boundary, Point, Region, Track
from sheetlp.sheets.graph.window import HAIR, Side, Window
from sheetlp.sheets.kit.choosing import INDEX, flag
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR, ISNUMBER, MAX, MIN, NOT, SUM
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Across, Down, line
from sheetlp.sheets.plotting import source
from sheetlp.xlsx.model import Area, Source

_FAR = Formula("1E+300", 1e300, 1e300)
_TICK = Fraction(1, 40)
_HATCHES = 36


class Stroke(NamedTuple):
    x: Source
    y: Source


class Sketch(NamedTuple):
    """A track to draw while a test holds. With a boundary, it gets a tick on the side that is allowed."""

    name: str
    track: Track
    test: Formula
    boundary: Boundary | None = None


def write_strokes(page: Page, window: Window, corner: str, sketches: Sequence[Sketch]) -> list[Stroke]:
    """What the window shows of each sketch. Either all have a boundary or none has."""
    top, across = page.row, Across(page, corner, [each.name for each in sketches])
    starts = across.numbers("from t", [IF(s.test, _limit(window, s.track, -1), 0) for s in sketches]).cells
    ends = across.numbers("to t", [IF(s.test, _limit(window, s.track, 1), 0) for s in sketches]).cells
    tracks = [s.track._replace(start=a, end=b) for s, a, b in zip(sketches, starts, ends, strict=True)]
    seen = across.numbers("is seen", [flag(IFERROR(_is_seen(window, track), 0)) for track in tracks]).cells
    points = [_points(window, track, each.boundary) for track, each in zip(tracks, sketches, strict=True)]
    count, top = len(points[0]) if points else 0, top + 4
    for axis, side in enumerate(window):
        for number, row in enumerate(zip(*points, strict=True), 1):
            places = (
                IF(is_seen, side.clamp(at[axis]), side.low) for is_seen, at in zip(seen, row, strict=True)
            )
            across.numbers(f"point {number}, {'xy'[axis]}", places)
    return [
        Stroke(*(source(page, Area(first, at, first + count - 1, at)) for first in (top, top + count)))
        for at in range(2, len(sketches) + 2)
    ]


def _limit(window: Window, track: Track, way: int) -> Formula:
    """The t at which a track ends or leaves the window, going forwards (1) or backwards (-1)."""
    far, own = (_FAR, track.end) if way > 0 else (-_FAR, track.start)
    limits = [] if own is NO_END else [IF(ISNUMBER(own), own, far)]
    for side, base, step in zip(window, track.base, track.way, strict=True):
        wall = IF(step > 0 if way > 0 else step < 0, side.high, side.low)
        limits.append(IFERROR((wall - base) / step, far))
    return (MIN if way > 0 else MAX)(*limits)


def _is_seen(window: Window, track: Track) -> Formula:
    speed = ABS(track.way.x) / window.x.size + ABS(track.way.y) / window.y.size
    return AND((track.end - track.start) * speed > HAIR, *map(Side.holds, window, track.at(track.start)))


def _points(window: Window, track: Track, boundary: Boundary | None) -> list[Point]:
    start, end = track.at(track.start), track.at(track.end)
    if boundary is None:
        return [start, end]
    middle = track.at((track.start + track.end) / 2)
    # Square to the line as the eye sees it, on a chart that is about as wide as it is high.
    across, up = boundary.p * (window.x.size / window.y.size), boundary.q
    length = IF(boundary.is_equality, 0, _TICK) / MAX(ABS(across), ABS(up))
    tick = Point(middle.x - length * across * window.x.size, middle.y - length * up * window.y.size)
    return [start, middle, tick, middle, end]


def write_hatching(region: Region, window: Window) -> Stroke:
    """Upright strokes that fill the region, joined at the top and the bottom in turn."""
    page = region.page
    ceilings, floors, left, right = _write_walls(region, window)
    has_inside = AND(
        NOT(region.is_empty), SUM(*(b.is_equality * flag(b.is_line) for b in region.boundaries)).eq(0)
    )
    has_inside = line(page, "has an inside", flag(AND(has_inside, right - left > window.x.size * HAIR)))
    page.row += 1
    numbers = range(1, _HATCHES + 1)
    down = Down(page, "stroke", numbers)
    xs = down.numbers("x", [left + (right - left) * (2 * k - 1) / (2 * _HATCHES) for k in numbers])
    lows = down.numbers("from y", [MAX(window.y.low, *(a + b * x for a, b in floors)) for x in xs.cells])
    highs = down.numbers("to y", [MIN(window.y.high, *(a + b * x for a, b in ceilings)) for x in xs.cells])
    heights = zip(numbers, lows.cells, highs.cells, strict=True)
    inside = down.numbers(
        "if inside", [IF(AND(has_inside, b - a > window.y.size * HAIR), k, "") for k, a, b in heights]
    ).whole
    top, down = page.row + 1, Down(page, "stroke", [k for k in numbers for _ in range(2)])
    nearest = (MIN(MAX(k, MIN(inside)), MAX(inside)) for k in numbers for _ in range(2))
    places = down.numbers("drawn as", nearest).cells
    ends = [lows, highs, highs, lows] * (_HATCHES // 2)
    down.numbers("x", [IF(at > 0, INDEX(xs.whole, at), window.x.low) for at in places])
    down.numbers(
        "y", [IF(at > 0, INDEX(y.whole, at), window.y.low) for at, y in zip(places, ends, strict=True)]
    )
    return Stroke(*(source(page, Area(top, at, top + len(places) - 1, at)) for at in (3, 4)))


_Slopes = list[tuple[Formula, Formula]]


def _write_walls(region: Region, window: Window) -> tuple[_Slopes, _Slopes, Formula, Formula]:
    """The lines over and under the region, each as y at x = 0 and a slope, and the limits on x."""
    across, rows = region.table("wall"), region.boundaries

    def slopes(name: str, tests: list[Formula], otherwise: Formula) -> _Slopes:
        pairs = list(zip(tests, rows, strict=True))
        heights = across.numbers(name, [IF(test, row.r / row.q, otherwise) for test, row in pairs])
        rises = across.numbers("its slope", [IF(test, -row.p / row.q, 0) for test, row in pairs])
        return list(zip(heights.cells, rises.cells, strict=True))

    def upright(name: str, way: int, otherwise: Formula) -> Formula:
        walls = (
            IF(AND(row.q.eq(0), row.p > 0 if way > 0 else row.p < 0), row.r / row.p, otherwise)
            for row in rows
        )
        return across.numbers(name, walls).whole

    ceilings = slopes("ceiling", [row.q > 0 for row in rows], window.y.high)
    floors = slopes("floor", [row.q < 0 for row in rows], window.y.low)
    left = MAX(window.x.low, upright("left wall", -1, window.x.low))
    right = MIN(window.x.high, upright("right wall", 1, window.x.high))
    return ceilings, floors, line(region.page, "from x", left), line(region.page, "to x", right)
