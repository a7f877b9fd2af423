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
    def has(pattern: str) -> bool:
        return re.search(pattern, source.text, re.IGNORECASE | re.MULTILINE) is not None

    if suffix in (".yaml", ".yml", ".json"):
        return _text if has(rf"^({SENSE})( +[^\s:]|:\S.*\s*\Z)") else _yaml
    if suffix in (".csv", ".tsv"):
        return _table
    if suffix == ".lp":
        # lp_solve uses this extension too, for text with a semicolon after each statement.
        return _text if has(rf"^ *({SENSE}) *:[^;\\]*;") and not has(r"^ *end *$") else _lp
    if suffix == ".mps" or (has(r"^ *ROWS\b") and has(r"^ *COLUMNS\b")):
        return _mps
    if has(r"\A\s*\\") or (has(rf"\A\s*({SENSE}) *$") and has(r"^ *end\s*\Z") and not has("[/,]")):
        return _lp
    if has(r'[,;|] *"?([<>=]?=|[≤≥])"? *[,;|]|^[^\t\n]*(\t[^\t\nA-Z]*)+\t([<>=]?=|[≤≥])\t') and not has(
        r"\["
    ):
        return _table
    is_keyed = has(rf"^ *({SENSE}) *:") and has(
        r"^ *(subject.to|s\.t\.|st|constraints) *: *(\[|$\s*(- |#|[^:\n]*:))"
    )
    if has(r"\A\s*[{]|^(subject_to|variables|options|what_if|assignment) *:") or (
        is_keyed and _is_yaml(source)
    ):
        return _yaml
    return _yaml if has(r"^bounds *:\s*- ") and _is_yaml(source) else _text


def _is_yaml(source: Source) -> bool:
    from sheetlp.read.yaml_problem import known_key
    from sheetlp.read.yaml_tree import parse_tree

    try:
        root = parse_tree(source)
    except InputError:
        return False
    return isinstance(root.value, tuple) and all(known_key(str(key.value)) for key, _ in root.value)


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
