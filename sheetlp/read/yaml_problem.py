"""The problem file, in YAML or JSON."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, zip_longest

from sheetlp.errors import Place, suggest
from sheetlp.nodes import Node, key_of
from sheetlp.options import Options, read_options
from sheetlp.problem import Problem
from sheetlp.read.expression import Linear, Row, parse_number
from sheetlp.read.keywords import SENSE, SENSES, SUBJECT_TO
from sheetlp.read.lines import ambiguous_dash, has_relation, labelled, logical_lines
from sheetlp.read.statements import Kind
from sheetlp.read.tokens import RELATIONS, Token, ambiguous_comma, plain, plain_name
from sheetlp.read.typed import TypedDraft
from sheetlp.read.yaml_tree import NULLS

KEYS = (
    *("title", "maximize", "minimize", "subject_to", "bounds", "variables"),
    *("integer", "binary", "options", "what_if", "assignment"),
)
_SYNONYMS = {**SENSES, "integers": "integer", "binaries": "binary", "whatif": "what_if"}
_EXAMPLE = "start it with a line such as `maximize: 3 x + 2 y`. `sheetlp new` lists starter files."


def read_yaml(root: Node, relax: bool) -> Problem:
    sections = _sections(root)
    draft = TypedDraft(root.place.file, relax)
    if "title" in sections:
        _read_title(draft, sections["title"])
    if "variables" in sections:
        draft.declare(_names(sections["variables"], "`variables`"))
    draft.sense = "maximize" if "maximize" in sections else "minimize"
    _read_objective(draft, sections[draft.sense])
    for name, node in _constraints(draft, sections.get("subject_to")):
        if isinstance(node.value, list):
            draft.add_entry(name, [_matrix_row(draft, node)], node.place)
        else:
            draft.read_constraint(name, node)
    for node in _bounds(draft, sections.get("bounds")):
        draft.read_bound(node)
    for kind in ("integer", "binary"):
        for node in _restricted(draft, sections[kind], kind) if kind in sections else ():
            draft.restrictions.append(Kind(Token("name", str(node.value), node, 0, len(node.value)), kind))
    return draft.problem()._replace(
        options=read_options(sections["options"]) if "options" in sections else Options(),
        what_if=sections.get("what_if"),
        assignment=sections.get("assignment"),
    )


def _known_key(typed: str) -> str | None:
    if re.fullmatch(SUBJECT_TO, typed, re.IGNORECASE):
        return "subject_to"
    if named := re.fullmatch(rf"({SENSE})\s+\w+\s*=?", typed, re.IGNORECASE):
        return SENSES[named[1].casefold()]
    key = _SYNONYMS.get(key_of(typed), key_of(typed))
    return key if key in KEYS else None


def _sections(root: Node) -> dict[str, Node]:
    if not isinstance(root.value, tuple):
        raise root.error("a problem file is made of lines of `key: value`", _EXAMPLE)
    sections: dict[str, Node] = {}
    for key, value in root.value:
        typed = key.text("a key")
        name = _known_key(typed)
        if name is None:
            raise key.error(f"`{typed}` is not a key of a problem file", _fix_for_key(typed, value))
        if name in sections:
            raise key.error(f"`{name}` is given twice", "keep one of the two.")
        if name in SENSES and not SENSES.keys().isdisjoint(sections):
            raise key.error("a problem has one objective", "keep either `maximize` or `minimize`.")
        sections[name] = value
    if SENSES.keys().isdisjoint(sections):
        raise root.error("this problem has no objective: neither `maximize` nor `minimize`", _EXAMPLE)
    return sections


def _fix_for_key(typed: str, value: Node) -> str:
    if isinstance(value.value, str) and re.search("[<>≤≥]", value.value):
        return "indent it under `subject_to:`."
    if key_of(typed).startswith(("obj", "sense", "goal")):
        return "make the sense the key of the objective, as in `maximize: 3 x + 2 y`."
    return suggest(key_of(typed), KEYS)


def _read_title(draft: TypedDraft, node: Node) -> None:
    draft.title = node.text("the title")
    place = node.place
    if cut := re.match(r"\s+(#\S+)", place.text[place.column - 1 + place.length :]):
        draft.notice(place, f"YAML reads `{cut[1]}` as a comment. To keep it, put the title in quotes")


def _names(node: Node, what: str) -> list[Node]:
    """A list of names, or one text that holds several."""
    if isinstance(node.value, str):
        items = [line.cut(*word.span()) for line in node.lines() for word in _words(str(line.value))]
    else:
        items = node.items(what)
    for item in items:
        if not item.text(f"a name in {what}"):
            raise item.error(f"a name in {what} is empty", "write the name, or remove the item.")
    return [Node(plain_name(item.text(what)), item.place) for item in items]


def _words(text: str) -> Iterator[re.Match[str]]:
    return re.finditer(r"[^\s,;]+", text)


def _restricted(draft: TypedDraft, node: Node, kind: str) -> list[Node]:
    word = node.value.casefold() if isinstance(node.value, str) and node.value not in draft.columns else None
    if word in ("all", "true", "yes"):
        return [Node(name, node.place) for name in draft.columns]
    return [] if word in ("none", "false", "no") else _names(node, f"`{kind}`")


def _read_objective(draft: TypedDraft, node: Node) -> None:
    if isinstance(node.value, tuple) and len(node.value) == 1:
        node = node.value[0][1]
    if not node.value:
        raise node.error("the objective is empty", "write it after the colon, such as `3 x + 2 y`.")
    if not isinstance(node.value, list):
        node.text("the objective")
        draft.read_objective(node)
        return
    first = node.value[0]
    if node.place.text[node.place.column - 1 :].startswith("-") and re.search(r"[^\W\deE]", str(first.value)):
        fix = "put the objective on the line of its key, with a `-` only if you mean a minus."
        raise ambiguous_dash(Node("-", node.place), fix)
    numbers = _numbers(draft, node.value)
    if not draft.is_declared:
        draft.declare([Node(f"x{number}", item.place) for number, item in enumerate(node.value, 1)])
    draft.objective = Linear(_by_column(draft, numbers, node, "the objective"))


def _constraints(draft: TypedDraft, node: Node | None) -> Iterator[tuple[str | None, Node]]:
    """Each constraint with its name, if it has one."""
    if node is None:
        return
    if isinstance(node.value, str):
        yield from map(labelled, _undashed_lines(draft, node))
    elif isinstance(node.value, tuple):
        for key, value in node.value:
            is_list = isinstance(value.value, list) and all(map(has_relation, value.value))
            if not value.value or isinstance(value.value, tuple) or is_list:
                fix = "write it after the colon, such as `wood: x + 2 y <= 30`."
                raise key.error(f"`{key.value}` must be one constraint", fix)
            yield key.text("a name"), value
    else:
        for item in _rejoined(node.value):
            if isinstance(item.value, tuple):
                yield from _constraints(draft, item)
            elif item.value != "":
                yield labelled(item) if isinstance(item.value, str) else (None, item)


def _undashed_lines(draft: TypedDraft, node: Node) -> list[Node]:
    lines = logical_lines(node.lines())
    for line in lines:
        if re.match(r"[-–—]\s" if len(lines) > 1 else r"[–—]\s", str(line.value)):
            fix = "start every line with the keyboard's `- `, and write a minus after it: `- -x + y <= 3`."
            raise ambiguous_dash(line, fix)
    if len(lines) > 1 and all(str(line.value).startswith("-") for line in lines):
        message = "the `-` that starts each line is read as a minus sign. For a list, put a space after it"
        draft.notice(lines[0].cut(0, 1).place, message)
    return lines


def _rejoined(items: list[Node]) -> Iterator[Node]:
    """YAML cuts `[x, y >= 0]` at its comma. Put such pieces together again."""
    start = None
    for item, following in zip_longest(items, items[1:]):
        place = (start or item).place
        if following and _gap(item, following) == "," and _is_thousands(item, following):
            raise ambiguous_comma(*_pair(item, following))
        if following and _gap(item, following).strip() == "," and str(item.value).isidentifier():
            start = start or item
            continue
        end = item.place.column - 1 + item.place.length
        yield Node(place.text[place.column - 1 : end], place) if start else item
        start = None


def _gap(item: Node, following: Node) -> str:
    """What stands between two texts on one line."""
    left, right = item.place, following.place
    if left.line != right.line or not (isinstance(item.value, str) and isinstance(following.value, str)):
        return ""
    return left.text[left.column - 1 + left.length : right.column - 1]


def _is_thousands(item: Node, following: Node) -> bool:
    return bool(re.search(r"\b\d+$", str(item.value)) and re.match(r"\d{3}\b", str(following.value)))


def _pair(item: Node, following: Node) -> tuple[str, Place]:
    text = f"{item.value},{following.value}"
    return text, item.place._replace(length=len(text))


def _bounds(draft: TypedDraft, node: Node | None) -> Iterator[Node]:
    if node is None:
        return
    if isinstance(node.value, str):
        yield from _undashed_lines(draft, node)
    elif isinstance(node.value, tuple):
        yield from (_named_bound(key, value) for key, value in node.value)
    else:
        for item in _rejoined(node.value):
            if isinstance(item.value, list):
                raise item.error("a bound must name its variable", "write one such as `0 <= x <= 5`.")
            yield from _bounds(draft, item) if isinstance(item.value, tuple) else [item] if item.value else []


def _named_bound(key: Node, value: Node) -> Node:
    """`x: free`, `x: <= 5` and `x: [0, 5]`, as the line that says the same."""
    if isinstance(value.value, list) and len(value.value) == 2:
        lower, upper = (end.text("a bound") for end in value.value)
        lower, upper = ("-inf" if lower in NULLS else lower), ("inf" if upper in NULLS else upper)
        return Node(f"{lower} <= {key.value} <= {upper}", value.place._replace(column=0))
    text = value.text("a bound")
    is_whole = re.match(r"[^<>=≤≥].*[<>=≤≥]|\S+\s+free", text)
    return value if is_whole else Node(str(key.value) + " " + text, key.place, (key, value))


def _matrix_row(draft: TypedDraft, node: Node) -> Row:
    items = node.items("a constraint")
    relations = [item for item in items if _relation(item) in RELATIONS]
    numbers = _numbers(draft, [item for item in items if item not in relations])
    if len(items) < 2 or relations != [items[-2]]:
        fix = 'write it like `[1, 1, 3, "<=", 30]`, with no commas inside the numbers.'
        raise node.error("a row of numbers must end with a relation and one right-hand side", fix)
    relation = _relation(items[-2])
    draft.notice_strict(relation, items[-2].place)
    return Row(_by_column(draft, numbers[:-1], node, "this constraint"), RELATIONS[relation], numbers[-1])


def _relation(item: Node) -> str:
    return plain(item.text("an item of a row")).strip("“”‘'")


def _numbers(draft: TypedDraft, items: list[Node]) -> list[Fraction]:
    pairs = list(pairwise(items))
    is_spaced = any(_gap(*pair).startswith(", ") for pair in pairs)
    for item, following in pairs:
        if _gap(item, following) == ",":
            text, place = _pair(item, following)
            if re.match(r"0\d", str(following.value)):
                raise ambiguous_comma(text, place)
            if is_spaced:
                draft.notice(place, f"`{text}` is read as two numbers, since a comma separates them")
    return [parse_number(item, "a coefficient") for item in items]


def _by_column(draft: TypedDraft, numbers: list[Fraction], node: Node, what: str) -> dict[str, Fraction]:
    if len(numbers) != len(draft.columns):
        raise node.error(
            f"{what} needs {len(draft.columns)} coefficients, one for each variable, but has {len(numbers)}",
            "write a 0 for a variable that is absent, and no comma inside a number.",
        )
    return dict(zip(draft.columns, numbers, strict=True))
