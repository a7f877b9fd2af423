"""An assignment: the problem, how it is to be solved and marked, and each student's numbers."""

from typing import NamedTuple

from sheetlp.course.people import Student
from sheetlp.course.variants import PARTS, Numbers, with_numbers
from sheetlp.grading.rubric import Rubric, read_rubric
from sheetlp.nodes import Node
from sheetlp.notation.style import Style, load_style
from sheetlp.problem import Problem

_VARY = "vary"


class Task(NamedTuple):
    """What one student was given."""

    student: Student
    file: str
    """The name of their handout, and of its key."""
    numbers: Numbers


class Assignment(NamedTuple):
    problem: Problem
    style: Style
    rubric: Rubric
    vary: tuple[str, ...]
    """Which of `variants.PARTS` differ from one student to the next."""
    tasks: tuple[Task, ...] = ()
    """Empty without a roster."""

    @property
    def title(self) -> str:
        return self.problem.title or "Simplex assignment"

    @property
    def students(self) -> list[Student]:
        return [task.student for task in self.tasks]

    def problems(self) -> dict[str, Problem]:
        """Each student's own problem, by id."""
        return {task.student.id: with_numbers(self.problem, task.numbers) for task in self.tasks}


def assignment_of(problem: Problem) -> Assignment:
    """The assignment that a problem file describes."""
    node = problem.assignment
    rubric = read_rubric(node, other_keys=[_VARY])
    fields = node.fields("`assignment`", (*Rubric._fields, _VARY)) if node else {}
    vary = _read_vary(fields[_VARY]) if _VARY in fields else PARTS
    return Assignment(problem, load_style(problem.options), rubric, vary)


def _read_vary(node: Node) -> tuple[str, ...]:
    chosen = {item.choice("`vary`", (*PARTS, "all", "none")) for item in node.items("`vary`")}
    return tuple(part for part in PARTS if chosen & {part, "all"})
