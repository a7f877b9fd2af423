"""Paths that textbooks print, and the teacher's own pivots."""

from fractions import Fraction
from itertools import product

import pytest

import sheetlp
from sheetlp.options import CHOICES
from sheetlp.simplex.row import B
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Pivot
from tests.corpus import CASES, case
from tests.oracles import assert_proved
from tests.random_problems import random_problem, with_options


def trace_of(name, **options):
    return run_simplex(with_options(sheetlp.load(case(name)), **options))


def values(trace):
    return [tableau.rows[len(tableau.basis)][B] for tableau in trace.tableaux()]


def test_klee_minty_visits_every_corner():
    assert len(trace_of("klee-minty-4").pivots) == 15
    assert len(trace_of("klee-minty-4", rule="greatest-gain").pivots) == 1


@pytest.mark.parametrize("name", ["cycling-beale", "cycling-chvatal"])
def test_only_first_cycles(name):
    outcomes = {ties: trace_of(name, ties=ties).outcome.status for ties in CHOICES["ties"]}
    assert outcomes == {
        "lexicographic": "optimal",
        "perturb": "optimal",
        "bland": "optimal",
        "first": "cycling",
    }
    cycle = trace_of(name, ties="first")
    assert len(cycle.pivots) == 6
    assert set(cycle.last.basis) == set(cycle.first.basis)


def test_workshop_along_given_pivots():
    assert values(trace_of("workshop", pivots="x1,x3,x2")) == [0, 27, Fraction(111, 4), 28]


def test_the_rule_goes_on_after_the_given_pivots():
    solution = sheetlp.solve(case("workshop"), pivots="x2 : s2")
    assert solution.pivots == [("x2", "s2"), ("x1", "s3")]


def test_the_lift_stops_short():
    trace = trace_of("lift-infeasible")
    assert (trace.outcome.status, trace.last.rows[-1][B]) == ("infeasible", Fraction(3, 8))


@pytest.mark.parametrize(
    ("rule", "first"), [("largest", "b"), ("greatest-gain", "c"), ("steepest-edge", "d"), ("bland", "a")]
)
def test_each_rule_has_its_own_favourite(problem_from, rule, first):
    problem = problem_from(
        "maximize: a + 10 b + 2 c + 3 d\nsubject_to: [a + 20 b + d <= 10, 2 c <= 100]",
    )
    assert sheetlp.solve(problem, rule=rule).pivots[0][0] == first


def test_the_random_rule_follows_its_seed():
    paths = [sheetlp.solve(case("four-choices"), rule="random", seed=seed % 20).pivots for seed in range(40)]
    assert paths[:20] == paths[20:]
    assert {path[0][0] for path in paths} == {"x1", "x2", "x3", "x4"}


@pytest.mark.parametrize(
    ("ties", "leaves"), [("lexicographic", "s2"), ("bland", "s1"), ("first", "s1"), ("perturb", "s1")]
)
def test_each_tie_rule_has_its_own_row(problem_from, ties, leaves):
    problem = problem_from("maximize: x\nsubject_to: [2 x <= 0, x <= 0]")
    assert sheetlp.solve(problem, ties=ties).pivots == [("x", leaves)]


@pytest.mark.parametrize("method", CHOICES["method"])
def test_a_path_can_be_given_back_as_pivots(method):
    for seed in range(60):
        trace = run_simplex(problem := random_problem(seed, method=method, rule="random"))
        # A column that gives a ray is a choice too, but no pivot, so it is not in the list.
        met_a_ray = any("A ray" in note for step in trace.steps for note in step.notes)
        if not met_a_ray and trace.outcome.status != "unbounded":
            path = [(step.enter, step.leave) for step in trace.pivots]
            again = sheetlp.solve(problem, pivots=",".join(map(":".join, path)), rule="largest")
            assert again.pivots == path


@pytest.mark.parametrize("ties", ["lexicographic", "perturb", "bland"])
def test_a_teacher_may_walk_the_cycle_and_the_rule_still_gets_out(ties):
    cycle = [f"{step.enter}:{step.leave}" for step in trace_of("cycling-beale", ties="first").pivots]
    for length in range(1, 8):
        asked = ",".join((cycle * 2)[:length])
        assert sheetlp.solve(case("cycling-beale"), pivots=asked, ties=ties).objective == Fraction(-1, 20)


@pytest.mark.parametrize(
    ("pivots", "words"),
    [
        ("x1:s1", ["the ratio in row s1 is 30, but the least is 9", "x1:s3, x2:s2, x3:s2"]),
        ("x1,x1", ["pivot 2", "x1 is basic already", "x2:s2, x3:s2"]),
        ("x1,s3", ["would not improve the objective"]),
        ("x9", ["no variable `x9`"]),
        ("x1:x2", ["x2 is not basic", "s1, s2, s3"]),
        ("x2,x1,x3", ["the work has ended by then (optimal at tableau 2)"]),
        ("x1:s3:s2", ["cannot be read"]),
    ],
)
def test_an_illegal_pivot_is_refused_with_the_reason_and_the_choices(pivots, words):
    with pytest.raises(sheetlp.InputError) as refusal:
        sheetlp.solve(case("workshop"), pivots=pivots)
    assert all(each in str(refusal.value) for each in words), refusal.value


def test_an_illegal_dual_pivot_is_refused():
    with pytest.raises(sheetlp.InputError, match=r"the dual ratio of x2 is 1/2, but the least is 1/5"):
        sheetlp.solve(case("campaign"), method="dual", pivots="x2:s2")


def test_a_style_never_changes_a_pivot():
    for path, method in product(list(CASES)[::4], CHOICES["method"]):
        problem = sheetlp.load(path)
        styles = ("minus-b", "z-top", "cj-zj", "dictionary")
        assert len({tuple(sheetlp.solve(problem, method=method, style=s).pivots) for s in styles}) == 1


@pytest.mark.parametrize("method", CHOICES["method"])
def test_generated_names_never_collide(problem_from, method):
    names = ["s1", "S2", "a1", "x0", "x_new", "s_new", "w", "z", "M", "ε"]
    total = " + ".join(names)
    problem = problem_from(
        f"minimize: {total}\nsubject_to: [{total} >= 1, s1 = w, z <= 3]\nbounds: [w >= -1]"
    )
    trace = run_simplex(with_options(problem, method=method, ties="perturb"))
    for tableau in trace.tableaux():
        labels = [each.name.casefold() for each in (*tableau.columns, *tableau.objectives)]
        assert len(set(labels)) == len(labels)
    assert_proved(problem, sheetlp.solve(problem, method=method, ties="perturb"))


@pytest.mark.parametrize("method", ["lift", "auxiliary", "two-phase", "big-m", "rotate", "dual"])
def test_captions_say_where_a_phase_begins_and_ends(method):
    trace = trace_of("lift-feasible", method=method)
    notes = " ".join(note for step in (*trace.steps, trace.outcome) for note in step.notes)
    assert 0 <= notes.find("begins") < notes.find("ends")


def test_big_m_does_not_trust_a_ray_while_an_artificial_is_positive(problem_from):
    problem = problem_from("maximize: x\nsubject_to: [y >= 2, y <= 1]")
    assert sheetlp.solve(problem, method="big-m", rule="bland").status == "infeasible"


def test_rotate_turns_one_way():
    trace = trace_of("campaign", method="rotate")
    turns = [(t, step) for t, step in trace.moments() if isinstance(step, Pivot) and step.test == "angle"]
    slopes = [-t.rows[-2][step.column] / t.rows[-1][step.column] for t, step in turns]
    assert len(slopes) > 2
    assert slopes == sorted(slopes)
