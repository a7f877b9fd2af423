"""Notes that show a finding when the pointer rests on its cell."""

from collections.abc import Mapping

from sheetlp.grading.workbook.references import read_area
from sheetlp.reports.marked.package import MAIN, RELATIONS, Package, xml_text

_AFTER_NOTES = (
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent"),
    *("webPublishItems", "tableParts", "extLst"),
)
_LONGEST_NOTE = 1_000

# Excel draws a note's box from an old format of its own, and shows no note that has none.
_DRAWING = (
    '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel">'
    '<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{block}"/></o:shapelayout>'
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
    "{boxes}</xml>"
)
_BOX = (
    '<v:shape id="_x0000_s{id}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
    'style="position:absolute;width:260pt;height:100pt;z-index:1;visibility:hidden">'
    '<v:fill color2="#ffffe1"/><v:textbox/><x:ClientData ObjectType="Note">'
    "<x:MoveWithCells/><x:SizeWithCells/>"
    "<x:AutoFill>False</x:AutoFill><x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_SHAPES_IN_A_BLOCK = 1024
_FIRST_BLOCK = 500
"""Shapes are numbered throughout a workbook, and the student's own start from 1."""


def add_notes(package: Package, path: str, index: int, notes: Mapping[str, str]) -> None:
    """Add notes to a sheet, by address. A sheet with notes or controls of its own is left as it is."""
    sheet = package.part(path)
    if package.related(path, "comments") or package.related(path, "vmlDrawing"):
        return
    block = _FIRST_BLOCK + index
    comments, boxes = [], []
    for number, (address, text) in enumerate(list(notes.items())[: _SHAPES_IN_A_BLOCK - 1], 1):
        at, words = read_area(address), xml_text(text[:_LONGEST_NOTE])
        comments.append(f'<comment ref="{address}" authorId="0"><text><t>{words}</t></text></comment>')
        boxes.append(_BOX.format(id=block * _SHAPES_IN_A_BLOCK + number, row=at.top - 1, column=at.left - 1))
    listing = (
        f'<comments xmlns="{MAIN}"><authors><author>sheetlp</author></authors>'
        f"<commentList>{''.join(comments)}</commentList></comments>"
    )
    package.add(path, "comments", "xl/comments{}.xml", "spreadsheetml.comments+xml", listing)
    drawing = _DRAWING.format(block=block, boxes="".join(boxes))
    link = package.add(path, "vmlDrawing", "xl/drawings/vmlDrawing{}.vml", "vmlDrawing", drawing)
    sheet.insert(f'<legacyDrawing xmlns:r="{RELATIONS}" r:id="{link}"/>', _AFTER_NOTES)
