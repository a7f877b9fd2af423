"""After inputs are retyped, `status` gives the new answer or none, and never a wrong one."""

import re
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import sheetlp
from sheetlp.options import CHOICES
from sheetlp.simplex.row import B
from sheetlp.simplex.solver import run_simplex
from tests.corpus import ROOT, case
from tests.libreoffice import convert, needs_libreoffice
from tests.oracles import assert_agrees_with_highs
from tests.random_problems import random_problem
from tests.workbooks import answer_of, by_formulas, inputs_of, retype, stored

ANSWERS = ("optimal", "infeasible", "unbounded")


def nudged(problem, random):
    share, scale = random.choice([0.1, 0.3]), random.choice([Fraction(1, 10), 1, 3])

    def nudge(number):
        return number + scale * random.randint(-2, 2) if random.random() < share else number

    rows = (
        row._replace(coefficients=tuple(map(nudge, row.coefficients)), rhs=nudge(row.rhs))
        for row in problem.constraints
    )
    objective = tuple(map(nudge, problem.objective))
    return problem._replace(objective=objective, constraints=tuple(rows), constant=nudge(problem.constant))


def still_optimal(problem, changed):
    """Whether the recorded steps, taken exactly on the changed numbers, end in an optimal tableau."""
    trace = run_simplex(problem)
    tableau = trace.opening.apply(trace.form._replace(problem=changed).tableau())
    try:
        for step in trace.steps:
            tableau = step.apply(tableau)
    except KeyError:  # A pivot has become 0.
        return False
    redundant = (row for i, row in enumerate(tableau.rows[: len(tableau.basis)]) if tableau.basic(i).locked)
    stranded = (j for j, column in enumerate(tableau.columns) if column.free and tableau.rows[-1].sign(j))
    is_feasible = not tableau.negative_rows() and not any(row.sign(B) for row in redundant)
    is_best = not tableau.improving_columns(tableau.true_goal) and not list(stranded)
    return trace.outcome.status == "optimal" and is_feasible and is_best


@needs_libreoffice
def test_random_edits_against_highs(tmp_path):
    edits = []
    for seed in range(60):
        problem = random_problem(seed, most=3, method=CHOICES["method"][seed % 6], sheets="none")
        sheetlp.build(problem, tmp_path / "built.xlsx")
        changed = nudged(problem, Random(seed))
        edits.append(
            (
                problem,
                changed,
                retype(tmp_path / "built.xlsx", tmp_path / f"{seed}.xlsx", **inputs_of(changed)),
            )
        )
    seen = Counter()
    for (problem, changed, _), copy in zip(
        edits, convert([path for *_, path in edits], tmp_path / "out"), strict=True
    ):
        status, objective, solution = answer_of(copy)
        seen[status.partition(":")[0]] += 1
        if status in ANSWERS:
            assert_agrees_with_highs(changed, status, objective)
        if status != "optimal":
            assert not still_optimal(problem, changed)
            assert {objective, *solution} == {None}
    assert min(seen[kind] for kind in (*ANSWERS, "no answer")) >= 3


WORKSHOP = [
    ({"input_rhs": [[30], [24], [40]]}, ("optimal", pytest.approx(92 / 3))),
    ({"input_objective": [[3, 1, 9]]}, ("no answer: the last tableau's objective row is not the best", None)),
    (
        {"input_objective": [[3e-12, 1e-12, 9e-12]]},
        ("no answer: the last tableau's objective row is not the best", None),
    ),
    ({"input_rhs": [[1], [24], [36]]}, ("no answer: the last tableau's point is not feasible", None)),
    ({"input_matrix": [[1, 1, 3], [2, 2, 5], [0, 1, 2]]}, ("no answer: a recorded pivot is now 0", None)),
    (
        {"input_rhs": [["many"], [24], [36]]},
        ("no answer: an input on the Problem sheet is not a number", None),
    ),
    (
        {"problem_sense": [["minimize"]]},
        ("no answer: the last tableau's objective row is not the best", None),
    ),
    (
        {"problem_relations": [[">="], ["≤"], ["≤"]]},
        ("no answer: the last tableau's point is not feasible", None),
    ),
    ({"problem_relations": [["<="], ["="], ["="]]}, ("optimal", 28)),
    ({"problem_constant": [[2]]}, ("optimal", 30)),
]
POWER = [
    ({"problem_lower": [[20, 15, 0]], "problem_upper": [[55, 40, "none"]]}, ("optimal", 3700)),
    ({"problem_upper": [[50, 40, 5]]}, ("no answer: the last tableau's point is not feasible", None)),
]


@needs_libreoffice
def test_known_edits(tmp_path):
    paths = []
    for source, edits in ((case("workshop"), WORKSHOP), (ROOT / "samples/bounded-variables.yaml", POWER)):
        sheetlp.build(source, tmp_path / "built.xlsx", sheets="none")
        for inputs, _ in edits:
            paths.append(retype(tmp_path / "built.xlsx", tmp_path / f"{len(paths)}.xlsx", **inputs))
    copies = convert(paths, tmp_path / "out")
    assert [answer_of(copy)[:2] for copy in copies] == [expected for _, expected in WORKSHOP + POWER]
    followed, stale = (list(stored(copy).values()) for copy in copies[:2])
    assert (
        "From the pivot above: x1 enters (largest coefficient, 3); s3 leaves (least ratio, 10)." in followed
    )
    assert "4 x1 + x2 + 2 x3 + s3 = 40" in followed
    assert (
        "From the pivot above: x1 enters and s3 leaves, as recorded. These inputs need another pivot."
        in stale
    )
    assert not any(str(text).startswith("Optimal") for text in stale)


def test_a_pivot_that_is_only_rounding_residue_proves_nothing(problem_from, tmp_path):
    """In plain doubles these parallel rows meet near 1e16, and beside that every check is almost met."""
    sheetlp.build(
        problem_from("maximize: x\nsubject_to: [x - y <= 1, y <= 5]"), tmp_path / "a.xlsx", sheets="none"
    )
    retype(tmp_path / "a.xlsx", tmp_path / "b.xlsx", input_matrix=[[0.1, -0.7], [-0.3, 2.1]])
    assert by_formulas(tmp_path / "b.xlsx")["Answer", "B4"] == "no answer: a recorded pivot is now 0"


@needs_libreoffice
def test_the_words_stay_true_after_an_edit(problem_from, tmp_path):
    problem = problem_from("minimize: 3 x\nsubject_to: [x >= 2, x <= 5]")
    edits = {
        "small": ("lift", {"input_objective": [[0.00001]]}),
        "lift": ("lift", {"input_rhs": [[7], [5]]}),
        "revised": ("revised", {"input_rhs": [[7], [5]]}),
    }
    for name, (method, inputs) in edits.items():
        sheetlp.build(problem, tmp_path / "built.xlsx", method=method, sheets="none")
        assert any(str(text).startswith("Phase 1 ends") for text in stored(tmp_path / "built.xlsx").values())
        retype(tmp_path / "built.xlsx", tmp_path / f"{name}.xlsx", **inputs)
    pages = convert([tmp_path / f"{name}.xlsx" for name in edits], tmp_path / "out", to="html")
    small, *infeasible = (page.read_text("utf-8") for page in pages)
    assert float(re.search(r"the minimum is ([\d.E-]+\d)", small)[1]) == 0.00002
    assert "Phase 1 ends" in small
    for page in infeasible:
        assert "do not make this tableau feasible" in page and "Phase 1 ends" not in page
