"""Finds the tables of the further sheets by their headings, in results as `stored` gives them."""

from openpyxl.utils.cell import coordinate_to_tuple

FURTHER = ("Graph", "Dual", "Sensitivity", "Solver")


def grid(results, sheet):
    return {coordinate_to_tuple(at): value for (title, at), value in results.items() if title == sheet}


def further(results):
    return {place: value for place, value in results.items() if place[0] in FURTHER}


def table(results, sheet, label, width, below=1):
    """The rows that start `below` a label in column A, down to the first that has no name."""
    cells = grid(results, sheet)
    row = min(row for (row, column), value in cells.items() if column == 1 and value == label) + below
    rows = []
    while (row, 1) in cells:
        rows.append([cells.get((row, column)) for column in range(1, width + 1)])
        row += 1
    return rows


def beside(results, sheet, label):
    return table(results, sheet, label, 2, below=0)[0][1]
