"""Deals a different variant to every student on a roster."""

from collections.abc import Iterator, Sequence
from functools import partial

from sheetlp.course.assignment import Assignment, Task
from sheetlp.course.people import Directory, Student, file_stem
from sheetlp.course.variants import STRICT_ATTEMPTS, Numbers, Variants, numbers_of
from sheetlp.course.workers import run_trusted
from sheetlp.errors import InputError
from sheetlp.words import counted

_ATTEMPTS = 3 * STRICT_ATTEMPTS
_HARD_DENOMINATOR = 99


def deal(assignment: Assignment, students: Sequence[Student]) -> tuple[Assignment, list[str]]:
    """The assignment with these students in it too, and what the teacher should know.

    Whoever has numbers already keeps them.
    """
    tasks = {task.student.id: task for task in assignment.tasks}
    new = sorted(student for student in students if student.id not in tasks)
    drawn, notices = _draw(assignment, new)
    stems = {task.file.removesuffix(".xlsx").casefold() for task in assignment.tasks}
    for student in new:
        tasks[student.id] = Task(student, f"{file_stem(student.id, stems)}.xlsx", drawn[student.id])
    listed = [tasks.pop(student.id)._replace(student=student) for student in students]
    if students and tasks:
        gone = counted(len(tasks), "student")
        notices.append(f"The folder keeps the numbers and files of {gone} no longer on the roster.")
    return assignment._replace(tasks=(*listed, *tasks.values())), notices


def under_earlier_ids(students: Sequence[Student], earlier: Sequence[Student]) -> list[Student]:
    """A new export may lead with another kind of id, which does not make its students new."""
    directory, unclaimed = Directory(earlier), set(earlier)
    taken = {student.id for student in students}
    renamed = []
    for student in students:
        ids = (student.id, *student.aliases)
        old = next(filter(None, map(directory.by_id, ids)), None)
        if old and old in unclaimed and old.id not in taken:
            unclaimed.remove(old)
            student = student._replace(id=old.id, aliases=tuple(each for each in ids if each != old.id))
        renamed.append(student)
    return renamed


def _draw(assignment: Assignment, students: Sequence[Student]) -> tuple[dict[str, Numbers], list[str]]:
    problem, waiting = assignment.problem, [student.id for student in students]
    if not (assignment.vary and waiting):
        return dict.fromkeys(waiting, numbers_of(problem)), []
    variants = Variants(problem, assignment.style.naming, assignment.vary)
    taken = {task.numbers for task in assignment.tasks}
    drawn: dict[str, Numbers] = {}
    for attempt in range(_ATTEMPTS):
        candidates = run_trusted("Drawing numbers", partial(variants.draw, attempt=attempt), waiting)
        for student, numbers in zip(waiting, candidates, strict=True):
            if numbers is not None and numbers not in taken:
                drawn[student] = numbers
                taken.add(numbers)
        if not (waiting := [student for student in waiting if student not in drawn]):
            return drawn, list(_notices(variants, attempt))
    status, pivots = variants.status, counted(variants.pivots, "pivot")
    raise InputError(
        f"different numbers could be found for only {len(drawn)} of {len(students)} students, as each "
        f"variant must have small denominators and be {status} after {pivots}, like the original",
        "let more of the problem vary, or give all the same numbers with `vary: none` under `assignment:`.",
    )


def _notices(variants: Variants, last_attempt: int) -> Iterator[str]:
    if variants.largest_denominator > _HARD_DENOMINATOR:
        yield (
            f"The denominators are not small: the original's reach {variants.largest_denominator:,}, "
            "and a variant's may reach as far."
        )
    if last_attempt >= STRICT_ATTEMPTS:
        yield "Some variants may differ from the original in having ties, or in needing a first phase."
