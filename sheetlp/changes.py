"""The what-ifs of a problem as the user stated them, in exact numbers."""

from fractions import Fraction
from typing import NamedTuple

from sheetlp.problem import Problem


class Change(NamedTuple):
    """A problem with some numbers replaced. Any new variables and constraints come after the old ones."""

    title: str
    problem: Problem
    costs: tuple[int, ...] = ()
    """The old variables with a new objective coefficient."""
    rhs: tuple[int, ...] = ()
    """The old constraints with a new right-hand side."""
    entries: tuple[tuple[int, int], ...] = ()
    """The constraint and the variable of each replaced entry of the old matrix."""

    @property
    def columns(self) -> list[int]:
        return sorted({variable for _, variable in self.entries})


class Sweep(NamedTuple):
    """The problems with c + θE and b + θe, for every θ. What does not move is empty."""

    title: str
    costs: tuple[Fraction, ...]
    rhs: tuple[Fraction, ...]


WhatIf = Change | Sweep
