"""The .xlsx file: openpyxl makes the package, and each sheet's rows are streamed into it."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from sheetlp.xlsx.frame import frame_parts
from sheetlp.xlsx.layout import apply_layout
from sheetlp.xlsx.model import Area, Sheet
from sheetlp.xlsx.regions import conditions_markup, merges_markup, widths_markup
from sheetlp.xlsx.sheet_data import SheetData
from sheetlp.xlsx.styles import Styles

_SPOOL_BYTES = 1 << 20
_EMPTY_DATA = re.compile(rb"<sheetData\s*/>|<sheetData>\s*</sheetData>")
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')


class _Body(NamedTuple):
    """What goes where openpyxl has left a sheet's data empty."""

    extent: Area
    before: str
    rows: IO[bytes]
    after: str


def write_workbook(sheets: Sequence[Sheet], file: BinaryIO) -> None:
    workbook = Workbook()
    worksheets = [workbook.worksheets[0], *(workbook.create_sheet() for _ in sheets[1:])]
    styles = Styles(workbook)
    with ExitStack() as stack:
        bodies: dict[str, _Body] = {}
        for number, (sheet, worksheet) in enumerate(zip(sheets, worksheets, strict=True), 1):
            rows = stack.enter_context(SpooledTemporaryFile(_SPOOL_BYTES))
            for row in SheetData(styles.id).rows(sheet.lines):
                rows.write(row.encode())
            worksheet.title, layout = sheet.name, sheet.layout()
            apply_layout(worksheet, layout)
            conditions = "".join(conditions_markup(layout.conditions, styles.conditional_id))
            bodies[f"xl/worksheets/sheet{number}.xml"] = _Body(
                layout.extent, widths_markup(layout.widths), rows, merges_markup(layout.merges) + conditions
            )
        _splice(frame_parts(workbook), bodies, file)


def _splice(frame: dict[str, bytes], bodies: dict[str, _Body], file: BinaryIO) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as package:
        for name, content in frame.items():
            # A part opened by name is dated 1980, not now.
            with package.open(name, "w") as part:
                if name not in bodies:
                    part.write(content)
                    continue
                body = bodies[name]
                head, tail = _EMPTY_DATA.split(content)
                part.write(_DIMENSION.sub(f'<dimension ref="{body.extent}"'.encode(), head))
                part.write(f"{body.before}<sheetData>".encode())
                body.rows.seek(0)
                copyfileobj(body.rows, part)
                part.write(f"</sheetData>{body.after}".encode() + tail)
