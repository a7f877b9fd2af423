"""The ways in which a course may turn a problem into equations, each as the first tableau it gives."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import gcd, lcm
from typing import NamedTuple

from sheetlp.grading.tableau import Column, Tableau
from sheetlp.problem import ZERO, Constraint, Problem, Relation, Variable, dot
from sheetlp.simplex.standard import origin


class Form(NamedTuple):
    tableau: Tableau
    row_names: list[str]
    origins: list[float]
    """The value of each of the problem's variables when its columns are 0."""
    constants: tuple[float, ...]
    """What the objective is worth then; and less, for those who leave some of it out until the end."""
    is_dual: bool = False


class _Line(NamedTuple):
    constraint: Constraint
    source: int | None


def standard_forms(problem: Problem) -> list[Form]:
    has_equality = any(constraint.relation == "=" for constraint in problem.constraints)
    forms = []
    for stated, shift in _treatments_of_bounds(problem):
        has_free = any(_is_free(variable, shift) for variable in stated.variables)
        for split_free, split_equalities in product({False, has_free}, {False, has_equality}):
            forms.append(_form(problem, stated, shift, split_free, split_equalities))
    return forms + list(_in_lowest_terms(problem, forms[0]))


def _in_lowest_terms(problem: Problem, form: Form) -> Iterator[Form]:
    """A row or two at another scale are found anyway, but not a tableau with few of the problem's numbers."""
    factors = []
    for row in problem.constraints:
        numbers = (*row.coefficients, row.rhs)
        factors.append(lcm(*(n.denominator for n in numbers)) / (gcd(*(n.numerator for n in numbers)) or 1))
    if len(factors) == len(form.row_names) and 2 * factors.count(1) < len(factors) and max(factors) <= 1000:
        tableau = form.tableau
        rows = [
            [entry if j == slack else factor * entry for j, entry in enumerate(row)]
            for row, slack, factor in zip(tableau.rows, tableau.basis, factors, strict=True)
        ]
        yield form._replace(tableau=tableau._replace(rows=rows))


def dual_forms(problem: Problem) -> list[Form]:
    """Many courses solve a minimization by pivoting on its dual."""
    if not problem.constraints or not all(variable.is_plain for variable in problem.variables):
        return []
    natural = "<=" if problem.sense == "maximize" else ">="
    signs = [1 if row.relation in (natural, "=") else -1 for row in problem.constraints]
    signed = list(zip(signs, problem.constraints, strict=True))
    relation: Relation = ">=" if natural == "<=" else "<="
    dual = Problem(
        "minimize" if problem.sense == "maximize" else "maximize",
        tuple(sign * row.rhs for sign, row in signed),
        tuple(
            Variable(f"y{i}", None if row.relation == "=" else ZERO) for i, (_, row) in enumerate(signed, 1)
        ),
        tuple(
            Constraint(variable.name, tuple(s * row.coefficients[j] for s, row in signed), relation, cost)
            for j, (variable, cost) in enumerate(zip(problem.variables, problem.objective, strict=True))
        ),
        problem.constant,
    )
    return [form._replace(is_dual=True) for form in standard_forms(dual)]


def _treatments_of_bounds(problem: Problem) -> Iterator[tuple[Problem, bool]]:
    """The problem, and whether each variable is measured from a bound or all its bounds become rows."""
    yield problem, True
    if any(
        origin(variable) or (variable.lower is None and variable.upper == 0) for variable in problem.variables
    ):
        yield problem, False
    variables, constraints = list(problem.variables), []
    for row in problem.constraints:
        used = [j for j, a in enumerate(row.coefficients) if a]
        if len(used) == 1 and row.relation == ">=" and row.coefficients[used[0]] > 0:
            variable, least = variables[used[0]], row.rhs / row.coefficients[used[0]]
            lower = least if variable.lower is None else max(least, variable.lower)
            variables[used[0]] = variable._replace(lower=lower)
        else:
            constraints.append(row)
    if 0 < len(constraints) < len(problem.constraints):
        yield problem._replace(variables=tuple(variables), constraints=tuple(constraints)), True


def _is_free(variable: Variable, shift: bool) -> bool:
    return variable.is_free if shift else variable.lower is None or variable.lower < 0


def _form(problem: Problem, stated: Problem, shift: bool, split_free: bool, split_equalities: bool) -> Form:
    origins = [origin(variable) if shift else ZERO for variable in stated.variables]
    lines = list(_lines(problem, stated, shift, split_equalities))
    parts = list(_parts(stated, shift, split_free))
    inequalities = [line for line in lines if line.constraint.relation != "="]
    slacks = [
        Column("slack", f"s{row}", line.source, _slack_sign(line))
        for row, line in enumerate(lines, 1)
        if line.constraint.relation != "="
    ]
    probes = [Column("probe", row.name, index) for index, row in enumerate(problem.constraints)]
    rows, basis = [], []
    for line in lines:
        stands = line.constraint
        slack = next((k for k, other in enumerate(inequalities) if other is line), None)
        rows.append(
            [float(stands.coefficients[j]) * part.weight for j, part in parts]
            + [_slack_sign(line) if k == slack else 0.0 for k in range(len(slacks))]
            + [float(line.source == probe.source) for probe in probes]
            + [float(stands.rhs - dot(stands.coefficients, origins))]
        )
        basis.append(None if slack is None else len(parts) + slack)
    columns = (*(part for _, part in parts), *slacks, *probes, Column("b", "b"))
    moved = dot(problem.objective, origins)
    return Form(
        Tableau(columns, rows, tuple(basis), [column.cost for column in columns]),
        [line.constraint.name for line in lines],
        list(map(float, origins)),
        tuple(map(float, (problem.constant + moved, problem.constant, moved, ZERO))),
    )


def _slack_sign(line: _Line) -> float:
    return 1.0 if line.constraint.relation == "<=" else -1.0


def _parts(problem: Problem, shift: bool, split_free: bool) -> Iterator[tuple[int, Column]]:
    for j, variable in enumerate(problem.variables):
        cost, free = float(problem.sign * problem.objective[j]), _is_free(variable, shift)
        direction = -1.0 if variable.lower is None and not free else 1.0
        for sign in (1.0, -1.0) if free and split_free else (direction,):
            yield j, Column("variable", variable.name, j, sign, sign * cost, free and not split_free)


def _lines(problem: Problem, stated: Problem, shift: bool, split_equalities: bool) -> Iterator[_Line]:
    indices = {row.name: index for index, row in enumerate(problem.constraints)}
    for row in stated.constraints:
        halves: tuple[Relation, ...] = ("<=", ">=")
        for relation in halves if split_equalities and row.relation == "=" else (row.relation,):
            yield _Line(row._replace(relation=relation), indices[row.name])
    for j, variable in enumerate(stated.variables):
        unit = tuple(Fraction(k == j) for k in range(len(stated.variables)))
        if variable.lower and not shift:
            yield _Line(Constraint(f"the lower bound of {variable.name}", unit, ">=", variable.lower), None)
        if variable.upper is not None and not (shift and variable.lower is None):
            yield _Line(Constraint(f"the upper bound of {variable.name}", unit, "<=", variable.upper), None)
