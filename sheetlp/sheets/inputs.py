"""References to what is typed on the Problem sheet, for the other sheets to build on."""

from typing import NamedTuple

from sheetlp.problem import Problem
from sheetlp.sheets.kit.formula import Formula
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
