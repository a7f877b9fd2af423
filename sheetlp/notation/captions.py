"""The words that go with a tableau, wherever it is shown."""

from sheetlp.notation.arrangement import Arrangement
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Aim
from sheetlp.simplex.trace import Figure, Outcome, Pivot, Reason


def pivot_reason(step: Pivot, arrangement: Arrangement) -> Reason:
    """The step's reason, with its coefficient called what it is in this style."""
    best = "largest" if arrangement.row_sign(step.goal[0].row) > 0 else "most negative"
    parts: list[str | Figure] = []
    for part in step.reason:
        parts += [f"{best} coefficient, ", part] if part is Figure.LARGEST_COEFFICIENT else [part]
    return (*parts, ".")


def ending(outcome: Outcome, arrangement: Arrangement) -> str:
    reason = outcome.reason
    if outcome.status == "optimal":
        reason = f"{arrangement.stopping_rule(outcome.goal)}, so {reason}"
    return f"{outcome.status.capitalize()}: {reason}"


def reading_guide(arrangement: Arrangement) -> str:
    """When a tableau in this style is feasible, and when to stop."""
    row = arrangement.true_row
    objective = arrangement.objectives[row]
    wrong_sign = "positive" if arrangement.b_sign > 0 else "negative"
    b = f"no {arrangement.heading(B)} in an equation is {wrong_sign}"
    free = (
        ", the rows of free variables apart" if any(column.free for column in arrangement.variables) else ""
    )
    rule = arrangement.stopping_rule((Aim(row),))
    guide = f"A tableau is feasible when {b}{free}. It is optimal when also {rule}."
    if objective.sign * arrangement.sense(row) < 0:
        return f"The minimum of {objective.name} is found as the maximum of -{objective.name}. {guide}"
    return guide
