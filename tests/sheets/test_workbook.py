"""What a built workbook holds, read without recalculating it."""

import time
import zipfile
from fractions import Fraction
from itertools import pairwise

import openpyxl
import pytest
from openpyxl.formula.translate import Translator

import sheetlp
from sheetlp import workbook
from sheetlp.problem import Constraint, Problem, Variable
from sheetlp.sheets.kit.numbers import DECIMALS, FRACTIONS
from tests.corpus import case
from tests.workbooks import answer_of, cells_of, named, stored


@pytest.fixture
def build(tmp_path):
    def build(problem, **options):
        sheetlp.build(problem, tmp_path / "out.xlsx", **options)
        return tmp_path / "out.xlsx"

    return build


def test_the_three_tableaux_of_the_running_example(build):
    book = openpyxl.load_workbook(build(case("two-formulas")), data_only=True)
    assert book.sheetnames[:3] == ["Problem", "Tableaux", "Answer"]
    assert [named(book, f"tableau_{number}") for number in range(3)] == [
        [[1, 0, 2, -1, 1, -2], [0, 1, 1, 2, -1, -1], [0, 0, 1, 1, 2, 0]],
        [[1, 0, 2, -1, 1, -2], [1, 1, 3, 1, 0, -3], [-2, 0, -3, 3, 0, 4]],
        [[2, 1, 5, 0, 1, -5], [1, 1, 3, 1, 0, -3], [-5, -3, -12, 0, 0, 13]],
    ]
    assert [named(book, name) for name in ("input_objective", "input_matrix", "input_rhs", "tolerance")] == [
        [[1, 1, 2]],
        [[2, -1, 1], [1, 2, -1]],
        [[2], [1]],
        [[1e-9]],
    ]
    assert [named(book, name) for name in ("status", "objective", "solution")] == [
        [["optimal"]],
        [[13]],
        [[0, 3, 5]],
    ]


@pytest.mark.parametrize(
    ("style", "first"),
    [
        ("z-top", [[-2, 3, 0, 0, 0], [1, 1, 1, 0, 7], [1, -2, 0, 1, 4]]),
        ("dictionary", [[2, -3, 0, 0, 0], [1, 1, 1, 0, 7], [1, -2, 0, 1, 4]]),
        ("cj-zj", [[1, 1, 1, 0, 7], [1, -2, 0, 1, 4], [0, 0, 0, 0, 0], [-2, 3, 0, 0, 0]]),
    ],
)
def test_the_first_tableau_of_a_minimum_in_each_style(build, style, first):
    book = openpyxl.load_workbook(build(case("free-and-equality"), style=style), data_only=True)
    assert named(book, "tableau_0") == first


def is_pivot_block(old, new):
    """Whether, for some pivot in the old block, the new one is the two formulas filled and nothing else."""
    if len(old) != len(new):
        return False
    for row, pivot in ((i, cell) for i, cells in enumerate(old) for cell in cells):
        first, z, y, x = old[0][0].column_letter, pivot.column_letter, pivot.row, old[0][0].row
        elimination = Translator(f"={first}{x}-{first}${y}*${z}{x}/${z}${y}", new[0][0].coordinate)
        division = Translator(f"={first}{y}/${z}{y}", new[row][0].coordinate)
        expected = (
            (cell.value, (division if i == row else elimination).translate_formula(cell.coordinate))
            for i, cells in enumerate(new)
            for cell in cells
        )
        if all(found == wanted for found, wanted in expected):
            return True
    return False


@pytest.mark.parametrize("style", ["minus-b", "z-top"])
@pytest.mark.parametrize("method", ["lift", "auxiliary", "two-phase", "big-m", "rotate", "dual"])
def test_every_pivot_is_the_two_formulas(method, style, tmp_path):
    built = sheetlp.build(case("lift-feasible"), tmp_path / "out.xlsx", method=method, style=style)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    blocks = [cells_of(book, f"tableau_{number}") for number in range(built.tableaux)]
    others = [new for old, new in pairwise(blocks) if not is_pivot_block(old, new)]
    assert len(blocks) - 1 - len(others) == len(built.solution.pivots)
    (dropping,) = others
    assert all(cell.value[0] == "=" and cell.value[1:].isalnum() for row in dropping for cell in row)


def test_the_first_tableau_refers_to_the_problem_sheet(build):
    book = openpyxl.load_workbook(build(case("two-formulas")))
    assert named(book, "tableau_0")[0] == [
        1,
        0,
        "=Problem!B10",
        "=Problem!C10",
        "=Problem!D10",
        "=-Problem!F10",
    ]


def test_captions_and_the_ratio_grid(build):
    path = build(case("two-formulas"))
    book, texts = openpyxl.load_workbook(path), list(stored(path).values())
    top = cells_of(book, "tableau_0")[0][0].row
    assert "From the pivot above: x3 enters (largest coefficient, 2); s1 leaves (least ratio, 2)." in texts
    fill = f"Fill =B{top + 1}-B${top}*$F{top + 1}/$F${top} over the block, then =B{top}/$F{top} along row x3."
    assert fill in texts
    assert book["Tableaux"][f"J{top}"].value == f'=IF(B{top}>tolerance,-$G{top}/B{top},"")'
    grid = openpyxl.load_workbook(path, data_only=True)["Tableaux"][f"I{top}:N{top + 3}"]
    assert [[cell.value or None for cell in row] for row in grid] == [
        ["s1", 2, None, 1, None, 2],
        ["s2", None, 1, 1, 0.5, None],
        ["least", None, None, 1, 0.5, 2],
        ["gain", None, None, 1, 0.5, 4],
    ]


def test_ratios_of_the_entering_column_only(build):
    sheet = openpyxl.load_workbook(build(case("two-formulas"), ratios="entering"))["Tableaux"]
    tests = [cell for row in sheet.iter_rows() for cell in row if ">tolerance,-$" in str(cell.value)]
    assert [cell.column_letter for cell in tests] == ["J"] * 4


def test_big_m_is_readable(build):
    assert {"-1 + 6M", "-1 + 10M", "-M"} <= set(stored(build(case("campaign"), method="big-m")).values())


def test_splitting_is_shown_step_by_step(build):
    texts = list(stored(build(case("free-and-equality"), free="split", equalities="split")).values())
    rows = [
        "x1 + x2' - x2'' = 7",
        "x1 + x2' - x2'' ≥ 7",
        "-x1 - x2' + x2'' ≤ -7",
        "-x1 - x2' + x2'' + s2 = -7",
    ]
    assert [text for text in texts if text in rows] == rows


def test_users_text_stays_text(build):
    names = ["=cmd|' /C calc'!A0", "#N/A", '<b> & "x"', "007", "@sum", "TRUE", "é" * 300]
    one = (Fraction(1),)
    rows = tuple(Constraint(name, one, ">=", Fraction(i)) for i, name in enumerate(names))
    path = build(Problem("minimize", one, (Variable('=x"Answer!'),), rows, title="=1+1"))
    book = openpyxl.load_workbook(path)
    cells = [row[0] for name in ("problem_title", "problem_constraints") for row in cells_of(book, name)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in ["=1+1", *names]]
    assert answer_of(path)[:2] == ("optimal", 6)


def test_control_characters_do_not_break_the_file(build):
    problem = Problem("minimize", (Fraction(1),), (Variable("x\x01"),), title="bell\x07")
    assert "bell_x0007_" in zipfile.ZipFile(build(problem)).read("xl/worksheets/sheet1.xml").decode()
    assert answer_of(build(problem))[:2] == ("optimal", 0)


def test_the_same_input_gives_the_same_bytes_at_another_time(build, monkeypatch):
    first = build(case("campaign")).read_bytes()
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert build(case("campaign")).read_bytes() == first


def test_no_printed_page_splits_a_tableau(build):
    book = openpyxl.load_workbook(build(case("klee-minty-4")))
    breaks = [each.id for each in book["Tableaux"].row_breaks.brk]
    assert len(breaks) > 3
    for number in range(16):
        rows = cells_of(book, f"tableau_{number}")
        assert not any(rows[0][0].row - 2 <= row < rows[-1][0].row for row in breaks)
    assert book["Tableaux"].freeze_panes == "B1"


@pytest.mark.parametrize(
    ("numbers", "value", "shown"),
    [
        (FRACTIONS, "6/3", "General"),
        (FRACTIONS, "-33/4", "?/?"),
        (FRACTIONS, "1/13", "?/??"),
        (FRACTIONS, "1/1001", "0.000E+00"),
        (FRACTIONS, "500/1001", "0.0000"),
        (FRACTIONS, "1000000000/997", "0.00"),
        (FRACTIONS, "5000003/4", "0.00"),
        (DECIMALS, "1/2", "0.0000"),
    ],
)
def test_a_format_never_misstates_a_fraction(numbers, value, shown):
    assert numbers.show(*Fraction(value).as_integer_ratio())[1].removesuffix("_)_)") == shown


def test_a_workbook_too_large_is_refused_with_a_way_out(build, monkeypatch, tmp_path):
    monkeypatch.setattr(workbook, "MAX_CELLS", 150)
    with pytest.raises(sheetlp.InputError, match="--ratios entering"):
        build(case("workshop"))
    assert not list(tmp_path.iterdir())
    assert answer_of(build(case("workshop"), ratios="entering"))[1] == 28
    monkeypatch.setattr(workbook, "MAX_TABLEAUX", 3)
    with pytest.raises(sheetlp.InputError, match="more than 3 tableaux"):
        build(case("workshop"), ratios="entering")


def test_numbers_beyond_a_double_are_refused(build, tmp_path):
    row = Constraint("limit", (Fraction(1, 10**200),), "<=", Fraction(10**200))
    with pytest.raises(sheetlp.InputError, match="cannot hold"):
        build(Problem("maximize", (Fraction(1),), (Variable("x"),), (row,)))
    assert not list(tmp_path.iterdir())


def test_a_bad_what_if_is_refused_even_without_its_sheet(build, problem_from):
    with pytest.raises(sheetlp.InputError, match="nothing"):
        build(problem_from("minimize: x\nwhat_if:\n  - cost: {nothing: 2}"), sheets="none")


def test_stored_results_are_exact_where_a_check_overflows_in_doubles(problem_from, tmp_path):
    built = sheetlp.build(problem_from("max: x + y\nsubject_to: [x + y <= 1e160]"), tmp_path / "out.xlsx")
    assert "may not reach the exact answer" in built.warnings[0]
    assert answer_of(tmp_path / "out.xlsx")[:2] == ("optimal", 1e160)


def test_long_names_keep_within_what_excel_allows(problem_from, tmp_path):
    name = "n" * 300
    sheetlp.build(
        problem_from(f"max: {name}\nst: [{name} <= 1]"), tmp_path / "long.xlsx", live=True, blocks=2
    )
    for sheet in openpyxl.load_workbook(tmp_path / "long.xlsx"):
        assert max(column.width for column in sheet.column_dimensions.values()) <= 255
        assert all(":" in merge.coord for merge in sheet.merged_cells.ranges)


def test_a_number_that_an_edit_makes_large_is_still_drawn(problem_from, tmp_path):
    """LibreOffice draws a fraction past 2^32 as #FMT, and any program draws too long a number as ###."""
    sheetlp.build(problem_from("max: x\nst: [x <= 1]"), tmp_path / "out.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
    sheet = workbook["Answer"]
    tests = [rule.formula[0] for area in sheet.conditional_formatting for rule in area.rules]
    assert next(test for test in tests if "TEXT(" in test or test.endswith(">=1000000")).startswith("ABS(")
    [(_, address)] = workbook.defined_names["objective"].destinations
    assert sheet[address.replace("$", "")].alignment.shrink_to_fit
