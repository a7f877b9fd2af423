"""The teacher's own pivots, as `--pivots` gives them."""

import re
from typing import NamedTuple

from sheetlp.errors import InputError, suggest
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Tableau


class Wish(NamedTuple):
    """A pivot that was asked for. Without a row, the tie rule chooses among the legal ones."""

    column: int
    row: int | None

    def allows(self, row: int, column: int) -> bool:
        return column == self.column and self.row in (None, row)


class Script:
    def __init__(self, form: StandardForm) -> None:
        self._options = form.problem.options
        self._items = [item.strip() for item in self._options.pivots.split(",") if item.strip()]
        self._taken = 0
        # A shifted or split variable answers to its own name as well as to that of its first column.
        self._aliases = {form.problem.variables[p.variable].name: p.name for p in reversed(form.parts)}

    @property
    def is_done(self) -> bool:
        return self._taken == len(self._items)

    def advance(self) -> None:
        self._taken += 1

    def wish(self, tableau: Tableau) -> Wish | None:
        """The next pivot asked for. Names that this tableau cannot take are refused."""
        if self.is_done:
            return None
        enter, leave = self._names()
        names = [column.name for column in tableau.columns]
        for name in filter(None, (enter, leave)):
            if name not in names:
                raise self.refusal(f"this tableau has no variable `{name}`", suggest(name, names))
        row = next((i for i in range(len(tableau.basis)) if tableau.label(i) == leave), None)
        if leave and row is None:
            basic = ", ".join(names[j] for j in tableau.basis)
            raise self.refusal(
                f"{leave} is not basic, so it cannot leave", f"the basic variables are {basic}."
            )
        return Wish(names.index(enter), row)

    def take(self, tableau: Tableau, legal: list[tuple[int, int]]) -> tuple[int, int] | None:
        """The next pivot asked for, if it is among these; if not, it waits for a later tableau."""
        if not self.is_done:
            enter, leave = self._names()
            for row, column in legal:
                if tableau.columns[column].name == enter and leave in ("", tableau.label(row)):
                    self.advance()
                    return row, column
        return None

    def refusal(self, why: str, fix: str) -> InputError:
        message = f"pivot {self._taken + 1}, `{self._items[self._taken]}`, is not legal: {why}"
        return self._options.error("pivots", message, fix)

    def _names(self) -> tuple[str, str]:
        match = re.fullmatch(r"([^:]+?)\s*(?::\s*([^:]+))?", self._items[self._taken])
        if not match:
            raise self.refusal("it cannot be read", "write the entering variable, or entering:leaving.")
        enter, leave = match[1], match[2] or ""
        return self._aliases.get(enter, enter), self._aliases.get(leave, leave)
