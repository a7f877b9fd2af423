"""The forced pivots that deal with free variables and equalities before any ratio test."""

from collections.abc import Callable
from fractions import Fraction

from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome

Harm = Callable[[Tableau, int, int], tuple[Fraction | bool, ...]]
"""Ranks the legal pivots, by row and column. The first of the least is taken."""


def _no_harm(tableau: Tableau, row: int, column: int) -> tuple[()]:
    return ()


def _ranked(tableau: Tableau, legal: list[tuple[int, int]], harm: Harm) -> list[tuple[int, int]]:
    return sorted(legal, key=lambda pivot: harm(tableau, *pivot))


def eliminate_free_variables(run: Run, harm: Harm = _no_harm) -> None:
    for column, variable in enumerate(run.tableau.columns):
        if not variable.free or column in run.tableau.basis:
            continue
        tableau = run.tableau
        # An equality comes first, as one pivot then serves for both.
        in_order = dict.fromkeys(locked_rows(tableau) + tableau.restricted_rows())
        if rows := [row for row in in_order if tableau.rows[row].sign(column)]:
            why = f"because {variable.name} is free. It stays basic, and its row is left out of ratio tests"
            run.force(_ranked(tableau, [(row, column) for row in rows], harm), why)
        else:
            run.note(
                f"{variable.name} is free, but no row that could limit it contains it: it stays nonbasic."
            )


def eliminate_equalities(run: Run, harm: Harm = _no_harm) -> Outcome | None:
    for row in locked_rows(run.tableau):
        tableau = run.tableau
        name = tableau.label(row)
        if legal := _ranked(tableau, ways_out(tableau, row), harm):
            run.force(legal, f"because that row is an equality, so {name} must be 0")
        elif tableau.rows[row].sign(B):
            reason = f"row {name} is an equality with no variable left in it, and its b is not 0."
            return Outcome("infeasible", reason, tableau.true_goal, row=row)
        else:
            run.note(redundant(name))
    return None


def locked_rows(tableau: Tableau) -> list[int]:
    """Rows whose basic variable must end at 0."""
    return [row for row in range(len(tableau.basis)) if tableau.basic(row).locked]


def ways_out(tableau: Tableau, row: int) -> list[tuple[int, int]]:
    """The pivots that replace the basic variable of a row by one that may enter."""
    others = sorted(tableau.rows[row].numerators.keys() - {B, tableau.basis[row]})
    return [(row, column) for column in others if tableau.columns[column].may_enter]


def redundant(name: str) -> str:
    return f"Row {name} says no more than 0 = 0: that equality is redundant, and takes no further part."
