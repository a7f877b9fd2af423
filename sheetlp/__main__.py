"""The `sheetlp` script, and `python -m sheetlp` for when that is not on the PATH."""

import os
import sys
from contextlib import suppress

from sheetlp.cli import main


def run() -> None:
    try:
        main()
    except SystemExit as end:
        if end.code or sys.argv[1:2] != ["build"]:
            raise
        # A finished build has nothing to clean up, and unloading openpyxl takes as long as making a sheet.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(BrokenPipeError):
                stream.flush()
        os._exit(0)


if __name__ == "__main__":
    run()
