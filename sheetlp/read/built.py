"""The Problem sheet of a workbook that sheetlp built, as the user has left it.

Names show where the sheet's parts start. The rows and columns are then read as they stand, since a name
does not grow to take in one that is added at its edge.
"""

import re
from fractions import Fraction

from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import Problem, Relation
from sheetlp.read.amounts import Amounts, is_amount, is_blank, is_open
from sheetlp.read.book import Address, Area, Book
from sheetlp.read.doubles import is_stored_as
from sheetlp.read.draft import Draft
from sheetlp.read.expression import Linear, Row, parse_number
from sheetlp.read.grid import cell_text, cell_values
from sheetlp.read.keywords import SENSES
from sheetlp.read.table_layout import relation_in
from sheetlp.read.tokens import RELATIONS

_UNTITLED = "Linear program"
_BOUNDS: dict[str, Relation] = {"lower bound": ">=", "upper bound": "<="}
_ARITHMETIC = re.compile(r"=[-+*/().\d\seE]+")


def problem_sheet(book: Book) -> str | None:
    """The title of the Problem sheet, if sheetlp built this workbook."""
    sense = _area(book, "problem_sense")
    return sense.sheet if sense else None


def read_built(book: Book, relax: bool) -> Problem:
    return _Sheet(book, relax).read()


def _area(book: Book, name: str) -> Area | None:
    reference = book.defined(name)
    return book.area(reference, "") if reference else None


class _Sheet:
    def __init__(self, book: Book, relax: bool) -> None:
        self.book = book
        self.draft = Draft(book.name, relax)
        self.sense = self.start("problem_sense")
        self.amounts = Amounts((), "", self.draft)
        self.exact = self.exact_values()
        cells = book.sheet(self.sense.sheet)
        # The objective's row ends in `+` and its constant, above the relations and the right-hand sides.
        pluses = [at for at, cell in cells.items() if at.row == self.sense.row and cell.value == "+"]
        self.relation = pluses[-1].column if pluses else self.start("problem_constant").column - 1
        self.rows = sorted({at.row for at in cells if at.row > self.sense.row})
        self.columns: dict[str, int] = {}

    def start(self, name: str) -> Address:
        if area := _area(self.book, name):
            return Address(area.sheet, area.rows[0], area.columns[0])
        fix = "undo the deletion, or build the workbook again and retype only its numbers."
        raise InputError(f"the cells named `{name}` have been deleted", fix, Place(self.book.name))

    def node(self, row: int, column: int) -> Node:
        at = Address(self.sense.sheet, row, column)
        return Node(cell_text(cell_values(self.book, [at])[at]), self.book.place(at))

    def read(self) -> Problem:
        draft, row = self.draft, self.sense.row
        titled = _area(self.book, "problem_title")
        title = self.node(titled.rows[0], titled.columns[0]) if titled else self.node(1, 1)
        draft.title = title.text("the title") if titled or title.value != _UNTITLED else ""
        draft.sense = SENSES[self.node(row, self.sense.column).choice("the sense", SENSES)]
        constraints = set(filter(self.is_constraint, self.rows))
        self.name_variables([row, *constraints])
        draft.objective = Linear(self.terms(row), self.number(row, self.relation + 1))
        for row in self.rows:
            label = self.node(row, self.sense.column).text("a label")
            if row in constraints:
                self.constraint(row, label)
            elif label.casefold() in _BOUNDS:
                self.bounds(row, _BOUNDS[label.casefold()])
        return draft.problem()

    def is_constraint(self, row: int) -> bool:
        if relation_in(self.node(row, self.relation)):
            return True
        # One that has lost its relation must be refused, and not passed over.
        matrix = _area(self.book, "input_matrix")
        inside = matrix.columns if matrix and row in matrix.rows else ()
        return any(is_amount(self.node(row, column)) for column in (*inside, self.relation + 1))

    def name_variables(self, rows: list[int]) -> None:
        header = self.start("problem_variables").row
        for column in range(self.sense.column + 1, self.relation):
            cell = self.node(header, column)
            name = cell.text("a name")
            if name in self.columns:
                raise cell.error(f"two columns are called `{name}`", "give each variable its own name.")
            if name:
                self.columns[name] = column
                self.draft.use(name, cell.place)
            elif not all(is_blank(self.node(row, column)) for row in rows):
                raise cell.error("this column has numbers, but no name", "name its variable here.")

    def terms(self, row: int) -> dict[str, Fraction]:
        return {name: self.number(row, column) for name, column in self.columns.items()}

    def number(self, row: int, column: int) -> Fraction:
        at = Address(self.sense.sheet, row, column)
        cell = self.book.cell(at)
        if _ARITHMETIC.fullmatch(cell.formula):
            return parse_number(Node(cell.formula[1:], self.book.place(at)))
        if (
            at in self.exact
            and isinstance(cell.value, int | float)
            and is_stored_as(self.exact[at], cell.value)
        ):
            return self.exact[at]
        return self.amounts.read(self.node(row, column))

    def exact_values(self) -> dict[Address, Fraction]:
        """Numbers too long for a cell. Each is listed as text, beside a formula that points at its input."""
        listing = _area(self.book, "problem_exact")
        values = {}
        for pointer in listing.cells() if listing else ():
            target = self.book.area(self.book.cell(pointer).formula[1:], pointer.sheet)
            if target and is_amount(text := self.node(pointer.row, pointer.column + 1)):
                values[target.cells()[0]] = parse_number(text)
        return values

    def constraint(self, row: int, name: str) -> None:
        sign = self.node(row, self.relation)
        typed = relation_in(sign)
        if typed is None:
            raise sign.error("this constraint has no relation", "choose `≤`, `≥` or `=` here.")
        self.draft.notice_strict(typed, sign.place)
        made = Row(self.terms(row), RELATIONS[typed], self.number(row, self.relation + 1))
        self.draft.add_row(name or f"c{len(self.draft.rows) + 1}", made, sign.place, given=bool(name))

    def bounds(self, row: int, relation: Relation) -> None:
        for name, column in self.columns.items():
            cell = self.node(row, column)
            if is_blank(cell) and relation == ">=":
                message = f"`{name}` has an empty lower bound, which is read as 0. For no bound, type `none`"
                self.draft.notice(cell.place, message)
            elif not is_blank(cell):
                self.draft.bound(
                    name, relation, None if is_open(cell, relation) else self.number(row, column)
                )
