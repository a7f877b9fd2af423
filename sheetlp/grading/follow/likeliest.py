"""Follow the work from each place where it may begin, and keep the reading that explains most."""

from collections.abc import Iterator
from itertools import chain, pairwise, zip_longest

from sheetlp.grading.follow.block import Frame, Grid, Position
from sheetlp.grading.follow.chain import follow
from sheetlp.grading.follow.match import NAMES_OF_B
from sheetlp.grading.follow.opening import openings, relations_in
from sheetlp.grading.follow.revised import first_inverses
from sheetlp.grading.follow.standard import Form
from sheetlp.grading.follow.work import Opening, Work
from sheetlp.grading.method import is_feasible, objection, outcome, true_goal
from sheetlp.grading.tableau import Tableau
from sheetlp.grading.workbook.book import Book

_INVERSES_TRIED = 12
_OPENINGS_FOLLOWED = 3


def find_work(book: Book, forms: list[Form], tolerance: float) -> Work | None:
    """The work that explains most of the workbook, starting from the first tableau of one of the forms."""
    # A form with split variables or rows comes first, as part of its tableau would pass for a simpler one.
    forms = sorted(forms, key=lambda form: (-len(form.tableau.rows), -len(form.tableau.columns)))
    works: list[Work] = []
    for opening in _worth_following(book, forms, tolerance, works):
        grid = Grid(book, tolerance, opening.form.constants)
        is_table = relations_in(book, opening.block.frame) - {"="}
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
    return work.opening.may_be_data and all(block.wrong and not block.own.shown for block in work.blocks[1:])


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
        if is_statement and any(work.opening.flaws <= bool(work.steps) for work in works):
            break
        for opening in [each for each in doubtful if each.is_statement == is_statement][:_OPENINGS_FOLLOWED]:
            if not any(_lies_within(opening, work) for work in works):
                yield opening
    if not any(work.steps and _is_flawless(work) for work in works):
        yield from _revised_openings(Grid(book, tolerance), forms, works)


def _revised_openings(grid: Grid, forms: list[Form], works: list[Work]) -> Iterator[Opening]:
    # The slack columns of a full tableau are an identity matrix too, and would hide any slip in the others.
    sound = [work for work in works if _is_full(work)]
    full = [block.frame for work in sound for block in work.blocks[: 2 if work.opening.flaws < 2 else 1]]
    for form in (form for form in forms if form.tableau.rows):
        inverses = (b for b in first_inverses(grid, form.tableau) if not any(map(b.frame.overlaps, full)))
        likeliest = sorted(inverses, key=lambda block: not _has_heading_b(grid, block.frame))
        yield from (Opening(form, block, is_statement=True) for block in likeliest[:_INVERSES_TRIED])


def _is_full(work: Work) -> bool:
    """Whether it is surely made of full tableaux, and not of the columns that stand around an inverse."""
    first, *later = work.blocks
    is_doubtful = first.frame.condensed or all(block.wrong and not block.own.shown for block in later)
    return bool(work.steps and first.own.shown) and not (work.opening.flaws and is_doubtful)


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
