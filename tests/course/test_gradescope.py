"""The autograder, run on a local folder as Gradescope runs it."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

import pytest

from sheetlp.course.gradescope import run
from tests.corpus import ROOT


def hand_in(root, email, files):
    (root / "submission").mkdir()
    for name, content in files.items():
        (root / "submission" / name).write_bytes(content)
    (root / "submission_metadata.json").write_text(json.dumps({"users": [{"email": email}]}))


def results(root):
    return json.loads((root / "results/results.json").read_bytes())


@pytest.mark.skipif(os.name != "posix", reason="the autograder is a shell script")
def test_run_autograder_grades_with_the_code_in_the_zip(tmp_path, bakery, key):
    with ZipFile(bakery / "gradescope.zip") as archive:
        archive.extractall(tmp_path / "source")
        mode = archive.getinfo("run_autograder").external_attr >> 16
    script = Path(shutil.copy(tmp_path / "source/run_autograder", tmp_path))
    script.chmod(mode)
    wording = tmp_path / "source/sheetlp/reports/wording.py"
    wording.write_text(wording.read_text(encoding="utf-8") + 'FLAWLESS = "From the zip."\n', encoding="utf-8")
    hand_in(tmp_path, "4103@example.test", {"any name.xlsx": key(4103), "notes.txt": b"Hello"})
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run([script], env={**os.environ, "PATH": path}, cwd=ROOT, check=True)
    found = results(tmp_path)
    assert (found["score"], found["output_format"]) == (10, "text")
    assert found["output"] == "Score: 10 / 10.\nFrom the zip."
    assert [(test["score"], test["max_score"], test["status"]) for test in found["tests"]] == [
        (2, 2, "passed")
    ] * 5
    subprocess.run(["bash", "-n", tmp_path / "source/setup.sh"], check=True)


def test_a_classmates_numbers_are_told_to_staff_alone(tmp_path, bakery, key):
    hand_in(tmp_path, "4103@example.test", {"hw.xlsx": key(4101)})
    run(tmp_path, bakery)
    found = results(tmp_path)
    assert (found["score"], found["tests"][-1]["visibility"]) == (10, "hidden")
    assert "4101" in found["tests"][-1]["output"]
    assert "numbers" not in found["output"]


@pytest.mark.parametrize(
    ("files", "words"), [({}, "No file"), ({"hw.pdf": b"%PDF-"}, "no judgement of the work")]
)
def test_there_are_results_even_with_nothing_to_grade(tmp_path, bakery, files, words):
    hand_in(tmp_path, "stranger@example.test", files)
    run(tmp_path, bakery)
    assert results(tmp_path)["score"] == 0
    assert words in results(tmp_path)["output"]


def test_it_installs_what_the_package_needs_but_for_the_command_line(bakery):
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    with ZipFile(bakery / "gradescope.zip") as archive:
        listed = archive.read("requirements.txt").decode().splitlines()
    assert listed == [each for each in needed if not each.startswith("typer")]
