"""The `what_if:` section of a problem file."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from sheetlp import limits
from sheetlp.changes import Change, Sweep, WhatIf
from sheetlp.errors import suggest
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Constraint, Problem, Variable
from sheetlp.read.draft import Draft, unused
from sheetlp.read.expression import NAMES, Row, parse_number
from sheetlp.read.statements import Bound, Kind, parse_statements
from sheetlp.read.tokens import plain_name

_TITLES = {
    "cost": "changed cost",
    "rhs": "changed right-hand side",
    "column": "changed column",
    "new_variable": "new variable",
    "new_constraint": "new constraint",
}
_EXAMPLE = "write one such as `- rhs: {wood: 40}`. `sheetlp new what-if` shows every kind."


def read_what_ifs(problem: Problem) -> list[WhatIf]:
    items = [] if problem.what_if is None else problem.what_if.items("`what_if`")
    return [_what_if(problem, item) for item in items]


def _what_if(problem: Problem, node: Node) -> WhatIf:
    if not isinstance(node.value, tuple):
        raise node.error("a what-if is made of lines of `key: value`", _EXAMPLE)
    fields = node.fields("a what-if", ("title", *_TITLES, "sweep"))
    title = " ".join(fields.pop("title").text("a title").split()) if "title" in fields else ""
    if not fields:
        raise node.error("this what-if changes nothing", _EXAMPLE)
    if "sweep" not in fields:
        kinds = [_TITLES[key] for key in fields]
        return _change(problem, fields, title or ("Several changes" if kinds[1:] else f"A {kinds[0]}"))
    if others := [value for key, value in fields.items() if key != "sweep"]:
        raise others[0].error("a sweep cannot share a what-if with a change", "start it with its own `- `.")
    return _sweep(problem, fields["sweep"], title or "A sweep")


def _sweep(problem: Problem, node: Node, title: str) -> Sweep:
    fields = node.fields("a sweep", ("cost", "rhs"))
    costs = _numbers(fields.get("cost"), "`cost`", problem.variables)
    rhs = _numbers(fields.get("rhs"), "`rhs`", problem.constraints)
    if not any([*costs.values(), *rhs.values()]):
        fix = "give a rate that is not 0, as in `sweep: {rhs: {wood: 1}}`."
        raise node.error("nothing moves in this sweep", fix)
    return Sweep(
        title,
        _replaced([ZERO] * len(problem.variables), costs) if costs else (),
        _replaced([ZERO] * len(problem.constraints), rhs) if rhs else (),
    )


def _change(problem: Problem, fields: Mapping[str, Node], title: str) -> Change:
    costs = _numbers(fields.get("cost"), "`cost`", problem.variables)
    rhs = _numbers(fields.get("rhs"), "`rhs`", problem.constraints)
    columns = {
        j: _numbers(column, "a column", problem.constraints)
        for j, column in _by_index(fields.get("column"), "`column`", problem.variables).items()
    }
    constraints = tuple(
        row._replace(
            coefficients=_replaced(row.coefficients, {j: new[i] for j, new in columns.items() if i in new}),
            rhs=rhs.get(i, row.rhs),
        )
        for i, row in enumerate(problem.constraints)
    )
    changed = problem._replace(objective=_replaced(problem.objective, costs), constraints=constraints)
    for name, node in _pairs(fields.get("new_variable"), "`new_variable`", "{x: {cost: 3, column: ...}}"):
        changed = _with_variable(changed, name, node)
    for given, node in _new_constraints(fields.get("new_constraint")):
        changed = _with_constraint(changed, given, node)
    entries = tuple((i, j) for j, column in columns.items() for i in column)
    return Change(title, changed, tuple(costs), tuple(rhs), entries)


def _replaced(old: Sequence[Fraction], new: Mapping[int, Fraction]) -> tuple[Fraction, ...]:
    return tuple(new.get(index, value) for index, value in enumerate(old))


def _pairs(node: Node | None, what: str, example: str) -> tuple[tuple[Node, Node], ...]:
    if node is None:
        return ()
    if not isinstance(node.value, tuple) or not node.value:
        raise node.error(f"{what} must be one or more of `name: value`", f"write it like `{example}`.")
    return node.value


def _by_index(node: Node | None, what: str, known: Sequence[Variable | Constraint]) -> dict[int, Node]:
    """The values of a mapping whose keys name variables, or constraints."""
    names = [each.name for each in known]
    kind = "variable" if known and isinstance(known[0], Variable) else "constraint"
    found: dict[int, Node] = {}
    for key, value in _pairs(node, what, f"{{{names[0] if names else 'name'}: ...}}"):
        typed = key.text("a name")
        name = typed if typed in names else plain_name(typed)
        if name not in names:
            fix = suggest(name, names) if names else "it has none, so leave this out."
            raise key.error(f"`{typed}` is not a {kind} of the problem", fix)
        if names.index(name) in found:
            raise key.error(f"`{typed}` is given twice in {what}", "keep one of the two.")
        found[names.index(name)] = value
    return found


def _numbers(node: Node | None, what: str, known: Sequence[Variable | Constraint]) -> dict[int, Fraction]:
    values = _by_index(node, what, known).items()
    return {index: parse_number(value, f"the value for `{known[index].name}`") for index, value in values}


def _new_name(key: Node, name: str, taken: Sequence[Variable | Constraint], instead: str) -> str:
    if not name:
        raise key.error("this name is empty", "write the name before the colon.")
    if name in [each.name for each in taken]:
        raise key.error(f"`{name}` is in the problem already", f"choose another name, or use {instead}.")
    return name


def _with_variable(problem: Problem, key: Node, node: Node) -> Problem:
    name = _new_name(key, plain_name(key.text("a name")), problem.variables, "`cost` or `column`")
    fields = node.fields("a new variable", ("cost", "column", "bounds"))
    cost = parse_number(fields["cost"], "`cost`") if "cost" in fields else ZERO
    column = _numbers(fields.get("column"), "`column`", problem.constraints)
    limits.check_size(len(problem.variables) + 1, len(problem.constraints), key.place)
    return problem._replace(
        objective=(*problem.objective, cost),
        variables=(
            *problem.variables,
            _bounded(name, fields["bounds"]) if "bounds" in fields else Variable(name),
        ),
        constraints=tuple(
            row._replace(coefficients=(*row.coefficients, column.get(i, ZERO)))
            for i, row in enumerate(problem.constraints)
        ),
    )


def _bounded(name: str, node: Node) -> Variable:
    """Bounds as the problem's own `bounds:` has them, or the word `free` alone."""
    draft = Draft(node.place.file, relax=False)
    for line in node.items("`bounds`"):
        is_free = line.text("a bound").casefold() == "free"
        for statement in () if is_free else parse_statements(line)[0]:
            is_other_kind = isinstance(statement, Kind) and statement.kind != "free"
            if isinstance(statement, Row) or is_other_kind or statement.name.text != name:
                fix = f"write one such as `1 <= {name} <= 5`, or `free`."
                raise line.error(f"this is not a bound of `{name}`", fix)
            if isinstance(statement, Bound):
                draft.bound(name, statement.relation, statement.value)
            else:
                is_free = True
        if is_free:
            draft.bound(name, "=", None)
    draft.free_below_negative_uppers()
    variable = Variable(name, draft.lower.get(name, ZERO), draft.upper.get(name))
    if variable.is_crossed:
        raise node.error(f"the lower bound of `{name}` is above its upper bound", "change one of the two.")
    return variable


def _new_constraints(node: Node | None) -> Iterator[tuple[Node | None, Node]]:
    if node is None:
        return
    if not node.value:
        raise node.error("`new_constraint` is empty", "write one such as `x + y <= 10`.")
    for item in node.value if isinstance(node.value, list) else [node]:
        yield from item.value if isinstance(item.value, tuple) else [(None, item)]


def _with_constraint(problem: Problem, key: Node | None, node: Node) -> Problem:
    """A range, such as `2 <= x + y <= 5`, makes two rows."""
    name = _new_name(key, key.text("a name"), problem.constraints, "`rhs`") if key else ""
    rows, constraints = _rows(problem, node), list(problem.constraints)
    for row in rows:
        side = "" if len(rows) == 1 else "_lower" if row.relation == ">=" else "_upper"
        unique = unused(name + side if name else f"c{len(constraints) + 1}", [c.name for c in constraints])
        coefficients = tuple(row.terms.get(variable.name, ZERO) for variable in problem.variables)
        constraints.append(Constraint(unique, coefficients, row.relation, row.rhs))
    limits.check_size(len(problem.variables), len(constraints), node.place)
    return problem._replace(constraints=tuple(constraints))


def _rows(problem: Problem, node: Node) -> list[Row]:
    node.text("a constraint")
    statements, tokens = parse_statements(node)
    if kinds := [statement for statement in statements if isinstance(statement, Kind)]:
        fix = "write one such as `x + y <= 10`."
        raise node.error(f"a new constraint cannot make a variable {kinds[0].kind}", fix)
    names = [variable.name for variable in problem.variables]
    found = (each.row() if isinstance(each, Bound) else each for each in statements)
    rows = [row for row in found if isinstance(row, Row)]
    for name in (name for row in rows for name in row.terms if name not in names):
        token = next(token for token in tokens if token.kind in NAMES and token.text == name)
        fix = f"{suggest(name, names)} Or add it under `new_variable`."
        raise token.error(f"`{name}` is not a variable of the problem", fix)
    if not rows:
        raise node.error("this constraint limits nothing", "give it a finite right-hand side.")
    return rows
