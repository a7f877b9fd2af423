"""Seeded random problems with every kind of relation and bound, often degenerate on purpose."""

from fractions import Fraction
from random import Random

from sheetlp.problem import Constraint, Problem, Variable


def random_problem(seed, /, most=5, **options):
    """Up to `most` variables and constraints; about half are optimal, and a quarter each of the rest."""
    random = Random(seed)
    unit = random.choice([1, 1, 1, 2, 10])

    def number(reach=5):
        return Fraction(0 if random.random() < 0.2 else random.randint(-reach * unit, reach * unit), unit)

    def variable(name):
        low, width = number(), abs(number())
        bounds = [(0, None)] * 6 + [(None, None), (low, None), (None, low), (low, low + width), (0, width)]
        return Variable(name, *(None if side is None else Fraction(side) for side in random.choice(bounds)))

    variables = tuple(variable(f"x{j + 1}") for j in range(random.randint(1, most)))
    inside = [next(side for side in (v.upper, v.lower, abs(number())) if side is not None) for v in variables]
    is_feasible = random.random() < 0.65
    constraints = []
    for i in range(random.randint(0, most)):
        copied = constraints and random.random() < 0.1
        row = random.choice(constraints).coefficients if copied else tuple(number() for _ in variables)
        relation = random.choice(["<=", "<=", "<=", ">=", ">=", "="])
        room = {"<=": 1, ">=": -1, "=": 0}[relation] * abs(number())
        rhs = sum(a * x for a, x in zip(row, inside, strict=True)) + room if is_feasible else number(9)
        constraints.append(Constraint(f"c{i + 1}", row, relation, rhs))
    sense = random.choice(["maximize", "minimize"])
    problem = Problem(sense, tuple(number() for _ in variables), variables, tuple(constraints), number())
    return with_options(problem, **options)


def with_options(problem, **options):
    return problem._replace(options=problem.options.overridden(options))
