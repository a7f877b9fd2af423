"""What a method did: a first tableau, steps with their reasons, and an outcome."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import Literal, NamedTuple

from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Goal, Tableau

Status = Literal["optimal", "infeasible", "unbounded", "cycling"]
Test = Literal["primal", "dual", "angle", "forced"]
"""The ratio test that stands behind a choice; a forced pivot has none."""
Carried = Literal["tableau", "inverse"]
"""What a method keeps up from pivot to pivot: every column, or only B⁻¹ and B⁻¹b."""


class Figure(Enum):
    """A number that a reason quotes. It is left as a name, so that a sheet can make it a formula."""

    LARGEST_COEFFICIENT = auto()
    """It comes without its words, which depend on the sign that a style gives it."""
    GREATEST_GAIN = auto()
    MOST_NEGATIVE = auto()
    LEAST_RATIO = auto()
    LEAST_DUAL_RATIO = auto()
    ANGLE = auto()


Reason = tuple[str | Figure, ...]


class Pivot(NamedTuple):
    row: int
    column: int
    enter: str
    leave: str
    reason: Reason
    goal: Goal
    test: Test
    notes: tuple[str, ...] = ()
    """What there is to say about the tableau before this step, such as that a phase begins in it."""

    def apply(self, tableau: Tableau) -> Tableau:
        return tableau.pivot(self.row, self.column)


class Rewrite(NamedTuple):
    """A step that adds or drops rows and columns."""

    reshape: Reshape
    reason: str
    goal: Goal
    notes: tuple[str, ...] = ()

    def apply(self, tableau: Tableau) -> Tableau:
        return self.reshape.apply(tableau)


class Outcome(NamedTuple):
    """How the last tableau ends the work."""

    status: Status
    reason: str
    goal: Goal
    row: int | None = None
    """If infeasible, the row that cannot hold."""
    column: int | None = None
    """If unbounded, the column that gives the ray."""
    test: Test = "primal"
    notes: tuple[str, ...] = ()


Step = Pivot | Rewrite


class Trace(NamedTuple):
    form: StandardForm
    opening: Reshape
    """From the tableau of the standard form to `first`: what the start adds before any pivot."""
    first: Tableau
    steps: tuple[Step, ...]
    last: Tableau
    outcome: Outcome
    carried: Carried = "tableau"

    @property
    def pivots(self) -> list[Pivot]:
        return [step for step in self.steps if isinstance(step, Pivot)]

    def tableaux(self) -> Iterator[Tableau]:
        """Every tableau in turn. They are made again each time, as a long run would not fit in memory."""
        tableau = self.first
        yield tableau
        for step in self.steps:
            tableau = step.apply(tableau)
            yield tableau

    def moments(self) -> Iterator[tuple[Tableau, Step | Outcome]]:
        """Every tableau with what is done to it, or for the last one, with the outcome."""
        sequels: tuple[Step | Outcome, ...] = (*self.steps, self.outcome)
        return zip(self.tableaux(), sequels, strict=True)
