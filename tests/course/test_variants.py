"""Each student's own numbers."""

import pytest

from sheetlp import api, load
from sheetlp.course.assignment import assignment_of
from sheetlp.course.dealing import deal
from sheetlp.course.people import Student
from sheetlp.errors import InputError
from sheetlp.simplex.solver import run_simplex
from tests.corpus import ROOT, case


def dealt(problem, ids, vary=None, **options):
    assignment = assignment_of(api.prepared(problem, options))
    return deal(assignment._replace(vary=vary or assignment.vary), [Student(str(each)) for each in ids])


def largest_denominator(trace):
    return max(row[j].denominator for t in trace.tableaux() for row in t.rows for j in row.numerators)


@pytest.mark.parametrize(
    ("name", "size", "options"),
    [
        ("two-formulas", 150, {}),
        ("workshop", 12, {"pivots": "x1,x3,x2"}),
        ("lift-infeasible", 6, {}),
        ("unbounded", 12, {"rule": "bland"}),
        ("free-and-equality", 12, {"method": "two-phase"}),
        ("shortest-path", 6, {"method": "big-m"}),
    ],
)
def test_variants_differ_and_are_as_much_work(name, size, options):
    assignment, notices = dealt(case(name), range(size), **options)
    original = run_simplex(assignment.problem)
    problems = assignment.problems().values()
    assert len({(p.objective, p.constraints) for p in (*problems, assignment.problem)}) == size + 1
    assert notices == []
    for trace in map(run_simplex, problems):
        assert (trace.outcome.status, len(trace.pivots)) == (original.outcome.status, len(original.pivots))
        assert largest_denominator(trace) <= max(largest_denominator(original), 12)


def test_numbers_follow_from_the_seed_and_the_id_alone():
    def numbers(ids, seed):
        return dealt(case("workshop"), ids, seed=seed)[0].problems()["b"].constraints

    assert numbers("abc", 1) == numbers("zb", 1) != numbers("zb", 2)


def test_zeros_signs_and_a_tie_survive():
    assignment, _ = dealt(ROOT / "samples/degenerate-tie.yaml", range(7))
    for problem in assignment.problems().values():
        assert api.solve(problem).sensitivity.degenerate
        assert all(a > 0 for row in problem.constraints for a in row.coefficients)


def test_only_what_may_vary_does():
    assignment, _ = dealt(case("workshop"), range(5), vary=("rhs",))
    original = assignment.problem
    for problem in assignment.problems().values():
        assert problem.objective == original.objective
        assert [row.coefficients for row in problem.constraints] == [
            r.coefficients for r in original.constraints
        ]


def test_it_says_when_there_are_too_few_variants(tmp_path):
    (tmp_path / "p.yaml").write_text("maximize: x\nsubject_to: [2 x <= 4]\nassignment: {vary: coefficients}")
    with pytest.raises(InputError, match="could be found for only 4 of 7 students"):
        dealt(load(tmp_path / "p.yaml"), range(7))


def test_it_says_when_denominators_are_not_small():
    assert "the original's reach 457" in dealt(case("campaign"), "a")[1][0]
