"""The choice of each pivot: is it legal, and is it the one that a required rule picks."""

from collections.abc import Iterator
from fractions import Fraction

from sheetlp.grading import method
from sheetlp.grading.checks.case import Case, Charge, Step
from sheetlp.grading.method import Objection
from sheetlp.grading.tableau import Row, Tableau, times
from sheetlp.simplex import tableau as exact
from sheetlp.simplex.row import B
from sheetlp.simplex.row import Row as ExactRow
from sheetlp.simplex.rules import RULES
from sheetlp.simplex.walks import Dual, Primal, Walk


def check_pivots(case: Case) -> Iterator[Charge]:
    is_searching = is_backwards = False
    for step in case.steps:
        own, margin = step.start.own, case.margin(step.start)
        # A start that had to begin without a primal or dual footing may keep to its own rule until it ends.
        is_searching = not method.is_feasible(own, margin) and (
            is_searching or not method.is_dual_feasible(own, margin)
        )
        if len(step.end.pivots) > 1:
            message = (
                f"This tableau is right, but it is {len(step.end.pivots)} pivots on from the one before."
            )
            yield Charge(case.finding(step.end.frame.corner, "needs-review", "skipped-step", message))
            continue
        objection = _objection(case, step, margin)
        if objection and is_searching and objection.cause != "not-most-negative":
            continue
        if objection and objection.cause in ("not-improving", "past-the-optimum") and goes_backwards(case):
            if is_backwards:
                continue
            is_backwards = True
            goal = "maximized" if case.problem.sense == "maximize" else "minimized"
            objection = Objection(
                "wrong-direction", f"The objective is to be {goal}, and every pivot takes it the other way."
            )
        if objection := objection or _against_the_rule(case, step, margin):
            cell = step.start.frame.cell(step.pivot)
            yield Charge(case.finding(cell, "pivot-choice", *objection), "pivots", step.number)


def _objection(case: Case, step: Step, margin: float) -> Objection | None:
    """A pivot is fair if it is legal with the student's own numbers, or with the true ones."""
    own, truth = step.start.own, step.start.truth
    if own.has_errors or not own.has_unit_columns:
        return None
    found = method.objection(own, step.pivot, margin)
    if found and case.has_lost_footing(step.start):
        return None
    if (
        found
        and case.has_slipped_by(step.start)
        and not method.objection(own.at_face_value(), step.pivot, margin)
    ):
        return None
    if found and truth and truth.after([step.pivot]):
        shown = tuple(o._replace(row=truth.blend(o.factor, o.penalty)) for o in own.shown)
        return found if method.objection(truth._replace(shown=shown), step.pivot, 1e-13) else None
    return found


def goes_backwards(case: Case) -> bool:
    """Whether the work solves for the wrong sense, from its first pivot to its last tableau."""
    last = case.blocks[-1].own
    worse = (method.true_goal(step.start.own)[step.pivot[1]] < 0 for step in case.steps)
    turned = last._replace(gain=times(-1, method.true_goal(last)), shown=())
    return bool(case.steps) and all(worse) and method.outcome(turned, 1e-7) in ("optimal", "unbounded")


def _against_the_rule(case: Case, step: Step, margin: float) -> Objection | None:
    rule, own = case.rubric.rule, step.start.own
    if rule == "any" or (
        case.problem.options.method == "rotate" and any(c.role == "lift" for c in own.columns)
    ):
        return None
    is_stalled = step.number > 1 and _is_degenerate(case.steps[step.number - 2], margin)
    favourites: list[int] = []
    for tableau in filter(None, (own, step.start.truth)):
        is_primal = method.is_feasible(tableau, margin)
        choice = step.pivot[1] if is_primal else step.pivot[0]
        for walk in _walks(tableau, is_primal, margin):
            if choice not in walk.choices():
                continue
            best = RULES[rule].favourites(walk)
            # After a degenerate pivot, Bland's rule is a fair way out of a cycle whatever else is asked.
            if choice in best or (is_stalled and choice == walk.choices()[0]):
                return None
            favourites = favourites or [walk.variable(best[0], True)]
    if not favourites or _is_forced(own, step):
        return None
    name = own.columns[favourites[0]].label
    return Objection(
        "not-the-rule",
        f"This pivot is legal, but the assignment asks for the rule `{rule}`, which picks {name}.",
    )


def _is_degenerate(step: Step, margin: float) -> bool:
    """Whether a pivot leaves the objective where it was, which a primal and a dual one do for two reasons."""
    own, (row, column) = step.start.own, step.pivot
    return abs(own.solved(row)[-1]) <= margin or any(abs(each.row[column]) <= margin for each in own.shown)


def _is_forced(tableau: Tableau, step: Step) -> bool:
    row, column = step.pivot
    is_leaving = tableau.role(row) == "helper" and not (
        tableau.solved(row)[-1] and any(o.penalty for o in tableau.shown)
    )
    return (
        is_leaving
        or tableau.basis[row] is None
        or not tableau.columns[column].is_real
        or tableau.columns[column].free
    )


def _walks(tableau: Tableau, is_primal: bool, margin: float) -> Iterator[Walk]:
    """The tableau as the solver's rules know it, once for each row that the student may be going by."""
    if None in tableau.basis or tableau.has_errors:
        return
    columns = tuple(
        exact.Column(c.name, "variable", free=c.free, locked=not c.is_real and c.role != "lift")
        for c in tableau.columns[:-1]
    )
    basis = tuple(j for j in tableau.basis if j is not None)
    equations = [_exact(tableau.solved(i), margin) for i in range(len(basis))]
    for goal in method.goals(tableau, margin):
        stated = exact.Tableau(columns, (*equations, _exact(goal, margin)), basis, (exact.Objective("z"),))
        yield (Primal if is_primal else Dual)(stated, stated.true_goal)


def _exact(row: Row, margin: float) -> ExactRow:
    entries = {
        j: Fraction(entry).limit_denominator(10**6) for j, entry in enumerate(row) if abs(entry) > margin
    }
    return ExactRow.of({**entries, B: -entries.pop(len(row) - 1, 0), len(row) - 1: 0})
