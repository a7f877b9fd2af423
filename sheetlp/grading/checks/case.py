"""What every check is given, and what it gives back."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from sheetlp.analysis.solution import Solution, read_solution
from sheetlp.grading.follow.block import Block, Position
from sheetlp.grading.follow.rounding import grain
from sheetlp.grading.follow.work import Work
from sheetlp.grading.method import is_feasible
from sheetlp.grading.result import Finding, Kind
from sheetlp.grading.rubric import Rubric
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import Cell, address
from sheetlp.problem import Problem
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace

Part = Literal["setup", "pivots", "arithmetic", "formulas", "answer"]


class Charge(NamedTuple):
    """A finding and its cost: a share of one step's points for a part, or for set-up and answer, of all."""

    finding: Finding | None
    """None for points that are lost to a finding that has been made already."""
    part: Part | None = None
    step: int = 0
    share: float = 1.0


class Step(NamedTuple):
    """One pivot, which may have been spread over several blocks."""

    number: int
    start: Block
    end: Block

    @property
    def pivot(self) -> Position:
        return self.end.pivots[0]


def finding_at(
    book: Book, cell: Cell, kind: Kind, cause: str, message: str, follows: Iterable[Cell] = ()
) -> Finding:
    others = tuple(address(other) for other in sorted(follows) if other != cell and other[0] == cell[0])
    return Finding(kind, book.sheets[cell[0]].name, address(cell), message, cause, others)


class Case:
    """One student's work on one problem."""

    def __init__(self, book: Book, problem: Problem, rubric: Rubric, work: Work) -> None:
        self.book, self.problem, self.rubric, self.work = book, problem, rubric, work
        self.blocks = list(work.blocks)
        last = self.blocks[-1]
        if last.pending and last.own.all_rows == _divided_only(self.blocks[-2], last):
            # A last block in which only the pivot row has been divided is a step begun, not a step taken.
            self.blocks.pop()

    @cached_property
    def steps(self) -> list[Step]:
        steps: list[Step] = []
        start = self.blocks[0]
        for index, block in enumerate(self.blocks):
            if self.is_continued(index):
                continue
            if block.pivots and start.own.basis != block.own.basis:
                steps.append(Step(len(steps) + 1, start, block))
            start = block
        return steps

    def is_continued(self, index: int) -> bool:
        """Whether a block is part of a step that the next one carries on."""
        block, later = self.blocks[index], self.blocks[index + 1 : index + 2]
        if not (block.pending and later and later[0].pivots):
            return False
        (row, column), (next_row, next_column) = block.pivots[0], later[0].pivots[0]
        if row != next_row or column == next_column:
            return row == next_row
        # Dividing a row does not show which of two equal entries is the pivot.
        is_divided_only = (
            block.own.rows == _divided_only(self.blocks[index - 1], block)[: len(block.own.rows)]
        )
        return is_divided_only and close(block.own.rows[row][column], block.own.rows[row][next_column])

    def step_number(self, index: int) -> int:
        """The step whose points a block counts toward; 0 before the first pivot."""
        corners = [block.frame.corner for block in self.blocks[:index]]
        done = sum(step.end.frame.corner in corners for step in self.steps)
        return min(done + bool(self.blocks[index].pivots), len(self.steps))

    @cached_property
    def cells(self) -> dict[Cell, int]:
        """Every cell of a tableau, with the index of its block."""
        return {cell: index for index, block in enumerate(self.blocks) for cell in block.frame.cells()}

    def has_slipped_by(self, block: Block) -> bool:
        """Whether a pivot has given a wrong number in this block or before."""
        made = enumerate(self.blocks[1 : self.blocks.index(block) + 1], 1)
        return any(each.wrong or (each.pending and not self.is_continued(k)) for k, each in made)

    def has_lost_footing(self, block: Block) -> bool:
        """Whether a block has a negative variable that only a mistake can have brought about."""
        earlier = (each for each in self.blocks[: self.blocks.index(block)] if not each.pending)
        was_feasible = any(is_feasible(each.truth or each.own, self.margin(each)) for each in earlier)
        is_due = block.truth is not None and is_feasible(block.truth, 1e-9)
        return not is_feasible(block.own, self.margin(block)) and (was_feasible or is_due)

    def margin(self, block: Block) -> float:
        """How far from 0 an entry of the block may be and still count as 0."""
        places = block.frame.columns
        shown = [[n for n, place in zip(row, places, strict=True) if place] for row in block.own.all_rows]
        is_exact = block.truth is not None and all(
            abs(a - b) < 1e-7
            for row, true in zip(block.own.rows, block.truth.rows, strict=True)
            for a, b in zip(row, true, strict=True)
        )
        return 1e-7 if is_exact else 1e-7 + 2 * grain(shown, self.rubric.tolerance)

    @cached_property
    def trace(self) -> Trace:
        """The solver's way to the answer by the assignment's method, with nothing that can stop it short."""
        options = self.problem.options
        ties = "lexicographic" if options.ties == "first" else options.ties
        return run_simplex(self.problem._replace(options=options._replace(pivots="", ties=ties)))

    @cached_property
    def solution(self) -> Solution:
        return read_solution(self.trace)

    def finding(
        self, cell: Cell, kind: Kind, cause: str, message: str, follows: Iterable[Cell] = ()
    ) -> Finding:
        return finding_at(self.book, cell, kind, cause, message, follows)


def _divided_only(before: Block, block: Block) -> list[list[float]]:
    row = block.pivots[0][0]
    return [block.own.rows[i] if i == row else old for i, old in enumerate(before.own.all_rows)]
