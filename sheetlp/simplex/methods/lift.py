"""The lift: one more variable moves a problem whose origin is feasible into the one we want."""

from typing import NamedTuple

from sheetlp.simplex.linear import combine, constant
from sheetlp.simplex.methods.ending import drive_out, drop_helpers, no_feasible_point
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Column, Objective, Tableau
from sheetlp.simplex.trace import Outcome
from sheetlp.words import listed


class Lift(NamedTuple):
    """The names of the new variable, the slack of its row, and the objective row that measures it."""

    variable: str
    slack: str
    objective: str


def start(run: Run) -> Outcome | None:
    lift = add_lift(run)
    run.note(
        f"Phase 1 begins: raise {lift.objective} = {lift.variable} to 1, where the rows are the real ones."
    )
    return Phase(run).pursue(run.tableau.start_goal, until=is_lifted) or land(run, lift)


def is_lifted(tableau: Tableau) -> bool:
    return tableau.rows[-1][B] == 1


def add_lift(run: Run, symbol: str = "") -> Lift:
    tableau, names = run.tableau, run.names
    lift = Lift(names.fresh("x_new"), names.fresh("s_new"), names.fresh("w"))
    negative = tableau.negative_rows()
    variable, slack = len(tableau.columns), len(tableau.columns) + 1

    def change(draft: Reshape) -> Reshape:
        draft = draft.with_column(Column(lift.variable, "helper")).with_column(Column(lift.slack, "helper"))
        for row in negative:
            d = combine((1, constant(1)), (1, draft.entry(row, B)))
            draft = draft.with_entry(row, variable, d).with_entry(row, B, constant(-1))
        draft = draft.with_equation(slack, {variable: 1, slack: 1, B: -1})
        return draft.with_objective(Objective(lift.objective, costs={lift.variable: 1}, symbol=symbol))

    run.rewrite(
        change,
        f"A negative b would make {listed(tableau.label(row) for row in negative)} negative, so lift the "
        f"problem: add (1 - b)({lift.variable} - 1) to each such row, which turns its b into 1, and add the "
        f"row {lift.variable} ≤ 1.",
    )
    return lift


def land(run: Run, lift: Lift) -> Outcome | None:
    """End the start, once the new variable is as high as it goes."""
    if not is_lifted(run.tableau):
        reason = (
            f"{lift.variable} can rise no further and is still below 1, so the real rows cannot all hold."
        )
        return no_feasible_point(run.tableau, reason)
    run.note(f"Phase 1 ends: {lift.variable} has reached 1, so this point satisfies the real constraints.")
    drive_out(run, lift.slack)
    drop_helpers(run)
    return None
