"""Going on from an optimal tableau once the problem has changed."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

from sheetlp.problem import Problem
from sheetlp.simplex.eliminate import eliminate_equalities, eliminate_free_variables
from sheetlp.simplex.methods import dual
from sheetlp.simplex.names import Names, Naming
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.run import Run
from sheetlp.simplex.solver import optimize
from sheetlp.simplex.standard import Stage, StandardForm, standard_form
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Trace


class Carry(NamedTuple):
    """How an optimal basis is carried over to a changed problem, whose own first tableau is `original`."""

    original: Tableau
    units: range
    """The columns that hold the old B⁻¹."""
    kept: Mapping[int, int]
    """The columns whose old equations stay as they were, each with its old index."""
    keeps_costs: bool

    @property
    def multiplied(self) -> list[int]:
        """The columns that are B⁻¹ times their original. That of a new slack is 0 without it."""
        new_slacks = self.original.basis[len(self.units) :]
        columns = (*range(len(self.original.columns)), B)
        return [j for j in columns if j not in self.kept and j not in new_slacks]

    def apply(self, old: Tableau) -> Tableau:
        original, size, multiplied = self.original, len(self.units), self.multiplied
        moved = {was: now for now, was in self.kept.items()}
        basis = tuple(moved[j] for j in old.basis)
        equations = []
        for row in old.rows[:size]:
            inverse = [(row[self.kept[j]], original.rows[i]) for i, j in enumerate(self.units)]
            entries = {moved[j]: row[j] for j in row.numerators if j in moved}
            entries |= {j: sum((u * a[j] for u, a in inverse if u), Fraction(0)) for j in multiplied}
            equations.append(Row.of(entries))
        others = list(original.rows[size:])
        for unit, column in zip(equations, basis, strict=True):
            others = [row.eliminated(unit, column) for row in others]
        return original._replace(rows=(*equations, *others), basis=(*basis, *original.basis[size:]))


def carry(
    old: StandardForm, form: StandardForm, original: Tableau, changed: Collection[int], keeps_costs: bool
) -> Carry:
    """`changed` are the old columns, B among them, whose original is new. None of them may be basic."""
    units = range(len(form.parts), len(form.parts) + len(old.lines))
    kept = {j: j for j in (*range(len(old.parts)), B) if j not in changed}
    return Carry(original, units, kept | {j: was for was, j in enumerate(units, len(old.parts))}, keeps_costs)


def never_cycling(problem: Problem) -> Problem:
    """With options fit for a what-if: `--pivots` was meant for the first solve, and `first` may loop."""
    options = problem.options
    ties = "lexicographic" if options.ties == "first" else options.ties
    return problem._replace(options=options._replace(pivots="", ties=ties))


def extended(old: StandardForm, problem: Problem, naming: Naming) -> tuple[StandardForm, Names]:
    """The old standard form, with columns and rows after its own for whatever the problem has gained."""
    names, variables = Names(problem, naming), problem.variables
    fresh, size = standard_form(problem, Names(problem, naming)), len(old.problem.variables)
    parts = [*old.parts, *(part for part in fresh.parts if part.variable >= size)]
    parts = [
        p if p.name == variables[p.variable].name else p._replace(name=names.fresh(p.name)) for p in parts
    ]
    lines = [line._replace(slack=names.fresh(line.slack)) for line in old.lines]
    added = [
        line
        for line in fresh.lines
        if line.source >= (size if line.is_bound else len(old.problem.constraints))
    ]
    slacks = names.numbered(naming.slack, range(len(lines), len(lines) + len(added)))
    lines += [line._replace(slack=slack) for line, slack in zip(added, slacks.values(), strict=True)]
    return StandardForm(problem, (Stage("", tuple(parts), tuple(lines)),), names.fresh(old.objective)), names


def resume(run: Run) -> Trace:
    """Dual pivots mend what is no longer feasible, and primal pivots what is no longer optimal."""
    eliminate_free_variables(run, _primal_harm)
    outcome = eliminate_equalities(run, _dual_harm)
    if not outcome and run.tableau.negative_rows():
        outcome = dual.start(run)
    return run.trace(outcome or optimize(run))


def _primal_harm(tableau: Tableau, row: int, column: int) -> tuple[Fraction | bool, ...]:
    """Least for the pivot that the ratio test picks when a free variable moves the way that pays."""
    entries, cost = tableau.rows[row], tableau.rows[len(tableau.basis)].sign(column)
    return not tableau.basic(row).locked, entries.sign(column) * cost < 0, abs(entries.quotient(B, column))


def _dual_harm(tableau: Tableau, row: int, column: int) -> tuple[Fraction | bool, ...]:
    """Least for the pivot that the dual ratio test picks to bring an equality's slack to 0."""
    entries, cost = tableau.rows[row], tableau.rows[len(tableau.basis)][column]
    return entries.sign(column) * entries.sign(B) > 0, abs(cost / entries[column])
