"""`build`, `solve` and `new`, run as a user runs them."""

import json
import subprocess
import sys

import pytest

import sheetlp as api
from tests.command import sheetlp
from tests.corpus import ROOT, case
from tests.workbooks import answer_of


def test_version():
    assert sheetlp("--version").stdout == f"sheetlp {api.__version__}\n"


def test_build_writes_the_same_bytes_in_every_process(tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        done = sheetlp("build", case("campaign"), name, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
    assert "the minimum is 3100/111" in done.stdout
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.xlsx", "b.xlsx"]


def test_a_warning_about_scale_goes_to_standard_error(tmp_path):
    done = sheetlp("build", case("tiny-right-hand-sides"), tmp_path / "out.xlsx")
    assert done.returncode == 0
    assert "may not reach the exact answer" in done.stderr


def test_json_follows_the_interface():
    answer = json.loads(sheetlp("solve", case("workshop"), "--json", "--steps").stdout)
    assert (answer["status"], answer["objective"]) == ("optimal", "28")
    assert answer["variables"] == {"x1": "8", "x2": "4", "x3": "0"}
    assert answer["duals"] == {"c1": "0", "c2": "1/6", "c3": "2/3"}
    assert answer["reduced_costs"] == {"x1": "0", "x2": "0", "x3": "-1/6"}
    assert answer["pivots"][0] == {"enter": "x1", "leave": "s3"}


@pytest.mark.parametrize(
    ("name", "flags", "status", "proof"),
    [
        ("unbounded", [], "unbounded", "ray"),
        ("lift-infeasible", [], "infeasible", "multipliers"),
        ("cycling-beale", ["--ties", "first"], "cycling", "pivots"),
    ],
)
def test_every_outcome_is_an_answer(name, flags, status, proof):
    done = sheetlp("solve", case(name), "--json", *flags)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], answer["objective"]) == (0, status, None)
    assert answer[proof]
    assert sheetlp("solve", case(name), *flags).stdout.startswith(status.capitalize())


def test_solve_does_not_import_openpyxl():
    command = [sys.executable, "-X", "importtime", "-m", "sheetlp", "solve", case("workshop")]
    imports = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "yaml" in imports
    assert "openpyxl" not in imports


def test_bad_input_leaves_the_old_workbook(tmp_path):
    (tmp_path / "bad.yaml").write_text("maximize: x\nsubject_to:\n  protein: 3 x + x*y >= 12\n")
    (tmp_path / "out.xlsx").write_text("precious")
    done = sheetlp("build", "bad.yaml", "out.xlsx", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    place, excerpt, carets, fix = done.stderr.splitlines()
    assert place.startswith("bad.yaml:3:")
    assert excerpt[carets.index("^") :].startswith("x*y")
    assert fix.startswith("Fix: ")
    assert (tmp_path / "out.xlsx").read_text() == "precious"


@pytest.mark.parametrize(
    ("out", "words"),
    [
        ("folder", "this is a folder"),
        ("p.yaml", "this is the input file"),
        ("missing/out.xlsx", "there is no folder"),
        ("read-only.xlsx", "locked"),
        ("open.xlsx", "open in a spreadsheet program"),
        ("other.yaml", "end its name in .xlsx"),
    ],
)
def test_a_bad_output_path_gets_a_plain_message(tmp_path, out, words):
    (tmp_path / "folder").mkdir()
    for name in ("p.yaml", "other.yaml", "read-only.xlsx", "open.xlsx", "~$open.xlsx"):
        (tmp_path / name).write_text("maximize: x")
    (tmp_path / "read-only.xlsx").chmod(0o444)
    done = sheetlp("build", "p.yaml", out, cwd=tmp_path)
    assert done.returncode == 2
    assert words in done.stderr
    assert {path.read_text() for path in tmp_path.iterdir() if path.is_file()} == {"maximize: x"}


def test_an_unknown_value_suggests_the_nearest():
    done = sheetlp("solve", case("workshop"), "--method", "twophase")
    assert done.returncode == 2
    assert "did you mean `two-phase`?" in done.stderr


def test_a_flag_overrules_the_file(tmp_path):
    (tmp_path / "p.yaml").write_text(case("workshop").read_text() + "options:\n  pivots: [x3]\n")
    assert api.solve(tmp_path / "p.yaml").pivots[0][0] == "x3"
    answer = json.loads(sheetlp("solve", tmp_path / "p.yaml", "--json", "--pivots", "x2").stdout)
    assert answer["pivots"][0]["enter"] == "x2"


def test_new_lists_every_starter_and_prints_one():
    listing = sheetlp("new").stdout
    assert all(f"  {path.stem} " in listing for path in ROOT.glob("templates/[ps][rt]*/*.*"))
    assert sheetlp("new", "basic").stdout == (ROOT / "templates/problems/basic.yaml").read_text()
    assert "did you mean `basic`?" in sheetlp("new", "basics").stderr


@pytest.mark.parametrize("starter", sorted(ROOT.glob("templates/problems/*")), ids=lambda path: path.stem)
def test_every_starter_builds(starter, tmp_path):
    assert api.load(starter).notices == ()
    api.build(starter, tmp_path / "out.xlsx")
    assert answer_of(tmp_path / "out.xlsx")[0] == "optimal"


def test_a_large_optimum_keeps_its_cents():
    done = sheetlp("solve", "-", stdin="max x st x <= 12570017373.25")
    assert "the maximum is 50280069493/4 (12570017373.25)." in done.stdout


def test_a_variable_called_b_keeps_its_heading_to_itself():
    done = sheetlp("solve", "-", "--steps", "--style", "z-top", stdin="max a + b st a + 2b <= 4")
    heading = next(line for line in done.stdout.splitlines() if "basis" in line)
    assert heading.split() == ["basis", "|", "a", "b", "s1", "|", "rhs", "ratio"]


def test_the_manual_lists_every_json_key_and_field():
    manual = (ROOT / "docs" / "commands.md").read_text("utf-8")

    def listed(heading):
        rows = manual.partition(f"| {heading} |")[2].partition("\n\n")[0].splitlines()[2:]
        return {name.strip("` ") for row in rows for name in row.split("|")[1].split(",")}

    samples = ("many-optima", "unbounded-ray", "no-feasible-point", "what-if")
    answers = [sheetlp("solve", ROOT / "samples" / f"{name}.yaml", "--json").stdout for name in samples]
    assert listed("Key") == {key for answer in answers for key in json.loads(answer)}
    assert listed("Field of a `Solution`") == set(api.Solution._fields)
