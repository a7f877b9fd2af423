"""The .xlsx file: openpyxl makes the package, and each sheet's rows are streamed into it."""

import re
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import datetime
from io import BytesIO
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.writer.excel import ExcelWriter

from sheetlp.xlsx.layout import apply_layout
from sheetlp.xlsx.model import Area, Sheet
from sheetlp.xlsx.sheet_data import SheetData
from sheetlp.xlsx.styles import Styles

# No clock reaches the file, so the same sheets give the same bytes.
_EPOCH = datetime(2000, 1, 1)
_SPOOL_BYTES = 1 << 20
_EMPTY_DATA = re.compile(rb"<sheetData\s*/>|<sheetData>\s*</sheetData>")
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')


def write_workbook(sheets: Sequence[Sheet], file: BinaryIO) -> None:
    workbook = Workbook()
    worksheets = [workbook.worksheets[0], *(workbook.create_sheet() for _ in sheets[1:])]
    styles = Styles(workbook)
    with ExitStack() as stack:
        bodies: dict[str, tuple[IO[bytes], Area]] = {}
        for number, (sheet, worksheet) in enumerate(zip(sheets, worksheets, strict=True), 1):
            body = stack.enter_context(SpooledTemporaryFile(_SPOOL_BYTES))
            for row in SheetData(styles.id).rows(sheet.lines):
                body.write(row.encode())
            worksheet.title, layout = sheet.name, sheet.layout()
            apply_layout(worksheet, layout, styles)
            bodies[f"xl/worksheets/sheet{number}.xml"] = body, layout.extent
        _splice(_frame(workbook), bodies, file)


def _frame(workbook: Workbook) -> ZipFile:
    """The package with every sheet still empty."""
    workbook.properties.creator = "sheetlp"
    workbook.properties.created = workbook.properties.modified = _EPOCH
    frame = BytesIO()
    ExcelWriter(workbook, ZipFile(frame, "w")).save()
    return ZipFile(frame)


def _splice(frame: ZipFile, bodies: dict[str, tuple[IO[bytes], Area]], file: BinaryIO) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as package:
        for name in frame.namelist():
            # A part opened by name is dated 1980, not now.
            with package.open(name, "w") as part:
                if name not in bodies:
                    part.write(frame.read(name))
                    continue
                body, extent = bodies[name]
                head, tail = _EMPTY_DATA.split(frame.read(name))
                part.write(_DIMENSION.sub(f'<dimension ref="{extent}"'.encode(), head) + b"<sheetData>")
                body.seek(0)
                copyfileobj(body, part)
                part.write(b"</sheetData>" + tail)
