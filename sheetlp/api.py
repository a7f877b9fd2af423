"""The three things that a program does with sheetlp. Each imports what it needs only when it is called."""

import os
from pathlib import Path
from typing import NamedTuple, Unpack

from sheetlp.analysis.solution import Solution, read_solution
from sheetlp.errors import InputError
from sheetlp.notation.style import load_style
from sheetlp.options import Overrides
from sheetlp.problem import Problem
from sheetlp.read import load
from sheetlp.simplex.solver import run_simplex

__all__ = ["Built", "InputError", "Problem", "Solution", "build", "load", "solve"]

FilePath = str | os.PathLike[str]


class Built(NamedTuple):
    """What `build` wrote."""

    solution: Solution
    tableaux: int
    warnings: list[str]
    """Where a spreadsheet may disagree with the exact answer; the workbook says the same."""


def solve(problem: Problem | FilePath, **options: Unpack[Overrides]) -> Solution:
    """Solve a problem, or the problem in a file, exactly. The options are the command line's flags."""
    problem = prepared(problem, options)
    return read_solution(run_simplex(problem, load_style(problem.options).naming))


def build(problem: Problem | FilePath, out: FilePath, **options: Unpack[Overrides]) -> Built:
    """Write the workbook of a problem to `out`, whole or not at all."""
    from sheetlp.workbook import check_target, write_problem

    check_target(Path(out), *([] if isinstance(problem, Problem) else [Path(problem)]))
    trace, warnings = write_problem(prepared(problem, options), Path(out))
    return Built(read_solution(trace), len(trace.steps) + 1, warnings)


def prepared(problem: Problem | FilePath, options: Overrides) -> Problem:
    if not isinstance(problem, Problem):
        problem = load(problem)
    return problem._replace(options=problem.options.overridden(options))
