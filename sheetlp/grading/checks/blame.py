"""Trace wrong cells to where each mistake starts, so that it is charged once."""

from collections.abc import Callable
from math import copysign
from typing import NamedTuple

from sheetlp.grading.checks.case import Case
from sheetlp.grading.follow.block import Block
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import Cell, shape

_SUSPECTS_TRIED = 12


class Mistake(NamedTuple):
    origins: list[Cell]
    """The cells in which it was made, in reading order."""
    heirs: set[Cell]
    """Cells that are wrong because they are computed from those."""


def mistakes(
    case: Case, block: Block, wrong: set[Cell], are_one: Callable[[Cell, Cell], bool]
) -> list[Mistake]:
    parents = {cell: _wrong_parents(case, block, cell, wrong) for cell in wrong}
    found: list[Mistake] = []
    for cell in sorted(cell for cell in wrong if not parents[cell]) or [min(wrong)]:
        same = [mistake for mistake in found if any(are_one(cell, other) for other in mistake.origins)]
        origins = sorted([cell, *(origin for mistake in same for origin in mistake.origins)])
        found = [*(mistake for mistake in found if mistake not in same), Mistake(origins, set())]
    found.sort(key=lambda mistake: mistake.origins[0])
    for cell in (cell for cell in wrong if parents[cell]):
        ancestors = parents[cell].union(*(parents[parent] for parent in parents[cell]))
        next((m for m in found if ancestors.intersection(m.origins)), found[0]).heirs.add(cell)
    return found


def _wrong_parents(case: Case, block: Block, cell: Cell, wrong: set[Cell]) -> set[Cell]:
    if cell in case.book.formulas and (sources := case.book.trail([cell], case.cells).sources):
        return (sources & wrong) - {cell}
    # Typed work leaves no references, but each row is made from the new pivot row, and zj from them all.
    frame = block.frame
    if cell[1] in frame.objective_rows:
        return {(cell[0], row, cell[2]) for row in frame.rows} & wrong if block.pivots else set()
    above = {(cell[0], frame.rows[row], cell[2]) for row, _ in block.pivots}
    return (above & wrong) - {cell} if len(block.pivots) == 1 else set()


def same_fill(case: Case, a: Cell, b: Cell) -> bool:
    formulas = case.book.formulas
    return a in formulas and b in formulas and shape(formulas[a], a) == shape(formulas[b], b)


def culprit_outside(case: Case, block: Block, mistake: Mistake) -> tuple[Cell, float] | None:
    """A cell beside the tableau, such as a cB or a multiplier, and the number that would put all right."""
    # An objective's value is left aside if it can be, as a wrong row does not show which sign is meant.
    values = {(block.frame.sheet, row, block.frame.columns[-1]) for row in block.frame.objective_rows}
    # A basic column has nothing rounded in it, and so tells the right number exactly.
    basic = {block.frame.columns[j] for j in block.own.basis if j is not None}
    book, cell = case.book, min(mistake.origins, key=lambda at: (at in values, at[2] not in basic))
    trail = book.trail([cell], case.cells)
    suspects = [
        c for c in sorted(trail.sources | trail.helpers) if c not in case.cells and book.number(c) is not None
    ]
    if not suspects or len(suspects) > _SUSPECTS_TRIED:
        return None
    positions = block.frame.cells()
    others = {block.frame.cell(position) for position in block.wrong} - {*mistake.origins, *mistake.heirs}
    wanted = {
        c: block.frame.sign(j) * block.expected[i][j] for c, (i, j) in positions.items() if c in book.formulas
    }
    data = {abs(column.cost) for column in block.own.columns} | {0, 1}
    slack, cures = 1e-6 + case.margin(block) * sum(data), []
    # In the other columns, what has been rounded is also multiplied by M.
    loose = slack + case.margin(block) * sum(abs(o.penalty) for o in block.own.shown) * len(block.own.rows)
    for suspect in suspects:
        for value in _solve(case, list(wanted), cell, suspect, wanted[cell]):
            value = _nearest_datum(value, data, slack) if slack > 1e-4 else value
            results = book.what_if(wanted, case.cells, {suspect: value})
            if all(
                close(results[c], wanted[c], slack if c[2] == cell[2] else loose)
                for c in wanted
                if c not in others and (c == cell or c not in values)
            ):
                cures.append((suspect, value))

    def rank(cure: tuple[Cell, float]) -> tuple[bool, bool]:
        is_typed = cure[0] not in book.formulas
        return not (is_typed and any(close(abs(cure[1]), number, 1e-6) for number in data)), is_typed

    ranked = sorted(cures, key=rank)
    # If a formula and the one typed number behind it would do equally well, the number is where it starts.
    typed = [cure for cure in ranked if cure[0] not in book.formulas]
    if ranked and len(typed) == 1 and len(book.precedents(ranked[0][0])) == 1:
        return typed[0]
    return ranked[0] if ranked else None


def _nearest_datum(value: float, data: set[float], slack: float) -> float:
    """In rounded work, a number that is nearly one of the problem's own stands for that one."""
    nearest = min(data, key=lambda size: abs(abs(value) - size))
    return copysign(nearest, value) if abs(abs(value) - nearest) < 0.02 * nearest + slack else value


def _solve(case: Case, cells: list[Cell], cell: Cell, suspect: Cell, wanted: float) -> list[float]:
    """What the suspect must hold for a cell to be right, if it is a term or factor there, or a divisor."""
    now, found = case.book.number(suspect) or 0.0, case.book.number(cell) or 0.0
    other = now + 1 + abs(now)
    moved = case.book.what_if(cells, case.cells, {suspect: other})[cell] - found
    if not abs(moved) > 1e-12:
        return []
    share = (wanted - found) / moved
    inverse = 1 / now + share * (1 / other - 1 / now) if now else 0
    return [now + share * (other - now), *([1 / inverse] if inverse else [])]
