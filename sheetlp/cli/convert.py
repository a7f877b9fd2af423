"""`sheetlp convert`"""

from pathlib import Path
from typing import Annotated

import typer

from sheetlp.cli.common import ProblemFile, Relax, Sheet, read, tell


def convert(
    problem: ProblemFile,
    out: Annotated[
        Path, typer.Argument(metavar="OUT", help="The file to write: .yaml, .lp or .mps; - prints YAML.")
    ],
    relax: Relax = False,
    sheet: Sheet = None,
) -> None:
    """Write a problem as YAML, LP or MPS."""
    from sheetlp.write.formats import write_problem

    tell(write_problem(read(problem, relax, sheet), out, source=problem))
