"""The commands, gathered into one program."""

from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from sheetlp import __version__

COMMANDS = ("build", "solve", "dual", "new", "convert", "assign", "grade")
"""Each is a function in the module of the same name."""


def make_app(arguments: Sequence[str]) -> typer.Typer:
    """typer prepares every command that it is given, so it gets only the one that is asked for."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(sheetlp)
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        app.command()(getattr(import_module(f"sheetlp.cli.{name}"), name))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"sheetlp {__version__}")
        raise typer.Exit


def sheetlp(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Teach the simplex method in a spreadsheet: exact pivots, two formulas a tableau, fair grading."""
