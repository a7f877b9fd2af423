"""The Tableaux sheet of a handout. All of it follows from the first tableau, so it gives nothing away."""

from sheetlp.course.assignment import Assignment
from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.captions import reading_guide
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.drawing import Setting, draw_tableau
from sheetlp.sheets.tableaux.entries import referring_rows, reshaped
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.sheets.tableaux.frame import Marks, cell_looks, draw_frame, label_look
from sheetlp.simplex.trace import Rewrite, Trace
from sheetlp.xlsx.model import Area, Fill, Look, Sheet

_FEWEST_BLOCKS = 6
_COLUMN_WIDTH, _LABEL_WIDTH, _GAP_WIDTH = 7, 14, 3.0

_LIFT = (
    "add (1 - b)(x_new - 1) to each such row, add the row x_new ≤ 1, and {}. "
    "The new variable's objective has a row of its own"
)
_STARTS = {
    "lift": "lift the problem: " + _LIFT.format("first raise x_new to 1"),
    "rotate": "lift the problem: " + _LIFT.format("rotate the objective until x_new is 1"),
    "auxiliary": "solve the auxiliary problem first: subtract x0 in every row, and maximize -x0",
    "two-phase": "use two phases: add artificial variables, and first minimize their sum",
    "big-m": "add artificial variables that cost M each, and keep the multiples of M in a row of their own",
    "dual": "take dual simplex pivots until none is",
}
_ROOM = (
    "There are more blocks than you need. Write the basic variables on the left. Leave a row or column "
    "empty once you have dropped it, and insert one if you need more."
)


def to_fill(look: Look) -> Look:
    """An empty cell with a grid round it. Its format makes a typed 1/2 a half, and not a date."""
    return look._replace(
        number_format=";".join(code + looks.MARGIN for code in ("#/###", "-#/###", "0", "@")),
        left=look.left or looks.HAIRLINE,
        right=looks.HAIRLINE,
        top=look.top or looks.HAIRLINE,
        bottom=looks.HAIRLINE,
    )


def block_count(trace: Trace) -> int:
    """As many as the size of the problem suggests, and twice that for as long as it is not enough."""
    count = max(_FEWEST_BLOCKS, len(trace.first.basis) + len(trace.form.parts) + 2)
    while count <= len(trace.steps) + 1:
        count *= 2
    return count


def blocks_sheet(assignment: Assignment, trace: Trace, inputs: Inputs, tolerance: Formula) -> Sheet:
    page, shape = Page("Tableaux", text_width=110), Arrangement(assignment.style, trace.first)
    page.frozen_columns += shape.style.costs
    page.widen(1, _LABEL_WIDTH)
    _write_guide(page, shape, trace)
    for number in range(block_count(trace)):
        page.section()
        page.put(page.row, 1, f"Tableau {number}", looks.HEADING)
        block = Block(page, shape, page.row + 1)
        if number == 0 and assignment.rubric.give_first_tableau:
            _draw_given(block, trace, inputs, tolerance)
        else:
            _draw_empty(block, has_basis=number == 0)
        if not shape.style.dictionary:
            _draw_ratios(block)
        page.row = block.header + len(shape.bands) + 1
    page.alike.append(range(block.left, block.right + 1))
    page.widths[block.right + 1] = _GAP_WIDTH
    return page.sheet()


def _write_guide(page: Page, shape: Arrangement, trace: Trace) -> None:
    page.say("Tableaux", looks.TITLE)
    page.say(f"{reading_guide(shape)} {_ROOM}", looks.NOTE)
    page.section("Standard form")
    steps = [stage.words for stage in trace.form.stages]
    problem, first = trace.form.problem, trace.form.tableau()
    if any(column.free for column in first.columns):
        steps.append("Pivot each free variable into a row first, and leave that row out of the ratio tests.")
    if any(column.locked for column in first.columns) and problem.options.method not in (
        "two-phase",
        "big-m",
    ):
        steps.append("Pivot a variable into each equality first. A greyed column never enters.")
    if first.negative_rows() or not all(column.may_enter for column in first.columns):
        start = _STARTS.get(problem.options.method, _STARTS["lift"])
        steps.append(f"If a basic variable would start out negative or artificial, {start}.")
    for number, step in enumerate(steps, 1):
        page.say(f"{number}. {step}" if steps[1:] else step)


def _draw_given(block: Block, trace: Trace, inputs: Inputs, tolerance: Formula) -> None:
    """As in a built workbook, but with no pivot marked and so with no ratios worked out."""
    form, problem = trace.form, trace.form.problem
    quiet = form._replace(problem=problem._replace(options=problem.options._replace(ratios="entering")))
    entries = reshaped(trace.opening, lambda row, column: standard_entry(inputs, form, row, column))
    setting = Setting(inputs, quiet, tolerance, block.right + 2, block.right + 2)
    no_pivot = Rewrite(trace.opening, "", trace.first.start_goal)
    draw_tableau(setting, block, trace.first, no_pivot, referring_rows(block, entries))


def _draw_empty(block: Block, has_basis: bool) -> None:
    page, shape = block.page, block.shape
    draw_frame(block, Marks())
    rows = zip(shape.bands, cell_looks(shape, Marks()), strict=True)
    for at, (band, row_looks) in enumerate(rows):
        row, beside = block.header + 1 + at, label_look(shape, at, band, Marks())
        page.fill(row, Fill(block.left, None, tuple(map(to_fill, row_looks)), None, {}), _COLUMN_WIDTH)
        if band.kind == "equation" and not has_basis:
            page.put(row, 1, None, looks.LABEL._replace(top=beside.top, bottom=looks.HAIRLINE))
        if shape.style.costs:
            look = looks.QUIET_NUMBER._replace(top=beside.top)
            page.put(row, 2, None, to_fill(look) if band.kind == "equation" else look)
    if shape.style.costs:
        page.put(block.top, 1, "cj", looks.QUIET_LABEL)
        page.put(block.header, 2, "cB", looks.HEADER)
        for j in shape.variable_columns:
            page.put(block.top, block.columns[j], None, to_fill(looks.QUIET_NUMBER))
    page.adapt(Area(block.top, 2, block.header + len(shape.bands), block.right + 2))


def _draw_ratios(block: Block) -> None:
    block.page.put(block.header, block.right + 2, "ratio", looks.HEADER)
    for row in block.equations:
        block.page.put(row, block.right + 2, None, to_fill(looks.QUIET_NUMBER))
