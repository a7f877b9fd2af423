"""The tables and the chart at the top of the Graph sheet, and the order of the working below them."""

from collections.abc import Sequence

from sheetlp.sheets.context import Context
from sheetlp.sheets.graph.corners import Ends
from sheetlp.sheets.graph.path import path_points
from sheetlp.sheets.graph.region import Point, Region
from sheetlp.sheets.graph.series import label_series, method_series, region_series
from sheetlp.sheets.graph.window import HAIR, write_window
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import cases
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR, ISNUMBER
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.printing import paginate
from sheetlp.sheets.kit.tables import Cells, Down
from sheetlp.sheets.plotting import keep_free, with_charts
from sheetlp.xlsx.model import Area, Chart, Layout, Series, Sheet, letters

_MOST_CONSTRAINTS = 60
"""A chart holds 255 series, and each constraint takes three."""
_CORNERS, _CHART_LEFT, _CHART_ROWS, _CHART_WIDTH = 6, 6, 24, 92
_HOW = (
    "The region is hatched, and a tick marks the side that each line allows. The path may start outside the "
    "region. The picture follows any edit, and the path does for as long as the same pivots work."
)


def graph_sheet(context: Context) -> Sheet | None:
    problem = context.inputs.problem
    if len(problem.variables) != 2 or len(problem.constraints) > _MOST_CONSTRAINTS:
        return None
    return _GraphSheet(context).sheet()


class _GraphSheet:
    def __init__(self, context: Context) -> None:
        self.context, self.page = context, Page("Graph", text_width=120)
        page, inputs = self.page, context.inputs
        self.axes = [variable.name for variable in inputs.problem.variables]
        page.frozen_columns = 0
        page.row = _CORNERS + Down.height(len(inputs.rows) + (4 if inputs.bounds else 2))
        self.path = self._write_path()
        self._bottom = max(page.row - 2, _CORNERS + _CHART_ROWS - 2)
        page.row = self._bottom + 2
        page.section("Chart data")
        self.region = Region(page, context)
        ends = Ends(self.region, context)
        sights = [Point(ends.xs.whole, ends.ys.whole), Point(*(each.whole for each in self.path))]
        self.window = write_window(self.region, context, sights)
        self.corners = ends.corners(self.window)

    def sheet(self) -> Sheet:
        page = self.page
        series = self._series(self._write_corners())
        page.paragraph(1, 1, "Graph", looks.TITLE)
        page.paragraph(2, 1, self._verdict(), looks.VERDICT)
        page.paragraph(3, 1, _HOW, looks.NOTE)
        area = keep_free(page, Area(_CORNERS - 1, _CHART_LEFT, self._bottom, self._chart_right()))
        area = area._replace(bottom=area.top + _CHART_ROWS - 1)
        sheet = with_charts(page.sheet(), Chart(area, self.axes[0], self.axes[1], series))
        top = Area(1, 1, self._bottom, area.right)
        return sheet._replace(layout=lambda: _printing_only(sheet.layout(), top))

    def _series(self, labels: list[Formula]) -> list[Series]:
        region = list(region_series(self.region, self.window, self.context))
        method = list(method_series(self.page, self.window, self.context, self.path))
        # Programs differ on which end of the list is drawn in front, so the path stands at both.
        copies = [each._replace(named="nowhere") for each in method]
        return [*copies, *region, *method, *label_series(self.page, self.window, self.corners, labels)]

    def _verdict(self) -> Formula:
        region = self.region
        shape = cases(
            (region.is_empty, "The feasible region is empty: no point is on the allowed side of every line."),
            (region.is_unbounded, "The feasible region is unbounded: it goes on past the edge of the chart."),
            otherwise="The feasible region is bounded, so an optimum is at one of its corners.",
        )
        return IF(
            region.is_valid, shape, "There is nothing to draw: an input on the Problem sheet is not valid."
        )

    def _chart_right(self) -> int:
        widths, right = self.page.widths, _CHART_LEFT
        while sum(widths[at] for at in range(_CHART_LEFT, right)) < _CHART_WIDTH:
            self.page.widen(right, 0)
            right += 1
        return right - 1

    def _objective(self, point: Point) -> Formula:
        inputs = self.context.inputs
        x, y = inputs.objective.cells
        return IF(AND(*map(ISNUMBER, point)), x * point.x + y * point.y + inputs.constant, "")

    def _write_points(self, down: Down, points: Sequence[Point]) -> list[Cells]:
        """Their coordinates, then their objective values."""
        xs, ys = (down.numbers(name, [point[j] for point in points]) for j, name in enumerate(self.axes))
        return [xs, ys, down.numbers("objective", map(self._objective, map(Point, xs.cells, ys.cells)))]

    def _write_path(self) -> list[Cells]:
        points = path_points(self.context)
        self.page.put(self.page.row, 1, "Simplex path", looks.HEADING)
        self.page.row += 1
        down = Down(self.page, "point of", [f"tableau {number}" for number in points])
        return self._write_points(down, list(points.values()))[:2]

    def _write_corners(self) -> list[Formula]:
        """The table of corners. Gives the label of each on the chart."""
        page, end = self.page, self.page.row
        page.put(_CORNERS - 1, 1, "Corner points", looks.HEADING)
        page.row = _CORNERS
        names = [IF(corner.exists, letters(rank), "") for rank, corner in enumerate(self.corners, 1)]
        points = [Point(*(IF(corner.exists, at, "") for at in corner.point)) for corner in self.corners]
        *_, values = self._write_points(Down(page, "corner", names), points)
        notes = [
            page.put(row, 5, self._note(value), looks.MILESTONE._replace(indent=1))
            for row, value in enumerate(values.cells, _CORNERS + 1)
        ]
        page.widen(5, 11)
        page.row = end
        # A name that is empty would show as Series 1.
        return [name & " " & note for name, note in zip(names, notes, strict=True)]

    def _note(self, value: Formula) -> Formula:
        """Where the proof has failed the objective is empty text, and no corner is called optimal."""
        context, (x, y) = self.context, self.context.inputs.objective.cells
        scale = ABS(x) * self.window.x.size + ABS(y) * self.window.y.size + ABS(value)
        return IFERROR(IF(ABS(value - context.answer.objective) <= scale * HAIR, "optimal", ""), "")


def _printing_only(layout: Layout, area: Area) -> Layout:
    widths = [layout.widths[column] for column in range(1, area.right + 1)]
    scale = paginate(widths, [18.0] * (_CORNERS + _CHART_ROWS), [], []).scale
    return layout._replace(printed_part=area, print_scale=scale, row_breaks=[], column_breaks=[])
