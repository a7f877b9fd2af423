"""A problem in free MPS, which is fixed MPS too while names have 8 characters and numbers 12."""

import re
from collections.abc import Iterator

from sheetlp.problem import Problem, Variable
from sheetlp.write.export import Export

_KINDS = {"<=": "L", ">=": "G", "=": "E"}


def mps_text(problem: Problem) -> tuple[str, list[str]]:
    """The file, and notices of what it could not hold."""
    export = Export(problem, _legal)
    return "".join(f"{line}\n" for line in _lines(problem, export)), list(export.notices())


def _legal(name: str) -> str:
    """A name is one word, which starts no comment and is no keyword."""
    legal = "".join(c if c.isprintable() and c != " " else "_" for c in name)
    is_reserved = re.match(
        r"[$*']|(NAME|RHS|RANGES|BOUNDS|BND|ENDATA|OBJSENSE|OBJNAME)$", legal, re.IGNORECASE
    )
    return f"_{legal}" if is_reserved else legal


def _card(kind: str, name: str, other: str = "", value: str = "") -> str:
    return f" {kind:2} {name:8}  {other:8}  {value}".rstrip()


def _lines(problem: Problem, export: Export) -> Iterator[str]:
    rows = list(zip(export.rows, problem.constraints, strict=True))
    yield f"NAME          {export.title}".rstrip()
    if problem.sense == "maximize":
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", _card("N", export.objective))
    yield from (_card(_KINDS[row.relation], name) for name, row in rows)
    yield "COLUMNS"
    for index, column in enumerate(export.columns):
        entries = [(name, row.coefficients[index]) for name, row in rows if row.coefficients[index]]
        if problem.objective[index] or not entries:
            entries.insert(0, (export.objective, problem.objective[index]))
        yield from (_card("", column, name, export.number(value)) for name, value in entries)
    yield "RHS"
    if problem.constant:
        yield _card("", "RHS", export.objective, export.number(-problem.constant))
    yield from (_card("", "RHS", name, export.limit(row.rhs)) for name, row in rows if row.rhs)
    if not all(variable.is_plain for variable in problem.variables):
        yield "BOUNDS"
        for name, variable in zip(export.columns, problem.variables, strict=True):
            yield from (_card(kind, "BND", name, value) for kind, value in _bounds(variable, export))
    yield "ENDATA"


def _bounds(variable: Variable, export: Export) -> Iterator[tuple[str, str]]:
    lower, upper = variable.lower, variable.upper
    if lower is None:
        yield "FR" if upper is None else "MI", ""
    elif lower == upper:
        yield "FX", export.limit(lower)
        return
    elif lower or (upper is not None and upper < 0):
        yield "LO", export.limit(lower)
    if upper is not None:
        yield "UP", export.limit(upper)
