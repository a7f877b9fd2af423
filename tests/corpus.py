"""Where the test problems are: the cases in this repository, and the optional outside corpus."""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = {
    folder / f"{name}.yaml": expected
    for folder in (ROOT / "tests/cases/textbook", ROOT / "tests/cases/hard")
    for name, expected in json.loads((folder / "expected.json").read_text()).items()
}
SAMPLES = sorted((ROOT / "samples").glob("*.yaml"))
CORPUS = Path(os.environ["SHEETLP_CORPUS"]) if os.environ.get("SHEETLP_CORPUS") else None

needs_corpus = pytest.mark.skipif(CORPUS is None, reason="SHEETLP_CORPUS is not set")


def case(name):
    return next(path for path in (*CASES, *SAMPLES) if path.stem == name)
