"""Random edits that keep a problem's shape, and the cells that hold them."""

from fractions import Fraction

from sheetlp.sheets.inputs import NO_BOUND, SYMBOLS
from tests.workbooks import inputs_of


def has_bounds(problem):
    return not all(variable.is_plain for variable in problem.variables)


def edited(problem, random, bounds):
    """Some or all of the numbers change, and now and then the sense, a relation or a kind of bound.
    Often several rows are made to pass through one point, which is degenerate."""
    share, unit = random.choice([0.2, 0.5, 1]), random.choice([1, 1, 1, 2, 10])

    def fresh():
        return Fraction(0 if random.random() < 0.2 else random.randint(-5 * unit, 5 * unit), unit)

    def number(old):
        return fresh() if random.random() < share else old

    def variable(old):
        low, width = fresh(), abs(fresh())
        sides = [
            (low, None),
            (None, low),
            (None, None),
            (low, low + width),
            (low, fresh()),
            (Fraction(0), None),
        ]
        lower, upper = random.choice(sides)
        return old._replace(lower=lower, upper=upper) if bounds and random.random() < share / 2 else old

    def constraint(old):
        coefficients = tuple(map(number, old.coefficients))
        relation = random.choice(["<=", ">=", "="]) if random.random() < 0.15 else old.relation
        room = {"<=": 1, ">=": -1, "=": 0}[relation] * random.choice([0, abs(fresh())])
        through = sum(a * x for a, x in zip(coefficients, point, strict=True)) + room
        rhs = through if is_feasible else number(old.rhs)
        return old._replace(coefficients=coefficients, relation=relation, rhs=rhs)

    variables = tuple(map(variable, problem.variables))
    point = [
        next(x for x in (v.upper, v.lower if bounds else None, abs(fresh())) if x is not None)
        for v in variables
    ]
    is_feasible = random.random() < 0.6
    return problem._replace(
        sense=random.choice(["maximize", "minimize"]) if random.random() < 0.3 else problem.sense,
        objective=tuple(map(number, problem.objective)),
        constant=number(problem.constant),
        variables=variables,
        constraints=tuple(map(constraint, problem.constraints)),
    )


def cells_for(problem, bounds):
    """Every input of a problem, by defined name."""
    cells = inputs_of(problem) | {"problem_sense": [[problem.sense]]}
    if problem.constraints:
        cells["problem_relations"] = [[SYMBOLS[row.relation]] for row in problem.constraints]
    for side in ("lower", "upper") if bounds else ():
        values = [getattr(variable, side) for variable in problem.variables]
        cells[f"problem_{side}"] = [[NO_BOUND if value is None else value for value in values]]
    return cells
