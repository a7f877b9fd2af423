"""The elements on either side of `<sheetData>`: column widths, merges and conditional formats.

A sheet has many of each, and openpyxl's objects for them cost more than all the cells of a classroom problem.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby

from sheetlp.xlsx.model import Area, Condition, corner
from sheetlp.xlsx.sheet_data import escape

MAX_WIDTH = 255


def widths_markup(widths: Mapping[int, float]) -> str:
    columns = "".join(
        f'<col min="{column}" max="{column}" width="{min(width, MAX_WIDTH):g}" customWidth="1"/>'
        for column, width in sorted(widths.items())
    )
    return columns and f"<cols>{columns}</cols>"


def merges_markup(merges: Sequence[Area]) -> str:
    cells = [f'<mergeCell ref="{area}"/>' for area in dict.fromkeys(merges) if area[:2] != area[2:]]
    return f'<mergeCells count="{len(cells)}">{"".join(cells)}</mergeCells>' if cells else ""


def conditions_markup(conditions: Sequence[Condition], style_id: Callable[[Condition], int]) -> Iterator[str]:
    for areas, rules in groupby(enumerate(conditions, 1), key=lambda rule: rule[1].areas):
        yield f'<conditionalFormatting sqref="{_anchored(_joined(areas))}">'
        for priority, condition in rules:
            stop = ' stopIfTrue="1"' * condition.stop
            yield f'<cfRule type="expression" priority="{priority}" dxfId="{style_id(condition)}"{stop}>'
            yield f"<formula>{escape(condition.formula)}</formula></cfRule>"
        yield "</conditionalFormatting>"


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
