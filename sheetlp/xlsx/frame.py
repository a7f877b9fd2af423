"""The parts of a package as openpyxl makes them, kept in memory."""

from datetime import datetime
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

# No clock reaches the file, so the same sheets give the same bytes.
_EPOCH = datetime(2000, 1, 1)


def frame_parts(workbook: Workbook) -> dict[str, bytes]:
    workbook.properties.creator = "sheetlp"
    workbook.properties.created = workbook.properties.modified = _EPOCH
    parts: Any = _Parts()
    _Writer(workbook, parts).write_data()
    return dict(parts)


class _Parts(dict[str, bytes]):
    """As much of a zip file as openpyxl's writer uses."""

    def writestr(self, name: str, content: str | bytes) -> None:
        self[name] = content.encode() if isinstance(content, str) else content

    def namelist(self) -> list[str]:
        return list(self)


class _Writer(ExcelWriter):
    _archive: _Parts

    def write_worksheet(self, ws: Any) -> None:
        """Unlike openpyxl's own, this needs no temporary file."""
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        writer: Any = WorksheetWriter(ws, BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)
