"""The linear program as the user stated it, in exact numbers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from sheetlp.nodes import Node
from sheetlp.options import Options

Relation = Literal["<=", ">=", "="]
Sense = Literal["maximize", "minimize"]

ZERO = Fraction(0)


class Variable(NamedTuple):
    """A variable and its bounds; None is no bound on that side."""

    name: str
    lower: Fraction | None = ZERO
    upper: Fraction | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it has only the usual bound, >= 0."""
        return self.lower == 0 and self.upper is None

    @property
    def is_crossed(self) -> bool:
        """Whether its bounds leave it no value at all."""
        return self.lower is not None and self.upper is not None and self.lower > self.upper

    @property
    def is_free(self) -> bool:
        return self.lower is None and self.upper is None


class Constraint(NamedTuple):
    """One row, with a coefficient for every variable in column order."""

    name: str
    coefficients: tuple[Fraction, ...]
    relation: Relation
    rhs: Fraction


class Problem(NamedTuple):
    """A linear program. Names are unique among the variables, and among the constraints."""

    sense: Sense
    objective: tuple[Fraction, ...]
    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...] = ()
    constant: Fraction = ZERO
    title: str = ""
    options: Options = Options()
    what_if: Node | None = None
    assignment: Node | None = None
    notices: tuple[str, ...] = ()
    """What the reader wants the user to know about how it understood the file."""

    @property
    def sign(self) -> int:
        """The factor that turns the objective into one to maximize."""
        return 1 if self.sense == "maximize" else -1


def dot(left: Sequence[Fraction], right: Sequence[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(left, right, strict=True) if a and b), ZERO)
