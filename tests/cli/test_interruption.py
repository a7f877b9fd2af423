"""Long work on a terminal, and work that is cut short."""

import io
import os
import subprocess
import sys

import pytest

import sheetlp
from sheetlp import progress
from sheetlp.xlsx import package
from tests.command import ENVIRONMENT
from tests.corpus import case


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "seconds", "is_shown"), [(Terminal, 2, True), (Terminal, 0, False), (io.StringIO, 2, False)]
)
def test_progress_is_only_for_long_work_on_a_terminal(monkeypatch, tmp_path, stream, seconds, is_shown):
    clock = iter(range(10**6))
    monkeypatch.setattr(progress, "monotonic", lambda: seconds * next(clock))
    monkeypatch.setattr(sys, "stderr", stream())
    with progress.shown():
        sheetlp.build(case("workshop"), tmp_path / "out.xlsx")
    written = sys.stderr.getvalue()
    assert ("Writing tableaux [############............] 2/4" in written) == is_shown
    assert written.endswith(" \r") if is_shown else written == ""


def test_ctrl_c_leaves_no_half_written_file(monkeypatch, tmp_path):
    def interrupt(source, target):
        raise KeyboardInterrupt

    (tmp_path / "out.xlsx").write_text("precious")
    monkeypatch.setattr(package, "copyfileobj", interrupt)
    with pytest.raises(KeyboardInterrupt):
        sheetlp.build(case("workshop"), tmp_path / "out.xlsx")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.xlsx", "precious")]


@pytest.mark.parametrize("command", [["solve", "--steps"], ["solve", "--json"], ["dual"]])
def test_a_reader_that_leaves_early_is_no_failure(command):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        done = subprocess.run(
            [sys.executable, "-m", "sheetlp", *command, case("workshop")],
            env=ENVIRONMENT | {"PYTHONUNBUFFERED": ""},
            stdout=pipe,
            stderr=subprocess.PIPE,
        )
    assert (done.returncode, done.stderr) == (0, b"")
