"""References to what is typed on the Problem sheet, for the other sheets to build on."""

from collections.abc import Iterable
from typing import NamedTuple

from sheetlp.problem import Problem
from sheetlp.sheets.kit.formula import Formula, Term, literal, total
from sheetlp.sheets.kit.functions import ABS, IF, IFERROR
from sheetlp.sheets.kit.tables import Cells

SYMBOLS = {"<=": "≤", ">=": "≥", "=": "="}
NO_BOUND = "none"


class Bounds(NamedTuple):
    lower: Cells
    upper: Cells
    origins: Cells
    """The value from which the tableaux measure each variable."""


class Inputs(NamedTuple):
    problem: Problem
    sense: Formula
    objective: Cells
    constant: Formula
    rows: list[Cells]
    columns: list[Formula]
    """The columns of the matrix, as ranges. There are none if there is no constraint."""
    relations: list[Formula]
    rhs: Cells
    bounds: Bounds | None
    """None if every variable is simply ≥ 0."""
    are_valid: Formula
    """Whether every input is of the kind that belongs there."""


class Tolerances(NamedTuple):
    """What the sheet allows for rounding. Exact numbers have none, so stored results take both as 0."""

    absolute: float
    relative: float

    @property
    def tolerance(self) -> Formula:
        """A tableau's entry this close to 0 counts as 0."""
        return Formula("tolerance", 0, self.absolute)

    @property
    def precision(self) -> Formula:
        """In a check, a sum this small beside its own terms counts as 0."""
        return Formula("check_precision", 0, self.relative)

    def cleaned(self, value: Formula) -> Formula:
        """The value, or 0 if it is only rounding residue."""
        return IF(ABS(value) > self.tolerance, value, 0)

    def read(self, terms: Iterable[Term]) -> Formula:
        """A figure from a tableau, without residue or errors. A wrong figure can only fail a check."""
        value = total(terms)
        return literal(value) if isinstance(value, int) else IFERROR(self.cleaned(value), 0)
