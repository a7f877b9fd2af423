"""A chart, as openpyxl's."""

from typing import Any

from openpyxl.chart import ScatterChart
from openpyxl.chart.axis import ChartLines, NumericAxis, TextAxis
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.colors import ColorChoice
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.xml.constants import DRAWING_NS
from openpyxl.xml.functions import Element, SubElement

from sheetlp.xlsx.model import GENERAL, Chart, Pen, Series, Source

_UNITS_PER_POINT = 12_700
_GRID, _AXIS = Pen("E8EBEF", 0.5), Pen("6B7480", 1)


class _Ink(ColorChoice):
    """A colour with an opacity, for which openpyxl has no place."""

    def __init__(self, pen: Pen) -> None:
        super().__init__()
        self._pen = pen

    def to_tree(self, *_: Any, **__: Any) -> Any:
        fill = Element(f"{{{DRAWING_NS}}}solidFill")
        color = SubElement(fill, f"{{{DRAWING_NS}}}srgbClr", val=self._pen.color)
        SubElement(color, f"{{{DRAWING_NS}}}alpha", val=str(self._pen.opacity * 1000))
        return fill


def scatter_chart(sheet: str, chart: Chart) -> ScatterChart:
    drawn = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    drawn.series = [_series(sheet, each) for each in chart.series]
    drawn.roundedCorners = False
    drawn.x_axis.axPos = "b"
    _dress(drawn.x_axis, chart.x_title)
    _dress(drawn.y_axis, chart.y_title)
    drawn.legend = _legend(chart)
    top, left, bottom, right = chart.area
    start, end = AnchorMarker(col=left - 1, row=top - 1), AnchorMarker(col=right, row=bottom)
    drawn.anchor = TwoCellAnchor(_from=start, to=end)  # type: ignore[assignment]
    return drawn


def _series(sheet: str, series: Series) -> XYSeries:
    pen = series.pen
    drawn = XYSeries(
        tx=_name(sheet, series.name),
        xVal=AxDataSource(numRef=_numbers(sheet, series.x)),
        yVal=NumDataSource(numRef=_numbers(sheet, series.y)),
        spPr=_stroke(pen),
        smooth=False,
    )
    dot = GraphicalProperties(solidFill=pen.color, ln=LineProperties(solidFill=pen.color))
    drawn.marker = Marker("circle", pen.dots, dot) if pen.dots else Marker("none")
    if series.named == "at its points":
        # Excel shows every part of a label that is not switched off.
        others = dict.fromkeys(("LegendKey", "Val", "CatName", "Percent", "BubbleSize"), False)
        font = CharacterProperties(sz=1100, b=True, solidFill=pen.color)
        drawn.dLbls = DataLabelList(
            txPr=RichText(p=[Paragraph(ParagraphProperties(defRPr=font), font, r=[])]),
            dLblPos="r",
            showSerName=True,
            **{f"show{part}": shown for part, shown in others.items()},
        )
    return drawn


def _name(sheet: str, name: str | Source) -> SeriesLabel:
    if isinstance(name, str):
        return SeriesLabel(v=_printable(name))
    cache = StrData(1, [StrVal(0, _printable(str(name.values[0])))])
    return SeriesLabel(StrRef(name.area.on(sheet), cache))


def _numbers(sheet: str, source: Source) -> NumRef:
    points = [NumVal(at, v=repr(value)) for at, value in enumerate(source.values) if isinstance(value, float)]
    return NumRef(source.area.on(sheet), NumData(GENERAL, len(source.values), points))


def _stroke(pen: Pen) -> GraphicalProperties:
    if not pen.width:
        return GraphicalProperties(ln=LineProperties(noFill=True))
    # A flat cap, so that a line whose points all coincide leaves no mark.
    line = LineProperties(round(pen.width * _UNITS_PER_POINT), "flat", solidFill=_Ink(pen), round=True)
    line.prstDash = "dash" if pen.dashed else "solid"
    return GraphicalProperties(ln=line)


def _dress(axis: NumericAxis | TextAxis, title: str) -> None:
    font = CharacterProperties(sz=1100, b=True)
    words = Paragraph(ParagraphProperties(defRPr=font), r=[RegularTextRun(font, _printable(title))])
    axis.title = Title(Text(rich=RichText(p=[words])), overlay=False)
    axis.delete = False
    axis.number_format = GENERAL
    axis.numFmt.sourceLinked = False
    axis.tickLblPos = "low"
    axis.crosses = "autoZero"
    axis.majorGridlines = ChartLines(_stroke(_GRID))
    axis.spPr = _stroke(_AXIS)


def _legend(chart: Chart) -> Legend | None:
    hidden = [at for at, series in enumerate(chart.series) if series.named != "in the legend"]
    if len(chart.series) - len(hidden) < 2:
        return None
    return Legend("r", [LegendEntry(at, delete=True) for at in hidden], overlay=False)


def _printable(text: str) -> str:
    """XML cannot hold control characters, and Excel takes no more than 255 in a chart's text."""
    return "".join(character if character.isprintable() else " " for character in text[:120])
