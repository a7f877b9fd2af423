"""`assignment.json`, which holds all that grading needs.

Numbers are exact strings and every setting is written out, so that neither a change in how problems are
read or varied, nor a new default, can alter what a student was asked. Format 1 must be read for ever.
"""

import json
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from sheetlp.course.assignment import Assignment, Task
from sheetlp.course.people import Student
from sheetlp.course.variants import Numbers, numbers_of, with_numbers
from sheetlp.errors import InputError, Place
from sheetlp.grading.rubric import Points, Rubric
from sheetlp.notation.style import Style
from sheetlp.options import Options
from sheetlp.problem import ZERO, Constraint, Problem, Variable
from sheetlp.simplex.names import Naming

RECORD = "assignment.json"
FORMAT = 1

_OPTIONS = ("method", "rule", "ties", "free", "equalities", "pivots", "seed")

Json = dict[str, Any]


def record_text(assignment: Assignment) -> str:
    """One line to a setting and to a student, so that a person can read it and compare two."""
    lines = [
        f' "{key}": {_dump(value)},' for key, value in {"format": FORMAT, **settings(assignment)}.items()
    ]
    students = ",\n".join(f"  {_dump(_task_json(task))}" for task in assignment.tasks)
    return "\n".join(["{", *lines, ' "students": [', students, " ]", "}", ""])


def settings(assignment: Assignment) -> Json:
    """All of an assignment but its students."""
    problem, style, rubric = assignment.problem, assignment.style, assignment.rubric
    return {
        "title": problem.title,
        "problem": {
            "sense": problem.sense,
            "constant": str(problem.constant),
            "variables": [[v.name, _bound_text(v.lower), _bound_text(v.upper)] for v in problem.variables],
            "constraints": [[row.name, row.relation] for row in problem.constraints],
            **_numbers_json(numbers_of(problem)),
        },
        "options": {name: getattr(problem.options, name) for name in _OPTIONS},
        "style": style._asdict() | {"naming": style.naming._asdict()},
        "rubric": rubric._asdict() | {"points": rubric.points._asdict(), "ask": list(rubric.ask)},
        "vary": list(assignment.vary),
    }


def read_record(folder: Path) -> Assignment:
    place = Place(str(folder / RECORD))
    try:
        record = json.loads((folder / RECORD).read_bytes())
        if record["format"] > FORMAT:
            message = (
                f"this assignment is in format {record['format']}, and this release reads up to {FORMAT}"
            )
            raise InputError(message, "upgrade sheetlp.", place)
        return _assignment(record)
    except FileNotFoundError:
        raise InputError(
            f"this folder has no `{RECORD}`, so it is not an assignment",
            "give the folder that `sheetlp assign` wrote, or the problem file, and then the submissions.",
            Place(str(folder)),
        ) from None
    except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise InputError(
            f"this file is damaged or cannot be read ({type(error).__name__}: {error})",
            "restore it, or run `sheetlp assign` on a new folder with the same problem, roster and seed.",
            place,
        ) from None


def _dump(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _bound_text(bound: Fraction | None) -> str | None:
    return None if bound is None else str(bound)


def _numbers_json(numbers: Numbers) -> Json:
    objective, rhs, *matrix = ([str(value) for value in row] for row in numbers)
    return {"objective": objective, "coefficients": matrix, "rhs": rhs}


def _task_json(task: Task) -> Json:
    return {**task.student._asdict(), "file": task.file, **_numbers_json(task.numbers)}


def _assignment(record: Json) -> Assignment:
    stated, style, rubric = record["problem"], record["style"], record["rubric"]
    outline = Problem(
        stated["sense"],
        (),
        tuple(Variable(name, _bound(lower), _bound(upper)) for name, lower, upper in stated["variables"]),
        tuple(Constraint(name, (), relation, ZERO) for name, relation in stated["constraints"]),
        Fraction(stated["constant"]),
        record["title"],
        Options(**record["options"]),
    )
    return Assignment(
        with_numbers(outline, _numbers(stated, outline)),
        Style(**style | {"naming": Naming(**style["naming"])}),
        Rubric(**rubric | {"points": Points(**rubric["points"]), "ask": tuple(rubric["ask"])}),
        tuple(record["vary"]),
        tuple(_task(each, outline) for each in record["students"]),
    )


def _task(stored: Json, outline: Problem) -> Task:
    student = Student(stored["id"], stored["name"], stored["section"], tuple(stored["aliases"]))
    return Task(student, Path(stored["file"]).name, _numbers(stored, outline))


def _numbers(stored: Json, outline: Problem) -> Numbers:
    width, height = len(outline.variables), len(outline.constraints)
    numbers = tuple(map(_row, (stored["objective"], stored["rhs"], *stored["coefficients"])))
    if [len(row) for row in numbers] != [width, height, *[width] * height]:
        raise ValueError("the numbers do not fit the problem")
    return numbers


def _row(texts: Iterable[str]) -> tuple[Fraction, ...]:
    return tuple(map(_fraction, texts))


def _bound(text: str | None) -> Fraction | None:
    return None if text is None else Fraction(text)


@cache
def _fraction(text: str) -> Fraction:
    """A class uses the same few numbers over and over, so they are shared."""
    return Fraction(text)
