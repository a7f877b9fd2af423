"""Write a problem to a file, in the format that its extension names."""

import sys
from collections.abc import Callable
from pathlib import Path

from sheetlp.errors import InputError, Place
from sheetlp.files import check_output, replacing
from sheetlp.problem import Problem
from sheetlp.write.lp import lp_text
from sheetlp.write.mps import mps_text
from sheetlp.write.yaml_problem import yaml_text

_WRITERS: dict[str, Callable[[Problem], tuple[str, list[str]]]] = {
    **dict.fromkeys((".yaml", ".yml"), lambda problem: (yaml_text(problem), [])),
    ".lp": lp_text,
    ".mps": mps_text,
}


def write_problem(problem: Problem, path: Path, source: Path) -> list[str]:
    """Write the file, unless it is the source. Returns notices of what the format could not hold."""
    if str(path) == "-":
        sys.stdout.write(yaml_text(problem))
        return []
    check_output(path, source)
    writer = _WRITERS.get(path.suffix.casefold())
    if writer is None:
        fix = "end its name in .yaml, .lp or .mps. For a workbook, use `sheetlp build`."
        raise InputError("this is not a format that `convert` writes", fix, Place(str(path)))
    text, notices = writer(problem)
    with replacing(path) as file:
        file.write(text.encode())
    return [f"{path}: {notice}" for notice in notices]
