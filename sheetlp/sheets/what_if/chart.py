"""The chart of a sweep: the objective against θ, wherever there is an optimum."""

from collections.abc import Sequence
from typing import NamedTuple

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula, literal
from sheetlp.sheets.kit.functions import IF, MAX, MIN
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.tables import Down
from sheetlp.sheets.plotting import source
from sheetlp.xlsx.model import Area, Chart, Pen, Series

_CURVE_STEPS = 8
_PENS = {
    "objective": Pen(looks.ACCENT, 2.25),
    "breakpoint": Pen(looks.ACCENT, 0, dots=7),
    "θ = 0": Pen(looks.ALARM, 0, dots=9),
}


class Piece(NamedTuple):
    """An optimal interval. None is no end, and `factors` are those of 1, θ and perhaps θ²."""

    low: Formula | None
    high: Formula | None
    factors: Sequence[Formula]

    def at(self, theta: Formula) -> Formula:
        constant, linear, *square = self.factors
        value = constant + linear * theta
        return value + square[0] * theta * theta if square else value


def write_chart(page: Page, area: Area, pieces: Sequence[Piece], middle: Piece, is_proved: Formula) -> Chart:
    """Its points go at the page's next free row. While the sweep is not proved, they are all 0."""
    corners = [(piece, piece.low) for piece in pieces if piece.low is not None]
    corners += [(pieces[-1], pieces[-1].high)] if pieces[-1].high is not None else []
    points = {
        "objective": _curve(pieces, [theta for _, theta in corners]),
        "breakpoint": corners,
        "θ = 0": [(middle, literal(0))],
    }
    page.section("Points of the chart")
    top, every = page.row + 1, [point for each in points.values() for point in each]
    table = Down(page, "point", [name for name, each in points.items() for _ in each])
    thetas = table.numbers("θ", [IF(is_proved, theta, 0) for _, theta in every]).cells
    table.numbers(
        "objective", [IF(is_proved, piece.at(at), 0) for (piece, _), at in zip(every, thetas, strict=True)]
    )
    series = []
    for name, each in points.items():
        if each:
            x, y = (source(page, Area(top, at, top + len(each) - 1, at)) for at in (2, 3))
            series.append(Series(name, x, y, _PENS[name]))
        top += len(each)
    return Chart(area, "θ", "objective", series)


def _curve(pieces: Sequence[Piece], corners: Sequence[Formula]) -> list[tuple[Piece, Formula]]:
    """A piece with no end is drawn some way past the last breakpoint, or past 0 if that is further out."""
    least, most = MIN(0, *corners[:1]), MAX(0, *corners[-1:])
    margin = IF(most > least, (most - least) / 3, 1)
    points = []
    for piece in pieces:
        low = least - margin if piece.low is None else piece.low
        high = most + margin if piece.high is None else piece.high
        steps = _CURVE_STEPS if piece.factors[2:] else 1
        points += [(piece, low), *((piece, low + (high - low) * step / steps) for step in range(1, steps))]
    return [*points, (pieces[-1], high)]
