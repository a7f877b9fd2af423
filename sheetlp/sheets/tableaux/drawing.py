"""One whole tableau on the page: frame, numbers, extras and ratio grid."""

from typing import NamedTuple

from sheetlp.sheets.inputs import Inputs
from sheetlp.sheets.kit.formula import Formula
from sheetlp.sheets.kit.numbers import Numbers
from sheetlp.sheets.tableaux.block import Block
from sheetlp.sheets.tableaux.entries import RowWriter, suitable_numbers
from sheetlp.sheets.tableaux.extras import Extras
from sheetlp.sheets.tableaux.frame import Marks, cell_looks, draw_frame
from sheetlp.sheets.tableaux.ratios import Grid, Ratios
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Outcome, Rewrite, Step
from sheetlp.xlsx.model import Area


class Setting(NamedTuple):
    """What all the tableaux of a sheet share."""

    inputs: Inputs
    form: StandardForm
    tolerance: Formula
    dictionary_column: int
    grid_column: int | None
    """None for tableaux with no ratio grid."""


def draw_tableau(
    setting: Setting, block: Block, tableau: Tableau, sequel: Step | Outcome, write_row: RowWriter
) -> Grid | None:
    shape, numbers = block.shape, suitable_numbers(tableau)
    marks = Marks() if isinstance(sequel, Rewrite) else Marks(sequel.row, sequel.column)
    extras = Extras(block, tableau, numbers, setting.tolerance)
    draw_frame(block, marks)
    if shape.style.costs:
        extras.costs(setting.inputs, setting.form, marks)
    bands = zip(shape.bands, cell_looks(shape, marks), strict=True)
    for at, (band, looks) in enumerate(bands, block.header + 1):
        if band.kind == "sum":
            extras.together(at, looks)
        elif band.kind == "prices":
            extras.prices(setting.inputs, setting.form, at, band, looks)
        else:
            write_row(band.row, looks, numbers)
    block.page.adapt(Area(block.top, 2, block.header + len(shape.bands), block.right), numbers)
    if shape.style.dictionary:
        extras.dictionary(setting.dictionary_column, marks)
    return _draw_grid(setting, block, tableau, sequel, marks, numbers)


def _draw_grid(
    setting: Setting, block: Block, tableau: Tableau, sequel: Step | Outcome, marks: Marks, numbers: Numbers
) -> Grid | None:
    if setting.grid_column is None:
        return None
    test = "primal" if isinstance(sequel, Rewrite) else sequel.test
    columns = block.shape.variable_columns
    if test == "dual" and marks.row is not None:
        ratios = Ratios(block, tableau, setting.grid_column, columns, marks, numbers)
        ratios.dual(marks.row, sequel.goal[0].row)
        return ratios.grid
    if setting.form.problem.options.ratios == "entering":
        if marks.column is None:
            return None
        columns = [marks.column]
    # A forced pivot owes nothing to its ratio, so the grid does not single one out.
    ratios = Ratios(
        block, tableau, setting.grid_column, columns, Marks() if test == "forced" else marks, numbers
    )
    if test == "angle":
        ratios.angles(sequel.goal, setting.tolerance)
    else:
        ratios.primal(sequel.goal)
    return ratios.grid
