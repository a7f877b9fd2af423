"""The words that go with a what-if, wherever it is shown."""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from sheetlp.analysis.sweep import Swept
from sheetlp.analysis.what_if import Changed
from sheetlp.changes import Change
from sheetlp.notation.style import Style
from sheetlp.problem import Problem
from sheetlp.words import counted, listed

Number = TypeVar("Number")


class Figures(NamedTuple, Generic[Number]):
    """The numbers of a problem: exact ones for the terminal, and cells for a sheet."""

    objective: Sequence[Number]
    rows: Sequence[Sequence[Number]]
    rhs: Sequence[Number]


def what_changed(change: Change, old: Figures[Number], new: Figures[Number]) -> Iterator[list[str | Number]]:
    """A sentence for each change, with its numbers left for the caller to write."""
    variables, constraints = change.problem.variables, change.problem.constraints

    def goes(what: str, before: Number, after: Number) -> list[str | Number]:
        return [f"The {what} goes from ", before, " to ", after, "."]

    for j in change.costs:
        yield goes(f"objective coefficient of {variables[j].name}", old.objective[j], new.objective[j])
    for i in change.rhs:
        yield goes(f"right-hand side of {constraints[i].name}", old.rhs[i], new.rhs[i])
    for i, j in change.entries:
        yield goes(
            f"coefficient of {variables[j].name} in {constraints[i].name}", old.rows[i][j], new.rows[i][j]
        )
    for j in range(len(old.objective), len(variables)):
        yield [
            f"The variable {variables[j].name} is new, with an objective coefficient of ",
            new.objective[j],
            ".",
        ]
    for i in range(len(old.rhs), len(constraints)):
        yield [f"The constraint {constraints[i].name} is new, with a right-hand side of ", new.rhs[i], "."]


def effort(changed: Changed) -> str:
    """What it took to answer, as a sentence."""
    pivots = changed.trace.pivots
    if changed.carry is None:
        return (
            "A basic column changed, and with it B itself, so the problem was solved again from the start, "
            f"in {_count(len(pivots), 'pivot')}."
        )
    if not pivots:
        return "The old basis shows this, with no pivot."
    tests = [step.test for step in pivots]
    counts = (_count(tests.count(test), f"{test} pivot") for test in dict.fromkeys(tests))
    return f"From the old optimum, that took {listed(counts)}."


def what_moves(problem: Problem, swept: Swept) -> str:
    costs, rhs = swept.sweep.costs, swept.sweep.rhs
    moves = ["the objective coefficients are c + θE"] * bool(costs) + [
        "the right-hand sides are b + θe"
    ] * bool(rhs)
    pivots = len(swept.rising.trace.pivots) + len(swept.falling.trace.pivots)
    return (
        f"For every θ, {' and '.join(moves)}. Following the {best(problem)} both ways from θ = 0 took "
        f"{_count(pivots, 'pivot')}."
    )


def sweep_guide(swept: Swept) -> str:
    """How to read the tableaux of a sweep."""
    column = "Column θ is carried like b: add θ times it to the b column. " * bool(swept.sweep.rhs)
    row = "Row θ is carried like the objective row: add θ times it to that row. " * bool(swept.sweep.costs)
    return (
        f"{column}{row}A tableau is optimal until a basic variable turns negative or another starts to pay."
    )


def best(problem: Problem) -> str:
    return "maximum" if problem.sign > 0 else "minimum"


def no_optimum(status: str) -> str:
    why = "the pivots cycle before they reach one" if status == "cycling" else f"this problem is {status}"
    return f"The what-ifs are not answered: each goes on from the optimal tableau, and {why}."


def sweep_style(style: Style) -> Style:
    """Costs that move with θ do not fit a cj row."""
    return style._replace(costs=False)


def _count(count: int, noun: str) -> str:
    return counted(count, noun) if count else f"no {noun}"
