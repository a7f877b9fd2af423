"""Students who make one mistake, and know the cell in which they made it."""

from random import Random
from typing import NamedTuple

from tests.grading.habits import pick_habits, pick_problem
from tests.grading.paper import ref
from tests.grading.student import GaveUp, Student

KINDS = {
    "miscopied": "setup",
    "setup-sign": "setup",
    "wrong-number": "arithmetic",
    "added": "arithmetic",
    "missing-dollar": "arithmetic",
    "wrong-row": "arithmetic",
    "wrong-cb": "arithmetic",
    "not-least-ratio": "pivot-choice",
    "not-improving": "pivot-choice",
    "stops-early": "unfinished",
    "typed-value": "typed-value",
    "typed-multiplier": "typed-multiplier",
    "lucky": "formula",
    "label": "label",
    "answer": "answer",
}


class Planted(NamedTuple):
    kind: str
    cells: set
    """Where it may be named. Only a mistake that has no one cell, such as stopping early, has several."""


class ErringStudent(Student):
    def __init__(self, problem, habits, random, mistake):
        super().__init__(problem, habits, random)
        self.mistake, self.planted = mistake, None
        self.when = random.choice([1, 1, 2])

    def slip(self, moment, *details):
        hook = getattr(self, f"{moment}_{self.mistake}".replace("-", "_"), None)
        is_due = moment in ("setup", "answer") or self.pivots + (moment in ("choice", "stop")) >= self.when
        return hook(*details) if hook and is_due and not self.planted else None

    def plant(self, *cells):
        self.planted = Planted(KINDS[self.mistake], set(cells))

    @property
    def uses_formulas(self):
        return self.habits.formulas != "typed"

    def worked_out(self, drawn, key):
        """Whether a cell keeps what a pivot puts there, and is not typed or priced over."""
        is_unit = self.habits.types_units and self.habits.formulas not in ("whole", "condensed")
        is_typed = is_unit and key[1] in drawn.basis.values()
        return not is_typed and not (self.habits.costs and key[0] not in self.equations)

    def telling(self, new):
        """The cells that a pivot has to work out: those outside the unit columns."""
        plain = [key for key in new.cells if key[1] not in ("z", "w", *new.basis.values())]
        return [key for key in plain if self.worked_out(new, key)]

    def spoil(self, drawn, change):
        keys = [
            key for key in drawn.cells if key[1] in (*self.variables, "b") and self.worked_out(drawn, key)
        ]
        keys = [
            key
            for key in keys
            if key[0] in self.equations or (key[1] != "b" and self.habits.method != "big-m")
        ]
        cell = drawn.cells[self.random.choice([key for key in keys if self.paper.value(drawn.cells[key])])]
        self.paper[cell] = change(self.paper.value(cell))
        self.plant(cell)

    def setup_miscopied(self, drawn):
        self.spoil(
            drawn, lambda number: number + self.random.choice([1, 2, 3, 10]) * (1 if number > 0 else -1)
        )

    def setup_setup_sign(self, drawn):
        self.spoil(drawn, lambda number: -number)

    def tableau_wrong_number(self, old, new, r, c):
        cell = new.cells[self.random.choice(self.telling(new))]
        right = self.paper.value(cell)
        self.paper[cell] = right + self.random.choice([-2, -1, 1, 2, 5]) * max(1, abs(right) // 10)
        self.plant(cell)

    def tableau_wrong_cb(self, old, new, r, c):
        if self.habits.costs:
            self.paper[new.beside[r, "cB"]] = self.paper.value(new.beside[r, "cB"]) + self.random.choice(
                [1, 2, -3]
            )
            self.plant(new.beside[r, "cB"])

    def tableau_typed_value(self, old, new, r, c):
        keys = [key for key in self.telling(new) if key[1] not in old.basis.values()]
        if self.uses_formulas:
            cell = new.cells[self.random.choice(keys)]
            self.paper[cell] = self.paper.value(cell)
            self.plant(cell)

    def tableau_lucky(self, old, new, r, c):
        """One reference points to another cell that happens to hold the same number."""
        if not self.uses_formulas:
            return
        for key in self.random.sample(self.telling(new), len(self.telling(new))):
            cell, entry = new.cells[key], old.cells.get(key)
            if not entry or key[1] in old.basis.values() or not (number := self.paper.value(entry)):
                continue
            if twins := [c for c in old.cells.values() if c != entry and self.paper.value(c) == number]:
                self.paper[cell] = self.paper.cells[cell].replace(ref(entry, cell), ref(twins[0], cell), 1)
                self.plant(cell)
                return

    def tableau_label(self, old, new, r, c):
        if new.labels and self.habits.headings != "none" and self.habits.formulas != "condensed":
            self.paper[new.labels[r]] = self.heading(self.random.choice([n for n in new.columns if n != c]))
            self.plant(new.labels[r])

    def refill(self, new, right, wrong):
        """Use the wrong formulas. The mistake starts in the first cell that they alone make wrong."""
        for key, formula in right.items():
            self.paper[new.cells[key]] = formula
        values = {key: self.paper.value(new.cells[key]) for key in right}
        spoiled = []
        for key in (key for key in wrong if self.worked_out(new, key)):
            self.paper[new.cells[key]] = wrong[key]
            error = abs(self.paper.value(new.cells[key]) - values[key])
            if 0 < error < 0.2 and (self.habits.places or not self.uses_formulas):
                raise GaveUp
            spoiled += [new.cells[key]] * bool(error)
            self.paper[new.cells[key]] = right[key]
        if not spoiled:
            raise GaveUp
        self.plant(min(spoiled))
        return wrong

    def other_row(self, old, new, r, c):
        rows = [
            i
            for i in new.rows
            if i != r and self.worked_out(new, (i, "b")) and self.paper.value(old.cells[i, c])
        ]
        if not rows:
            raise GaveUp
        return self.random.choice(rows)

    def formulas_added(self, old, new, formulas, r, c):
        i = self.other_row(old, new, r, c)
        wrong = {key: "+".join(f.rsplit("-", 1)) for key, f in formulas.items() if key[0] == i}
        return self.refill(new, formulas, wrong)

    def formulas_wrong_row(self, old, new, formulas, r, c):
        i = self.other_row(old, new, r, c)
        other = self.random.choice([k for k in old.rows if k != i])
        shuffled = old._replace(cells={**old.cells, (i, c): old.cells[other, c]})
        keys = [key for key in formulas if key[0] == i and key[1] != c]
        return self.refill(new, formulas, {key: self.formula(shuffled, new, key, r, c) for key in keys})

    def formulas_missing_dollar(self, old, new, formulas, r, c):
        """The formula of the first column is filled to the right with a reference that drifts along."""
        if not self.uses_formulas or self.habits.formulas == "condensed" or len(old.cells) != len(new.cells):
            return None
        wrong, left = {}, min(cell[2] for cell in new.cells.values())
        for key, cell in new.cells.items():
            if key[0] != r:
                sheet, row, column = old.cells[key[0], c]
                drifted = old._replace(
                    cells={**old.cells, (key[0], c): (sheet, row, column + cell[2] - left)}
                )
                formula = self.formula(old, new, key, r, c, locks=("r", "c", "cr"))
                wrong[key] = formula.replace(
                    ref(old.cells[key[0], c], cell, "c"), ref(drifted.cells[key[0], c], cell)
                )
        return self.refill(new, formulas, wrong)

    def formulas_typed_multiplier(self, old, new, formulas, r, c):
        if not self.uses_formulas or self.habits.formulas == "condensed":
            return None
        i = self.other_row(old, new, r, c)
        self.plant(*(cell for key, cell in new.cells.items() if key[0] == i))
        return {key: self.formula(old, new, key, r, c, typed=True) for key in formulas if key[0] == i}

    def choice_not_least_ratio(self, drawn, rows, choice):
        r, c = choice
        if rows[r]["b"] < 0:
            if c == "x0":
                return None
            ratios = {(r, n): rows["z"][n] / rows[r][n] for n in drawn.columns if rows[r][n] < 0}
        else:
            ratios = {(i, c): rows[i]["b"] / rows[i][c] for i in self.equations if rows[i][c] > 0}
        return self.take(drawn, [pivot for pivot, ratio in ratios.items() if ratio > ratios[choice] + 0.3])

    def choice_not_improving(self, drawn, rows, choice):
        goals = [rows[key] for key in ("w", "z") if key in rows]
        pivots = []
        for name in drawn.columns:
            ratios = {i: rows[i]["b"] / rows[i][name] for i in self.equations if rows[i][name] > 0.1}
            if ratios and goals[0][name] < -0.1 and name not in self.helpers and rows[choice[0]]["b"] >= 0:
                pivots.append((self.least(ratios), name))
        return self.take(drawn, pivots)

    def take(self, drawn, pivots):
        if not pivots:
            return None
        pivot = self.random.choice(pivots)
        if self.habits.detour == "copies" and self.pivots:
            raise GaveUp
        self.plant(drawn.cells[pivot])
        return pivot

    def stop_stops_early(self, drawn):
        if self.pivots and self.has_optimum():
            self.plant(*drawn.cells.values())
        return self.planted

    def has_optimum(self):
        """Without one, a tableau may prove the outcome before the student has seen it."""
        finisher = Student(self.problem, self.habits._replace(answer="cells"), Random(0)).solve()
        return bool(finisher.answer_cells)

    def answer_answer(self, values):
        name = self.wrong_answer = self.random.choice(list(values))
        return {name: values[name] + self.random.choice([1, 2, 7])}

    def solve(self):
        super().solve()
        if self.mistake == "answer" and self.answer_cells:
            self.plant(self.answer_cells[self.wrong_answer])
        return self


def make_student(seed, mistake=None):
    """The first student from a seed on who finishes, and if asked to, has made the mistake."""
    random = Random(f"{seed} {mistake}")
    while True:
        habits = pick_habits(random)
        problem = pick_problem(random, habits.method)
        try:
            student = ErringStudent(problem, habits, random, mistake or "nothing").solve()
        except GaveUp:
            continue
        if student.pivots and bool(student.planted) == bool(mistake):
            return student
