"""`sheetlp solve`."""

import json
import sys
from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING, Annotated

import typer

from sheetlp import api, progress
from sheetlp.analysis.solution import read_solution
from sheetlp.cli import common
from sheetlp.notation.report import solution_json, solution_text
from sheetlp.notation.style import Style, load_style
from sheetlp.notation.text import steps_text
from sheetlp.options import Overrides
from sheetlp.problem import Problem
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace

if TYPE_CHECKING:
    from sheetlp.changes import WhatIf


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
    what_ifs = _read_what_ifs(loaded)
    with progress.shown():
        trace = run_simplex(loaded, notation.naming)
        solution = read_solution(trace)
        more_text, more_json = _answer_what_ifs(trace, what_ifs, notation, steps) if what_ifs else ([], {})
    if not as_json:
        tableaux = chain(steps_text(trace, notation), [""]) if steps else ()
        common.show(chain(tableaux, solution_text(loaded, solution), more_text))
        return
    # With --json, standard output holds JSON alone.
    for line in chain(steps_text(trace, notation), more_text) if steps else ():
        print(line, file=sys.stderr)
    common.show([json.dumps(solution_json(solution) | more_json, indent=2, ensure_ascii=False)])


def _read_what_ifs(problem: Problem) -> "list[WhatIf]":
    if problem.what_if is None:
        return []
    from sheetlp.read.what_if import read_what_ifs

    return read_what_ifs(problem)


def _answer_what_ifs(
    trace: Trace, what_ifs: "list[WhatIf]", style: Style, steps: bool
) -> tuple[Iterable[str], dict[str, object]]:
    """The lines of text that follow the solution, and the keys that its JSON gains."""
    from sheetlp.analysis.what_if import answer
    from sheetlp.notation.what_if_report import what_if_json, what_if_text
    from sheetlp.notation.what_if_words import no_optimum

    if trace.outcome.status != "optimal":
        common.tell([no_optimum(trace.outcome.status)])
        return [], {}
    answers = [answer(trace, what_if, style.naming) for what_if in what_ifs]
    texts = (what_if_text(trace, k, each, style if steps else None) for k, each in enumerate(answers, 1))
    return chain.from_iterable(texts), {"what_if": [what_if_json(trace, each) for each in answers]}
