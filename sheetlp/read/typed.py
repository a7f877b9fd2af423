"""What the YAML and plain-text formats share: an objective, constraints and bounds typed as mathematics."""

import re
from itertools import takewhile
from typing import NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place, suggest
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Problem
from sheetlp.read.doubts import notice_doubtful_names
from sheetlp.read.draft import Draft
from sheetlp.read.expression import NAMES, Parser, Row
from sheetlp.read.statements import Bound, Kind, Statement, parse_statements
from sheetlp.read.tokens import MIRRORED, Token

_EXPONENT = re.compile(r"[\d.]+([eE]\d*)(?:[-+]\d+)?")


class _Entry(NamedTuple):
    """An item of the list of constraints. Which rows it makes is known only once the bounds are."""

    name: str
    given: bool
    statements: list[Row | Bound]
    place: Place


class TypedDraft(Draft):
    def __init__(self, file: str, relax: bool) -> None:
        super().__init__(file, relax)
        self.is_declared = False
        """Whether the file lists its variables, so that no other may be used."""
        self.entries: list[_Entry] = []
        self.restrictions: list[Bound | Kind] = []
        self.exponents: dict[str, Token] = {}
        """Numbers such as `2e1`, by the variable that they could be mistaken for."""

    def declare(self, names: list[Node]) -> None:
        for node in names:
            if node.value in self.columns:
                raise node.error(f"the variable `{node.value}` is listed twice", "keep one of the two.")
            self.use(str(node.value), node.place)
        self.is_declared = bool(names)

    def read_objective(self, node: Node) -> None:
        parser = Parser(node)
        parser.at = _label_length(parser.tokens)
        if parser.last.text == ":":
            parser.at += _label_length(parser.tokens[parser.at :])
        tokens = parser.tokens[parser.at :]
        self.objective = parser.expression()
        if parser.next.kind == "relation":
            fix = "write only the expression, such as `3 x + 2 y`. Constraints go on lines of their own."
            raise parser.next.error("an objective has no relation", fix)
        parser.finish()
        self._meet(tokens, set(self.objective.terms))

    def read_constraint(self, name: str | None, node: Node) -> None:
        statements, tokens = parse_statements(node)
        self._meet(tokens, {name for row in statements if isinstance(row, Row) for name in row.terms})
        self.restrictions += [statement for statement in statements if isinstance(statement, Kind)]
        for bound in statements:
            if isinstance(bound, Bound) and (bound.relation, bound.value) != (">=", ZERO):
                self._meet([bound.name], {bound.name.text})
        self.add_entry(name, [each for each in statements if not isinstance(each, Kind)], node.place)

    def add_entry(self, name: str | None, statements: list[Row | Bound], place: Place) -> None:
        self.entries.append(_Entry(name or f"c{len(self.entries) + 1}", bool(name), statements, place))
        limits.check_size(len(self.columns), len(self.entries), place)

    def read_bound(self, node: Node) -> None:
        statements, tokens = parse_statements(node)
        self._meet(tokens, set())
        self.restrictions += [_as_bound(statement, tokens) for statement in statements]

    def move_to_bounds(self, bounds: list[Bound]) -> None:
        """Let bounds that stand among the constraints count as if they stood under `bounds`."""
        self.restrictions += bounds
        moved = {id(bound) for bound in bounds}
        for entry in self.entries:
            entry.statements[:] = [each for each in entry.statements if id(each) not in moved]

    def _meet(self, tokens: list[Token], variables: set[str]) -> None:
        for token in tokens:
            if token.kind in NAMES and token.text in variables and token.text not in self.columns:
                if self.is_declared:
                    raise self._unknown(token, "is not in the list `variables`")
                self.use(token.text, token.place)
            elif token.kind == "relation":
                self.notice_strict(token.text, token.place)
            elif token.kind == "number" and (match := _EXPONENT.fullmatch(token.text)):
                self.exponents.setdefault(match[1], token)

    def _unknown(self, name: Token, why: str) -> InputError:
        return name.error(
            f"`{name.text}` {why}", suggest(name.text, self.columns) if self.columns else "use it."
        )

    def problem(self) -> Problem:
        self._apply_bounds()
        for entry in self.entries:
            self._add_rows(entry)
        notice_doubtful_names(self, self.exponents, self.is_declared)
        return super().problem()

    def _apply_bounds(self) -> None:
        for limit in self.restrictions:
            name = limit.name.text
            if name not in self.columns:
                self._pass_over(limit)
            elif isinstance(limit, Bound):
                self._apply(limit)
            elif limit.kind == "free":
                self._apply(Bound(limit.name, ">=", None))
        self.free_below_negative_uppers()
        for limit in self.restrictions:
            if isinstance(limit, Kind) and limit.kind != "free":
                self.integer(limit.name.text, limit.name.place, binary=limit.kind == "binary")

    def _pass_over(self, limit: Bound | Kind) -> None:
        """A bound on an unknown variable is a slip, but a harmless one if it only says `>= 0`."""
        why = "is in neither the objective nor a constraint"
        if limit[1:] != (">=", ZERO):
            raise self._unknown(limit.name, why)
        self.notice(limit.name.place, f"`{limit.name.text}` {why}, so it is left out")

    def _apply(self, bound: Bound) -> None:
        name = bound.name.text
        for side, known, other in (("lower", self.lower, "<="), ("upper", self.upper, ">=")):
            if bound.relation != other and known.get(name) not in (None, bound.value):
                self.notice(bound.name.place, f"this replaces the earlier {side} bound of `{name}`")
        self.bound(name, bound.relation, bound.value)

    def _add_rows(self, entry: _Entry) -> None:
        made = [self._row(each) if isinstance(each, Bound) else each for each in entry.statements]
        rows = [row for row in made if row]
        if all(row.terms == rows[0].terms for row in rows) and len({row.relation for row in rows}) == len(
            rows
        ):
            self.add_range(entry.name, rows, entry.place, given=entry.given)
            return
        are_bounds = all(len(row.terms) == 1 for row in rows)
        for number, row in enumerate(rows, 1):
            suffix = next(iter(row.terms)) if are_bounds else number
            self.add_row(f"{entry.name}_{suffix}", row, entry.place, given=False)

    def _row(self, bound: Bound) -> Row | None:
        """The row for a bound that stands among the constraints, unless it only restates the default."""
        name = bound.name.text
        if name not in self.columns:
            self._pass_over(bound)
            return None
        if self.lower.get(name, ZERO) == 0 and bound[1:] == (">=", ZERO):
            return None
        if name not in self.lower and allows_negative(bound):
            message = f"`{name} >= 0` still holds. To let `{name}` be negative, move this line to `bounds`"
            self.notice(bound.name.place, message)
        return bound.row()


def allows_negative(bound: Bound) -> bool:
    """Whether the bound makes sense only for a variable that may be negative."""
    if bound.value is None:
        return bound.relation == ">="
    return bound.value < 0 or (bound.value == 0 and bound.relation == "<=")


def _label_length(tokens: list[Token]) -> int:
    """How many tokens name the objective, as in `z =`, `total cost:` or `f(x, y) =`."""
    words = list(takewhile(lambda token: token.kind in (*NAMES, "(", ")", ","), tokens))
    sign, rest = tokens[len(words)], tokens[len(words) :]
    if tokens[0].kind not in NAMES or sign.text not in ("=", ":"):
        return 0
    # `x = 4` is a constraint in the wrong place, and not a constant objective called x.
    is_equation = sign.text == "=" and all(token.kind not in NAMES for token in rest)
    return 0 if is_equation and tokens[0].text not in ("z", "Z") else len(words) + 1


def _as_bound(statement: Statement, tokens: list[Token]) -> Bound | Kind:
    if not isinstance(statement, Row):
        return statement
    if len(statement.terms) != 1 or not all(statement.terms.values()):
        raise (
            tokens[0]
            .through(tokens[-1])
            .error("a bound sets one variable against a number", "move this line to the constraints.")
        )
    [(name, coefficient)] = statement.terms.items()
    token = next(token for token in tokens if token.kind in NAMES and token.text == name)
    relation = statement.relation if coefficient > 0 else MIRRORED[statement.relation]
    return Bound(token, relation, limits.check_magnitude(statement.rhs / coefficient, token.place))
