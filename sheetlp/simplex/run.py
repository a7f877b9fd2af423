"""A solve in progress: the present tableau, and the steps that led to it."""

from collections.abc import Callable
from random import Random

from sheetlp import progress
from sheetlp.simplex.names import Names
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.script import Script
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Goal, Tableau
from sheetlp.simplex.trace import Outcome, Pivot, Reason, Rewrite, Step, Test, Trace

Watch = Callable[[int, Tableau], None]
"""Sees each tableau that a pivot makes, with its number, and may raise to stop the work."""


class Run:
    def __init__(
        self, form: StandardForm, names: Names, tableau: Tableau, watch: Watch | None = None
    ) -> None:
        self.form = form
        self.names = names
        self.epsilon = names.fresh("ε")
        self.options = form.problem.options
        self.script = Script(form)
        self.random = Random(self.options.seed)
        self.tableau = self._first = self._before_rewrite = tableau
        self._opening = Reshape.copy_of(tableau)
        self._steps: list[Step] = []
        self._notes: list[str] = []
        self._watch = watch

    @property
    def number(self) -> int:
        """The number of the present tableau."""
        return len(self._steps)

    def note(self, words: str) -> None:
        """Say something about the present tableau."""
        self._notes.append(words)

    def pivot(self, row: int, column: int, reason: Reason, goal: Goal, test: Test) -> None:
        enter, leave = self.tableau.columns[column].name, self.tableau.label(row)
        self._steps.append(Pivot(row, column, enter, leave, reason, goal, test, self._take_notes()))
        self.tableau = self._before_rewrite = self.tableau.pivot(row, column)
        progress.report("Pivoting", self.number)
        if self._watch:
            self._watch(self.number, self.tableau)

    def force(self, legal: list[tuple[int, int]], why: str) -> None:
        """Take a pivot that no ratio test chooses: the first of these, unless the teacher names another."""
        tableau = self.tableau
        row, column = self.script.take(tableau, legal) or legal[0]
        reason = f"{tableau.columns[column].name} enters and {tableau.label(row)} leaves, {why}"
        self.pivot(row, column, (reason,), tableau.start_goal, "forced")

    def rewrite(self, change: Callable[[Reshape], Reshape], reason: str) -> None:
        """Add or drop rows and columns. Changes with no pivot between them make one step, and those
        before the first pivot are part of the first tableau."""
        last = self._steps[-1] if self._steps else None
        if last is None:
            self._opening = change(self._opening)
            self.tableau = self._first = self._opening.apply(self._before_rewrite)
            self.note(reason)
            return
        if isinstance(last, Rewrite):
            step = last._replace(reshape=change(last.reshape), reason=f"{last.reason} {reason}")
            self._steps.pop()
        else:
            reshape = change(Reshape.copy_of(self.tableau))
            step = Rewrite(reshape, reason, self.tableau.start_goal, self._take_notes())
        self._steps.append(step)
        self.tableau = step.apply(self._before_rewrite)

    def trace(self, outcome: Outcome) -> Trace:
        if not self.script.is_done:
            why = f"the work has ended by then ({outcome.status} at tableau {self.number})"
            raise self.script.refusal(why, "end the list before it.")
        outcome = outcome._replace(notes=self._take_notes())
        return Trace(self.form, self._opening, self._first, tuple(self._steps), self.tableau, outcome)

    def _take_notes(self) -> tuple[str, ...]:
        notes, self._notes = tuple(self._notes), []
        return notes
