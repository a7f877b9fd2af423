"""A simulated student, who solves a problem in a layout of their own and goes on from their own numbers.

It shares no code with the grader. `mistakes.py` makes it err through the hooks that are named `slip`.
"""

from fractions import Fraction
from typing import NamedTuple

from tests.grading.paper import Paper, literal, ref

M = 1000
MOST_TABLEAUX = 14


class GaveUp(Exception):
    """The work cannot be used as a case: it goes round in circles, or shows errors."""


class Drawn(NamedTuple):
    """A tableau on paper. Rows are equations by number, `z` and `w`; columns are names and `b`."""

    cells: dict
    rows: list
    columns: list
    basis: dict
    labels: dict
    beside: dict


class Student:
    def __init__(self, problem, habits, random):
        self.problem, self.habits, self.random = problem, habits, random
        self.paper, self.tableaux, self.pivots = Paper(), [], 0
        self.variables = [variable.name for variable in problem.variables]
        self.equations = list(range(len(problem.constraints)))
        if habits.shuffles_rows:
            random.shuffle(self.equations)
        self.cursor = ("Work", random.randint(1, 4), random.randint(1, 3))
        self.answer_cells = {}

    def slip(self, moment, *details):
        """A chance to go wrong. What it returns, if anything, is done instead of the right thing."""

    def solve(self):
        try:
            data = self.write_data() if self.habits.data_table else {}
            self.write_first(data)
            status = self.pivot_to_the_end()
            self.write_answer(status)
        except ArithmeticError:
            raise GaveUp from None
        return self

    # The equations.

    def standard_form(self):
        rows, basis, helpers, method = {}, {}, [], self.habits.method
        for i, constraint in enumerate(self.problem.constraints):
            sign = -1 if constraint.relation == ">=" and method in ("dual", "auxiliary") else 1
            row = {name: sign * a for name, a in zip(self.variables, constraint.coefficients, strict=True)}
            row["b"] = sign * constraint.rhs
            if constraint.relation != "=":
                basis[i] = f"s{i + 1}"
                row[basis[i]] = sign * (1 if constraint.relation == "<=" else -1)
            if method == "auxiliary":
                row["x0"], helpers = -1, ["x0"]
            elif row.get(basis.get(i)) != 1:
                basis[i] = f"a{i + 1}"
                row[basis[i]] = 1
                helpers.append(basis[i])
            rows[i] = row
        return rows, basis, helpers

    def ordered(self, names):
        slacks = [name for name in names if name not in self.variables]
        if self.habits.column_order == "slacks-first":
            return slacks + self.variables
        return self.random.sample(names, len(names)) if self.habits.column_order == "shuffled" else names

    def write_data(self):
        sheet, top, left = ("Data", 2, 1) if self.random.random() < 0.5 else self.cursor
        cells, problem = {}, self.problem
        lines = [("z", problem.sense, problem.objective, None, None)]
        lines += [(i, c.name, c.coefficients, c.relation, c.rhs) for i, c in enumerate(problem.constraints)]
        for row, (key, label, coefficients, relation, rhs) in enumerate(lines, top + 1):
            self.paper[sheet, row, left] = label
            for column, (name, a) in enumerate(zip(self.variables, coefficients, strict=True), left + 1):
                self.paper[sheet, top, column] = name
                self.paper[cells.setdefault((key, name), (sheet, row, column))] = a
            if relation:
                self.paper[sheet, row, column + 1] = relation if relation != "=" else " ="
                self.paper[cells.setdefault((key, "b"), (sheet, row, column + 2))] = rhs
        if sheet == self.cursor[0]:
            self.cursor = sheet, top + len(lines) + 3, left
        return cells

    def write_first(self, data):
        habits = self.habits
        rows, basis, self.helpers = self.standard_form()
        slacks = sorted({name for row in rows.values() for name in row if name[0] == "s"})
        columns = self.ordered(self.variables + slacks + self.helpers)
        if habits.formulas == "condensed":
            columns = [name for name in columns if name in self.variables]
        true = {
            name: self.problem.sign * c
            for name, c in zip(self.variables, self.problem.objective, strict=True)
        }
        self.costs = {"z": true, "w": dict.fromkeys(self.helpers, -1)}
        if habits.method == "big-m":
            true |= dict.fromkeys(self.helpers, -M)
        objectives = ["z"]
        if habits.method in ("two-phase", "auxiliary"):
            objectives = ["w", "z"] if habits.carries_objective else ["w"]
        for key in objectives:
            rows[key] = self.priced(key, rows, basis, columns)
        drawn = self.draw(objectives, columns, basis)
        for (i, name), cell in drawn.cells.items():
            number = self.shown(i, name, rows[i].get(name, int(name == i)))
            source = data.get((i, name))
            if source and abs(self.paper.value(source)) == abs(number):
                self.paper[cell] = f"={'-' * (self.paper.value(source) != number)}{ref(source, cell)}"
            elif number or not habits.blanks:
                self.paper[cell] = number
        self.write_costs(drawn)
        self.slip("setup", drawn)

    def priced(self, key, rows, basis, columns):
        costs = self.costs[key]
        return {
            name: costs.get(name, 0)
            - sum(costs.get(basic, 0) * rows[i].get(name, 0) for i, basic in basis.items())
            for name in [*columns, "b"]
        }

    def shown(self, row, column, number):
        """An entry in the student's signs, or back."""
        if column in ("z", "w"):
            return number
        sign = self.habits.objective_sign if row in ("z", "w") else 1
        return number * sign * (self.habits.b_sign if column == "b" else 1)

    def read(self, drawn):
        rows = {i: {} for i in drawn.rows}
        for (i, name), cell in drawn.cells.items():
            rows[i][name] = self.shown(i, name, self.paper.value(cell))
        return rows

    # The layout.

    def heading(self, name):
        if self.habits.names == "letters" and self.habits.headings != "none" and name in self.variables:
            return "xyuv"[self.variables.index(name)]
        return {"b": "RHS"}.get(name, name.upper()) if self.habits.names == "capitals" else name

    def draw(self, objectives, columns, basis):
        """Lay out the next tableau, and write everything but its numbers."""
        habits, paper = self.habits, self.paper
        if len(self.tableaux) == MOST_TABLEAUX:
            raise GaveUp
        sheet, row, left = self.cursor
        across = [*(objectives if habits.z_column else []), *columns]
        equals = ["="] * habits.equals_column
        across = ["b", *equals, *across] if habits.b_on_left else [*across, *equals, "b"]
        across = ["label"] * habits.labels + ["cB"] * habits.costs + across + ["ratio"] * habits.ratios
        down = [
            *self.equations[:1],
            *["remark"] * habits.remarks,
            *self.equations[1:],
            *["zj"] * habits.costs,
        ]
        down = [*objectives, *down] if habits.objective_on_top else [*down, *objectives]
        is_new = not self.tableaux or self.tableaux[-1].columns != columns or habits.arrangement != "below"
        has_heading = habits.headings == "each" or (habits.headings == "once" and is_new)
        down = ["cj"] * habits.costs + ["heading"] * has_heading + down
        at = {
            (i, name): (sheet, r, c) for r, i in enumerate(down, row) for c, name in enumerate(across, left)
        }
        rows = [i for i in down if i in self.equations or i in objectives]
        for (i, name), cell in at.items():
            if i == "heading" and name != "=":
                paper[cell] = {"label": "Basis", "cB": "cB", "ratio": "Ratio"}.get(name) or self.heading(name)
            elif name == "label" and i not in ("cj", "heading", "remark"):
                paper[cell] = self.heading(basis.get(i, i))
            elif name == "=" and i in self.equations:
                paper[cell] = " ="
        if habits.remarks:
            paper[at["remark", columns[0]]] = "row operations follow"
        self.advance(len(down), len(across))
        numbers = [name for name in across if name not in ("label", "cB", "ratio", "=")]
        labels = {i: at[i, "label"] for i in self.equations} if habits.labels else {}
        cells = {(i, name): at[i, name] for i in rows for name in numbers}
        self.tableaux.append(Drawn(cells, rows, list(columns), dict(basis), labels, at))
        return self.tableaux[-1]

    def advance(self, height, width):
        sheet, row, left = self.cursor
        gap, arrangement = self.habits.gap, self.habits.arrangement
        self.below = sheet, row + height + 2, left
        if arrangement == "beside":
            self.cursor = sheet, row, left + width + max(gap, 1)
        elif arrangement == "sheets":
            self.cursor = f"Step{len(self.tableaux) + 1}", row, left
        else:
            shifted = self.random.randint(1, 5) if arrangement == "staggered" else left
            self.cursor = sheet, row + height + max(gap, arrangement == "staggered"), shifted
            if gap > 1:
                self.paper[sheet, row + height + 1, 1] = f"Iteration {len(self.tableaux)}"

    def write_costs(self, drawn):
        """cj, cB and zj, and the objective row made from them."""
        if not self.habits.costs:
            return
        paper, at, key = self.paper, drawn.beside, drawn.rows[-1]
        for i, basic in drawn.basis.items():
            paper[at[i, "cB"]] = self.costs[key].get(basic, 0)
        first, last = self.equations[0], self.equations[-1]
        for name in [*drawn.columns, "b"]:
            cell, zj, cj = at[key, name], at["zj", name], at["cj", name]
            basic_costs = f"{ref(at[first, 'cB'], lock='c')}:{ref(at[last, 'cB'], lock='c')}"
            paper[zj] = f"=SUMPRODUCT({basic_costs},{ref(at[first, name])}:{ref(at[last, name])})"
            if name == "b":
                paper[cell] = f"={ref(zj)}"
                if self.habits.gap % 2:
                    del paper.cells[cell]
            else:
                paper[cj] = self.costs[key].get(name, 0)
                paper[cell] = (
                    f"={ref(cj)}-{ref(zj)}" if self.habits.objective_sign > 0 else f"={ref(zj)}-{ref(cj)}"
                )

    # The pivots.

    def pivot_to_the_end(self):
        while True:
            drawn = self.tableaux[-1]
            rows = self.read(drawn)
            choice = self.choose(drawn, rows)
            if choice == "phase 2":
                self.write_phase_two(drawn, rows)
            elif isinstance(choice, str):
                return choice
            elif self.slip("stop", drawn):
                return None
            else:
                self.write_pivot(drawn, *(self.slip("choice", drawn, rows, choice) or choice))

    def level(self, drawn, rows, i):
        return rows[i]["b"] / (rows[i].get(drawn.basis[i], 1) if self.habits.formulas == "whole" else 1)

    def choose(self, drawn, rows):
        """A legal pivot picked at random, or why there is none."""
        tiny = Fraction(1, 40) if self.habits.places else 0
        levels = {i: self.level(drawn, rows, i) for i in self.equations}
        real = [
            name for name in drawn.columns if name not in self.helpers and name not in drawn.basis.values()
        ]
        negative = [i for i in self.equations if levels[i] < -tiny]
        stuck = [i for i in self.equations if drawn.basis[i] in self.helpers]
        if negative and self.habits.method == "auxiliary" and not self.pivots:
            return min(negative, key=levels.get), "x0"
        if negative and self.habits.method == "dual":
            i = self.random.choice(negative)
            ratios = {name: rows["z"][name] / rows[i][name] for name in real if rows[i][name] < -tiny}
            return (i, self.least(ratios)) if ratios else "infeasible"
        goal = rows["w"] if "w" in rows and stuck else rows.get("z")
        better = [
            name for name in real if goal and goal[name] > tiny * (50 if self.habits.method == "big-m" else 1)
        ]
        if not better and any(levels[i] > tiny for i in stuck):
            return "infeasible"
        if stuck and not any(levels[i] > tiny for i in stuck):
            raise GaveUp
        if "w" in rows and not stuck:
            return "phase 2"
        if not better:
            if any(goal[name] > 0 for name in real):
                raise GaveUp
            return "optimal"
        name = self.random.choice(better)
        ratios = {
            i: rows[i]["b"] / rows[i][name]
            for i in self.equations
            if rows[i][name] > tiny and levels[i] >= -tiny
        }
        if (not ratios and stuck) or any(0 < rows[i][name] <= tiny for i in self.equations):
            raise GaveUp
        return (self.least(ratios), name) if ratios else "unbounded"

    def least(self, ratios):
        return self.random.choice([key for key, ratio in ratios.items() if ratio == min(ratios.values())])

    def write_copy(self, old, objectives, columns):
        new = self.draw(objectives, columns, old.basis)
        for key, cell in new.cells.items():
            if key in old.cells:
                self.write(cell, f"={ref(old.cells[key], cell)}")
        return new

    def write_phase_two(self, old, rows):
        columns = [name for name in old.columns if name not in self.helpers or not self.habits.drops_helpers]
        new = self.write_copy(old, ["z"], columns)
        if "z" not in rows:
            unit = {i: {n: a / rows[i][old.basis[i]] for n, a in rows[i].items()} for i in self.equations}
            priced = self.priced("z", unit, old.basis, columns)
            for (i, name), cell in new.cells.items():
                if i == "z" or name == "z":
                    self.paper[cell] = self.shown(
                        i, name, priced.get(name, int(i == name)) if i == "z" else 0
                    )
        self.write_costs(new)

    def write(self, cell, formula):
        """A formula, or for a student who types, what it gives."""
        habits = self.habits
        self.paper[cell] = formula
        if habits.formulas == "typed":
            number = self.paper.value(cell)
            if habits.places:
                number = round(number, habits.places)
            is_text = habits.text_fractions and number.denominator > 1 and not (habits.places or habits.costs)
            self.paper[cell] = str(number) if is_text else number
            if not number and habits.blanks:
                del self.paper.cells[cell]

    def write_pivot(self, old, r, c):
        habits, objectives = self.habits, [i for i in old.rows if i not in self.equations]
        self.write_ratios(old, c)
        if habits.detour == "copies" and self.pivots:
            old = self.write_copy(old, objectives, old.columns)
        self.pivots += 1
        basis, columns = {**old.basis, r: c}, old.columns
        if habits.formulas == "condensed":
            columns = [old.basis[r] if name == c else name for name in columns]
        elif habits.method == "big-m" and habits.drops_helpers and habits.formulas != "whole":
            columns = [name for name in columns if name != old.basis[r] or name not in self.helpers]
        if habits.detour == "halves":
            half = self.draw(objectives, old.columns, basis)
            for (i, name), cell in half.cells.items():
                divided = f"/{ref(old.cells[r, c], cell, 'cr')}" if i == r else ""
                self.write(cell, f"={ref(old.cells[i, name], cell)}{divided}")
            old = half
        new = self.draw(objectives, columns, basis)
        formulas = {key: self.formula(old, new, key, r, c) for key in new.cells}
        formulas |= self.slip("formulas", old, new, formulas, r, c) or {}
        for key in sorted(formulas, key=lambda key: key[0] != r):
            self.write(new.cells[key], formulas[key])
        if habits.types_units and habits.formulas not in ("whole", "condensed"):
            for (i, name), cell in new.cells.items():
                if name in basis.values():
                    self.paper[cell] = int(basis.get(i) == name)
        self.write_costs(new)
        self.slip("tableau", old, new, r, c)

    def formula(self, old, new, key, r, c, locks=("r", "c", "cr"), typed=False):
        (i, name), cell, style = key, new.cells[key], self.habits.formulas
        if style == "condensed" and name not in old.columns and name != "b":
            pivot = ref(old.cells[r, c], cell, "cr")
            return f"=1/{pivot}" if i == r else f"=-{ref(old.cells[i, c], cell)}/{pivot}"
        entry = ref(old.cells[key], cell)
        above, beside, pivot = (
            ref(old.cells[at], cell, lock)
            for at, lock in zip([(r, name), (i, c), (r, c)], locks, strict=True)
        )
        if typed:
            beside, pivot = (literal(self.paper.value(old.cells[at])) for at in [(i, c), (r, c)])
        sign = "-" if style == "whole" and self.paper.value(old.cells[r, c]) < 0 else ""
        if i == r:
            formula = f"{sign}{entry}" if style == "whole" else f"{entry}/{pivot}"
        elif style == "whole":
            formula = f"{sign}({pivot}*{entry}-{beside}*{above})"
        elif style == "rectangle":
            formula = f"({entry}*{pivot}-{above}*{beside})/{pivot}"
        elif style in ("rows", "typed"):
            formula = f"{entry}-{beside}*{ref(new.cells[r, name], cell, locks[0])}"
        else:
            formula = f"{entry}-{above}*{beside}/{pivot}"
        return (
            f"=ROUND({formula},{self.habits.places})"
            if self.habits.places and style != "typed"
            else f"={formula}"
        )

    def write_ratios(self, drawn, c):
        for i in self.equations if self.habits.ratios else ():
            self.paper[drawn.beside[i, "ratio"]] = f"={ref(drawn.cells[i, 'b'])}/{ref(drawn.cells[i, c])}"

    # The answer.

    def write_answer(self, status):
        drawn, kind = self.tableaux[-1], self.habits.answer
        sheet, top, left = self.below
        if kind == "none" or status is None:
            return
        if status != "optimal":
            self.paper[sheet, top, left], self.paper[sheet, top, left + 1] = "Status", status
            return
        rows = self.read(drawn)
        values = dict.fromkeys(self.variables, Fraction(0))
        values |= {name: self.level(drawn, rows, i) for i, name in drawn.basis.items() if name in values}
        values["z"] = sum(c * x for c, x in zip(self.problem.objective, values.values(), strict=True))
        values |= self.slip("answer", values) or {}
        if kind == "sentence":
            said = ", ".join(
                f"{self.heading(name)} = {round(float(x), 3):.10g}" for name, x in values.items()
            )
            self.paper[sheet, top, left] = f"Optimal solution: {said}"
            self.answer_cells = dict.fromkeys(values, (sheet, top, left))
            return
        self.paper[sheet, top, left] = "Solution" if kind == "cells" else "Variable"
        if kind == "table":
            self.paper[sheet, top, left + 1] = "Value"
        for row, (name, number) in enumerate(values.items(), top + 1):
            label = "Objective value" if name == "z" and kind == "table" else self.heading(name)
            self.paper[sheet, row, left] = label if kind == "table" else f"{label} ="
            self.paper[self.answer_cells.setdefault(name, (sheet, row, left + 1))] = number
