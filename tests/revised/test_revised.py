"""The revised method: the same pivots as the full tableau, from B⁻¹ and the original columns alone."""

import re
from itertools import cycle

import openpyxl
import pytest

import sheetlp
from sheetlp.notation.revised import Carried, iterations
from sheetlp.notation.style import load_style
from sheetlp.options import CHOICES
from sheetlp.simplex.solver import run_simplex
from tests import command
from tests.corpus import ROOT, case
from tests.libreoffice import convert, needs_libreoffice
from tests.oracles import assert_agrees_with_highs
from tests.random_problems import random_problem, with_options
from tests.workbooks import (
    answer_of,
    assert_same_results,
    by_formulas,
    cells_of,
    inputs_of,
    named,
    retype,
    stored,
)

STYLES = ("minus-b", "z-top", "cj-zj", "dictionary")


def varied(seed):
    return random_problem(
        seed,
        most=4,
        method="revised",
        style=STYLES[seed % 4],
        rule=CHOICES["rule"][seed % 5],
        ties=CHOICES["ties"][seed % 3],
        **dict.fromkeys(["free", "equalities"] * (seed % 7 == 0), "split"),
    )


def built(problem, path):
    sheetlp.build(problem, path, sheets="none")
    return path


def assert_carries_the_inverse(problem, path):
    style, book = load_style(problem.options), openpyxl.load_workbook(path, data_only=True)
    trace = run_simplex(problem, style.naming)
    for number, iteration in enumerate(iterations(trace, trace.form.tableau())):
        shape, tableau = Carried(style, iteration), iteration.tableau
        if rows := tableau.rows[: len(tableau.basis)]:
            exact = [[float(shape.sign(0, j) * row[j]) for j in shape.columns] for row in rows]
            assert named(book, f"tableau_{number}") == [pytest.approx(row, abs=1e-9) for row in exact]
            assert len(shape.variable_columns) == len(rows)
    assert f"tableau_{len(trace.steps) + 1}" not in book.defined_names


@pytest.mark.parametrize("seed", range(30))
def test_the_pivots_are_those_of_the_full_tableau(seed):
    problem = varied(seed)
    assert sheetlp.solve(problem) == sheetlp.solve(problem, method="lift")


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("revised")
    names = ("workshop", "free-and-equality", "lift-infeasible", "no-constraints-optimal", "unbounded")
    names += ("redundant-equality-transport", "infeasible-equalities-outside-box")
    problems = [varied(seed) for seed in range(5)]
    problems += [
        with_options(sheetlp.load(case(name)), method="revised", style=style)
        for name, style in zip(names, cycle(STYLES))
    ]
    return {built(problem, folder / f"{number}.xlsx"): problem for number, problem in enumerate(problems)}


def test_the_stored_results_are_exact(workbooks):
    for path, problem in workbooks.items():
        assert_agrees_with_highs(problem, *answer_of(path)[:2])
        assert_carries_the_inverse(problem, path)


@needs_libreoffice
def test_libreoffice_gets_the_stored_results_and_follows_new_inputs(workbooks, tmp_path):
    path, problem = list(workbooks.items())[5]
    dearer = problem._replace(objective=(4, 1, 2))
    other = problem._replace(objective=(3, 1, 9))
    edits = [retype(path, tmp_path / f"edit{k}.xlsx", **inputs_of(p)) for k, p in enumerate((dearer, other))]
    *results, followed, withdrawn = convert([*workbooks, *edits], tmp_path / "out")
    for path, result in zip(workbooks, results, strict=True):
        assert_same_results(stored(path), stored(result))
    assert answer_of(followed) == ("optimal", pytest.approx(36), pytest.approx([8, 4, 0]))
    assert answer_of(withdrawn)[0].startswith("no answer")


def test_the_further_sheets_read_the_last_tableau_as_ever(tmp_path):
    def figures(method):
        path = tmp_path / f"{method}.xlsx"
        sheetlp.build(case("graph-1"), path, method=method, ties="perturb", style="z-top")
        return {at: value for at, value in stored(path).items() if at[0] != "Tableaux"}

    revised = figures("revised")
    assert {"Dual", "Sensitivity", "Graph"} <= {sheet for sheet, _ in revised}
    assert_same_results(figures("lift"), revised)


def test_formulas_gets_the_stored_results(tmp_path):
    problem = with_options(sheetlp.load(case("graph-1")), method="revised")
    path = built(problem, tmp_path / "small.xlsx")
    assert_same_results(stored(path), by_formulas(path))


def test_each_block_is_the_two_formulas_read_from_the_entering_column(tmp_path):
    path = built(with_options(sheetlp.load(case("workshop")), method="revised"), tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(path)
    top = cells_of(book, "tableau_0")[0][0].row
    first, second, third = ([cell.value for cell in row] for row in cells_of(book, "tableau_1"))
    assert first[0] == f"=B{top}-B${top + 2}*$G{top}/$G${top + 2}"
    assert second[0] == f"=B{top + 1}-B${top + 2}*$G{top + 1}/$G${top + 2}"
    assert third[0] == f"=B{top + 2}/$G{top + 2}"
    assert book["Tableaux"][f"G{top - 1}"].value == "B⁻¹·x1"
    assert re.fullmatch(r"=SUMPRODUCT\(B\d+:D\d+,\$B\$\d+:\$D\$\d+\)", book["Tableaux"][f"G{top}"].value)


def test_steps_prints_the_revised_form():
    text = command.sheetlp("solve", ROOT / "samples/shadow-prices.yaml", "--steps", "--method", "revised")
    rows = [line.split() for line in text.stdout.splitlines()]
    assert ["basis", "|", "s1", "s2", "s3", "|", "-b", "|", "cB", "B⁻¹·cakes", "ratio", "eta"] in rows
    assert ["s3", "|", "0", "0", "1", "|", "-36", "|", "0", "[4]", "9", "1/4"] in rows
    assert ["prices", "|", "0", "1/6", "2/3", "|", "28", "|"] in rows
