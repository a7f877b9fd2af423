"""Which format a file is in: by its extension if that says, and otherwise by its content."""

import os
import re
from collections.abc import Callable
from pathlib import PurePath

from sheetlp.errors import InputError, Place
from sheetlp.problem import Problem
from sheetlp.read.decode import ZIP_MARK, Source, decode, name_of, read_bytes
from sheetlp.read.keywords import SENSE

_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
"""Markdown's mark around code, which is often copied with it."""

_TEXTBOOK_OBJECTIVE = rf"^({SENSE}) +[^\s:][^:\n]*$"
_YAML_OBJECTIVE = rf"^ *({SENSE})( \w+)? *:"
_YAML_ITEM = r"^ *- "
_ONLY_IN_YAML = r"\A\s*[{]|^(subject_to|variables|options|what_if|assignment) *:"
_LP_COMMENT, _LP_START, _LP_END = r"\A\s*\\", rf"\A\s*({SENSE}) *$", r"^ *end *$"
_LP_SOLVE_OBJECTIVE = rf"^ *({SENSE}) *:[^;\\]*;"
"""lp_solve uses the extension .lp too, for text with a semicolon after each statement."""
_RELATION_IN_A_CELL = r'[,;|] *"?([<>=]?=|[≤≥])"? *[,;|]|^[^\t\n]*(\t[^\t\nA-Z]*)+\t([<>=]?=|[≤≥])\t'

Reader = Callable[[Source, bool], Problem]


def read_problem(path: str | os.PathLike[str], relax: bool, sheet: str | None) -> Problem:
    data, name = read_bytes(path), name_of(path)
    if data.startswith(ZIP_MARK):
        from sheetlp.read.workbook import read_workbook

        return read_workbook(data, name, relax, sheet)
    suffix = PurePath(name).suffix.casefold()
    if suffix in (".xlsx", ".xlsm") and data and not data.startswith(b"\xd0\xcf"):
        fix = "save it as .xlsx from a spreadsheet program, or give it the extension of its own format."
        raise InputError("this is not an .xlsx workbook, or it is damaged", fix, Place(name))
    source = decode(data, name)
    source = source._replace(text=_FENCE.sub("", source.text))
    if not source.text.strip():
        raise InputError("this file is empty", "`sheetlp new` lists starter problems.", Place(name))
    if sheet is not None:
        raise InputError(
            "this file is not a workbook, so it has no sheets", "leave out `--sheet`.", Place(name)
        )
    return _reader(suffix, source)(source, relax)


def _reader(suffix: str, source: Source) -> Reader:
    def has(*patterns: str) -> bool:
        return all(re.search(pattern, source.text, re.IGNORECASE | re.MULTILINE) for pattern in patterns)

    if suffix in (".yaml", ".yml", ".json"):
        return _text if has(_TEXTBOOK_OBJECTIVE) and not has(_YAML_ITEM) else _yaml
    if suffix in (".csv", ".tsv"):
        return _table
    if suffix == ".lp":
        return _text if has(_LP_SOLVE_OBJECTIVE) and not has(_LP_END) else _lp
    if suffix == ".mps" or has(r"^ *ROWS\b", r"^ *COLUMNS\b"):
        return _mps
    if has(_LP_COMMENT) or (has(_LP_START, _LP_END) and not has("[/,]")):
        return _lp
    if has(_RELATION_IN_A_CELL) and not has(r"\["):
        return _table
    return _yaml if has(_ONLY_IN_YAML) or (has(_YAML_OBJECTIVE) and _is_yaml(source)) else _text


def _is_yaml(source: Source) -> bool:
    """Text with colons can pass for YAML, but its constraints are then neither a list nor a mapping."""
    from sheetlp.read.yaml_tree import parse_tree

    try:
        root = parse_tree(source)
    except InputError:
        return False
    return isinstance(root.value, tuple) and any(not isinstance(value.value, str) for _, value in root.value)


def _yaml(source: Source, relax: bool) -> Problem:
    from sheetlp.read.yaml_problem import read_yaml
    from sheetlp.read.yaml_tree import parse_tree

    return read_yaml(parse_tree(source), relax)


def _text(source: Source, relax: bool) -> Problem:
    from sheetlp.read.text import read_text_problem

    return read_text_problem(source, relax)


def _lp(source: Source, relax: bool) -> Problem:
    from sheetlp.read.lp import read_lp

    return read_lp(source, relax)


def _mps(source: Source, relax: bool) -> Problem:
    from sheetlp.read.mps import read_mps

    return read_mps(source, relax)


def _table(source: Source, relax: bool) -> Problem:
    from sheetlp.read.grid import csv_grid
    from sheetlp.read.table import read_table

    return read_table(csv_grid(source), relax)
