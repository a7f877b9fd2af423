"""What the simplex method allows in a student's tableau, and when it is over.

Each test gives the benefit of the doubt: `margin` is how far from 0 an entry may be and still be 0.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from sheetlp.grading.tableau import Row, Tableau, times
from sheetlp.grading.workbook.numerals import show

Outcome = Literal["optimal", "infeasible", "unbounded"]


class Objection(NamedTuple):
    cause: str
    message: str


def is_feasible(tableau: Tableau, margin: float) -> bool:
    """Whether every equation has a basic variable that is not negative, helpers included."""
    if any(tableau.solved(i)[-1] < -margin for i in tableau.restricted_rows()):
        return False
    bare = (row for row, basic in zip(tableau.rows, tableau.basis, strict=True) if basic is None)
    return all(
        abs(entry) <= margin for row in bare for entry in (row[-1], *(row[j] for j in tableau.real_columns))
    )


def true_goal(tableau: Tableau) -> Row:
    """The true objective as something to maximize: the student's own row, if there is one."""
    for objective in tableau.shown:
        if objective.factor:
            return times(1 / objective.factor, tableau.priced(objective.row))
    return tableau.gain


def goals(tableau: Tableau, margin: float) -> Iterator[Row]:
    """Each row by which a student may rightly be choosing the entering column."""
    relief = tableau.relief()
    own = [times(1 / o.penalty, o.row) for o in tableau.shown if o.penalty and not o.factor]
    is_starting = any(o.penalty for o in tableau.shown)
    yield from own
    yield relief
    true = [times(1 / o.factor, o.row) for o in tableau.shown if o.factor]
    for row in (*true, true_goal(tableau), tableau.gain):
        # Once the helpers are being driven down, a column that would raise them again is out.
        is_mixed = any(o.factor and o.penalty for o in tableau.shown) and row is not tableau.gain
        is_barred = [
            r < -margin and (is_starting or c.role == "helper")
            for r, c in zip(relief, tableau.columns, strict=True)
        ]
        yield (
            row
            if is_mixed
            else [0.0 if barred else entry for entry, barred in zip(row, is_barred, strict=True)]
        )


def improving_columns(tableau: Tableau, goal: Row, margin: float) -> list[int]:
    return [
        j
        for j in tableau.real_columns
        if j not in tableau.basis and (abs(goal[j]) if tableau.columns[j].free else goal[j]) > margin
    ]


def ratios(tableau: Tableau, column: int, margin: float) -> dict[int, float]:
    rows = ((i, tableau.solved(i)) for i in tableau.restricted_rows())
    return {i: max(row[-1], 0) / row[column] for i, row in rows if row[column] > margin}


def is_dual_feasible(tableau: Tableau, margin: float) -> bool:
    return None not in tableau.basis and not improving_columns(tableau, true_goal(tableau), margin)


def objection(tableau: Tableau, pivot: tuple[int, int], margin: float = 1e-9) -> Objection | None:
    """Why a pivot is neither a primal nor a dual one, nor one that a start calls for."""
    row, column = pivot
    entering, level = tableau.columns[column], tableau.solved(row)[-1]
    if tableau.basis[row] in (None, column) or entering.free:
        return None
    if tableau.role(row) == "helper" and (abs(level) <= margin or not any(o.penalty for o in tableau.shown)):
        return None
    if is_feasible(tableau, margin):
        return _primal_objection(tableau, pivot, margin)
    if entering.role == "helper" and tableau.relief()[-1] == 0:
        return _helper_objection(tableau, pivot, margin)
    is_turned = any(j is not None and old[j] < 0 for old, j in zip(tableau.rows, tableau.basis, strict=True))
    if not is_dual_feasible(tableau, margin) or (is_turned and tableau.rows[row][column] > 0):
        # Courses have rules of their own for reaching a feasible tableau from here, and all are fair.
        return None
    return _dual_objection(tableau, pivot, margin)


def _primal_objection(tableau: Tableau, pivot: tuple[int, int], margin: float) -> Objection | None:
    row, column = pivot
    name, entries = tableau.columns[column].label, tableau.solved(row)
    if not any(goal[column] > 0 for goal in goals(tableau, margin)):
        is_alternative = abs(true_goal(tableau)[column]) <= margin and outcome(tableau, margin) == "optimal"
        if not is_alternative:
            if outcome(tableau, margin) == "optimal":
                return Objection("past-the-optimum", f"This tableau is optimal, so {name} should not enter.")
            return Objection("not-improving", f"Bringing {name} in does not improve the objective.")
    limits = ratios(tableau, column, margin)
    least = min(limits, key=limits.__getitem__, default=None)
    instead = (
        "" if least is None else f" The least ratio is {show(limits[least])}, in row {tableau.label(least)}."
    )
    if entries[column] < 0:
        if abs(entries[-1]) <= margin and tableau.columns[column].role == "helper":
            return None
        return Objection("negative-pivot", f"The pivot, {show(entries[column])}, is not positive.{instead}")
    step = entries[-1] / entries[column]
    doubt = margin * (1 + step) / entries[column] + 1e-9 * step
    if any(
        step - doubt > limit + margin * (1 + limit) / tableau.solved(i)[column] for i, limit in limits.items()
    ):
        message = f"The ratio in row {tableau.label(row)} is {show(step)}, which makes a variable negative."
        return Objection("not-least-ratio", message + instead)
    if step < -doubt:
        return Objection("negative-ratio", f"The ratio in row {tableau.label(row)} is negative.{instead}")
    return None


def _helper_objection(tableau: Tableau, pivot: tuple[int, int], margin: float) -> Objection | None:
    after = tableau.pivot(*pivot)
    touched = [i for i in tableau.restricted_rows() if tableau.rows[i][pivot[1]]]
    if all(after.solved(i)[-1] >= -margin for i in touched):
        return None
    name = tableau.columns[pivot[1]].label
    return Objection("not-most-negative", f"{name} has to enter in the row with the most negative b.")


def _dual_objection(tableau: Tableau, pivot: tuple[int, int], margin: float) -> Objection | None:
    row, column = pivot
    entries, goal, leaving = tableau.solved(row), true_goal(tableau), tableau.label(row)
    if entries[-1] >= 0 and tableau.role(row) != "helper":
        return Objection("not-negative", f"A dual pivot takes out a negative variable, and {leaving} is not.")
    if entries[column] > 0:
        return Objection("positive-dual-pivot", f"A dual pivot is negative, not {show(entries[column])}.")
    limits = {
        j: min(goal[j], 0) / entries[j]
        for j in tableau.real_columns
        if entries[j] < -margin and j not in tableau.basis
    }
    step = goal[column] / entries[column]
    least = min(limits, key=limits.__getitem__, default=None)
    if least is None:
        return None
    doubt = margin * (1 + step) * (1 / -entries[column] + 1 / -entries[least]) + 1e-9 * step
    if step - doubt <= limits[least]:
        return None
    return Objection(
        "not-least-dual-ratio",
        f"The dual ratio of {tableau.columns[column].label} is {show(step)}, "
        f"but the least is {show(limits[least])}, for {tableau.columns[least].label}.",
    )


def outcome(tableau: Tableau, margin: float) -> Outcome | None:
    """What a tableau proves, if anything."""
    relief = tableau.relief()
    if is_real_point(tableau, margin):
        better = improving_columns(tableau, true_goal(tableau), margin)
        if not better or all(relief[j] <= margin for j in tableau.real_columns):
            better = [j for j in better if relief[j] >= -margin]
        if not better or not improving_columns(tableau, tableau.gain, margin):
            return "optimal"
        if has_ray(tableau, margin):
            return "unbounded"
    helper_rows = [tableau.solved(i) for i in range(len(tableau.rows)) if tableau.role(i) == "helper"]
    sums = [relief] if len(helper_rows) > 1 else []
    return "infeasible" if any(_cannot_hold(tableau, row, margin) for row in (*tableau.rows, *sums)) else None


def is_real_point(tableau: Tableau, margin: float) -> bool:
    """Whether the tableau's point satisfies the real constraints."""
    helpers = (i for i in range(len(tableau.rows)) if tableau.role(i) == "helper")
    return is_feasible(tableau, margin) and all(abs(tableau.solved(i)[-1]) <= margin for i in helpers)


def has_ray(tableau: Tableau, margin: float) -> bool:
    """Whether some column improves the objective for ever without moving a helper."""
    goal = true_goal(tableau)
    for j in improving_columns(tableau, goal, margin):
        direction = 1 if goal[j] > 0 else -1
        entries = ((direction * tableau.solved(i)[j], tableau.role(i)) for i in tableau.restricted_rows())
        if all(entry <= margin and (role != "helper" or entry >= -margin) for entry, role in entries):
            return True
    return False


def _cannot_hold(tableau: Tableau, row: Row, margin: float) -> bool:
    b = row[-1] - sum(row[j] for j, column in enumerate(tableau.columns) if column.role == "lift")
    return abs(b) > margin and all(
        abs(row[j]) <= margin or (row[j] * b < 0 and not tableau.columns[j].free)
        for j in tableau.real_columns
    )
