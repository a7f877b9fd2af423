"""The dual simplex method: keep the objective row optimal, and pivot the negative values away."""

from sheetlp.simplex.methods.ending import drop_helpers
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Objective
from sheetlp.simplex.trace import Outcome
from sheetlp.simplex.walks import Dual


def start(run: Run) -> Outcome | None:
    tableau = run.tableau
    needs_stand_in = bool(tableau.improving_columns(tableau.true_goal))
    if needs_stand_in:
        w = run.names.fresh("w")
        nonbasic = (c for j, c in enumerate(tableau.columns) if c.may_enter and j not in tableau.basis)
        stand_in = Objective(w, costs={column.name: -1 for column in nonbasic})
        run.rewrite(
            lambda draft: draft.with_objective(stand_in),
            f"Dual pivots need an objective row that looks optimal, and row {run.form.objective} does not. "
            f"So add a stand-in that does: {w}, minus the sum of the nonbasic variables.",
        )
    kept = run.tableau.objectives[-1].name
    run.note(
        f"The dual phase begins: some values are negative. Each pivot takes one out and keeps {kept} optimal."
    )
    if outcome := Phase(run).pursue(run.tableau.start_goal, Dual):
        return outcome
    run.note("The dual phase ends: no value is negative, so this point is feasible.")
    if needs_stand_in:
        drop_helpers(run)
    return None
