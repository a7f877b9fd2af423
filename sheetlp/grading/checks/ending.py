"""Whether the work reaches an end, and if not, whether it stops or only gets away from us."""

from typing import NamedTuple

from sheetlp.grading import method
from sheetlp.grading.checks.case import Case
from sheetlp.grading.checks.pivots import goes_backwards
from sheetlp.grading.follow.block import Block
from sheetlp.grading.result import Finding
from sheetlp.grading.tableau import Tableau
from sheetlp.grading.workbook.references import Cell


class Ending(NamedTuple):
    outcomes: set[str]
    """What the work shows, with the student's own numbers or the true ones."""
    steps_left: int = 0
    finding: Finding | None = None
    is_muddled: bool = False
    """Whether a mistake has left a last tableau in which one could see any outcome."""


def check_ending(case: Case, has_erred: bool) -> Ending:
    """`has_erred` tells that a mistake has been charged, which may have left the student no way on."""
    last, margin = case.blocks[-1], case.margin(case.blocks[-1])
    is_broken = last.own.has_errors
    dead_end = _dead_ends(case, last, margin) if has_erred and not is_broken else set()
    if outcomes := _outcomes(case) | dead_end:
        is_sound = not last.wrong and last.own.has_unit_columns and method.is_real_point(last.own, margin)
        is_astray = case.has_slipped_by(last) or (has_erred and case.has_lost_footing(last))
        return Ending(outcomes, is_muddled=is_astray and not is_sound)
    left = max(len(case.solution.pivots) - len(case.steps), 1)
    if is_broken and has_erred:
        return Ending(set(), left)
    if cell := more_work(case):
        message = "The work seems to go on here, but these numbers could not be read as the next tableau."
        return Ending(set(), left, case.finding(cell, "needs-review", "not-followed", message))
    cell, message = _reason_to_go_on(last, margin)
    return Ending(set(), left, case.finding(cell, "unfinished", "stopped-early", message))


def _outcomes(case: Case) -> set[str]:
    found: set[str | None] = set()
    has_ray = False
    for block in reversed([block for k, block in enumerate(case.blocks) if not case.is_continued(k)]):
        if not block.own.has_errors:
            own, margin = block.own, case.margin(block)
            found.add(method.outcome(own, margin))
            # Rounding, multiplied by M, can show a ray where the true objective has none.
            if found - {None} and method.is_real_point(own, margin) and method.has_ray(own, margin):
                found.add("unbounded")
        found.add(block.truth and method.outcome(block.truth, 1e-13))
        if found - {None}:
            return {outcome for outcome in found if outcome}
        has_ray = has_ray or method.has_ray(block.own, 1e-9)
    if has_ray and method.is_real_point(case.blocks[-1].own, 1e-7):
        return {"unbounded"}
    return {"cycling"} if _shows_a_cycle(case) else set()


def _shows_a_cycle(case: Case) -> bool:
    """A cycle ends the work for a student who has seen that it is one."""
    bases = [set(step.start.own.basis) for step in case.steps]
    texts = (text for sheet in case.book.sheets for row in sheet.texts.values() for text in row.values())
    return set(case.blocks[-1].own.basis) in bases and any("cycl" in text.casefold() for text in texts)


def _dead_ends(case: Case, last: Block, margin: float) -> set[str]:
    """What a tableau seems to say when an earlier mistake keeps it from proving anything."""
    found = [_dead_end(case, last.own, margin)]
    if case.has_slipped_by(last):
        seen = last.own.at_face_value()
        found += [_dead_end(case, seen, margin), method.outcome(seen, margin)]
    return set(filter(None, found))


def _dead_end(case: Case, own: Tableau, margin: float) -> str | None:
    for goal in (
        method.true_goal(own),
        *(g for g in method.goals(own, margin) if abs(own.relief()[-1]) > margin),
    ):
        better = method.improving_columns(own, goal, margin)
        if not better and not _awaits_dual_pivot(case, margin):
            return "optimal" if abs(own.relief()[-1]) <= margin else "infeasible"
        if any(all(own.solved(i)[-1] < -margin for i in method.ratios(own, j, margin)) for j in better):
            return "unbounded"
    return "optimal" if goes_backwards(case) else None


def _awaits_dual_pivot(case: Case, margin: float) -> bool:
    """Whether the student is making dual pivots, and so knows that a negative b calls for another."""
    never_feasible = not any(method.is_feasible(block.own, margin) for block in case.blocks)
    return never_feasible and not any(block.wrong for block in case.blocks)


def more_work(case: Case) -> Cell | None:
    """The first of several rows after the last tableau that are about as full of numbers as it is."""
    frame, grid = case.work.blocks[-1].frame, case.work.grid
    width, height = len(frame.shown_columns), max(len(frame.rows), 2)
    for sheet in range(frame.sheet, len(grid.sheets)):
        run: list[Cell] = []
        for row, line in grid.sheets[sheet].items():
            if (sheet, row) <= (frame.sheet, max(frame.all_rows)) or len(line) < max(0.7 * width, 3):
                continue
            run = [*(run if run and row - run[-1][1] <= 2 else []), (sheet, row, min(line))]
            if len(run) >= height and not _is_statement(case, run):
                return run[0]
    return None


def _is_statement(case: Case, run: list[Cell]) -> bool:
    """Whether rows hold nothing but the problem's own data, as a table of it or a spare copy would."""
    data = {abs(entry) for row in case.blocks[0].expected for entry in row} | {0, 1}
    return all(abs(n) in data for sheet, row, _ in run for n in case.work.grid.line(sheet, row).values())


def _reason_to_go_on(last: Block, margin: float) -> tuple[Cell, str]:
    own, frame = last.own, last.frame
    negative = [i for i in own.restricted_rows() if own.solved(i)[-1] < -margin]
    helpers = [i for i in range(len(own.rows)) if own.role(i) == "helper" and own.solved(i)[-1] > margin]
    better = method.improving_columns(own, method.true_goal(own), margin)
    if negative or helpers:
        row = (negative or helpers)[0]
        cell = frame.cell((row, len(own.columns) - 1))
        why = f"{own.label(row)} is still {'negative' if negative else 'above 0'}"
    elif better and own.shown and None not in own.basis:
        column = max(better, key=method.true_goal(own).__getitem__)
        k = max(range(len(own.shown)), key=lambda k: bool(own.shown[k].factor))
        cell, why = (
            frame.cell((len(own.rows) + k, column)),
            f"{own.columns[column].label} can still improve the objective",
        )
    else:
        cell, why = frame.corner, "this tableau is not optimal"
    return cell, f"The work stops too soon: {why}."
