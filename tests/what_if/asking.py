"""Seeded random what-ifs on random problems that have an optimum."""

from fractions import Fraction
from itertools import count
from pathlib import Path
from random import Random

import sheetlp
from sheetlp.errors import Place
from sheetlp.nodes import Node
from sheetlp.options import CHOICES
from tests.random_problems import random_problem

BEYOND = Path(__file__).parent / "beyond-a-ray.yaml"
STYLES = ("minus-b", "z-top", "cj-zj", "dictionary")
CHANGES = ("cost", "rhs", "column", "new_variable", "new_constraint")


def node(value):
    if isinstance(value, dict):
        value = tuple((node(key), node(each)) for key, each in value.items())
    else:
        value = list(map(node, value)) if isinstance(value, list) else str(value)
    return Node(value, Place("random"))


def asking(seed, kinds, most=4):
    """A problem under random options, with a what-if of each kind: a key, "mixed" or "sweep"."""
    random = Random(seed)
    options = {key: random.choice(CHOICES[key]) for key in ("method", "rule", "ties", "ratios")}
    options |= {key: random.choice(["eliminate", "eliminate", "split"]) for key in ("free", "equalities")}
    problems = (random_problem(1000 * seed + k, most, style=STYLES[seed % 4], **options) for k in count())
    problem = next(each for each in problems if sheetlp.solve(each).status == "optimal")
    what_ifs = [_what_if(random, problem, kind) for kind in kinds]
    return problem._replace(what_if=node([each for each in what_ifs if each]))


def _what_if(random, problem, kind):
    def some(named):
        chosen = random.sample(named, random.randint(1, len(named)))
        return {each.name: Fraction(random.randint(1, 6) * random.choice([-1, 1]), 2) for each in chosen}

    variables, constraints = problem.variables, problem.constraints
    if kind == "mixed":
        parts = [_what_if(random, problem, each) for each in random.sample(CHANGES, 3)]
        return {key: value for part in parts for key, value in part.items()}
    if kind == "sweep":
        keys = (
            random.choice([["cost"], ["rhs"], ["cost", "rhs"], ["cost", "rhs"]]) if constraints else ["cost"]
        )
        return {"sweep": {key: some(variables if key == "cost" else constraints) for key in keys}}
    if kind == "cost":
        return {"cost": some(variables)}
    if kind == "new_constraint":
        left = " + ".join(f"({factor}) {name}" for name, factor in some(variables).items())
        return {kind: f"{left} {random.choice(['<=', '>=', '='])} {random.randint(-4, 4)}"}
    if kind == "new_variable":
        bounds = random.choice(["s1 >= 0", "free", "s1 <= 2", "s1 <= -1", "-1 <= s1 <= 3", "s1 >= 1"])
        column = {"column": some(constraints)} if constraints else {}
        return {kind: {"s1": {"cost": random.randint(-4, 4), "bounds": bounds, **column}}}
    if not constraints:
        return {}
    return {kind: some(constraints) if kind == "rhs" else {random.choice(variables).name: some(constraints)}}


def at_theta(problem, costs, rhs, theta):
    """One problem of a sweep."""
    costs, rhs = costs or [0] * len(problem.objective), rhs or [0] * len(problem.constraints)
    rows = zip(problem.constraints, rhs, strict=True)
    return problem._replace(
        objective=tuple(c + theta * rate for c, rate in zip(problem.objective, costs, strict=True)),
        constraints=tuple(row._replace(rhs=row.rhs + theta * rate) for row, rate in rows),
    )


def fresh(problem):
    return sheetlp.solve(problem, method="two-phase", ties="lexicographic", pivots="")
