"""YAML and JSON as a tree of `Node`s: every value is the text that was typed, and knows its place."""

import os
import re
from collections.abc import Iterator
from typing import Any

import yaml

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node, joined
from sheetlp.read.decode import Source, read_text

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

# Mathematics uses some characters that YAML reserves. While YAML reads the text they are swapped for
# stand-ins (noncharacters, which no text holds), one for one, so that every column stays where it was.
_RESERVED, _STAND_INS = "->:", "\ufdd0\ufdd1\ufdd2"
_HIDE, _RESTORE = str.maketrans(_RESERVED, _STAND_INS), str.maketrans(_STAND_INS, _RESERVED)
_MATHEMATICS = re.compile(
    r"""(?<=[^\s:]:)\ +-(?=\ +[^\s\#])              # maximize: - x + y
      | (?<=[\[,])\ *-(?=\ +[\w.])                   # [- 1, 2]
      | >(?==|\ *[,\]]|\ +[-\d])                    # [1, 2, >=, 3]
      | (?:(?<=^title:)|(?<=^title\ :))\ .*         # title: Week 3: diets
    """,
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_TIGHT_KEY = r"(?m)^ *\w[\w.]*:(?=[^\s/])"
_ODD_SPACE = re.compile("[\t\xa0\u1680\u2000-\u200b\u202f\u205f\u3000\ufeff]")
_SURROGATE_PAIR = r"(?i)(?<!\\)\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})"
NULLS = ("~", "null", "Null", "NULL")

_FIXES = {
    "mapping values": "line this key up with the others. Put text that holds `: ` in quotes.",
    "':'": "write `key: value` or `- item`, with a space after the `:` or `-`.",
    "']'": "separate the items with commas, and close the list with `]`.",
    "'}'": "separate the entries with commas, and close them with `}`.",
    "quoted scalar": "close the quotes. Between double quotes, write a backslash as `\\\\`.",
    "block": "line this up with the lines above, and write each in the same way: `name: ...` or `- ...`.",
}


def read_tree(path: str | os.PathLike[str]) -> Node:
    return parse_tree(read_text(path))


def parse_tree(source: Source) -> Node:
    tree = _Tree(source._replace(text=_evenly_indented(source.text)))
    try:
        return tree.document()
    except yaml.MarkedYAMLError as error:
        raise tree.syntax_error(error) from None


def _evenly_indented(text: str) -> str:
    """Where tabs and spaces are mixed, a tab is one step of the indentation."""
    if "\n\t" not in text:
        return text
    step = min(re.findall(r"(?m)^ +(?=[^\s#])", text), default=" ")
    return re.sub(r"(?m)^\t{1,50}", lambda tabs: step[:8] * len(tabs[0]), text)


def _prepared(text: str) -> str:
    text = _ODD_SPACE.sub(" ", text)
    if text.lstrip().startswith(("{", "//")):
        text = re.sub(r"(?m)^( *)//", r"\1# ", text)
        # JSON writes a character past U+FFFF as two escapes, and YAML as one.
        text = re.sub(
            _SURROGATE_PAIR, lambda pair: bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be"), text
        )
    return _MATHEMATICS.sub(_hidden, text)


def _hidden(match: re.Match[str]) -> str:
    starts_block = re.fullmatch(r" +>[-+]? *(#.*)?", match[0])
    return match[0] if starts_block else match[0].translate(_HIDE)


class _Tree:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.name = source.name
        self.lines = source.text.split("\n")
        self.events: Iterator[Any] = yaml.parse(_prepared(source.text), Loader=_LOADER)
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.size = 0
        """The values so far, with each alias counted as all that it stands for."""

    def document(self) -> Node:
        roots = [self.node(next(self.events), 0) for e in self.events if type(e) is yaml.DocumentStartEvent]
        roots = [root for root in roots if root.value != ""]
        if len(roots) > 1:
            raise roots[1].error("a second document starts here", "remove the `---`, or use two files.")
        return roots[0] if roots else Node("", Place(self.name))

    def node(self, event: Any, depth: int) -> Node:
        place = self.place(event.start_mark, event.end_mark)
        limits.check_nesting(depth, place)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), place)
        if event.tag and event.tag.rpartition(":")[2] not in ("str", "int", "float", "seq", "map"):
            raise InputError("YAML reads a `!` here as a tag", "remove it, or put the text in quotes.", place)
        before = self.size
        self.grow(1 + len(getattr(event, "value", "")) // 20, place)
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node([_with_minus(item) for item in self.children(depth)], place)
        else:
            node = Node(_pairs(self.children(depth)), place)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - before
        return node

    def children(self, depth: int) -> list[Node]:
        found = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            found.append(self.node(event, depth + 1))
        return found

    def alias(self, anchor: str, place: Place) -> Node:
        if anchor not in self.anchors:
            message = f"YAML reads `*{anchor}` as an alias, but no finished value is marked `&{anchor}`"
            raise InputError(message, "remove the `*`, or put the text in quotes.", place)
        node, size = self.anchors[anchor]
        self.grow(size, place)
        return node

    def grow(self, size: int, place: Place) -> None:
        self.size += size
        if self.size > limits.YAML_VALUES:
            message = f"this file is past the limit of {limits.YAML_VALUES:,} values, aliases included"
            raise InputError(message, "use fewer aliases, or give a large problem as LP or MPS.", place)

    def scalar(self, event: Any, place: Place) -> Node:
        text = event.value.translate(_RESTORE)
        start, end = event.start_mark, event.end_mark
        if start.line == end.line:
            if event.style and event.style in "'\"":
                place = place._replace(column=place.column + 1, length=place.length - 2)
            return Node(text, place)
        parts = []
        for number in range(start.line + (event.style in ("|", ">")), min(end.line + 1, len(self.lines))):
            line = self.lines[number]
            whole = Node(line, Place(self.name, number + 1, 1, len(line), line))
            first = start.column if number == start.line else len(line) - len(line.lstrip())
            parts.append(whole.cut(first, end.column if number == end.line else None))
        parts = [part for part in parts if str(part.value).strip()]
        # Quotes, escapes and comments make the lines differ from the text that they give.
        is_literal = " ".join(str(part.value) for part in parts).split() == text.split()
        return Node(text, parts[0].place, tuple(parts)) if parts and is_literal else Node(text, place)

    def place(self, start: Any, end: Any) -> Place:
        number = min(start.line, len(self.lines) - 1)
        line = self.lines[number]
        stop = end.column if end.line == start.line else len(line)
        return Place(self.name, number + 1, start.column + 1, max(stop - start.column, 1), line)

    def syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        said = " ".join(filter(None, (error.problem, error.context)))
        if tight := re.search(
            _TIGHT_KEY, "\n".join(self.lines[: getattr(error.problem_mark, "line", 0) + 1])
        ):
            return InputError(
                "a space is missing after this colon",
                "write `key: value`.",
                self.source.place(tight.end() - 1),
            )
        # Where something was left open, its start says more than the place where YAML gave up.
        is_open = any(word in said for word in ("':'", "flow sequence", "quoted scalar"))
        mark = (is_open and error.context_mark) or error.problem_mark
        place = self.place(mark, mark)
        if "nesting depth" in said:
            return limits.too_deep(place)
        if not place.text.strip():
            last = max(number for number, line in enumerate(self.lines) if line.strip() or not number)
            place = Place(self.name, last + 1, len(self.lines[last]) + 1, 1, self.lines[last])
        fix = next((fix for word, fix in _FIXES.items() if word in said), "put this text in quotes.")
        return InputError(f"this is not valid YAML ({said})", fix, place)


def _pairs(children: list[Node]) -> tuple[tuple[Node, Node], ...]:
    seen: dict[str, Node] = {}
    for key in children[::2]:
        first = seen.setdefault(key.text("a key"), key)
        if first is not key:
            message = f"`{key.value}` is given twice, here and on line {first.place.line}"
            raise key.error(message, "remove one of the two, or give it another name.")
    values = [_without_null(value) for value in children[1::2]]
    return tuple(zip(children[::2], values, strict=True))


def _without_null(node: Node) -> Node:
    is_quoted = node.place.text[node.place.column - 2 : node.place.column - 1] in ("'", '"')
    return Node("", node.place) if node.value in NULLS and not is_quoted else node


def _with_minus(item: Node) -> Node:
    """YAML takes `- - x + y <= 3` for a list inside a list. The second dash is a minus sign."""
    if not (isinstance(item.value, list) and len(item.value) == 1):
        return item
    inner, place = _with_minus(item.value[0]), item.place
    if not isinstance(inner.value, str) or not place.text[: place.column - 1].rstrip().endswith("-"):
        return item
    sign = place.text[place.column - 1 : inner.place.column - 1]
    if inner.place.line != place.line or not sign.startswith("-"):
        return item
    first, *rest = inner.lines()
    sign = sign.rstrip("'\"").ljust(len(sign))
    return joined(
        [Node(sign + str(first.value), place._replace(length=len(sign) + first.place.length)), *rest]
    )
