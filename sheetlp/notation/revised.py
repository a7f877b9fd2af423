"""A trace as the revised method sees it: B⁻¹ and B⁻¹b, and the original columns that they multiply."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from sheetlp.notation.arrangement import Arrangement, Band
from sheetlp.notation.style import Style
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome, Pivot, Rewrite, Step, Trace

GUIDE = (
    "The revised method carries only B⁻¹, which is the columns of the starting basis, and B⁻¹b. The prices "
    "are cB·B⁻¹, and a reduced cost sets a column's cost against the prices times that original column. "
    "The entering column is B⁻¹ times its original column. The eta column is what the pivot makes of the "
    "unit column of its row."
)
TRUE_COLUMNS = "Below, each column lies on its side, so that it lines up with the rows of B⁻¹."
START_COLUMNS = "Phase 1 solves a problem of its own, so until it ends these are the original columns."


class Iteration(NamedTuple):
    tableau: Tableau
    sequel: Step | Outcome
    original: Tableau
    """The tableau in which B⁻¹ is the identity: the standard form, or the first of a start's own problem."""

    @property
    def priced(self) -> list[int]:
        """The objective rows that need prices: the one pursued, and at the end all of them."""
        if isinstance(self.sequel, Outcome):
            return list(range(len(self.tableau.basis), len(self.tableau.rows)))
        return [self.sequel.goal[0].row]

    @property
    def entering(self) -> int | None:
        return None if isinstance(self.sequel, Rewrite) else self.sequel.column

    @property
    def has_ratios(self) -> bool:
        is_forced = isinstance(self.sequel, Pivot) and self.sequel.test == "forced"
        return self.entering is not None and not is_forced


def iterations(trace: Trace, standard: Tableau) -> Iterator[Iteration]:
    original = standard
    for tableau, sequel in trace.moments():
        if len(tableau.objectives) == 1:
            original = standard
        elif original is standard:
            original = tableau
        yield Iteration(tableau, sequel, original)


class Carried(Arrangement):
    """The columns of B⁻¹ and B⁻¹b, with a row of prices in the place of each objective row."""

    def __init__(self, style: Style, iteration: Iteration) -> None:
        super().__init__(style._replace(costs=False, dictionary=False), iteration.tableau)
        self._units = iteration.original.basis
        self.objectives = {row: self.objectives[row] for row in iteration.priced}

    @cached_property
    def variable_columns(self) -> list[int]:
        return list(self._units)

    @cached_property
    def bands(self) -> list[Band]:
        equations = [Band("equation", row, self.variables[j].name) for row, j in enumerate(self.basis)]
        prices = [Band("objective", row, self.tagged("prices", row)) for row in self.objectives]
        return prices[::-1] + equations if self.style.objective_row == "above" else equations + prices

    def tagged(self, label: str, row: int) -> str:
        """A label, and while there are two objectives, the one that it is about."""
        return label if self.true_row == self.start_row else f"{label} ({self.objective_name(row)})"

    def reduced_cost_label(self, row: int) -> str:
        return self.tagged("cj - zj" if self.style.objective_sign == "c-z" else "zj - cj", row)
