"""MPS, fixed and free. Where solvers differ, it is read as CPLEX reads it, with a notice."""

import re
from fractions import Fraction

from sheetlp import limits
from sheetlp.errors import InputError, Place, suggest
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Problem, Relation
from sheetlp.read.decode import Source
from sheetlp.read.draft import Draft, listed
from sheetlp.read.exchange import Numbers, drop_infinite_row, not_linear
from sheetlp.read.expression import Linear, Row
from sheetlp.read.keywords import SENSES
from sheetlp.read.lines import trimmed
from sheetlp.read.mps_cards import Card, fits_fixed, fixed_card, free_card, words

_DATA = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
_SECTIONS = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", *_DATA, "ENDATA")
_REFUSED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "QUADS", "HESSIAN"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("INDICATORS", "GENCONS", "PWLOBJ", "CSECTION"), "logical or conic constraints"),
}
_RELATIONS: dict[str, Relation] = {"L": "<=", "G": ">=", "E": "="}
_BOUNDS: dict[str, Relation] = {"UP": "<=", "LO": ">=", "FX": "=", "UI": "<=", "LI": ">="}
_OPENED: dict[str, Relation] = {"FR": "=", "MI": ">=", "PL": "<="}
_HIGHS_SETS = re.compile(r"^(    RHS_V| .. BOUND) {5}", re.MULTILINE)

_Lines = list[tuple[str, Node]]
"""The lines of data, each with the name of its section."""


def read_mps(source: Source, relax: bool) -> Problem:
    lines = _data_lines(source)
    may_be_fixed = all(fits_fixed(line) for section, line in lines if section in _DATA)
    errors = []
    # A free file with short names can happen to keep to the fixed columns.
    for is_fixed in (True, False) if may_be_fixed else (False,):
        try:
            return _Reader(source, relax).read(lines, is_fixed)
        except InputError as error:
            errors.append(error)
    raise max(errors, key=lambda error: error.place.line if error.place else 0)


def _data_lines(source: Source) -> _Lines:
    lines: _Lines = []
    section = ""
    for line in source.lines():
        text = str(line.value)
        if sense := re.match(r"\*\s*SENSE\s*:", text, re.IGNORECASE):
            lines.append(("OBJSENSE", line.cut(sense.end())))
        elif text.startswith("*") or re.match(r"\s+(\*(\s|$)|\$ )", text):
            continue
        elif heading := _heading(line, section):
            section = heading
            if section == "ENDATA":
                return lines
            rest = line.cut(len(text) - len(text.lstrip()) + len(section))
            lines += [(section, rest)] if section not in _DATA and str(rest.value).strip() else []
        else:
            lines.append((section, line))
    fix = "check that the file is whole, and end it with the line `ENDATA`."
    raise InputError("the file ends before `ENDATA`", fix, source.place(len(source.text.rstrip())))


def _heading(line: Node, section: str) -> str | None:
    """The section that the line opens, if it opens one."""
    first, *rest = str(line.value).upper().split()
    is_flush = not str(line.value)[0].isspace()
    if first in _REFUSED and is_flush and len(rest) < 2:
        raise not_linear(f"{_REFUSED[first]} (section {first})", words(line)[0].place)
    if first in _SECTIONS and (not rest or (first not in _DATA and (is_flush or section not in _DATA))):
        return first if first != "NAME" or section not in _DATA else None
    if not section or (is_flush and not rest and not section.startswith("OBJ")):
        word = words(line)[0]
        raise word.error(f"`{word.value}` is not a section of an MPS file", suggest(first, _SECTIONS))
    return None


class _Reader:
    def __init__(self, source: Source, relax: bool) -> None:
        self.draft = Draft(source.name, relax)
        self.numbers = Numbers(self.draft, is_highs=bool(_HIGHS_SETS.search(source.text)))
        self.objective: Node | None = None
        self.rows: dict[str, Card] = {}
        self.terms: dict[str, dict[str, Fraction]] = {}
        self.values: dict[str, dict[str, Node]] = {"RHS": {}, "RANGES": {}}
        self.names_above: dict[str, str] = {}
        self.sets: dict[str, str] = {}
        self.is_integer = False
        self.negative_uppers: dict[str, Place] = {}

    def read(self, lines: _Lines, is_fixed: bool) -> Problem:
        for section, line in lines:
            if section in _DATA:
                known = self.draft.columns if section == "BOUNDS" else self.rows
                self.card(section, line, fixed_card(line) if is_fixed else free_card(line, section, known))
            else:
                self.setting(section, trimmed(line))
        self.add_rows()
        self.settle_bounds()
        return self.draft.problem()

    def setting(self, section: str, value: Node) -> None:
        if section == "NAME":
            self.draft.title = self.draft.title or " ".join(str(value.value).split())
        elif section == "OBJNAME":
            self.objective = value
        else:
            self.draft.sense = SENSES[value.choice("OBJSENSE", SENSES)]

    def card(self, section: str, line: Node, card: Card) -> None:
        if section == "ROWS":
            return self.row(card)
        if section != "BOUNDS" and card.kind.value:
            raise card.kind.error(f"a line of {section} has no type", "move the name to column 5.")
        if (
            section == "COLUMNS"
            and str(card.first.value).strip("'").upper() == "MARKER"
            and card.first.value not in self.rows
        ):
            return self.marker(line)
        name = self.names_above[section] = str(card.name.value) or self.names_above.get(section, "")
        if section == "COLUMNS":
            return self.column(name, card)
        if self.sets.setdefault(section, name) != name:
            message = f"only the first set of {section} is read, so `{name}` is left out"
            return self.draft.notice(Place(self.draft.file), message)
        return self.bound(card) if section == "BOUNDS" else self.right_side(section, card)

    def row(self, card: Card) -> None:
        name = str(card.name.value)
        if str(card.kind.value).upper() not in ("N", *_RELATIONS) or not name:
            fix = "write N, L, G or E, and then the row's name."
            raise card.kind.error(f"`{card.kind.value}` is not a type of row followed by a name", fix)
        if name in self.rows:
            raise card.name.error(f"two rows are called `{name}`", "give each its own name.")
        self.rows[name], self.terms[name] = card, {}
        limits.check_size(0, len(self.rows) - 1, card.name.place)

    def marker(self, line: Node) -> None:
        last = words(line)[-1]
        kind = str(last.value).strip("'").upper()
        if kind.startswith("SOS"):
            raise not_linear("special ordered sets (SOS)", last.place)
        if kind not in ("INTORG", "INTEND"):
            raise last.error(f"`{last.value}` is not a marker", "write 'INTORG' or 'INTEND'.")
        self.is_integer = kind == "INTORG"

    def column(self, name: str, card: Card) -> None:
        if not name:
            raise card.first.error("this line names no column", "start it with the variable's name.")
        self.draft.use(name, card.name.place)
        if self.is_integer:
            self.draft.integer(name, card.name.place)
        for row, value in card.pairs() if card.first.value or card.first_value.value else ():
            terms = self.terms[self.known_row(row)]
            if name in terms:
                raise row.error(f"`{name}` has two coefficients in `{row.value}`", "keep one of the two.")
            terms[name] = self.numbers.finite(str(value.value), value.place)

    def known_row(self, row: Node) -> str:
        if row.value not in self.rows:
            raise row.error(f"`{row.value}` is not listed under ROWS", suggest(str(row.value), self.rows))
        return str(row.value)

    def right_side(self, section: str, card: Card) -> None:
        for row, value in card.pairs():
            if self.values[section].setdefault(self.known_row(row), value) is not value:
                raise row.error(f"`{row.value}` is given twice under {section}", "keep one of the two.")

    def bound(self, card: Card) -> None:
        kind, name, value = str(card.kind.value).upper(), str(card.first.value), card.first_value
        if kind in ("SC", "SI"):
            raise not_linear(f"a semi-continuous variable ({kind})", card.kind.place)
        card.kind.choice("a bound's type", [*_BOUNDS, *_OPENED, "BV"])
        if name not in self.draft.columns:
            raise card.first.error(f"`{name}` is not listed under COLUMNS", suggest(name, self.draft.columns))
        if kind in ("BV", "UI", "LI"):
            self.draft.integer(name, card.kind.place, binary=kind == "BV")
        if kind in _OPENED:
            self.draft.bound(name, _OPENED[kind], None)
        elif kind in _BOUNDS:
            self.draft.bound(
                name, _BOUNDS[kind], self.numbers.limit(str(value.value), _BOUNDS[kind], value.place)
            )
        if _BOUNDS.get(kind) == "<=":
            self.negative_uppers[name] = value.place

    def settle_bounds(self) -> None:
        draft = self.draft
        for name, place in self.negative_uppers.items():
            if name not in draft.lower and (draft.upper[name] or ZERO) < 0:
                draft.lower[name] = None
                draft.notice(
                    place, f"`{name}` has a negative upper bound, so it gets no lower bound, as in CPLEX"
                )
        if unbounded := [name for name in draft.integers if name not in draft.lower | draft.upper]:
            draft.upper.update(dict.fromkeys(unbounded, Fraction(1)))
            message = f"an integer with no bounds lies between 0 and 1, as in CPLEX: {listed(unbounded)}"
            draft.notice(draft.integers[unbounded[0]], message)

    def add_rows(self) -> None:
        free = [name for name, card in self.rows.items() if str(card.kind.value).upper() == "N"]
        objective = self.known_row(self.objective) if self.objective else next(iter(free), None)
        if objective is None:
            self.draft.notice(Place(self.draft.file), "there is no row of type N, so the objective is 0")
        for name, card in self.rows.items():
            if name == objective:
                self.set_objective(name)
            elif name in free:
                self.draft.notice(card.name.place, f"`{name}` is left out: the objective is `{objective}`")
            else:
                self.add_row(name, _RELATIONS[str(card.kind.value).upper()], card.name.place)

    def set_objective(self, name: str) -> None:
        typed = self.values["RHS"].get(name)
        constant = -self.numbers.finite(str(typed.value), typed.place) if typed else ZERO
        if typed and constant:
            message = "the right-hand side of the objective is subtracted from it, as in CPLEX (GLPK adds it)"
            self.draft.notice(typed.place, message)
        self.draft.objective = Linear(self.terms[name], constant)

    def add_row(self, name: str, relation: Relation, place: Place) -> None:
        typed, spread = self.values["RHS"].get(name), self.values["RANGES"].get(name)
        rhs = self.numbers.limit(str(typed.value), relation, typed.place) if typed else ZERO
        if rhs is None:
            return drop_infinite_row(self.draft, name, place)
        sides = _sides(relation, rhs, spread, self.numbers) if spread else [(relation, rhs)]
        return self.draft.add_range(name, [Row(self.terms[name], *side) for side in sides], place)


def _sides(
    relation: Relation, rhs: Fraction, spread: Node, numbers: Numbers
) -> list[tuple[Relation, Fraction]]:
    """The ends of a row that has a range."""
    text = str(spread.value)
    width = numbers.limit(text.removeprefix("-"), "<=", spread.place)
    goes_down = relation == "<=" or (relation == "=" and text.startswith("-"))
    if width is None:
        return [("<=" if goes_down else ">=", rhs)]
    if not width:
        return [("=", rhs)]
    return [(">=", rhs - width), ("<=", rhs)] if goes_down else [(">=", rhs), ("<=", rhs + width)]
