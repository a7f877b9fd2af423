"""Judge formulas by what they do: put other numbers in the tableau before, and see which cells keep up."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from sheetlp.grading.checks.blame import mistakes, same_fill
from sheetlp.grading.checks.case import Case, Charge
from sheetlp.grading.checks.operands import Operands
from sheetlp.grading.follow.block import common_scale
from sheetlp.grading.follow.pivot import kept_signs
from sheetlp.grading.follow.rounding import ROUNDING_FUNCTIONS
from sheetlp.grading.result import Finding
from sheetlp.grading.tableau import Row, Tableau, times
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import ROUNDABOUT, Cell, address
from sheetlp.words import counted

Fault = Literal["typed", "multiplier", "unstated", "luck"]


def check_formulas(case: Case) -> Iterator[Charge]:
    nudged = [
        _Nudge(case, index)
        for index, (before, block) in enumerate(pairwise(case.blocks), 1)
        if block.pivots and not before.own.has_errors and _is_plain_step(case, index)
    ]
    faults = [nudge.faults() for nudge in nudged]
    # A multiplier of 1 is not written, so it is a typed one for a student who types the others.
    types_multipliers = any("multiplier" in found.values() for found in faults)
    for nudge, found in zip(nudged, faults, strict=True):
        by_fault: dict[Fault, list[Cell]] = {"typed": [], "multiplier": [], "luck": []}
        for cell, fault in sorted(found.items()):
            by_fault[fault if fault != "unstated" else "multiplier" if types_multipliers else "luck"].append(
                cell
            )
        yield from nudge.charges(by_fault)


def _is_plain_step(case: Case, index: int) -> bool:
    """Not the pricing of an objective row, nor a row divided by either of two equal entries."""
    before, block = case.blocks[index - 1 : index + 1]
    if case.is_continued(index):
        return block.pivots == case.blocks[index + 1].pivots
    return bool(before.pending) or before.own.basis != block.own.basis


class _Nudge:
    def __init__(self, case: Case, index: int) -> None:
        self.case, self.book, self.index = case, case.book, index
        self.before, self.block = case.blocks[index - 1], case.blocks[index]
        self.operands = Operands(case, index)
        self.pivot = self.block.pivots[0]
        self.rounds = self.book.uses(self.operands.new, case.cells, ROUNDING_FUNCTIONS)
        self.is_scaling = any(block.scaled and block.pivots for block in case.blocks)

    def faults(self) -> dict[Cell, Fault]:
        """The right cells that would not stay right, apart from those that only inherit that."""
        book, new = self.book, self.operands.new
        wrong = {self.block.frame.cell(position) for position in self.block.wrong} | book.assumed.keys()
        stuck = self._stuck(list(new), moves_pivot_column=True)
        suspects = {cell for cell in stuck - wrong if not self._is_roundabout(cell)}
        sources = {cell: book.trail([cell], self.case.cells).sources for cell in suspects}
        typed = {cell for cell in suspects if sources[cell].isdisjoint(self.case.cells)}
        found: dict[Cell, Fault] = {cell: "typed" for cell in typed if not self._may_be_typed(cell)}
        # A pivot column that is made from B⁻¹, or several pivots at once, allow too many formulas to judge.
        own = [
            cell
            for cell in (() if self.block.frame.revised or self.block.pivots[1:] else suspects - typed)
            if sources[cell].isdisjoint(stuck | wrong)
            and not any(same_fill(self.case, cell, other) for other in wrong)
            and not self._is_plain_copy(cell)
        ]
        still = self._stuck(list(new), moves_pivot_column=False) if own else set()
        for cell in own:
            if cell in still or self.operands.strays(cell):
                found[cell] = "luck"
            else:
                found[cell] = "multiplier" if self._has_typed_input(cell) else "unstated"
        return found

    def _stuck(self, cells: list[Cell], moves_pivot_column: bool) -> set[Cell]:
        """The cells that do not hold the pivot's result once the tableau before has other numbers."""
        old = self._nudged(moves_pivot_column)
        new, frame = (
            kept_signs(self.before, self.pivot, old.after(self.block.pivots) or old),
            self.block.frame,
        )
        numbers = {cell: frame.sign(j) * old.all_rows[i][j] for cell, (i, j) in self.operands.old.items()}
        has_formulas = any(cell in self.book.formulas for cell in cells)
        values = self.book.what_if(cells, self.case.cells, numbers) if has_formulas else {}
        rows: dict[int, dict[int, Cell]] = {}
        for cell, (i, j) in self.operands.new.items():
            if self.block.own.columns[j].role != "objective":
                rows.setdefault(i, {})[j] = cell
        found = {
            i: {j: frame.sign(j) * values.get(cell, self.book.number(cell) or 0) for j, cell in row.items()}
            for i, row in rows.items()
        }
        right = {i: wanted for i in rows if (wanted := self._wanted(i, old, new))}
        scales = {
            i: common_scale(list(found[i].values()), [row[j] for j in found[i]])[0]
            for i, row in right.items()
        }
        # Rows that are multiplied by the pivot do not show it while the pivot is 1.
        element = abs(old.rows[self.pivot[0]][self.pivot[1]])
        is_scaling = self.is_scaling or all(close(abs(scale), element) for scale in scales.values())
        stuck = set()
        for i, row in right.items():
            wanted = times(scales[i], row) if is_scaling else row
            stuck |= {
                rows[i][j]
                for j, value in found[i].items()
                if j not in self.block.own.basis and not close(value, wanted[j], 1e-7)
                and not self._is_rounded(rows[i][j], value, wanted[j], old)
            }  # fmt: skip
        return stuck

    def _nudged(self, moves_pivot_column: bool) -> Tableau:
        """Every entry moves but those of the unit columns, which a student may take for granted."""
        own, places = self.before.own, self.before.frame.columns
        still = {j for j in own.basis if j != self.pivot[1]} | (
            set() if moves_pivot_column else {self.pivot[1]}
        )
        still |= {j for j, column in enumerate(own.columns) if column.role == "objective" or not places[j]}

        def moved(i: int, row: Row) -> Row:
            shifts = ((0.31 + (i * 0.618034 + j * 0.414214 + i * j * 0.17) % 1) for j in range(len(row)))
            return [
                entry if j in still else entry + shift * (1 + 0.1 * abs(entry)) * (-1 if entry < 0 else 1)
                for j, (entry, shift) in enumerate(zip(row, shifts, strict=True))
            ]

        rows = [moved(i, row) for i, row in enumerate(own.all_rows)]
        if self.before.pending:
            # The pivot row of a step half done has its 1 already, and the rows that are done have their 0.
            for i, row in enumerate(rows):
                if i not in self.before.pending:
                    row[self.pivot[1]] = own.all_rows[i][self.pivot[1]]
        elif self.pivot[1] in own.basis:
            rows[self.pivot[0]][self.pivot[1]] = own.rows[self.pivot[0]][self.pivot[1]]
        shown = tuple(o._replace(row=row) for o, row in zip(own.shown, rows[len(own.rows) :], strict=True))
        return own._replace(rows=rows[: len(own.rows)], shown=shown)

    def _wanted(self, i: int, old: Tableau, new: Tableau) -> Row | None:
        was = self.operands.old_row(i)
        if i in self.block.pending or was >= len(old.all_rows):
            return None
        row, height = new.all_rows[was], len(old.rows)
        if i >= height and self.block.own.shown[i - height].value_sign < 0:
            return [*row[:-1], 2 * old.all_rows[was][-1] - row[-1]]
        return row

    def _is_rounded(self, cell: Cell, value: float, wanted: float, old: Tableau) -> bool:
        if not (self.rounds and self.book.uses([cell], self.operands.old, ROUNDING_FUNCTIONS)):
            return False
        i, j = self.operands.new[cell]
        size = abs(old.all_rows[self.operands.old_row(i)][self.pivot[1]]) + abs(old.rows[self.pivot[0]][j])
        return close(value, wanted, self.case.rubric.tolerance * (1 + size * (i != self.pivot[0])))

    def _may_be_typed(self, cell: Cell) -> bool:
        """A blank is no typed value, and nor is a 0 or 1 that is left over from a unit column."""
        i, j = self.operands.new[cell]
        if self.book.number(cell) is None:
            return True
        was = self.operands.old_row(i)
        return (
            j in self.before.own.basis and self.before.own.all_rows[was][j] == self.block.own.all_rows[i][j]
        )

    def _is_roundabout(self, cell: Cell) -> bool:
        """Whether it gets its number by another way than the pivot, which the nudge cannot test."""
        book, index = self.book, self.index
        if book.uses([cell], self.case.cells, ROUNDABOUT):
            return bool(book.precedents(cell))
        trail = book.trail([cell], self.case.cells)
        blocks = {self.case.cells[source] for source in trail.sources if source in self.case.cells}
        if cell[1] in self.block.frame.objective_rows and index in blocks and index - 1 not in blocks:
            return all(
                source[2] == cell[2] for source in trail.sources if self.case.cells.get(source) == index
            )
        start = index - 1
        while start and (not self.case.blocks[start].pivots or self.case.blocks[start].pending):
            start -= 1
        return any(start <= block < index - 1 for block in blocks)

    def _is_plain_copy(self, cell: Cell) -> bool:
        """Whether its whole row or column is copied, because the pivot leaves that as it is."""
        new = self.operands.new

        def is_copied(other: Cell) -> bool:
            entry = self.operands.wanted(other).get("entry")
            if entry is None or not close(self.book.number(other) or 0, self.book.number(entry) or 0):
                return False
            return other not in self.book.formulas or self.book.precedents(other) <= {entry}

        i, j = new[cell]
        row = [other for other, at in new.items() if at[0] == i]
        column = [other for other, at in new.items() if at[1] == j and at[0] != self.pivot[0]]
        return is_copied(cell) and (
            all(map(is_copied, row)) or (cell in column and all(map(is_copied, column)))
        )

    def _has_typed_input(self, cell: Cell) -> bool:
        trail = self.book.trail([cell], self.case.cells)
        is_typed = any(self.book.anatomy(each).numbers for each in (cell, *trail.helpers))
        return is_typed or any(source not in self.case.cells for source in trail.sources)

    def charges(self, by_fault: dict[Fault, list[Cell]]) -> Iterator[Charge]:
        case, step = self.case, self.case.step_number(self.index)
        if not case.rubric.allow_typed:
            if typed := by_fault["typed"]:
                share = min(1, 0.25 + len(typed) / self._live_cells())
                yield Charge(self._typed_values(typed), "formulas", step, share)
            if multipliers := by_fault["multiplier"]:
                yield Charge(self._typed_multipliers(multipliers), "formulas", step, 0.5)
        if by_fault["luck"] and not self.block.wrong:
            lucky = set(by_fault["luck"])
            for mistake in mistakes(
                case, self.block, lucky, lambda a, b: a[1] == b[1] or same_fill(case, a, b)
            ):
                yield Charge(self._luck(mistake.origins), "formulas", step, 0.5)

    def _live_cells(self) -> int:
        return sum(j not in self.block.own.basis for _, j in self.operands.new.values())

    def _typed_values(self, cells: list[Cell]) -> Finding:
        message = (
            "This number is typed, so it would not follow a change in the tableau before. Use a formula."
        )
        return self.case.finding(cells[0], "typed-value", "typed-value", message + _likewise(cells), cells)

    def _typed_multipliers(self, cells: list[Cell]) -> Finding:
        wanted = self.operands.wanted(cells[0])
        role, source = (
            ("multiplier", wanted["multiplier"]) if "multiplier" in wanted else ("pivot", wanted.get("pivot"))
        )
        message = f"The {role} is typed into this formula."
        if source:
            message += f" Refer to {address(source)} instead, so that the row follows a change there."
        return self.case.finding(
            cells[0], "typed-multiplier", "typed-multiplier", message + _likewise(cells), cells
        )

    def _luck(self, cells: list[Cell]) -> Finding:
        slip, wanted = self.operands.slip(cells[0]), self.operands.wanted(cells[0])
        message = (
            "The value is right only by luck: with other numbers in the tableau before, it would be wrong."
        )
        if slip:
            message += f" {slip.message}"
        elif missing := self.operands.missing(cells[0]):
            message += f" The formula does not use {address(wanted[missing[-1]])}."
        cause = slip.cause if slip else "right-by-luck"
        return self.case.finding(cells[0], "formula", cause, message + _likewise(cells), cells)


def _likewise(cells: list[Cell]) -> str:
    return f" The same goes for {counted(len(cells) - 1, 'more cell')} of this tableau." if cells[1:] else ""
