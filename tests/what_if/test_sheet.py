"""The What-if sheet: exact as stored, the same when recalculated, and never wrong after an edit."""

import re
from collections import Counter
from fractions import Fraction
from random import Random
from zipfile import ZipFile

import ironcalc
import openpyxl
import pytest

import sheetlp
from sheetlp.changes import Change
from sheetlp.errors import InputError
from sheetlp.read.what_if import read_what_ifs
from sheetlp.sheets.inputs import SYMBOLS
from sheetlp.sheets.kit.looks import INPUT
from tests.corpus import ROOT
from tests.libreoffice import convert, needs_libreoffice
from tests.what_if.asking import BEYOND, CHANGES, asking, at_theta, fresh, node
from tests.workbooks import assert_same_results, by_formulas, cells_of, inputs_of, stored

SAMPLE = ROOT / "samples/what-if.yaml"
SEEDS = range(5)


class Workbook:
    """A built workbook, open in an engine that recalculates it."""

    def __init__(self, problem, path):
        sheetlp.build(problem, path, sheets="what-if")
        self.problem, self.path, self.book = problem, path, openpyxl.load_workbook(path)
        self.sheet = self.book["What-if"]
        self.reopen()

    def reopen(self):
        self.model = ironcalc.load_from_xlsx(str(self.path), "en", "UTC")
        # This engine's COUNTIF takes a range, but not a lone cell.
        for cell in (cell for sheet in self.book for row in sheet.iter_rows() for cell in row):
            if "COUNTIF" in str(cell.value):
                self.retype(cell, re.sub(r"COUNTIF\(([\w$]+!)?([\w$]+),", r"COUNTIF(\1\2:\2,", cell.value))
        self.model.evaluate()

    def retype(self, cell, value):
        text = "'=" if value == "=" else value if isinstance(value, str) else repr(float(value))
        self.model.set_user_input(self.book.index(cell.parent), cell.row, cell.column, text)

    def value(self, row, column):
        return self.model.get_cell_value(self.book.index(self.sheet), row, column)

    def typed(self):
        cells = (cell for row in self.sheet.iter_rows() for cell in row)
        return [cell for cell in cells if cell.fill.fgColor.rgb.endswith(INPUT.fill)]

    def section(self, number):
        """What the checks conclude of a what-if, and the rows of its answer by their labels."""
        labels = {cell.row: cell.value for cell in self.sheet["A"] if cell.value}
        top = next(row for row, label in labels.items() if label.startswith(f"{number}. "))
        bottom = next(row for row, label in labels.items() if row > top and label.startswith("Tableau"))
        rows = {}
        for row in filter(labels.get, range(top, bottom)):
            rows.setdefault(self.value(row, 1), [self.value(row, column) for column in range(2, 9)])
        state = next(row for row, label in labels.items() if label == f"what-if {number}")
        return self.value(state, 2), rows


def assert_tells_no_lie(workbook, problem):
    """Each answer is that of a fresh solve, or is withdrawn. Returns how many are which."""
    workbook.model.evaluate()
    states = Counter()
    for number, what_if in enumerate(read_what_ifs(problem), 1):
        state, rows = workbook.section(number)
        states[state == "proved"] += 1
        if state != "proved":
            assert any(label.startswith("No answer") for label in rows)
            figures = (row for label, row in rows.items() if label.startswith(("after", "interval ")))
            assert not any(map(any, figures))
        elif isinstance(what_if, Change):
            expected = fresh(what_if.problem)
            if expected.status == "optimal":
                assert rows["after"][0] == pytest.approx(float(expected.objective), abs=1e-7)
            else:
                assert f"The problem becomes {expected.status}." in rows
        else:
            assert_intervals_hold(
                problem, what_if, [r for label, r in rows.items() if label.startswith("interval ")]
            )
    return states


def assert_intervals_hold(problem, sweep, rows):
    assert (rows[0][0], rows[-1][1]) == ("-∞", "∞")
    assert [row[1] for row in rows[:-1]] == [row[0] for row in rows[1:]]
    for low, high, status, *factors in rows:
        low, high = (
            Fraction({"-∞": -9999, "∞": 9999}.get(x, x)).limit_denominator(10**7) for x in (low, high)
        )
        for share in (Fraction(1, 1000), Fraction(999, 1000)) * (status == "optimal" or low < high):
            theta = low + (high - low) * share
            expected = fresh(at_theta(problem, sweep.costs, sweep.rhs, theta))
            assert expected.status == status
            if status == "optimal":
                found = sum((factor or 0) * theta**power for power, factor in enumerate(factors))
                assert found == pytest.approx(float(expected.objective), rel=1e-7, abs=1e-6)


def nudged(problem, random):
    """The problem with one number, one relation or the sense changed."""
    step, rows = Fraction(random.choice([-8, -2, -1, 1, 2, 8]), 4), list(problem.constraints)
    kind = random.choice(["cost", "sense"] + ["rhs", "rhs", "entry", "entry", "relation"] * bool(rows))
    j, i = random.randrange(len(problem.variables)), random.randrange(len(rows) or 1)
    if kind == "sense":
        return problem._replace(sense="minimize" if problem.sign > 0 else "maximize")
    if kind == "cost":
        return problem._replace(objective=tuple(c + step * (k == j) for k, c in enumerate(problem.objective)))
    rows[i] = {
        "rhs": rows[i]._replace(rhs=rows[i].rhs + step),
        "entry": rows[i]._replace(
            coefficients=tuple(a + step * (k == j) for k, a in enumerate(rows[i].coefficients))
        ),
        "relation": rows[i]._replace(relation=random.choice(list(SYMBOLS))),
    }[kind]
    return problem._replace(constraints=tuple(rows))


def retype_problem(workbook, problem):
    inputs = inputs_of(problem) | {"problem_sense": [[problem.sense]]}
    if problem.constraints:
        inputs["problem_relations"] = [[SYMBOLS[row.relation]] for row in problem.constraints]
    for name, rows in inputs.items():
        for cells, values in zip(cells_of(workbook.book, name), rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                workbook.retype(cell, value)


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("what-if")
    problems = [asking(seed, [CHANGES[seed % 5], "mixed", "sweep"], most=3) for seed in SEEDS]
    problems += [sheetlp.load(BEYOND), sheetlp.load(SAMPLE)]
    return [Workbook(problem, folder / f"{number}.xlsx") for number, problem in enumerate(problems)]


@pytest.fixture
def sample(workbooks):
    yield workbooks[-1]
    workbooks[-1].reopen()


def test_as_built_every_answer_is_proved(workbooks):
    for workbook in workbooks:
        assert False not in assert_tells_no_lie(workbook, workbook.problem), workbook.path


@needs_libreoffice
def test_libreoffice_gets_the_stored_results(workbooks, tmp_path):
    paths = [workbook.path for workbook in workbooks]
    for path, result in zip(paths, convert(paths, tmp_path), strict=True):
        assert_same_results(stored(path), stored(result))


def test_formulas_gets_the_stored_results(tmp_path):
    (tmp_path / "small.yaml").write_text(
        "max: 2 x\nsubject_to: {cap: x <= 4}\nwhat_if: [{new_constraint: x <= 3}, {sweep: {rhs: {cap: 1}}}]"
    )
    sheetlp.build(tmp_path / "small.yaml", tmp_path / "small.xlsx", sheets="what-if")
    assert_same_results(stored(tmp_path / "small.xlsx"), by_formulas(tmp_path / "small.xlsx"))


def test_after_an_edit_of_the_problem_an_answer_is_right_or_withdrawn(workbooks):
    states, random = Counter(), Random(0)
    for workbook in workbooks:
        for _ in range(5):
            edited = nudged(workbook.problem, random)
            retype_problem(workbook, edited)
            states += assert_tells_no_lie(workbook, edited)
        workbook.reopen()
    assert min(states[True], states[False]) > 10


def test_a_what_if_follows_its_own_inputs(sample):
    cost, butter, *_, flour_rate, oven_rate, _ = sample.typed()
    for cell, value in ((cost, 2.5), (butter, 8), (oven_rate, 2)):
        sample.retype(cell, value)
    sample.model.evaluate()
    assert "The maximum rises by 0.5, from 28 to 28.5." in sample.section(1)[1]
    assert "The right-hand side of butter goes from 36 to 8." in sample.section(2)[1]
    assert sample.section(2)[1]["after"][:4] == pytest.approx([8, 0, 8, 0])
    assert sample.section(6)[1]["interval 3"][:5] == pytest.approx([-3, 18, "optimal", 28, 1 / 3])
    for cell, value in ((cost, 1), (butter, "lots"), (flour_rate, -9)):
        sample.retype(cell, value)
    sample.model.evaluate()
    assert [sample.section(number)[0] for number in (1, 2, 3, 6)] == [
        "No answer: the last tableau's objective row is not the best.",
        "No answer: one of its inputs is not a number.",
        "proved",
        "No answer: these inputs need other pivots.",
    ]


def test_a_bound_of_another_kind_is_not_passed_over(tmp_path):
    (tmp_path / "boxed.yaml").write_text(
        "max: x + y\nsubject_to: {cap: x + 2 y <= 8}\nbounds: [x <= 2]\n"
        "what_if: [{rhs: {cap: 12}}, {sweep: {rhs: {cap: 1}}}]"
    )
    workbook = Workbook(sheetlp.load(tmp_path / "boxed.yaml"), tmp_path / "boxed.xlsx")
    x, y = cells_of(workbook.book, "problem_upper")[0]

    def states(cell, upper):
        workbook.retype(cell, upper)
        workbook.model.evaluate()
        return [workbook.section(number)[0] for number in (1, 2)]

    assert states(x, 3) == states(y, "") == ["proved", "proved"]
    assert workbook.section(1)[1]["after"][:3] == pytest.approx([7.5, 3, 4.5])
    assert states(y, 4) == [
        "No answer: the last tableau's point is not feasible.",
        "No answer: the sense, a relation or the kind of a bound has changed.",
    ]


def test_what_ifs_too_long_for_a_sheet_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("sheetlp.sheets.what_if.sheet.MAX_ENTRIES", 100)
    with pytest.raises(InputError, match="more than 100 entries"):
        sheetlp.build(SAMPLE, tmp_path / "book.xlsx")
    assert not (tmp_path / "book.xlsx").exists()


def test_only_the_numbers_of_a_change_are_typed_and_no_block_is_named(sample):
    assert [cell.value for cell in sample.typed()] == [3, 10, 3, 2, 1, 2, 2, 1, 1, 0, 10, 0, 1, 0]
    assert all("What-if" not in name.attr_text for name in sample.book.defined_names.values())


def test_the_chart_draws_the_objective_through_the_breakpoints(sample):
    assert sum(name.startswith("xl/charts/chart") for name in ZipFile(sample.path).namelist()) == 1
    rows = [cell.row for cell in sample.sheet["A"] if cell.value == "breakpoint"]
    points = [sample.value(row, column) for row in rows for column in (2, 3)]
    assert points == pytest.approx([-24, 0, -6, 27, 36, 34], abs=1e-9)


def test_without_an_optimum_the_sheet_says_why_there_are_no_answers(tmp_path):
    problem = sheetlp.load(ROOT / "samples/unbounded-ray.yaml")
    what_if = node([{"cost": {problem.variables[0].name: 1}}])
    sheetlp.build(problem._replace(what_if=what_if), tmp_path / "book.xlsx")
    assert "this problem is unbounded" in stored(tmp_path / "book.xlsx")["What-if", "A2"]
