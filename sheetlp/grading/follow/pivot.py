"""Read the numbers in a frame as the result of a pivot on the student's own tableau before."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, Reading, common_scale, filled
from sheetlp.grading.follow.objectives import Neighbour, Sighting, neighbours, read_objective, recognize
from sheetlp.grading.follow.rounding import can_round, grain, is_rounding_of, spread
from sheetlp.grading.tableau import Objective, Row, Tableau, times
from sheetlp.grading.workbook.numerals import close
from sheetlp.grading.workbook.references import Cell


class _Verdict(NamedTuple):
    """One row, compared with what the pivot makes of it."""

    expected: Row
    wrong: list[int]
    scale: float = 1
    pending: bool = False


def read_pivot(
    grid: Grid, before: Block, frame: Frame, pivots: tuple[Position, ...], exactly: bool = False
) -> Block | None:
    """None if the pivots cannot be made, if the frame shows no trace of them, or with `exactly`, a flaw."""
    predicted = before.own.after(pivots)
    block = _Step(grid, before, frame, pivots, predicted).block(exactly) if predicted else None
    return None if block and exactly and block.wrong else block


def swapped(before: Block, frame: Frame, pivot: Position) -> Frame:
    """The frame of a condensed tableau once the leaving variable stands where the entering one did."""
    columns, leaving = list(frame.columns), before.own.basis[pivot[0]]
    if frame.condensed and leaving is not None and columns[leaving] is None:
        columns[leaving], columns[pivot[1]] = columns[pivot[1]], None
    return frame._replace(columns=tuple(columns))


def kept_signs(before: Block, pivot: Position, tableau: Tableau) -> Tableau:
    """A dictionary is a condensed tableau whose basic variables have -1, and a pivot keeps it so."""
    row, leaving = pivot[0], before.own.basis[pivot[0]]
    if not (before.frame.condensed and leaving is not None and before.own.rows[row][leaving] < 0):
        return tableau
    return tableau._replace(rows=[times(-1, old) if i == row else old for i, old in enumerate(tableau.rows)])


class _Step:
    def __init__(
        self, grid: Grid, before: Block, frame: Frame, pivots: tuple[Position, ...], predicted: Tableau
    ) -> None:
        self.grid, self.before, self.pivots = grid, before, pivots
        self.frame = swapped(before, frame, pivots[0])
        self.predicted = kept_signs(before, pivots[0], predicted)
        truth = before.truth and before.truth.after(pivots)
        self.truth = truth and kept_signs(before, pivots[0], truth)
        self.lines = [grid.line(frame.sheet, row) for row in frame.rows]
        edge = self.frame.columns.index(max(self.frame.shown_columns))
        if self._has_made_way(edge):
            self.frame = self.frame._replace(
                columns=tuple(None if j == edge else c for j, c in enumerate(self.frame.columns))
            )
        self.seen = self.frame._replace(columns=tuple(map(self._if_seen, range(len(frame.columns)))))
        """The frame without the columns that have been left blank because they no longer matter."""
        self.is_scaling = bool(before.scaled and before.pivots)
        """Whether rows are known to be scaled. Only then is a row with wrong cells taken for a scaled one."""
        self.readings = [self.seen.read(line) for line in self.lines]

    def _if_seen(self, j: int) -> int | None:
        column = self.frame.columns[j]
        if self.predicted.columns[j].role in ("helper", "lift", "objective") or j in self.predicted.basis:
            rows = self.frame.all_rows if self.predicted.columns[j].role == "objective" else self.frame.rows
            return column if any(column in self.grid.line(self.frame.sheet, row) for row in rows) else None
        return column

    def _has_made_way(self, j: int) -> bool:
        """Whether a spent helper has been deleted, and something else, such as the ratios, has moved up."""
        if self.predicted.columns[j].role != "helper" or j in self.predicted.basis or len(self.lines) < 2:
            return False
        found = [line.get(self.frame.columns[j] or 0, 0.0) for line in self.lines]
        wanted = [row[j] for row in self.predicted.rows]
        is_scaled = common_scale(found, wanted)[1] > 1 or bool(self.before.scaled)
        agrees = any(b and abs(a - b) < 0.02 for a, b in zip(found, wanted, strict=True))
        return sum(map(bool, wanted)) > 1 and not (is_scaled or agrees)

    @cached_property
    def grain(self) -> float:
        book, shown = self.grid.book, self.before.frame.columns
        old = [
            [n for n, column in zip(row, shown, strict=True) if column] for row in self.before.own.all_rows
        ]
        new = [[n for n in row if n] for row in self.readings]
        new += (book.anatomy(cell).numbers for cell in self._cells if cell in book.formulas)
        # An objective that is priced from rounded equations has more digits than they were rounded to.
        return max(grain([*rows, *new], self.grid.tolerance) for rows in (old, old[: len(self.readings)]))

    def block(self, exactly: bool) -> Block | None:
        truth, verdicts = self.truth, []
        for i in range(len(self.frame.rows)):
            verdicts.append(self._judge_equation(i))
            if exactly and verdicts[-1].wrong:
                return None
        if not self.is_scaling and any(verdict.scale != 1 for verdict in verdicts):
            self.is_scaling = True
            verdicts = [self._judge_equation(i) if v.wrong else v for i, v in enumerate(verdicts)]
        rows = [filled(reading, v.expected) for reading, v in zip(self.readings, verdicts, strict=True)]
        own = self.predicted._replace(rows=rows, shown=())
        sightings = self._objectives(own, verdicts)
        own = own._replace(shown=tuple(sighting.objective for sighting in sightings))
        if not self._has_moved(own, verdicts[self.pivots[0][0]].pending):
            return None
        if truth:
            truth = truth._replace(
                rows=[times(v.scale, row) for v, row in zip(verdicts, truth.rows, strict=False)]
            )
        return Block(
            self.frame._replace(objective_rows=tuple(sighting.row for sighting in sightings)),
            own,
            truth,
            [verdict.expected for verdict in verdicts],
            [(i, j) for i, verdict in enumerate(verdicts) for j in verdict.wrong],
            self.pivots,
            tuple(i for i, verdict in enumerate(verdicts) if verdict.scale != 1),
            tuple(i for i, verdict in enumerate(verdicts) if verdict.pending),
        )

    def _has_moved(self, own: Tableau, is_undivided: bool) -> bool:
        """Whether anything shows the pivot. One on a 1 that stands alone changes only the objective."""
        old, column = self.before.own, self.pivots[0][1]
        seen = [j for j, place in enumerate(self.seen.columns) if place and self.before.frame.columns[j]]

        def differ(new: Row, was: Row) -> bool:
            return not all(close(new[j], was[j]) for j in seen)

        if self.frame.revised or any(map(differ, own.rows, old.rows)):
            return True
        if self.before.pivots == self.pivots and any(
            self._is_eliminated(self.frame.rows[i]) for i in self.before.pending if i < len(own.rows)
        ):
            return True
        if is_undivided or [bool(each.factor) for each in old.shown] != [
            bool(each.factor) for each in own.shown
        ]:
            return False
        pairs = zip(old.shown, own.shown, strict=True)
        return any(abs(was.row[column]) > 1e-9 and differ(now.row, was.row) for was, now in pairs)

    def _judge_equation(self, i: int) -> _Verdict:
        old, others = self.before.own.rows[i], [self.truth.rows[i]] if self.truth else []
        return self._judge(self.frame.rows[i], self.readings[i], old, self.predicted.rows[i], others)

    def _judge(self, row: int, reading: Reading, old: Row, predicted: Row, others: list[Row]) -> _Verdict:
        """Compare a row with the pivot's result. An entry is also right if it is that of one of `others`."""

        # Rows that are never divided grow until what cancels leaves a residue far above 1.
        residue = 1e-13 * max(abs(entry) for entry in (0, *old, *predicted) if entry == entry)

        def wrong_at(scale: float) -> list[int]:
            return [
                j
                for j, found in enumerate(reading)
                if found is not None
                and not close(found, scale * predicted[j], abs(scale) * residue)
                and not self._is_fair(
                    row, j, found, old, scale * predicted[j], [scale * other[j] for other in others]
                )
            ]

        wrong = wrong_at(1)
        if not wrong:
            return _Verdict(predicted, wrong)
        is_unchanged = all(
            found is None or close(found, was) for found, was in zip(reading, old, strict=True)
        )
        if self.frame.revised:
            return _Verdict(predicted, wrong)
        common, agreeing = common_scale(reading, predicted)
        element = self.before.own.rows[self.pivots[0][0]][self.pivots[0][1]]
        for scale in dict.fromkeys((common, abs(element), element)):
            # Rows that are multiplied by the pivot instead of dividing by it are a method of their own.
            is_pivot = close(scale, element) or close(scale, abs(element))
            if scale == 1 or not (is_pivot or agreeing > 1):
                continue
            misses, scaled = wrong_at(scale), times(scale, predicted)
            if not misses:
                fits = is_pivot or is_unchanged or self._is_usual(scale, scaled)
            elif not self.is_scaling:
                fits = False
            elif is_pivot:
                fits = len(misses) < len(wrong) - (scale < 0) and not is_unchanged
            else:
                fits = len(misses) + 1 < len(wrong) and agreeing > 2 and self._is_usual(scale, scaled)
            if fits:
                return _Verdict(scaled, misses, scale)
        if is_unchanged and not self._is_eliminated(row):
            return _Verdict(old, [], pending=True)
        return _Verdict(predicted, wrong)

    def _is_eliminated(self, row: int) -> bool:
        """Whether a row's formulas work on the tableau before, and do not just copy it or price afresh."""
        cells = [(self.frame.sheet, row, column) for column in self.frame.shown_columns]
        return 2 * sum(map(self._works_on_the_last, cells)) > len(cells)

    def _works_on_the_last(self, cell: Cell) -> bool:
        return len((self.grid.book.precedents(cell) & self._stops) - self._cells.keys()) > 1

    def _is_usual(self, scale: float, row: Row) -> bool:
        """Whether there is a reason to scale a row so: to clear its fractions, or to make a unit of 1."""
        entries = [entry for entry, column in zip(row, self.frame.columns, strict=True) if column]
        is_whole = all(entry == entry and close(entry, round(entry)) for entry in entries)
        is_unit = any(j is not None and close(row[j], 1) for j in self.predicted.basis)
        return is_unit or (scale > 0 and is_whole)

    def _is_fair(self, row: int, j: int, found: float, old: Row, wanted: float, others: Row) -> bool:
        """Whether an entry that is not just what the pivot gives is right all the same."""
        book, cell = self.grid.book, (self.frame.sheet, row, self.frame.columns[j] or 0)
        tolerance, error = self.grid.tolerance, abs(found - wanted)
        if wanted != wanted or close(found, wanted, 1e-9 * abs(old[j])):
            return True
        if found != found:
            return book.is_doubtful(cell)
        near = [other for other in others if abs(found - other) <= tolerance + 1e-8 + 1e-9 * abs(other)]
        if any(close(found, other) for other in near):
            return True
        grains = 1 + spread(self.before.own, old, j, self.pivots[0])
        if self._is_clean_unit(j):
            grains = min(grains, 1 + abs(self.before.own.rows[self.pivots[0][0]][j]))
        if not near and error > tolerance * grains + 1e-8:
            return False
        is_rounded = any(is_rounding_of(found, number, tolerance) for number in (wanted, *near))
        return (is_rounded or error <= self.grain * grains) and self._can_round(cell)

    def _is_clean_unit(self, j: int) -> bool:
        """Whether a basic column has just its 1, so that no rounding in it is multiplied by a large cost."""
        return j in self.predicted.basis and [n for reading in self.readings if (n := reading[j])] == [1]

    def _can_round(self, cell: Cell) -> bool:
        """Whether a cell is rounded itself, or is made from a helper or a new pivot row that is."""
        book = self.grid.book
        if can_round(book, cell):
            return True
        trail = book.trail([cell], self._stops)
        return any(
            can_round(book, each)
            for each in trail.helpers | (trail.sources - self.before.frame.cells().keys())
        )

    @cached_property
    def _cells(self) -> dict[Cell, Position]:
        return self.frame.cells()

    @cached_property
    def _stops(self) -> set[Cell]:
        return {*self._cells, *self.before.frame.cells()}

    def _objectives(self, own: Tableau, verdicts: list[_Verdict]) -> list[Sighting]:
        """Carry on each objective row, adding its verdict to the others, and notice a new one."""
        if self.frame.revised:
            return []
        near = neighbours(self.grid, self.seen)
        is_half_done = any(verdict.pending for verdict in verdicts)
        found: list[tuple[Sighting, _Verdict]] = []
        for k in range(len(self.predicted.shown)):
            if carried := self._carry(
                k, own, [n for n in near if all(n.row != s.row for s, _ in found)], is_half_done
            ):
                found.append(carried)
        is_starting = any(column.role == "helper" for column in own.columns)
        if not found or (is_starting and any(verdict.wrong for _, verdict in found)):
            sure = [sighting for sighting, verdict in found if not verdict.wrong]
            rest = [n for n in near if n.is_touching and all(n.row != sighting.row for sighting in sure)]
            for new in recognize(self.grid, rest, own, (), exactly=True):
                if all(bool(old.objective.factor) != bool(new.objective.factor) for old, _ in found):
                    found = [pair for pair in found if pair[0].row != new.row]
                    found.append((new, _Verdict(new.expected, [])))
        found.sort(key=lambda pair: pair[0].row)
        verdicts += [verdict for _, verdict in found]
        return [sighting for sighting, _ in found]

    def _carry(
        self, k: int, own: Tableau, near: list[Neighbour], is_half_done: bool
    ) -> tuple[Sighting, _Verdict] | None:
        """Find an objective row again: in its usual place, unless another row fits far better."""
        usual = self.frame.objective_rows[k]
        judge = self._objective_judge(k, own)
        at_home = next((neighbour for neighbour in near if neighbour.row == usual), None)
        best = at_home and judge(usual)
        if best and not best[1].wrong and (is_half_done or not best[1].pending):
            return best
        if best and at_home and at_home.is_cost_row and best[1].pending:
            best = None
        size = sum(bool(n) for n, c in zip(self.predicted.shown[k].row, self.seen.columns, strict=True) if c)
        limit = len(best[1].wrong) / 2 + best[1].pending if best else size / 2
        others = [
            judge(neighbour.row)
            for neighbour in near
            if neighbour.row != usual and size and not (best and self._cannot_replace(neighbour, usual))
        ]
        fitting = [pair for pair in others if len(pair[1].wrong) < limit and not pair[1].pending]
        return min(fitting, key=lambda pair: (len(pair[1].wrong), pair[1].scale != 1), default=best)

    def _cannot_replace(self, neighbour: Neighbour, row: int) -> bool:
        """Whether it is cj, or lies in another tableau, or is what the usual row is made from, as zj is."""
        if neighbour.is_apart or neighbour.is_cost_row or neighbour.passed > 2:
            return True
        sheet, columns = self.frame.sheet, self.frame.shown_columns
        fed = sum((sheet, neighbour.row, c) in self.grid.book.precedents((sheet, row, c)) for c in columns)
        return 2 * fed > len(columns)

    def _objective_judge(self, k: int, own: Tableau) -> Callable[[int], tuple[Sighting, _Verdict]]:
        old, new = self.before.own.shown[k], self.predicted.shown[k]

        def judge(row: int) -> tuple[Sighting, _Verdict]:
            reading = read_objective(self.grid, self.seen, row)
            pairs = [self._with_value(row, reading, old, new, [])]
            if pairs[0][1].wrong or pairs[0][1].pending:
                others = list(self._other_objectives(own, new, row))
                choices = (new, new._replace(row=self.predicted.priced(new.row)))
                pairs = [self._with_value(row, reading, old, choice, others) for choice in choices]
            sign, verdict = min(pairs, key=lambda pair: len(pair[1].wrong) + pair[1].pending)
            scale = verdict.scale
            objective = Objective(
                filled(reading, verdict.expected), scale * new.factor, scale * new.penalty, sign
            )
            return Sighting(row, objective, verdict.expected, verdict.wrong), verdict

        return judge

    def _other_objectives(self, own: Tableau, objective: Objective, row: int) -> Iterator[Row]:
        """The true row, and the one that cB and zj give with the student's own equations."""
        if not (objective.factor or objective.penalty):
            return
        if self.truth:
            yield self.truth.blend(objective.factor, objective.penalty)
        if not self._is_eliminated(row):
            repriced = own._replace(gain=own.priced([column.cost for column in own.columns]))
            yield repriced.blend(objective.factor, objective.penalty)

    def _with_value(
        self, row: int, reading: Reading, old: Objective, new: Objective, others: list[Row]
    ) -> tuple[int, _Verdict]:
        """Judge an objective row, and tell which way its value moves."""
        change = new.row[-1] - old.row[-1]
        offsets = {0, *(new.factor * constant for constant in self.grid.constants)}
        verdicts = []
        for sign in [old.value_sign] if old.value_sign else [1, *[-1] * self._may_run_against(row, reading)]:
            predicted = [*new.row[:-1], old.row[-1] - change] if sign < 0 else new.row
            signed = [[*other[:-1], sign * other[-1] + offset] for other in others for offset in offsets]
            verdicts.append((sign, self._judge(row, reading, old.row, predicted, signed)))
            if not verdicts[-1][1].wrong and not verdicts[-1][1].pending:
                break
        # In a row of eliminations that has gone wrong, a turned value is one more of its wrong cells.
        value = self.frame.sheet, row, self.frame.columns[-1] or 0
        doubt = 1.5 * (bool(verdicts[-1][1].wrong) and self._works_on_the_last(value))
        sign, verdict = min(verdicts, key=lambda pair: len(pair[1].wrong) + doubt * (pair[0] < 0))
        has_shown = abs(change) > 1e-9 and reading[-1] is not None and not (verdict.wrong or verdict.pending)
        return old.value_sign or sign * has_shown, verdict

    def _may_run_against(self, row: int, reading: Reading) -> bool:
        """Whether an objective's value is positive or priced, and not an elimination with a wrong sign."""
        anatomy = self.grid.book.anatomy((self.frame.sheet, row, self.frame.columns[-1] or 0))
        is_elimination = len(anatomy.areas) in (3, 4) and not anatomy.functions
        return (reading[-1] or 0) * self.frame.b_sign > 0 or not is_elimination
