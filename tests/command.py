"""Run the command line as a user does, in a process of its own."""

import os
import subprocess
import sys

from tests.corpus import ROOT

# Bytecode is cached whatever the caller's setting, or every run would compile the package again.
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": ""}


def sheetlp(*arguments, cwd=None, stdin=None):
    return subprocess.run(
        [sys.executable, "-m", "sheetlp", *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        env=ENVIRONMENT,
        capture_output=True,
        encoding="utf-8",
    )
