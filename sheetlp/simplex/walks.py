"""The kinds of pivot, each as a choice and a partner, so that one set of rules serves them all.

A primal pivot chooses a column, and the ratio test finds its row. A dual pivot chooses a row, and the
ratio test finds its column.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import ClassVar

from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Goal, Tableau, least
from sheetlp.simplex.trace import Figure, Outcome, Reason, Test

Score = tuple[Fraction, ...]


class Walk(ABC):
    test: ClassVar[Test]
    verbs: ClassVar[tuple[str, str]]
    """What the choice does, and what its partner does."""
    largest: ClassVar[Reason]
    ratio: ClassVar[Figure]

    def __init__(self, tableau: Tableau, goal: Goal) -> None:
        self.tableau = tableau
        self.goal = goal

    @abstractmethod
    def choices(self) -> list[int]:
        """The legal choices, from the lowest variable up."""

    @abstractmethod
    def ratios(self, choice: int) -> dict[int, Fraction]:
        """The ratio of each possible partner, from the top or the left."""

    @abstractmethod
    def partners(self, choice: int) -> list[int]:
        """Those that tie for the least ratio."""

    @abstractmethod
    def position(self, choice: int, partner: int) -> tuple[int, int]:
        """The row and column of the pivot."""

    @abstractmethod
    def variable(self, index: int, is_choice: bool) -> int:
        """The column of the variable that a choice or a partner stands for."""

    @abstractmethod
    def size(self, choice: int) -> Score:
        """How fast the choice moves the objective, per unit of ratio."""

    @abstractmethod
    def length_squared(self, choice: int) -> Fraction:
        """The squared length of the edge that the choice moves along."""

    @abstractmethod
    def anchors(self) -> list[int]:
        """The columns on which a lexicographic order that starts in this tableau is based."""

    @abstractmethod
    def perturbation(self, choice: int, partner: int, anchor: int) -> Fraction:
        """What the anchor's infinitesimal adds to the partner's ratio."""

    @abstractmethod
    def dead_end(self, choice: int) -> Outcome:
        """What it means that a choice has no partner."""

    @abstractmethod
    def objection(self, row: int | None, column: int) -> str:
        """Why a pivot on a nonbasic column that may enter is not legal."""

    def explain(self, rule: Reason) -> Reason:
        """Why a choice was made, given what the rule says."""
        return rule

    def name(self, index: int, is_choice: bool) -> str:
        return self.tableau.columns[self.variable(index, is_choice)].name


class Primal(Walk):
    test: ClassVar[Test] = "primal"
    verbs = ("enters", "leaves")
    largest = (Figure.LARGEST_COEFFICIENT,)
    ratio = Figure.LEAST_RATIO

    def choices(self) -> list[int]:
        return self.tableau.improving_columns(self.goal)

    def ratios(self, choice: int) -> dict[int, Fraction]:
        return self.tableau.ratios(choice)

    def partners(self, choice: int) -> list[int]:
        return self.tableau.legal_rows(choice)

    def position(self, choice: int, partner: int) -> tuple[int, int]:
        return partner, choice

    def variable(self, index: int, is_choice: bool) -> int:
        return index if is_choice else self.tableau.basis[index]

    def size(self, choice: int) -> Score:
        return self.tableau.price(choice, self.goal)

    def length_squared(self, choice: int) -> Fraction:
        equations = self.tableau.rows[: len(self.tableau.basis)]
        return sum((row[choice] ** 2 for row in equations if row.sign(choice)), Fraction(1))

    def anchors(self) -> list[int]:
        return list(self.tableau.basis)

    def perturbation(self, choice: int, partner: int, anchor: int) -> Fraction:
        return self.tableau.rows[partner].quotient(anchor, choice)

    def dead_end(self, choice: int) -> Outcome:
        name = self.name(choice, True)
        reason = f"{name} improves the objective and has no ratio: no row stops it from growing for ever."
        return Outcome("unbounded", reason, self.goal, column=choice)

    def objection(self, row: int | None, column: int) -> str:
        name = self.name(column, True)
        if row is None or column not in self.choices():
            return f"bringing {name} in would not improve the objective"
        ratios, leave = self.ratios(column), self.tableau.label(row)
        if self.tableau.basic(row).free:
            return f"{leave} is free, so it never leaves"
        if row not in ratios:
            return f"the entry of {name} in row {leave} is {self.tableau.rows[row][column]}, not positive"
        return f"the ratio in row {leave} is {ratios[row]}, but the least is {min(ratios.values())}"


class Turning(Primal):
    """Primal pivots on λ times the goal's first row plus its second, as λ = -cot t rises."""

    test = "angle"

    def choices(self) -> list[int]:
        first, second = (self.tableau.rows[aim.row] for aim in self.goal)
        return least({j: -second[j] / first[j] for j in self.tableau.improving_columns(self.goal[:1])})

    def explain(self, rule: Reason) -> Reason:
        return ("the first to pay as t grows, at t = ", Figure.ANGLE, "°")

    def objection(self, row: int | None, column: int) -> str:
        if column not in self.choices():
            return f"{self.name(column, True)} is not the next variable to pay as t grows"
        return super().objection(row, column)


class Dual(Walk):
    test = "dual"
    verbs = ("leaves", "enters")
    largest = ("most negative value, ", Figure.MOST_NEGATIVE)
    ratio = Figure.LEAST_DUAL_RATIO

    def choices(self) -> list[int]:
        return sorted(self.tableau.negative_rows(), key=self.tableau.basis.__getitem__)

    def ratios(self, choice: int) -> dict[int, Fraction]:
        return self.tableau.dual_ratios(choice, self.goal[0].row)

    def partners(self, choice: int) -> list[int]:
        return self.tableau.legal_columns(choice, self.goal[0].row)

    def position(self, choice: int, partner: int) -> tuple[int, int]:
        return choice, partner

    def variable(self, index: int, is_choice: bool) -> int:
        return self.tableau.basis[index] if is_choice else index

    def size(self, choice: int) -> Score:
        return (self.tableau.rows[choice][B],)

    def length_squared(self, choice: int) -> Fraction:
        row = self.tableau.rows[choice]
        return sum((row[j] ** 2 for j in row.numerators if j != B), Fraction(0))

    def anchors(self) -> list[int]:
        return [j for j in range(len(self.tableau.columns)) if j not in self.tableau.basis]

    def perturbation(self, choice: int, partner: int, anchor: int) -> Fraction:
        # The anchor's cost is lowered by its infinitesimal; while it is basic, its row prices that out.
        rows, basis = self.tableau.rows, self.tableau.basis
        cost = rows[basis.index(anchor)][partner] if anchor in basis else -(anchor == partner)
        return cost / rows[choice][partner]

    def dead_end(self, choice: int) -> Outcome:
        name = self.name(choice, True)
        reason = f"{name} is negative, and its row has no negative entry: no variable can raise it to 0."
        return Outcome("infeasible", reason, self.goal, row=choice, test="dual")

    def objection(self, row: int | None, column: int) -> str:
        name = self.name(column, False)
        if row is None:
            return f"{name} does not have the least dual ratio in any row with a negative value"
        ratios, leave = self.ratios(row), self.tableau.label(row)
        if row not in self.choices():
            return f"a dual pivot takes out a variable that is negative but must not be, and {leave} is none"
        if column not in ratios:
            return f"the entry of {name} in row {leave} is {self.tableau.rows[row][column]}, not negative"
        return f"the dual ratio of {name} is {ratios[column]}, but the least is {min(ratios.values())}"
