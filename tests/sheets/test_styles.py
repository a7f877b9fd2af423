"""Styles as files that a teacher changes, in the terminal and in the workbook."""

from itertools import product

import openpyxl
import pytest

import sheetlp
from sheetlp.notation.style import load_style
from sheetlp.notation.text import steps_text
from sheetlp.simplex.solver import run_simplex
from tests.corpus import case
from tests.libreoffice import convert, needs_libreoffice
from tests.random_problems import with_options
from tests.workbooks import assert_same_results, named, stored

MINIMUM = "minimize: x - 2 y\nsubject_to: [x + y <= 4]\n"


def steps(problem, **options):
    problem = with_options(problem, **options)
    style = load_style(problem.options)
    return "\n".join(steps_text(run_simplex(problem, style.naming), style))


def test_tableaux_are_aligned_in_fractions():
    assert """Tableau 1
  basis  |  s1  s2    s3  x1   x2   x3  |   -b  ratio
  s1     |   1   0  -1/4   0  3/4  5/2  |  -21   42/5
  s2     |   0   1  -1/2   0  3/2  [4]  |   -6    3/2
  x1     |   0   0   1/4   1  1/4  1/2  |   -9     18
  z      |   0   0  -3/4   0  1/4  1/2  |   27
x3 enters (largest coefficient, 1/2); s2 leaves (least ratio, 3/2).""" in steps(
        sheetlp.load(case("workshop"))
    )


@pytest.mark.parametrize(
    ("style", "line"),
    [
        ("z-top", "z | 0 0 1/6 0 1/6 2/3 | 28"),
        ("cj-zj", "zj | 3 1 13/6 0 1/6 2/3 | 28"),
        ("dictionary", "ζ = 28 - 1/6 x3 - 1/6 s2 - 2/3 s3"),
    ],
)
def test_the_last_objective_in_each_style(style, line):
    assert line in [
        " ".join(each.split()) for each in steps(sheetlp.load(case("workshop")), style=style).splitlines()
    ]


@pytest.mark.parametrize(
    ("minimize", "sign", "row", "stop"),
    [
        ("negate", "c-z", [0, -1, 2, 0], "row -z is positive"),
        ("negate", "z-c", [0, 1, -2, 0], "row -z is negative"),
        ("keep", "c-z", [0, 1, -2, 0], "row z is negative"),
        ("keep", "z-c", [0, -1, 2, 0], "row z is positive"),
    ],
)
def test_the_four_stopping_conventions(problem_from, tmp_path, minimize, sign, row, stop):
    (tmp_path / "ours.yaml").write_text(f"minimize: {minimize}\nobjective_sign: {sign}\n")
    problem = problem_from(MINIMUM + "options: {style: ours.yaml}")
    sheetlp.build(problem, tmp_path / "out.xlsx")
    assert named(openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True), "tableau_0")[-1] == row
    assert any(f"no coefficient in {stop}" in str(text) for text in stored(tmp_path / "out.xlsx").values())
    assert f"Optimal: no coefficient in {stop}" in steps(problem)


def test_a_style_names_the_slacks(tmp_path):
    (tmp_path / "ours.yaml").write_text("slack: x{next}\n")
    assert sheetlp.solve(case("workshop"), style=str(tmp_path / "ours.yaml"), pivots="x2:x5").pivots == [
        ("x2", "x5"),
        ("x1", "x6"),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("b_sied: left", "did you mean `b_side`?"),
        ("b_side: up", "ours.yaml:1:9"),
        ("slack: s{0.__class__}", "cannot name the slack variables"),
        ("costs: perhaps", "write `true` or `false`"),
    ],
)
def test_a_bad_style_is_refused(tmp_path, text, words):
    (tmp_path / "ours.yaml").write_text(text)
    with pytest.raises(sheetlp.InputError) as refusal:
        sheetlp.solve(case("workshop"), style=str(tmp_path / "ours.yaml"))
    assert words in str(refusal.value)


@needs_libreoffice
def test_mixed_styles_recalculate(tmp_path):
    paths = []
    choices = product(("above", "below"), ("minus", "plus"), ("two-phase", "big-m", "dual"))
    for number, (row, b, method) in enumerate(choices):
        style = tmp_path / "ours.yaml"
        style.write_text(
            f"objective_row: {row}\nb_sign: {b}\nb_side: left\nobjective_sign: z-c\nminimize: keep\n"
            "costs: true\ndictionary: true\n"
        )
        paths.append(tmp_path / f"{number}.xlsx")
        sheetlp.build(
            case("free-and-equality"),
            paths[-1],
            style=str(style),
            method=method,
            ties="perturb",
            free="split",
        )
    for path, copy in zip(paths, convert(paths, tmp_path / "out"), strict=True):
        assert_same_results(stored(path), stored(copy))
