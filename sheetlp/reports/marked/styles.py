"""New cell styles, added after those that a student's workbook has."""

from functools import cache

from sheetlp.reports.marked.package import Part, attribute, with_attribute
from sheetlp.xlsx.model import Look
from sheetlp.xlsx.styles import FONT

_LISTS = {"font": "fonts", "fill": "fills", "border": "borders", "xf": "cellXfs"}
_EDGES = ("left", "right", "top", "bottom")


class AddedStyles:
    def __init__(self, part: Part) -> None:
        self._part = part
        self._old = {name: part.children(parent, name) for name, parent in _LISTS.items()}
        self._new: dict[str, dict[str, int]] = {name: {} for name in _LISTS}
        if len(self._old["fill"]) < 2:
            # Excel ignores what the first two fills say.
            for pattern in ("none", "gray125")[len(self._old["fill"]) :]:
                self._add("fill", f'<fill><patternFill patternType="{pattern}"/></fill>')
        self.of_look = cache(self._of_look)

    def marked(self, cell: str, look: Look) -> int:
        """The style that a cell has, with the fill of a look, and its edges if it has any."""
        style = self._old["xf"][int(attribute(cell, "s") or 0)]
        changes = {"fillId": self._fill(look), "applyFill": 1}
        if look.left:
            changes |= {"borderId": self._border(look), "applyBorder": 1}
        for name, value in changes.items():
            style = with_attribute(style, name, value)
        return self._add("xf", style)

    def finish(self) -> None:
        for name, added in self._new.items():
            if added:
                self._part.append(_LISTS[name], "".join(added), len(self._old[name]) + len(added))

    def _of_look(self, look: Look, _number_format: str) -> int:
        """For text, which is all that the feedback sheet holds."""
        face = f'<sz val="{look.size}"/><color rgb="FF{look.color}"/><name val="{FONT}"/>'
        font = self._add("font", f"<font>{'<b/>' * look.bold}{'<i/>' * look.italic}{face}</font>")
        return self._add(
            "xf",
            f'<xf numFmtId="0" fontId="{font}" fillId="{self._fill(look)}" borderId="{self._border(look)}" '
            'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{look.align}" vertical="center" wrapText="{look.wrap:d}" '
            f'indent="{look.indent}"/></xf>',
        )

    def _fill(self, look: Look) -> int:
        solid = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{look.fill}"/></patternFill></fill>'
        return self._add("fill", solid) if look.fill else 0

    def _border(self, look: Look) -> int:
        sides = []
        for edge in _EDGES:
            style, _, color = getattr(look, edge).partition(" ")
            sides.append(
                f'<{edge} style="{style}"><color rgb="FF{color}"/></{edge}>' if style else f"<{edge}/>"
            )
        return self._add("border", f"<border>{''.join(sides)}<diagonal/></border>")

    def _add(self, name: str, markup: str) -> int:
        added = self._new[name]
        return added.setdefault(markup, len(self._old[name]) + len(added))
