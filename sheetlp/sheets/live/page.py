"""A page whose figures and words change, and of which only the left part is for printing."""

from sheetlp.sheets.kit.formula import Formula, Operand, Result
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.kit.printing import paginate
from sheetlp.xlsx.model import Area, Layout, Look, letters

_UNUSED_ROW, _GAP = 15.0, 36.0


class Reference(Formula):
    """A reference to one cell that remembers where that is."""

    __slots__ = ("column", "row")

    def __init__(self, row: int, column: int, lock: str, results: tuple[Result, Result]) -> None:
        super().__init__(f"{'$' * ('column' in lock)}{letters(column)}{'$' * ('row' in lock)}{row}", *results)
        self.row, self.column = row, column


class LivePage(Page):
    def __init__(self, name: str, text_width: int, printed_columns: int) -> None:
        super().__init__(name, text_width)
        self._printed_columns = printed_columns

    def at(self, row: int, column: int, lock: str = "") -> Reference:
        """A reference from this page; `lock` holds "row", "column" or both, as a fill must not move them."""
        return Reference(row, column, lock, self._results.get((row, column), (None, None)))

    def local(self, area: Area) -> Formula:
        """A reference from this page to a range, locked."""
        whole = self.span(area)
        return Formula(area.address("$"), whole.exact, whole.double)

    def passage(self, row: int, column: int, text: Operand, look: Look, lines: int) -> Formula:
        """A paragraph with room for so many lines, whatever it says at first."""
        self._grow(row, lines, look)
        return self.paragraph(row, column, text, look)

    def section(self, heading: Operand | None = None) -> None:
        """The free row is tall, so that a strip is not taken for the head of the next block."""
        self._heights[self.row] = _GAP
        super().section(heading)

    def _layout(self) -> Layout:
        layout = super()._layout()
        right = max(self._printed_columns, *(merge.right for merge in layout.merges))
        widths = [layout.widths[column] for column in range(1, right + 1)]
        heights = [self._heights.get(row, _UNUSED_ROW) for row in range(1, layout.extent.bottom + 1)]
        folds = [at for at in self.folds if all(merge.right < at for merge in layout.merges)]
        paging = paginate(widths, heights, self._sections, folds)
        return layout._replace(
            printed_part=layout.extent._replace(right=right),
            print_scale=paging.scale,
            row_breaks=paging.row_breaks,
            column_breaks=paging.column_breaks,
        )
