"""A problem as a textbook prints it: `Maximize z = 3x + 2y`, `subject to`, and one constraint a line."""

import re

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node, joined
from sheetlp.problem import ZERO, Problem, Sense
from sheetlp.read.decode import Source
from sheetlp.read.draft import listed
from sheetlp.read.keywords import SENSE, SENSES, SUBJECT_TO
from sheetlp.read.lines import ambiguous_dash, has_relation, logical_lines, trimmed
from sheetlp.read.margins import named, spoken_lines, untagged, without_leads
from sheetlp.read.statements import Bound
from sheetlp.read.tokens import plain_name, quoted_name
from sheetlp.read.typed import TypedDraft, allows_negative

_SENSE_BEFORE = re.compile(rf"(?i)(?:\(?\w{{1,3}}\)\s*|objective(?: function)?\s*:?\s*)?({SENSE})\b\.?\s*:?")
_SENSE_AFTER = re.compile(rf"(?i)(?:→|->) *({SENSE})[.!,]?$")
_SUBJECT_TO = re.compile(
    rf"(?i)(?<![\w.])(?:{SUBJECT_TO}|where)"
    r"(?:\s+(?:the\s+)?(?:following\s+)?(?:constraints|conditions|restrictions))?(?![\w.])\s*:?"
)
_BOUNDS = re.compile(r"(?i)bounds?\s*(?::|$)")
_INEQUALITY = re.compile("(?<!-)[<>≤≥]")
_STATED_LINE = re.compile("[<>=≤≥].*")
_ALL = re.compile(r"(?i)all(?: (?:the )?variables)?\s+(?:are\s+)?(?=>=|≥|non|free|unrestricted|int|bin)")
_EACH = re.compile(r"\w+(?P<sign> *(?:>=|≥) *0)[ ,(]+(?:for |∀|[ijk] ?=).*")
_DOTS = re.compile(r"(\w+) *,(?: *\w+ *,)* *(?:\.\.\.|\. \. \.|…|⋯) *,? *(\w+)(?= *(?:>=|≥) *0[.;]?$)")
_DECLARATION = re.compile(
    r"(?i)(?:(?P<integer>gin|int|integers?)|(?P<binary>bin|binary)|(?P<free>free))\b *:?"
)
_EXAMPLE = "write a line such as `Maximize z = 3x + 2y`, then `subject to`, then one constraint a line."


def read_text_problem(source: Source, relax: bool) -> Problem:
    draft = TypedDraft(source.name, relax)
    # Besides the constraints, each variable may have two lines of bounds.
    relations = len(_STATED_LINE.findall(source.text))
    limits.check_size(0, relations - 2 * limits.VARIABLES, Place(source.name))
    lines = spoken_lines(source)
    start, draft.sense, opening = _find_objective(lines, source.name)
    for line in lines[:start]:
        if _INEQUALITY.search(str(line.value)):
            raise line.error("this constraint stands before the objective", "move it below `subject to`.")
    draft.title = re.sub(r"(?i)^title\s*:\s*", "", lines[0].place.text.strip()) if start else ""
    objective, rest = _split([trimmed(opening), *lines[start + 1 :]])
    if not objective:
        raise lines[start].error("the objective is empty", _EXAMPLE)
    draft.read_objective(joined([*objective[:-1], untagged(objective[-1])]))
    _check_dashes(draft, rest)
    _read_constraints(draft, rest)
    _settle_signs(draft)
    return draft.problem()


def _find_objective(lines: list[Node], file: str) -> tuple[int, Sense, Node]:
    """Which line states the sense, and the rest of that line. A title may start with `Maximum` too."""
    found = None
    for index, line in enumerate(lines):
        text = str(line.value)
        if found and (_SUBJECT_TO.match(text) or _INEQUALITY.search(text)):
            break
        if word := _SENSE_BEFORE.match(text) or _SENSE_AFTER.search(text):
            if found and re.search(r"[+=]|\d[^\W\d]", str(found[2].value)):
                raise line.error("a problem has one objective", "keep one of the two.")
            rest = line.cut(0, word.start()) if word.start() else line.cut(word.end())
            found = index, SENSES[word[1].casefold()], rest
    if found is None:
        place = lines[0].place if lines else Place(file)
        raise InputError("there is no line that starts with `Maximize` or `Minimize`", _EXAMPLE, place)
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


def _check_dashes(draft: TypedDraft, lines: list[Node]) -> None:
    """A dash at the start of a line is a minus sign. At the start of every line, it may be a bullet."""
    filled = [line for line in lines if line.value and not _BOUNDS.fullmatch(str(line.value))]
    if not filled or not all(re.match(r"\s*[-–—]\s", line.place.text) for line in filled):
        return
    if lines[0].place.text.rstrip().endswith(":"):
        raise ambiguous_dash(filled[0], "write a minus as `-x`, with no space. For a list, use a .yaml file.")
    draft.notice(filled[0].place, "the `-` that starts each line is read as a minus sign, not a bullet")


def _read_constraints(draft: TypedDraft, lines: list[Node]) -> None:
    constraints: list[Node] = []
    bounds: list[Node] = []
    current = constraints
    for line in lines:
        if heading := _BOUNDS.match(str(line.value)):
            current, line = bounds, line.cut(heading.end())
        current.append(line)
    for line in logical_lines(without_leads(constraints)):
        name, rest = named(line, draft.columns)
        draft.read_constraint(name, _spelled_out(draft, rest))
    for line in logical_lines(without_leads(bounds)):
        draft.read_bound(_spelled_out(draft, named(line, draft.columns)[1]))


def _spelled_out(draft: TypedDraft, line: Node) -> Node:
    """`all variables >= 0`, `xj >= 0 for all j`, `x1, ..., xn >= 0` and `int x, y`, with the names listed."""
    text = "" if line.parts else str(line.value)
    if match := _ALL.match(text) or _EACH.fullmatch(text):
        rest = line.cut(*match.span("sign")) if match.lastgroup else line.cut(match.end())
        return joined([_every_variable(draft, line), rest])
    if (match := _DOTS.match(text)) and _spans_all(draft, match[1], match[2]):
        return joined([_every_variable(draft, line), line.cut(match.end())])
    if not has_relation(line) and (word := _DECLARATION.match(text)):
        names = re.sub(r"(?<=\w)\s(?=\s*\w)", ",", text[word.end() :].rstrip(".;"))
        return joined([Node(names, line.cut(word.end()).place), Node(str(word.lastgroup), line.place)])
    return line


def _every_variable(draft: TypedDraft, line: Node) -> Node:
    return Node(", ".join(map(quoted_name, draft.columns)), line.place._replace(column=0))


def _spans_all(draft: TypedDraft, first: str, last: str) -> bool:
    """Whether `first, ..., last` runs from the lowest variable to the highest, or to `xn`."""
    names = sorted(draft.columns, key=lambda name: (len(name), name))
    return (
        bool(names) and plain_name(first) == names[0] and (plain_name(last) == names[-1] or last[-1] == "n")
    )


def _settle_signs(draft: TypedDraft) -> None:
    """In a textbook, `x <= 0` and `x >= -3` stand among the constraints, in place of `x >= 0`."""
    stated = [each for entry in draft.entries for each in entry.statements if isinstance(each, Bound)]
    signed = {bound.name.text for bound in stated if bound[1:] == (">=", ZERO)} & draft.columns.keys()
    sides = [bound for bound in stated if bound.relation != "=" and bound.name.text not in signed]
    negative = {bound.name.text: bound.name.place for bound in sides if allows_negative(bound)}
    for name, place in negative.items():
        draft.notice(place, f"`{name}` may be negative: this is read as its bound")
    draft.move_to_bounds([bound for bound in sides if bound.name.text in negative])
    said = {each.name.text for each in (*stated, *draft.restrictions) if each[1] not in ("<=", "integer")}
    if signed and (silent := [name for name in draft.columns if name not in said and name not in negative]):
        message = f"no sign is stated for {listed(silent)}, so `>= 0` is assumed"
        draft.notice(draft.columns[silent[0]], f"{message}. Otherwise add `{silent[0]} free`")
