"""The problems that students are set, and the habits with which they lay out their work."""

from fractions import Fraction
from typing import NamedTuple

from sheetlp.problem import Constraint, Problem, Variable

METHODS = ("primal", "primal", "primal", "dual", "two-phase", "big-m", "auxiliary")


class Habits(NamedTuple):
    method: str
    formulas: str
    places: int | None
    """To how many decimals the work is rounded."""
    objective_on_top: bool
    objective_sign: int
    b_on_left: bool
    b_sign: int
    column_order: str
    shuffles_rows: bool
    z_column: bool
    costs: bool
    """A cj row, a cB column and a zj row, with the objective row worked out from them."""
    headings: str
    labels: bool
    arrangement: str
    gap: int
    ratios: bool
    blanks: bool
    types_units: bool
    text_fractions: bool
    remarks: bool
    data_table: bool
    equals_column: bool
    detour: str
    drops_helpers: bool
    carries_objective: bool
    answer: str
    names: str


def pick_habits(random):
    def chance(share):
        return random.random() < share

    method = random.choice(METHODS)
    formulas = random.choice(["two", "two", "rows", "rows", "rectangle", "typed", "whole", "condensed"])
    if formulas == "condensed" and method not in ("primal", "dual"):
        formulas = "two"
    costs = formulas in ("two", "rows", "rectangle", "typed") and chance(0.3)
    arrangement = random.choice(["below", "below", "below", "beside", "sheets", "staggered"])
    is_plain = not costs and formulas != "condensed"
    return Habits(
        method=method,
        formulas=formulas,
        places=random.choice([2, 3, 4]) if chance({"typed": 0.5, "two": 0.1}.get(formulas, 0)) else None,
        objective_on_top=not costs and chance(0.5),
        objective_sign=random.choice([1, -1]),
        b_on_left=chance(0.2),
        b_sign=-1 if is_plain and chance(0.15) else 1,
        column_order=random.choice(["usual", "usual", "slacks-first", "shuffled"]),
        shuffles_rows=chance(0.15),
        z_column=is_plain and chance(0.35),
        costs=costs,
        headings=random.choice(["each", "each", "once", "none"]),
        labels=chance(0.6),
        arrangement=arrangement,
        gap=random.choice([0, 1, 1, 2, 3]),
        ratios=chance(0.5),
        blanks=chance(0.2),
        types_units=chance(0.25),
        text_fractions=chance(0.3),
        remarks=not costs and chance(0.12),
        data_table=chance(0.3),
        equals_column=chance(0.1),
        detour=random.choice(["copies", "halves"])
        if is_plain and formulas != "whole" and chance(0.15)
        else "",
        drops_helpers=chance(0.6),
        carries_objective=not costs and chance(0.5),
        answer=random.choice(["none", "none", "cells", "sentence", "table"]),
        names=random.choice(["problem", "problem", "letters", "capitals"]),
    )


def pick_problem(random, method):
    """A classroom problem that suits a method. It may be degenerate, infeasible or unbounded."""
    width, height = random.choice([2, 2, 3, 3, 4]), random.choice([2, 3, 3, 4])
    halves = random.random() < 0.15

    def number(low, high):
        return Fraction(random.randint(low, high), 2 if halves and random.random() < 0.4 else 1)

    relations = {"primal": ["<="], "dual": [">=", ">=", "<="], "auxiliary": ["<=", ">="]}.get(
        method, ["<=", ">=", "="]
    )
    rows = []
    for i in range(height):
        relation = ">=" if i == 0 and method != "primal" else random.choice(relations)
        coefficients = [number(-2, 7) for _ in range(width)]
        coefficients[random.randrange(width)] = number(1, 7)
        rows.append(
            Constraint(f"c{i + 1}", tuple(coefficients), relation, number(4, 60 if relation == "<=" else 24))
        )
    sense = "minimize" if method == "dual" or random.random() < 0.3 else "maximize"
    sign = -1 if sense == "minimize" and method == "primal" else 1
    costs = tuple(sign * number(1, 12) for _ in range(width))
    return Problem(sense, costs, tuple(Variable(f"x{j + 1}") for j in range(width)), tuple(rows))
