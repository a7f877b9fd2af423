"""Read the numbers in a frame as the result of a pivot on the student's own tableau before."""

from sheetlp.grading.follow.block import Block, Frame, Grid, Position, common_scale, filled
from sheetlp.grading.follow.carried import CarriedObjectives
from sheetlp.grading.follow.judge import Judge, Verdict
from sheetlp.grading.tableau import Row, Tableau, times
from sheetlp.grading.workbook.numerals import close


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
        kept = tuple(None if self._has_made_way(j) else c for j, c in enumerate(self.frame.columns))
        self.frame = self.frame._replace(columns=kept)
        self.seen = self.frame._replace(columns=tuple(map(self._if_seen, range(len(frame.columns)))))
        """The frame without the columns that have been left blank because they no longer matter."""
        self.readings = [self.seen.read(line) for line in self.lines]
        self.judge = Judge(grid, before, self.frame, pivots[0], self.predicted, self.readings)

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
        column, numbers = self.frame.columns[j] or 0, self.grid.book.sheets[self.frame.sheet].numbers
        if not any(column in line for line in self.lines):
            return any(column in numbers.get(row, ()) for row in self.frame.rows)
        if column != max(self.frame.shown_columns):
            return False
        found = [line.get(column, 0.0) for line in self.lines]
        wanted = [row[j] for row in self.predicted.rows]
        is_scaled = common_scale(found, wanted)[1] > 1 or bool(self.before.scaled)
        agrees = any(b and abs(a - b) < 0.02 for a, b in zip(found, wanted, strict=True))
        return sum(map(bool, wanted)) > 1 and not (is_scaled or agrees)

    def block(self, exactly: bool) -> Block | None:
        truth, verdicts = self.truth, []
        for i in range(len(self.frame.rows)):
            verdicts.append(self._judge_equation(i))
            if exactly and verdicts[-1].wrong:
                return None
        if not self.judge.is_scaling and any(verdict.scale != 1 for verdict in verdicts):
            self.judge.is_scaling = True
            verdicts = [self._judge_equation(i) if v.wrong else v for i, v in enumerate(verdicts)]
        rows = [filled(reading, v.expected) for reading, v in zip(self.readings, verdicts, strict=True)]
        own = self.predicted._replace(rows=rows, shown=())
        sightings = CarriedObjectives(self.judge, self.seen, self.truth).find(own, verdicts)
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
            self.judge.is_eliminated(self.frame.rows[i]) for i in self.before.pending if i < len(own.rows)
        ):
            return True
        if is_undivided or [bool(each.factor) for each in old.shown] != [
            bool(each.factor) for each in own.shown
        ]:
            return False
        pairs = zip(old.shown, own.shown, strict=True)
        return any(abs(was.row[column]) > 1e-9 and differ(now.row, was.row) for was, now in pairs)

    def _judge_equation(self, i: int) -> Verdict:
        old, others = self.before.own.rows[i], [self.truth.rows[i]] if self.truth else []
        return self.judge.row(self.frame.rows[i], self.readings[i], old, self.predicted.rows[i], others)
