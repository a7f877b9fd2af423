"""Settling a tie in the ratio test, which is what keeps the method from cycling."""

from sheetlp.simplex.linear import constant
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.row import B
from sheetlp.simplex.run import Run
from sheetlp.simplex.tableau import Column, Tableau, least
from sheetlp.simplex.walks import Walk


def settle(ties: str, walk: Walk, choice: int, tied: list[int], anchors: list[int]) -> tuple[int, str]:
    """One of the tied partners, and words for how it was chosen."""
    if len(tied) == 1:
        return tied[0], ""
    if ties == "first":
        return tied[0], "a tie, so the first is taken"
    if ties == "bland":
        return min(tied, key=lambda each: walk.variable(each, False)), "a tie, so the lowest is taken"
    epsilon = epsilon_column(walk.tableau)
    if epsilon is not None and walk.test != "dual":
        tied = least({row: -walk.perturbation(choice, row, epsilon) for row in tied})
        if len(tied) == 1:
            return tied[0], f"a tie, settled by {walk.tableau.columns[epsilon].name}"
    for anchor in anchors:
        tied = least({partner: walk.perturbation(choice, partner, anchor) for partner in tied})
        if len(tied) == 1:
            break
    return tied[0], "a tie, settled lexicographically"


def epsilon_column(tableau: Tableau) -> int | None:
    last = len(tableau.columns) - 1
    return last if tableau.columns[last].kind == "perturbation" else None


def unperturbed(tableau: Tableau) -> Tableau:
    """The tableau without its ε column, if it has one."""
    epsilon = epsilon_column(tableau)
    return tableau if epsilon is None else Reshape.copy_of(tableau).without([epsilon]).apply(tableau)


def perturb(run: Run) -> None:
    """Start a fresh ε column, on each b that is 0; if none is, on all of them."""
    tableau = run.tableau
    old = epsilon_column(tableau)
    name = run.epsilon
    zeros = [row for row in tableau.restricted_rows() if tableau.rows[row].sign(B) == 0]

    def change(draft: Reshape) -> Reshape:
        draft = draft.without([] if old is None else [old])
        draft = draft.with_column(Column(name, "perturbation", locked=True))
        for row in zeros or tableau.restricted_rows():
            draft = draft.with_entry(row, len(draft.columns) - 1, constant(-1))
        return draft

    which = "each b that is 0" if zeros else "each b"
    run.rewrite(
        change,
        f"Add a tiny {name} to {which}. Its column is carried like b's, and only settles ratio ties.",
    )
