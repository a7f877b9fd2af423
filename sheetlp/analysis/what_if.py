"""The answer to a changed problem, reached from the optimal tableau wherever that can be done."""

from typing import NamedTuple

from sheetlp.analysis.sweep import Swept, run_sweep
from sheetlp.changes import Change, WhatIf
from sheetlp.simplex.names import Naming
from sheetlp.simplex.resume import Carry, carry, extended, never_cycling, resume
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run, Watch
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace


class Changed(NamedTuple):
    change: Change
    trace: Trace
    carry: Carry | None
    """None if a basic column changed, and with it B itself, so that the problem was solved again."""


def answer(base: Trace, what_if: WhatIf, naming: Naming, watch: Watch | None = None) -> Changed | Swept:
    """`base` must have ended at an optimum."""
    if isinstance(what_if, Change):
        return _run_change(base, what_if, naming, watch)
    return run_sweep(base, what_if, naming, watch)


def _run_change(base: Trace, change: Change, naming: Naming, watch: Watch | None) -> Changed:
    problem = never_cycling(change.problem)
    columns = {j for j, part in enumerate(base.form.parts) if part.variable in change.columns}
    if not columns.isdisjoint(base.last.basis):
        return Changed(change, run_simplex(problem, naming, watch)._replace(carried="tableau"), None)
    form, names = extended(base.form, problem, naming)
    # A variable is measured from its bound, so its column has a share in b.
    is_shifted = not all(variable.is_plain for variable in problem.variables)
    if change.rhs or (is_shifted and (columns or len(form.parts) > len(base.form.parts))):
        columns.add(B)
    carried = carry(base.form, form, form.tableau(), columns, keeps_costs=not change.costs)
    return Changed(change, resume(Run(form, names, carried.apply(base.last), watch)), carried)
