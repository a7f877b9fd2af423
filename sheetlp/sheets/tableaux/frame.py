"""The look of a tableau: its headings, labels and rules, and the marks on its pivot."""

from typing import NamedTuple

from sheetlp.notation.arrangement import Arrangement, Band
from sheetlp.sheets.kit import looks
from sheetlp.sheets.tableaux.block import Block
from sheetlp.simplex.row import B
from sheetlp.xlsx.model import Look


class Marks(NamedTuple):
    """The row and the column to tint. Where they cross is the pivot."""

    row: int | None = None
    column: int | None = None


def cell_looks(shape: Arrangement, marks: Marks) -> list[tuple[Look, ...]]:
    """For each band, a look for each column. Bands that look alike share one tuple."""
    columns = _column_looks(shape, marks)
    made: dict[Look, tuple[Look, ...]] = {}
    result = []
    for at, band in enumerate(shape.bands):
        across = _band_look(shape, at, band, marks)
        if across not in made:
            crossed = {look: _crossed(across, look) for look in set(columns)}
            made[across] = tuple(crossed[look] for look in columns)
        result.append(made[across])
    return result


def draw_frame(block: Block, marks: Marks) -> None:
    page, shape = block.page, block.shape
    page.write(block.header, 1, "basis", looks.CORNER)
    headings: dict[Look, Look] = {}
    for j, look in zip(shape.columns, _column_looks(shape, marks), strict=True):
        if look not in headings:
            color = looks.FADED if look.color == looks.FADED else looks.ACCENT
            headings[look] = looks.HEADER._replace(color=color, left=look.left, fill=look.fill or looks.PALE)
        page.write(block.header, block.columns[j], shape.heading(j), headings[look])
    for at, band in enumerate(shape.bands):
        page.write(block.header + 1 + at, 1, band.label, label_look(shape, at, band, marks))


def label_look(shape: Arrangement, at: int, band: Band, marks: Marks) -> Look:
    across = _band_look(shape, at, band, marks)
    is_free = band.kind == "equation" and shape.variables[shape.basis[band.row]].free
    look = looks.QUIET_LABEL if is_free or band.kind == "prices" else looks.LABEL
    return look._replace(fill=across.fill, top=across.top) if across.fill or across.top else look


_RULED = looks.NUMBER._replace(top=looks.RULE)
_TINTED, _GREYED = looks.NUMBER._replace(fill=looks.TINT), looks.NUMBER._replace(color=looks.FADED)


def _column_looks(shape: Arrangement, marks: Marks) -> list[Look]:
    result = [
        _TINTED if j == marks.column else _GREYED if j != B and shape.variables[j].locked else looks.NUMBER
        for j in shape.columns
    ]
    second_part = len(shape.b_columns if shape.style.b_side == "left" else shape.variable_columns)
    for at in (0, second_part):
        result[at] = result[at]._replace(left=looks.RULE)
    return result


def _band_look(shape: Arrangement, at: int, band: Band, marks: Marks) -> Look:
    follows_others = at > 0 and (shape.bands[at - 1].kind == "equation") != (band.kind == "equation")
    look = _RULED if follows_others else looks.NUMBER
    if band.kind == "sum":
        return look._replace(bold=True)
    if band.kind == "prices":
        return look._replace(color=looks.GREY)
    return look._replace(fill=looks.TINT) if band.row == marks.row else look


def _crossed(across: Look, down: Look) -> Look:
    color = down.color if down.color != looks.INK else across.color
    look = across._replace(left=down.left, color=color, fill=across.fill or down.fill)
    return looks.boxed(look) if across.fill and down.fill else look
