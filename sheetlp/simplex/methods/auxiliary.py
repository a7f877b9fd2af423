"""The auxiliary problem: one variable x0 makes room in every row, and is then pressed back to 0."""

from sheetlp.simplex.linear import constant
from sheetlp.simplex.methods.ending import drive_out, drop_helpers, no_feasible_point
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Column, Objective, least
from sheetlp.simplex.trace import Outcome


def start(run: Run) -> Outcome | None:
    tableau = run.tableau
    x0, w, column = run.names.fresh("x0"), run.names.fresh("w"), len(tableau.columns)

    def change(draft: Reshape) -> Reshape:
        draft = draft.with_column(Column(x0, "helper"))
        for row in tableau.restricted_rows():
            if not tableau.basic(row).locked:
                draft = draft.with_entry(row, column, constant(-1))
        return draft.with_objective(Objective(w, costs={x0: -1}))

    run.rewrite(
        change, f"Some b is negative, so subtract {x0} in every row: a large {x0} satisfies them all."
    )
    run.note(f"Phase 1 begins: maximize {w} = -{x0}. The real constraints hold once {x0} is 0.")
    worst = least({row: -tableau.rows[row][B] for row in tableau.negative_rows()})
    run.force(
        [(row, column) for row in worst],
        "because that row has the most negative b. No b is negative after it",
    )
    if outcome := Phase(run).pursue(run.tableau.start_goal, until=lambda now: not now.rows[-1].sign(B)):
        return outcome
    if run.tableau.rows[-1].sign(B):
        reason = f"{x0} can fall no further and is still above 0, so the real rows cannot all hold."
        return no_feasible_point(run.tableau, reason)
    run.note(f"Phase 1 ends: {x0} has reached 0, so this point satisfies the real constraints.")
    drive_out(run, x0)
    drop_helpers(run)
    return None
