"""Read, edit and recalculate built workbooks."""

from contextlib import closing
from fractions import Fraction

import openpyxl
import pytest
from openpyxl.utils import rows_from_range

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.style import load_style
from sheetlp.simplex.solver import run_simplex


def stored(path):
    """The results that a file stores, as {(sheet, address): value}, with empty text left out."""
    with closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
        return {(c.parent.title, c.coordinate): c.value for c in cells if c.value not in (None, "")}


def by_formulas(path):
    """The same, as the `formulas` package computes it from the formulas alone."""
    import formulas
    import schedula

    titles = {title.upper(): title for title in openpyxl.load_workbook(path, read_only=True).sheetnames}
    results = {}
    for key, cells in formulas.ExcelModel().loads(str(path)).finish().calculate().items():
        sheet, _, address = str(key).rpartition("!")
        title = titles.get(sheet.strip("'").partition("]")[2].upper())
        if (
            title
            and ":" not in address
            and (value := cells.value[0, 0]) is not schedula.EMPTY
            and value != ""
        ):
            results[title, address] = value
    return results


def cells_of(book, name):
    """The cells of a defined name, as a list of rows."""
    ((title, address),) = book.defined_names[name].destinations
    cells = book[title][address.replace("$", "")]
    return [list(row) for row in cells] if isinstance(cells, tuple) else [[cells]]


def named(book, name, results=None):
    """The values of a defined name, as rows: those in `results` if given, and else the book's own."""
    if results is None:
        return [[None if cell.value == "" else cell.value for cell in row] for row in cells_of(book, name)]
    ((title, area),) = book.defined_names[name].destinations
    return [[results.get((title, address)) for address in row] for row in rows_from_range(area)]


def answer_of(path):
    """The stored status, objective and solution."""
    with closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        return named(book, "status")[0][0], named(book, "objective")[0][0], named(book, "solution")[0]


def retype(path, out, **inputs):
    """Save a copy in which defined names hold new values, each given as rows."""
    book = openpyxl.load_workbook(path)
    for name, rows in inputs.items():
        for cells, values in zip(cells_of(book, name), rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                cell.value = float(value) if isinstance(value, Fraction) else value
                if value == "=":
                    cell.data_type = "s"
    book.save(out)
    return out


def inputs_of(problem):
    """All the numbers of a problem, as `retype` takes them."""
    inputs = {"input_objective": [problem.objective], "problem_constant": [[problem.constant]]}
    if problem.constraints:
        inputs["input_matrix"] = [row.coefficients for row in problem.constraints]
        inputs["input_rhs"] = [[row.rhs] for row in problem.constraints]
    return inputs


def assert_same_results(expected, found):
    """Two sets of results agree in every cell."""
    for place in expected.keys() | found.keys():
        value = expected.get(place)
        is_number = isinstance(value, int | float)
        if found.get(place) != value:
            assert found.get(place) == (pytest.approx(value, rel=1e-9, abs=1e-9) if is_number else value), (
                place
            )


def assert_exact_tableaux(problem, path, results):
    """Each `tableau_k` holds the solver's exact tableau, in the order and signs of the style."""
    style, book = load_style(problem.options), openpyxl.load_workbook(path, read_only=True)
    trace = run_simplex(problem, style.naming)
    for number, tableau in enumerate(trace.tableaux()):
        shape = Arrangement(style, tableau)
        bands = [band for band in shape.bands if band.kind != "sum"]
        for band, found in zip(bands, named(book, f"tableau_{number}", results), strict=True):
            if band.kind != "prices":
                exact = [shape.sign(band.row, j) * tableau.rows[band.row][j] for j in shape.columns]
                assert found == pytest.approx([float(entry) for entry in exact], rel=1e-9, abs=1e-9)
    assert f"tableau_{len(trace.steps) + 1}" not in book.defined_names
