"""The coefficients of cells that are linear in some others, found by changing those and recalculating."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from openpyxl.formula.tokenizer import Token

from sheetlp import limits, progress
from sheetlp.errors import InputError, Place
from sheetlp.read.book import Address, Book
from sheetlp.read.doubles import COMPUTED, meant
from sheetlp.read.engine import Engine, Piece, is_link

# A step so long that a constant beside it loses its digits, and the coefficient keeps all of its own.
_STEP = 2.0**128
# These are linear only piece by piece, so that sample points could all miss the bend.
_BENT = "ABS MAX MIN MAXA MINA MAXIFS MINIFS INT TRUNC ROUND ROUNDUP ROUNDDOWN MROUND CEILING FLOOR MOD SIGN"
_BENT += " MEDIAN LARGE SMALL COUNTIF COUNTIFS QUOTIENT AND OR NOT"
_COMPARISONS = ("<", ">", "<=", ">=", "=", "<>")
_CHOOSING = "IF IFS CHOOSE SWITCH SUMIF LOOKUP VLOOKUP HLOOKUP XLOOKUP MATCH"
"""Linear unless a variable is in the first argument, which makes the choice."""

Affine = tuple[list[Fraction], Fraction]
"""A coefficient for each variable, and a constant."""
_Values = dict[Address, float]


class Probe:
    def __init__(self, book: Book, variables: list[Address], outputs: list[Address]) -> None:
        self.book = book
        self.variables = variables
        self.outputs = list(dict.fromkeys(outputs))
        self.engine = Engine(book, outputs, variables)
        self.moving = dict.fromkeys(variables)
        """The variables and the cells that depend on them, each after those that it refers to."""
        for at in self.engine.order:
            if not self.engine.sources[at].isdisjoint(self.moving.keys()):
                self.moving[at] = None
        limits.check_recalculation(len(variables) * self.engine.references, Place(book.name))

    def coefficients(self) -> dict[Address, Affine]:
        self._check_formulas()
        self._settle_data()
        self._check_by_sampling()
        origin = self._values(dict.fromkeys(self.variables, 0.0), self.outputs)
        steps = progress.track("Reading the model", self.variables, len(self.variables))
        columns = [self._slopes(variable, origin) for variable in steps]
        return {at: ([column[at] for column in columns], self._exact(origin[at], at)) for at in self.outputs}

    def _slopes(self, variable: Address, origin: _Values) -> dict[Address, Fraction]:
        # Terms that cancel leave a residue, which unlike a coefficient differs from one step to another.
        first, second = (self._values({variable: step}, self.outputs) for step in (_STEP, _STEP * math.pi))
        self.engine.assign({variable: 0.0})
        slopes = {}
        for at in self.outputs:
            slope, again = (first[at] - origin[at]) / _STEP, (second[at] - origin[at]) / (_STEP * math.pi)
            slopes[at] = self._exact(slope if math.isclose(slope, again, rel_tol=1e-3) else 0.0, at)
        return slopes

    def _exact(self, value: float, at: Address) -> Fraction:
        return limits.check_magnitude(meant(value, COMPUTED), self.book.place(at)) if value else Fraction(0)

    def _values(self, point: _Values, cells: list[Address]) -> _Values:
        self.engine.calculate(point)
        values = {at: self._number(at) for at in cells}
        for at, value in values.items():
            if math.isnan(value):
                raise self._no_number(at)
        return values

    def _number(self, at: Address) -> float:
        value = self.engine.value(at)
        return math.nan if isinstance(value, str) else float(value or 0)

    def _settle_data(self) -> None:
        """Data that cannot be recalculated here, as from a link to another file, keeps its stored value."""
        for at in self.engine.order:
            cell = self.book.cell(at)
            if at not in self.moving and is_link(cell.formula) and isinstance(cell.value, int | float):
                self.engine.keep_stored(at)

    def _check_formulas(self) -> None:
        for at in self.moving:
            pieces = [each for each in self.engine.formulas.get(at, []) if each.token.type != Token.WSPACE]
            for pair in pairwise(pieces):
                if any(each.token.value in _COMPARISONS for each in pair) and any(map(self._moves, pair)):
                    raise self._not_linear(at, "it tests the value of a variable")
            for function, argument in self._uses_of_variables(pieces):
                if function in _BENT.split() or (function in _CHOOSING.split() and argument == 0):
                    raise self._not_linear(at, f"it applies {function} to the variables")

    def _moves(self, piece: Piece) -> bool:
        return piece.area is not None and any(cell in self.moving for cell in piece.area.cells())

    def _uses_of_variables(self, pieces: list[Piece]) -> Iterator[tuple[str, int]]:
        """Each function that is handed something that moves with the variables, and in which argument."""
        calls: list[tuple[str, int]] = []
        for piece in pieces:
            token = piece.token
            if token.subtype == Token.OPEN:
                calls.append((token.value.upper().removeprefix("_XLFN.").split(".")[0].rstrip("("), 0))
            elif token.subtype == Token.CLOSE:
                calls.pop()
            elif token.type == Token.SEP and calls:
                calls[-1] = calls[-1][0], calls[-1][1] + 1
            elif self._moves(piece):
                yield from calls

    def _check_by_sampling(self) -> None:
        """A linear cell's value between two points lies on the line between its values at them."""
        generator = random.Random(0)
        for low, high in ((1, 9), (-1e3, 1e3), (-1e9, 1e9)):
            start, end = ({at: generator.uniform(low, high) for at in self.variables} for _ in range(2))
            samples = []
            for share in (0, 1, 0.375):
                self.engine.calculate({at: start[at] + share * (end[at] - start[at]) for at in start})
                samples.append({at: self._number(at) for at in self.moving})
                for at in self.outputs if low > 0 else ():
                    if math.isnan(self._number(at)):
                        raise self._no_number(at)
            bent = [at for at in self.moving if _is_bent(*(sample[at] for sample in samples))]
            if not set(bent).isdisjoint(self.outputs):
                raise self._not_linear(bent[0], "it does not change in proportion to the variables")

    def _not_linear(self, at: Address, why: str) -> InputError:
        fix = "a linear program may only add up numbers times variable cells. Rewrite this formula so."
        return InputError(f"the formula in {at.a1} is not linear: {why}", fix, self.book.place(at))

    def _no_number(self, at: Address) -> InputError:
        """An error that names the cell where the trouble starts."""
        while cause := next(filter(self.engine.is_error, sorted(self.engine.sources.get(at, ()))), None):
            at = cause
        if at in self.moving and self.engine.value(at) in ("#DIV/0!", "#NUM!"):
            return self._not_linear(at, f"it gives {self.engine.value(at)} for some values of the variables")
        return InputError(
            f"{at.a1} gives `{self.engine.value(at)}`, where the model needs a number",
            "mend the cell. If Excel can calculate it, write it with plain references and common functions.",
            self.book.place(at),
        )


def _is_bent(start: float, end: float, between: float) -> bool:
    if all(map(math.isnan, (start, end, between))):
        return False
    return not abs(start + 0.375 * (end - start) - between) <= 1e-9 * (abs(start) + abs(end)) + 1e-5
