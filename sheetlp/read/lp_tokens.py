"""The sections of a CPLEX LP file, and the tokens in each."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sheetlp import limits
from sheetlp.nodes import Node
from sheetlp.read.decode import Source
from sheetlp.read.keywords import SENSE, SUBJECT_TO
from sheetlp.read.tokens import DECIMAL, RELATION, Token, ambiguous_comma, plain, plain_name

HEADINGS = {
    "objective": SENSE,
    "constraints": rf"{SUBJECT_TO}|lazy\s+constraints|user\s+cuts",
    "bounds": "bounds?",
    "general": "generals?|gen|integers?",
    "binary": "binary|binaries|bin",
    "semi": r"semi-continuous|semis?",
    "sos": "sos[12]?",
    "logical": r"general\s+constraints?|gencons|pwl(?:obj)?",
    "end": "end",
}
_HEADING = re.compile(
    r"\s*(?:{})(?![^\s:])".format("|".join(f"(?P<{key}>{HEADINGS[key]})" for key in reversed(HEADINGS))),
    re.IGNORECASE,
)
_COMMENT = re.compile(r"\\\*.*?\*\\|\\.*")
_NOT_IN_NAME = r"\s\-+*^:<>=≤≦⩽≥≧⩾\[\]"
_TOKEN = re.compile(
    rf"""(?P<label>[^\s:<>=+\-][^\s:<>=+]{{0,255}}+)\s*:
       | (?P<grouped>\d+,\d[\d,]*)
       | (?P<number>{DECIMAL})
       | (?P<arrow><?->)
       | (?P<relation>{RELATION})
       | (?P<infinity>(?:∞|(?i:infinity|inf))(?![^{_NOT_IN_NAME}]))
       | (?P<name>[^{_NOT_IN_NAME}](?>(?:[^{_NOT_IN_NAME}]++|\[[^\s\[\]]*\])*))
       | (?P<sign>\S)""",
    re.VERBOSE,
)


class Section(NamedTuple):
    kind: str
    heading: Node
    tokens: list[Token]


def sections(source: Source) -> list[Section]:
    """The sections up to `End`. The tokens of each close with one of kind `end`."""
    found: list[Section] = []
    seen: dict[str, set[str]] = {"name": set(), "label": set()}
    for line in source.lines():
        text = plain(_COMMENT.sub(lambda comment: " " * len(comment[0]), str(line.value)))
        start = 0
        if heading := _heading(text, found[-1].kind if found else ""):
            kind = str(heading.lastgroup)
            found.append(Section(kind, line.cut(*heading.span(kind)), []))
            start = len(text) - len(text[heading.end() :].lstrip().removeprefix(":"))
            if kind == "end":
                break
        if found:
            found[-1].tokens.extend(_counted(_tokens(line, text, start), seen))
        elif text.strip():
            fix = "start with `Maximize` or `Minimize`, and put `\\` before a comment."
            raise line.error("an LP file starts with the objective", fix)
    for section in found:
        last = section.tokens[-1] if section.tokens else Token("end", "", section.heading, 0, 0)
        section.tokens.append(Token("end", "", last.line, last.end, last.end))
    return found


def _heading(text: str, current: str) -> re.Match[str] | None:
    """A keyword opens a section unless it is plainly the name of a variable or a constraint."""
    match = _HEADING.match(text)
    if not match:
        return None
    rest = text[match.end() :].strip()
    if match.lastgroup == "objective":
        return match if not current or not rest else None
    if match.lastgroup == "constraints" and current == "objective":
        return match
    return None if re.match(r":\s*\S|[-+<>=≤≥]|(?i:free)$", rest) else match


def _tokens(line: Node, text: str, start: int) -> Iterator[Token]:
    for match in _TOKEN.finditer(text, start):
        kind = str(match.lastgroup)
        word = plain_name(match[kind]).replace(" ", "") if kind != "name" or not _is_power(match[0]) else "^"
        if kind == "grouped":
            raise ambiguous_comma(word, line.cut(*match.span()).place)
        yield Token(word if kind == "sign" or word == "^" else kind, word, line, *match.span(kind))


def _counted(tokens: Iterator[Token], seen: dict[str, set[str]]) -> Iterator[Token]:
    """Refuse a problem that is far too large before all of it is in memory."""
    for token in tokens:
        if token.kind in seen and token.text not in seen[token.kind]:
            seen[token.kind].add(token.text)
            limits.check_size(len(seen["name"]) // 2, len(seen["label"]) // 2, token.place)
        yield token


def _is_power(name: str) -> bool:
    return name.endswith(("²", "³"))
