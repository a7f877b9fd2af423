"""The further sheets: as stored, as recalculated, and after the inputs are retyped."""

from itertools import pairwise

import ironcalc
import openpyxl
import pytest

import sheetlp
from tests.corpus import case
from tests.duality.claims import assert_claims, assert_graph
from tests.duality.reading import further, grid, table
from tests.duality.test_ranging import WAYS
from tests.libreoffice import convert, needs_libreoffice
from tests.random_problems import random_problem
from tests.workbooks import assert_same_results, by_formulas, inputs_of, retype, stored

STYLES = ("minus-b", "z-top", "cj-zj", "dictionary")
PLANE = "maximize: 3x + 5y\nsubject_to: [x <= 4, 2y <= 12, 3x + 2y <= 18]"
MIXED = "minimize: 2x + 3y - w + 1\nsubject_to: [x + y + w >= 4, x - y = 1]\nbounds: [y free, -1 <= w <= 2]"
TEXTS = {
    "plane": PLANE,
    "mixed": MIXED,
    "degenerate": "maximize: x + y\nsubject_to: [x + y <= 4, x <= 2, y <= 2]",
    "strip": "maximize: x - y\nsubject_to: [x - y <= 1, x - y >= -2]\nbounds: [x free, y free]",
    "point": "maximize: x\nsubject_to: [0.1x + 0.1y = 0.3, x - y = 1]",
    "ray": "maximize: x + y\nsubject_to: [x - y <= 1]",
    "empty": "minimize: x + y\nsubject_to: [x + 2y >= 9]\nbounds: [1 <= x <= 2, y <= 3]",
    "blend": "maximize: z\nsubject_to: [x <= 2y, y <= 2x, x + y <= 6, z <= 1]",
    "crossed": "maximize: x\nbounds: [3 <= x <= 1]",
    "bare": "maximize: 4 - x",
}
# The workbook, and the replacements in its text that the retyped inputs amount to.
FOLLOWED = {
    "numbers": ("plane", {"3x + 5y": "3.5x + 4y", "18": "19", "2y <= 12": "2.5y <= 12"}),
    "now degenerate": ("plane", {"18": "24"}),
    "relation": ("mixed", {"x - y = 1": "x - y <= 1"}),
    "bounds": ("mixed", {"-1 <= w <= 2": "-2 <= w <= 2.5", ">= 4": ">= 5"}),
}
TIED = {"more optima": ("plane", {"3x + 5y": "3x + 2y"})}
BROKEN = {"other corner": ("plane", {"3x + 5y": "9x + y"}), "no corner": ("plane", {"18": "-6"})}


def loaded(folder, text):
    (folder / "problem.yaml").write_text(text)
    return sheetlp.load(folder / "problem.yaml")


def all_inputs(problem):
    inputs = inputs_of(problem) | {"problem_relations": [[row.relation] for row in problem.constraints]}
    if not all(variable.is_plain for variable in problem.variables):
        for side in ("lower", "upper"):
            bounds = (getattr(variable, side) for variable in problem.variables)
            inputs[f"problem_{side}"] = [["none" if bound is None else bound for bound in bounds]]
    return inputs


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Problems and their workbooks by name."""
    folder = tmp_path_factory.mktemp("built")
    problems = {name: loaded(folder, text) for name, text in TEXTS.items()}
    problems["workshop"] = sheetlp.load(case("workshop"))
    for seed in range(4):
        problems[f"random{seed}"] = random_problem(
            seed, **WAYS[seed * 29 % len(WAYS)], style=STYLES[seed % 4]
        )
    for name, problem in problems.items():
        sheetlp.build(problem, folder / f"{name}.xlsx", sheets="all")
    return {name: (problem, folder / f"{name}.xlsx") for name, problem in problems.items()}


@pytest.fixture(scope="module")
def edited(built, tmp_path_factory):
    folder, books = tmp_path_factory.mktemp("edited"), {}
    for name, (source, changes) in (FOLLOWED | TIED | BROKEN).items():
        text = TEXTS[source]
        for old, new in changes.items():
            text = text.replace(old, new)
        problem = loaded(folder, text)
        books[name] = problem, retype(built[source][1], folder / f"{name}.xlsx", **all_inputs(problem))
    books["text"] = None, retype(built["plane"][1], folder / "text.xlsx", input_matrix=[["a", 1]] * 3)
    books["new bound"] = (
        None,
        retype(built["mixed"][1], folder / "new bound.xlsx", problem_upper=[[1.75, "none", 2]]),
    )
    return books


@pytest.fixture(scope="module")
def recalculated(built, edited, tmp_path_factory):
    books = built | edited
    paths = convert([path for _, path in books.values()], tmp_path_factory.mktemp("recalculated"))
    return {name: further(stored(path)) for name, path in zip(books, paths, strict=True)}


def errors(results):
    return [place for place, value in results.items() if str(value).startswith(("#", "Err:"))]


@needs_libreoffice
def test_libreoffice_gets_the_exact_figures(built, recalculated):
    for name, (problem, path) in built.items():
        assert_same_results(further(stored(path)), recalculated[name])
        assert_claims(recalculated[name], problem)
        assert not errors(recalculated[name])


@needs_libreoffice
@pytest.mark.parametrize("name", FOLLOWED)
def test_the_sheets_follow_an_edit(edited, recalculated, name):
    problem = edited[name][0]
    assert_claims(recalculated[name], problem)
    assert not errors(recalculated[name])


@needs_libreoffice
def test_an_edit_that_makes_a_tie_shows_the_other_optimum(recalculated):
    results = recalculated["more optima"]
    assert "more optima" in results["Sensitivity", "A2"]
    rows = table(results, "Sensitivity", "Variable Cells", 7, below=2)
    assert [(row[1], row[6]) for row in rows] == [(2, 4), (6, 3)]
    assert [row[0] for row in table(results, "Graph", "corner", 5) if row[4] == "optimal"] == ["C", "D"]


@needs_libreoffice
@pytest.mark.parametrize("name", [*BROKEN, "text"])
def test_without_a_proof_only_the_problem_and_its_region_show(edited, recalculated, name):
    results, problem = recalculated[name], edited[name][0]
    assert not errors(results)
    assert not [value for value in grid(results, "Sensitivity").values() if not isinstance(value, str)]
    assert "no optimum" in results["Sensitivity", "A2"] and ("Sensitivity", "A3") not in results
    assert "proves nothing" in results["Dual", "A2"]
    assert table(results, "Dual", "solution", 3, below=0) == [["solution", None, None]]
    assert {x for _, x in table(results, "Graph", "point of", 2)} == {None}
    if problem:
        assert_graph(results, problem, is_proved=False)
    else:
        assert "nothing to draw" in results["Graph", "A2"]


@needs_libreoffice
def test_a_new_bound_narrows_the_ranges_and_outdates_the_dual_and_solver(recalculated):
    before, after = (
        table(recalculated[name], "Sensitivity", "Constraints", 6, 2) for name in ("mixed", "new bound")
    )
    assert (before[0][4], after[0][4]) == ("∞", pytest.approx(0.5))
    assert "changes the shape" in recalculated["new bound"]["Dual", "A2"]
    assert "Solver's dialog" in recalculated["new bound"]["Solver", "A3"]
    assert ("Solver", "A3") not in recalculated["bounds"]


def test_formulas_agrees(tmp_path):
    sheetlp.build(
        loaded(tmp_path, "maximize: x + 2y\nsubject_to: [x + 2y <= 3]"), tmp_path / "a.xlsx", solver=True
    )
    assert_same_results(further(stored(tmp_path / "a.xlsx")), further(by_formulas(tmp_path / "a.xlsx")))


@pytest.mark.parametrize("name", ["plane", "mixed"])
def test_ironcalc_agrees(built, tmp_path, name):
    model = ironcalc.load_from_xlsx(str(built[name][1]), "en", "UTC")
    model.evaluate()
    model.save_to_xlsx(str(tmp_path / "out.xlsx"))
    assert_same_results(further(stored(built[name][1])), further(stored(tmp_path / "out.xlsx")))


def test_the_solver_model_is_the_problem(built):
    for problem, path in (
        built[name] for name in ("workshop", "mixed", "empty", "bare", "random0", "random3")
    ):
        model = sheetlp.load(path, sheet="Solver")
        assert (model.sense, model.objective) == (problem.sense, pytest.approx(problem.objective))
        assert [variable.name for variable in model.variables] == [
            variable.name for variable in problem.variables
        ]
        found, expected = sheetlp.solve(model), sheetlp.solve(problem)
        assert (found.status, found.objective) == (expected.status, expected.objective)


def test_the_chart_draws_the_cells_that_it_stores(built):
    path = built["plane"][1]
    sheet = openpyxl.load_workbook(path, data_only=True)["Graph"]
    (chart,), drawn = sheet._charts, {}
    for series in chart.series:
        points = []
        for reference in (series.xVal.numRef, series.yVal.numRef):
            cells = sheet[reference.f.partition("!")[2].replace("$", "")]
            values = [cell.value for (cell,) in cells] if isinstance(cells, tuple) else [cells.value]
            assert [float(point.v) for point in reference.numCache.pt] == pytest.approx(values)
            points.append(values)
        drawn.setdefault(series.tx.v, []).append(list(zip(*points, strict=True)))
    assert drawn["simplex path"][0] == [(0, 0), (0, 6), (2, 6)]
    ring = [(0, 0), (4, 0), (4, 3), (2, 6), (0, 6), (0, 0)]
    assert sorted(drawn["feasible region"]) == sorted(map(list, pairwise(ring)))
    assert [3 * x + 5 * y for x, y in drawn["objective"][0]] == pytest.approx([36, 36])
    assert [x for x, _ in drawn["c1"][0][::4]] == [4, 4]
    assert all(x <= 4 and y <= 6 and 3 * x + 2 * y <= 18 + 1e-9 for x, y in drawn["hatching"][0])
    assert len(set(drawn["hatching"][0])) > 40


def test_axes_of_very_different_scales_leave_no_error(tmp_path):
    problem = loaded(tmp_path, "maximize: x + y\nsubject_to: [1e-150x + 1e150y <= 1e100, x <= 1e200]")
    sheetlp.build(problem, tmp_path / "a.xlsx", sheets="graph")
    results = further(stored(tmp_path / "a.xlsx"))
    assert len(table(results, "Graph", "corner", 1)) == 4 and not errors(results)


def test_a_chart_has_the_same_bytes_each_time(built, tmp_path):
    problem, path = built["ray"]
    sheetlp.build(problem, tmp_path / "again.xlsx", sheets="all")
    assert (tmp_path / "again.xlsx").read_bytes() == path.read_bytes()
