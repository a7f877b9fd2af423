"""The choices that a flag, an argument or `options:` in a problem file can make."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypedDict

from sheetlp.errors import InputError, Place, suggest
from sheetlp.nodes import Node

CHOICES = {
    "method": ("lift", "auxiliary", "two-phase", "big-m", "rotate", "dual", "revised"),
    "rule": ("largest", "greatest-gain", "steepest-edge", "bland", "random"),
    "ties": ("lexicographic", "perturb", "bland", "first"),
    "free": ("eliminate", "split"),
    "equalities": ("eliminate", "split"),
    "ratios": ("all", "entering"),
}


class Overrides(TypedDict, total=False):
    """Options as keyword arguments. One that is left out, or None, keeps the problem's own value."""

    method: str | None
    rule: str | None
    ties: str | None
    free: str | None
    equalities: str | None
    pivots: str | None
    seed: int | None
    style: str | None
    ratios: str | None
    live: bool | None
    blocks: int | None
    sheets: str | None
    solver: bool | None


class Options(NamedTuple):
    method: str = "lift"
    rule: str = "largest"
    ties: str = "lexicographic"
    free: str = "eliminate"
    equalities: str = "eliminate"
    pivots: str = ""
    seed: int = 0
    style: str = "minus-b"
    ratios: str = "all"
    live: bool = False
    blocks: int | None = None
    sheets: str = ""
    solver: bool = False
    places: Mapping[str, Place] = {}
    """Where the problem file sets each option, for errors that show only once it is used."""

    def overridden(self, overrides: Overrides) -> "Options":
        given: dict[str, Any] = {key: value for key, value in overrides.items() if value is not None}
        for key, value in given.items():
            if key not in NAMES:
                raise InputError(f"`{key}` is not an option", suggest(key, NAMES))
            if key in CHOICES:
                given[key] = Node(str(value), Place(f"--{key}")).choice("this option", CHOICES[key])
        places = {key: place for key, place in self.places.items() if key not in given}
        return self._replace(**given, places=places)

    def error(self, option: str, message: str, fix: str) -> InputError:
        """An error that points at the flag, or at the line of the file, that set an option."""
        return InputError(message, fix, self.places.get(option, Place(f"--{option}")))


NAMES = tuple(Overrides.__annotations__)


def read_options(node: Node) -> Options:
    """The `options:` section of a problem file."""
    fields = node.fields("`options`", NAMES)
    values: dict[str, Any] = {key: _read_option(key, value) for key, value in fields.items()}
    return Options(**values, places={key: value.place for key, value in fields.items()})


def _read_option(key: str, node: Node) -> str | int | bool:
    what = f"`{key}`"
    if key in CHOICES:
        return node.choice(what, CHOICES[key])
    if key in ("live", "solver"):
        return node.flag(what)
    if key in ("seed", "blocks"):
        return node.whole_number(what)
    if key in ("pivots", "sheets"):
        return ",".join(item.text(f"an item of {what}") for item in node.items(what))
    return node.text(what)
