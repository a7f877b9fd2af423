"""A solution as text for people, and as JSON for programs."""

from collections.abc import Iterator, Mapping
from decimal import Context
from fractions import Fraction

from sheetlp.analysis.basis import Room
from sheetlp.analysis.solution import Solution
from sheetlp.notation.text import aligned
from sheetlp.problem import Problem
from sheetlp.words import counted

_LONGEST_FRACTION = 30
_INFINITE = "inf"


def headline(problem: Problem, solution: Solution) -> str:
    after = f"after {counted(len(solution.pivots), 'pivot')}"
    if solution.objective is not None:
        best = "maximum" if problem.sign > 0 else "minimum"
        return f"Optimal {after}: the {best} is {_with_decimal(solution.objective)}."
    meaning = {
        "infeasible": "no point satisfies every constraint and bound",
        "unbounded": f"the objective can {'rise' if problem.sign > 0 else 'fall'} without limit",
        "cycling": "a basis came back. Any tie rule but `first` gets out",
    }
    return f"{solution.status.capitalize()} {after}: {meaning[solution.status]}."


def solution_text(problem: Problem, solution: Solution) -> Iterator[str]:
    yield headline(problem, solution)
    if solution.status == "optimal":
        yield from _optimum_text(solution)
    elif solution.status == "unbounded":
        yield "From the point, any step along the ray stays feasible and improves the objective."
        yield from _table("variable", {"point": solution.variables, "ray": solution.ray})
    elif crossed := [variable.name for variable in problem.variables if variable.is_crossed]:
        yield f"The lower bound of {crossed[0]} is above its upper bound."
    elif solution.status == "infeasible":
        yield "Times these multipliers, the constraints add up to a row that cannot hold within the bounds."
        yield from _table("constraint", {"multiplier": solution.multipliers})


def _optimum_text(solution: Solution) -> Iterator[str]:
    ranges = solution.sensitivity
    variables = {"value": solution.variables, "reduced cost": solution.reduced_costs}
    constraints = {"slack": solution.slacks, "dual": solution.duals}
    yield from _table("variable", {**variables, **_ends("cost", ranges.variables)})
    yield from _table("constraint", {**constraints, **_ends("rhs", ranges.constraints)})
    if ranges.degenerate:
        yield from ("", "The optimum is degenerate: the duals and ranges belong to the basis found.")
    if solution.other_optimum:
        yield from ("", "There are more optima. Here is one; every point between the two is optimal too.")
        yield from _table("variable", {"value": solution.other_optimum})


def _ends(what: str, rooms: Mapping[str, Room]) -> dict[str, dict[str, Fraction | None]]:
    return {
        f"{what} {end}": {name: getattr(room, end) for name, room in rooms.items()} for end in Room._fields
    }


def solution_json(solution: Solution) -> dict[str, object]:
    figures: dict[str, Mapping[str, Fraction]] = {
        "variables": solution.variables,
        "duals": solution.duals,
        "reduced_costs": solution.reduced_costs,
    }
    if solution.other_optimum:
        figures["other_optimum"] = solution.other_optimum
    if solution.status == "unbounded":
        figures["ray"] = solution.ray
    if solution.status == "infeasible":
        figures["multipliers"] = solution.multipliers
    return {
        "status": solution.status,
        "objective": None if solution.objective is None else str(solution.objective),
        **{key: {name: str(value) for name, value in values.items()} for key, values in figures.items()},
        "pivots": [{"enter": enter, "leave": leave} for enter, leave in solution.pivots],
        "sensitivity": {
            "variables": _rooms_json(solution.sensitivity.variables),
            "constraints": _rooms_json(solution.sensitivity.constraints),
        },
        "degenerate": solution.sensitivity.degenerate,
    }


def _rooms_json(rooms: Mapping[str, Room]) -> dict[str, dict[str, str]]:
    return {
        name: {end: _INFINITE if far is None else str(far) for end, far in room._asdict().items()}
        for name, room in rooms.items()
    }


def _table(corner: str, columns: Mapping[str, Mapping[str, Fraction | None]]) -> Iterator[str]:
    if names := list(next(iter(columns.values()))):
        rows = [[name, *(_short(column[name]) for column in columns.values())] for name in names]
        yield from ("", *aligned([[corner, *columns], *rows]))


def _short(value: Fraction | None) -> str:
    """A fraction too long to read is rounded, and marked so. The JSON has it whole."""
    if value is None:
        return _INFINITE
    return str(value) if len(str(value)) <= _LONGEST_FRACTION else f"~{_decimal(value)}"


def _with_decimal(value: Fraction) -> str:
    if value.denominator == 1:
        return str(value)
    return f"{value} ({'' if Fraction(_decimal(value)) == value else 'about '}{_decimal(value)})"


def _decimal(value: Fraction) -> str:
    """Ten digits, or for a large sum of money as many as show its cents."""
    digits = max(10, len(str(abs(int(value)))) + 2) if abs(value) < 10**15 else 10
    return f"{Context(prec=digits).divide(value.numerator, value.denominator):g}"
