"""The tables of the revised method as rows of text, for `solve --steps`."""

from fractions import Fraction

from sheetlp.notation.arrangement import Arrangement
from sheetlp.notation.revised import Carried, Iteration
from sheetlp.notation.style import Style
from sheetlp.simplex.row import B
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Pivot

Grid = list[list[str]]


def originals_grid(style: Style, original: Tableau) -> Grid:
    shape = Arrangement(style, original)
    columns = [*shape.variable_columns, B]
    rows = [["row", *map(shape.heading, columns)]]
    for row, entries in enumerate(original.rows):
        if row in shape.objectives:
            label = f"cost in {shape.objective_name(row)}"
            rows.append([label, *(str(shape.sense(row) * entries[j]) for j in columns)])
        else:
            rows.append([original.label(row), *(str(shape.sign(row, j) * entries[j]) for j in columns)])
    return rows


def carried_grid(style: Style, iteration: Iteration) -> Grid:
    """B⁻¹ and B⁻¹b with the prices, and beside them cB, the entering column, the ratios and eta."""
    shape = Carried(style, iteration)
    beside = _beside(shape, iteration)
    cut = len(shape.b_columns if style.b_side == "left" else shape.variable_columns)

    def line(label: str, cells: list[str], more: list[str]) -> list[str]:
        return [label, "|", *cells[:cut], "|", *cells[cut:], "|", *more]

    rows = [line("basis", [shape.heading(j) for j in shape.columns], list(beside))]
    for _, row, label in shape.bands:
        cells = [_entry(shape, iteration, row, j) for j in shape.columns]
        rows.append(line(label, cells, [str(column.get(row, "")) for column in beside.values()]))
    return rows


def reduced_costs_grid(style: Style, iteration: Iteration) -> Grid:
    shape, tableau = Carried(style, iteration), iteration.tableau
    columns = Arrangement(style, tableau).variable_columns
    rows = [["reduced costs", *map(shape.heading, columns)]]
    for row in shape.objectives:
        costs = (str(shape.sign(row, j) * tableau.rows[row][j]) for j in columns)
        rows.append([shape.reduced_cost_label(row), *costs])
    return rows


def _entry(shape: Carried, iteration: Iteration, row: int, column: int) -> str:
    entry = iteration.tableau.rows[row][column]
    if row not in shape.objectives:
        return str(shape.sign(row, column) * entry)
    if column in shape.b_columns:
        return str(shape.sense(row) * entry) if column == B else ""
    return str(shape.sense(row) * (iteration.original.rows[row][column] - entry))


def _beside(shape: Carried, iteration: Iteration) -> dict[str, dict[int, Fraction | str]]:
    tableau, step, entering = iteration.tableau, iteration.sequel, iteration.entering
    columns: dict[str, dict[int, Fraction | str]] = {}
    for row in shape.objectives:
        costs = (shape.sense(row) * iteration.original.rows[row][j] for j in tableau.basis)
        columns[shape.tagged("cB", row)] = dict(enumerate(costs))
    if entering is not None:
        pivot = step.row if isinstance(step, Pivot) else None
        entries = enumerate(row[entering] for row in tableau.rows[: len(tableau.basis)])
        columns[f"B⁻¹·{shape.heading(entering)}"] = {i: f"[{a}]" if i == pivot else a for i, a in entries}
        if iteration.has_ratios:
            columns["ratio"] = {**tableau.ratios(entering)}
    if isinstance(step, Pivot):
        column = [row[step.column] for row in tableau.rows[: len(tableau.basis)]]
        columns["eta"] = {i: (1 if i == step.row else -a) / column[step.row] for i, a in enumerate(column)}
    return columns
