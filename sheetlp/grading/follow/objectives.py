"""Tell the objective rows of a new tableau from the other rows around its equations: cj, zj, ratios."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sheetlp.grading.follow.block import Frame, Grid, Reading, common_scale, filled
from sheetlp.grading.follow.rounding import grain, is_rounding_of
from sheetlp.grading.tableau import Objective, Row, Tableau, times
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.numerals import close

_REACH = 8


class Neighbour(NamedTuple):
    row: int
    reading: Reading
    is_above: bool
    gap: int
    """How many rows without numbers lie between it and the equations."""
    passed: int
    """How many rows with numbers do."""

    @property
    def is_apart(self) -> bool:
        return self.gap > 0

    @property
    def is_touching(self) -> bool:
        return not self.is_apart and self.passed < 2

    @property
    def is_cost_row(self) -> bool:
        """Whether it stands where cj does: above the equations, and apart from them or without a b."""
        return self.is_above and (self.is_apart or self.reading[-1] is None)

    def is_next_cost_row(self, near: "list[Neighbour]") -> bool:
        """Whether it stands where the next tableau's cj does: past zj and the objective, and without a b."""
        is_repeat = any(other.is_cost_row and other.reading == self.reading for other in near)
        is_past = not self.is_above and self.passed > 1 and self.reading[-1] is None
        return is_past and (self.is_apart or is_repeat)

    @property
    def doubt(self) -> float:
        """What its place says against its being an objective row, counted like wrong cells."""
        if self.is_above:
            return 0.05 + 0.15 * self.passed + (1.5 if self.is_apart else 0.35 * self.is_cost_row)
        return 0.15 * self.passed + self.gap * (0.5 + 0.4 * bool(self.passed))


class Sighting(NamedTuple):
    row: int
    objective: Objective
    expected: Row
    wrong: list[int]


class _Guess(NamedTuple):
    expected: Reading
    factor: float
    penalty: float
    doubt: float = 0


def neighbours(grid: Grid, frame: Frame) -> list[Neighbour]:
    columns, found = frame.shown_columns, []
    top, bottom = min(frame.rows), max(frame.rows)
    among = [row for row in range(top, bottom) if row not in frame.rows]
    for rows in (among, range(bottom + 1, bottom + _REACH), range(top - 1, top - _REACH, -1)):
        gap = passed = 0
        for row in rows:
            if not grid.count(frame.sheet, row, columns):
                gap += 1
                if gap > 1 and passed:
                    break
                continue
            found.append(Neighbour(row, read_objective(grid, frame, row), row < top, gap, passed))
            passed += 1
    return found


def read_objective(grid: Grid, frame: Frame, row: int) -> Reading:
    """Many layouts have no value in the objective row, so a blank under b is not read as 0."""
    line = grid.line(frame.sheet, row)
    reading = frame.read(line)
    return reading if frame.columns[-1] in line else [*reading[:-1], None]


def is_zj(book: Book, frame: Frame, row: int) -> bool:
    """Whether a row's formulas add up the equations."""
    column = next(filter(None, frame.columns))
    cell, equations = (frame.sheet, row, column), [(frame.sheet, each, column) for each in frame.rows]
    return "SUMPRODUCT" in book.anatomy(cell).functions and not book.precedents(cell).isdisjoint(equations)


def without_idle_zj(book: Book, frame: Frame, near: list[Neighbour]) -> list[Neighbour]:
    """With no costs, zj is the same row of zeros as the objective, but is worked out from other rows."""
    column = next(filter(None, frame.columns))

    def is_derived(row: int) -> bool:
        below = [(frame.sheet, row + down, column) for down in (1, 2, 3)]
        return is_zj(book, frame, row) or not book.precedents((frame.sheet, row, column)).isdisjoint(below)

    return [each for each in near if any(each.reading[:-1]) or not is_derived(each.row)]


def recognize(
    grid: Grid, near: list[Neighbour], tableau: Tableau, known: Sequence[Objective], exactly: bool = False
) -> list[Sighting]:
    """The true objective and a start's own, among rows that no pivot has made.

    `known` are rows of the tableau before, which may have been copied along with any mistake in them.
    """
    slack = grain(tableau.rows, grid.tolerance) * (1 + sum(abs(column.cost) for column in tableau.columns))
    relief = tableau.relief()
    offers: dict[tuple[bool, bool], tuple[float, Neighbour, _Guess, list[int]]] = {}
    sums = {n.row for n in near if _is_sum_of_equations(tableau, n.reading, slack)}
    for neighbour in (neighbour for neighbour in near if neighbour.row not in sums):
        # With more equations straight after it, a row below may be the head of the next tableau.
        doubt = neighbour.doubt + 0.1 * (
            not (neighbour.is_above or neighbour.passed) and neighbour.row + 1 in sums
        )
        fitting = []
        for guess in _guesses(tableau, relief, neighbour.reading, known):
            wrong = _wrong(grid, neighbour.reading, guess, slack)
            if not wrong or (not exactly and _is_near(tableau, neighbour, guess, wrong)):
                fitting.append((len(wrong) + guess.doubt + doubt, neighbour, guess, wrong))
        if best := min(fitting, key=lambda offer: offer[0], default=None):
            # A row of the same kind further out belongs to another tableau.
            offers.setdefault((neighbour.is_above, bool(best[2].factor)), best)
    chosen: dict[bool, Sighting] = {}
    for _, neighbour, guess, wrong in sorted(offers.values(), key=lambda offer: offer[0]):
        chosen.setdefault(bool(guess.factor), _sighting(tableau, relief, neighbour, guess, wrong, slack))
    return _without_echo(chosen, {neighbour.row: neighbour for neighbour in near})


def _is_sum_of_equations(tableau: Tableau, reading: Reading, slack: float) -> bool:
    """As zj is, and every equation of another tableau. Unless the objective is too, it is no objective."""
    rest = tableau.priced([entry or 0.0 for entry in reading])
    is_spanned = all(
        abs(rest[j]) <= 1e-7 + slack for j, entry in enumerate(reading[:-1]) if entry is not None
    )
    gains = (g for g, entry in zip(tableau.gain[:-1], reading, strict=False) if entry is not None)
    has_gain = any(abs(gain) > 1e-12 for gain in gains)
    # With nothing to gain, the objective is all zeros, or else the costs with no value yet.
    return is_spanned and (has_gain or (any(abs(n or 0) > 1e-12 for n in reading[:-1]) and bool(reading[-1])))


def _without_echo(chosen: dict[bool, Sighting], near: dict[int, Neighbour]) -> list[Sighting]:
    """If one row holds both objectives, as with a numeric M, a second is there only if it fits exactly."""
    if len(chosen) == 2:
        rows = {is_true: near[sighting.row] for is_true, sighting in chosen.items()}
        if rows[True].is_above == rows[False].is_above:
            are_together = abs(rows[True].row - rows[False].row) <= 2
        else:
            are_together = not any(
                rows[kind].gap or rows[kind].passed > 1 or chosen[kind].wrong for kind in rows
            )
        if not are_together:
            del chosen[max(chosen, key=lambda kind: len(chosen[kind].wrong) + rows[kind].doubt)]
        elif chosen[True].objective.penalty and (
            chosen[False].wrong or rows[False].is_cost_row or rows[False].gap > rows[True].gap
        ):
            del chosen[False]
        elif strays := [kind for kind in (True, False) if chosen[kind].wrong and not rows[kind].is_touching]:
            del chosen[strays[0]]
    return sorted(chosen.values(), key=lambda sighting: sighting.row)


def _guesses(tableau: Tableau, relief: Row, reading: Reading, known: Sequence[Objective]) -> Iterator[_Guess]:
    columns, real = tableau.columns, tableau.real_columns
    helpers = [j for j, column in enumerate(columns) if column.role in ("helper", "lift")]

    def judged(row: Row, is_priced: bool) -> Reading:
        """Only the real variables' entries can be foretold, and that a priced row has 0 under the basis."""
        told = {*real, len(row) - 1, *(tableau.basis if is_priced else ())}
        return [entry if j in told else None for j, entry in enumerate(row)]

    for objective in known:
        if objective.factor or any(objective.row[j] for j in real):
            yield _Guess(judged(objective.row, False), objective.factor, objective.penalty)
    costs = [column.cost for column in columns]
    for factor in (-1.0, 1.0, 0.0):
        if factor:
            doubt = 0.3 * any(
                costs[j] or (j in helpers and reading[j]) for j in tableau.basis if j is not None
            )
            yield _Guess(judged(times(factor, costs), False), factor, 0, doubt)
            yield _Guess(judged(times(factor, tableau.gain), True), factor, 0, 0.001)
        if any(relief[j] for j in real):
            rest = [
                None if reading[j] is None else (reading[j] or 0) - factor * tableau.gain[j] for j in real
            ]
            penalty, agreeing = common_scale(rest, [relief[j] for j in real])
            if agreeing and (agreeing > 1 or abs(penalty) == 1 or (factor and abs(penalty) >= 10)):
                doubt = 0.1 + 0.8 * (agreeing == 1 and abs(penalty) != 1)
                yield _Guess(judged(tableau.blend(factor, penalty), True), factor, penalty, doubt)
    factor, agreeing = common_scale([reading[j] for j in real], [tableau.gain[j] for j in real])
    if agreeing > 1 and abs(factor) != 1:
        yield _Guess(judged(times(factor, tableau.gain), True), factor, 0, 0.9)
    if any(reading[j] for j in helpers):
        yield _Guess([0.0 if j in real else None for j in range(len(columns))], 0, 0, 0.3)
    elif any(tableau.solved(i)[-1] < 0 for i in tableau.restricted_rows()) and any(reading[j] for j in real):
        for sign in (1, -1):
            stand_in = [float(sign * (j not in tableau.basis and not columns[j].free)) for j in real]
            yield _Guess([*stand_in, *[None] * (len(columns) - len(real))], 0, 0, 0.9)


def _wrong(grid: Grid, reading: Reading, guess: _Guess, slack: float) -> list[int]:
    def fits(found: float, wanted: float) -> bool:
        return close(found, wanted, slack * (1 + abs(guess.penalty))) or is_rounding_of(
            found, wanted, grid.tolerance
        )

    wrong = [
        j
        for j, (found, wanted) in enumerate(zip(reading[:-1], guess.expected, strict=False))
        if found is not None and wanted is not None and not fits(found, wanted)
    ]
    value, wanted = reading[-1], guess.expected[-1]
    if value is not None and wanted is not None:
        offsets = {guess.penalty, -guess.penalty} if abs(guess.penalty) == 1 and not wanted else set()
        offsets |= {guess.factor * constant for constant in grid.constants} | {0}
        if not any(fits(abs(value), abs(wanted + offset)) for offset in offsets):
            wrong.append(len(reading) - 1)
    return wrong


def _is_near(tableau: Tableau, neighbour: Neighbour, guess: _Guess, wrong: list[int]) -> bool:
    """Whether a row with some wrong cells is still the row guessed at."""
    telling = [j for j, entry in enumerate(guess.expected[:-1]) if entry and neighbour.reading[j] is not None]
    right = len(set(telling) - set(wrong))
    if neighbour.gap > 2 or (not guess.factor and abs(guess.penalty) != 1):
        return False
    if guess.doubt >= 0.9:
        return False
    if right >= len(wrong) and (guess.factor or right > 1):
        return True
    # With no other objective in sight, a row that touches the equations and is 0 under the basis is the one.
    is_priced = not any(neighbour.reading[j] for j in tableau.basis if j is not None)
    is_start = not any(column.role in ("helper", "lift") for column in tableau.columns)
    return (
        is_priced
        and is_start
        and neighbour.is_touching
        and not neighbour.passed
        and any(neighbour.reading[:-1])
    )


def _sighting(
    tableau: Tableau, relief: Row, neighbour: Neighbour, guess: _Guess, wrong: list[int], slack: float
) -> Sighting:
    unseen = filled(guess.expected, tableau.blend(guess.factor, guess.penalty))
    row = filled(neighbour.reading, unseen)
    expected = [unseen[j] if j in wrong else entry for j, entry in enumerate(row)]
    penalty = guess.penalty
    if not penalty:
        seen = [j for j, entry in enumerate(neighbour.reading[:-1]) if entry is not None]
        rest = [a - guess.factor * b for a, b in zip(tableau.priced(expected), tableau.gain, strict=True)]
        scale, agreeing = common_scale(
            [rest[j] * (abs(rest[j]) > 1e-7 + slack) for j in seen], [relief[j] for j in seen]
        )
        penalty = scale if agreeing else 0
    value, wanted = row[-1], unseen[-1]
    moved = abs(wanted) > 1e-9 and close(abs(value), abs(wanted), 0.01) and neighbour.reading[-1] is not None
    value_sign = (1 if value * wanted > 0 else -1) if moved else 0
    return Sighting(neighbour.row, Objective(row, guess.factor, penalty, value_sign), expected, wrong)
