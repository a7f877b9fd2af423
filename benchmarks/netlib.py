"""The Netlib problems, which are not part of this repository."""

import os
import sys
from pathlib import Path


def folder() -> Path:
    path = Path(os.environ.get("SHEETLP_CORPUS", "")) / "netlib"
    if not (path / "expected.json").is_file():
        sys.exit("set SHEETLP_CORPUS to a folder that holds netlib/*.mps and netlib/expected.json")
    return path
