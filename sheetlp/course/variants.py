"""Each student's own numbers.

A variant is reached from the original one number at a time. Each is drawn afresh, and the new value is
kept only if the problem is still as much work and teaches the same thing. So the search never starts
over, and what is rare by chance, such as a tie in the ratio test, survives.
"""

from collections import deque
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import partial
from math import gcd, prod
from random import Random
from typing import NamedTuple

from sheetlp.course.people import id_key
from sheetlp.errors import InputError
from sheetlp.problem import Problem
from sheetlp.simplex.names import Naming
from sheetlp.simplex.row import B
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace

PARTS = ("objective", "coefficients", "rhs")
_SMALL_DENOMINATOR = 12
STRICT_ATTEMPTS = 8
"""After so many attempts, a variant need only have the outcome and the number of pivots of the original."""

_TRIES = 48
_ENOUGH_CHANGES = 4
_ROOMY = 10**9
"""With this many sets of numbers to draw from, two students hardly ever draw the same."""
_WIDEST = 8
_ROUND_STEPS = [factor * 10**power for power in range(15) for factor in (1, 5)]

Numbers = tuple[tuple[Fraction, ...], ...]
"""The objective, the right-hand sides, and then each constraint's coefficients."""
_OBJECTIVE, _RHS = 0, 1


class _Lesson(NamedTuple):
    """What a variant has in common with the original, if it can, besides the outcome and the pivots."""

    steps: int
    first_width: int
    is_degenerate: bool
    has_ties_for_optimum: bool


def numbers_of(problem: Problem) -> Numbers:
    rows = problem.constraints
    return (problem.objective, tuple(row.rhs for row in rows), *(row.coefficients for row in rows))


def with_numbers(problem: Problem, numbers: Numbers) -> Problem:
    objective, rhs, *matrix = numbers
    rows = zip(problem.constraints, matrix, rhs, strict=True)
    return problem._replace(
        objective=objective, constraints=tuple(row._replace(coefficients=a, rhs=b) for row, a, b in rows)
    )


def _with_row(numbers: Numbers, at: int, row: tuple[Fraction, ...]) -> Numbers:
    return (*numbers[:at], row, *numbers[at + 1 :])


def _examine(trace: Trace) -> tuple[_Lesson, int]:
    """The lesson of a problem, and the largest denominator in any of its tableaux."""
    largest, is_degenerate = 1, False
    for tableau in trace.tableaux():
        is_degenerate = is_degenerate or any(
            B not in tableau.rows[i].numerators for i in tableau.restricted_rows()
        )
        for row in tableau.rows:
            if row.denominator > largest:
                least = min(gcd(n, row.denominator) for n in row.numerators.values())
                largest = max(largest, row.denominator // least)
    last, status = trace.last, trace.outcome.status
    costs = last.rows[len(last.basis)]
    ties = (j not in last.basis and not costs.sign(j) for j, c in enumerate(last.columns) if c.may_enter)
    has_ties = status == "optimal" and any(ties)
    return _Lesson(len(trace.steps), len(trace.first.columns), is_degenerate, has_ties), largest


class Variants:
    def __init__(self, problem: Problem, naming: Naming, parts: Collection[str]) -> None:
        self._problem, self._naming, self._parts = problem, naming, parts
        self._original = numbers_of(problem)
        trace = run_simplex(problem, naming)
        self.status, self.pivots = trace.outcome.status, len(trace.pivots)
        self._lesson, largest = _examine(trace)
        self.largest_denominator = max(largest, _SMALL_DENOMINATOR)
        self._places = _free_places(problem, parts)
        self._reach = 1
        while self._reach < _WIDEST and self._possibilities() < _ROOMY:
            self._reach *= 2

    def draw(self, student: str, attempt: int = 0) -> Numbers | None:
        """The numbers that follow from the seed, the id and the attempt; None if too few could change."""
        chance = Random(f"{self._problem.options.seed}/{id_key(student)}/{attempt}")
        is_alike = partial(self._is_alike, is_strict=attempt < STRICT_ATTEMPTS)
        numbers = start = self._rescaled(chance, attempt, is_alike)
        # In a large problem the tries run out, so the numbers that matter most tend to go first.
        waiting = deque(sorted(self._places, key=lambda place: chance.random() + 0.5 * (place[0] > _RHS)))
        for _ in range(_TRIES):
            if not waiting:
                break
            row, column = waiting.popleft()
            value = self._choices(start[row][column], row).pick(chance)
            candidate = _with_row(numbers, row, (*numbers[row][:column], value, *numbers[row][column + 1 :]))
            if candidate != numbers and is_alike(candidate):
                numbers = candidate
            else:
                waiting.append((row, column))
        changes = sum(numbers[row][column] != self._original[row][column] for row, column in self._places)
        return numbers if changes >= max(min(_ENOUGH_CHANGES, len(self._places) // 2), 1) else None

    def _rescaled(self, chance: Random, attempt: int, is_alike: Callable[[Numbers], bool]) -> Numbers:
        """After a failed attempt, start from multiples of the objective and of the right-hand sides."""
        numbers = self._original
        for row, part in ((_OBJECTIVE, "objective"), (_RHS, "rhs")):
            factor = 1 + int(chance.random() * (1 + attempt**2))
            scaled = _with_row(numbers, row, tuple(factor * value for value in numbers[row]))
            if factor > 1 and part in self._parts and is_alike(scaled):
                numbers = scaled
        return numbers

    def _is_alike(self, numbers: Numbers, is_strict: bool) -> bool:
        try:
            trace = run_simplex(with_numbers(self._problem, numbers), self._naming)
        except InputError:
            # The teacher's own pivots are not legal with these numbers.
            return False
        if (trace.outcome.status, len(trace.pivots)) != (self.status, self.pivots):
            return False
        lesson, largest = _examine(trace)
        return largest <= self.largest_denominator and (lesson == self._lesson or not is_strict)

    def _choices(self, value: Fraction, row: int) -> "_Choices":
        return _near(value, self._reach if row <= _RHS else 1)

    def _possibilities(self) -> int:
        return prod(self._choices(self._original[row][column], row).size for row, column in self._places)


class _Choices(NamedTuple):
    """So many multiples of a step, from the first on."""

    step: Fraction
    first: int
    size: int

    def pick(self, chance: Random) -> Fraction:
        # Of all that `Random` does, only `random` is promised to stay the same from one Python to the next.
        return self.step * (self.first + int(chance.random() * self.size))


def _near(value: Fraction, reach: int) -> _Choices:
    """Numbers of the same sign, about as large and as round."""
    steps = [step for step in _ROUND_STEPS if value % step == 0 and 10 * step * reach <= abs(value)]
    step = Fraction(max(steps, default=1), value.denominator)
    size = int(abs(value) / step)
    spread = max(size // 2, 3 * reach)
    first = max(size - spread, 1)
    return _Choices(step if value > 0 else -step, first, size + spread - first + 1)


def _free_places(problem: Problem, parts: Collection[str]) -> list[tuple[int, int]]:
    """Zeros stay, and so do the ones of a network or of a balance, which are structure and not data."""
    counting = [all(abs(a) in (0, 1) for a in row.coefficients) for row in problem.constraints]
    may_vary = ["objective" in parts, "rhs" in parts] + [
        "coefficients" in parts and not all(counting) and not (is_counting and row.relation == "=")
        for row, is_counting in zip(problem.constraints, counting, strict=True)
    ]
    rows = enumerate(numbers_of(problem))
    return [(at, j) for at, row in rows for j, value in enumerate(row) if value and may_vary[at]]
