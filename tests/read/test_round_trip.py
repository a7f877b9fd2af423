"""Problems survive each format, and other programs agree with us about what a file means."""

import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import highspy
import pytest

import sheetlp
from sheetlp.problem import Constraint, Problem, Variable
from sheetlp.read import load
from sheetlp.write.lp import lp_text
from sheetlp.write.mps import mps_text
from sheetlp.write.yaml_problem import yaml_text
from tests.corpus import CASES
from tests.oracles import highs
from tests.random_problems import random_problem
from tests.read.reading import brief, names, read, workbook

WRITTEN = Path(__file__).parent / "written"
ODD_NAMES = [
    *("1", "A.B", "oak table", "x[1,2]", "a-b", "inf", "and", "free", "e1", "end", "RHS", "null", "z"),
    *('say "no"', "it's", "=cmd", "#N/A", "a: b", "- x", "größe", "量", "$x", "a\\b", "x1", "a,b", "*"),
]


def table_rows(problem):
    def cells(values):
        return ["none" if value is None else float(value) for value in values]

    return [
        ["", *names(problem.variables), "relation", "rhs"],
        [problem.sense, *cells(problem.objective), "", float(problem.constant)],
        *([c.name, *cells(c.coefficients), c.relation, float(c.rhs)] for c in problem.constraints),
        ["lower", *cells(v.lower for v in problem.variables)],
        ["upper", *cells(v.upper for v in problem.variables)],
    ]


def csv_text(problem):
    return "\n".join(";".join(map(str, row)).replace(".", ",") for row in table_rows(problem))


def textbook(problem):
    def total(values):
        return " + ".join(f"({value}){v.name}" for value, v in zip(values, problem.variables, strict=True))

    lines = [f"{problem.sense} z = {total(problem.objective)} + {problem.constant}", "subject to"]
    lines += [f"{c.name}: {total(c.coefficients)} {c.relation} {c.rhs}" for c in problem.constraints]
    lines += ["bounds"]
    for name, lower, upper in problem.variables:
        lines += [f"{'-inf' if lower is None else lower} <= {name} <= {'inf' if upper is None else upper}"]
    return "\n".join(lines)


WRITERS = {
    ".yaml": yaml_text,
    ".lp": lambda problem: lp_text(problem)[0],
    ".mps": lambda problem: mps_text(problem)[0],
    ".txt": textbook,
    ".csv": csv_text,
    ".xlsx": lambda problem: workbook(table_rows(problem)),
}


@pytest.mark.parametrize("suffix", WRITERS)
def test_random_problems_survive(suffix):
    for seed in range(40 if suffix == ".xlsx" else 200):
        problem = random_problem(seed)
        assert read(WRITERS[suffix](problem), suffix)._replace(notices=()) == problem, seed


def test_the_cases_survive_yaml():
    for path in CASES:
        assert read(yaml_text(load(path))) == load(path), path.name


def odd_problem():
    row = tuple(map(Fraction, range(1, len(ODD_NAMES) + 1)))
    variables = tuple(Variable(name, None, Fraction(1)) for name in ODD_NAMES)
    constraints = tuple(Constraint(name, row, "<=", Fraction(9)) for name in ODD_NAMES)
    return Problem("maximize", row, variables, constraints, title="Week 3: 'diets' #2\nand \\more")


def test_any_name_survives_yaml():
    assert read(yaml_text(odd_problem()))._replace(notices=()) == odd_problem()


@pytest.mark.parametrize(("suffix", "writer"), [(".lp", lp_text), (".mps", mps_text)])
def test_names_that_a_format_forbids_are_changed_with_a_notice(suffix, writer, tmp_path):
    text, notices = writer(odd_problem())
    problem = read(text, suffix)
    assert problem.objective == odd_problem().objective
    assert [row[1:] for row in problem.constraints] == [row[1:] for row in odd_problem().constraints]
    assert "`oak table` to `oak_table`" in notices[0]
    assert highs_reads(text, tmp_path / f"p{suffix}").getObjectiveValue() == pytest.approx(9)


def test_yaml_keeps_options_and_raw_sections():
    text = "max: x\noptions: {method: lift, live: yes, pivots: [x, 'y:s1']}\n"
    text += (
        "what_if:\n- - x <= 2\n- {add: - x <= 1, sweep: [[1], [2, 3]]}\nassignment: {note: 'a: b', n: []}\n"
    )

    def bare(node):
        if isinstance(node.value, tuple):
            return {key.value: bare(value) for key, value in node.value}
        return node.value if isinstance(node.value, str) else [bare(item) for item in node.value]

    copy = read(yaml_text(read(text)))
    assert (copy.options.live, copy.options.pivots) == (True, "x,y:s1")
    assert bare(copy.what_if) == ["- x <= 2", {"add": "- x <= 1", "sweep": [["1"], ["2", "3"]]}]
    assert bare(copy.assignment) == {"note": "a: b", "n": []}


def highs_reads(text, path):
    path.write_text(text, "utf-8")
    model = highspy.Highs()
    model.silent()
    assert model.readModel(str(path)) != highspy.HighsStatus.kError
    model.run()
    return model


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_highs_reads_our_files_and_we_read_its(suffix, tmp_path):
    problems = [problem for problem in map(random_problem, range(120)) if highs(problem)[0] == "optimal"]
    assert len(problems) > 30
    for problem in problems:
        model = highs_reads(WRITERS[suffix](problem), tmp_path / f"ours{suffix}")
        assert model.getObjectiveValue() == pytest.approx(highs(problem)[1], abs=1e-7)
        if problem.constraints and problem.constraints[0].relation == "<=":
            model.changeRowBounds(
                0, float(problem.constraints[0].rhs) - 1000, float(problem.constraints[0].rhs)
            )
            model.run()
        model.writeModel(str(tmp_path / f"its{suffix}"))
        solution = sheetlp.solve(load(tmp_path / f"its{suffix}"))
        assert float(solution.objective) == pytest.approx(model.getObjectiveValue(), abs=1e-7)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK (glpsol) is not on the PATH")
@pytest.mark.parametrize(("suffix", "flag"), [(".lp", "--lp"), (".mps", "--mps"), (".mps", "--freemps")])
def test_glpk_reads_our_files(suffix, flag, tmp_path):
    problem = read("min: -x - 2.5 y\nst: [x + y <= 4, x - y >= -1]\nbounds: [x free, -1 <= y <= 2]")
    (tmp_path / "ours").write_text(WRITERS[suffix](problem))
    subprocess.run(["glpsol", flag, "ours", "--wlp", "its.lp"], cwd=tmp_path, check=True, capture_output=True)
    assert brief(load(tmp_path / "its.lp")) == brief(problem)


@pytest.mark.parametrize(
    ("name", "objective"),
    [
        # GLPK leaves the objective's constant, 7, out of an MPS file.
        *(("glpk-fixed.mps", "-259/8"), ("glpk-free.mps", "-259/8"), ("glpk.lp", "-203/8")),
        *(("highs.lp", "-203/8"), ("highs.mps", "-203/8"), ("pulp.lp", "291/8"), ("pulp.mps", "291/8")),
    ],
)
def test_files_that_other_programs_wrote(name, objective):
    assert sheetlp.solve(load(WRITTEN / name, relax=True)).objective == Fraction(objective)
