"""The model that Excel's Solver keeps in hidden names of a sheet."""

import re
from fractions import Fraction
from typing import NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Problem, Relation
from sheetlp.read.book import Address, Book
from sheetlp.read.draft import Draft, unused
from sheetlp.read.expression import Linear, Row
from sheetlp.read.labels import Labels
from sheetlp.read.probe import Affine, Probe

_RELATIONS: dict[int, Relation] = {1: "<=", 2: "=", 3: ">="}
_INTEGER, _BINARY, _ALL_DIFFERENT = 4, 5, 6
_MEND = "open Data > Solver in Excel, mend the model, and save the workbook."


class _Rule(NamedTuple):
    """One line of Solver's list of constraints, with a right-hand cell for each on the left."""

    left: list[Address]
    relation: Relation
    right: list[Address]


def read_solver_model(book: Book, sheet: str, relax: bool) -> Problem:
    return _Model(book, sheet, relax).read()


class _Model:
    def __init__(self, book: Book, sheet: str, relax: bool) -> None:
        self.book = book
        self.sheet = sheet
        self.place = Place(f"{book.name}:{sheet}")
        self.draft = Draft(book.name, relax)
        self.labels = Labels(book)
        cells = list(dict.fromkeys(self.cells("solver_adj", "the variable cells")))
        limits.check_size(len(cells), 0, self.place)
        self.names: dict[Address, str] = {}
        for at, label in zip(cells, self.labels.variables(cells), strict=True):
            self.names[at] = unused(label, self.draft.columns)
            self.draft.use(self.names[at], book.place(at))

    def read(self) -> Problem:
        objective = self.objective_cell()
        numbers = range(1, self.setting("solver_num", 0) + 1)
        limits.check_size(len(self.names), len(numbers), self.place)
        rules = [rule for number in numbers if (rule := self.rule(number))]
        limits.check_size(len(self.names), sum(len(rule.left) for rule in rules), self.place)
        outputs = [objective, *(at for rule in rules for at in (*rule.left, *rule.right))]
        values = Probe(self.book, list(self.names), outputs).coefficients()
        coefficients, constant = values[objective]
        self.draft.objective = Linear(dict(zip(self.draft.columns, coefficients, strict=True)), constant)
        if not any(coefficients):
            self.draft.notice(
                self.book.place(objective), "the objective does not depend on the variable cells"
            )
        self.add_constraints(rules, values)
        return self.draft.problem()

    def text(self, name: str) -> str:
        return (self.book.defined(name, self.sheet) or "").strip()

    def setting(self, name: str, default: int) -> int:
        text = self.text(name)
        return Node(text, self.place).whole_number(f"Solver's `{name}`") if text else default

    def cells(self, name: str, what: str) -> list[Address]:
        if cells := self.resolved(self.text(name)):
            return cells
        state = f"broken (`{self.text(name)}`)" if self.text(name) else "missing"
        raise InputError(f"Solver's reference to {what} is {state}", _MEND, self.place)

    def resolved(self, reference: str, depth: int = 0) -> list[Address] | None:
        """The cells of a list of ranges and names, or None if it is something else."""
        limits.check_nesting(depth, self.place)
        cells: list[Address] = []
        for part in re.findall(r"(?:'[^']*'|[^,'])+", reference.strip("()")):
            if area := self.book.area(part, self.sheet):
                cells += area.cells()
            else:
                name = part.strip().rpartition("!")[2]
                meaning = self.book.defined(name, self.sheet) or self.book.defined(name)
                if not meaning or not (named := self.resolved(meaning, depth + 1)):
                    return None
                cells += named
            limits.check_cells(len(cells), self.place)
        return cells

    def objective_cell(self) -> Address:
        kind = self.setting("solver_typ", 1)
        if kind not in (1, 2):
            fix = "choose Max or Min in Solver, and make the target a constraint."
            raise InputError("this model asks for a given value of its objective (Value Of)", fix, self.place)
        self.draft.sense = "maximize" if kind == 1 else "minimize"
        return self.cells("solver_opt", "the objective")[0]

    def rule(self, number: int) -> _Rule | None:
        left = self.cells(f"solver_lhs{number}", f"the left side of constraint {number}")
        kind = self.setting(f"solver_rel{number}", 0)
        if kind in (_INTEGER, _BINARY):
            for at in filter(self.names.__contains__, left):
                self.draft.integer(self.names[at], self.book.place(at), binary=kind == _BINARY)
            return None
        if kind not in _RELATIONS:
            why = "all different, which is not linear" if kind == _ALL_DIFFERENT else "in an unknown relation"
            raise InputError(f"constraint {number} has these cells {why}", _MEND, self.book.place(left[0]))
        right = self.right_side(number)
        if len(right) not in (1, len(left)):
            message = f"constraint {number} has {len(left)} cells on its left, but {len(right)} on its right"
            raise InputError(message, _MEND, self.book.place(left[0]))
        return _Rule(left, _RELATIONS[kind], right * (len(left) // len(right)))

    def right_side(self, number: int) -> list[Address]:
        """A number or a formula is put in a spare cell, to be calculated like the rest."""
        name = f"solver_rhs{number}"
        text = self.text(name).strip('"').removeprefix("=")
        if not text or "#REF!" in text or self.resolved(text):
            return self.cells(name, f"the right side of constraint {number}")
        return [self.book.spare_cell(self.sheet, f"={text}")]

    def add_constraints(self, rules: list[_Rule], values: dict[Address, Affine]) -> None:
        names = iter(self.labels.constraints([rule.left for rule in rules]))
        floors: dict[str, Fraction] = {}
        rows = []
        for rule in rules:
            for left, right in zip(rule.left, rule.right, strict=True):
                row = self.row(values[left], rule.relation, values[right])
                rows.append((next(names), row, left))
                if left in self.names and rule.relation == ">=" and not any(values[right][0]):
                    floors[self.names[left]] = max(row.rhs, floors.get(self.names[left], row.rhs))
        self.set_floors(floors)
        for name, row, left in rows:
            is_sign = (
                self.names.get(left) in floors
                and row.relation == ">="
                and len(row.terms) == 1
                and row.rhs <= 0
            )
            if not is_sign:
                self.draft.add_row(name, row, self.book.place(left), given=False)

    def row(self, left: Affine, relation: Relation, right: Affine) -> Row:
        pairs = zip(self.draft.columns, left[0], right[0], strict=True)
        return Row({name: a - b for name, a, b in pairs if a != b}, relation, right[1] - left[1])

    def set_floors(self, floors: dict[str, Fraction]) -> None:
        """Solver's box for non-negative variables covers only those with no lower bound of their own."""
        default = ZERO if self.setting("solver_neg", 2) == 1 else None
        for name in self.draft.columns:
            floor = min(floors[name], ZERO) if name in floors else default
            self.draft.lower.setdefault(name, floor)
        if None in self.draft.lower.values():
            self.draft.notice(
                self.place, "Solver's box for non-negative variables is off, so they may be negative"
            )
