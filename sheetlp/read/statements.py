"""One typed line of constraints or bounds: `2 <= x + y <= 5`, `x, y >= 0`, `x >= 0, y free`."""

import re
from fractions import Fraction
from typing import NamedTuple

from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Relation
from sheetlp.read.expression import NAMES, ONE, Linear, Parser, Row, gather
from sheetlp.read.tokens import MIRRORED, RELATIONS, Token

_KINDS = {
    "free": "free|urs|u\\.r\\.s|unrestricted|unconstrained|unbounded",
    "nonnegative": "non ?(- )?negative",
    "nonpositive": "non ?(- )?positive",
    "integer": "integers?|integral|int",
    "binary": "binary|bin",
}
_KIND = re.compile(
    "((is|are|both|all|an) )*(?:{})( in sign| variables?)?".format(
        "|".join(f"(?P<{kind}>{words})" for kind, words in _KINDS.items())
    )
)
_LONGEST_KIND = 7


class Bound(NamedTuple):
    """A relation between a variable that stands alone and a number; None is infinity."""

    name: Token
    relation: Relation
    value: Fraction | None

    def row(self) -> Row | None:
        return None if self.value is None else Row({self.name.text: ONE}, self.relation, self.value)


class Kind(NamedTuple):
    """A variable that is said to be `free`, `integer` or `binary`."""

    name: Token
    kind: str


Statement = Row | Bound | Kind
"""A statement about variables that stand alone is kept apart from a row, as it may not make one."""


class _Side(NamedTuple):
    first: Token
    value: Linear
    names: list[Token]
    """The variables, if the side is only a list of them."""
    infinity: int = 0


class StatementParser(Parser):
    # line = statement {("," | ";" | "and") statement}
    def statements(self) -> list[Statement]:
        found = self.statement()
        while self.separator():
            found += self.statement()
        self.finish()
        return found

    def separator(self) -> bool:
        punctuation = self.take(",", ";")
        return bool((self.is_and() and self.take("name")) or punctuation)

    def is_and(self) -> bool:
        return (
            self.next.kind == "name"
            and self.next.text.casefold() == "and"
            and self.tokens[self.at + 1].kind not in ("relation", "end")
        )

    def implies_product(self) -> bool:
        return super().implies_product() and not self.is_and()

    # statement = names kind | side relation side {relation side} ["and" kind]
    def statement(self) -> list[Statement]:
        sides = [self.side()]
        relations: list[Token] = []
        if sides[0].names and (kinds := self.kinds(sides[0].names)):
            return kinds
        while not relations or self.next.kind == "relation":
            relations.append(self.relation())
            sides.append(self.side(listing=not sides[-1].names and not sides[-1].value.terms))
        _check_chain(sides, relations)
        found: list[Statement] = []
        for left, relation, right in zip(sides, relations, sides[1:], strict=False):
            found += _compare(left, RELATIONS[relation.text], right)
        before = self.at
        self.separator()
        if kinds := self.kinds([name for side in sides for name in side.names]):
            return found + kinds
        self.at = before
        return found

    # side = names | ["+" | "-"] infinity | expression
    def side(self, listing: bool = True) -> _Side:
        start, first = self.at, self.next
        sign = self.take("+", "-")
        if self.take("infinity"):
            return _Side(first, Linear({}), [], -1 if sign and sign.kind == "-" else 1)
        self.at = start
        value = self.expression()
        if self.at > start + 1 or first.kind not in NAMES:
            return _Side(first, value, [])
        return _Side(
            first, value, [first, *self.more_names(is_first=self.opens(start))] if listing else [first]
        )

    def opens(self, at: int) -> bool:
        return at == 0 or self.tokens[at - 1].kind != "relation"

    # names = name {("," | "and") name}
    def more_names(self, is_first: bool) -> list[Token]:
        start, names = self.at, []
        while self.next.kind != ";" and self.separator() and (name := self.take(*NAMES)):
            names.append(name)
        # In `0 <= x, y >= 1` the comma starts a new statement, and in `0 <= x, y <= 1` it does not.
        opening = RELATIONS.get(self.tokens[start - 2].text)
        closes = self.next.kind == "end" or RELATIONS.get(self.next.text) == opening
        if names and self.last is names[-1] and (is_first or closes):
            return names
        self.at = start
        return []

    def kinds(self, names: list[Token]) -> list[Statement]:
        for length in range(_LONGEST_KIND, 0, -1) if self.next.kind == "name" else ():
            words = self.tokens[self.at : self.at + length]
            match = _KIND.fullmatch(" ".join(word.text.casefold() for word in words))
            if match and names and words[-1].kind == "name":
                self.at += length
                kind = next(kind for kind in _KINDS if match[kind])
                if kind.startswith("non"):
                    return [Bound(name, ">=" if kind == "nonnegative" else "<=", ZERO) for name in names]
                return [Kind(name, kind) for name in names]
        return []


def parse_statements(node: Node) -> tuple[list[Statement], list[Token]]:
    """What a line says, and the tokens that it says it with."""
    parser = StatementParser(node)
    return parser.statements(), parser.tokens


def _check_chain(sides: list[_Side], relations: list[Token]) -> None:
    """Two constraints that ran together must not pass for one with two relations."""
    if len(relations) == 1:
        return
    is_range = len(sides) == 3 and not sides[0].value.terms and not sides[2].value.terms
    if not is_range and not all(side.names or not side.value.terms for side in sides):
        fix = "write one constraint a line. A range has a number at each end: `2 <= x + y <= 5`."
        raise relations[1].error("this constraint has a second relation", fix)
    directions = {RELATIONS[relation.text] for relation in relations}
    if len(directions) > 1 or (is_range and directions == {"="}):
        fix = "write a range as `2 <= x + y <= 5`, or write two constraints."
        raise relations[1].error("the relations of a range must point the same way", fix)


def _compare(left: _Side, relation: Relation, right: _Side) -> list[Statement]:
    if right.value.terms and not left.value.terms:
        left, relation, right = right, MIRRORED[relation], left
    if left.infinity or (right.infinity and relation != ("<=" if right.infinity > 0 else ">=")):
        raise impossible_infinity((left if left.infinity else right).first.place)
    if left.names and not right.value.terms:
        return [
            Bound(name, relation, None if right.infinity else right.value.constant) for name in left.names
        ]
    if right.infinity:
        return []
    lefts = [Linear({name.text: ONE}) for name in left.names] or [left.value]
    return [gather(value, relation, right.value, left.first.place) for value in lefts]


def impossible_infinity(place: Place) -> InputError:
    return InputError("no number can meet this infinite bound", "write `x <= inf` or `x >= -inf`.", place)
