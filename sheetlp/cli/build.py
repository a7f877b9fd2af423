"""`sheetlp build`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from sheetlp import api, progress
from sheetlp.cli import common
from sheetlp.notation.report import headline


def build(
    problem: common.ProblemFile,
    out: Annotated[Path, typer.Argument(metavar="OUT.xlsx", help="The workbook to write.")],
    method: common.Method = None,
    rule: common.Rule = None,
    ties: common.Ties = None,
    free: common.Free = None,
    equalities: common.Equalities = None,
    pivots: common.Pivots = None,
    seed: common.Seed = None,
    style: common.Style = None,
    ratios: Annotated[str | None, common.choice("ratios", "Which columns get a ratio test")] = None,
    live: Annotated[
        bool | None, typer.Option("--live/--no-live", help="Let the workbook choose its own pivots.")
    ] = None,
    blocks: Annotated[
        int | None,
        typer.Option("--blocks", metavar="N", help="How many tableaux may follow the first, with --live."),
    ] = None,
    sheets: Annotated[
        str | None,
        typer.Option(
            "--sheets", metavar="LIST", help="The further sheets: graph,dual,sensitivity,what-if; all; none."
        ),
    ] = None,
    solver: Annotated[
        bool | None, typer.Option("--solver/--no-solver", help="Add a sheet that is set up for Solver.")
    ] = None,
    relax: common.Relax = False,
    sheet: common.Sheet = None,
) -> None:
    """Write a workbook in which each tableau is two copied formulas."""
    from sheetlp.workbook import check_target

    check_target(out, problem)
    loaded = common.read(problem, relax, sheet)
    with progress.shown():
        built = api.build(
            loaded,
            out,
            method=method,
            rule=rule,
            ties=ties,
            free=free,
            equalities=equalities,
            pivots=pivots,
            seed=seed,
            style=style,
            ratios=ratios,
            live=live,
            blocks=blocks,
            sheets=sheets,
            solver=solver,
        )
    for warning in built.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(headline(loaded, built.solution))
    print(f"Wrote {out} with {built.tableaux} tableau{'x' * (built.tableaux != 1)}.")
