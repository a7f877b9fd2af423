"""Puts a sheet's panes, drop-downs, names, charts and print set-up on an openpyxl worksheet."""

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from sheetlp.xlsx.model import Area, Layout, letters

MAX_BREAKS = 1_023


def apply_layout(sheet: Worksheet, layout: Layout) -> None:
    sheet.sheet_view.showGridLines = False
    if layout.frozen_columns:
        sheet.freeze_panes = f"{letters(layout.frozen_columns + 1)}1"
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
