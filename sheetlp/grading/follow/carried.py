"""Find the objective rows again after a pivot, and judge them."""

from collections.abc import Callable, Iterator

from sheetlp.grading.follow.block import Frame, Reading, filled
from sheetlp.grading.follow.judge import Judge, Verdict
from sheetlp.grading.follow.objectives import Neighbour, Sighting, neighbours, read_objective, recognize
from sheetlp.grading.tableau import Objective, Row, Tableau


class CarriedObjectives:
    def __init__(self, judge: Judge, seen: Frame, truth: Tableau | None) -> None:
        self.judge, self.seen, self.truth = judge, seen, truth
        self.grid, self.before = judge.grid, judge.before
        self.frame, self.predicted = judge.frame, judge.predicted

    def find(self, own: Tableau, verdicts: list[Verdict]) -> list[Sighting]:
        """Carry on each objective row, adding its verdict to the others, and notice a new one."""
        if self.frame.revised:
            return []
        near = neighbours(self.grid, self.seen)
        is_half_done = any(verdict.pending for verdict in verdicts)
        found: list[tuple[Sighting, Verdict]] = []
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
                    found.append((new, Verdict(new.expected, [])))
        found.sort(key=lambda pair: pair[0].row)
        verdicts += [verdict for _, verdict in found]
        return [sighting for sighting, _ in found]

    def _carry(
        self, k: int, own: Tableau, near: list[Neighbour], is_half_done: bool
    ) -> tuple[Sighting, Verdict] | None:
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

    def _objective_judge(self, k: int, own: Tableau) -> Callable[[int], tuple[Sighting, Verdict]]:
        old, new = self.before.own.shown[k], self.predicted.shown[k]

        def judge(row: int) -> tuple[Sighting, Verdict]:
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
        if not self.judge.is_eliminated(row):
            repriced = own._replace(gain=own.priced([column.cost for column in own.columns]))
            yield repriced.blend(objective.factor, objective.penalty)

    def _with_value(
        self, row: int, reading: Reading, old: Objective, new: Objective, others: list[Row]
    ) -> tuple[int, Verdict]:
        """Judge an objective row, and tell which way its value moves."""
        change = new.row[-1] - old.row[-1]
        offsets = {0, *(new.factor * constant for constant in self.grid.constants)}
        verdicts = []
        for sign in [old.value_sign] if old.value_sign else [1, *[-1] * self._may_run_against(row, reading)]:
            predicted = [*new.row[:-1], old.row[-1] - change] if sign < 0 else new.row
            signed = [[*other[:-1], sign * other[-1] + offset] for other in others for offset in offsets]
            verdicts.append((sign, self.judge.row(row, reading, old.row, predicted, signed)))
            if not verdicts[-1][1].wrong and not verdicts[-1][1].pending:
                break
        # In a row of eliminations that has gone wrong, a turned value is one more of its wrong cells.
        value = self.frame.sheet, row, self.frame.columns[-1] or 0
        doubt = 1.5 * (bool(verdicts[-1][1].wrong) and self.judge.works_on_the_last(value))
        sign, verdict = min(verdicts, key=lambda pair: len(pair[1].wrong) + doubt * (pair[0] < 0))
        has_shown = abs(change) > 1e-9 and reading[-1] is not None and not (verdict.wrong or verdict.pending)
        return old.value_sign or sign * has_shown, verdict

    def _may_run_against(self, row: int, reading: Reading) -> bool:
        """Whether an objective's value is positive or priced, and not an elimination with a wrong sign."""
        anatomy = self.grid.book.anatomy((self.frame.sheet, row, self.frame.columns[-1] or 0))
        is_elimination = len(anatomy.areas) in (3, 4) and not anatomy.functions
        return (reading[-1] or 0) * self.frame.b_sign > 0 or not is_elimination
