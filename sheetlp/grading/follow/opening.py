"""Find the first tableau of a problem, and follow the work from the likeliest place."""

from collections.abc import Iterator
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid, alike
from sheetlp.grading.follow.chain import follow
from sheetlp.grading.follow.match import Need, find_equations
from sheetlp.grading.follow.rewrite import read_rewrite, real_part
from sheetlp.grading.follow.standard import Form
from sheetlp.grading.method import outcome
from sheetlp.grading.tableau import Objective
from sheetlp.grading.workbook.book import Book

_PLACES_TRIED = 12
_OPENINGS_FOLLOWED = 4
_RELATIONS = {"<=", ">=", "≤", "≥", "=<", "=>", "<", ">"}


class Opening(NamedTuple):
    form: Form
    block: Block
    is_statement: bool
    """Whether it may be only a table of the problem's data, as it lacks slacks or has relations in it."""

    @property
    def flaws(self) -> int:
        block = self.block
        return len(block.wrong) + len(missing_slacks(block)) + lacks_objective(block)


class Work(NamedTuple):
    form: Form
    blocks: list[Block]
    grid: Grid
    """What is left of the workbook."""
    opening: Opening

    @property
    def steps(self) -> int:
        return sum(bool(block.pivots) for block in self.blocks)


def missing_slacks(block: Block) -> list[int]:
    """The rows of a full tableau whose slack has no column."""
    own, frame = block.own, block.frame
    absent = [
        j for j, column in enumerate(own.columns) if column.role == "slack" and frame.columns[j] is None
    ]
    return [] if frame.condensed else [i for j in absent for i, row in enumerate(own.rows) if row[j]]


def lacks_objective(block: Block) -> bool:
    is_starting = any(column.role in ("helper", "lift") for column in block.own.columns)
    return not block.own.shown and not is_starting and any(block.own.gain)


def find_work(book: Book, forms: list[Form], tolerance: float) -> Work | None:
    openings = sorted(
        (opening for form in forms for opening in _openings(Grid(book, tolerance, form.constants), form)),
        key=lambda opening: (
            opening.is_statement,
            opening.flaws - 0.1 * len(opening.form.tableau.rows) - 0.01 * len(opening.form.tableau.columns),
            opening.block.frame.corner,
        ),
    )
    works: list[Work] = []
    tried = [o for o in openings if not o.is_statement][:_OPENINGS_FOLLOWED]
    for opening in tried + [o for o in openings if o.is_statement][:2]:
        if any(_lies_within(opening, work) for work in works):
            continue
        grid = Grid(book, tolerance, opening.form.constants)
        works.append(Work(opening.form, follow(grid, opening.block), grid, opening))
        if _is_settled(works[-1]):
            break
    return max(works, key=_merit, default=None)


def _lies_within(opening: Opening, work: Work) -> bool:
    """Whether an opening is only a later tableau of work that has been followed, seen as a flawed first."""
    corner = opening.block.frame.cell((0, 0))
    return opening.flaws > work.opening.flaws and any(corner in b.frame.cells() for b in work.blocks[1:])


def _is_settled(work: Work) -> bool:
    if any(block.wrong for block in work.blocks) or work.opening.flaws:
        return False
    return any(outcome(block.own, 1e-7) for block in work.blocks) and (
        work.steps > 0 or not work.opening.is_statement
    )


def _merit(work: Work) -> float:
    is_table = work.opening.is_statement and not work.steps
    steps = sum(block.agreement for block in work.blocks if block.pivots)
    return (
        steps
        - 0.3 * work.opening.flaws
        + 0.5 * _is_settled(work)
        - 2 * is_table
        + 0.01 * len(work.form.row_names)
    )


def _openings(grid: Grid, form: Form) -> Iterator[Opening]:
    tableau = form.tableau
    if not tableau.rows:
        yield from _bare_objectives(grid, form)
        return
    # An equation that says 0 = 0 may well be left out, and changes nothing if it is there.
    rows = [i for i, row in enumerate(tableau.rows) if row[-1] or any(row[j] for j in tableau.real_columns)]
    base = real_part(tableau, rows or [0])
    by_role: dict[str, Need] = {"slack": "slack", "probe": "absent"}
    needs = [by_role.get(column.role, "required") for column in base.columns]
    good = 0.0
    for match in find_equations(grid, base, needs, lambda sheet, row: True, _PLACES_TRIED):
        if match.promise < 0.85 * good:
            return
        block = read_rewrite(grid, match, base, base, needs)
        if block is None or not _is_recognizable(block):
            continue
        opening = Opening(form, block, block.frame.condensed or _has_relations(grid.book, block.frame))
        yield opening
        if not opening.is_statement and opening.flaws <= 2:
            good = max(good, match.promise * (1 if opening.flaws else 1.17))


def _is_recognizable(block: Block) -> bool:
    """Whether so few of the problem's own numbers are wrong that they are slips, and not another problem."""
    data = [j for j, column in enumerate(block.own.columns) if column.role in ("variable", "b")]
    size = sum(bool(row[j]) for row in block.expected for j in data)
    wrong = [(i, j) for i, j in block.wrong if j in data]
    signs = [(i, j) for i, j in wrong if alike(-block.own.all_rows[i][j], block.expected[i][j])]
    return len(wrong) - 0.7 * len(signs) <= max(1, min(0.26 * size, 3 + 0.02 * size))


def _has_relations(book: Book, frame: Frame) -> bool:
    texts, columns = book.sheets[frame.sheet].texts, frame.shown_columns
    inside = range(min(columns), max(columns) + 2)
    return any(
        text in _RELATIONS and c in inside for row in frame.rows for c, text in texts.get(row, {}).items()
    )


def _bare_objectives(grid: Grid, form: Form) -> Iterator[Opening]:
    """Without constraints, a tableau is no more than the objective row."""
    tableau, width = form.tableau, len(form.tableau.columns) - 1
    for sheet, row, left in grid.cells():
        found = [grid.line(sheet, row).get(column) for column in range(left, left + width)]
        for factor in (1, -1):
            if all(
                n is not None and alike(n, factor * cost)
                for n, cost in zip(found, tableau.gain, strict=False)
            ):
                frame = Frame(sheet, (), (*range(left, left + width), None), objective_rows=(row,))
                own = tableau._replace(
                    shown=(Objective([factor * cost for cost in tableau.gain], factor, 0),)
                )
                yield Opening(form, Block(frame, own, tableau, own.all_rows, []), False)
                return
