"""What doubles will make of a trace, and the tolerances that hide their rounding but nothing true."""

from collections.abc import Iterator, Sequence
from math import ceil, inf, isfinite, log10, nan

from sheetlp.sheets.inputs import Tolerances
from sheetlp.simplex.reshape import Reshape
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Pivot, Step

Doubles = list[dict[int, float]]
"""A tableau in doubles, with zeros left out."""

_USUAL = Tolerances(absolute=1e-9, relative=1e-11)
_LOOSEST_PRECISION, _TIGHTEST_PRECISION = 1e-7, 1e-14
_MARGIN = 10
_WRONG = 1e-6


class Replay:
    """Follows the two formulas in plain doubles. Spreadsheets hide some residue: this is the worst case."""

    def __init__(self, first: Doubles, exact: Tableau) -> None:
        self.rows = first
        self.noise = 0.0
        """The largest error in any entry that has gone wrong, as one that should be 0 and is not."""
        self.signal = inf
        """The smallest entry that truly is not 0."""
        self._exact = exact
        self._measure(range(len(first)))

    def follow(self, step: Step, exact: Tableau) -> None:
        before, self._exact = self.rows, exact
        if isinstance(step, Pivot):
            self.rows = _pivot(before, step.row, step.column)
            self._measure(
                [
                    i
                    for i, row in enumerate(self.rows)
                    if row is not before[i] or exact.rows[i].sign(step.column)
                ]
            )
        else:
            self.rows = _reshape(before, step.reshape)
            self._measure(range(len(self.rows)))

    def separates(self, tolerances: Tolerances) -> bool:
        """Whether every sign test in every tableau comes out as it does in exact numbers."""
        return self.noise <= tolerances.absolute < self.signal

    def candidates(self) -> Iterator[Tolerances]:
        """Tolerances to try, the likeliest first."""
        noise, signal = _extremes(self.rows, self._exact.rows, range(len(self.rows)))
        absolutes = [_between(self.noise, self.signal), _between(noise, signal), _USUAL.absolute]
        absolutes += [
            _power(limit) for limit in (self.signal / _MARGIN**2, self.noise * _MARGIN) if 0 < limit < inf
        ]
        relative = min(max(_power(self._drift() * _MARGIN**2), _USUAL.relative), _LOOSEST_PRECISION)
        for absolute in dict.fromkeys(each for each in absolutes if each is not None):
            for precision in dict.fromkeys((relative, _TIGHTEST_PRECISION, _LOOSEST_PRECISION)):
                yield Tolerances(absolute, precision)

    def _measure(self, rows: Sequence[int]) -> None:
        noise, signal = _extremes(self.rows, self._exact.rows, rows)
        self.noise, self.signal = max(self.noise, noise), min(self.signal, signal)

    def _drift(self) -> float:
        """The largest relative error among the figures that an answer is read from, up to 1."""
        drift, equations = 1e-16, len(self._exact.basis)
        for i, (doubles, row) in enumerate(zip(self.rows, self._exact.rows, strict=True)):
            for j, numerator in row.numerators.items():
                if (j == B or i >= equations) and (true := numerator / row.denominator):
                    error = abs(doubles.get(j, 0.0) / true - 1)
                    drift = max(drift, error if error < 1 else 1)
        return drift


def _pivot(rows: Doubles, at: int, column: int) -> Doubles:
    pivot_row = rows[at]
    pivot = pivot_row.get(column) or nan
    result = list(rows)
    for i, row in enumerate(rows):
        if i != at and (factor := row.get(column)):
            new = result[i] = dict(row)
            for j, entry in pivot_row.items():
                if value := new.get(j, 0.0) - entry * factor / pivot:
                    new[j] = value
                else:
                    new.pop(j, None)
    result[at] = {j: entry / pivot for j, entry in pivot_row.items()}
    return result


def _reshape(rows: Doubles, reshape: Reshape) -> Doubles:
    def value(row: int, column: int) -> float:
        terms = reshape.entry(row, column).items()
        return sum(weight * (rows[at[0]].get(at[1], 0.0) if at else 1.0) for at, weight in terms)

    columns = [*range(len(reshape.columns)), B]
    return [{j: entry for j in columns if (entry := value(i, j))} for i in range(len(reshape.recipes))]


def _extremes(doubles: Doubles, exact: Sequence[Row], rows: Sequence[int]) -> tuple[float, float]:
    noise, signal = 0.0, inf
    for i in rows:
        row, numerators, denominator = doubles[i], exact[i].numerators, exact[i].denominator
        errors = [abs(row[j]) for j in row.keys() - numerators.keys()]
        for j, numerator in numerators.items():
            true = numerator / denominator
            if not abs(error := row.get(j, 0.0) - true) <= _WRONG * abs(true):
                errors.append(abs(error))
        if errors:
            noise = max(noise, *errors) if isfinite(sum(errors)) else inf
        if numerators:
            signal = min(signal, min(map(abs, numerators.values())) / denominator)
    return noise, signal


def _between(noise: float, signal: float) -> float | None:
    """A power of ten well clear of both, the usual one if it will do."""
    low, high = noise * _MARGIN, signal / _MARGIN
    if low <= _USUAL.absolute <= high:
        return _USUAL.absolute
    if not low * _MARGIN < high:
        return None
    if high < _USUAL.absolute:
        return _power(max(low, high / _MARGIN**2))
    return _power(min(low * _MARGIN, high / _MARGIN))


def _power(value: float) -> float:
    """The next power of ten up."""
    return float(f"1e{min(ceil(log10(max(value, 1e-300))), 300)}")
