"""What a live workbook can be asked for, and how many blocks it gets."""

from collections.abc import Sequence

from sheetlp.errors import InputError
from sheetlp.options import Options
from sheetlp.problem import Problem
from sheetlp.sheets.book import FURTHER, asked_sheets
from sheetlp.sheets.live.plan import Plan

MAX_CELLS = 500_000
MAX_BLOCKS = 1_000
SUPPORTED = {
    "method": ("lift",),
    "rule": ("largest", "greatest-gain", "steepest-edge", "bland"),
    "ties": ("lexicographic", "bland"),
    "free": ("eliminate",),
    "equalities": ("eliminate",),
}
_OR_ORDINARY = "or leave out `--live`."
_SPARE_BLOCKS = 6


def check_options(problem: Problem) -> None:
    options = problem.options
    for name, supported in SUPPORTED.items():
        if (value := getattr(options, name)) not in supported:
            raise _refusal(options, name, f"`--{name} {value}`", f"use {_flags(name, supported)}")
    if options.pivots:
        raise _refusal(options, "pivots", "`--pivots`", "choose them in the drop-down above each tableau")
    if options.rule == "greatest-gain" and options.ratios == "entering":
        what = "`--ratios entering` under `--rule greatest-gain`, which compares every column's ratios"
        raise _refusal(options, "ratios", what, "use `--ratios all`")
    if options.solver:
        raise _refusal(options, "solver", "`--solver`", "use `--no-solver`")
    if any(name in FURTHER or name == "all" for name in asked_sheets(options)):
        raise _refusal(options, "sheets", f"`--sheets {options.sheets}`", "use `--sheets none`")
    if problem.what_if is not None and not options.sheets:
        fix = f"add `--sheets none` and retype the numbers on the Problem sheet instead, {_OR_ORDINARY}"
        raise problem.what_if.error("a live workbook has no sheet for `what_if`", fix)
    if options.blocks is not None and not 1 <= options.blocks <= MAX_BLOCKS:
        message = f"a live workbook has from 1 to {MAX_BLOCKS:,} blocks, not {options.blocks}"
        raise options.error("blocks", message, "give a number in that range, or none for the default.")


def check_size(plan: Plan, blocks: int) -> None:
    if blocks > (most := _most_blocks(plan)):
        fix = "leave out `--live`, or use `sheetlp solve`, which needs no workbook."
        if plan.form.problem.options.blocks and most:
            fix = f"use `--blocks {most}` or fewer, {_OR_ORDINARY}"
        message = f"this live workbook would hold more than {MAX_CELLS:,} cells or {MAX_BLOCKS:,} blocks"
        raise InputError(message, fix)


def default_blocks(plan: Plan, steps: int) -> int:
    """Room for the problem as built twice over, and for a start and a long path after any edit."""
    usual = 2 * (len(plan.form.parts) + len(plan.form.lines)) + _SPARE_BLOCKS
    return min(max(2 * steps, usual), max(_most_blocks(plan), steps))


def _most_blocks(plan: Plan) -> int:
    return max(min(MAX_CELLS // plan.cells - 1, MAX_BLOCKS), 0)


def _refusal(options: Options, name: str, what: str, instead: str) -> InputError:
    return options.error(name, f"a live workbook does not work with {what}", f"{instead}, {_OR_ORDINARY}")


def _flags(name: str, values: Sequence[str]) -> str:
    *others, last = f"`--{name} {values[0]}`", *(f"`{value}`" for value in values[1:])
    return f"{', '.join(others)} or {last}" if others else last
