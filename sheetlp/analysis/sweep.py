"""The intervals of θ over which a sweep keeps one answer."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from sheetlp.analysis import certificate
from sheetlp.changes import Sweep
from sheetlp.problem import ZERO, dot
from sheetlp.simplex.linear import Linear, combine, evaluate
from sheetlp.simplex.names import Naming
from sheetlp.simplex.parametric import Status, Stretch, Sweeper
from sheetlp.simplex.resume import Carry, carry, extended, never_cycling
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.run import Run, Watch
from sheetlp.simplex.standard import StandardForm, origins
from sheetlp.simplex.tableau import Column, Objective, Tableau
from sheetlp.simplex.ties import epsilon_column
from sheetlp.simplex.trace import Trace

THETA = "θ"


class Side(NamedTuple):
    """One half of a sweep. Both start with the same tableau, and the stretch over which it is optimal."""

    way: int
    trace: Trace
    stretches: list[Stretch]


class Interval(NamedTuple):
    """None is no end. An end that two intervals share is optimal if either is, and else unbounded."""

    status: Status
    low: Fraction | None
    high: Fraction | None
    way: int
    """1 above θ = 0, -1 below it, and 0 around it."""
    stretch: int
    """The last of its stretches on that side."""


class Swept(NamedTuple):
    sweep: Sweep
    carry: Carry
    rising: Side
    falling: Side

    def side(self, way: int) -> Side:
        return self.falling if way < 0 else self.rising

    def intervals(self) -> list[Interval]:
        """From the lowest θ to the highest."""
        middle = Interval("optimal", self.falling.stretches[0].end, self.rising.stretches[0].end, 0, 0)
        return [*reversed(list(_outer_intervals(self.falling))), middle, *_outer_intervals(self.rising)]

    def tableau(self, interval: Interval) -> Tableau:
        return self.side(interval.way).stretches[interval.stretch].tableau

    def objective_figures(self, interval: Interval) -> list[Linear]:
        """Over an optimal interval: the objective's constant, and its factors of θ and of θ²."""
        tableau, sign = self.tableau(interval), self.rising.trace.form.problem.sign
        figures: list[Linear] = [{}, {}, {}]
        for power, row in enumerate(range(len(tableau.basis), len(tableau.rows))):
            for more, column in enumerate((B, epsilon_column(tableau))):
                if column is not None:
                    figures[power + more] = combine((1, figures[power + more]), (sign, {(row, column): 1}))
        return figures

    def point_figures(self, interval: Interval) -> list[tuple[Linear, Linear]]:
        """Over an optimal interval: each variable's distance from its origin, and its factor of θ."""
        tableau = self.tableau(interval)
        theta = epsilon_column(tableau)
        return [
            (now, {(at[0], theta): weight for at, weight in now.items() if at and theta is not None})
            for now in certificate.point(self.rising.trace._replace(last=tableau))
        ]

    def objective(self, interval: Interval) -> list[Fraction]:
        return [evaluate(figure, self.tableau(interval)) for figure in self.objective_figures(interval)]

    def point(self, interval: Interval) -> dict[str, list[Fraction]]:
        problem, tableau = self.rising.trace.form.problem, self.tableau(interval)
        figures = zip(problem.variables, origins(problem), self.point_figures(interval), strict=True)
        return {
            variable.name: [start + evaluate(now, tableau), evaluate(rate, tableau)]
            for variable, start, (now, rate) in figures
        }


def run_sweep(base: Trace, sweep: Sweep, naming: Naming, watch: Watch | None = None) -> Swept:
    form, names = extended(base.form, never_cycling(base.form.problem), naming)
    carried = carry(base.form, form, _with_theta(form, sweep, names.fresh(THETA)), (), keeps_costs=True)
    first = carried.apply(base.last)

    def side(way: int) -> Side:
        sweeper = Sweeper(Run(form, names, first, watch), way)
        return Side(way, sweeper.sweep(), sweeper.stretches)

    return Swept(sweep, carried, side(1), side(-1))


def _with_theta(form: StandardForm, sweep: Sweep, theta: str) -> Tableau:
    """The standard form's tableau, with e as a column that travels with b, and E as an objective row."""
    tableau, problem = form.tableau(), form.problem
    columns, rows, objectives = tableau.columns, list(tableau.rows), tableau.objectives
    if sweep.rhs:
        for i, line in enumerate(form.lines):
            rate = ZERO if line.is_bound else -line.sign * sweep.rhs[line.source]
            rows[i] = Row.of({**{j: rows[i][j] for j in rows[i].numerators}, len(columns): rate})
        columns += (Column(theta, "perturbation", locked=True),)
    if sweep.costs:
        costs = {
            j: problem.sign * part.sign * sweep.costs[part.variable] for j, part in enumerate(form.parts)
        }
        rows.append(Row.of({**costs, B: problem.sign * dot(sweep.costs, origins(problem))}))
        objectives += (Objective(theta, problem.sign, symbol=theta),)
    return Tableau(columns, tuple(rows), tableau.basis, objectives)


def _outer_intervals(side: Side) -> Iterator[Interval]:
    """Going outwards. An unbounded interval may take several stretches to prove it feasible."""
    stretches, near = side.stretches, side.stretches[0].end
    outer = range(1, len(stretches))
    for _, run in groupby(outer, key=lambda at: stretches[at].status == "unbounded" or -at):
        *_, last = run
        status, far = stretches[last][:2]
        low, high = (near, far) if side.way > 0 else (far, near)
        yield Interval(status, low, high, side.way, last)
        near = far
