"""The part of the plane that the chart shows."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sheetlp.sheets.context import Context
from sheetlp.sheets.graph.region import Point, Region
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR, MAX, MIN, OR
from sheetlp.sheets.kit.tables import Across

HAIR = Fraction(1, 10**9)
"""Points that are this share of the window apart, or less, are the same point."""
_MARGIN, _OPEN_MARGIN, _REACH = Fraction(1, 10), Fraction(1, 2), 2


class Side(NamedTuple):
    """The window along one axis."""

    low: Formula
    high: Formula
    size: Formula

    def clamp(self, value: Formula) -> Formula:
        return MIN(MAX(value, self.low), self.high)

    def holds(self, value: Formula) -> Formula:
        return ABS(value - self.clamp(value)) <= self.size * HAIR


class Window(NamedTuple):
    x: Side
    y: Side


def write_window(region: Region, context: Context, sights: Sequence[Point]) -> Window:
    """It takes in the `sights`, which are ranges, and where the lines cross the axes not far from them."""
    page, variables = region.page, context.inputs.problem.variables
    page.say("The window takes in the corners, the path, and where lines cross the axes nearby.", looks.NOTE)
    ranges = _with_crossings(region, context, [[sight[j] for sight in sights] for j in range(2)])
    across = Across(page, "window", [variable.name for variable in variables])
    least, most = _write_extremes(across, ranges)
    margins = across.numbers("margin", map(_margin, least, most, [region] * 2)).cells
    # The chart of a variable that is ≥ 0 starts at 0, as in a textbook.
    lows = [
        IF(ABS(at) > margin * HAIR, at - margin, 0) if variable.lower == 0 else at - margin
        for variable, at, margin in zip(variables, least, margins, strict=True)
    ]
    lows = across.numbers("from", lows).cells
    highs = across.numbers("to", [at + margin for at, margin in zip(most, margins, strict=True)]).cells
    sizes = across.numbers("size", [high - low for low, high in zip(lows, highs, strict=True)]).cells
    return Window(*map(Side, lows, highs, sizes))


def _write_extremes(across: Across, ranges: list[list[Formula]]) -> tuple[list[Formula], list[Formula]]:
    least = across.numbers("least", [MIN(*each) for each in ranges])
    return least.cells, across.numbers("most", [MAX(*each) for each in ranges]).cells


def _with_crossings(region: Region, context: Context, ranges: list[list[Formula]]) -> list[list[Formula]]:
    """The axes meant are those through the point from which the tableaux measure the variables."""
    variables, bounds = context.inputs.problem.variables, context.inputs.bounds
    across = Across(region.page, "sights", [variable.name for variable in variables])
    origins = across.numbers("origin", bounds.origins.cells if bounds else [0, 0]).cells
    ranges = [[origin, *each] for origin, each in zip(origins, ranges, strict=True)]
    least, most = _write_extremes(across, ranges)
    across = region.table("crossing")
    for j, variable in enumerate(variables):
        crossings = ((row.r - row[1 - j] * origins[1 - j]) / row[j] for row in region.boundaries)
        places = across.numbers(
            variable.name, [IFERROR(context.tolerances.cleaned(at), "") for at in crossings]
        )
        floor = None if variable.lower is None else origins[j]
        near = (_if_near(at, least[j], most[j], floor, region) for at in places.cells)
        ranges[j].append(across.numbers("if near", near).whole)
    return ranges


def _if_near(at: Formula, least: Formula, most: Formula, floor: Formula | None, region: Region) -> Formula:
    """An empty region has no corners to set the scale, and any of its lines may be the cause."""
    reach = (most - least) * (_REACH + HAIR)
    is_near = OR(_is_flat(least, most), AND(at >= least - reach, at <= most + reach))
    if floor is not None:
        is_near = AND(is_near, at - floor > (most - least) * HAIR)
    return IFERROR(IF(OR(region.is_empty, is_near), at, ""), "")


def _is_flat(least: Formula, most: Formula) -> Formula:
    return most - least <= (ABS(least) + ABS(most)) * HAIR


def _margin(least: Formula, most: Formula, region: Region) -> Formula:
    share = IF(region.is_unbounded, _OPEN_MARGIN, _MARGIN)
    return IF(_is_flat(least, most), IF(most.eq(0), 1, ABS(most)), (most - least) * share)
