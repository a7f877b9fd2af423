"""Which cells a pivot's formula has any business with, and what it says if it takes up others."""

from typing import Literal, NamedTuple

from sheetlp.grading.checks.case import Case
from sheetlp.grading.follow.block import Position
from sheetlp.grading.workbook.references import Cell, address, shape

Operand = Literal["entry", "pivot row", "multiplier", "pivot"]

_WORDS: dict[Operand, str] = {
    "entry": "the same entry of the tableau before",
    "pivot row": "this column's entry in the pivot row",
    "multiplier": "this row's entry in the pivot column",
    "pivot": "the pivot",
}


class Slip(NamedTuple):
    cause: str
    message: str


class Operands:
    """The references of the formulas in one block that a pivot made."""

    def __init__(self, case: Case, index: int) -> None:
        self.case, self.book = case, case.book
        self.before, self.block = case.blocks[index - 1], case.blocks[index]
        self.old, self.new = self.before.frame.cells(), self.block.frame.cells()
        self.pivot = self.block.pivots[0]
        self._old_cell = {position: cell for cell, position in self.old.items()}
        self._fills: dict[str, list[Cell]] = {}

    def wanted(self, cell: Cell) -> dict[Operand, Cell]:
        """The cells of the tableau before from which an entry is made."""
        (i, j), (r, c) = self._position(cell), self.pivot
        i = self.old_row(i)
        roles: dict[Operand, Position] = {"entry": (i, j), "pivot": (r, c)}
        if i != r:
            roles |= {"pivot row": (r, j), "multiplier": (i, c)}
        return {role: self._old_cell[at] for role, at in roles.items() if at in self._old_cell}

    def _position(self, cell: Cell) -> Position:
        """Where a cell's entry stood before. Only in a condensed tableau has its column changed."""
        i, j = self.new[cell]
        return (i, self.pivot[1]) if self.before.frame.columns[j] is None else (i, j)

    def old_row(self, i: int) -> int:
        """The row of the tableau before that a row comes from; past the last, for a new objective."""
        height = len(self.block.frame.rows)
        if i < height:
            return i
        is_true = bool(self.block.own.shown[i - height].factor)
        shown = self.before.own.shown
        return height + next((k for k, old in enumerate(shown) if bool(old.factor) == is_true), len(shown))

    def _in_new_pivot_row(self, cell: Cell) -> Cell:
        return self.block.frame.cell((self.pivot[0], self.new[cell][1]))

    def strays(self, cell: Cell) -> list[Cell]:
        """Cells that a formula names and has no use for: other entries, or empty cells."""
        allowed = {*self.wanted(cell).values(), self._in_new_pivot_row(cell)}
        named = self.book.precedents(cell) - allowed
        return sorted(c for c in named if c in self.case.cells or self.book.number(c) is None)

    def missing(self, cell: Cell) -> list[Operand]:
        sources = self.book.trail([cell], self.case.cells).sources
        covered = ("pivot row", "pivot") if self._in_new_pivot_row(cell) in sources else ()
        return [role for role, c in self.wanted(cell).items() if c not in sources and role not in covered]

    def filled_with(self, cell: Cell) -> list[Cell]:
        """The cells of the block that hold copies of a cell's formula."""
        if not self._fills:
            for each in sorted(self.new):
                if each in self.book.formulas:
                    self._fills.setdefault(shape(self.book.formulas[each], each), []).append(each)
        return self._fills[shape(self.book.formulas[cell], cell)] if cell in self.book.formulas else [cell]

    def slip(self, cell: Cell) -> Slip | None:
        """What is amiss with a formula's references, if anything is."""
        if cell not in self.book.formulas or any(self.book.anatomy(cell).functions.count(f) for f in _SUMS):
            return None
        wanted, missing = self.wanted(cell), self.missing(cell)
        strays = self.strays(cell)
        if dollar := self._dollar(cell, strays, missing):
            return dollar
        if not (strays and missing):
            return None
        pairs = [(role, stray) for role in missing for stray in strays]
        role, stray = min(pairs, key=lambda pair: _apart(wanted[pair[0]], pair[1]))
        right = wanted[role]
        cause = (
            "wrong-row" if right[2] == stray[2] else "wrong-column" if right[1] == stray[1] else "wrong-cell"
        )
        return Slip(
            cause, f"The formula takes {address(stray)} where it needs {address(right)}, {_WORDS[role]}."
        )

    def _dollar(self, cell: Cell, strays: list[Cell], missing: list[Operand]) -> Slip | None:
        """A reference that is right where the formula was typed, and not where it was copied to."""
        copies = self.filled_with(cell)
        origin = next((c for c in copies if not self.strays(c) and not self.missing(c)), None)
        if origin is None or origin == cell or not (missing or strays):
            return None
        right, first = self.wanted(cell), self.wanted(origin)
        becomes = {first[role][1:]: right[role] for role in first if role in right}
        becomes[self._in_new_pivot_row(origin)[1:]] = self._in_new_pivot_row(cell)
        areas = zip(self.book.anatomy(origin).areas, self.book.anatomy(cell).areas, strict=True)
        for typed, copied in areas:
            was, now = (origin[0], typed.top, typed.left), (cell[0], copied.top, copied.left)
            target = becomes.get(was[1:])
            if (
                target is None
                or now[1:] == target[1:]
                or now[1:] in (each[1:] for each in right.values() if not missing)
            ):
                continue
            copying = f"copied from {address(origin)}, the reference to {address(was)}"
            if any(now[k] not in (was[k], target[k]) for k in (1, 2)):
                message = (
                    f"A $ is missing: {copying} has moved to {address(now)}, and should be {address(target)}."
                )
                return Slip("missing-dollar", message)
            message = f"There is a $ too many: {copying} should have moved to {address(target)}."
            return Slip("extra-dollar", message)
        return None


_SUMS = ("SUMPRODUCT", "SUM", "MMULT", "INDEX")


def _apart(a: Cell, b: Cell) -> tuple[bool, int]:
    return a[1] != b[1] and a[2] != b[2], abs(a[1] - b[1]) + abs(a[2] - b[2])
