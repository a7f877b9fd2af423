"""Puts charts on a page."""

from fractions import Fraction

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.page import Page
from sheetlp.xlsx.model import Area, Chart, Sheet, Source


def source(page: Page, area: Area) -> Source:
    """Cells that have been put on the page, and not yet flushed, for a chart to draw."""
    results = page.span(area).exact
    assert isinstance(results, list)
    return Source(area, [float(each) if isinstance(each, Fraction | int) else each for each in results])


def keep_free(page: Page, area: Area) -> Area:
    """Make room for a chart, so that it is printed whole and the page's next free row is below it."""
    for row in range(area.top, area.bottom + 1):
        page.put(row, area.right, None, looks.TEXT)
    page.row = max(page.row, area.bottom + 1)
    return area


def with_charts(sheet: Sheet, *charts: Chart) -> Sheet:
    return sheet._replace(layout=lambda: sheet.layout()._replace(charts=charts))
