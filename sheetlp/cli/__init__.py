"""The command line. Each command has a module, and imports what it works with only when it runs."""

import atexit
import gc
import io
import os
import sys

from sheetlp.errors import InputError


def main() -> None:
    # Most of a short run is imports, which leave no garbage. So look for it rarely, and not at all on exit.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    from sheetlp.cli.app import make_app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A redirected stream on Windows would otherwise refuse names in most scripts.
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Exact answers can be longer than Python prints by default; the readers limit what comes in.
    sys.set_int_max_str_digits(0)
    try:
        make_app(sys.argv[1:])(prog_name="sheetlp")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("SHEETLP_DEBUG"):
            raise
        print(f"sheetlp failed: {type(error).__name__}: {error}", file=sys.stderr)
        print("Set SHEETLP_DEBUG=1 and run it again for the details.", file=sys.stderr)
        sys.exit(1)
