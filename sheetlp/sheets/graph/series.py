"""What the chart draws, and with which pens. Each function writes the cells of its series."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import cycle

from sheetlp.analysis import certificate
from sheetlp.sheets.context import Context
from sheetlp.sheets.graph.corners import Corner
from sheetlp.sheets.graph.region import Point, Region, Track
from sheetlp.sheets.graph.strokes import Sketch, write_hatching, write_strokes
from sheetlp.sheets.graph.window import Window
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, literal
from sheetlp.sheets.kit.functions import AND, IF, ISNUMBER, OR
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Cells, Down
from sheetlp.sheets.plotting import source
from sheetlp.xlsx.model import Area, Pen, Series

_LINE_COLORS = ("2A9D8F", "8E5EA2", "B8900A", "4C9BE8", "D1609B", "6A994E", "8C6D46", "1F4E79")
_BOUND, _LABEL = Pen(looks.GREY, 1), Pen(looks.INK, 0)
_HATCH, _OUTLINE = Pen("2F75B5", 1, opacity=25), Pen("2F75B5", 6, opacity=35)
_PATH, _RAY = Pen("E8710A", 2.5, dots=8), Pen("E8710A", 2.5, dashed=True)
_OBJECTIVE = Pen("C1121F", 1.75, dashed=True)
_LIFT = Fraction(1, 30)
"""How far a label stands above its corner, as a share of the window."""


def region_series(region: Region, window: Window, context: Context) -> Iterator[Series]:
    """The hatching, the lines and the outline. Where the bounds are all ≥ 0, the axes stand for them."""
    page, constraints = region.page, len(context.inputs.rows)
    page.say("What the window shows of each line. One that is not seen shrinks to a point.", looks.NOTE)
    names = region.names if context.inputs.bounds else region.names[:constraints]
    rows = zip(names, region.lines, region.boundaries, strict=False)
    lines = write_strokes(
        page, window, "line", [Sketch(name, at, row.is_line, row) for name, at, row in rows]
    )
    edges = write_strokes(
        page, window, "edge", list(map(Sketch, region.names, region.edges, region.is_edge.cells))
    )
    yield Series("hatching", *write_hatching(region, window), _HATCH, "nowhere")
    for name, stroke, color in zip(names[:constraints], lines, cycle(_LINE_COLORS), strict=False):
        yield Series(name, *stroke, Pen(color, 1.25))
    for name, strokes, pen in (("bounds", lines[constraints:], _BOUND), ("feasible region", edges, _OUTLINE)):
        for at, stroke in enumerate(strokes):
            yield Series(name, *stroke, pen, "nowhere" if at else "in the legend")


def method_series(page: Page, window: Window, context: Context, path: Sequence[Cells]) -> Iterator[Series]:
    """The path, and through its end the objective's line and any ray."""
    inputs, status = context.inputs, context.trace.outcome.status
    top, down = page.row + 1, Down(page, "path", range(1, len(path[0].cells) + 1))
    origins = inputs.bounds.origins.cells if inputs.bounds else [0, 0]
    xs, ys = (
        down.numbers(name, [IF(ISNUMBER(at), at, origin) for at in places.cells]).cells
        for name, places, origin in zip("xy", path, origins, strict=True)
    )
    across, up = (source(page, Area(top, at, top + len(xs) - 1, at)) for at in (2, 3))
    yield Series("simplex path", across, up, _PATH)
    if status not in ("optimal", "unbounded"):
        return
    end, (x, y) = Point(xs[-1], ys[-1]), inputs.objective.cells
    sketches = [Sketch("objective", Track(end, Point(-y, x)), AND(context.is_proved, OR(x.ne(0), y.ne(0))))]
    if status == "unbounded":
        way = Point(*map(context.read, certificate.ray(context.trace)))
        sketches.append(Sketch("ray", Track(end, way, literal(0)), context.is_proved))
    strokes = write_strokes(page, window, "line", sketches)
    for sketch, stroke, pen in zip(sketches, strokes, (_OBJECTIVE, _RAY), strict=False):
        yield Series(sketch.name, *stroke, pen)


def label_series(
    page: Page, window: Window, corners: Sequence[Corner], labels: Sequence[Formula]
) -> Iterator[Series]:
    top, down = page.row + 1, Down(page, "label", labels)
    down.numbers("x", [IF(exists, at.x, window.x.low) for exists, at in corners])
    down.numbers("y", [IF(exists, at.y + window.y.size * _LIFT, window.y.low) for exists, at in corners])
    for row in range(top, top + len(labels)):
        text, x, y = (source(page, Area(row, at, row, at)) for at in (1, 2, 3))
        yield Series(text, x, y, _LABEL, "at its points")
