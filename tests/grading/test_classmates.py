"""A file that solves a classmate's numbers is graded against them."""

import pickle
from fractions import Fraction
from random import Random

import pytest

from sheetlp.grading.classmates import Classmates
from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.rubric import Rubric
from tests.grading.sheets import BAKERY, SOLVED, places, problem_from, write


@pytest.fixture(scope="module")
def large_class(tmp_path_factory):
    bakery, random = problem_from(tmp_path_factory.mktemp("class"), BAKERY), Random(1)

    def varied(numbers):
        return tuple(Fraction(max(1, number + random.randint(-2, 3))) for number in numbers)

    problems = {
        f"s{number}": bakery._replace(
            objective=varied(bakery.objective),
            constraints=tuple(
                row._replace(coefficients=varied(row.coefficients), rhs=varied([row.rhs])[0])
                for row in bakery.constraints
            ),
        )
        for number in range(3000)
    }
    return pickle.loads(pickle.dumps(Classmates({**problems, "baker": bakery})))


def graded(folder, classmates, student, given, **edits):
    path = write(folder / "work.xlsx", SOLVED, **edits)
    return grade_workbook(path, classmates.problems[given], Rubric(), classmates, student)


@pytest.mark.parametrize("student", ["s1", "s2", "s3", "s4", "s5"])
def test_it_is_a_fact_and_costs_nothing(student, large_class, tmp_path):
    result = graded(tmp_path, large_class, student, student)
    assert (result.solves, result.score, places(result)) == ("baker", 10, [("wrong-problem", None)])


def test_mistakes_are_marked_against_the_classmates_numbers(large_class, tmp_path):
    result = graded(tmp_path, large_class, "s1", "s1", F13=3)
    assert (result.solves, places(result)[1:]) == ("baker", [("arithmetic", "F13")])


def test_the_numbers_tell_whose_a_nameless_file_is(large_class, tmp_path):
    result = graded(tmp_path, large_class, None, "s1")
    assert (result.solves, result.findings) == ("baker", ())


def test_a_slip_in_ones_own_numbers_is_not_somebody_elses_problem(large_class, tmp_path):
    assert graded(tmp_path, large_class, "baker", "baker").solves is None
    result = graded(tmp_path, large_class, "baker", "baker", F3=81)
    assert (result.solves, places(result)) == (None, [("setup", "F3")])
