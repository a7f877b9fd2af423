"""Recalculate some cells of a workbook with ironcalc, which is handed only the cells that they rest on."""

import re
from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import ironcalc
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.datetime import to_excel

from sheetlp import limits
from sheetlp.errors import InputError
from sheetlp.read.book import Address, Area, Book
from sheetlp.read.excel_tables import table_area

_COMPUTED_REFERENCE = re.compile(r"OFFSET\(|INDIRECT\(|:", re.IGNORECASE)


def is_link(formula: str) -> bool:
    """Whether there is a reference to another file, which is saved as `[1]Sheet1!A1`."""
    return bool(re.search(r"(?<![\w\]])\[\d+\][^!]*!", formula))


class Piece(NamedTuple):
    """A token of a formula, with the cells that it refers to if it is a reference."""

    token: Token
    area: Area | None = None


class Engine:
    def __init__(self, book: Book, wanted: Iterable[Address], inputs: Iterable[Address] = ()) -> None:
        """`inputs` are cells whose values will be set, whatever they hold now."""
        self.book = book
        self.inputs = set(inputs)
        self.formulas: dict[Address, list[Piece]] = {}
        self.sources: dict[Address, set[Address]] = {}
        """Every cell that is needed, with the formulas and inputs that it refers to."""
        self.references = 0
        self._arrays: dict[str, dict[Address, Address]] = {}
        self._gather(list(wanted))
        self.order = self._ordered()
        self._model = ironcalc.create("problem")
        self._numbers = {title: number for number, title in enumerate(book.titles, 1)}
        self._load()

    def assign(self, values: Mapping[Address, float]) -> None:
        for at, value in values.items():
            self._model.update_cell_with_number(*self._index(at), value)

    def calculate(self, values: Mapping[Address, float]) -> None:
        self.assign(values)
        self._model.evaluate()

    def value(self, at: Address) -> Any:
        return self._model.get_cell_value(*self._index(at))

    def is_error(self, at: Address) -> bool:
        return self._model.get_cell_type(*self._index(at)) == ironcalc.CellType.ErrorValue

    def keep_stored(self, at: Address) -> None:
        """Let a formula's stored result stand in for it."""
        self._put(at, self.book.cell(at).value)

    def _index(self, at: Address) -> tuple[int, int, int]:
        return self._numbers[at.sheet], at.row, at.column

    def _gather(self, waiting: list[Address]) -> None:
        while waiting:
            at = waiting.pop()
            if at not in self.sources:
                sources = [] if at in self.inputs else self._sources(at)
                self.sources[at] = {source for source in sources if self._is_live(source)}
                waiting += sources

    def _is_live(self, at: Address) -> bool:
        return at in self.inputs or bool(self.book.cell(at).formula) or at in self._filled(at.sheet)

    def _sources(self, at: Address) -> list[Address]:
        if (anchor := self._filled(at.sheet).get(at, at)) != at:
            return [anchor]
        if not (formula := self.book.cell(at).formula):
            return []
        pieces = self.formulas[at] = list(self._pieces(formula, at, 0))
        areas = [piece.area for piece in pieces if piece.area]
        if any(p.token.type == Token.FUNC and _COMPUTED_REFERENCE.search(p.token.value) for p in pieces):
            message = "this formula works out which cells it refers to, so they cannot be followed"
            raise InputError(
                message, "refer to the cells directly, without OFFSET or INDIRECT.", self.book.place(at)
            )
        self.references += sum(area.size for area in areas)
        limits.check_cells(self.references, self.book.place(at))
        return [cell for area in areas for cell in area.cells()]

    def _filled(self, sheet: str) -> dict[Address, Address]:
        """The cells that array formulas fill, each with the cell that holds the formula."""
        if sheet not in self._arrays:
            filled = self._arrays[sheet] = {}
            for at, cell in self.book.sheet(sheet).items():
                if cell.spill and (area := self.book.area(cell.spill, sheet)):
                    filled.update(dict.fromkeys(area.cells(), at))
                    limits.check_cells(len(filled), self.book.place(at))
        return self._arrays[sheet]

    def _pieces(self, formula: str, at: Address, depth: int) -> Iterator[Piece]:
        """The tokens of a formula, with each defined name replaced by what it stands for."""
        for token in self._tokens(formula, at):
            depth += {Token.OPEN: 1, Token.CLOSE: -1}.get(token.subtype, 0)
            limits.check_nesting(depth, self.book.place(at))
            if token.subtype != Token.RANGE:
                yield Piece(token)
            elif area := self.book.area(token.value, at.sheet) or table_area(self.book, token.value, at):
                yield Piece(token, area)
            elif is_link(token.value):
                yield Piece(token)
            else:
                yield from self._pieces(f"=({self._meaning(token.value, at)})", at, depth)

    def _meaning(self, reference: str, at: Address) -> str:
        scope, _, name = reference.rpartition("!")
        if meaning := self.book.defined(name, scope.strip("'") or at.sheet) or self.book.defined(name):
            return meaning
        message = f"this formula refers to `{reference}`, which is not in the workbook"
        raise InputError(message, "refer to the cells by their addresses.", self.book.place(at))

    def _tokens(self, formula: str, at: Address) -> list[Token]:
        self.references += len(formula)
        limits.check_cells(self.references, self.book.place(at))
        try:
            if len(formula) <= limits.FORMULA_LENGTH:
                return list(Tokenizer(formula).items)
        except (TokenizerError, IndexError):
            pass
        raise InputError("this formula is broken or too long", "retype it.", self.book.place(at))

    def _ordered(self) -> list[Address]:
        """The formulas and inputs, each after all that it refers to."""
        live = {at: sorted(sources) for at, sources in self.sources.items() if self._is_live(at)}
        try:
            order = list(TopologicalSorter(live).static_order())
        except CycleError as error:
            fix = "remove the circular reference."
            raise InputError(
                "this formula depends on itself", fix, self.book.place(error.args[1][0])
            ) from None
        # ironcalc follows references by recursion, and a long enough chain would end the process.
        depths: dict[Address, int] = {}
        for at in order:
            depths[at] = len(self.formulas.get(at, ())) + max((depths[s] for s in live[at]), default=0)
            if depths[at] > limits.FORMULA_CHAIN:
                message = f"the chain of formulas here is past the limit of {limits.FORMULA_CHAIN:,} terms"
                raise InputError(message, "use SUM or SUMPRODUCT over a range.", self.book.place(at))
        return order

    def _load(self) -> None:
        for number in self._numbers.values():
            self._model.add_sheet(f"part{number}")
        for at in self.sources:
            if at in self.formulas:
                self._put_formula(at)
            elif not self._is_live(at):
                self.keep_stored(at)

    def _put_formula(self, at: Address) -> None:
        formula = "=" + "".join(map(self._spelled, self.formulas[at]))
        try:
            if area := self.book.area(self.book.cell(at).spill, at.sheet):
                self._model.set_user_array_formula(
                    *self._index(at), len(area.columns), len(area.rows), formula
                )
            else:
                self._model.update_cell_with_formula(*self._index(at), formula)
        except ironcalc.WorkbookError:
            raise InputError("this formula cannot be computed", "retype it.", self.book.place(at)) from None

    def _spelled(self, piece: Piece) -> str:
        if area := piece.area:
            corners = [Address(area.sheet, area.rows[end], area.columns[end]).a1 for end in (0, -1)]
            return f"part{self._numbers[area.sheet]}!" + ":".join(dict.fromkeys(corners))
        return "#NAME?" if piece.token.subtype == Token.RANGE else str(piece.token.value)

    def _put(self, at: Address, value: Any) -> None:
        if isinstance(value, bool):
            self._model.update_cell_with_bool(*self._index(at), value)
        elif isinstance(value, str) and re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", value):
            self._model.set_user_input(*self._index(at), value)
        elif isinstance(value, str):
            self._model.update_cell_with_text(*self._index(at), value)
        elif value is not None:
            number = value if isinstance(value, int | float) else to_excel(value)  # type: ignore[no-untyped-call]
            self._model.update_cell_with_number(*self._index(at), number)
