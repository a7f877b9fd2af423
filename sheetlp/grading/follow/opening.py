"""The places where the first tableau of a problem may stand, and the ways to read each."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product

from sheetlp.grading.follow.block import Block, Frame, Grid, alike
from sheetlp.grading.follow.match import Match, Need, find_equations
from sheetlp.grading.follow.objectives import is_zj
from sheetlp.grading.follow.rewrite import read_rewrite, real_part
from sheetlp.grading.follow.standard import Form
from sheetlp.grading.follow.work import Opening, missing_slacks
from sheetlp.grading.tableau import Objective
from sheetlp.grading.workbook.book import Book

_PLACES_TRIED = 12
RELATIONS = {"=", "<=", ">=", "≤", "≥", "=<", "=>", "<", ">"}


def openings(grid: Grid, form: Form) -> Iterator[Opening | None]:
    """An opening, or None, for each place tried, so that the forms can take turns."""
    tableau = form.tableau
    if not tableau.rows:
        yield from _bare_objectives(grid, form)
        return
    rows = [i for i, row in enumerate(tableau.rows) if row[-1] or any(row[j] for j in tableau.real_columns)]
    if len(rows) < len(tableau.rows):
        # An equation that says 0 = 0 may well be left out. Only an artificial variable shows that it is not.
        whole = _openings_with(grid, form, list(range(len(tableau.rows))))
        yield from (each for each in whole if each and not each.flaws and _has_own_units(each.block))
    yield from _openings_with(grid, form, rows or [0])


def _openings_with(grid: Grid, form: Form, rows: list[int]) -> Iterator[Opening | None]:
    tableau = form.tableau
    base = real_part(tableau, rows)
    by_role: dict[str, Need] = {"slack": "slack", "probe": "absent"}
    needs = [by_role.get(column.role, "required") for column in base.columns]
    good = 0.0
    for match in find_equations(grid, base, needs, lambda sheet, row: True, _PLACES_TRIED):
        if match.promise < 0.85 * good:
            return
        spare_rows = len(tableau.rows) - len(base.rows)
        block = read_rewrite(grid, match, base, base, needs, spare_rows)
        for columns in _with_twins_swapped(block, match) if block else ():
            other = read_rewrite(grid, match._replace(columns=columns), base, base, needs, spare_rows)
            block = other if other and other.own.shown and not other.wrong else block
        if block is None or not _is_recognizable(block) or _has_zj_for_equation(grid.book, block.frame):
            yield None
            continue
        opening = Opening(form, block, block.frame.condensed or _is_table(grid.book, block))
        yield opening
        if turned := _other_convention(block):
            yield opening._replace(block=turned)
        for columns in _with_helper_as_variable(block, match):
            other = read_rewrite(grid, match._replace(columns=columns), base, base, needs, spare_rows)
            if other and len(other.wrong) <= len(block.wrong):
                yield opening._replace(block=other)
        if not opening.is_statement and opening.flaws <= 2 and _has_own_units(block):
            good = max(good, match.promise * (1 if opening.flaws else 1.08))


def _with_twins_swapped(block: Block, match: Match) -> Iterator[list[int | None]]:
    """Two variables, or a variable and a slack or helper, may have the same column but for the objective."""
    own, places = block.own, block.frame.columns
    if own.shown and all(i < len(own.rows) for i, _ in block.wrong):
        return
    for j, k in islice(_twins(block), _PLACES_TRIED):
        swap = {places[j]: places[k], places[k]: places[j]}
        yield [swap.get(column, column) for column in match.columns]


def twin_openings(opening: Opening) -> Iterator[Opening]:
    """With two columns changed over that are equal in the objective too, as they can be until phase 2."""
    block = opening.block
    own, places = block.own, block.frame.columns
    for j, k in islice(_twins(block), _PLACES_TRIED):
        if all(row[j] == row[k] for row in own.all_rows):
            order = [{j: k, k: j}.get(at, at) for at in range(len(places))]
            columns = tuple(
                own.columns[at]._replace(heading=own.columns[other].heading) for at, other in enumerate(order)
            )
            frame = block.frame._replace(columns=tuple(places[at] for at in order))
            yield opening._replace(block=block._replace(frame=frame, own=own._replace(columns=columns)))


def _twins(block: Block) -> Iterator[tuple[int, ...]]:
    own, alike_columns = block.own, defaultdict[tuple[float, ...], list[int]](list)
    for j, place in enumerate(block.frame.columns[:-1]):
        if place:
            alike_columns[tuple(row[j] for row in own.rows)].append(j)
    for columns in alike_columns.values():
        yield from (pair for pair in combinations(columns, 2) if own.columns[pair[0]].role == "variable")


def _with_helper_as_variable(block: Block, match: Match) -> Iterator[list[int | None]]:
    """After a slip, or with no objective to go by, a helper's column may fit a variable just as well."""
    own, places = block.own, block.frame.columns
    slips = Counter(j for i, j in block.wrong if i < len(own.rows) and own.columns[j].is_real)
    helpers = [k for k, column in enumerate(own.columns) if column.role == "helper"]
    for i, k in product(missing_slacks(block), helpers):
        j = next(j for j in own.real_columns if places[j] is None and own.rows[i][j])
        if all(row[k] == row[j] for row in own.rows):
            yield [places[k] if at == j else column for at, column in enumerate(match.columns)]
    for j, k in product(slips if own.shown else own.real_columns, helpers):
        if (
            sum(row[k] != wanted[j] for row, wanted in zip(own.rows, block.expected, strict=False))
            <= slips[j]
        ):
            yield [places[k] if column == places[j] else column for column in match.columns]


def _other_convention(block: Block) -> Block | None:
    """If half of the objective's signs are wrong, it may be the other half, and the pivots will tell."""
    own, i = block.own, len(block.own.all_rows) - 1
    wrong = {j for row, j in block.wrong if row == i}
    telling = {j for j, entry in enumerate(block.expected[i]) if entry and own.columns[j].is_real}
    if len(own.shown) != 1 or 2 * len(wrong) != len(telling) or not wrong <= telling or own.shown[0].penalty:
        return None
    expected = [-entry if j in telling else entry for j, entry in enumerate(block.expected[i])]
    if not all(alike(own.shown[0].row[j], expected[j]) for j in wrong):
        return None
    return block._replace(
        own=own._replace(shown=(own.shown[0]._replace(factor=-own.shown[0].factor),)),
        expected=[*block.expected[:i], expected],
        wrong=[*(at for at in block.wrong if at[0] != i), *((i, j) for j in telling - wrong)],
    )


def _is_recognizable(block: Block) -> bool:
    """Whether so few of the problem's own numbers are wrong that they are slips, and not another problem."""
    data = [j for j, column in enumerate(block.own.columns) if column.role in ("variable", "b")]
    size = sum(bool(row[j]) for row in block.expected for j in data)
    wrong = [(i, j) for i, j in block.wrong if j in data]
    signs = [(i, j) for i, j in wrong if alike(-block.own.all_rows[i][j], block.expected[i][j])]
    return len(wrong) - 0.7 * len(signs) <= max(1, min(0.26 * size, 3 + 0.02 * size))


def _has_zj_for_equation(book: Book, frame: Frame) -> bool:
    """With a single artificial variable, zj is a multiple of its equation. Only its formula gives it away."""
    return any(is_zj(book, frame, row) for row in frame.rows)


def relations_in(book: Book, frame: Frame) -> set[str]:
    texts, columns = book.sheets[frame.sheet].texts, frame.shown_columns
    inside = range(min(columns), max(columns) + 2)
    return {text for row in frame.rows for c, text in texts.get(row, {}).items() if c in inside} & RELATIONS


def _has_own_units(block: Block) -> bool:
    """Whether every equation has been given a slack or an artificial variable."""
    return all(block.own.role(i) in ("slack", "helper") for i in range(len(block.own.rows)))


def _is_table(book: Book, block: Block) -> bool:
    relations = relations_in(book, block.frame)
    return bool(relations - {"="} or (relations and not _has_own_units(block)))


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
