"""Grade simulated students and count how often the grader is right.

python -m tests.grading.trial COUNT [FIRST_SEED]   prints the figures for COUNT students of each kind.
"""

import sys
import tempfile
from pathlib import Path
from time import process_time
from typing import NamedTuple

from sheetlp.grading.grade import grade_workbook
from sheetlp.grading.result import Result
from sheetlp.grading.rubric import Rubric
from tests.grading.mistakes import KINDS, ErringStudent, make_student
from tests.grading.paper import ref
from tests.libreoffice import SOFFICE, convert


class Trial(NamedTuple):
    seed: int
    student: ErringStudent
    result: Result
    seconds: float

    @property
    def is_named(self):
        """Whether the planted mistake has a finding of its kind at its cell."""
        kind, cells = self.student.planted
        places = {(cell[0], ref(cell)) for cell in cells}
        return any(f.kind == kind and (f.sheet, f.cell) in places for f in self.result.findings)

    def __str__(self):
        findings = "".join(f"\n    {f.kind} {f.sheet}!{f.cell} {f.message}" for f in self.result.findings)
        planted = self.student.planted and ref(min(self.student.planted.cells), ("", 0, 0))
        return f"seed {self.seed}, {self.student.mistake} {planted or ''}: {self.result.score}{findings}"


def run_trials(seeds, folder, erring, resave_every=0):
    """Every so many of the workbooks are opened and saved again by LibreOffice before they are graded."""
    mistakes = list(KINDS)
    students = {
        seed: make_student(seed, mistakes[seed % len(mistakes)] if erring else None) for seed in seeds
    }
    paths = {seed: student.paper.save(folder / f"{erring}-{seed}.xlsx") for seed, student in students.items()}
    if resave_every and SOFFICE:
        chosen = list(seeds)[::resave_every]
        paths |= zip(chosen, convert([paths[seed] for seed in chosen], folder / "resaved"), strict=True)
    for seed, student in students.items():
        start = process_time()
        result = grade_workbook(paths[seed], student.problem, Rubric(allow_typed=not student.uses_formulas))
        yield Trial(seed, student, result, process_time() - start)


def main(count, first=0, resave_every=11):
    with tempfile.TemporaryDirectory() as folder:
        right, erring = (
            list(run_trials(range(first, first + count), Path(folder), errs, resave_every))
            for errs in (False, True)
        )
    charged = [trial for trial in right if trial.result.findings]
    missed = [trial for trial in erring if not trial.is_named]
    twice = [trial for trial in erring if trial.is_named and len(trial.result.findings) > 1]
    print(*charged, *missed, *twice, sep="\n")
    print(f"Correct work with a finding: {len(charged)} of {count}")
    print(
        f"Mistakes named at their cell: {count - len(missed)} of {count}, {len(twice)} with a second finding"
    )
    seconds = sorted(trial.seconds for trial in right + erring)
    print(f"CPU a workbook: median {1000 * seconds[count]:.0f} ms, mean {500 * sum(seconds) / count:.0f} ms")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
