"""How every start ends: its helper variables leave the basis, and what it added is dropped."""

from sheetlp.simplex.eliminate import locked_rows, redundant, ways_out
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome
from sheetlp.words import listed


def no_feasible_point(tableau: Tableau, reason: str) -> Outcome:
    """The outcome when the start's own objective is at its best, and that is not good enough."""
    return Outcome("infeasible", reason, tableau.start_goal, row=len(tableau.rows) - 1)


def drive_out(run: Run, name: str) -> None:
    """Make a variable that is 0 nonbasic. Any entry of its row will do, as the point does not move."""
    tableau = run.tableau
    column = tableau.column(name)
    if column not in tableau.basis:
        return
    row = tableau.basis.index(column)
    legal = ways_out(tableau, row)
    if not legal and tableau.columns[column].kind == "helper":
        # The row is a redundant equality, so it goes back to that equality's own unit column.
        units = (j for j, unit in enumerate(tableau.columns) if unit.kind == "slack" and unit.locked)
        legal = [(row, j) for j in units if tableau.rows[row].sign(j)]
    if legal:
        run.force(legal, f"because {name} is still basic, at 0, and has to go. The point does not move")
    else:
        run.note(redundant(name))


def drive_out_artificials(run: Run) -> None:
    for name in [run.tableau.label(row) for row in locked_rows(run.tableau)]:
        drive_out(run, name)


def drop_helpers(run: Run) -> None:
    """Drop the start's columns, the rows in which they are basic, and its objective."""
    tableau = run.tableau
    columns = [j for j, column in enumerate(tableau.columns) if column.kind in ("helper", "perturbation")]
    rows = [row for row, column in enumerate(tableau.basis) if column in columns] + [len(tableau.rows) - 1]
    dropped = [_some("column", [tableau.columns[j].name for j in columns])] if columns else []
    dropped.append(_some("row", [tableau.label(row) for row in rows]))
    run.rewrite(lambda draft: draft.without(columns, rows), f"Drop {', and '.join(dropped)}.")


def _some(noun: str, names: list[str]) -> str:
    return f"the {noun}{'s' if names[1:] else ''} {listed(names)}"
