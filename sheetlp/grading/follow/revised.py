"""The revised method: a tableau of which only B⁻¹ and b are on the sheet, and the rest is carried unseen."""

from collections.abc import Iterator
from itertools import islice, product
from math import copysign

from sheetlp.grading.follow.block import Block, Frame, Grid, alike
from sheetlp.grading.follow.rewrite import with_blanks
from sheetlp.grading.tableau import Column, Row, Tableau, times


def first_inverses(grid: Grid, tableau: Tableau) -> Iterator[Block]:
    """Each identity matrix that has the problem's b beside it, as it is or lifted."""
    height = len(tableau.rows)
    for sheet, top, left in grid.cells():
        if not all(_is_unit_row(grid, sheet, top + i, left, i, height) for i in range(height)):
            continue
        rows = tuple(range(top, top + height))
        # Prices of 0 beside an objective's value of 1 look like the row of a lift.
        lifts = dict.fromkeys((_is_unit_row(grid, sheet, top + height, left, height, height + 1), False))
        for is_lifted, b, b_sign in product(lifts, (left + height, left - 1), (1, -1)):
            shown = [b_sign * grid.line(sheet, row).get(b, 0.0) for row in rows]
            own, units = _with_units(tableau, None if is_lifted else shown)
            columns = (
                *(left + units.index(j) if j in units else None for j in range(len(own.columns) - 1)),
                b,
            )
            frame = Frame(sheet, rows, columns, b_sign, revised=True)
            block = Block(frame, own, own, own.rows, [])
            if found := _lifted(grid, block, _grown(frame)) if is_lifted else _if_there(grid, block):
                yield found


def _is_unit_row(grid: Grid, sheet: int, row: int, left: int, one: int, width: int) -> bool:
    line = grid.line(sheet, row)
    return line.get(left + one) == 1 and all(line.get(left + j, 0) == (j == one) for j in range(width))


def _with_units(tableau: Tableau, b: Row | None) -> tuple[Tableau, list[int]]:
    """The equations with the signs that b shows, and for each its slack, or else an artificial variable."""
    rows, units, lacking = [], [], list[int]()
    for i, (row, slack) in enumerate(zip(tableau.rows, tableau.basis, strict=True)):
        usual = 1 if slack is None else row[slack]
        rows.append(times(copysign(1, b[i] * row[-1]) if b and b[i] * row[-1] else usual, row))
        if slack is None or rows[-1][slack] < 0:
            slack = len(row) - 1 + len(lacking)
            lacking.append(i)
        units.append(slack)
    helpers = [Column("helper", "an artificial variable")] * len(lacking)
    return (
        Tableau(
            (*tableau.columns[:-1], *helpers, tableau.columns[-1]),
            [[*row[:-1], *(float(i == k) for k in lacking), row[-1]] for i, row in enumerate(rows)],
            tuple(units),
            with_blanks(tableau.gain, len(lacking)),
        ),
        units,
    )


def next_inverse(grid: Grid, first: Block, last: Block) -> Block | None:
    """The inverse once more: as it is, or with the row and column of a lift added or dropped.

    A lift may also start afresh from the identity, and the columns of the first basis return after it.
    """
    frame, own = last.frame, last.own
    if any(column.role == "lift" for column in own.columns):
        read, frames = _landed, [_shrunk(first.frame) if first.own.columns == own.columns else first.frame]
    else:
        left = min(filter(None, frame.columns[:-1]))
        afresh = [left + own.basis.index(j) if j in own.basis else None for j in range(len(own.columns) - 1)]
        read, frames = _lifted, [_grown(frame), _grown(frame._replace(columns=(*afresh, frame.columns[-1])))]
    rows = (row for row in grid.sheets[frame.sheet] if row > max(frame.rows))
    for row in islice(rows, 2 * len(own.columns) + 8):
        for shape in frames:
            if block := read(grid, last, shape.moved(frame.sheet, row - shape.rows[0], 0)):
                return block
        place = frame.moved(frame.sheet, row - frame.rows[0], 0)
        if block := _if_there(grid, Block(place, own, last.truth, own.rows, [])):
            return block
    return None


def _grown(frame: Frame) -> Frame:
    """The frame with one more row, the unseen lift, and one more column at the right of the inverse."""
    *columns, b = frame.columns
    new = max(filter(None, columns)) + 1
    return frame._replace(
        rows=(*frame.rows, max(frame.rows) + 1), columns=(*columns, None, new, b and b + (b == new))
    )


def _shrunk(frame: Frame) -> Frame:
    *columns, _, gone, b = frame.columns
    return frame._replace(rows=frame.rows[:-1], columns=(*columns, b and gone and b - (b > gone)))


def _lifted(grid: Grid, last: Block, place: Frame) -> Block | None:
    """What has been added to each b tells the lift's unseen column."""
    own = last.own
    b = [place.read(grid.line(place.sheet, row))[-1] or 0.0 for row in place.rows]
    if b[-1] != 1:
        return None
    rows = [
        [*row[:-1], 0.0 if alike(new, row[-1]) else new - row[-1], 0.0, new]
        for row, new in zip(own.rows, b, strict=False)
    ]
    if min(b[i] for i in (*own.restricted_rows(), -1)) < -1e-9 or any(row[-3] < 0 for row in rows):
        return None
    added = Column("lift", "the lifting variable"), Column("helper", "the slack of the lift")
    lifted = Tableau(
        (*own.columns[:-1], *added, own.columns[-1]),
        [*rows, [*[0.0] * (len(own.columns) - 1), 1.0, 1.0, 1.0]],
        (*own.basis, len(own.columns)),
        with_blanks(own.gain, 2),
    )
    return _if_there(grid, Block(place, lifted, lifted, lifted.rows, []))


def _landed(grid: Grid, last: Block, place: Frame) -> Block | None:
    own = last.own
    kept = [i for i in range(len(own.rows)) if own.role(i) != "lift"]
    if len(kept) != len(place.rows) or len(own.columns) - 2 in own.basis:
        return None
    landed = Tableau(
        (*own.columns[:-3], own.columns[-1]),
        [[*own.rows[i][:-3], own.rows[i][-1]] for i in kept],
        tuple(own.basis[i] for i in kept),
        [*own.gain[:-3], own.gain[-1]],
    )
    return _if_there(grid, Block(place, landed, landed, landed.rows, []))


def _if_there(grid: Grid, block: Block) -> Block | None:
    frame = block.frame
    for row, wanted in zip(frame.rows, block.own.rows, strict=True):
        pairs = zip(frame.read(grid.line(frame.sheet, row)), wanted, strict=True)
        if not all(
            found is None or abs(found - entry) < 1e-7 or alike(found, entry) for found, entry in pairs
        ):
            return None
    return block
