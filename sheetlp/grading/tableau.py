"""A tableau as a student has it: floats that may be rounded or wrong, in no particular convention.

The solver's exact tableau cannot hold such work. Here rows may be scaled, a basic column need not be a
unit column, and an entry that a cell failed to compute is NaN.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Row = list[float]
"""An entry for every column. The last is b, as in "entries times variables = b"."""

Role = Literal["variable", "slack", "helper", "lift", "objective", "probe", "b"]
"""A helper must end at 0, like an artificial variable, and a lift at 1. An objective column holds the 1
of a z or w row. A probe is on no sheet: it follows what one more unit of a constraint's b would do."""


class Column(NamedTuple):
    role: Role
    name: str
    source: int | None = None
    """Which of the problem's variables it is part of, or for a slack or probe, which constraint."""
    weight: float = 1.0
    """What a unit of it adds to that variable, or what turns a slack column into its probe."""
    cost: float = 0.0
    """Its coefficient in the objective, as something to maximize."""
    free: bool = False
    heading: str = ""
    """What the student calls it."""

    @property
    def is_real(self) -> bool:
        return self.role in ("variable", "slack")

    @property
    def label(self) -> str:
        return self.heading or self.name


class Objective(NamedTuple):
    """An objective row on the sheet: `factor` times the gain, plus `penalty` times the relief."""

    row: Row
    factor: float
    penalty: float
    value_sign: int = 0
    """-1 if its value moves against the elimination, as z does beside cj - zj; 0 until it has moved."""


class Tableau(NamedTuple):
    columns: tuple[Column, ...]
    rows: list[Row]
    basis: tuple[int | None, ...]
    gain: Row
    """What a unit of each column adds to the true objective. It is kept whether the sheet shows it or not."""
    shown: tuple[Objective, ...] = ()

    @property
    def all_rows(self) -> list[Row]:
        return [*self.rows, *(objective.row for objective in self.shown)]

    @property
    def has_errors(self) -> bool:
        return any(entry != entry for row in self.all_rows for entry in row)

    @property
    def has_unit_columns(self) -> bool:
        """Whether each basic variable is in one equation only. If not, a mistake has left no point."""
        return all(j is None or sum(not abs(row[j]) < 0.01 for row in self.rows) <= 1 for j in self.basis)

    @property
    def real_columns(self) -> list[int]:
        return [j for j, column in enumerate(self.columns) if column.is_real]

    def role(self, row: int) -> Role | None:
        """The role of the row's basic variable."""
        basic = self.basis[row]
        return None if basic is None else self.columns[basic].role

    def label(self, row: int) -> str:
        basic = self.basis[row]
        return f"equation {row + 1}" if basic is None else self.columns[basic].label

    def solved(self, row: int) -> Row:
        """The row with 1 for its basic variable, so that b is that variable's value."""
        basic, entries = self.basis[row], self.rows[row]
        unit = entries[basic] if basic is not None else 1
        return entries if unit == 1 or not abs(unit) > 1e-12 else [entry / unit for entry in entries]

    def at_face_value(self) -> "Tableau":
        """As a student goes on with it who has not noticed that a slip has spoiled a unit column."""
        rows = [
            [0.0 if j in self.basis and self.basis.index(j) != i else entry for j, entry in enumerate(row)]
            for i, row in enumerate(self.all_rows)
        ]
        shown = (old._replace(row=row) for old, row in zip(self.shown, rows[len(self.rows) :], strict=True))
        return self._replace(rows=rows[: len(self.rows)], shown=tuple(shown))

    def restricted_rows(self) -> list[int]:
        """Rows whose basic variable must not be negative."""
        return [i for i, basic in enumerate(self.basis) if basic is not None and not self.columns[basic].free]

    def relief(self) -> Row:
        """How far a unit of each column lowers the sum of the helper variables. Under b stands that sum."""
        total = [-float(column.role == "helper") for column in self.columns]
        for i in range(len(self.rows)):
            if self.role(i) == "helper":
                total = _less(total, -1, self.solved(i))
        return total

    def blend(self, factor: float, penalty: float) -> Row:
        """The objective row that has this factor and penalty."""
        row = times(factor, self.gain)
        return _less(row, -penalty, self.relief()) if penalty else row

    def priced(self, row: Row) -> Row:
        """An objective row with the basic variables taken out of it."""
        for i, basic in enumerate(self.basis):
            if basic is not None and row[basic]:
                row = _less(row, row[basic], self.solved(i))
        return row

    def pivot(self, row: int, column: int) -> "Tableau":
        unit = [entry / self.rows[row][column] for entry in self.rows[row]]
        return Tableau(
            self.columns,
            [unit if i == row else _less(old, old[column], unit) for i, old in enumerate(self.rows)],
            tuple(column if i == row else None if j == column else j for i, j in enumerate(self.basis)),
            _less(self.gain, self.gain[column], unit),
            tuple(old._replace(row=_less(old.row, old.row[column], unit)) for old in self.shown),
        )

    def after(self, pivots: Sequence[tuple[int, int]]) -> "Tableau | None":
        """The tableau after these pivots, or None if one of them is on a 0."""
        tableau = self
        for row, column in pivots:
            if not abs(tableau.rows[row][column]) > 0:
                return None
            tableau = tableau.pivot(row, column)
        return tableau


def _less(row: Row, multiple: float, other: Row) -> Row:
    """One row less a multiple of another. What cancels is 0, and not the residue of binary rounding."""
    if not multiple:
        return row
    return [
        0.0 if abs(new := a - multiple * b) < 1e-11 * abs(a) else new for a, b in zip(row, other, strict=True)
    ]


def times(scale: float, row: Row) -> Row:
    return row if scale == 1 else [scale * entry for entry in row]
