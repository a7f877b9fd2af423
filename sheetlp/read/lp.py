"""The CPLEX LP format, as CPLEX, GLPK, HiGHS and PuLP write it. Each rule stands above its method."""

import re
from fractions import Fraction

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.problem import ZERO, Problem, Relation
from sheetlp.read.decode import Source
from sheetlp.read.doubts import notice_doubtful_names
from sheetlp.read.draft import Draft
from sheetlp.read.exchange import Numbers, drop_infinite_row, not_linear
from sheetlp.read.expression import ONE, Linear, Row
from sheetlp.read.keywords import SENSES
from sheetlp.read.lp_highs import is_from_highs, with_odd_names
from sheetlp.read.lp_tokens import Section, sections
from sheetlp.read.tokens import MIRRORED, RELATIONS, Cursor, Token

_TITLE = re.compile(r"\A\s*\\(?:\* (?:Problem: )?(.*) \*\\|\s*Problem name: *(.*))", re.IGNORECASE)
# GLPK has no constant in an objective, and leaves it in a comment.
_GLPK_CONSTANT = re.compile(r"^\\\* constant term = (\S+) \*\\", re.MULTILINE)
_REFUSED = {
    "semi": "semi-continuous variables",
    "sos": "special ordered sets (SOS)",
    "logical": "general or piecewise-linear constraints",
}


def read_lp(source: Source, relax: bool) -> Problem:
    draft = Draft(source.name, relax)
    is_highs = is_from_highs(source.text)
    numbers = Numbers(draft, is_highs)
    found = with_odd_names(sections(source)) if is_highs else sections(source)
    if not found or found[0].kind != "objective":
        fix = "start with `Maximize` or `Minimize`."
        raise InputError(
            "this LP file has no objective", fix, found[0].heading.place if found else Place(source.name)
        )
    for section in found:
        if section.kind in _REFUSED and len(section.tokens) > 1:
            raise not_linear(_REFUSED[section.kind], section.heading.place)
        if section.kind == "objective" and section is not found[0]:
            raise section.heading.error("a problem has one objective", "keep one of the two.")
        _Parser(section, draft, numbers).read()
    if found[-1].kind != "end":
        draft.notice(Place(source.name), "there is no `End`. Check that the file is whole")
    if title := _TITLE.match(source.text):
        draft.title = (title[1] or title[2] or "").strip()
    if constant := _GLPK_CONSTANT.search(source.text):
        draft.objective = Linear(
            draft.objective.terms, numbers.finite(constant[1], source.place(constant.start(1)))
        )
    _notice_bounds(draft)
    if not is_highs:
        notice_doubtful_names(draft, {}, is_declared=False)
    return draft.problem()


def _notice_bounds(draft: Draft) -> None:
    for name, upper in draft.upper.items():
        if name not in draft.lower and upper is not None and upper < 0:
            message = f"`{name}` has a negative upper bound, but keeps its lower bound of 0, as in CPLEX"
            draft.notice(draft.columns[name], f"{message}. To remove that, add `{name} >= -inf`")


class _Parser(Cursor):
    def __init__(self, section: Section, draft: Draft, numbers: Numbers) -> None:
        super().__init__(section.tokens)
        self.section = section
        self.draft = draft
        self.numbers = numbers

    def read(self) -> None:
        if self.section.kind == "objective":
            self.objective()
        while self.next.kind != "end":
            {"constraints": self.constraint, "bounds": self.bound}.get(self.section.kind, self.integer)()

    # objective = [label] expression
    def objective(self) -> None:
        self.draft.sense = SENSES[str(self.section.heading.value).casefold()]
        if not self.take("label") and self.next.kind == "name" and self.tokens[self.at + 1].text == "=":
            self.at += 2
        self.draft.objective = self.expression()
        if self.next.kind != "end":
            raise self.unexpected("`+`, `-` or a line `Subject To`")

    # constraint = [label] [value relation] expression relation value
    def constraint(self) -> None:
        label = self.take("label")
        place = (label or self.next).place
        ends = self.opening()
        left = self.expression()
        ends.append(self.closing())
        if self.next.kind == "arrow":
            raise not_linear("an indicator constraint", self.next.place)
        if self.next.kind not in ("end", "label") and self.next.line is self.last.line:
            raise self.next.error(
                "in an LP file, the right-hand side is one number",
                "move the variables to the left, and start each constraint on a new line.",
            )
        name = label.text if label else f"c{len(self.draft.rows) + 1}"
        rows = [
            Row(left.terms, relation, value - left.constant) for relation, value in ends if value is not None
        ]
        self.check_range(ends)
        if not rows:
            drop_infinite_row(self.draft, name, place)
        self.draft.add_range(name, rows, place, given=label is not None)

    # bound = name "free" | [value relation] name [relation value]
    def bound(self) -> None:
        self.take("label")
        ends = self.opening()
        name = self.variable("a variable")
        if not ends and self.next.text.casefold() == "free":
            self.at += 1
            ends = [("=", None)]
        elif not ends or self.next.kind == "relation":
            ends.append(self.closing())
        self.check_range(ends)
        for relation, value in ends:
            self.draft.bound(name, relation, value)

    def check_range(self, ends: list[tuple[Relation, Fraction | None]]) -> None:
        if len(ends) == 2 and {relation for relation, _ in ends} != {"<=", ">="}:
            raise self.last.error("the relations of a range must point the same way", "write `2 <= x <= 5`.")

    def integer(self) -> None:
        self.draft.integer(self.variable("a variable"), self.last.place, binary=self.section.kind == "binary")

    def opening(self) -> list[tuple[Relation, Fraction | None]]:
        """A value and a relation before the variables, if they are there."""
        start = self.at
        text = self.value()
        if text and (sign := self.take("relation")) and self.has_variable_next():
            relation = MIRRORED[RELATIONS[sign.text]]
            return [(relation, self.numbers.limit(text, relation, self.tokens[self.at - 2].place))]
        self.at = start
        return []

    def has_variable_next(self) -> bool:
        ahead = [token for token in self.tokens[self.at : self.at + 3] if token.line is self.last.line]
        return any(token.kind == "name" for token in ahead)

    def closing(self) -> tuple[Relation, Fraction | None]:
        sign = self.take("relation")
        if not sign:
            raise self.unexpected("`<=`, `>=` or `=`")
        text = self.value()
        if not text:
            raise self.unexpected("a number")
        return RELATIONS[sign.text], self.numbers.limit(text, RELATIONS[sign.text], self.last.place)

    # value = {"+" | "-"} (number | infinity)
    def value(self) -> str:
        sign = "-" if self.negative() else ""
        token = self.take("number", "infinity")
        return sign + token.text if token else ""

    # expression = [term {("+" | "-") term}]
    # term = {"+" | "-"} (number ["*"] name | number | name)
    def expression(self) -> Linear:
        terms: dict[str, Fraction] = {}
        constant, start = ZERO, self.at
        while self.next.kind in ("+", "-") or (self.at == start and self.next.kind in ("number", "name")):
            factor = -ONE if self.negative() else ONE
            if token := self.take("number"):
                factor *= self.numbers.finite(token.text, token.place)
            if token and not self.take("*") and self.next.kind != "name":
                constant += factor
            else:
                name = self.variable("a number or a variable")
                terms[name] = (
                    limits.check_digits(terms[name] + factor, self.last.place) if name in terms else factor
                )
        return Linear(terms, constant)

    def variable(self, wanted: str) -> str:
        token = self.take("name")
        if not token:
            raise self.unexpected(wanted)
        if token.text not in self.draft.columns:
            if not self.numbers.is_highs:
                self.check_name(token)
            self.draft.use(token.text, token.place)
        return token.text

    def check_name(self, token: Token) -> None:
        """Brackets and `/` may be part of a name, so arithmetic with them would pass for one."""
        name = token.text
        if name.count("(") != name.count(")") or name[0] in "/(.,;" or name[-1] in ",;":
            raise token.error(
                f"`{name}` is not a name, and an LP file has no brackets, fractions or lists",
                "write each term as a decimal number and a name, or save the problem as .txt.",
            )
        if re.search(r"/[\d.]+$", name):
            self.draft.notice(token.place, f"`{name}` is read as a name: an LP file has no division")
        if self.section.kind not in ("objective", "constraints"):
            self.draft.notice(token.place, f"`{name}` is in neither the objective nor a constraint")

    def unexpected(self, wanted: str) -> InputError:
        token = self.next
        if token.kind in ("[", "^", "*"):
            return not_linear("quadratic terms", token.place)
        fix = "write a constraint as `name: 2 x + 3 y <= 4`, and a bound as `0 <= x <= 5`."
        if token.kind == "end" or (self.at and token.kind == "label"):
            return self.last.error(f"{wanted} is missing after this", fix)
        return token.error(f"expected {wanted}, but found `{token.text}`", fix)
