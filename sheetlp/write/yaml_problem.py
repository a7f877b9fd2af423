"""A problem as a problem file, which reads back as exactly the same problem."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from sheetlp.nodes import Node
from sheetlp.options import NAMES, Options
from sheetlp.problem import ZERO, Constraint, Problem, Variable
from sheetlp.read.tokens import is_bare_name, quoted_name
from sheetlp.write.algebra import number_text, signed_terms

_PLAIN = re.compile(r"(?!(null|Null|NULL)$)(-?[\w(.])[\w .()+\-*/<>=']*(?<! )")
_WORDS = ("and",)


def yaml_text(problem: Problem) -> str:
    return "".join(f"{line}\n" for line in _lines(problem))


def _lines(problem: Problem) -> Iterator[str]:
    names = [_name(variable.name) for variable in problem.variables]
    if problem.title:
        yield f"title: {_scalar(problem.title)}"
    yield f"{problem.sense}: {_scalar(_sum(problem.objective, names, problem.constant))}"
    yield f"variables: [{', '.join(_scalar(variable.name) for variable in problem.variables)}]"
    if problem.constraints:
        yield "subject_to:"
        yield from (
            f"  {_scalar(row.name)}: {_scalar(_constraint(row, names))}" for row in problem.constraints
        )
    if bounds := [_bound(variable) for variable in problem.variables if not variable.is_plain]:
        yield "bounds:"
        yield from (f"  - {_scalar(bound)}" for bound in bounds)
    if options := _options(problem.options):
        yield "options:"
        yield from (f"  {name}: {_scalar(value)}" for name, value in options.items())
    for key, node in (("what_if", problem.what_if), ("assignment", problem.assignment)):
        if node is not None:
            yield from _section(f"{key}:", node, "  ")


def _name(name: str) -> str:
    return name if is_bare_name(name) and name.casefold() not in _WORDS else quoted_name(name)


def _sum(coefficients: Sequence[Fraction], names: list[str], constant: Fraction = ZERO) -> str:
    terms = [term for term in zip((*coefficients, constant), (*names, ""), strict=True) if term[0]]
    return " ".join(signed_terms(terms, number_text)) or "0"


def _constraint(row: Constraint, names: list[str]) -> str:
    left = _sum(row.coefficients, names)
    if row.rhs <= 0 and row.relation != "=" and left in names:
        # Without its 1, `x >= 0` would be taken for a bound and make no row.
        left = f"1 {left}"
    return f"{left} {row.relation} {number_text(row.rhs)}"


def _bound(variable: Variable) -> str:
    name, lower, upper = _name(variable.name), variable.lower, variable.upper
    if upper is None:
        return f"{name} free" if lower is None else f"{name} >= {number_text(lower)}"
    if lower == upper:
        return f"{name} = {number_text(upper)}"
    if lower is None and upper <= 0:
        return f"{name} <= {number_text(upper)}"
    return f"{'-inf' if lower is None else number_text(lower)} <= {name} <= {number_text(upper)}"


def _options(options: Options) -> dict[str, str]:
    values: dict[str, Any] = {name: getattr(options, name) for name in NAMES}
    return {
        name: str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in values.items()
        if name in options.places or value != Options._field_defaults[name]
    }


def _section(lead: str, node: Node, indent: str) -> Iterator[str]:
    """A value as it was read, after its key or its dash."""
    if isinstance(node.value, str):
        yield f"{lead} {_scalar(node.value)}"
    elif not node.value:
        yield f"{lead} {'[]' if isinstance(node.value, list) else '{}'}"
    elif isinstance(node.value, list):
        yield lead
        for item in node.value:
            yield from _section(f"{indent}-", item, f"{indent}  ")
    else:
        yield lead
        for key, value in node.value:
            yield from _section(f"{indent}{_scalar(str(key.value))}:", value, f"{indent}  ")


def _scalar(text: str) -> str:
    """The text, in quotes unless YAML would surely leave it alone."""
    if _PLAIN.fullmatch(text):
        return text
    if text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in text)
    return '"' + "".join(escaped).replace("\\U0000000a", "\\n") + '"'
