"""`sheetlp solve`."""

import json
import sys
from itertools import chain
from typing import Annotated

import typer

from sheetlp import api, progress
from sheetlp.analysis.solution import read_solution
from sheetlp.cli import common
from sheetlp.notation.report import solution_json, solution_text
from sheetlp.notation.style import load_style
from sheetlp.notation.text import steps_text
from sheetlp.options import Overrides
from sheetlp.simplex.solver import run_simplex


def solve(
    problem: common.ProblemFile,
    steps: Annotated[bool, typer.Option("--steps", help="Print every tableau too.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")] = False,
    method: common.Method = None,
    rule: common.Rule = None,
    ties: common.Ties = None,
    free: common.Free = None,
    equalities: common.Equalities = None,
    pivots: common.Pivots = None,
    seed: common.Seed = None,
    style: common.Style = None,
    relax: common.Relax = False,
    sheet: common.Sheet = None,
) -> None:
    """Print the exact answer."""
    options = Overrides(
        method=method,
        rule=rule,
        ties=ties,
        free=free,
        equalities=equalities,
        pivots=pivots,
        seed=seed,
        style=style,
    )
    loaded = api.prepared(common.read(problem, relax, sheet), options)
    notation = load_style(loaded.options)
    with progress.shown():
        trace = run_simplex(loaded, notation.naming)
        solution = read_solution(trace)
    if steps:
        # With --json, standard output holds JSON alone.
        for line in chain(steps_text(trace, notation), [""]):
            print(line, file=sys.stderr if as_json else sys.stdout)
    if as_json:
        print(json.dumps(solution_json(solution), indent=2, ensure_ascii=False))
    else:
        print(*solution_text(loaded, solution), sep="\n")
