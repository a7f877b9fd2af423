"""Where the next tableau may stand if it has the shape of the last one."""

from collections.abc import Iterator
from itertools import islice
from statistics import fmean

from sheetlp.grading.follow.block import Block, Frame, Grid

_SHIFTS_TRIED = 3


def near_places(grid: Grid, last: Block) -> Iterator[Frame]:
    """Under it, beside it, and in the same place on the next sheet."""
    frame = last.frame
    beside = (frame.moved(frame.sheet, 0, across) for across in _shifts_to_the_right(grid, frame))
    sheets = (frame.moved(sheet, 0, 0) for sheet in range(frame.sheet + 1, len(grid.sheets)))
    groups = [
        (_below(grid, frame), 4 + len(frame.objective_rows) + 6 * frame.revised),
        (beside, _SHIFTS_TRIED),
        (sheets, 1),
    ]
    for places, count in groups:
        yield from islice((place for place in places if fill(grid, last, place) >= 0.5), count)


def closed_up(last: Block) -> Iterator[Block]:
    """The last tableau as if the columns of helpers that have left, or are about to, had been deleted."""
    own, places = last.own, last.frame.columns
    helpers = [j for j, column in enumerate(own.columns) if column.role == "helper" and places[j]]
    left = [j for j in helpers if j not in own.basis]
    choices = [(*left, j) for j in helpers if j in own.basis] + [(j,) for j in helpers] + [tuple(left)]
    for dropped in filter(None, dict.fromkeys(choices[:8])):
        gone = [places[j] or 0 for j in dropped]
        columns = tuple(c - sum(g < c for g in gone) if c and c not in gone else None for c in places)
        yield last._replace(frame=last.frame._replace(columns=columns))


def _below(grid: Grid, frame: Frame) -> Iterator[Frame]:
    """Each run of rows with numbers: spaced as before, and as they come."""
    columns, bottom = frame.shown_columns, max(frame.all_rows)
    rows = (row for row in grid.sheets[frame.sheet] if row > bottom and grid.count(frame.sheet, row, columns))
    ahead, height = list(islice(rows, len(frame.rows) + 8)), len(frame.rows)
    order, top = sorted(frame.rows), min(frame.rows)
    above = sum(row < top for row in frame.objective_rows)
    starts = range(len(ahead) - height + 1)
    for start in sorted(starts, key=lambda start: start != above):
        rigid = frame.moved(frame.sheet, ahead[start] - top, 0)
        yield rigid
        if (
            loose := tuple(ahead[start + order.index(row)] for row in frame.rows)
        ) != rigid.rows and not frame.revised:
            down = max(loose) - max(rigid.rows)
            objectives = tuple(row + down * (row > min(loose)) for row in rigid.objective_rows)
            yield rigid._replace(rows=loose, objective_rows=objectives)


def _shifts_to_the_right(grid: Grid, frame: Frame) -> list[int]:
    """Those that put the tableau's right-hand column on a number, the best filled of the nearest first."""
    left, right = min(frame.shown_columns), max(frame.shown_columns)
    held = {column for row in frame.all_rows for column in grid.line(frame.sheet, row)}
    shifts = sorted(column - right for column in held if column - right > right - left)
    near = shifts[: right - left + 4]
    return sorted(near, key=lambda shift: -len(held.intersection(c + shift for c in frame.shown_columns)))


def indented_places(grid: Grid, last: Block, frame: Frame) -> Iterator[Frame]:
    """Under it and to one side, by as much as the numbers there begin further left or right."""
    entries = grid.book.sheets[frame.sheet].entries
    was = min((column for row in last.frame.rows for column in entries.get(row, ())), default=0)
    for place in islice(_below(grid, frame), 1 + len(frame.objective_rows)):
        now = min((column for row in place.rows for column in grid.line(frame.sheet, row)), default=was)
        moved = place.moved(frame.sheet, 0, now - was)
        if now != was and moved.corner[2] > 0 and fill(grid, last, moved) >= 0.6:
            yield moved


def far_places(grid: Grid, last: Block, frame: Frame) -> list[Frame]:
    """Anywhere that the unit columns turn up again, or that a formula takes up the first entry of b."""
    own = last.own
    units = [
        (frame.cell((i, j)), own.rows[i][j])
        for i, j in enumerate(own.basis)
        if j is not None and frame.columns[j]
    ]
    old_b, corner = (each.cell((0, len(frame.columns) - 1)) for each in (last.frame, frame))
    places: dict[Frame, None] = {}
    for cell in grid.cells():
        number = grid.book.number(cell)
        origins = [unit for unit, entry in units[:2] if entry == number]
        if cell in grid.book.formulas and old_b in grid.book.precedents(cell):
            places[frame.moved(cell[0], cell[1] - corner[1], cell[2] - corner[2])] = None
        for _, row, column in origins:
            down, across = cell[1] - row, cell[2] - column
            changed = (grid.line(cell[0], r + down).get(c + across) != entry for (_, r, c), entry in units)
            if len(list(islice(filter(None, changed), 2))) < 2:
                places[frame.moved(cell[0], down, across)] = None
    filled = [place for place in places if place.corner[2] > 0 and fill(grid, last, place) >= 0.6]
    return sorted(filled, key=lambda place: (place.corner < frame.corner, place.corner))


def has_room_between(grid: Grid, last: Frame, frame: Frame) -> bool:
    """Whether another tableau may stand between one and a later one."""
    width = len(frame.shown_columns)
    if frame.sheet != last.sheet:
        lines = [line for sheet in grid.sheets[last.sheet + 1 : frame.sheet] for line in sheet.values()]
        lines += [line for row, line in grid.sheets[last.sheet].items() if row > max(last.all_rows)]
        counts = list(map(len, lines))
    elif min(frame.rows) > max(last.rows):
        columns = range(last.corner[2] - width, max(last.shown_columns) + width)
        counts = [
            grid.count(last.sheet, row, columns) for row in range(max(last.all_rows) + 1, min(frame.all_rows))
        ]
    else:
        return frame.corner[2] - max(last.shown_columns) >= width
    full = fmean(_counts(grid, last))
    return sum(count >= 0.7 * full for count in counts) > len(last.rows)


def _counts(grid: Grid, frame: Frame) -> list[int]:
    """How many numbers each equation of a tableau has, as some students leave zeros blank."""
    numbers = grid.book.sheets[frame.sheet].numbers
    return [len(numbers.get(row, {}).keys() & frame.shown_columns) for row in frame.rows]


def keeps_units(grid: Grid, last: Block, place: Frame) -> bool:
    """Whether a place has the unit columns of the last tableau, but for the one that leaves and a slip."""
    lines, lost = [grid.line(place.sheet, row) for row in place.rows], 0
    for i, j in enumerate(last.own.basis):
        if j is not None and (column := place.columns[j]) and sum(bool(row[j]) for row in last.own.rows) == 1:
            used = [k for k, line in enumerate(lines) if not abs(line.get(column, 0)) < 1e-7]
            lost += used not in ([i], [])
    return lost <= 1 + (len(lines) > 2)


def fill(grid: Grid, last: Block, place: Frame) -> float:
    """How many numbers the equations of a place have, as a share of those in the last tableau."""
    columns, had = place.shown_columns, _counts(grid, last.frame)
    texts = grid.book.sheets[place.sheet].texts
    words = [text for row in place.rows for c, text in texts.get(row, {}).items() if c in columns]
    if sum(any(map(str.isalpha, text)) for text in words) >= len(place.rows):
        return 0
    has = [grid.count(place.sheet, row, columns) for row in place.rows]
    return sum(has) / max(sum(had), 1) if all(n >= min(m, 2) for n, m in zip(has, had, strict=True)) else 0
