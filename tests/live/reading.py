"""Read a live workbook as a person would: by the headings and labels around each tableau."""

import openpyxl
import pytest

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.style import load_style
from sheetlp.simplex.solver import run_simplex
from tests.workbooks import cells_of, named

ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")


class Live:
    """The results that a file stores."""

    def __init__(self, path):
        self.book = openpyxl.load_workbook(path, data_only=True)
        self.sheet = self.book["Tableaux"]
        self.status, self.objective = (named(self.book, name)[0][0] for name in ("status", "objective"))
        self.solution = named(self.book, "solution")[0]
        self.blocks = sum(name.startswith("tableau_") for name in self.book.defined_names) - 1

    def results(self):
        """Every cell that is not empty, the workings beyond the print area too."""
        cells = (cell for sheet in self.book for row in sheet.iter_rows() for cell in row)
        return {(c.parent.title, c.coordinate): c.value for c in cells if c.value not in (None, "")}

    def errors(self):
        return [place for place, value in self.results().items() if value in ERRORS]

    def tableau(self, number):
        """The numbers that it shows, as {(label, heading): number}."""
        rows = cells_of(self.book, f"tableau_{number}")
        header = rows[0][0].row - 1
        return {
            (self.sheet.cell(cell.row, 1).value, self.sheet.cell(header, cell.column).value): cell.value
            for row in rows
            for cell in row
            if cell.value not in (None, "")
        }

    def tableaux(self):
        return list(filter(None, map(self.tableau, range(self.blocks + 1))))

    def caption(self, number):
        return self.sheet.cell(drop_down(self.book, number).row + 1, 1).value

    def reply(self, number):
        return drop_down(self.book, number).offset(column=1).value


def drop_down(book, number):
    sheet = book["Tableaux"]
    cells = [sheet[str(each.sqref)] for each in sheet.data_validations.dataValidation]
    return sorted(cells, key=lambda cell: cell.row)[number]


def overrule(path, out, choices):
    """Save a copy with names in the drop-downs of some tableaux."""
    book = openpyxl.load_workbook(path)
    for number, name in choices.items():
        drop_down(book, number).value = name
    book.save(out)
    return out


def assert_path_of_solve(problem, live):
    """It shows the tableaux of the exact solver and no others, apart from the order of rows and columns."""
    style = load_style(problem.options)
    exact, found = list(run_simplex(problem, style.naming).tableaux()), live.tableaux()
    assert len(found) == len(exact)
    for number, (tableau, shown) in enumerate(zip(exact, found, strict=True)):
        shape = Arrangement(style, tableau)
        # A live tableau keeps the true objective's cj - zj label under the lift.
        true = Arrangement(style, tableau._replace(objectives=tableau.objectives[:1]))
        labels = {row: tableau.label(row) for row in range(len(tableau.rows))}
        labels |= {band.row: band.label for band in true.bands if band.kind == "objective"}
        expected = {
            (label, shape.heading(j)): float(shape.sign(row, j) * tableau.rows[row][j])
            for row, label in labels.items()
            for j in shape.columns
        }
        shown = {place: value for place, value in shown.items() if place[0] != "zj"}
        assert shown == pytest.approx(expected, rel=1e-9, abs=1e-9), f"tableau {number}"
