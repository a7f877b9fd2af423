"""Puts a sheet's layout on an openpyxl worksheet."""

from collections.abc import Sequence
from itertools import groupby

from openpyxl.formatting.formatting import ConditionalFormatting
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from sheetlp.xlsx.model import Area, Layout, corner, letters
from sheetlp.xlsx.styles import Styles

MAX_BREAKS = 1_023
MAX_WIDTH = 255


def apply_layout(sheet: Worksheet, layout: Layout, styles: Styles) -> None:
    sheet.sheet_view.showGridLines = False
    _set_widths(sheet, layout)
    if layout.frozen_columns:
        sheet.freeze_panes = f"{letters(layout.frozen_columns + 1)}1"
    # Not merge_cells(), which would make a cell of its own for every place that a merge covers.
    merges = (area for area in layout.merges if area[:2] != area[2:])
    sheet.merged_cells.ranges = {CellRange(None, a.left, a.top, a.right, a.bottom) for a in merges}
    # Reading the areas costs openpyxl more than the rule does, so conditions that share them do it once.
    for areas, conditions in groupby(layout.conditions, key=lambda condition: condition.areas):
        cells = ConditionalFormatting(_anchored(_joined(areas)))
        for condition in conditions:
            sheet.conditional_formatting.add(cells, styles.rule(condition))
    for area, source in layout.drop_downs:
        sheet.add_data_validation(DataValidation("list", source, allow_blank=True, sqref=str(area)))
    assert sheet.parent is not None
    for name, area in layout.names.items():
        sheet.parent.defined_names[name] = DefinedName(name, attr_text=area.on(sheet.title))
    for name, meaning in layout.hidden_names.items():
        text = meaning.on(sheet.title) if isinstance(meaning, Area) else str(meaning)
        sheet.defined_names[name] = DefinedName(name, attr_text=text, hidden=True)
    if layout.charts:
        from sheetlp.xlsx.charts import scatter_chart

        for chart in layout.charts:
            sheet.add_chart(scatter_chart(sheet.title, chart))
    _set_up_printing(sheet, layout)


def _joined(areas: Sequence[Area]) -> list[Area]:
    """The same cells, with each area joined to the one before it if the two make a rectangle."""
    joined: list[Area] = []
    for area in areas:
        last = joined[-1] if joined else None
        if last and area in (
            last._replace(top=last.bottom + 1, bottom=area.bottom),
            last._replace(left=last.right + 1, right=area.right),
        ):
            joined[-1] = last._replace(bottom=area.bottom, right=area.right)
        else:
            joined.append(area)
    return joined


def _anchored(areas: Sequence[Area]) -> str:
    """Programs differ on which of several areas a formula is written for, unless one starts at the corner."""
    anchor = corner(areas)
    starts_there = any(area[:2] == anchor[:2] for area in areas)
    return " ".join(map(str, areas if starts_there else [anchor, *areas]))


def _set_widths(sheet: Worksheet, layout: Layout) -> None:
    for column, width in sorted(layout.widths.items()):
        sheet.column_dimensions[letters(column)].width = min(width, MAX_WIDTH)


def _set_up_printing(sheet: Worksheet, layout: Layout) -> None:
    sheet.print_area = str(layout.printed_part or layout.extent)
    sheet.page_setup.orientation = "landscape"
    # A scale, because Excel ignores page breaks when it is asked to fit the sheet to the page.
    sheet.page_setup.scale = layout.print_scale
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.5, bottom=0.6, footer=0.3)
    assert sheet.oddFooter is not None
    sheet.oddFooter.center.text = "&A, page &P"
    sheet.row_breaks.brk = [Break(id=row) for row in layout.row_breaks[:MAX_BREAKS]]
    sheet.col_breaks.brk = [Break(id=column, max=1_048_575) for column in layout.column_breaks]
