"""The answers that can be read off a last tableau, in the problem's own terms."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf

from sheetlp.analysis.basis import read_basis
from sheetlp.analysis.ranging import ranging
from sheetlp.grading.checks.case import Case
from sheetlp.grading.follow.block import Block
from sheetlp.grading.form import Question
from sheetlp.grading.method import true_goal
from sheetlp.grading.tableau import Row, Tableau, times

Figures = Iterator[tuple[Question, float]]

OBJECTIVE = Question("objective")


def point(case: Case, tableau: Tableau) -> Figures:
    form, problem = case.work.form, case.problem
    if form.is_dual:
        probes = [j for j, column in enumerate(tableau.columns) if column.role == "probe"]
        slacks = {column.source: j for j, column in enumerate(tableau.columns) if column.role == "slack"}
        values = [abs(true_goal(tableau)[slacks.get(k, j)]) for k, j in enumerate(probes)]
    else:
        values = list(form.origins)
        for i, basic in enumerate(tableau.basis):
            if basic is not None and (column := tableau.columns[basic]).role == "variable":
                values[column.source or 0] += column.weight * tableau.solved(i)[-1]
    yield from (
        (Question("value", v.name), value) for v, value in zip(problem.variables, values, strict=True)
    )
    yield OBJECTIVE, objective_at(case, values)


def objective_at(case: Case, values: Iterable[float]) -> float:
    costs = zip(case.problem.objective, values, strict=True)
    return float(case.problem.constant) + sum(float(cost) * value for cost, value in costs)


def exact_figures(case: Case) -> Figures:
    """The solver's answers. Where they are not the only right ones, the student's tableau has the others."""
    solution = case.solution
    if solution.objective is None:
        return
    yield OBJECTIVE, float(solution.objective)
    yield from ((Question("value", name), float(value)) for name, value in solution.variables.items())
    yield from ((Question("price", name), float(price)) for name, price in solution.duals.items())
    if "ranges" in case.rubric.ask:
        ranges = ranging(read_basis(case.trace.form, case.trace.last))
        for name, room in ranges.variables.items():
            yield Question("cost-increase", name), _size(room.increase)
            yield Question("cost-decrease", name), _size(room.decrease)
        for name, room in ranges.constraints.items():
            yield Question("rhs-increase", name), _size(room.increase)
            yield Question("rhs-decrease", name), _size(room.decrease)


def _size(distance: Fraction | None) -> float:
    return inf if distance is None else float(distance)


def own_figures(case: Case, block: Block) -> Figures:
    """Besides the point, the value in the objective row, which a mistake may have parted from it."""
    own = block.own
    yield from point(case, own)
    has_erred = any(other.wrong or other.pending for other in case.blocks)
    for row, basic in zip(own.rows, own.basis, strict=True):
        # A 1 that a mistake or rounding has spoiled is still read as 1.
        if basic is not None and (has_erred or abs(row[basic] - 1) < 0.1) and not case.work.form.is_dual:
            column = own.columns[basic]
            if column.role == "variable":
                origin = case.work.form.origins[column.source or 0]
                yield Question("value", column.name), origin + column.weight * row[-1]
    sense = case.problem.sign * (-1 if case.work.form.is_dual else 1)
    for objective in own.shown:
        if objective.factor:
            value = -sense * (objective.value_sign or 1) * objective.row[-1] / objective.factor
            constants = case.work.grid.constants if has_erred else ()
            yield from (
                (OBJECTIVE, value + constant) for constant in {case.work.form.constants[0], *constants}
            )


def sensitivity(case: Case, tableau: Tableau) -> Figures:
    """Shadow prices and ranges. A constraint's are read both under its slack and from the row operations."""
    if case.work.form.is_dual:
        return
    sense, goal = case.problem.sign, true_goal(tableau)
    for index, variable in enumerate(case.problem.variables):
        parts = [c.weight * (c.role == "variable" and c.source == index) for c in tableau.columns]
        slopes = times(sense, tableau.priced(parts))
        outside = [j for j in tableau.real_columns if j not in tableau.basis]
        limits = [(-goal[j], -slopes[j], tableau.columns[j].free) for j in outside]
        yield Question("cost-increase", variable.name), _room(limits, 1)
        yield Question("cost-decrease", variable.name), _room(limits, -1)
    for name, column, weight, prices in _markers(case, tableau, goal):
        rows = [(tableau.solved(i), tableau.role(i) == "helper") for i in tableau.restricted_rows()]
        limits = [(row[-1], weight * row[column], is_helper) for row, is_helper in rows]
        yield Question("price", name), -sense * weight * prices[column]
        yield Question("rhs-increase", name), _room(limits, 1)
        yield Question("rhs-decrease", name), _room(limits, -1)


def _markers(case: Case, tableau: Tableau, goal: Row) -> Iterator[tuple[str, int, float, Row]]:
    """Columns that show what a constraint's b does: its name, the column, a scale, and the prices."""
    first = case.blocks[0].expected
    for probe, column in enumerate(tableau.columns):
        if column.role != "probe":
            continue
        slacks = [j for j, c in enumerate(tableau.columns) if c.role == "slack" and c.source == column.source]
        if len(slacks) == 1 and (row := next((row for row in first if row[slacks[0]]), None)):
            yield column.name, slacks[0], row[probe] / row[slacks[0]], goal
        yield column.name, probe, 1, tableau.gain


def _room(limits: list[tuple[float, float, bool]], direction: int) -> float:
    """How far a parameter can go while each amount, at its slope, stays at least 0, or if fixed, at 0."""
    return min(
        (
            0 if is_fixed else max(amount, 0) / abs(slope)
            for amount, slope, is_fixed in limits
            if abs(slope) > 1e-9 and (is_fixed or slope * direction < 0)
        ),
        default=inf,
    )
