"""What is lost on the way to LP or MPS, whose numbers are decimals and whose names are restricted."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from sheetlp.errors import InputError
from sheetlp.options import Options
from sheetlp.problem import Problem
from sheetlp.read.draft import listed, unused
from sheetlp.read.exchange import INFINITE
from sheetlp.write.algebra import decimal_text, rounded_text

DOUBLE_DIGITS = 17
_LONGEST_NAME = 240


class Export:
    """A problem's names and numbers as another format can hold them, with a record of what changed."""

    def __init__(self, problem: Problem, legal: Callable[[str], str]) -> None:
        self.problem = problem
        self._legal = legal
        self._renamed: list[str] = []
        self._rounded: dict[Fraction, str] = {}
        self.title = " ".join(problem.title.split())
        self.columns = self._names([variable.name for variable in problem.variables], "x")
        self.rows = self._names([row.name for row in problem.constraints], "c")
        self.objective = unused("obj", self.rows)

    def _names(self, names: list[str], stem: str) -> list[str]:
        legal = [self._legal(name)[:_LONGEST_NAME] for name in names]
        taken = {name for name, new in zip(names, legal, strict=True) if name == new}
        for index, name in enumerate(names):
            if legal[index] != name:
                legal[index] = unused(legal[index] or f"{stem}{index + 1}", taken)
                taken.add(legal[index])
                self._renamed.append(f"{name}` to `{legal[index]}")
        return legal

    def number(self, value: Fraction) -> str:
        return decimal_text(value) or self._rounded.setdefault(value, rounded_text(value, DOUBLE_DIGITS))

    def limit(self, value: Fraction) -> str:
        """A bound or a right-hand side."""
        if abs(value) >= INFINITE:
            message = (
                f"LP and MPS files take {rounded_text(value, 6)} for infinity, as they do all from 1e30 on"
            )
            raise InputError(message, "measure in larger units, or convert to YAML.")
        return self.number(value)

    def notices(self) -> Iterable[str]:
        if self._rounded:
            fractions = listed(dict.fromkeys(str(abs(value)) for value in self._rounded))
            yield f"this format has no fractions, so {fractions} had to be rounded to {DOUBLE_DIGITS} digits"
        if self._renamed:
            yield f"this format does not allow some names, so they were changed: {listed(self._renamed)}"
        problem = self.problem
        sections = {
            "options": problem.options._replace(places={}) != Options(),
            "what_if": problem.what_if,
            "assignment": problem.assignment,
        }
        if lost := [key for key, is_there in sections.items() if is_there]:
            yield f"this format has no place for {listed(lost)}, which is left out"
