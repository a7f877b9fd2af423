"""What stands around the mathematics in plain text: comments, bullets, numbers and names."""

import re
from collections.abc import Container

from sheetlp.nodes import Node, joined
from sheetlp.read.decode import Source
from sheetlp.read.lines import labelled, trimmed
from sheetlp.read.tokens import plain, plain_name

_COMMENT = re.compile(r"(?s:/\*.*?(?:\*/|\Z))|(?:^[ \t]*[\\!%#]|[ \t]#|(?<![^\s;])//).*", re.MULTILINE)
_RULE_OR_END = re.compile(r"end|[-=_*]{3,}|", re.IGNORECASE)
_JOINING = re.compile(
    r"(?:and|with|where)\b(?!\s*[-+*<>=≤≥,]\s)\s*:?|non-?negativity(?: constraints?)?\s*:?$|[•▪◦{]",
    re.IGNORECASE,
)
_NUMBERING = re.compile(r"\((\d{1,4})\)\s+|(\d{1,4})\.\s+|\d+\)|\(?[a-z]\)\s")
_TAG = re.compile(r"(?<=[\w.,;])\s+[(\[](?:(?P<name>[^\W\d][^()\[\]<>=+*]*)|\d+(?:\.\d+)*[a-z]?)[)\]][.,;]?$")


def spoken_lines(source: Source) -> list[Node]:
    """The lines that say something, without their comments."""
    bare = _COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), source.text).split("\n")
    lines = (trimmed(Node(plain(bare[line.place.line - 1]), line.place)) for line in source.lines())
    return [line for line in lines if not _RULE_OR_END.fullmatch(str(line.value))]


def without_leads(lines: list[Node]) -> list[Node]:
    """The lines without a leading `and`, bullet or number."""
    lines = [_after(_JOINING.match(str(line.value)), line) for line in map(trimmed, lines)]
    leads = [_NUMBERING.match(str(line.value)) for line in lines]
    numbers = {int(lead[lead.lastindex]) for lead in leads if lead and lead.lastindex}
    return [
        _after(lead, line) if lead and not _is_coefficient(lead, numbers) else line
        for lead, line in zip(leads, lines, strict=True)
    ]


def _after(lead: re.Match[str] | None, line: Node) -> Node:
    return trimmed(line.cut(lead.end())) if lead else line


def _is_coefficient(lead: re.Match[str], numbers: set[int]) -> bool:
    """`(2) x` and `2. x` number the line only if other lines go on from that number."""
    if not lead.lastindex or lead.string[lead.end() :][:1].isdigit():
        return False
    number = int(lead[lead.lastindex])
    return number != 1 and numbers.isdisjoint((number - 1, number + 1))


def named(line: Node, variables: Container[str]) -> tuple[str | None, Node]:
    """A name stands before a colon, or in brackets at the end. A number there is dropped."""
    name, line = labelled(line)
    *before, last = line.lines()
    tag = _TAG.search(str(last.value))
    if not tag or (tag["name"] and _is_factor(tag["name"], variables)):
        return name, line
    return name or tag["name"], joined([*before, last.cut(0, tag.start())])


def _is_factor(text: str, variables: Container[str]) -> bool:
    """Whether what is in brackets is mathematics, as in `x <= 2 (y - 1)`."""
    words = [plain_name(word.strip()) for word in re.split("[-/]", text)]
    return " -" in text or any(word in variables or word.isdigit() for word in words)


def untagged(objective: Node) -> Node:
    """The objective without a number or a remark after it. `(y)` and `(x2)` are taken for variables."""
    tag = _TAG.search(str(objective.value))
    if not tag or re.search(r"[-/]|^\D\d*$", tag["name"] or ""):
        return objective
    return objective.cut(0, tag.start())
