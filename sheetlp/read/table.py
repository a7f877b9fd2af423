"""A problem as a table: variables across, constraints down, then a relation and a right-hand side."""

import re
from fractions import Fraction

from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Problem, Relation, Sense
from sheetlp.read.amounts import Amounts, is_amount, is_blank, is_open
from sheetlp.read.doubts import notice_case
from sheetlp.read.draft import Draft
from sheetlp.read.expression import Linear, Row
from sheetlp.read.grid import Grid
from sheetlp.read.keywords import SENSE, SENSES, SUBJECT_TO
from sheetlp.read.table_layout import Layout, find_layout, is_text, relation_in, sense_in, text_of
from sheetlp.read.tokens import RELATIONS, plain_name

_ROLES = {
    "lower": r"lower( (bounds?|limits?))?|lb|at least",
    "upper": r"upper( (bounds?|limits?))?|ub|at most",
    "sign": r"bounds?|signs?( restrictions?)?",
    "free": r"free|unrestricted",
    "integer": r"integers?|int",
    "binary": r"binary|bin",
    "solution": r"(optimal )?(solution|values?)|decisions?( variables?)?|variables?",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{words}):?" for role, words in _ROLES.items()), re.IGNORECASE)
_REFERS = re.compile(r"=.*[A-Z]\$?\d")
"""A formula that refers to other cells, and so is a result and not data."""
_STATES_SENSE = re.compile(rf"({SENSE})( \w)?$", re.IGNORECASE)
_SIGNS = {">=0": (ZERO, None), "<=0": (None, ZERO), "free": (None, None), "urs": (None, None)}
_NO = ("no", "n", "false", "0")


def read_table(grid: Grid, relax: bool) -> Problem:
    return _Reader(grid, find_layout(grid), relax).read()


class _Reader:
    def __init__(self, grid: Grid, layout: Layout, relax: bool) -> None:
        self.layout = layout
        self.draft = Draft(grid.file, relax)
        cells = (row[column] for row in layout.body for column in (*layout.variables, layout.rhs))
        self.amounts = Amounts(cells, grid.delimiter, self.draft)
        self.is_csv = bool(grid.delimiter)

    def read(self) -> Problem:
        self.name_variables()
        others = []
        equation = self.objective_equation()
        for row in self.layout.body:
            self.check_alignment(row)
            self.check_totals(row)
            if row is equation or self.is_objective(row):
                others.append(row)
            elif relation_in(row[self.layout.relation]):
                self.constraint(row)
            elif not self.special(row):
                others.append(row)
        self.objective(others)
        for name in self.draft.free_below_negative_uppers():
            message = f"`{name}` is at most 0 and has no lower bound, so it may be negative"
            self.draft.notice(self.draft.columns[name], message)
        titles = [text_of(cell) for row in self.layout.above for cell in row if is_text(cell)]
        self.draft.title = next((title for title in titles if title.casefold() not in SENSES), "")
        return self.draft.problem()

    def name_variables(self) -> None:
        header = self.layout.header
        for number, column in enumerate(self.layout.variables, 1):
            cell = (header or self.layout.body[0])[column]
            name = plain_name(text_of(cell)) if header else f"x{number}"
            if name in self.draft.columns:
                raise cell.error(f"two columns are called `{name}`", "give each variable its own name.")
            self.draft.use(name, cell.place)
        notice_case(self.draft)

    def label(self, row: list[Node]) -> str:
        labels = [text_of(row[column]) for column in self.layout.labels]
        return next(
            (label for label in labels[::-1] if label and not re.fullmatch(SUBJECT_TO, label.lower())), ""
        )

    def cells(self, row: list[Node]) -> dict[str, Node]:
        return {name: row[at] for name, at in zip(self.draft.columns, self.layout.variables, strict=True)}

    def terms(self, row: list[Node]) -> dict[str, Fraction]:
        return {name: self.amounts.read(cell) for name, cell in self.cells(row).items()}

    def check_alignment(self, row: list[Node]) -> None:
        """A missing or extra separator shifts the cells after it, and must not pass for other numbers."""
        layout = self.layout
        fix = "give every row the same columns. A comma inside a number splits it in two."
        is_placed = relation_in(row[layout.relation]) or self.is_objective(row)
        if not is_placed and (sign := next(filter(relation_in, row), None)):
            raise sign.error("this relation is not in the column of the others", fix)
        for column in range(layout.rhs + 1, len(row)):
            if not is_amount(row[column]) or _REFERS.match(row[column].place.text):
                continue
            if layout.header and (name := text_of(layout.header[column])):
                message = f"the column `{name}` is left out, as it comes after the right-hand sides"
                self.draft.notice(layout.header[column].place, message)
            elif self.is_csv:
                raise row[column].error("this number stands beyond the right-hand side", fix)

    def check_totals(self, row: list[Node]) -> None:
        for column in self.layout.totals:
            cell = row[column]
            if (
                self.layout.header
                and re.search("[1-9]", text_of(cell))
                and not _REFERS.match(cell.place.text)
            ):
                heading = self.layout.header[column]
                self.draft.notice(heading.place, f"`{text_of(heading)}` is taken for totals, not a variable")

    def constraint(self, row: list[Node]) -> None:
        sign = row[self.layout.relation]
        typed, name = str(relation_in(sign)), self.label(row)
        self.draft.notice_strict(typed, sign.place)
        made = Row(self.terms(row), RELATIONS[typed], self.amounts.read(row[self.layout.rhs]))
        self.draft.add_row(name or f"c{len(self.draft.rows) + 1}", made, row[0].place, given=bool(name))

    def special(self, row: list[Node]) -> bool:
        """Take in a row of bounds or restrictions, or pass over a heading or a note."""
        role = _ROLE.fullmatch(self.label(row))
        filled = {name: cell for name, cell in self.cells(row).items() if not is_blank(cell)}
        if role:
            for name, cell in filled.items():
                self.restrict(name, str(role.lastgroup), cell)
        elif any(map(is_amount, [*filled.values(), row[self.layout.rhs]])):
            return False
        elif filled:
            self.draft.notice(next(iter(filled.values())).place, "this row has no numbers, so it is left out")
        return True

    def restrict(self, name: str, role: str, cell: Node) -> None:
        if role in ("lower", "upper"):
            relation: Relation = ">=" if role == "lower" else "<="
            self.draft.bound(name, relation, None if is_open(cell, relation) else self.amounts.read(cell))
        elif role == "sign":
            typed = text_of(cell).replace(" ", "").replace("≥", ">=").replace("≤", "<=")
            self.draft.lower[name], self.draft.upper[name] = _SIGNS[
                Node(typed, cell.place).choice("a sign", _SIGNS)
            ]
        elif role == "solution" or text_of(cell).casefold() in _NO:
            return
        elif role == "free":
            self.draft.lower[name] = None
        else:
            self.draft.integer(name, cell.place, binary=role == "binary")

    def outside(self, row: list[Node]) -> list[Node]:
        variables = set(self.layout.variables)
        return [cell for column, cell in enumerate(row) if column not in variables]

    def is_objective(self, row: list[Node]) -> bool:
        """A constraint may be called `max` too, but it has a right-hand side."""
        is_named = any(text_of(cell).casefold() in (*SENSES, "objective") for cell in self.outside(row))
        return is_named and not (relation_in(row[self.layout.relation]) and is_amount(row[self.layout.rhs]))

    def objective_equation(self) -> list[Node] | None:
        """A row such as `max z, 3, 2, =, 0`, which is the objective if no other row can be."""
        signs = [(row, relation_in(row[self.layout.relation])) for row in self.layout.body]
        plain = (row for row, sign in signs if not sign and not _ROLE.fullmatch(self.label(row)))
        if any(self.is_objective(row) or any(map(is_amount, row)) for row in plain):
            return None
        return next(
            (row for row, sign in signs if sign == "=" and _STATES_SENSE.match(self.label(row))), None
        )

    def objective(self, rows: list[list[Node]]) -> None:
        """`rows` are those that have no relation and no other role. One of them is the objective."""
        filled = [row for row in rows if any(map(is_amount, row))] or rows
        if not filled:
            fix = "add a row that starts with `maximize` or `minimize` and has no relation."
            raise InputError("this table has no objective", fix, Place(self.draft.file))
        row = max(filled, key=lambda row: (self.is_objective(row), any(map(sense_in, self.outside(row)))))
        for other in filled:
            if other is not row:
                raise self.stray(other)
        self.draft.sense = self.sense(row, [each for each in rows if each is not row])
        end = row[self.layout.rhs]
        is_constant = is_amount(end) and not _REFERS.match(end.place.text)
        self.draft.objective = Linear(self.terms(row), self.amounts.read(end) if is_constant else ZERO)
        if self.draft.objective.constant:
            self.draft.notice(end.place, f"`{text_of(end)}` is read as a constant, added to the objective")

    def stray(self, row: list[Node]) -> InputError:
        sign = row[self.layout.relation]
        if text_of(sign):
            return sign.error(f"`{text_of(sign)}` is not a relation", "write `<=`, `>=` or `=`.")
        fix = "add `<=`, `>=` or `=`. Only the objective, `lower` and `upper` go without one."
        return sign.error("this row has numbers, but no relation", fix)

    def sense(self, row: list[Node], headings: list[list[Node]]) -> Sense:
        """The sense that the row states, or failing that the only one that the text around it does."""
        around = [
            *self.layout.above,
            *headings,
            self.outside(self.layout.header or [])[: len(self.layout.labels)],
        ]
        for cells in (self.outside(row), [cell for other in around for cell in other]):
            if len(senses := {sense for cell in cells if (sense := sense_in(cell))}) == 1:
                return senses.pop()
        if text_of(row[self.layout.relation]) and is_amount(row[self.layout.rhs]):
            raise self.stray(row)
        fix = "start the row of the objective with `maximize` or `minimize`."
        raise row[0].error("nothing says whether this row is to be maximized or minimized", fix)
