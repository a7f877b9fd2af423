"""What stands above a handout's blocks: when to stop, and what the columns are."""

from collections.abc import Iterator

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.captions import reading_guide
from sheetlp.notation.revised import GUIDE
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.page import Page
from sheetlp.simplex.solver import METHODS
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.trace import Trace

_LIFT = "lift the problem: add (1 - b)(x_new - 1) to each such row, add the row x_new ≤ 1, and"
_STARTS = {
    "lift": f"{_LIFT} first raise x_new to 1",
    "revised": f"{_LIFT} first raise x_new to 1",
    "rotate": f"{_LIFT} rotate the objective until x_new is 1",
    "auxiliary": "solve the auxiliary problem first: subtract x0 in every row, and maximize -x0",
    "two-phase": "use two phases: add artificial variables, and first minimize their sum",
    "big-m": "add artificial variables that cost M each, and keep the multiples of M in a row of their own",
    "dual": "take dual simplex pivots until none is",
}
_ROOM = (
    "There are more blocks than you need. Write the basic variables on the left. Leave a row or column "
    "empty once you have dropped it, and insert one if you need more."
)


def write_guide(page: Page, shape: Arrangement, trace: Trace) -> None:
    page.say("Tableaux", looks.TITLE)
    page.say(f"{reading_guide(shape)} {_ROOM}", looks.NOTE)
    if trace.carried != "tableau":
        page.say(GUIDE, looks.NOTE)
    page.section("Standard form")
    steps = list(_steps(trace.form))
    for number, step in enumerate(steps, 1):
        page.say(f"{number}. {step}" if steps[1:] else step)


def _steps(form: StandardForm) -> Iterator[str]:
    """They follow from the statement alone, and not from what the pivots will turn up."""
    method, tableau = form.problem.options.method, form.tableau()
    has_free, has_equality = any(c.free for c in tableau.columns), any(c.locked for c in tableau.columns)
    yield from (stage.words for stage in form.stages)
    if has_free:
        yield "Pivot each free variable into a row first, and leave that row out of the ratio tests."
    if has_equality and not METHODS[method].artificials:
        yield "Pivot a variable into each equality first. A greyed column never enters."
    if has_free or has_equality or tableau.negative_rows():
        equality = ", or there is an equality" * (has_equality and METHODS[method].artificials)
        yield f"If a basic variable is negative{equality}, {_STARTS[method]}."
