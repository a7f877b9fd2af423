"""The arguments and flags that several commands share."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from sheetlp.options import CHOICES
from sheetlp.problem import Problem


def choice(name: str, meaning: str) -> Any:
    default, *others = CHOICES[name]
    return typer.Option(
        f"--{name}", metavar="NAME", help=f"{meaning}: {default} (default), {', '.join(others)}."
    )


ProblemFile = Annotated[
    Path,
    typer.Argument(
        metavar="PROBLEM", help="A problem: YAML, text, LP, MPS, CSV or xlsx; - reads standard input."
    ),
]
Relax = Annotated[bool, typer.Option("--relax", help="Solve without the integer restrictions.")]
Sheet = Annotated[
    str | None, typer.Option("--sheet", metavar="NAME", help="The sheet to read, if PROBLEM is a workbook.")
]
Method = Annotated[str | None, choice("method", "The method")]
Rule = Annotated[str | None, choice("rule", "Which variable enters")]
Ties = Annotated[str | None, choice("ties", "How a tie in the ratio test is settled")]
Free = Annotated[str | None, choice("free", "What to do with free variables")]
Equalities = Annotated[str | None, choice("equalities", "What to do with equalities")]
Pivots = Annotated[
    str | None, typer.Option("--pivots", metavar="LIST", help="Pivots to take first: x3,x2 or x3:s1,x2:s2.")
]
Seed = Annotated[int | None, typer.Option("--seed", metavar="N", help="The seed of every random choice.")]
Style = Annotated[
    str | None,
    typer.Option(
        "--style", metavar="NAME", help="The notation: minus-b (default), z-top, cj-zj, dictionary or a file."
    ),
]


def show(lines: Iterable[str]) -> None:
    """Print an answer. A reader that has seen enough, as `head` soon has, is no failure."""
    try:
        for line in lines:
            print(line)
        print(end="", flush=True)
    except BrokenPipeError:
        # Python flushes once more on exit, so what is left needs somewhere to go.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def tell(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"Notice: {notice}", file=sys.stderr)


def read(path: Path, relax: bool, sheet: str | None) -> Problem:
    """Load a problem and pass the reader's notices on."""
    from sheetlp.read import load

    problem = load(path, relax=relax, sheet=sheet)
    tell(problem.notices)
    return problem
