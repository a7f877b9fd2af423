"""Find the first tableau of a problem, and follow the work from the likeliest place."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, combinations, islice, pairwise, product, zip_longest
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, alike
from sheetlp.grading.follow.chain import follow
from sheetlp.grading.follow.guess import is_made_by_elimination
from sheetlp.grading.follow.match import NAMES_OF_B, Match, Need, find_equations
from sheetlp.grading.follow.revised import first_inverses
from sheetlp.grading.follow.rewrite import read_rewrite, real_part
from sheetlp.grading.follow.standard import Form
from sheetlp.grading.method import is_feasible, objection, outcome, true_goal
from sheetlp.grading.tableau import Objective, Tableau
from sheetlp.grading.workbook.book import Book

_PLACES_TRIED = 12
_OPENINGS_FOLLOWED = 3
RELATIONS = {"=", "<=", ">=", "≤", "≥", "=<", "=>", "<", ">"}


class Opening(NamedTuple):
    form: Form
    block: Block
    is_statement: bool
    """Whether it may be only a table of the problem's data, as it lacks slacks or has relations in it."""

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
        found = sum(not block.own.shown for block in self.blocks)
        for before, block in pairwise(self.blocks):
            found += before.frame.shape != block.frame.shape
            found += bool(block.scaled and not block.pivots)
            found += block.pivots != before.pivots and any(i < len(before.own.rows) for i in before.pending)
            found += not block.pivots and is_made_by_elimination(self.grid, before, block.frame)
        return found

    def covers(self, other: "Work") -> bool:
        """Whether it accounts for all that another reading does, and as plainly. If not, it may hide a slip."""
        telling = sum(bool(block.own.shown or block.wrong or block.frame.revised) for block in other.blocks)
        has_all = len(self.blocks) >= telling and self.explained >= other.explained
        return has_all and self.oddities <= other.oddities


def missing_slacks(block: Block) -> list[int]:
    """The rows of a full tableau whose slack has no column."""
    own, frame = block.own, block.frame
    absent = [
        j for j, column in enumerate(own.columns) if column.role == "slack" and frame.columns[j] is None
    ]
    rows = [i for j in absent for i, row in enumerate(own.rows) if row[j]]
    return [] if frame.condensed or frame.revised else rows


def find_work(book: Book, forms: list[Form], tolerance: float) -> Work | None:
    """The work that explains most of the workbook, starting from the first tableau of one of the forms."""
    # A form with split variables or rows comes first, as part of its tableau would pass for a simpler one.
    forms = sorted(forms, key=lambda form: (-len(form.tableau.rows), -len(form.tableau.columns)))
    works: list[Work] = []
    for opening in _worth_following(book, forms, tolerance, works):
        grid = Grid(book, tolerance, opening.form.constants)
        is_table = _relations(book, opening.block.frame) - {"="}
        blocks = [opening.block] if is_table else list(follow(grid, opening.block))
        work = Work(opening.form, blocks, grid, opening)
        if _leads_nowhere(work):
            work = work._replace(blocks=work.blocks[:1])
        if opening.block.frame.revised:
            is_enough = bool(work.steps) and _is_flawless(work)
            if work.steps and not is_enough and len(opening.block.frame.rows) == 1:
                # Any 1 passes for the inverse of a single equation, so only flawless work shows that it is.
                continue
        else:
            is_enough = not (opening.flaws or opening.is_statement) and _is_whole(work)
        if is_enough:
            return work
        works.append(work)
    return max(works, key=_merit, default=None)


def _leads_nowhere(work: Work) -> bool:
    """Whether a table of data is followed by nothing that is right or has an objective."""
    is_table = work.opening.is_statement and not work.opening.block.frame.revised
    return is_table and all(block.wrong and not block.own.shown for block in work.blocks[1:])


def _worth_following(book: Book, forms: list[Form], tolerance: float, works: list[Work]) -> Iterator[Opening]:
    """Flawless first tableaux, then flawed, condensed and revised ones. `works` grows meanwhile."""
    searches = [openings(Grid(book, tolerance, form.constants), form) for form in forms]
    doubtful: list[Opening] = []
    for opening in filter(None, chain.from_iterable(zip_longest(*searches))):
        if opening.flaws or opening.is_statement:
            doubtful.append(opening)
        elif not any(_lies_within(opening, work) for work in works):
            yield opening
    doubtful.sort(key=lambda opening: (opening.flaws, opening.block.frame.corner))
    for is_statement in (False, True):
        if is_statement and any(work.steps or not work.opening.flaws for work in works):
            break
        for opening in [each for each in doubtful if each.is_statement == is_statement][:_OPENINGS_FOLLOWED]:
            if not any(_lies_within(opening, work) for work in works):
                yield opening
    if not any(work.steps and _is_flawless(work) for work in works):
        yield from _revised_openings(Grid(book, tolerance), forms, works)


def _revised_openings(grid: Grid, forms: list[Form], works: list[Work]) -> Iterator[Opening]:
    # The slack columns of a full tableau are an identity matrix too, and would hide any slip in the others.
    sound = [work for work in works if work.steps and work.blocks[0].own.shown]
    full = [block.frame for work in sound for block in work.blocks[: 2 if work.opening.flaws < 2 else 1]]
    for form in (form for form in forms if form.tableau.rows):
        inverses = (b for b in first_inverses(grid, form.tableau) if not any(map(b.frame.overlaps, full)))
        likeliest = sorted(inverses, key=lambda block: not _has_heading_b(grid, block.frame))
        yield from (Opening(form, block, is_statement=True) for block in likeliest[:_PLACES_TRIED])


def _has_heading_b(grid: Grid, frame: Frame) -> bool:
    return grid.headings(frame).get(frame.columns[-1] or 0, "").casefold() in NAMES_OF_B


def _lies_within(opening: Opening, work: Work) -> bool:
    """Whether an opening is only a later tableau of work that has been followed."""
    frame = opening.block.frame
    corner = frame.cell((0, len(frame.columns) - 1))
    later = (block.frame for block in work.blocks if block.frame.corner > work.blocks[0].frame.corner)
    return any(corner in other.cells() for other in later)


def _is_flawless(work: Work) -> bool:
    is_right = not any(block.wrong or (block.pending and block is work.blocks[-1]) for block in work.blocks)
    keeps_objective = all(block.own.shown or not work.blocks[0].own.shown for block in work.blocks)
    return is_right and keeps_objective and any(outcome(block.own, 1e-7) for block in work.blocks)


def _is_whole(work: Work) -> bool:
    """Whether there is no need to look further: it has ended well, or has steps that are mostly right."""
    first = work.blocks[0].own
    if None in first.basis or any(
        (block.wrong and not block.pivots) or not block.own.shown for block in work.blocks
    ):
        return False
    if any(after.frame.corner[:2] < block.frame.corner[:2] for block, after in pairwise(work.blocks)):
        return False
    steps = [block.agreement for block in work.blocks if block.pivots]
    # What passes for a helper may be a real column of another form of the problem.
    has_helpers = any(column.role == "helper" for column in first.columns)
    if _is_flawless(work) and (steps or not has_helpers):
        return True
    has_footing = is_feasible(first, 1e-7) or all(
        row[j or 0] > 0 for row, j in zip(first.rows, first.basis, strict=True)
    )
    return sum(steps) > 0.7 * len(steps) and has_footing and not has_helpers


def _merit(work: Work) -> float:
    blocks, opening, first = work.blocks, work.opening, work.blocks[0].own
    steps = sum(block.agreement / (1 + bool(block.wrong)) for block in blocks if block.pivots)
    oddities: float = opening.flaws + first.basis.count(None)
    oddities += sum(not (block.own.shown or block.frame.revised) for block in blocks)
    oddities += sum(bool(block.wrong) for block in blocks[1:] if not block.pivots)
    oddities += sum(after.frame.corner < block.frame.corner for block, after in pairwise(blocks))
    oddities += 0.1 * sum(_is_unlikely(a.own, b.pivots[0]) for a, b in pairwise(blocks) if b.pivots)
    oddities += 0.1 * (outcome(blocks[-1].own, 1e-7) is None)
    oddities += 5 * (opening.is_statement and not steps)
    return (
        steps
        - 0.3 * oddities
        + 0.5 * _is_whole(work)
        + 0.1 * (len(first.rows) + len(first.real_columns))
        + 0.001 * len(blocks)
    )


def _is_unlikely(tableau: Tableau, pivot: Position) -> bool:
    """Whether a pivot goes against the student's own objective row, as this reading of it has it."""
    gain = true_goal(tableau)[pivot[1]]
    return bool(objection(tableau, pivot)) or (gain < 0 if is_feasible(tableau, 1e-7) else gain > 0)


def openings(grid: Grid, form: Form) -> Iterator[Opening | None]:
    """An opening, or None, for each place tried, so that the forms can take turns."""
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
        spare_rows = len(tableau.rows) - len(base.rows)
        block = read_rewrite(grid, match, base, base, needs, spare_rows)
        for columns in _with_twins_swapped(block, match) if block and block.wrong else ():
            other = read_rewrite(grid, match._replace(columns=columns), base, base, needs, spare_rows)
            block = other if other and not other.wrong else block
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
    if all(i < len(own.rows) for i, _ in block.wrong):
        return
    for j, k in islice(_twins(block), _PLACES_TRIED):
        swap = {places[j]: places[k], places[k]: places[j]}
        yield [swap.get(column, column) for column in match.columns]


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
    cells = [frame.cell((i, 0)) for i in range(len(frame.rows))]
    sums = (cell for cell in cells if cell in book.formulas and "SUMPRODUCT" in book.anatomy(cell).functions)
    return any(not book.precedents(cell).isdisjoint(cells) for cell in sums)


def _relations(book: Book, frame: Frame) -> set[str]:
    texts, columns = book.sheets[frame.sheet].texts, frame.shown_columns
    inside = range(min(columns), max(columns) + 2)
    return {text for row in frame.rows for c, text in texts.get(row, {}).items() if c in inside} & RELATIONS


def _has_own_units(block: Block) -> bool:
    """Whether every equation has been given a slack or an artificial variable."""
    return all(block.own.role(i) in ("slack", "helper") for i in range(len(block.own.rows)))


def _is_table(book: Book, block: Block) -> bool:
    relations = _relations(book, block.frame)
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
