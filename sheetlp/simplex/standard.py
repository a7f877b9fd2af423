"""From the problem as stated to equations in variables that start at 0, one textbook step at a time."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from sheetlp.problem import ZERO, Problem, Relation, Variable, dot
from sheetlp.simplex.names import Names
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.tableau import Column, Objective, Tableau
from sheetlp.words import listed

_REVERSED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


class Part(NamedTuple):
    """A column that stands for a user's variable, which is its origin plus `sign` times each part."""

    name: str
    variable: int
    sign: int = 1
    free: bool = False


class Line(NamedTuple):
    """A row: `sign` times a constraint, or if `is_bound` the upper bound of a variable."""

    source: int
    relation: Relation
    sign: int = 1
    is_bound: bool = False
    slack: str = ""

    def reversed(self) -> "Line":
        return self._replace(sign=-self.sign, relation=_REVERSED[self.relation])


class Stage(NamedTuple):
    """One step of the conversion in words, and the system that it leaves."""

    words: str
    parts: tuple[Part, ...]
    lines: tuple[Line, ...]


class StandardForm(NamedTuple):
    problem: Problem
    stages: tuple[Stage, ...]
    objective: str

    @property
    def parts(self) -> tuple[Part, ...]:
        """The first columns of the tableau. The slacks of `lines` follow, in order."""
        return self.stages[-1].parts

    @property
    def lines(self) -> tuple[Line, ...]:
        return self.stages[-1].lines

    def tableau(self) -> Tableau:
        problem, parts = self.problem, self.parts
        rows = []
        for slack, line in enumerate(self.lines, len(parts)):
            stated, rhs = _shifted(problem, line)
            entries = {j: line.sign * p.sign * a for j, p in enumerate(parts) if (a := stated[p.variable])}
            rows.append(Row.of({**entries, slack: 1, B: -line.sign * rhs}))
        costs = {j: problem.sign * p.sign * problem.objective[p.variable] for j, p in enumerate(parts)}
        value = problem.constant + dot(problem.objective, origins(problem))
        rows.append(Row.of({**costs, B: problem.sign * value}))
        columns = (
            *(Column(part.name, "variable", free=part.free) for part in parts),
            *(Column(line.slack, "slack", locked=line.relation == "=") for line in self.lines),
        )
        basis = tuple(range(len(parts), len(columns)))
        return Tableau(columns, tuple(rows), basis, (Objective(self.objective, problem.sign),))


def origin(variable: Variable) -> Fraction:
    """The value from which the tableau measures a variable: its lower bound, else its upper, else 0."""
    return variable.lower if variable.lower is not None else variable.upper or ZERO


def origins(problem: Problem) -> list[Fraction]:
    return [origin(variable) for variable in problem.variables]


def _shifted(problem: Problem, line: Line) -> tuple[tuple[Fraction, ...], Fraction]:
    """The coefficients of a line as stated, and its right-hand side once each variable starts at 0."""
    if line.is_bound:
        variable = problem.variables[line.source]
        unit = tuple(Fraction(1) if other is variable else ZERO for other in problem.variables)
        return unit, (variable.upper or ZERO) - origin(variable)
    constraint = problem.constraints[line.source]
    return constraint.coefficients, constraint.rhs - dot(constraint.coefficients, origins(problem))


def standard_form(problem: Problem, names: Names, artificials: bool = False) -> StandardForm:
    """With `artificials`, the unit column of an equality is an artificial variable that starts at |b|."""
    parts = tuple(Part(v.name, j, free=v.is_free) for j, v in enumerate(problem.variables))
    lines = tuple(Line(i, constraint.relation) for i, constraint in enumerate(problem.constraints))
    stages = [Stage("", parts, lines)]
    for convert in (_shift, _mirror, _bound_rows, _split_free, _split_equalities, _turn_round):
        stages.extend(convert(problem, names, stages[-1]))
    if artificials:
        stages.extend(_make_rhs_positive(problem, stages[-1]))
    stages.append(_add_slacks(names, stages[-1], artificials))
    return StandardForm(problem, tuple(stages[1:]), names.fresh(names.naming.objective))


def _renamed(names: Names, stage: Stage, variables: list[int], sign: int) -> tuple[Part, ...]:
    return tuple(
        Part(names.fresh(f"{part.name}'", "'"), j, sign) if j in variables else part
        for j, part in enumerate(stage.parts)
    )


def _shift(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    if shifted := [j for j, variable in enumerate(problem.variables) if variable.lower]:
        parts = _renamed(names, stage, shifted, 1)
        swaps = listed(f"{stage.parts[j].name} = lower bound + {parts[j].name}" for j in shifted)
        yield Stage(f"Measure a variable up from its lower bound: {swaps}.", parts, stage.lines)


def _mirror(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    if mirrored := [j for j, v in enumerate(problem.variables) if v.lower is None and v.upper is not None]:
        parts = _renamed(names, stage, mirrored, -1)
        swaps = listed(f"{stage.parts[j].name} = upper bound - {parts[j].name}" for j in mirrored)
        yield Stage(f"Measure a variable with only an upper bound down from it: {swaps}.", parts, stage.lines)


def _bound_rows(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    if boxed := [j for j, v in enumerate(problem.variables) if v.lower is not None and v.upper is not None]:
        lines = (*stage.lines, *(Line(j, "<=", is_bound=True) for j in boxed))
        which = listed(problem.variables[j].name for j in boxed)
        yield Stage(f"Add a row for the upper bound of {which}.", stage.parts, lines)


def _split_free(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    parts: list[Part] = []
    swaps = []
    for part in stage.parts:
        if part.free and problem.options.free == "split":
            up, down = names.fresh(f"{part.name}'", "'"), names.fresh(f"{part.name}''", "'")
            parts += [Part(up, part.variable), Part(down, part.variable, -1)]
            swaps.append(f"{part.name} = {up} - {down}")
        else:
            parts.append(part)
    if swaps:
        words = f"Write a free variable as the difference of two that are ≥ 0: {listed(swaps)}."
        yield Stage(words, tuple(parts), stage.lines)


def _split_equalities(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    equalities = [line for line in stage.lines if line.relation == "="]
    if equalities and problem.options.equalities == "split":
        halves: tuple[Relation, ...] = ("<=", ">=")
        lines = tuple(
            line._replace(relation=relation)
            for line in stage.lines
            for relation in (halves if line.relation == "=" else (line.relation,))
        )
        words = f"Write an equality as a ≤ row and a ≥ row: {_constraints(problem, equalities)}."
        yield Stage(words, stage.parts, lines)


def _turn_round(problem: Problem, names: Names, stage: Stage) -> Iterator[Stage]:
    if turned := [line for line in stage.lines if line.relation == ">="]:
        words = f"Multiply a ≥ row by -1 to make it ≤: {_constraints(problem, turned)}."
        yield _reversing(words, stage, turned)


def _make_rhs_positive(problem: Problem, stage: Stage) -> Iterator[Stage]:
    if turned := [line for line in stage.lines if line.relation == "=" and _shifted(problem, line)[1] < 0]:
        words = f"Multiply an equality with a negative b by -1: {_constraints(problem, turned)}."
        yield _reversing(words, stage, turned)


def _reversing(words: str, stage: Stage, turned: list[Line]) -> Stage:
    return Stage(
        words, stage.parts, tuple(line.reversed() if line in turned else line for line in stage.lines)
    )


def _constraints(problem: Problem, lines: list[Line]) -> str:
    return listed(problem.constraints[line.source].name for line in lines)


def _add_slacks(names: Names, stage: Stage, artificials: bool) -> Stage:
    rows = range(len(stage.lines))
    equalities = [row for row in rows if stage.lines[row].relation == "="]
    units = names.numbered(names.naming.artificial, equalities) if artificials else {}
    units |= names.numbered(names.naming.slack, (row for row in rows if row not in units))
    words = []
    if slacks := [units[row] for row in rows if row not in equalities]:
        words.append(f"Add a slack variable to each inequality, to make it an equation: {listed(slacks)}.")
    if equalities:
        words.append(
            f"Give each equality a unit column too: {listed(units[row] for row in equalities)}. It must end "
            "at 0, so it is greyed and never enters; it stays because it gives the row's dual value."
        )
    lines = tuple(line._replace(slack=units[row]) for row, line in enumerate(stage.lines))
    return Stage(" ".join(words) or "There are no constraints, so there is no equation.", stage.parts, lines)
