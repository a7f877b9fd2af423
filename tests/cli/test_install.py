"""Installed outside the checkout, sheetlp still finds its templates and builds a sample."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.corpus import ROOT
from tests.workbooks import answer_of

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


def from_a_wheel(folder):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT], check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def from_git(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_a_wheel, from_git])
def test_an_installed_copy_builds_a_sample(source, tmp_path):
    site = tmp_path / "site"
    subprocess.run(
        [*PIP, "install", *OFFLINE, "--target", site, source(tmp_path)], check=True, capture_output=True
    )

    def python(*arguments):
        env = {**os.environ, "PYTHONPATH": str(site)}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=env, text=True)

    assert python("-c", "from sheetlp.files import templates; print(templates())").startswith(str(site))
    python("-m", "sheetlp", "build", ROOT / "samples/shadow-prices.yaml", "out.xlsx", "--style", "z-top")
    assert answer_of(tmp_path / "out.xlsx") == ("optimal", 28, [8, 4, 0])
