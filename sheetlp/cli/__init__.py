"""The command line. Each command has a module, and imports what it works with only when it runs."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from sheetlp import __version__
from sheetlp.cli import assign, build, convert, dual, grade, new, solve
from sheetlp.errors import InputError

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (build.build, solve.solve, dual.dual, new.new, convert.convert, assign.assign, grade.grade):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"sheetlp {__version__}")
        raise typer.Exit


@app.callback()
def sheetlp(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Teach the simplex method in a spreadsheet: exact pivots, two formulas a tableau, fair grading."""


def main() -> None:
    # Most of a short run is imports, which leave no garbage. So look for it rarely, and not at all on exit.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows would otherwise refuse names in most scripts.
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Exact answers can be longer than Python prints by default; the readers limit what comes in.
    sys.set_int_max_str_digits(0)
    try:
        app(prog_name="sheetlp")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("SHEETLP_DEBUG"):
            raise
        print(f"sheetlp failed: {type(error).__name__}: {error}", file=sys.stderr)
        print("Set SHEETLP_DEBUG=1 and run it again for the details.", file=sys.stderr)
        sys.exit(1)
