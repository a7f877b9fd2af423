import gc

import pytest

import sheetlp

pytest.register_assert_rewrite("tests.oracles", "tests.workbooks")
gc.set_threshold(100_000)  # Workbooks are many small objects, and collecting often slows the suite.


@pytest.fixture
def problem_from(tmp_path):
    """Turns the text of a YAML file into a problem."""

    def load(text):
        path = tmp_path / "problem.yaml"
        path.write_text(text, encoding="utf-8")
        return sheetlp.load(path)

    return load
