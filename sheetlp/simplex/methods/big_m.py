"""The big-M method, with M kept as a symbol that is larger than any number."""

from sheetlp.simplex.methods.two_phase import add_artificials, is_real, remove_artificials
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Objective
from sheetlp.simplex.trace import Outcome


def start(run: Run) -> Outcome | None:
    m = run.names.fresh("M")
    artificials = add_artificials(run, Objective(m, sign=run.form.problem.sign, symbol=m))
    run.note(
        f"The big-M phase begins: each unit of {artificials} is charged {m}, which is larger than any "
        f"number. Row {m} holds the multiples of {m}, so it is compared first; the plain parts settle ties."
    )
    phase, penalty = Phase(run), run.tableau.start_goal
    outcome = phase.pursue(penalty + run.tableau.true_goal)
    if outcome and outcome.status == "unbounded":
        if not is_real(run.tableau):
            run.note(
                f"A ray proves nothing while an artificial variable is above 0: go on with row {m} alone."
            )
        outcome = phase.pursue(penalty, until=is_real)
    return outcome or remove_artificials(run, "The big-M phase ends")
