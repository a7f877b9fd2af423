"""Which pivot the student meant, judged by the traces that it leaves even in a tableau full of mistakes."""

from collections import Counter

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, Reading, alike, common_scale
from sheetlp.grading.follow.pivot import read_pivot
from sheetlp.grading.follow.places import keeps_units
from sheetlp.grading.method import objection
from sheetlp.grading.tableau import Tableau
from sheetlp.grading.workbook.references import ROUNDABOUT


def possible_pivots(last: Block) -> list[Position]:
    """Those on a basic column too, if it has not been cleared: that finishes a step, or prices a row out."""
    own = last.own
    residues = [
        1e-15 * max((abs(entry) for entry in row[:-1] if entry == entry), default=0) for row in own.rows
    ]
    found = []
    for j, column in enumerate(own.columns):
        if column.role in ("objective", "probe", "b"):
            continue
        rows = [i for i, row in enumerate(own.rows) if abs(row[j]) > residues[i]]
        if j not in own.basis:
            found += [(i, j) for i in rows]
        elif (home := own.basis.index(j)) in rows and sum(abs(row[j]) > 1e-7 for row in own.all_rows) > 1:
            found.append((home, j))
    return found


def likely_pivots(grid: Grid, last: Block, place: Frame) -> list[Position]:
    own = last.own
    readings = [place.read(grid.line(place.sheet, row)) for row in place.all_rows]
    height = len(own.rows)
    uses = [sum(not abs(reading[j] or 0) < 1e-7 for reading in readings) for j in range(len(own.columns))]
    divisions = [common_scale(reading, row) for reading, row in zip(readings, own.rows, strict=False)]
    sizes = [max(sum(map(bool, reading)), 1) for reading in readings]

    def evidence(pivot: Position) -> float:
        i, j = pivot
        scale, agreeing = divisions[i]
        leaving, element, entry = own.basis[i], own.rows[i][j], readings[i][j]
        divided = agreeing / sizes[i] * (1 + (2 if scale != 1 else 0.5) * alike(abs(scale * element), 1))
        if place.revised:
            return _share_eliminated(own, readings, pivot)
        if place.condensed or entry is None:
            return divided + 2 * alike(abs((entry or 0) * element), 1)
        cleared = 2 / max(uses[j] + (not entry), 1) + (entry == 1)
        priced = any(
            row[j] and not new[j] for row, new in zip(own.all_rows[height:], readings[height:], strict=True)
        )
        return divided + cleared + priced + (leaving is not None and uses[leaving] > 1)

    return sorted(possible_pivots(last), key=lambda pivot: -evidence(pivot))


def exact_pivot(grid: Grid, last: Block, place: Frame) -> Block | None:
    """The place read as a pivot without a flaw, if it is one."""
    if place.revised and looks_copied(grid, last, place):
        idle = _idle_pivot(grid, last, place)
        return idle and read_pivot(grid, last, place, (idle,))
    if not keeps_units(grid, last, place):
        return None
    begun = last.pivots[:1] if last.pending else ()
    for pivot in dict.fromkeys(
        [*likely_pivots(grid, last, place)[:2], *begun, *_divisions(grid, last, place)]
    ):
        if block := read_pivot(grid, last, place, (pivot,), exactly=True):
            twin = _among_twins(grid, last, place, block)
            return block if twin == pivot else read_pivot(grid, last, place, (twin,), exactly=True) or block
    return None


def _divisions(grid: Grid, last: Block, place: Frame) -> list[Position]:
    """If a single equation has changed, the pivots that would have begun by dividing it."""
    readings = [place.read(grid.line(place.sheet, row)) for row in place.rows]
    changed = [
        (i, reading)
        for i, (reading, old) in enumerate(zip(readings, last.own.rows, strict=True))
        if not all(found is None or alike(found, was) for found, was in zip(reading, old, strict=True))
    ]
    if len(changed) != 1:
        return []
    row, reading = changed[0]
    return [(i, j) for i, j in possible_pivots(last) if i == row and reading[j] == 1][:2]


def looks_copied(grid: Grid, last: Block, place: Frame) -> bool:
    own = last.own
    columns = range(len(own.columns)) if place.revised else own.real_columns
    for row, old in zip(place.rows, own.rows, strict=True):
        reading = place.read(grid.line(place.sheet, row))
        if not all(reading[j] is None or alike(abs(reading[j] or 0), abs(old[j])) for j in columns):
            return False
    return True


def is_made_by_elimination(grid: Grid, last: Block, copy: Frame) -> bool:
    """Whether what looks like a copy is a pivot whose multipliers have all slipped onto zeros."""
    if len(copy.rows) != len(last.frame.rows) or not copy.rows:
        return False
    down = min(copy.rows) - min(last.frame.rows)
    across = copy.shown_columns[-1] - last.frame.shown_columns[-1]
    links = Links(grid, last, last.frame.moved(copy.sheet, down, across))
    # A free variable that has a unit column already is brought in by a pivot that rightly changes nothing.
    idle = [j for j in last.own.basis if j is not None and last.own.columns[j].free]
    return links.share > 0.5 and not any(j in idle for j, _ in links.columns.most_common(1))


def _share_eliminated(own: Tableau, readings: list[Reading], pivot: Position) -> float:
    """How much of one column on the sheet is as a pivot on an unseen column would leave it."""
    r, c = pivot
    j = max(
        (j for j, entry in enumerate(readings[r]) if entry is not None), key=lambda j: abs(own.rows[r][j])
    )
    divided = own.rows[r][j] / own.rows[r][c]
    wanted = [divided if i == r else row[j] - row[c] * divided for i, row in enumerate(own.rows)]
    is_idle = all(row[c] == (i == r) for i, row in enumerate(own.rows))
    return (
        sum(
            abs((reading[j] or 0) - entry) <= 1e-7 + 0.005 * abs(entry)
            for reading, entry in zip(readings, wanted, strict=True)
        )
        - 0.5 * is_idle
    )


def _idle_pivot(grid: Grid, last: Block, place: Frame) -> Position | None:
    """In the revised method, a pivot on what is a unit column already changes only a label."""
    own = last.own
    idle = [
        (r, c)
        for r, c in possible_pivots(last)
        if all(abs(row[c] - (i == r)) < 1e-9 for i, row in enumerate(own.rows))
    ]
    return next((pivot for pivot in idle if _is_labelled(grid, own, place, pivot)), None)


def _is_labelled(grid: Grid, own: Tableau, place: Frame, pivot: Position) -> bool:
    labels = grid.book.sheets[place.sheet].texts.get(place.rows[pivot[0]], {})
    beside = [text for column, text in labels.items() if 0 < place.corner[2] - column <= 3]
    return own.columns[pivot[1]].label.rstrip("'") in (text.rstrip("'") for text in beside)


def _among_twins(grid: Grid, last: Block, place: Frame, block: Block) -> Position:
    """Of columns that are equal in the rows done, only formulas and labels can tell which entered."""
    pivot, pending = block.pivots[0], block.pending
    rows, (row, column) = [each for i, each in enumerate(last.own.all_rows) if i not in pending], pivot
    entries = last.own.rows[row]
    twins = [
        (row, j)
        for j, entry in enumerate(entries[:-1])
        if entry
        and last.own.columns[j].role != "probe"
        and (entry == entries[column] or ((last.scaled or block.scaled) and not pending))
        and all(each[j] * entries[column] == each[column] * entry for each in rows)
    ]
    if len(twins) < 2:
        return pivot
    own, links = last.own, Links(grid, last, place)

    def evidence(twin: Position) -> tuple[float, bool, bool, float]:
        return (
            links.support(twin),
            _is_labelled(grid, own, place, twin),
            objection(own, twin) is None,
            own.gain[twin[1]],
        )

    return max(twins, key=evidence)


def several_pivots(own: Tableau, readings: list[Reading]) -> list[tuple[Position, ...]]:
    """The pivots, in either order, that would give all the new unit columns if tableaux were skipped."""
    pivots = {}
    for j in range(len(own.columns) - 1):
        used = [i for i, reading in enumerate(readings) if not abs(reading[j] or 0) < 1e-7]
        if (
            len(used) == 1
            and readings[used[0]][j] == 1
            and (used[0] not in pivots or own.basis[used[0]] == j)
        ):
            pivots[used[0]] = j
    new = tuple((i, j) for i, j in pivots.items() if own.basis[i] != j)
    return [new, new[::-1]] if len(new) > 1 else []


class Links:
    """What the formulas in a place refer to, by position in the last tableau or in the place itself."""

    def __init__(self, grid: Grid, last: Block, place: Frame) -> None:
        book, old, new = grid.book, last.frame.cells(), place.cells()
        self.rows: Counter[int] = Counter()
        self.columns: Counter[int] = Counter()
        linked = 0
        for cell, (i, j) in new.items():
            # A formula that picks or looks up a number refers to cells that it makes no use of.
            is_plain = cell in book.formulas and ROUNDABOUT.isdisjoint(book.anatomy(cell).functions)
            named = book.precedents(cell) if is_plain else ()
            positions = {old.get(each) or new[each] for each in named if each in old or each in new}
            self.rows.update({row for row, _ in positions if row != i})
            self.columns.update({column for _, column in positions if column != j})
            linked += any(old.get(each) == (i, j) for each in named) and any(row != i for row, _ in positions)
        self.size = len(new)
        self.share = linked / self.size
        """Of the cells that take up their own entry and one of another row, as an elimination does."""

    def support(self, pivot: Position) -> float:
        return (self.rows[pivot[0]] + self.columns[pivot[1]]) / (2 * self.size)
