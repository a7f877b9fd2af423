"""Read a problem from a file. Each format has a module, imported only when a file needs it."""

import os

from sheetlp.problem import Problem


def load(path: str | os.PathLike[str], *, relax: bool = False, sheet: str | None = None) -> Problem:
    """Read a problem from a file in any format that sheetlp knows; `-` is standard input.

    `relax` drops integer restrictions, which are otherwise refused. `sheet` picks a workbook's sheet.
    Bad input raises `InputError`.
    """
    from sheetlp.read.formats import read_problem

    return read_problem(path, relax, sheet)
