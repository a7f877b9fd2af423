"""A problem as a textbook prints it: `Maximize z = 3x + 2y`, `subject to`, and one constraint a line."""

import re
from collections.abc import Container, Iterator

from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node, joined
from sheetlp.problem import ZERO, Problem
from sheetlp.read.decode import Source
from sheetlp.read.draft import listed
from sheetlp.read.keywords import SENSE, SENSES, SUBJECT_TO
from sheetlp.read.lines import has_relation, labelled, logical_lines, trimmed
from sheetlp.read.statements import Bound
from sheetlp.read.tokens import plain, plain_name, quoted_name
from sheetlp.read.typed import TypedDraft, allows_negative


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_COMMENT = _pattern(
    r"(?s:/\*.*?(?:\*/|\Z))|(?:^[ \t]*[\\!%#]|[ \t](?:#|//)|^//).*".replace("^", "(?<![^\n])")
)
_OBJECTIVE = _pattern(
    rf"(?:\(?\w{{1,3}}\)\s*|objective(?: function)?\s*:?\s*)?(?P<sense>{SENSE})\b\.?\s*:?\s*(?:imi[sz]e\b)?"
)
_SUBJECT_TO = _pattern(
    rf"(?<![\w.])(?:{SUBJECT_TO})(?:\s+(?:the\s+)?(?:following\s+)?(?:constraints|conditions|restrictions))?"
    r"(?![\w.])\s*:?"
)
_BOUNDS = _pattern(r"bounds?\s*(?::|$)")
_JOINING = _pattern(
    r"(?:and|with|where)\b(?!\s*[-+*<>=≤≥,]\s)\s*:?|non-?negativity(?: constraints?)?\s*:?$|[•▪◦{]"
)
_NUMBERING = _pattern(r"\(\d+\)\s+|\d+\)|\d+\.\s+(?=\d|.*\s)|\(?[a-z]\)\s")
_TAG = _pattern(r"(?<=[\w.,;])\s+[(\[](?P<name>[^\W\d][^()\[\]<>=+*]*|\d+(?:\.\d+)*[a-z]?)[)\]][.,;]?$")
_ALL = _pattern(r"(?:all (?:the )?variables|all)\s+(?:are\s+)?(?=>=|≥|non|free|unrestricted|int|bin)")
_DECLARATION = _pattern(
    r"(?:(?P<integer>int|gin|integers?|generals?)|(?P<binary>bin|binary)|(?P<free>free))\b\s*:?"
)
_EXAMPLE = "write a line such as `Maximize z = 3x + 2y`, then `subject to`, then one constraint a line."


def read_text_problem(source: Source, relax: bool) -> Problem:
    draft = TypedDraft(source.name, relax)
    lines = _lines(source)
    start, opening = _find_objective(lines, source.name)
    for line in lines[:start]:
        if re.search("[<>≤≥]", str(line.value)):
            raise line.error("this constraint stands before the objective", "move it below `subject to`.")
    draft.title = re.sub(r"(?i)^title\s*:\s*", "", str(lines[0].value)) if start else ""
    draft.sense = SENSES[opening["sense"].casefold()]
    objective, rest = _split([trimmed(lines[start].cut(opening.end())), *lines[start + 1 :]])
    if not objective:
        raise lines[start].error("the objective is empty", _EXAMPLE)
    if (tag := _TAG.search(str(objective[-1].value))) and not re.search(r"[-/]|^\D\d*$", tag["name"]):
        objective[-1] = objective[-1].cut(0, tag.start())
    draft.read_objective(joined(objective))
    _read_constraints(draft, rest)
    _settle_signs(draft)
    return draft.problem()


def _lines(source: Source) -> list[Node]:
    """The lines that say something."""
    bare = _COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), source.text).split("\n")
    lines = (trimmed(Node(plain(bare[line.place.line - 1]), line.place)) for line in source.lines())
    return [line for line in lines if not re.fullmatch(r"(?i)end|[-=_*]{3,}|", str(line.value))]


def _find_objective(lines: list[Node], file: str) -> tuple[int, re.Match[str]]:
    """The line of the objective. A title may start with `Maximum` too, so the last such line counts."""
    found = None
    for index, line in enumerate(lines):
        text = str(line.value)
        if found and (_SUBJECT_TO.match(text) or re.search("[<>≤≥]", text)):
            break
        if opening := _OBJECTIVE.match(text):
            if found and re.search(r"[+=]|\d[^\W\d]", str(lines[found[0]].value)):
                raise line.error("a problem has one objective", "keep one of the two.")
            found = index, opening
    if found is None:
        raise InputError(
            "there is no line that starts with `Maximize` or `Minimize`",
            _EXAMPLE,
            lines[0].place if lines else Place(file),
        )
    return found


def _split(lines: list[Node]) -> tuple[list[Node], list[Node]]:
    """The lines of the objective, and those after it."""
    objective: list[Node] = []
    for index, line in enumerate(lines):
        text = str(line.value)
        heading = _SUBJECT_TO.search(text)
        if heading and not text[: heading.start()].rstrip().endswith(tuple("+-*=")):
            before, after = trimmed(line.cut(0, heading.start())), trimmed(line.cut(heading.end()))
            return [each for each in (*objective, before) if each.value], [after, *lines[index + 1 :]]
        is_open = not objective or str(objective[-1].value)[-1] in "+-*=:"
        if not is_open and (has_relation(line) or text[0] not in "+-"):
            return objective, lines[index:]
        objective += [line] if text else []
    return objective, []


def _read_constraints(draft: TypedDraft, lines: list[Node]) -> None:
    constraints: list[Node] = []
    bounds: list[Node] = []
    current = constraints
    for line in lines:
        if heading := _BOUNDS.match(str(line.value)):
            current, line = bounds, line.cut(heading.end())
        current.append(_without_lead(line))
    if len(constraints) > 1 and all(re.match(r"-\s|$", str(line.value)) for line in constraints):
        draft.notice(
            constraints[-1].place, "the `-` that starts each line is read as a minus sign, not a bullet"
        )
    for line in logical_lines(constraints):
        name, rest = _named(line, draft.columns)
        for statement in _spelled_out(draft, rest):
            draft.read_constraint(name, statement)
    for line in logical_lines(bounds):
        for statement in _spelled_out(draft, _named(line, draft.columns)[1]):
            draft.read_bound(statement)


def _without_lead(line: Node) -> Node:
    """The line without a leading `and`, bullet or number."""
    line = trimmed(line)
    for pattern in (_JOINING, _NUMBERING):
        if lead := pattern.match(str(line.value)):
            line = trimmed(line.cut(lead.end()))
    return line


def _named(line: Node, variables: Container[str]) -> tuple[str | None, Node]:
    """A name stands before a colon, or in brackets at the end. A number there is not a name."""
    name, line = labelled(line)
    *before, last = line.lines()
    tag = _TAG.search(str(last.value))
    if not tag or _is_factor(tag, variables):
        return name, line
    name = name or (None if tag["name"][0].isdigit() else tag["name"])
    return name, joined([*before, last.cut(0, tag.start())])


def _is_factor(tag: re.Match[str], variables: Container[str]) -> bool:
    """Whether the bracket is mathematics, as in `x <= 2 (y - 1)`."""
    words = [plain_name(word) for word in re.split(r"\s*[-/]\s*", tag["name"].strip())]
    return " -" in tag["name"] or any(
        word in variables or word.isdigit() for word in words[tag["name"][0].isdigit() :]
    )


def _spelled_out(draft: TypedDraft, line: Node) -> Iterator[Node]:
    """`all variables >= 0` and `int x, y`, in the form `x, y >= 0` and `x, y integer`."""
    text = str(line.value)
    if not line.parts and (every := _ALL.match(text)):
        names = ", ".join(map(quoted_name, draft.columns))
        yield joined([Node(names, line.place._replace(column=0)), line.cut(every.end())])
    elif not line.parts and not has_relation(line) and (word := _DECLARATION.match(text)):
        names = re.sub(r"(?<=\w)\s(?=\s*\w)", ",", text[word.end() :].rstrip(".;"))
        yield joined([Node(names, line.cut(word.end()).place), Node(str(word.lastgroup), line.place)])
    else:
        yield line


def _settle_signs(draft: TypedDraft) -> None:
    """In a textbook, `x <= 0` and `x >= -3` stand among the constraints, in place of `x >= 0`."""
    stated = [each for entry in draft.entries for each in entry.statements if isinstance(each, Bound)]
    signed = {bound.name.text for bound in stated if bound.relation == ">=" and bound.value == ZERO}
    negative = [
        bound
        for bound in stated
        if bound.name.text not in signed and bound.relation != "=" and allows_negative(bound)
    ]
    for bound in negative:
        draft.notice(bound.name.place, f"`{bound.name.text}` may be negative: this is read as its bound")
    moved = {bound.name.text for bound in negative}
    draft.move_to_bounds([bound for bound in stated if bound.name.text in moved and bound.relation != "="])
    said = {each.name.text for each in (*stated, *draft.restrictions) if each[1] not in ("<=", "integer")}
    if signed and (silent := [name for name in draft.columns if name not in said | moved]):
        message = (
            f"no sign is stated for {listed(silent)}, so `>= 0` is assumed. Otherwise add `{silent[0]} free`"
        )
        draft.notice(draft.columns[silent[0]], message)
