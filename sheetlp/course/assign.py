"""From a problem and a roster to an assignment folder."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sheetlp.course.assignment import Assignment, Task, assignment_of
from sheetlp.course.dealing import deal, under_earlier_ids
from sheetlp.course.gradescope import write_autograder
from sheetlp.course.handout import book
from sheetlp.course.people import Student
from sheetlp.course.record import RECORD, read_record, record_text, settings
from sheetlp.course.staging import staged
from sheetlp.course.variants import numbers_of, with_numbers
from sheetlp.course.workers import run_trusted
from sheetlp.errors import InputError, Place
from sheetlp.problem import Problem
from sheetlp.reports.tables import write_csv
from sheetlp.simplex.solver import run_simplex
from sheetlp.simplex.trace import Trace
from sheetlp.words import counted, listed
from sheetlp.xlsx.package import write_workbook

HANDOUTS, KEYS, INDEX, AUTOGRADER = "handouts", "keys", "students.csv", "gradescope.zip"
_FOR_EVERYONE = "assignment.xlsx"
_MOST_ENTRIES = 100_000
_REPLACE = "choose a new folder, or add `--replace`, which deals new numbers if the problem or method differ."


class Assigned(NamedTuple):
    assignment: Assignment
    trace: Trace
    """Of the original problem."""
    written: int
    """For how many students a workbook was written."""
    has_autograder: bool
    notices: list[str]


class _Order(NamedTuple):
    """One student's workbooks, and which of `HANDOUTS` and `KEYS` have to be written."""

    task: Task
    kinds: list[str]


def assign(
    problem: Problem,
    folder: Path,
    students: Sequence[Student],
    gradescope: bool = False,
    replace: bool = False,
) -> Assigned:
    """Write what the folder lacks. What is there stays as it is, unless `replace` is set."""
    assignment, trace = _checked(assignment_of(_under_required_rule(problem)))
    old = _existing(folder)
    students = under_earlier_ids(students, old.students if old else [])
    if old and not replace:
        _check_same(old, assignment, folder, bool(students))
        assignment = assignment._replace(tasks=old.tasks)
    elif old:
        students = students or old.students
        assignment = assignment._replace(tasks=_still_valid(old, assignment, students))
    stale = _files(old, folder) if old and replace else []
    gradescope = gradescope or (old is not None and (folder / AUTOGRADER).exists())
    with staged(folder, stale) as draft:
        assignment, notices = deal(assignment, students)
        orders = _orders(assignment, folder, set(stale), old)
        run_trusted("Writing handouts", partial(_write, assignment._replace(tasks=()), draft), orders)
        (draft / RECORD).write_text(record_text(assignment), encoding="utf-8")
        if assignment.tasks:
            rows = ([t.student.id, t.student.name, t.student.section, t.file] for t in assignment.tasks)
            write_csv(draft / INDEX, [["id", "name", "section", "file"], *rows])
        if gradescope:
            write_autograder(draft / RECORD, draft / AUTOGRADER)
    return Assigned(assignment, trace, len(orders), gradescope, notices)


def _under_required_rule(problem: Problem) -> Problem:
    """A key has to follow the rule that the students must follow."""
    options, rule = problem.options, assignment_of(problem).rubric.rule
    if rule == "any":
        return problem
    if options.rule not in (rule, "largest") or options.pivots:
        option = "pivots" if options.pivots else "rule"
        message = f"the assignment requires the rule `{rule}`, so the keys have to follow it"
        raise options.error(option, message, f"leave out `{option}`, or change `rule` under `assignment:`.")
    return problem._replace(options=options._replace(rule=rule))


def _checked(assignment: Assignment) -> tuple[Assignment, Trace]:
    problem = assignment.problem
    entries = (len(problem.constraints) + 1) * (len(problem.constraints) + len(problem.variables) + 1)

    def check_size(number: int, _: object = None) -> None:
        if max(number + 1, len(problem.constraints)) * entries > _MOST_ENTRIES:
            message = f"this problem's tableaux would give each student over {_MOST_ENTRIES:,} cells to fill"
            raise InputError(message, "set a smaller problem.")

    check_size(0)
    trace = run_simplex(problem, assignment.style.naming, check_size)
    if trace.outcome.status == "cycling":
        message = "the problem cycles under this tie rule, so there is no answer to ask for"
        raise problem.options.error("ties", message, "choose another tie rule.")
    return assignment, trace


def _existing(folder: Path) -> Assignment | None:
    if (folder / RECORD).exists():
        return read_record(folder)
    if found := [name for name in (HANDOUTS, KEYS, INDEX, AUTOGRADER) if (folder / name).exists()]:
        message = f"this folder is not an assignment, but it has `{found[0]}` already"
        raise InputError(message, "choose a new folder.", Place(str(folder)))
    return None


def _check_same(old: Assignment, new: Assignment, folder: Path, has_roster: bool) -> None:
    before, now = settings(old), settings(new)
    changed = [key for key in now if now[key] != before[key] and key != "options"]
    changed += [name for name, value in now["options"].items() if value != before["options"][name]]
    if changed:
        message = (
            f"this folder holds an assignment that differs in its {listed(f'`{key}`' for key in changed)}"
        )
        raise InputError(message, _REPLACE, Place(str(folder)))
    if has_roster and not old.tasks:
        raise InputError("this folder holds an assignment with no roster", _REPLACE, Place(str(folder)))


def _still_valid(old: Assignment, new: Assignment, students: Sequence[Student]) -> tuple[Task, ...]:
    """If only the title, the style or the rubric changes, those who stay keep their numbers."""
    before, now, staying = settings(old), settings(new), {student.id for student in students}
    is_same = all(before[key] == now[key] for key in ("problem", "options", "vary"))
    return tuple(task for task in old.tasks if is_same and task.student.id in staying)


def _tasks(assignment: Assignment) -> Sequence[Task]:
    return assignment.tasks or [Task(Student(""), _FOR_EVERYONE, numbers_of(assignment.problem))]


def _files(assignment: Assignment, folder: Path) -> list[Path]:
    return [
        folder / INDEX,
        *(folder / kind / t.file for t in _tasks(assignment) for kind in (HANDOUTS, KEYS)),
    ]


def _orders(assignment: Assignment, folder: Path, stale: set[Path], old: Assignment | None) -> list[_Order]:
    ours = set(_files(old, folder)) if old else set()
    orders = []
    for task in _tasks(assignment):
        paths = {kind: folder / kind / task.file for kind in (HANDOUTS, KEYS)}
        for path in set(paths.values()) - ours:
            if path.exists():
                message = "this file is not part of the assignment, and a student's workbook needs its name"
                raise InputError(message, "move it elsewhere.", Place(str(path)))
        if kinds := [kind for kind, path in paths.items() if path in stale or not path.exists()]:
            orders.append(_Order(task, kinds))
    return orders


def _write(assignment: Assignment, draft: Path, order: _Order) -> None:
    task = order.task
    trace = run_simplex(with_numbers(assignment.problem, task.numbers), assignment.style.naming)
    for kind in order.kinds:
        make = book.handout if kind == HANDOUTS else book.key
        (draft / kind).mkdir(exist_ok=True)
        with (draft / kind / task.file).open("wb") as file:
            write_workbook(make(assignment, task.student if task.student.id else None, trace), file)


def summary(assigned: Assigned, folder: Path) -> Iterator[str]:
    assignment, trace = assigned.assignment, assigned.trace
    outcome = f"{trace.outcome.status} after {counted(len(trace.pivots), 'pivot')}"
    students = counted(len(assignment.tasks), "student")
    if not assignment.tasks:
        yield f"{assignment.title}: {outcome}."
    elif assignment.vary:
        yield f"{assignment.title}: {students}, each with their own numbers, all {outcome}."
    else:
        yield f"{assignment.title}: {students}, all with the same numbers, {outcome}."
    kept = len(_tasks(assignment)) - assigned.written
    if assigned.written:
        written = counted(assigned.written, "workbook")
        yield f"Wrote {written} to each of {folder / HANDOUTS} and {folder / KEYS}."
    if kept:
        yield f"Kept {counted(kept, 'handout')} that {folder} held already."
    if assigned.has_autograder:
        yield f"Wrote the autograder {folder / AUTOGRADER}."
