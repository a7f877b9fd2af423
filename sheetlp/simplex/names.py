"""Names for the variables that the method adds, none of which collides with a user's."""

from collections.abc import Iterable
from typing import NamedTuple

from sheetlp.problem import Problem


class Naming(NamedTuple):
    """What a course calls things. In a pattern, `{row}` counts from 1 and `{next}` goes on from the
    number of variables, so `x{next}` names the slacks of a problem in x1 and x2 as x3, x4, ..."""

    slack: str = "s{row}"
    artificial: str = "a{row}"
    objective: str = "z"


class Names:
    """Hands out each name once. Letter case does not tell two names apart."""

    def __init__(self, problem: Problem, naming: Naming) -> None:
        self.naming = naming
        self._variables = len(problem.variables)
        self._taken = {variable.name.casefold() for variable in problem.variables}

    def fresh(self, name: str, mark: str = "_") -> str:
        while name.casefold() in self._taken:
            name += mark
        self._taken.add(name.casefold())
        return name

    def numbered(self, pattern: str, rows: Iterable[int]) -> dict[int, str]:
        """Names by row. If one is taken they all change, s1 to s_1, so that they still look alike."""
        rows = list(rows)
        while True:
            names = {row: pattern.format(row=row + 1, next=self._variables + row + 1) for row in rows}
            if self._taken.isdisjoint(name.casefold() for name in names.values()):
                return {row: self.fresh(name) for row, name in names.items()}
            pattern = pattern.replace("{", "_{", 1)
