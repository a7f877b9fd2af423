"""Bad input: where it is, what is wrong with it, and how to mend it."""

from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import combining, east_asian_width

_EXCERPT_WIDTH = 100


class Place(NamedTuple):
    """A stretch of one line of a file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 1
    text: str = ""
    """The whole line, for the excerpt."""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)

    def excerpt(self) -> list[str]:
        """The line, cut to fit a terminal, with carets under the stretch."""
        if not self.text.strip():
            return []
        line = "".join(character if character.isprintable() else " " for character in self.text)
        at = max(self.column - 1, 0)
        start = max(at - _EXCERPT_WIDTH // 2, 0) if len(line) > _EXCERPT_WIDTH else 0
        end = start + _EXCERPT_WIDTH
        lead = "..." if start else ""
        shown = f"    {lead}{line[start:end]}{'...' if line[end:] else ''}".rstrip()
        if not self.column:
            return [shown]
        carets = "^" * max(display_width(line[at : min(at + self.length, end)]), 1)
        return [shown, " " * (4 + len(lead) + display_width(line[start:at])) + carets]


class InputError(Exception):
    """Something the user gave cannot be used. `str()` of it is the whole message."""

    def __init__(self, message: str, fix: str = "", place: Place | None = None) -> None:
        super().__init__(message, fix, place)
        self.message = message
        self.fix = fix
        self.place = place

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}", *self.place.excerpt()] if self.place else [self.message]
        return "\n".join([*lines, f"Fix: {self.fix}"] if self.fix else lines)


def display_width(text: str) -> int:
    """The number of terminal columns that the text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def suggest(word: str, known: Iterable[str]) -> str:
    """A fix for an unknown word: the nearest known one, or else the list of them."""
    from difflib import get_close_matches

    choices = {choice.casefold(): choice for choice in known}
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f"did you mean `{choices[near[0]]}`?"
    listed = [f"`{choice}`" for choice in choices.values()]
    return f"use one of {', '.join(listed[:20])}{', ...' if listed[20:] else '.'}"
