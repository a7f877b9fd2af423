"""The two-phase method: artificial variables give a first basis, and their sum is minimized."""

from sheetlp.simplex.eliminate import locked_rows
from sheetlp.simplex.methods.ending import drive_out_artificials, drop_helpers, no_feasible_point
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Column, Objective, Tableau
from sheetlp.simplex.trace import Outcome
from sheetlp.words import listed


def start(run: Run) -> Outcome | None:
    w = run.names.fresh("w")
    artificials = add_artificials(run, Objective(w, sign=-1))
    run.note(f"Phase 1 begins: minimize {w}, the sum of the artificial variables ({artificials}).")
    return Phase(run).pursue(run.tableau.start_goal, until=is_real) or remove_artificials(run, "Phase 1 ends")


def is_real(tableau: Tableau) -> bool:
    """Whether every artificial variable is 0."""
    return not tableau.rows[-1].sign(B)


def add_artificials(run: Run, objective: Objective) -> str:
    """Give each row with a negative b an artificial variable; an equality has its own already.
    Adds the objective, charging for them all, and returns their names."""
    tableau = run.tableau
    negative = tableau.negative_rows()
    added = run.names.numbered(run.names.naming.artificial, negative)
    basic = {row: tableau.label(row) for row in locked_rows(tableau)} | added
    artificials = [basic[row] for row in sorted(basic)]

    def change(draft: Reshape) -> Reshape:
        for row, name in added.items():
            draft = draft.negated(row).with_column(Column(name, "helper", locked=True))
            draft = draft.with_basic(row, len(draft.columns) - 1)
        return draft.with_objective(objective._replace(costs=dict.fromkeys(artificials, -1)))

    words = f"Row {objective.name} is made from the rows of the artificial variables, to price them out."
    if negative:
        words = (
            f"A negative b would make {listed(tableau.label(row) for row in negative)} negative. Multiply "
            "each such row by -1, so that its slack becomes a surplus, and give it an artificial variable: "
            f"{listed(added.values())}. {words}"
        )
    run.rewrite(change, words)
    return listed(artificials)


def remove_artificials(run: Run, heading: str) -> Outcome | None:
    """End the start, once the artificial variables are as low as they go."""
    if not is_real(run.tableau):
        reason = "the artificial variables can fall no further, and one is still above 0."
        return no_feasible_point(run.tableau, reason)
    run.note(f"{heading}: every artificial variable is 0, so this point satisfies the real constraints.")
    drive_out_artificials(run)
    drop_helpers(run)
    return None
