"""Constraints typed one to a line: where one runs on to the next line, and where one has a name."""

import re
from collections.abc import Iterable

from sheetlp.errors import InputError
from sheetlp.nodes import Node, joined
from sheetlp.read.tokens import plain

_RELATION = "<>=≤≦⩽≥≧⩾"
_LABEL = re.compile(rf'\s*([^:"{_RELATION}]*[^\s:"{_RELATION}])\s*:(?!=)\s*')


def trimmed(line: Node) -> Node:
    text = str(line.value)
    return line.cut(len(text) - len(text.lstrip()), len(text.rstrip()))


def has_relation(line: Node) -> bool:
    return any(sign in plain(str(line.value)) for sign in _RELATION)


def logical_lines(lines: Iterable[Node]) -> list[Node]:
    """The lines, with each that is plainly unfinished joined to the next."""
    groups: list[list[Node]] = []
    is_complete = False
    for line in map(trimmed, lines):
        if not line.value:
            continue
        if not groups or not _runs_on(groups[-1][-1], line, is_complete):
            groups.append([])
            is_complete = False
        groups[-1].append(line)
        is_complete = is_complete or has_relation(line)
    return [joined(group) for group in groups]


def _runs_on(line: Node, following: Node, is_complete: bool) -> bool:
    last, first = plain(str(line.value))[-1], plain(str(following.value))[0]
    if last in f"+-*/(:{_RELATION}":
        return True
    ends_in_word = re.search(
        r"(?i)\b(free|urs|unrestricted|sign|integers?|binary)\W*$", str(line.value)[-30:]
    )
    return not is_complete and not ends_in_word and (first in f"+-{_RELATION}" or last == ",")


def labelled(node: Node) -> tuple[str | None, Node]:
    """The name before a colon, if there is one, and the rest."""
    first, *rest = node.lines()
    if label := _LABEL.match(str(first.value)):
        return label[1], joined([first.cut(label.end()), *rest])
    return None, node


def ambiguous_dash(line: Node, fix: str) -> InputError:
    return line.cut(0, 1).error("this dash could be a minus sign or the mark of a list", fix)
