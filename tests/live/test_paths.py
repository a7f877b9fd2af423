"""The results that a live workbook stores come from its own formulas, in exact numbers."""

import pytest

import sheetlp
from sheetlp.notation.style import built_in_styles
from sheetlp.sheets.book import NO_ANSWER
from sheetlp.sheets.live.limits import SUPPORTED
from sheetlp.simplex.solver import run_simplex
from tests.corpus import CASES, case
from tests.live.reading import Live, assert_path_of_solve
from tests.random_problems import random_problem, with_options


def build(problem, folder, spare=0):
    """With no more blocks than it needs, which keeps the test quick."""
    blocks = max(len(run_simplex(problem).steps), 1) + spare
    built = sheetlp.build(problem, folder / "live.xlsx", live=True, blocks=blocks)
    return built, Live(folder / "live.xlsx")


def assert_answer(live, solution):
    assert live.status == solution.status
    assert not live.errors()
    if solution.status == "optimal":
        assert live.objective == pytest.approx(float(solution.objective))
        assert live.solution == pytest.approx([float(value) for value in solution.variables.values()])
    else:
        assert live.objective is None
        assert set(live.solution) == {None}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_case_takes_the_path_of_solve(path, tmp_path):
    problem = sheetlp.load(path)
    built, live = build(problem, tmp_path)
    assert built.solution.status == CASES[path]["status"]
    assert_answer(live, built.solution)
    assert_path_of_solve(problem, live)
    assert (NO_ANSWER in built.warnings) == (path.stem == "tiny-right-hand-sides")


@pytest.mark.parametrize("seed", range(16))
def test_every_rule_and_style_takes_the_path_of_solve(seed, tmp_path):
    rule, style = SUPPORTED["rule"][seed % 4], list(built_in_styles())[seed // 4]
    problem = random_problem(seed, most=4, rule=rule, style=style, ties=SUPPORTED["ties"][seed % 3 == 0])
    built, live = build(problem, tmp_path, spare=1)
    assert_answer(live, built.solution)
    assert_path_of_solve(problem, live)


@pytest.mark.parametrize("name", ["cycling-beale", "cycling-chvatal"])
@pytest.mark.parametrize("options", [{"rule": "bland"}, {"ties": "bland"}], ids=str)
def test_blands_rules_do_not_cycle(name, options, tmp_path):
    problem = with_options(sheetlp.load(case(name)), **options)
    _, live = build(problem, tmp_path)
    assert live.status == "optimal"
    assert_path_of_solve(problem, live)


def test_a_style_file_with_every_choice_turned_round(tmp_path):
    (tmp_path / "style.yaml").write_text(
        "{objective_row: above, objective_sign: z-c, b_side: left, minimize: keep, costs: true, "
        "dictionary: true, slack: 'x{next}', objective: P}"
    )
    problem = with_options(sheetlp.load(case("campaign")), style=str(tmp_path / "style.yaml"))
    built, live = build(problem, tmp_path)
    assert_answer(live, built.solution)
    assert_path_of_solve(problem, live)


def test_the_zj_row_prices_each_column(tmp_path):
    _, live = build(with_options(sheetlp.load(case("workshop")), style="cj-zj"), tmp_path)
    prices = [value for (label, _), value in live.tableau(3).items() if label == "zj"]
    assert prices == pytest.approx([3, 1, 13 / 6, 0, 1 / 6, 2 / 3, 28])


def test_a_dictionary_lists_the_nonbasic_variables(tmp_path):
    _, live = build(with_options(sheetlp.load(case("workshop")), style="dictionary"), tmp_path)
    rows = [[value for value in row if value not in (None, "")] for row in live.sheet.values]
    last = [row for row in rows if "ζ =" in row][-1]
    start = last.index("ζ =") + 1
    assert last[start : start + 7] == pytest.approx([28, -1 / 6, " x3", -1 / 6, " s2", -2 / 3, " s3"])


def test_the_default_leaves_spare_blocks_which_are_empty(tmp_path):
    sheetlp.build(case("two-formulas"), tmp_path / "live.xlsx", live=True)
    live = Live(tmp_path / "live.xlsx")
    assert (live.blocks, len(live.tableaux())) == (16, 3)
    assert [live.caption(number) for number in range(4)] == [
        "x3 enters (largest coefficient); s1 leaves (least ratio).",
        "x2 enters (largest coefficient); s2 leaves (least ratio).",
        "Optimal: no coefficient in row z is positive, so no variable can improve the objective.",
        None,
    ]
    first_unused = next(row for row in live.sheet["A"] if row.value == "Tableau 2").row + 9
    printed = live.sheet[live.sheet.print_area.partition("!")[2].replace("$", "")]
    assert not any(cell.value not in (None, "") for row in printed[first_unused - 1 :] for cell in row)


def test_running_out_of_blocks_is_said(tmp_path):
    built = sheetlp.build(case("klee-minty-4"), tmp_path / "live.xlsx", live=True, blocks=2)
    live = Live(tmp_path / "live.xlsx")
    assert live.status.startswith("no answer: the blocks ran out")
    assert live.objective is None
    assert built.warnings == ["The blocks run out before the answer, which takes `--blocks 15`."]


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        sheetlp.build(case("lift-infeasible"), tmp_path / name, live=True, blocks=2, style="dictionary")
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
