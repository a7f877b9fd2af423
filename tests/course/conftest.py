import pytest

from sheetlp import load
from sheetlp.course.assign import assign
from sheetlp.course.grade import Request, grade
from sheetlp.course.record import read_record
from sheetlp.course.roster import read_roster
from sheetlp.course.workers import Limits
from tests.course.students import CLASS


@pytest.fixture(scope="session")
def bakery(tmp_path_factory):
    """The sample class's assignment folder. No test may change it."""
    folder = tmp_path_factory.mktemp("bakery")
    assign(load(CLASS / "problem.yaml"), folder, read_roster(CLASS / "roster.csv").students, gradescope=True)
    return folder


@pytest.fixture(scope="session")
def key(bakery):
    return lambda student: (bakery / "keys" / f"{student}.xlsx").read_bytes()


@pytest.fixture(scope="session")
def grading(bakery):
    """Grades submissions against the sample assignment."""

    def run(*submissions, limits=None, **options):
        return grade(read_record(bakery), Request(submissions, limits or Limits(120, 2000), **options)).graded

    return run
