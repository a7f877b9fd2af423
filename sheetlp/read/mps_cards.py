"""The lines of an MPS file, cut into the six fields of a punched card, in fixed or in free format."""

import re
from collections.abc import Container
from typing import NamedTuple

from sheetlp.nodes import Node

_COLUMNS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_FIXED = re.compile(r" [^\t]{2} [^\t]{8}  [^\t]{8}  [^\t]{12}   [^\t]{8}  ")
_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")


class Card(NamedTuple):
    kind: Node
    name: Node
    first: Node
    first_value: Node
    second: Node
    second_value: Node

    def pairs(self) -> list[tuple[Node, Node]]:
        both = [(self.first, self.first_value), (self.second, self.second_value)]
        return both if self.second.value or self.second_value.value else both[:1]


def words(line: Node) -> list[Node]:
    return [line.cut(*word.span()) for word in re.finditer(r"\S+", str(line.value))]


def fits_fixed(line: Node) -> bool:
    return bool(_FIXED.match(_uncommented(line).ljust(49)))


def _uncommented(line: Node) -> str:
    """A `$` at the start of the third or the fifth field makes the rest of the line a comment."""
    text = str(line.value)
    for start, end in (_COLUMNS[2], _COLUMNS[4]):
        if text[start - 1 : end].lstrip().startswith("$") and text[start - 1] == " ":
            return text[:start]
    return text


def fixed_card(line: Node) -> Card:
    text = _uncommented(line)
    fields = []
    for start, end in _COLUMNS:
        # The last number may run on past its field.
        field = text[start:end] if end < _COLUMNS[-1][1] else text[start:end] + text[end:].split(" ")[0]
        start += len(field) - len(field.lstrip())
        fields.append(line.cut(start, start + len(field.strip())))
    return Card(*fields)


def free_card(line: Node, section: str, known: Container[str]) -> Card:
    """`known` holds the names that the line may refer to. A field that was left out shows by the count."""
    found = words(line)
    for index, word in enumerate(found[2:], 2):
        if str(word.value).startswith("$") and word.value not in known:
            del found[index:]
            break
    blank = line.cut(len(line.value))
    if section == "BOUNDS":
        if _lacks_bound_set([str(word.value) for word in found], known):
            found.insert(1, blank)
    elif section != "ROWS":
        is_nameless = len(found) % 2 == 0 and (found[0].value in known or found[1].value not in known)
        found = [blank] * (2 if is_nameless else 1) + found
    most = {"ROWS": 2, "BOUNDS": 4}.get(section, len(_COLUMNS))
    if len(found) > most:
        fix = "remove it. A name may hold spaces only if the whole file keeps to the fixed columns."
        raise found[most].error(f"this is one field too many for a line of {section}", fix)
    return Card(*found, *[blank] * (len(_COLUMNS) - len(found)))


def _lacks_bound_set(fields: list[str], columns: Container[str]) -> bool:
    """Three fields are `UP x 4` without the name of the set, or `FR BND x` with it."""
    if len(fields) != 3:
        return len(fields) == 2
    return fields[1] in columns and (fields[0].upper() not in _WITHOUT_VALUE or fields[2] not in columns)
