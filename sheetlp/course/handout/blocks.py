"""The Tableaux sheet of a handout. All of it follows from the first tableau, so it gives nothing away."""

from collections.abc import Iterable, Sequence
from functools import partial

from sheetlp.course.assignment import Assignment
from sheetlp.course.handout.guide import write_guide
from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.revised import Carried, Iteration
from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.numbers import FRACTIONS
from sheetlp.sheets.kit.page import Page
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.drawing import Setting, draw_tableau
from sheetlp.sheets.tableaux.entries import Source, referring_rows, reshaped
from sheetlp.sheets.tableaux.first import standard_entry
from sheetlp.sheets.tableaux.frame import Marks, cell_looks, draw_frame, label_look
from sheetlp.simplex.trace import Rewrite, Trace
from sheetlp.xlsx.model import Area, Fill, Look, Sheet

_FEWEST_BLOCKS = 6
_COLUMN_WIDTH, _LABEL_WIDTH, _GAP_WIDTH = 7, 14, 3.0

_REVISED_COLUMNS = ("cB", "entering", "ratio", "eta")


def to_fill(look: Look) -> Look:
    """An empty cell with a grid round it. Its format makes a typed 1/2 a half, and not a date."""
    return look._replace(
        number_format=";".join(code + looks.MARGIN for code in ("#/###", "-#/###", "0", "@")),
        left=look.left or looks.HAIRLINE,
        right=looks.HAIRLINE,
        top=look.top or looks.HAIRLINE,
        bottom=looks.HAIRLINE,
    )


def _block_count(trace: Trace) -> int:
    """As many as the size of the problem suggests, and twice that for as long as it is not enough."""
    count = max(_FEWEST_BLOCKS, len(trace.first.basis) + len(trace.form.parts) + 2)
    while count <= len(trace.steps) + 1:
        count *= 2
    return count


def blocks_sheet(assignment: Assignment, trace: Trace, inputs: Inputs, tolerance: Formula) -> Sheet:
    page, whole = Page("Tableaux", text_width=110), Arrangement(assignment.style, trace.first)
    write_guide(page, whole, trace)
    # In the place of the first step, which would have its pivot marked.
    no_pivot = Rewrite(trace.opening, "", trace.first.start_goal)
    is_revised = trace.carried != "tableau"
    shape = Carried(whole.style, Iteration(trace.first, no_pivot, trace.first)) if is_revised else whole
    first = reshaped(trace.opening, partial(standard_entry, inputs, trace.form))
    page.frozen_columns += shape.style.costs
    page.widen(1, _LABEL_WIDTH)
    for number in range(_block_count(trace)):
        page.section()
        page.put(page.row, 1, f"Tableau {number}", looks.HEADING)
        block = Block(page, shape, page.row + 1)
        page.row = block.header + len(shape.bands) + 1
        is_given = number == 0 and assignment.rubric.give_first_tableau
        if is_revised:
            _draw_iteration(block, whole, first if is_given else None, has_basis=number == 0)
        elif is_given:
            setting = Setting(inputs, trace.form, tolerance, block.right + 4, None)
            draw_tableau(setting, block, trace.first, no_pivot, referring_rows(block, first))
        else:
            _draw_empty(block, has_basis=number == 0)
        _draw_columns(block, _REVISED_COLUMNS if is_revised else ("ratio",))
    if is_revised:
        end = max(block.right + 2 + len(_REVISED_COLUMNS), block.left + len(whole.variable_columns))
        page.alike.append(range(block.left, end))
    else:
        page.alike.append(range(block.left, block.right + 1))
        page.widths[block.right + 1] = _GAP_WIDTH
    return page.sheet()


def _draw_empty(block: Block, has_basis: bool) -> None:
    page, shape = block.page, block.shape
    draw_frame(block, Marks())
    rows = zip(shape.bands, cell_looks(shape, Marks()), strict=True)
    for at, (band, row_looks) in enumerate(rows):
        row, beside = block.header + 1 + at, label_look(shape, at, band, Marks())
        _draw_cells(page, row, block.left, row_looks)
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
    page.adapt(Area(block.top, 2, block.header + len(shape.bands), block.right))


def _draw_cells(page: Page, row: int, left: int, row_looks: Iterable[Look]) -> None:
    page.fill(row, Fill(left, None, tuple(map(to_fill, row_looks)), None, {}), _COLUMN_WIDTH)


def _draw_columns(block: Block, headings: Sequence[str]) -> None:
    """Room for working, beside the equations."""
    page, rows, left = block.page, block.equations, block.right + 2
    for column, heading in enumerate(headings, left):
        page.put(block.header, column, heading, looks.HEADER)
    for row in rows:
        _draw_cells(page, row, left, [looks.QUIET_NUMBER] * len(headings))
    page.adapt(Area(rows.start, left, rows.stop - 1, left + len(headings) - 1))


def _draw_iteration(block: Block, whole: Arrangement, given: Source | None, has_basis: bool) -> None:
    """For the revised method: B⁻¹, B⁻¹b and the prices, and under them the reduced costs."""
    page, shape, columns = block.page, block.shape, whole.variable_columns
    assert isinstance(shape, Carried)
    _draw_empty(block, has_basis)
    for band, row_looks in zip(shape.bands, cell_looks(shape, Marks()), strict=True):
        if given and band.kind == "equation":
            referring_rows(block, given)(band.row, row_looks, FRACTIONS)
    top = page.row + 1
    page.put(top, 1, "reduced costs", looks.CORNER)
    for at, j in enumerate(columns, block.left):
        page.put(top, at, whole.heading(j), looks.HEADER)
    page.put(top + 1, 1, shape.reduced_cost_label(shape.start_row), looks.LABEL)
    _draw_cells(page, top + 1, block.left, [looks.NUMBER] * len(columns))
    page.adapt(Area(top + 1, block.left, top + 1, block.left + len(columns) - 1))
    page.row = top + 2
