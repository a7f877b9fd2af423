"""A problem in the CPLEX LP format."""

import re
import unicodedata
from collections.abc import Iterator

from sheetlp.problem import Problem, Variable
from sheetlp.read.lp_tokens import HEADINGS
from sheetlp.write.algebra import signed_terms
from sheetlp.write.export import Export

_WIDTH = 100
# HiGHS takes a name that starts with `inf` or `nan` for a number.
_RESERVED = re.compile(rf"(?:{'|'.join(HEADINGS.values())}|free|subject|such)$|[\d.]|inf|nan", re.IGNORECASE)


def lp_text(problem: Problem) -> tuple[str, list[str]]:
    """The file, and notices of what it could not hold."""
    export = Export(problem, _legal)
    return "".join(f"{line}\n" for line in _lines(problem, export)), list(export.notices())


def _legal(name: str) -> str:
    unaccented = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    if not re.search("[A-Za-z0-9]", unaccented):
        return ""
    legal = re.sub(r"[^A-Za-z0-9_.#$%&?@~']", "_", unaccented)
    return f"_{legal}" if _RESERVED.match(legal) else legal


def _lines(problem: Problem, export: Export) -> Iterator[str]:
    if export.title:
        yield f"\\Problem name: {export.title}"
    yield problem.sense.capitalize()
    # Zeros are written too, since the order of first use is the order of the columns.
    terms = list(zip(problem.objective, export.columns, strict=True))
    terms += [(problem.constant, "")] if problem.constant else []
    yield from _wrapped(f" {export.objective}:", signed_terms(terms, export.number))
    yield "Subject To"
    for name, row in zip(export.rows, problem.constraints, strict=True):
        terms = list(zip(row.coefficients, export.columns, strict=True))
        pieces = signed_terms([term for term in terms if term[0]] or terms[:1], export.number)
        yield from _wrapped(f" {name}:", [*pieces, f"{row.relation} {export.limit(row.rhs)}"])
    if bounded := [
        pair for pair in zip(export.columns, problem.variables, strict=True) if not pair[1].is_plain
    ]:
        yield "Bounds"
        yield from (f" {_bound(name, variable, export)}" for name, variable in bounded)
    yield "End"


def _wrapped(line: str, pieces: list[str]) -> Iterator[str]:
    for index, piece in enumerate(pieces):
        if index and len(line) + len(piece) >= _WIDTH:
            yield line
            line = "  "
        line += f" {piece}"
    yield line


def _bound(name: str, variable: Variable, export: Export) -> str:
    if variable.is_free:
        return f"{name} free"
    lower = "-inf" if variable.lower is None else export.limit(variable.lower)
    if variable.upper is None:
        return f"{name} >= {lower}"
    if variable.upper == variable.lower:
        return f"{name} = {lower}"
    return f"{lower} <= {name} <= {export.limit(variable.upper)}"
