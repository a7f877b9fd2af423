"""A problem while it is being read. Every format fills one in, and so gets the same checks."""

from collections.abc import Container, Iterable
from fractions import Fraction

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.problem import ZERO, Constraint, Problem, Relation, Sense, Variable
from sheetlp.read.expression import Linear, Row

_NOTICES = 20


def unused(name: str, taken: Container[str]) -> str:
    """The name, or failing that `name_2`, `name_3` and so on."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def listed(names: Iterable[str]) -> str:
    quoted = [f"`{name}`" for name in names]
    return ", ".join(quoted[:5]) + (f" and {len(quoted) - 5} more" if quoted[5:] else "")


class Draft:
    def __init__(self, file: str, relax: bool) -> None:
        self.file = file
        self.relax = relax
        self.title = ""
        self.sense: Sense = "minimize"
        self.objective = Linear({})
        self.columns: dict[str, Place] = {}
        """The variables in column order, each with the place of its first use."""
        self.lower: dict[str, Fraction | None] = {}
        self.upper: dict[str, Fraction | None] = {}
        self.rows: list[tuple[str, Row]] = []
        self.given_names: dict[str, int] = {}
        """The names that the user gave, each with its row. Names that we make up give way to them."""
        self.integers: dict[str, Place] = {}
        self.notices: dict[str, None] = {}

    def notice(self, place: Place, message: str) -> None:
        self.notices[f"{place}: {message}"] = None

    def notice_strict(self, relation: str, place: Place) -> None:
        if relation in ("<", ">"):
            self.notice(place, f"`{relation}` is read as `{relation}=`, as a linear program needs")

    def use(self, name: str, place: Place) -> None:
        if name not in self.columns:
            limits.check_name(name, place)
            self.columns[name] = place
            limits.check_size(len(self.columns), len(self.rows), place)

    def add_row(self, name: str, row: Row, place: Place, *, given: bool = True) -> None:
        if given and self.given_names.setdefault(name, len(self.rows)) != len(self.rows):
            raise InputError(f"two constraints are called `{name}`", "give each its own name.", place)
        limits.check_name(name, place)
        self.rows.append((name, row))
        limits.check_size(len(self.columns), len(self.rows), place)

    def add_range(self, name: str, rows: list[Row], place: Place, *, given: bool = True) -> None:
        """The sides of a constraint such as `2 <= x + y <= 5`. A lone side keeps the name."""
        for row in rows:
            suffix = "" if len(rows) == 1 else "_lower" if row.relation == ">=" else "_upper"
            self.add_row(name + suffix, row, place, given=given and not suffix)

    def bound(self, name: str, relation: Relation, value: Fraction | None) -> None:
        """Set the side, or the sides, that a relation names. None is no bound."""
        if relation != "<=":
            self.lower[name] = value
        if relation != ">=":
            self.upper[name] = value

    def free_below_negative_uppers(self) -> list[str]:
        """`x <= u`, with u <= 0 and no lower bound, means no lower bound. Returns those variables."""
        names = [name for name, upper in self.upper.items() if upper is not None and upper <= 0]
        names = [name for name in names if name not in self.lower]
        self.lower.update(dict.fromkeys(names))
        return names

    def integer(self, name: str, place: Place, *, binary: bool = False) -> None:
        if not self.relax:
            raise InputError(
                f"`{name}` must be {'0 or 1' if binary else 'an integer'}, and the simplex method cannot "
                "keep to that",
                "add `--relax` to solve without the integer restrictions.",
                place,
            )
        self.integers.setdefault(name, place)
        if binary:
            lower, upper = self.lower.get(name), self.upper.get(name)
            self.lower[name] = max(lower or ZERO, ZERO)
            self.upper[name] = Fraction(1) if upper is None else min(upper, Fraction(1))

    def problem(self) -> Problem:
        if not self.columns:
            fix = "write an objective such as `3 x + 2 y`."
            raise InputError("this problem has no variables", fix, Place(self.file))
        if self.integers:
            message = f"solving without the integer restriction on {listed(self.integers)}"
            self.notice(next(iter(self.integers.values())), message)
        return Problem(
            self.sense,
            self._dense(self.objective.terms),
            tuple(Variable(name, self.lower.get(name, ZERO), self.upper.get(name)) for name in self.columns),
            self._constraints(),
            self.objective.constant,
            self.title,
            notices=self._notices(),
        )

    def _dense(self, terms: dict[str, Fraction]) -> tuple[Fraction, ...]:
        return tuple([terms.get(name, ZERO) for name in self.columns])

    def _constraints(self) -> tuple[Constraint, ...]:
        taken = set(self.given_names)
        constraints = []
        for index, (name, row) in enumerate(self.rows):
            unique = name if self.given_names.get(name) == index else unused(name, taken)
            taken.add(unique)
            constraints.append(Constraint(unique, self._dense(row.terms), row.relation, row.rhs))
        return tuple(constraints)

    def _notices(self) -> tuple[str, ...]:
        notices = tuple(self.notices)
        if len(notices) <= _NOTICES:
            return notices
        return (*notices[:_NOTICES], f"{self.file}: {len(notices) - _NOTICES} more notices are not shown")
