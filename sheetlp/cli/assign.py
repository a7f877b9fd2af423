"""`sheetlp assign`."""

from pathlib import Path
from typing import Annotated

import typer

from sheetlp import api, progress
from sheetlp.cli import common
from sheetlp.options import Overrides


def assign(
    problem: common.ProblemFile,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The assignment folder to write.")],
    roster: Annotated[
        Path | None,
        typer.Option(
            "--roster", metavar="FILE", help="The class, as CSV or xlsx. Each gets their own numbers."
        ),
    ] = None,
    gradescope: Annotated[
        bool, typer.Option("--gradescope", help="Write an autograder too, as DIR/gradescope.zip.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace the assignment that DIR holds already.")
    ] = False,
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
    """Write a handout and a key for each student."""
    from sheetlp.course import assign as setting
    from sheetlp.course.roster import read_roster
    from sheetlp.course.signals import tidy_termination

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
    students = read_roster(roster).students if roster else []
    with tidy_termination(), progress.shown():
        assigned = setting.assign(loaded, folder, students, gradescope, replace)
    common.tell(assigned.notices)
    print(*setting.summary(assigned, folder), sep="\n")
