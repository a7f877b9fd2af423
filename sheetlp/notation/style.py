"""A style, read from its file."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from sheetlp.errors import suggest
from sheetlp.files import templates
from sheetlp.nodes import Node
from sheetlp.options import Options
from sheetlp.read.yaml_tree import read_tree
from sheetlp.simplex.names import Naming

_CHOICES = {
    "objective_row": ("below", "above"),
    "objective_sign": ("c-z", "z-c"),
    "columns": ("slacks-first", "variables-first"),
    "b_side": ("right", "left"),
    "b_sign": ("minus", "plus"),
    "minimize": ("negate", "keep"),
}
_FLAGS = ("costs", "dictionary")
_NAME = r"[^\s{},:][^{},:]{0,19}"


class Style(NamedTuple):
    """The keys of a style file, with the value that each has when the file leaves it out."""

    objective_row: str = "below"
    objective_sign: str = "c-z"
    columns: str = "slacks-first"
    b_side: str = "right"
    b_sign: str = "minus"
    minimize: str = "negate"
    costs: bool = False
    dictionary: bool = False
    naming: Naming = Naming()


def built_in_styles() -> dict[str, Path]:
    return {path.stem: path for path in sorted((templates() / "styles").glob("*.yaml"))}


def load_style(options: Options) -> Style:
    fields = read_tree(_find(options)).fields("a style", [*_CHOICES, *_FLAGS, *Naming._fields])
    values: dict[str, Any] = {key: _read(key, node) for key, node in fields.items()}
    naming = Naming(**{key: values.pop(key) for key in Naming._fields if key in values})
    return Style(**values, naming=naming)


def _find(options: Options) -> Path:
    """A built-in style, or a file; a problem file names that from its own folder."""
    styles = built_in_styles()
    if options.style.casefold() in styles:
        return styles[options.style.casefold()]
    place = options.places.get("style")
    path = Path(place.file).parent / options.style if place else Path(options.style)
    if not path.is_file():
        fix = f"{suggest(options.style, styles)} Or give the path of a style file."
        raise options.error("style", f"`{options.style}` is neither a built-in style nor a file", fix)
    return path


def _read(key: str, node: Node) -> str | bool:
    what = f"`{key}`"
    if key in _CHOICES:
        return node.choice(what, _CHOICES[key])
    if key in _FLAGS:
        return node.flag(what)
    text = node.text(what)
    if key == "objective" and not re.fullmatch(_NAME, text):
        raise node.error(f"`{text}` cannot name the objective", "write a short name such as `z` or `P`.")
    if key != "objective" and not re.fullmatch(_NAME + r"\{(row|next)\}", text):
        fix = "write a short name and then `{row}` or `{next}`, as in `w{row}`."
        raise node.error(f"`{text}` cannot name the {key} variables", fix)
    return text
