"""`sheetlp grade`."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from sheetlp import progress
from sheetlp.cli import common


def grade(
    problem: Annotated[
        Path,
        typer.Argument(metavar="PROBLEM_OR_DIR", help="The problem file, or the folder that `assign` wrote."),
    ],
    submissions: Annotated[
        list[Path], typer.Argument(metavar="SUBMISSION...", help="Workbooks, folders and platform zips.")
    ],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Write the grades, a report and marked-up copies."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    gradebook: Annotated[
        Path | None,
        typer.Option("--gradebook", metavar="FILE", help="The platform's export, to fill in a copy of."),
    ] = None,
    column: Annotated[
        str | None, typer.Option("--column", metavar="NAME", help="The gradebook's column for the scores.")
    ] = None,
    roster: Annotated[
        Path | None,
        typer.Option("--roster", metavar="FILE", help="The class, if the assignment has no roster."),
    ] = None,
    due: Annotated[
        datetime | None,
        typer.Option(
            "--due",
            metavar="'YYYY-MM-DD HH:MM'",
            formats=["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"],
            help="Mark later files from Blackboard and Brightspace as late.",
        ),
    ] = None,
    time_limit: Annotated[
        int, typer.Option("--time-limit", metavar="SECONDS", min=1, max=86_400, help="For each file.")
    ] = 60,
    memory_limit: Annotated[
        int, typer.Option("--memory-limit", metavar="MB", min=100, help="For each file.")
    ] = 1000,
    relax: common.Relax = False,
    sheet: common.Sheet = None,
) -> None:
    """Grade workbooks, in any layout and along any legal path."""
    from sheetlp.course import grade as grading
    from sheetlp.course.assignment import assignment_of
    from sheetlp.course.record import RECORD, read_record
    from sheetlp.course.signals import tidy_termination
    from sheetlp.course.workers import Limits
    from sheetlp.reports.tables import json_pieces
    from sheetlp.reports.terminal import terminal_lines

    folder = problem.parent if problem.name == RECORD else problem
    assignment = read_record(folder) if folder.is_dir() else assignment_of(common.read(problem, relax, sheet))
    request = grading.Request(
        submissions, Limits(time_limit, memory_limit), out, roster, gradebook, column, due
    )
    with tidy_termination(), progress.shown():
        done = grading.grade(assignment, request)
    if as_json:
        sys.stdout.writelines(json_pieces(done.graded))
    else:
        print(*terminal_lines(done.graded), sep="\n")
    for line in grading.summary(done, request):
        print(line, file=sys.stderr if as_json else sys.stdout)
