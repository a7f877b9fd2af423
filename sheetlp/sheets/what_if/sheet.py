"""The What-if sheet: the answers in brief, a section for each what-if, and last the checks of them all."""

from sheetlp.analysis.what_if import Changed, answer
from sheetlp.errors import InputError
from sheetlp.notation.what_if_words import no_optimum
from sheetlp.read.what_if import read_what_ifs
from sheetlp.sheets.context import Context
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import joined
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.plotting import with_charts
from sheetlp.sheets.tableaux.stack import arrange_columns
from sheetlp.sheets.what_if.change import ChangeSection
from sheetlp.sheets.what_if.section import Section, back_at
from sheetlp.sheets.what_if.sweep import SweepSection
from sheetlp.simplex.tableau import Tableau
from sheetlp.xlsx.model import Sheet

MAX_ENTRIES = 500_000
_GUIDE = (
    "Each what-if starts from the problem as stated, and its own numbers are the shaded cells. Retype one of "
    "them, or an input on the Problem sheet, and the answer follows for as long as the checks at the foot of "
    "this sheet prove it."
)


def what_if_sheet(context: Context) -> Sheet | None:
    trace, what_ifs = context.trace, read_what_ifs(context.inputs.problem)
    if not what_ifs:
        return None
    page = Page("What-if", text_width=110)
    page.say("What if", looks.TITLE)
    if trace.outcome.status != "optimal":
        page.say(f"With the inputs as built: {no_optimum(trace.outcome.status)}")
        return page.sheet()
    page.say(_GUIDE, looks.NOTE)
    summary, page.row = page.row, page.row + len(what_ifs)
    budget = _Budget()
    sections: list[Section] = []
    for number, what_if in enumerate(what_ifs, 1):
        budget.spend(0, trace.last)
        found = answer(trace, what_if, context.style.naming, budget.spend)
        sections.append(
            ChangeSection(page, context, number, found)
            if isinstance(found, Changed)
            else SweepSection(page, context, number, found)
        )
    with back_at(page, page.row):
        _draw(page, sections)
    for row, section in enumerate(sections, summary):
        page.paragraph(row, 1, joined(f"{section.heading}: ", section.prove()))
    return with_charts(page.sheet(), *(chart for section in sections for chart in section.charts))


def _draw(page: Page, sections: list[Section]) -> None:
    blocks = [block for section in sections for stack in section.stacks for block in stack.blocks]
    columns = arrange_columns(page, blocks, max(len(each.inputs.objective.cells) + 3 for each in sections))
    for section in sections:
        section.draw(*columns)


class _Budget:
    """The sheet is held whole until it is written, so it may not grow as long as the Tableaux sheet."""

    def __init__(self) -> None:
        self._entries = 0

    def spend(self, number: int, tableau: Tableau) -> None:
        self._entries += len(tableau.rows) * (len(tableau.columns) + 1)
        if self._entries > MAX_ENTRIES:
            raise InputError(
                f"the tableaux of these what-ifs would hold more than {MAX_ENTRIES:,} entries",
                "list fewer what-ifs, leave their sheet out with `--sheets`, or use `sheetlp solve`.",
            )
