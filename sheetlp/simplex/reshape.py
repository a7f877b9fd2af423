"""Adding and dropping rows and columns, in a way that remembers where every new entry comes from."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

from sheetlp.simplex.linear import Linear, combine, constant, evaluate
from sheetlp.simplex.row import B, Row
from sheetlp.simplex.tableau import Column, Objective, Tableau


class Recipe(NamedTuple):
    """A new row: a sum of old rows, except in the columns that have an entry of their own."""

    rows: Mapping[int, int]
    entries: Mapping[int, Linear]


class Reshape(NamedTuple):
    """A new tableau in terms of an old one. The methods give a `Reshape` with one more change in it,
    and take rows and columns by their present positions."""

    columns: tuple[Column, ...]
    origins: tuple[int | None, ...]
    """For each column, where it stood in the old tableau."""
    recipes: tuple[Recipe, ...]
    basis: tuple[int, ...]
    objectives: tuple[Objective, ...]

    @classmethod
    def copy_of(cls, old: Tableau) -> "Reshape":
        recipes = tuple(Recipe({row: 1}, {}) for row in range(len(old.rows)))
        return cls(old.columns, tuple(range(len(old.columns))), recipes, old.basis, old.objectives)

    def entry(self, row: int, column: int) -> Linear:
        recipe = self.recipes[row]
        if column in recipe.entries:
            return recipe.entries[column]
        origin = B if column == B else self.origins[column]
        return {} if origin is None else {(old, origin): factor for old, factor in recipe.rows.items()}

    def apply(self, old: Tableau) -> Tableau:
        moved = {B: B} | {origin: j for j, origin in enumerate(self.origins) if origin is not None}
        rows = []
        for recipe in self.recipes:
            entries: dict[int, Fraction] = {}
            for source, factor in recipe.rows.items():
                row = old.rows[source]
                for j in row.numerators.keys() & moved.keys():
                    entry = Fraction(factor * row.numerators[j], row.denominator)
                    entries[moved[j]] = entries[moved[j]] + entry if moved[j] in entries else entry
            entries.update((j, evaluate(linear, old)) for j, linear in recipe.entries.items())
            rows.append(Row.of(entries))
        return Tableau(self.columns, tuple(rows), self.basis, self.objectives)

    def with_column(self, column: Column) -> "Reshape":
        """With a column of zeros at the end."""
        return self._replace(columns=(*self.columns, column), origins=(*self.origins, None))

    def with_entry(self, row: int, column: int, entry: Linear) -> "Reshape":
        recipe = self.recipes[row]
        return self._with_recipe(row, Recipe(recipe.rows, {**recipe.entries, column: entry}))

    def with_basic(self, row: int, column: int) -> "Reshape":
        """With a column, empty so far, as the unit column of a row."""
        basis = (*self.basis[:row], column, *self.basis[row + 1 :])
        return self.with_entry(row, column, constant(1))._replace(basis=basis)

    def with_equation(self, basic: int, entries: Mapping[int, int]) -> "Reshape":
        """With a last equation made of constants, the 1 of its basic variable among them."""
        at = len(self.basis)
        recipe = Recipe({}, {column: constant(value) for column, value in entries.items()})
        return self._replace(
            recipes=(*self.recipes[:at], recipe, *self.recipes[at:]), basis=(*self.basis, basic)
        )

    def with_objective(self, objective: Objective) -> "Reshape":
        """With a last objective row: its costs, less what prices out the basic variables."""
        costs = objective.costs or {}
        own = {j: costs[column.name] for j, column in enumerate(self.columns) if column.name in costs}
        priced = self._sum({row: -own[j] for row, j in enumerate(self.basis) if j in own})
        draft = self._replace(recipes=(*self.recipes, priced), objectives=(*self.objectives, objective))
        last = len(self.recipes)
        for j, cost in own.items():
            entry = {} if j in self.basis else combine((1, draft.entry(last, j)), (1, constant(cost)))
            draft = draft.with_entry(last, j, entry)
        return draft

    def negated(self, row: int) -> "Reshape":
        return self._with_recipe(row, self._sum({row: -1}))

    def without(self, columns: Collection[int] = (), rows: Collection[int] = ()) -> "Reshape":
        kept = [j for j in range(len(self.columns)) if j not in columns]
        moved = {B: B} | {j: new for new, j in enumerate(kept)}
        recipes = (
            Recipe(recipe.rows, {moved[j]: entry for j, entry in recipe.entries.items() if j in moved})
            for row, recipe in enumerate(self.recipes)
            if row not in rows
        )
        return Reshape(
            tuple(self.columns[j] for j in kept),
            tuple(self.origins[j] for j in kept),
            tuple(recipes),
            tuple(moved[j] for row, j in enumerate(self.basis) if row not in rows),
            tuple(each for row, each in enumerate(self.objectives, len(self.basis)) if row not in rows),
        )

    def _with_recipe(self, row: int, recipe: Recipe) -> "Reshape":
        return self._replace(recipes=(*self.recipes[:row], recipe, *self.recipes[row + 1 :]))

    def _sum(self, factors: Mapping[int, int]) -> Recipe:
        rows: dict[int, int] = {}
        for row, factor in factors.items():
            for old, weight in self.recipes[row].rows.items():
                rows[old] = rows.get(old, 0) + factor * weight
        special = sorted({j for row in factors for j in self.recipes[row].entries})
        entries = {j: combine(*((f, self.entry(row, j)) for row, f in factors.items())) for j in special}
        return Recipe(rows, entries)
