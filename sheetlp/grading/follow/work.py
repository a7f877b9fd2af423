"""One reading of a workbook: a first tableau, and all that follows from it."""

from itertools import pairwise
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Grid
from sheetlp.grading.follow.guess import is_made_by_elimination
from sheetlp.grading.follow.standard import Form


class Opening(NamedTuple):
    form: Form
    block: Block
    is_statement: bool
    """Whether it may be only a table of the problem's data, as it lacks slacks or has relations in it."""

    @property
    def may_be_data(self) -> bool:
        """As `is_statement`, but an inverse is never a table of data."""
        return self.is_statement and not self.block.frame.revised

    @property
    def flaws(self) -> int:
        block = self.block
        lacks_objective = not (block.own.shown or block.frame.revised) and any(block.own.gain)
        return len(block.wrong) + len(missing_slacks(block)) + lacks_objective


class Work(NamedTuple):
    form: Form
    blocks: list[Block]
    grid: Grid
    """What is left of the workbook."""
    opening: Opening

    @property
    def steps(self) -> int:
        return sum(bool(block.pivots) for block in self.blocks)

    @property
    def has_wrong_cells(self) -> bool:
        return any(block.wrong for block in self.blocks)

    @property
    def explained(self) -> int:
        """How many cells it accounts for as right, among those that are not 0."""
        return sum(
            bool(self.grid.book.number(cell)) and position not in block.wrong
            for block in self.blocks
            for cell, position in block.frame.cells().items()
        )

    @property
    def oddities(self) -> int:
        """What students seldom do, and a wrong reading often needs to make the numbers fit."""
        found = sum(not (block.own.shown or block.frame.revised) for block in self.blocks)
        for before, block in pairwise(self.blocks):
            found += before.frame.shape != block.frame.shape
            found += bool(block.scaled) and (not block.pivots or min(block.scaled) >= len(block.own.rows))
            found += not block.pivots and _turned_rows(block) > _turned_rows(before)
            found += block.pivots != before.pivots and any(i < len(before.own.rows) for i in before.pending)
            found += not block.pivots and is_made_by_elimination(self.grid, before, block.frame)
        return found

    def covers(self, other: "Work") -> bool:
        """Whether it accounts for as much as another reading, as plainly. If not, it may hide a slip."""
        telling = sum(bool(block.own.shown or block.wrong or block.frame.revised) for block in other.blocks)
        has_all = self.explained >= other.explained + (len(self.blocks) < telling)
        return has_all and self.oddities <= other.oddities + max(len(self.blocks) - len(other.blocks), 0)


def _turned_rows(block: Block) -> int:
    return sum(j is not None and row[j] < 0 for row, j in zip(block.own.rows, block.own.basis, strict=True))


def missing_slacks(block: Block) -> list[int]:
    """The rows of a full tableau whose slack has no column."""
    own, frame = block.own, block.frame
    absent = [
        j for j, column in enumerate(own.columns) if column.role == "slack" and frame.columns[j] is None
    ]
    rows = [i for j in absent for i, row in enumerate(own.rows) if row[j]]
    return [] if frame.condensed or frame.revised else rows
