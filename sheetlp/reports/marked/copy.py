"""Writes the marked-up copy."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from sheetlp.grading.result import Finding, Result
from sheetlp.grading.workbook.book import Book
from sheetlp.reports.graded import for_the_student
from sheetlp.reports.marked.cells import lacks_results, mark_cells, store_results
from sheetlp.reports.marked.feedback import FAULTY, FOLLOWING, NAME, Feedback, feedback_sheet
from sheetlp.reports.marked.notes import add_notes
from sheetlp.reports.marked.package import (
    CONTENT_TYPES,
    MAIN,
    RELATIONS,
    Package,
    Part,
    with_attribute,
    xml_text,
)
from sheetlp.reports.marked.styles import AddedStyles
from sheetlp.xlsx.package import write_workbook
from sheetlp.xlsx.sheet_data import SheetData

_SUFFIXES = {
    "sheet.macroEnabled.main": ".xlsm",
    "template.macroEnabled.main": ".xltm",
    "template.main": ".xltx",
}
_NO_STYLES = (
    f'<styleSheet xmlns="{MAIN}"><fonts><font/></fonts><fills/><borders><border/></borders>'
    "<cellXfs><xf/></cellXfs></styleSheet>"
)


def write_marked(source: Path | None, result: Result, title: str, folder: Path, stem: str) -> str:
    """Write the copy, and give its file name. With no workbook to copy, it is the feedback alone."""
    if source and not any(finding.kind == "unreadable" for finding in result.findings):
        # A package that is odd enough can raise nearly anything, and the student is still owed the feedback.
        with suppress(Exception), ZipFile(source) as archive:
            package = Package(archive)
            _mark(package, source, result, title)
            kinds = package.part(CONTENT_TYPES).text
            name = stem + next((suffix for kind, suffix in _SUFFIXES.items() if kind in kinds), ".xlsx")
            package.save(folder / name)
            return name
    with (folder / f"{stem}.xlsx").open("wb") as file:
        write_workbook([feedback_sheet(title, result).sheet], file)
    return f"{stem}.xlsx"


def _mark(package: Package, source: Path, result: Result, title: str) -> None:
    main = package.related("", "officeDocument") or ""
    if not package.related(main, "styles"):
        package.add(main, "styles", "xl/styles{}.xml", "spreadsheetml.styles+xml", _NO_STYLES)
    styles = AddedStyles(package.part(package.related(main, "styles") or ""))
    listed = fromstring(package.part(main).text).findall("{*}sheets/{*}sheet")
    relations, recalculated = package.relations(main), cache(lambda: Book.open(source).values)
    for index, entry in enumerate(listed):
        kind, path = relations[next(value for key, value in entry.items() if key.endswith("}id"))]
        sheet = package.part(path)
        # Sheets that are selected together are edited together.
        sheet.text = re.sub(r'\stabSelected="\w+"(?=[^<>]*>)', "", sheet.text, count=1)
        if kind == "worksheet" and lacks_results(sheet):
            store_results(sheet, recalculated(), index)
        if findings := [f for f in for_the_student(result) if f.sheet == entry.attrib["name"] and f.cell]:
            _mark_sheet(package, path, index, findings, styles)
    taken = {entry.attrib["name"].casefold() for entry in listed}
    names = (NAME, *(f"{NAME} {number}" for number in range(2, len(listed) + 2)))
    feedback = feedback_sheet(title, result, next(name for name in names if name.casefold() not in taken))
    markup = _sheet_markup(feedback, styles)
    link = package.add(main, "worksheet", "xl/worksheets/sheet{}.xml", "spreadsheetml.worksheet+xml", markup)
    number = max(int(entry.get("sheetId", 0)) for entry in listed) + 1
    entry_markup = (
        f'<sheet xmlns:r="{RELATIONS}" name="{feedback.sheet.name}" sheetId="{number}" r:id="{link}"/>'
    )
    # It goes last, because names refer to their sheets by position.
    package.part(main).append("sheets", entry_markup)
    _open_at(package.part(main), len(listed))
    styles.finish()


def _mark_sheet(
    package: Package, path: str, index: int, findings: list[Finding], styles: AddedStyles
) -> None:
    notes: dict[str, str] = {}
    for finding in findings:
        cell = finding.cell or ""
        notes[cell] = f"{notes.get(cell, '')}\n{finding.message}".strip()
    following = {cell: FOLLOWING for finding in findings for cell in finding.follows}
    mark_cells(package.part(path), following | dict.fromkeys(notes, FAULTY), styles)
    add_notes(package, path, index, notes)


def _open_at(workbook: Part, index: int) -> None:
    view = workbook.pattern("workbookView")
    workbook.text = view.sub(
        lambda found: with_attribute(found[0], "activeTab", index), workbook.text, count=1
    )


def _sheet_markup(feedback: Feedback, styles: AddedStyles) -> str:
    rows = "".join(SheetData(styles.of_look).rows(feedback.sheet.lines))
    layout = feedback.sheet.layout()
    columns = (
        f'<col min="{at}" max="{at}" width="{width}" customWidth="1"/>' for at, width in layout.widths.items()
    )
    merges = "".join(f'<mergeCell ref="{area}"/>' for area in layout.merges)
    links = "".join(f'<hyperlink ref="A{row}" location="{_target(f)}"/>' for row, f in feedback.links.items())
    return (
        f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0"/></sheetViews>'
        f"<cols>{''.join(columns)}</cols><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells>"
        f"{f'<hyperlinks>{links}</hyperlinks>' if links else ''}"
        '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
    )


def _target(finding: Finding) -> str:
    sheet = (finding.sheet or "").replace("'", "''")
    return xml_text(f"'{sheet}'!{finding.cell}")
