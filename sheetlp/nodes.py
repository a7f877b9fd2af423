"""A YAML tree kept as the user typed it: text, lists and mappings, each with its place."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from sheetlp.errors import InputError, Place, suggest

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def key_of(text: str) -> str:
    """A key without its accidents of spelling: `Subject to` and `subject-to` are `subject_to`."""
    return "_".join(text.casefold().replace("-", " ").replace("_", " ").split())


class Node(NamedTuple):
    """One value of a YAML file. A mapping is a tuple of (key, value) pairs, in the file's order."""

    value: "str | list[Node] | tuple[tuple[Node, Node], ...]"
    place: Place
    parts: "tuple[Node, ...]" = ()
    """The lines of a text that runs over several, each with its own place."""

    def lines(self) -> "tuple[Node, ...]":
        return self.parts or (self,)

    def cut(self, start: int, end: int | None = None) -> "Node":
        """A stretch of a one-line text, with its own place."""
        text = str(self.value)[start:end]
        column = self.place.column and self.place.column + start
        return Node(text, self.place._replace(column=column, length=len(text)))

    def error(self, message: str, fix: str) -> InputError:
        return InputError(message, fix, self.place)

    def text(self, what: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"{what} must be a single value", "write it on one line, without brackets.")
        return self.value.strip()

    def items(self, what: str) -> "list[Node]":
        """The items of a list; a lone value counts as a list of one."""
        if isinstance(self.value, tuple):
            raise self.error(f"{what} must be a list", "start each item on its own line with `- `.")
        if isinstance(self.value, str):
            return [self] if self.value.strip() else []
        return self.value

    def fields(self, what: str, known: Collection[str]) -> "dict[str, Node]":
        """The values of a mapping by `key_of` their keys, which must be known and not repeated."""
        if self.value == "":
            return {}
        if not isinstance(self.value, tuple):
            raise self.error(f"{what} must be lines of `key: value`", suggest("", known))
        found: dict[str, Node] = {}
        for key, value in self.value:
            typed = key.text("a key")
            if key_of(typed) not in known:
                raise key.error(f"`{typed}` is not a key of {what}", suggest(key_of(typed), known))
            if key_of(typed) in found:
                raise key.error(f"`{typed}` is given twice in {what}", "keep one of the two.")
            found[key_of(typed)] = value
        return found

    def choice(self, what: str, known: Collection[str]) -> str:
        typed = self.text(what)
        for choice in known:
            if key_of(choice) == key_of(typed):
                return choice
        raise self.error(f"`{typed}` is not a value of {what}", suggest(typed, known))

    def flag(self, what: str) -> bool:
        typed = self.text(what)
        if typed.casefold() not in _TRUTH:
            raise self.error(f"`{typed}` is not a value of {what}", "write `true` or `false`.")
        return _TRUTH[typed.casefold()]

    def whole_number(self, what: str) -> int:
        typed = self.text(what)
        if not (typed.removeprefix("-").isdecimal() and len(typed) <= 30):
            raise self.error(f"{what} must be a whole number, not `{typed}`", "write one such as `12`.")
        return int(typed)


def joined(lines: Sequence[Node]) -> Node:
    """One text made of several lines."""
    if len(lines) == 1:
        return lines[0]
    return Node(" ".join(str(line.value) for line in lines), lines[0].place, tuple(lines))
