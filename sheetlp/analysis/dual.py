"""The dual of a problem as it was stated."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple
from unicodedata import normalize

from sheetlp.problem import ZERO, Constraint, Problem, Relation, Variable
from sheetlp.simplex.names import Names, Naming

Side = Literal["lower", "upper"]


class BoundRow(NamedTuple):
    """A bound that says more than a variable's sign. To the dual it is one more constraint."""

    variable: int
    side: Side


def sign_of(variable: Variable) -> int:
    """1 if its bounds include ≥ 0, else -1 if they include ≤ 0, else 0."""
    return 1 if variable.lower == 0 else -1 if variable.upper == 0 else 0


def bound_rows(problem: Problem) -> list[BoundRow]:
    rows = []
    for j, variable in enumerate(problem.variables):
        if variable.lower is not None and sign_of(variable) != 1:
            rows.append(BoundRow(j, "lower"))
        if variable.upper is not None and sign_of(variable) != -1:
            rows.append(BoundRow(j, "upper"))
    return rows


def primal_rows(problem: Problem) -> list[Constraint]:
    """All that has a partner among the dual's variables: the constraints, then the bound rows."""
    rows = list(problem.constraints)
    for j, side in bound_rows(problem):
        variable = problem.variables[j]
        unit = tuple(Fraction(k == j) for k in range(len(problem.variables)))
        relation: Relation = ">=" if side == "lower" else "<="
        rows.append(Constraint(f"{side}_{variable.name}", unit, relation, getattr(variable, side)))
    return rows


def partner_names(problem: Problem) -> list[str]:
    """`y_wood` for a row called wood, and `y2` for one that is only numbered. None is a primal's name."""
    names = Names(problem, Naming())
    # A reader takes x₁ and x1 for one variable, so they must be told apart here.
    words = (re.sub(r"\W+", "_", normalize("NFKC", row.name)) for row in primal_rows(problem))
    return [names.fresh(f"y{word[1:]}" if re.fullmatch(r"c\d+", word) else f"y_{word}") for word in words]


def dual_problem(problem: Problem) -> Problem:
    """Its constraints take the names of the problem's variables, and its optimum is their `duals`."""
    rows, names = primal_rows(problem), partner_names(problem)
    if not rows:
        # A problem must have a variable, so give it the partner of 0 ≤ 0.
        rows, names = [Constraint("", tuple(ZERO for _ in problem.variables), "<=", ZERO)], ["y"]
    signs = {"<=": problem.sign, ">=": -problem.sign, "=": 0}
    relations: dict[int, Relation] = {problem.sign: ">=", -problem.sign: "<=", 0: "="}
    return Problem(
        "minimize" if problem.sign > 0 else "maximize",
        tuple(row.rhs for row in rows),
        tuple(_with_sign(name, signs[row.relation]) for name, row in zip(names, rows, strict=True)),
        tuple(
            Constraint(v.name, tuple(row.coefficients[j] for row in rows), relations[sign_of(v)], cost)
            for j, (v, cost) in enumerate(zip(problem.variables, problem.objective, strict=True))
        ),
        problem.constant,
        f"Dual of {problem.title}" if problem.title else "",
    )


def _with_sign(name: str, sign: int) -> Variable:
    return Variable(name, ZERO if sign > 0 else None, ZERO if sign < 0 else None)
