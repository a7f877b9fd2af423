"""Following an optimum as c + θE and b + θe move with θ.

The tableau carries e as a column beside b, and E as a second objective row. Whatever is claimed of it
then rests on conditions that are linear in θ, one for each of its columns.
"""

from fractions import Fraction
from typing import Literal, NamedTuple

from sheetlp.problem import ZERO
from sheetlp.simplex.linear import Linear, combine, evaluate
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Aim, Goal, Tableau, least
from sheetlp.simplex.ties import epsilon_column
from sheetlp.simplex.trace import Outcome, Test, Trace

Kind = Literal["optimal", "feasible", "ray", "infeasible"]
Status = Literal["optimal", "unbounded", "infeasible"]


class Condition(NamedTuple):
    """`now` plus θ times `rate` is at least 0, or if `is_equality` just 0."""

    now: Linear
    rate: Linear
    is_equality: bool = False

    def times(self, factor: int) -> "Condition":
        return Condition(combine((factor, self.now)), combine((factor, self.rate)), self.is_equality)


class Claim(NamedTuple):
    """What a tableau shows wherever all these conditions, each under its column, hold."""

    kind: Kind
    number: int
    conditions: dict[int, Condition]


class Stretch(NamedTuple):
    """From the end of the stretch before it, or from 0, out to `end`; None is infinity."""

    status: Status
    end: Fraction | None
    tableau: Tableau
    claims: tuple[Claim, ...]
    """The first is the one that ends at `end`."""


def value(tableau: Tableau, row: int) -> Condition:
    """The value of a row's basic variable."""
    theta = epsilon_column(tableau)
    rate: Linear = {} if theta is None else {(row, theta): -1}
    return Condition({(row, B): -1}, rate, tableau.basic(row).locked)


def loss(tableau: Tableau, column: int) -> Condition:
    """What the objective loses for each unit of a nonbasic variable."""
    true = len(tableau.basis)
    rate: Linear = {(true + 1, column): -1} if tableau.objectives[1:] else {}
    return Condition({(true, column): -1}, rate, tableau.columns[column].free)


def _values(tableau: Tableau) -> dict[int, Condition]:
    return {tableau.basis[row]: value(tableau, row) for row in tableau.restricted_rows()}


def _losses(tableau: Tableau) -> dict[int, Condition]:
    movable = (j for j, column in enumerate(tableau.columns) if not column.locked)
    return {j: loss(tableau, j) for j in movable if j not in tableau.basis}


class Sweeper:
    """Goes out from θ = 0 one way, 1 or -1. At a breakpoint it solves the problem for a θ just past it:
    first dual pivots, then primal ones, both by Bland's rule, so that a degenerate one cannot trap it."""

    def __init__(self, run: Run, way: int) -> None:
        self.run, self.way, self.theta = run, way, ZERO
        self.stretches: list[Stretch] = []
        self._is_unbounded = False
        self._both_move = bool(run.tableau.objectives[1:]) and epsilon_column(run.tableau) is not None

    def sweep(self) -> Trace:
        ray: tuple[Claim, ...] = ()
        while (end := self._record(ray)) is not None:
            self.theta, ray = end, ()
            if (row := self._restore_values()) is not None:
                claim = Claim("infeasible", self.run.number, self._contradiction(row))
                self.stretches.append(Stretch("infeasible", None, self.run.tableau, (claim,)))
                break
            # A ray stays one for every θ further out, so from there on only feasibility is in doubt.
            if not self._is_unbounded and (column := self._restore_losses()) is not None:
                self._is_unbounded, ray = True, (Claim("ray", self.run.number, self._ray(column)),)
        return self.run.trace(Outcome(self.stretches[-1].status, "", self._goal()))

    def _record(self, ray: tuple[Claim, ...]) -> Fraction | None:
        tableau = self.run.tableau
        claim = Claim("feasible", self.run.number, _values(tableau))
        if not self._is_unbounded:
            claim = Claim("optimal", claim.number, claim.conditions | _losses(tableau))
        distances = []
        for condition in claim.conditions.values():
            now, rate = self._past(condition)
            if rate < 0 or (rate and condition.is_equality):
                distances.append(-now / rate)
        end = self.theta + self.way * min(distances) if distances else None
        self.stretches.append(
            Stretch("unbounded" if self._is_unbounded else "optimal", end, tableau, (claim, *ray))
        )
        return end

    def _past(self, condition: Condition) -> tuple[Fraction, Fraction]:
        """Its value at this θ, and its rate outwards. Such pairs compare as the values do just past θ."""
        now, rate = (evaluate(figure, self.run.tableau) for figure in condition[:2])
        return now + self.theta * rate, self.way * rate

    def _first_broken(self, conditions: dict[int, Condition]) -> int | None:
        for column, condition in sorted(conditions.items(), key=lambda pair: pair[0]):
            past = self._past(condition)
            if past < (ZERO, ZERO) or (condition.is_equality and any(past)):
                return column
        return None

    def _restore_values(self) -> int | None:
        """Dual pivots, until the tableau is feasible past θ or a row shows that none is."""
        while (leaving := self._first_broken(_values(self.run.tableau))) is not None:
            tableau = self.run.tableau
            row = tableau.basis.index(leaving)
            entries = tableau.rows[row]
            ratios = {
                j: ZERO if self._is_unbounded else self._past(each)[0] / -entries[j]
                for j, each in _losses(tableau).items()
                if entries.sign(j) < 0
            }
            if not ratios:
                return row
            column = least(ratios)[0]
            why = "the first with a negative entry" if self._is_unbounded else "least dual ratio at that θ"
            reason = (
                f"{tableau.label(row)} would be negative past the end of the range, so it leaves; "
                f"{tableau.columns[column].name} enters ({why})"
            )
            self._pivot(row, column, reason, "dual")
        return None

    def _restore_losses(self) -> int | None:
        """Primal pivots, until the tableau is optimal past θ or a column gives a ray."""
        while (column := self._first_broken(_losses(self.run.tableau))) is not None:
            tableau = self.run.tableau
            ratios = {
                row: [part / tableau.rows[row][column] for part in self._past(value(tableau, row))]
                for row in tableau.ratios(column)
            }
            if not ratios:
                return column
            row = min(ratios, key=lambda row: (ratios[row], tableau.basis[row]))
            reason = (
                f"{tableau.columns[column].name} would improve the objective past the end of the range, "
                f"so it enters; {tableau.label(row)} leaves (least ratio at that θ)"
            )
            self._pivot(row, column, reason, "primal")
        return None

    def _pivot(self, row: int, column: int, reason: str, test: Test) -> None:
        # Where both c and b move, the ratios depend on θ, and the usual test does not show them.
        self.run.pivot(row, column, (reason,), self._goal(), "forced" if self._both_move else test)

    def _goal(self) -> Goal:
        tableau = self.run.tableau
        return (Aim(len(tableau.rows) - 1, self.way),) if tableau.objectives[1:] else tableau.true_goal

    def _failing(self, condition: Condition) -> tuple[int, Condition]:
        """The way in which a condition fails past θ, 1 if by falling, and the condition that it does."""
        sign = 1 if self._past(condition) < (ZERO, ZERO) else -1
        return sign, condition.times(-sign)._replace(is_equality=False)

    def _contradiction(self, row: int) -> dict[int, Condition]:
        """The row's variable is on the wrong side of 0, and no other can bring it back."""
        tableau = self.run.tableau
        sign, failing = self._failing(value(tableau, row))
        entries = {
            j: Condition({(row, j): sign}, {}, each.is_equality) for j, each in _losses(tableau).items()
        }
        return entries | {tableau.basis[row]: failing}

    def _ray(self, column: int) -> dict[int, Condition]:
        """The column improves the objective, and no basic variable falls as it moves."""
        tableau = self.run.tableau
        sign, failing = self._failing(loss(tableau, column))
        entries = {
            tableau.basis[row]: Condition({(row, column): -sign}, {}, tableau.basic(row).locked)
            for row in tableau.restricted_rows()
        }
        return entries | {column: failing}
