"""A workbook under a student's hands: cells are written one by one, and worked out exactly as they go."""

import re
from fractions import Fraction

from openpyxl import Workbook
from openpyxl.utils import get_column_letter, range_boundaries

_REFERENCE = re.compile(r"(?:(\w+)!)?\$?([A-Z]+)\$?(\d+)(?::\$?([A-Z]+)\$?(\d+))?|(\d+\.?\d*)")


def ref(cell, seen_from=None, lock=""):
    """The address of a cell. `lock` has `c` for a $ on the column and `r` for one on the row."""
    sheet, row, column = cell
    prefix = f"{sheet}!" if seen_from and seen_from[0] != sheet else ""
    return f"{prefix}{'$' * ('c' in lock)}{get_column_letter(column)}{'$' * ('r' in lock)}{row}"


def literal(number):
    number = Fraction(number)
    return str(number) if number.denominator == 1 and number >= 0 else f"({number})"


def rounded(number, places):
    """As spreadsheets do it: a half goes away from 0, and not to the even digit."""
    unit = Fraction(1 if number > 0 else -1, 10 ** int(places))
    return unit * int(number / unit + Fraction(1, 2))


class Paper:
    def __init__(self):
        self.cells = {}
        self._values = {}

    def __setitem__(self, cell, content):
        self.cells[cell] = content
        self._values.clear()

    def value(self, cell):
        """The exact value. It raises ArithmeticError where a spreadsheet would show an error."""
        if cell not in self._values:
            self._values[cell] = None
            self._values[cell] = self._work_out(cell)
        if self._values[cell] is None:
            raise ArithmeticError("circular")
        return self._values[cell]

    def _work_out(self, cell):
        content = self.cells.get(cell, 0)
        if not isinstance(content, str):
            return Fraction(content)
        if not content.startswith("="):
            if not re.fullmatch(r"-?\d+/\d+", content):
                raise ArithmeticError("text")
            return Fraction(content)
        operands = []

        def operand(found):
            operands.append(Fraction(found[6]) if found[6] else self._area(found[1] or cell[0], found))
            return f"v[{len(operands) - 1}]"

        functions = {
            "SUMPRODUCT": lambda a, b: sum(x * y for x, y in zip(a, b, strict=True)),
            "ROUND": rounded,
        }
        return eval(_REFERENCE.sub(operand, content[1:]), {**functions, "v": operands})

    def _area(self, sheet, found):
        corners = f"{found[2]}{found[3]}:{found[4] or found[2]}{found[5] or found[3]}"
        left, top, right, bottom = range_boundaries(corners)
        cells = [(sheet, row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
        if not found[4]:
            return self.value(cells[0])
        is_text = (isinstance(c, str) and c[0] != "=" for c in (self.cells.get(cell) for cell in cells))
        return [0 if text else self.value(cell) for cell, text in zip(cells, is_text, strict=True)]

    def save(self, path):
        book = Workbook()
        book.remove(book.active)
        for (sheet, row, column), content in self.cells.items():
            if sheet not in book:
                book.create_sheet(sheet)
            book[sheet].cell(row, column, float(content) if isinstance(content, Fraction) else content)
        book.save(path)
        return path
