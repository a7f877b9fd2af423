"""A whole solve: standard form, a feasible start, and pivots to the end."""

from collections.abc import Callable
from typing import NamedTuple

from sheetlp.problem import Problem
from sheetlp.simplex.eliminate import eliminate_equalities, eliminate_free_variables, locked_rows
from sheetlp.simplex.methods import auxiliary, big_m, dual, lift, rotate, two_phase
from sheetlp.simplex.names import Names, Naming
from sheetlp.simplex.phase import Phase
from sheetlp.simplex.run import Run, Watch
from sheetlp.simplex.standard import standard_form
from sheetlp.simplex.trace import Carried, Outcome, Trace


class Method(NamedTuple):
    start: Callable[[Run], Outcome | None]
    """Makes an infeasible tableau feasible, or gives the outcome that stopped it."""
    artificials: bool = False
    """Whether it meets equalities with artificial variables, so that they are not eliminated first."""
    carried: Carried = "tableau"


METHODS = {
    "lift": Method(lift.start),
    "auxiliary": Method(auxiliary.start),
    "two-phase": Method(two_phase.start, artificials=True),
    "big-m": Method(big_m.start, artificials=True),
    "rotate": Method(rotate.start),
    "dual": Method(dual.start),
    "revised": Method(lift.start, carried="inverse"),
}


def run_simplex(problem: Problem, naming: Naming | None = None, watch: Watch | None = None) -> Trace:
    """Solve a problem by the method and rules in its options."""
    method = METHODS[problem.options.method]
    names = Names(problem, naming or Naming())
    form = standard_form(problem, names, method.artificials)
    run = Run(form, names, form.tableau(), watch)
    return run.trace(_find_feasible(run, method) or optimize(run))._replace(carried=method.carried)


def _find_feasible(run: Run, method: Method) -> Outcome | None:
    eliminate_free_variables(run)
    if not method.artificials and (outcome := eliminate_equalities(run)):
        return outcome
    if not (run.tableau.negative_rows() or (method.artificials and locked_rows(run.tableau))):
        if method.start is not lift.start:
            run.note(
                f"This tableau is feasible as it stands, so the {run.options.method} start is not needed."
            )
        return None
    if outcome := method.start(run):
        return outcome
    if run.tableau.improving_columns(run.tableau.true_goal):
        run.note(
            f"Phase 2 begins: from this feasible point, improve the true objective, {run.form.objective}."
        )
    return None


def optimize(run: Run) -> Outcome:
    """Take primal pivots from a feasible tableau to the end."""
    tableau = run.tableau
    goal = tableau.true_goal
    for j, column in enumerate(tableau.columns):
        if column.free and tableau.rows[goal[0].row].sign(j):
            reason = f"{column.name} is free, changes the objective, and is limited by no row."
            return Outcome("unbounded", reason, goal, column=j)
    return Phase(run).pursue(goal) or Outcome("optimal", "no variable can improve the objective.", goal)
