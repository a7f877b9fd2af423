"""The answers to the what-ifs, as text for people and as JSON for programs."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from sheetlp.analysis.solution import read_solution
from sheetlp.analysis.sweep import THETA, Interval, Swept
from sheetlp.analysis.what_if import Changed
from sheetlp.notation.report import solution_json
from sheetlp.notation.style import Style
from sheetlp.notation.text import aligned, tableaux_text, with_symbol
from sheetlp.notation.what_if_words import (
    Figures,
    best,
    effort,
    sweep_guide,
    sweep_style,
    what_changed,
    what_moves,
)
from sheetlp.problem import ZERO, Problem
from sheetlp.simplex.trace import Trace


def what_if_text(base: Trace, number: int, answer: Changed | Swept, steps: Style | None) -> Iterator[str]:
    """With a style for `steps`, the tableaux too."""
    yield from ("", f"What-if {number}: {answer[0].title}")
    if isinstance(answer, Changed):
        yield from _change_text(base, answer, steps, f"Tableau {number}.{{}}")
    else:
        yield from _sweep_text(base.form.problem, answer, steps)


def what_if_json(base: Trace, answer: Changed | Swept) -> dict[str, object]:
    if isinstance(answer, Swept):
        return {
            "title": answer.sweep.title,
            "intervals": [_interval_json(answer, i) for i in answer.intervals()],
        }
    before, after = read_solution(base).objective, read_solution(answer.trace)
    return {
        "title": answer.change.title,
        **solution_json(after),
        "objective_change": None
        if before is None or after.objective is None
        else str(after.objective - before),
        "solved_again": answer.carry is None,
    }


def _figures(problem: Problem) -> Figures[Fraction]:
    rows = problem.constraints
    return Figures(problem.objective, [row.coefficients for row in rows], [row.rhs for row in rows])


def _change_text(base: Trace, changed: Changed, steps: Style | None, title: str) -> Iterator[str]:
    problem, before, after = changed.change.problem, read_solution(base), read_solution(changed.trace)
    for sentence in what_changed(changed.change, _figures(base.form.problem), _figures(problem)):
        yield "".join(map(str, sentence))
    if steps:
        yield from (*tableaux_text(changed.trace, steps, title), "")
    if before.objective is None or after.objective is None:
        yield f"The problem becomes {after.status}. {effort(changed)}"
        return
    gain = after.objective - before.objective
    moves = (
        f"{'rises' if gain > 0 else 'falls'} by {abs(gain)}, from {before.objective} to" if gain else "stays"
    )
    yield f"The {best(problem)} {moves} {after.objective}. {effort(changed)}"
    rows = ([name, str(before.variables.get(name, "")), str(x)] for name, x in after.variables.items())
    yield from ("", *aligned([["variable", "before", "after"], *rows]))


def _sweep_text(problem: Problem, swept: Swept, steps: Style | None) -> Iterator[str]:
    yield what_moves(problem, swept)
    variables = [variable.name for variable in problem.variables]
    constraints = [constraint.name for constraint in problem.constraints]
    for name, rates, names in (("E", swept.sweep.costs, variables), ("e", swept.sweep.rhs, constraints)):
        if moving := [f"{rate} for {each}" for rate, each in zip(rates, names, strict=False) if rate]:
            yield f"{name} is {', '.join(moving)}."
    if steps:
        yield sweep_guide(swept)
    for side, title in ((swept.rising, "θ rising, tableau {}"), (swept.falling, "θ falling, tableau {}")):
        if steps and (side.way > 0 or side.trace.steps):
            # The last caption would give one verdict, where the table of intervals gives one for each θ.
            yield from list(tableaux_text(side.trace, sweep_style(steps), title))[:-1]
    rows = [[THETA, best(problem), *variables]]
    for interval in swept.intervals():
        figures = [interval.status, *[""] * len(variables)]
        if interval.status == "optimal":
            figures = [
                _polynomial(each) for each in (swept.objective(interval), *swept.point(interval).values())
            ]
        rows.append([_range(interval), *figures])
    yield from ("", *aligned(rows))


def _range(interval: Interval) -> str:
    """Only an optimal interval holds its end nearer to 0."""
    low, high, is_open = interval.low, interval.high, interval.status != "optimal"
    below, above = ("<" if is_open and interval.way == way else "≤" for way in (1, -1))
    if low is None:
        return f"any {THETA}" if high is None else f"{THETA} {above} {high}"
    if high is None:
        return f"{THETA} {'>' if is_open else '≥'} {low}"
    return f"{THETA} = {low}" if low == high else f"{low} {below} {THETA} {above} {high}"


def _polynomial(factors: Sequence[Fraction]) -> str:
    constant, linear, square = (*factors, ZERO)[:3]
    start, end = with_symbol(constant, linear, THETA), with_symbol(ZERO, abs(square), f"{THETA}²")
    if square and start == "0":
        return f"{'-' * (square < 0)}{end}"
    return f"{start} {'-' if square < 0 else '+'} {end}" if square else start


def _interval_json(swept: Swept, interval: Interval) -> dict[str, object]:
    is_optimal = interval.status == "optimal"
    point = swept.point(interval) if is_optimal else {}
    return {
        "from": "-inf" if interval.low is None else str(interval.low),
        "to": "inf" if interval.high is None else str(interval.high),
        "status": interval.status,
        "objective": list(map(str, swept.objective(interval))) if is_optimal else None,
        "variables": {name: list(map(str, factors)) for name, factors in point.items()},
    }
