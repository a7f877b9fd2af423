"""A workbook that sheetlp built reads back as its problem, also after it is edited or saved again."""

from fractions import Fraction

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

import sheetlp
from sheetlp.read import load
from tests.libreoffice import convert, needs_libreoffice
from tests.random_problems import random_problem
from tests.read.reading import brief, names, notices, read, refusal

PROBLEM = """\
title: "=Week 3"
minimize: x/3 + 0.1 "oak table" - 22/7
subject_to:
  "#N/A": x + 1234567.891 "oak table" >= 1e-9
  =cmd: -2/997 x = 5e20
  long: 0.12345678901234567890123 x <= 123456789/987654323
bounds: [x free, -1/6 <= "oak table" <= 7]
"""
PLAIN = "max: 3 x + 2 y\nst:\n  wood: x + y <= 4\n  paint: x + 3 y <= 6\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    sheetlp.build(read(PROBLEM), folder / "odd.xlsx")
    sheetlp.build(read(PLAIN), folder / "plain.xlsx")
    return folder


@pytest.fixture
def book(folder):
    return openpyxl.load_workbook(folder / "plain.xlsx")


def cell(book, name, row=0, column=0):
    """A cell by its distance from the start of a name."""
    [(title, cells)] = book.defined_names[name].destinations
    return book[title][cells.replace("$", "").split(":")[0]].offset(row, column)


def test_random_problems_come_back(tmp_path):
    for seed in range(25):
        sheetlp.build(random_problem(seed), tmp_path / "p.xlsx")
        assert load(tmp_path / "p.xlsx") == random_problem(seed), seed


def test_fractions_and_odd_names_come_back(folder):
    assert load(folder / "odd.xlsx") == read(PROBLEM)
    assert read(openpyxl.load_workbook(folder / "odd.xlsx")) == read(PROBLEM)


@needs_libreoffice
def test_after_libreoffice_saves_it(folder, tmp_path):
    [saved] = convert([folder / "odd.xlsx"], tmp_path)
    assert load(saved) == read(PROBLEM)


def test_a_number_too_long_for_a_cell_is_taken_from_the_listing_until_it_is_retyped(book):
    sheet, entry = book["Problem"], cell(book, "input_rhs")
    sheet["B40"], sheet["C40"] = f"={entry.coordinate}", "4.00000000000000000001"
    book.defined_names.add(DefinedName("problem_exact", attr_text="Problem!$B$40"))
    assert read(book).constraints[0].rhs == 4 + Fraction(1, 10**20)
    entry.value = 5
    assert read(book).constraints[0].rhs == 5


def test_edits(book):
    cell(book, "problem_sense").value = "Minimise"
    cell(book, "problem_variables").value = "tables"
    cell(book, "input_objective").value = "=1/3"
    cell(book, "input_objective", 0, 1).value = "2/7"
    cell(book, "input_matrix").value = None
    cell(book, "problem_relations").value = ">="
    cell(book, "input_rhs").value = f"=SUM({cell(book, 'input_rhs', 1).coordinate},1)/3"
    problem = read(book)
    assert brief(problem) == "min 1/3 2/7 | 0 1 >= 7/3 | 1 3 <= 6"
    assert names(problem.variables) == ["tables", "y"]


def test_rows_and_columns_added_at_the_edge_are_read(book):
    sheet, last = book["Problem"], cell(book, "input_matrix", 1, 1)
    row, column, header = last.row + 1, last.column + 1, cell(book, "problem_variables").row
    for merged in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(merged))
    sheet.insert_rows(row, 2)
    sheet.insert_cols(column)
    sheet.cell(header, column, "w")
    for at, value in enumerate(["glue", 1, None, 5, "=", 2], 1):
        sheet.cell(row, at, value)
    for at, value in enumerate(["Lower bound", "none", None, 1], 1):
        sheet.cell(row + 1, at, value)
    problem = read(book)
    assert brief(problem) == "max 3 2 0 | 1 1 0 <= 4 | 1 3 0 <= 6 | 1 0 5 = 2 | x in .. | w in 1.."
    assert "`y` has an empty lower bound" in notices(problem)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("input_matrix", "two", "`two` is not a number"),
        ("input_rhs", "=1/0", "divides by zero"),
        ("problem_relations", None, "no relation"),
        ("problem_variables", "y", "two columns are called `y`"),
        ("problem_variables", None, "no name"),
        ("problem_sense", "most", "not a value of the sense"),
    ],
)
def test_bad_edits_are_refused(book, name, value, words):
    cell(book, name).value = value
    message = refusal(book)
    assert words in message and "p.xlsx:Problem!" in message
