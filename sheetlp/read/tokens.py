"""The words of typed mathematics: numbers, names, relations and signs, in all their usual spellings."""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import Relation

RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<", "≤", "≦", "⩽", "<"), "<="),
    **dict.fromkeys((">=", "=>", "≥", "≧", "⩾", ">"), ">="),
    **dict.fromkeys(("==", "="), "="),
}
MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
RELATION = r"<[ ]?=|>[ ]?=|=[<>=]?|[≤≦⩽≥≧⩾]|<(?!>)|>"

# One character for one, so that columns stay where they were.
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑‒﹣", "-"),
        **dict.fromkeys("×·⋅∙∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("\xad\u200b\u200e\u200f\u2060\u2061\u2062\u2063\ufeff", " "),
        **dict.fromkeys("′’", "'"),
        **{chr(wide): chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
    }
)
_POWERS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_VULGAR = "¼-¾⅐-⅞"
# Regular expressions do not count accents and vowel signs as letters, so their blocks are listed.
_LETTER = rf"(?:[^\W{_POWERS}{_VULGAR}]|[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u109f\u3099\u309a])"


@cache
def _token_pattern(is_ascii: bool) -> re.Pattern[str]:
    """The letters of all scripts take long to compile, and most problems have no need of them."""
    letter = r"\w" if is_ascii else _LETTER
    name = rf"(?![\d₀-₉])(?>{letter}+(?:\.{letter}+|\[[\w, ]+\]|(?<=_)\{{\w+\}})*)'*"
    return re.compile(
        rf"""(?P<grouped>\d+,\d[\d,]*)
           | (?P<underscored>\d+_\d[\d_]*)
           | (?P<vulgar>\d*[{_VULGAR}])
           | (?P<number>{DECIMAL})
           | (?P<infinity>∞|\.?(?i:infinity|inf)(?![\w.\[']))
           | (?P<name>{name})
           | (?P<quoted>"(?>(?:[^"]++|"")+)")
           | (?P<relation>{RELATION})
           | (?P<power>\^|\*\*|[{_POWERS}])
           | (?P<sign>[-+*/(),;])
           | (?P<other>!=|<>|\.\.\.|\S)""",
        re.VERBOSE,
    )


class Token(NamedTuple):
    kind: str
    """`number`, `infinity`, `name`, `quoted`, `relation`, `power`, `other`, `end`, or the sign itself."""
    text: str
    line: Node
    start: int
    end: int

    @property
    def place(self) -> Place:
        return self.line.cut(self.start, self.end).place

    def error(self, message: str, fix: str) -> InputError:
        return InputError(message, fix, self.place)

    def through(self, last: "Token") -> "Token":
        """The stretch from this token to a later one, or to the end of the line."""
        end = last.end if last.line is self.line else len(self.line.value)
        return Token(self.kind, str(self.line.value)[self.start : end], self.line, self.start, end)


class Cursor:
    """Reads tokens from left to right. The last of them is of kind `end`."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.at = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    @property
    def last(self) -> Token:
        return self.tokens[max(self.at - 1, 0)]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.last

    def negative(self) -> bool:
        """Take any signs, and say whether they make a minus."""
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        return negative


def plain(text: str) -> str:
    """The text with typographic signs, such as a PDF gives, replaced by the keyboard's."""
    return text if text.isascii() else text.translate(_PLAIN)


def plain_name(text: str) -> str:
    """One spelling for a name: `x₁`, `𝑥1` and `x1` are the same variable."""
    return unicodedata.normalize("NFKC", text)


def is_bare_name(name: str) -> bool:
    """Whether a name can stand in an expression without quotes."""
    match = _token_pattern(name.isascii()).fullmatch(plain(name))
    return match is not None and match.lastgroup == "name" and _name(match[0]) == name


def quoted_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _name(typed: str) -> str:
    return plain_name(typed).replace(" ", "").replace("{", "").replace("}", "")


def tokenize(node: Node) -> list[Token]:
    """The tokens of a text, without a closing full stop, and then one of kind `end`."""
    tokens = list(islice((token for line in node.lines() for token in _tokens(line)), limits.TOKENS + 1))
    if len(tokens) > limits.TOKENS:
        message = f"this is past the limit of {limits.TOKENS:,} numbers, names and signs in one statement"
        raise tokens[-1].error(message, limits.USE_A_SOLVER)
    while tokens and tokens[-1].text in (".", ",", ";") and tokens[-1].kind != "quoted":
        tokens.pop()
    last = tokens[-1] if tokens else Token("end", "", node.lines()[0], 0, 0)
    return [*tokens, Token("end", "", last.line, last.end, last.end)]


def _tokens(line: Node) -> Iterator[Token]:
    typed = plain(str(line.value))
    for match in _token_pattern(typed.isascii()).finditer(typed):
        kind, text = str(match.lastgroup), match[0]
        if kind == "grouped":
            raise ambiguous_comma(text, line.cut(*match.span()).place)
        if kind == "name":
            text = _name(text)
        elif kind == "quoted":
            text = plain_name(str(line.value)[match.start() + 1 : match.end() - 1].replace('""', '"'))
        elif kind == "relation":
            text = text.replace(" ", "")
        yield Token(
            {"sign": text, "vulgar": "number", "underscored": "other"}.get(kind, kind),
            text,
            line,
            *match.span(),
        )


def ambiguous_comma(text: str, place: Place) -> InputError:
    whole, decimal = text.replace(",", ""), text.replace(",", ".", 1).replace(",", "")
    could_be_thousands = re.search(r"(?<!\d)[1-9]\d{0,2},\d{3}(?!\d)|\d,\d+,\d", text)
    spellings = f"`{whole}` or `{decimal}`" if could_be_thousands else f"`{decimal}`"
    return InputError(
        f"the comma in `{text}` is ambiguous: it could mark thousands, decimals or a list",
        f"write {spellings}, or put a space after a comma that separates two things.",
        place,
    )


def exact(text: str, place: Place) -> Fraction:
    """The value of a number token, with or without a sign."""
    if len(text) > limits.DIGITS + len("-.e-300"):
        raise limits.too_many_digits(place)
    if text.isdecimal():
        return Fraction(int(text))
    if "⁄" in (part := plain_name(text[-1])):
        return int(text[:-1] or 0) + Fraction(part.replace("⁄", "/"))
    if abs(int(text.lower().partition("e")[2] or 0)) > limits.EXPONENT + limits.DIGITS:
        raise limits.out_of_range(place)
    return Fraction(text)
