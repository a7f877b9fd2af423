"""Names for the cells of a Solver model, from the text beside them."""

import re
from collections import Counter
from collections.abc import Iterable

from sheetlp.read.book import Address, Book
from sheetlp.read.tokens import RELATIONS, plain_name

_REACH = 12
"""How many rows above a cell its heading may be."""


class Labels:
    def __init__(self, book: Book) -> None:
        self.book = book

    def variables(self, cells: list[Address]) -> list[str]:
        """A row of variables is named from above, a column from the left, and a block from both."""
        above, left = [self.above(at) for at in cells], [self.left(at) for at in cells]
        both = [" ".join(filter(None, pair)) for pair in zip(left, above, strict=True)]
        is_column = len({at.column for at in cells}) == 1
        whole = [names for names in ((left, above) if is_column else (above, left)) if _are_distinct(names)]
        if len(cells) == 1 and self._text(cells[0].moved(down=-1)):
            return above
        return whole[0] if whole else _distinct(cells, both)

    def constraints(self, groups: list[list[Address]]) -> list[str]:
        """A name for each cell of each left-hand side."""
        cells = [at for group in groups for at in group]
        names = [name for group in groups for name in self._group(group)]
        for index, count in enumerate(_counts(names)):
            if count > 1 and names[index]:
                names[index] = f"{names[index]} {cells[index].a1}"
        return [name or at.a1 for name, at in zip(names, cells, strict=True)]

    def _group(self, cells: list[Address]) -> list[str]:
        return self.variables(cells) if len(cells) > 1 else [self.left(cells[0]) or self.above(cells[0])]

    def left(self, at: Address) -> str:
        return self._first(at.moved(right=-step) for step in range(1, at.column))

    def above(self, at: Address) -> str:
        return self._first(at.moved(down=-step) for step in range(1, min(at.row, _REACH + 1)))

    def _first(self, cells: Iterable[Address]) -> str:
        return next(filter(None, map(self._text, cells)), "")

    def _text(self, at: Address) -> str:
        value = self.book.cell(at).value
        text = " ".join(value.split()).rstrip(" :=") if isinstance(value, str) else ""
        return plain_name(text) if re.search(r"\w", text) and text not in RELATIONS else ""


def _counts(names: list[str]) -> list[int]:
    counts = Counter(names)
    return [counts[name] for name in names]


def _are_distinct(names: list[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def _distinct(cells: list[Address], names: list[str]) -> list[str]:
    """A cell whose label is missing or shared goes by its address."""
    counted = zip(cells, names, _counts(names), strict=True)
    return [name if name and count == 1 else at.a1 for at, name, count in counted]
