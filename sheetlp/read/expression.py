"""Numbers, linear expressions and constraints, parsed exactly from the text of a `Node`."""

from fractions import Fraction
from typing import NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Relation
from sheetlp.read.tokens import MIRRORED, Cursor, Token, exact, tokenize

ONE = Fraction(1)
NAMES = ("name", "quoted")


class Linear(NamedTuple):
    """A sum of multiples of variables, in order of first use, and a constant."""

    terms: dict[str, Fraction]
    constant: Fraction = ZERO

    def times(self, factor: Fraction) -> "Linear":
        return Linear({name: factor * value for name, value in self.terms.items()}, factor * self.constant)

    def numbers(self) -> list[Fraction]:
        return [*self.terms.values(), self.constant]


class Row(NamedTuple):
    """A constraint with its variables gathered on the left and its constant on the right."""

    terms: dict[str, Fraction]
    relation: Relation
    rhs: Fraction


def parse_number(node: Node, what: str = "this") -> Fraction:
    """A number such as `3`, `-0.25`, `1/3` or `1e3`."""
    node.text(what)
    parser = Parser(node)
    value = parser.whole()
    if value.terms:
        raise node.error(f"{what} must be a number, not `{node.text(what)}`", "write one such as 2.5 or 1/3.")
    return value.constant


def gather(left: Linear, relation: Relation, right: Linear, place: Place) -> Row:
    """Move the variables to the left. `30 >= x + y` is turned round, and keeps its signs."""
    if right.terms and not left.terms:
        left, relation, right = right, MIRRORED[relation], left
    terms = dict(left.terms)
    for name, value in right.terms.items():
        terms[name] = limits.check_digits(terms.get(name, ZERO) - value, place)
    return Row(terms, relation, limits.check_digits(right.constant - left.constant, place))


class Parser(Cursor):
    """Each rule of the grammar stands above its method."""

    def __init__(self, node: Node) -> None:
        super().__init__(tokenize(node))

    def whole(self) -> Linear:
        value = self.expression()
        self.finish()
        return value

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.unexpected("the end")

    def relation(self) -> Token:
        if self.next.kind == "end":
            whole = self.tokens[0].through(self.last)
            raise whole.error(
                "this constraint has no relation", "add `<=`, `>=` or `=` and a right-hand side."
            )
        if token := self.take("relation"):
            return token
        raise self.unexpected("`<=`, `>=` or `=`")

    # expression = term {("+" | "-") term}
    def expression(self, depth: int = 0) -> Linear:
        terms: dict[str, Fraction] = {}
        constant = ZERO
        while True:
            first = self.next
            term = self.term(depth)
            place = first.through(self.last).place
            for name, value in term.terms.items():
                terms[name] = _checked(terms[name] + value if name in terms else value, place)
            if term.constant:
                constant = _checked(constant + term.constant, place)
            limits.check_size(len(terms), 0, place)
            if self.next.kind not in ("+", "-"):
                return Linear(terms, constant)

    # term = factor {["*" | "/"] factor}, where no sign is needed in `2 x`, `2(x + y)` and `(1/2) x`
    def term(self, depth: int) -> Linear:
        first = self.tokens[self.at + (self.next.kind in ("+", "-"))]
        value = self.factor(depth)
        while (sign := self.take("*", "/")) or self.implies_product():
            other = self.factor(depth)
            stretch = first.through(self.last)
            divides = sign is not None and sign.kind == "/"
            value = _quotient(value, other, stretch) if divides else _product(value, other, stretch)
            for number in value.numbers():
                limits.check_digits(number, stretch.place)
        return value

    def implies_product(self) -> bool:
        if self.last.kind in NAMES:
            return False
        return self.next.kind in (*NAMES, "(")

    # factor = {"+" | "-"} (number | name | "(" expression ")")
    def factor(self, depth: int) -> Linear:
        negative = self.negative()
        if token := self.take("number"):
            value = Linear({}, exact(token.text, token.place))
        elif token := self.take(*NAMES):
            value = Linear({token.text: ONE})
        elif token := self.take("("):
            limits.check_nesting(depth + 1, token.place)
            value = self.expression(depth + 1)
            if self.next.kind in ("end", "relation"):
                raise token.error("this bracket is never closed", "add the `)`.")
            if not self.take(")"):
                raise self.unexpected("`)`")
        else:
            raise self.unexpected("a number or a variable")
        return value.times(-ONE) if negative else value

    def unexpected(self, wanted: str) -> InputError:
        token, last = self.next, self.last
        if token.kind == "end":
            return token.error(f"{wanted} is missing here", "complete the line, or remove its last sign.")
        if self.at and (error := _side_by_side(last, token)):
            return error
        if token.kind == "," and self.tokens[self.at + 1].text in _ELLIPSES:
            token = self.tokens[self.at + 1]
        message, fix = _MISPLACED.get(token.kind) or _MISPLACED.get(token.text) or ("", "")
        return token.error(
            message or f"expected {wanted}, but found `{token.text}`",
            fix
            or "write a sum of numbers times variables, such as `3 x - y/2`, with no units or other signs.",
        )


_LINEAR = "a linear program may only add up numbers times variables."
_NOT_EQUAL = ("a linear program cannot ask that two things differ", "use `<=`, `>=` or `=`.")
_ELLIPSES = ("...", "…", "⋯")
_DOTS = ("dots cannot stand for terms or variables", "write each one out.")
_MISPLACED = {
    "power": ("a power is not linear", _LINEAR),
    "infinity": ("infinity can only be a bound of a variable", "leave this out, or write a number."),
    "relation": ("a relation cannot stand here", "write one constraint a line, such as `x + y <= 4`."),
    ")": ("this bracket closes nothing, or comes too soon", "remove it, or complete what is before it."),
    **dict.fromkeys(("!=", "<>", "≠"), _NOT_EQUAL),
    **dict.fromkeys(_ELLIPSES, _DOTS),
}


def _side_by_side(last: Token, token: Token) -> InputError | None:
    """Why two things with no sign between them are not a product."""
    both = last.through(token)
    if last.kind in NAMES and token.kind in NAMES:
        return both.error(
            f"`{both.text}` multiplies two variables, which is not linear, or lacks a sign",
            f"put `+` or `-` between them, write one name as `{last.text}_{token.text}`, "
            "or put `#` before a remark.",
        )
    if last.kind in NAMES and token.kind == "(":
        return both.error(
            f"`{last.text}(...)` is a function or a product, and may not be linear",
            f"{_LINEAR} Write an index as `x1` or `x[1]`, and a multiple as `2 x`.",
        )
    if last.kind in (*NAMES, "number", ")") and token.kind == "number":
        return both.error(
            f"a sign is missing in `{both.text}`",
            "put `+`, `-` or `*` between them, or close the gap if they belong together.",
        )
    return None


def _checked(value: Fraction, place: Place) -> Fraction:
    return limits.check_digits(limits.check_magnitude(value, place), place)


def _product(left: Linear, right: Linear, stretch: Token) -> Linear:
    if left.terms and right.terms:
        raise stretch.error(f"`{stretch.text}` multiplies two variables, so this is not linear", _LINEAR)
    return left.times(right.constant) if left.terms else right.times(left.constant)


def _quotient(left: Linear, right: Linear, stretch: Token) -> Linear:
    if right.terms:
        fix = "multiply both sides by the divisor, if you know its sign."
        raise stretch.error(f"`{stretch.text}` divides by a variable, so this is not linear", fix)
    if not right.constant:
        raise stretch.error(f"`{stretch.text}` divides by zero", "change the divisor.")
    return left.times(1 / right.constant)
