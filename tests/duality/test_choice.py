"""Which sheets a workbook gets."""

import openpyxl
import pytest

import sheetlp
from tests.corpus import case


def tabs(tmp_path, problem, **options):
    built = sheetlp.build(problem, tmp_path / "out.xlsx", **options)
    return openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True).sheetnames[3:], built.warnings


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("workshop", {}, ["Dual", "Sensitivity"]),
        ("graph-1", {}, ["Graph", "Dual", "Sensitivity"]),
        ("no-constraints-unbounded", {"sheets": "dual"}, ["Dual"]),
        ("workshop", {"sheets": "none"}, []),
        ("workshop", {"sheets": "Problem, tableaux, answer"}, []),
        ("workshop", {"sheets": "SENSITIVITY", "solver": True}, ["Sensitivity", "Solver"]),
        ("workshop", {"sheets": "all"}, ["Dual", "Sensitivity", "Solver"]),
    ],
)
def test_sheets_come_where_they_apply(tmp_path, name, options, expected):
    assert tabs(tmp_path, case(name), **options) == (expected, [])


def test_a_sheet_that_cannot_apply_says_why(tmp_path, problem_from):
    names, warnings = tabs(tmp_path, problem_from("maximize: x"), sheets="graph,sensitivity,dual")
    assert names == ["Dual"]
    assert "two variables" in warnings[0] and "with an optimum" in warnings[1]


def test_an_unknown_sheet_gets_a_suggestion(tmp_path):
    with pytest.raises(sheetlp.InputError, match="did you mean `sensitivity`"):
        tabs(tmp_path, case("workshop"), sheets="dual,sensitivty")
    assert not (tmp_path / "out.xlsx").exists()


def test_a_large_problem_gets_them_only_when_asked(tmp_path, problem_from):
    terms = " + ".join(f"{j + 1} x{j}" for j in range(31))
    problem = problem_from(f"maximize: {terms}\nsubject_to: [{terms} <= 5]")
    assert tabs(tmp_path, problem)[0] == []
    assert tabs(tmp_path, problem, sheets="dual,sensitivity")[0] == ["Dual", "Sensitivity"]


def test_a_range_too_large_for_a_cell_costs_only_its_sheet(tmp_path, problem_from):
    problem = problem_from("minimize: x\nsubject_to: [1e-200 x <= 1e200]\noptions: {ratios: entering}")
    names, warnings = tabs(tmp_path, problem)
    assert names == ["Dual"] and "beyond 1e308" in warnings[-1]
