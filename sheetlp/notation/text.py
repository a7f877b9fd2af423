"""A trace as plain text: every tableau in fractions, with the reason for each step."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import atan2, degrees

from sheetlp.errors import display_width
from sheetlp.notation.arrangement import Arrangement, Band
from sheetlp.notation.captions import ending, pivot_reason, reading_guide
from sheetlp.notation.style import Style
from sheetlp.simplex.row import B
from sheetlp.simplex.standard import StandardForm
from sheetlp.simplex.tableau import Tableau
from sheetlp.simplex.trace import Figure, Outcome, Pivot, Rewrite, Step, Trace


def steps_text(trace: Trace, style: Style) -> Iterator[str]:
    yield from (stage.words for stage in trace.form.stages)
    yield reading_guide(Arrangement(style, trace.last))
    yield from _iterations_text(trace, style) if trace.carried == "inverse" else tableaux_text(trace, style)


def _iterations_text(trace: Trace, style: Style) -> Iterator[str]:
    from sheetlp.notation.revised import GUIDE, START_COLUMNS, iterations
    from sheetlp.notation.revised_text import carried_grid, originals_grid, reduced_costs_grid

    standard = trace.form.tableau()
    yield from (GUIDE, "", "Original columns", *aligned(originals_grid(style, standard)))
    for number, iteration in enumerate(iterations(trace, standard)):
        tableau, sequel, original = iteration
        if original is tableau:
            yield from ("", START_COLUMNS, *aligned(originals_grid(style, original)))
        yield from ("", f"Tableau {number}", *sequel.notes, *aligned(carried_grid(style, iteration)), "")
        yield from aligned(reduced_costs_grid(style, iteration))
        yield _View(trace.form, tableau, Arrangement(style, tableau), sequel).caption()


def tableaux_text(trace: Trace, style: Style, title: str = "Tableau {}") -> Iterator[str]:
    for number, (tableau, sequel) in enumerate(trace.moments()):
        view = _View(trace.form, tableau, Arrangement(style, tableau), sequel)
        yield from ("", title.format(number), *sequel.notes)
        yield from aligned(view.grid())
        if style.dictionary:
            yield from ("", *aligned(view.dictionary()), "")
        yield view.caption()


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A table with its first column to the left and the others to the right."""
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        label, *cells = (
            (" " * (width - display_width(text)), text) for text, width in zip(row, widths, strict=True)
        )
        yield "  ".join(["", label[1] + label[0], *(pad + text for pad, text in cells)]).rstrip()


def with_symbol(plain: Fraction, multiple: Fraction, symbol: str) -> str:
    """Two numbers read as one: 3 - 2M."""
    if not multiple:
        return str(plain)
    size = abs(multiple)
    term = symbol if size == 1 else f"{size}{symbol}" if size.denominator == 1 else f"({size}){symbol}"
    if not plain:
        return f"-{term}" if multiple < 0 else term
    return f"{plain} {'-' if multiple < 0 else '+'} {term}"


class _View:
    def __init__(
        self, form: StandardForm, tableau: Tableau, shape: Arrangement, sequel: Step | Outcome
    ) -> None:
        self.form, self.tableau, self.shape, self.sequel = form, tableau, shape, sequel

    def shown(self, row: int, column: int) -> Fraction:
        return self.shape.sign(row, column) * self.tableau.rows[row][column]

    def together(self, column: int) -> str:
        shape = self.shape
        return with_symbol(
            self.shown(shape.true_row, column), self.shown(shape.start_row, column), shape.symbol
        )

    def cost(self, row: int, column: int) -> Fraction:
        factor, variable = self.shape.cost(self.form, row, column)
        return factor * (Fraction(1) if variable is None else self.form.problem.objective[variable])

    def cost_text(self, column: int) -> str:
        costs = [self.cost(row, column) for row in self.shape.priced_rows]
        return with_symbol(costs[0], costs[1], self.shape.symbol) if self.shape.symbol else str(costs[0])

    def entry(self, band: Band, column: int) -> str:
        if band.kind == "sum":
            return self.together(column)
        if band.kind == "prices":
            sign = self.shape.sense(band.row) * self.shape.column_sign(column)
            return str(self.cost(band.row, column) - sign * self.tableau.rows[band.row][column])
        is_pivot = isinstance(self.sequel, Pivot) and self.sequel[:2] == (band.row, column)
        return f"[{self.shown(band.row, column)}]" if is_pivot else str(self.shown(band.row, column))

    def grid(self) -> list[list[str]]:
        shape, step = self.shape, self.sequel
        ratios = {}
        if isinstance(step, Pivot) and step.test in ("primal", "angle"):
            ratios = self.tableau.ratios(step.column)
        cut = len(shape.b_columns if shape.style.b_side == "left" else shape.variable_columns)

        def line(label: str, cost: str, cells: list[str], ratio: str = "") -> list[str]:
            start = [label, cost] if shape.style.costs else [label]
            return [*start, "|", *cells[:cut], "|", *cells[cut:], *([ratio] if ratios else [])]

        rows = [line("basis", "cB", [shape.heading(j) for j in shape.columns], "ratio")]
        if shape.style.costs:
            rows.insert(
                0, line("cj", "", ["" if j in shape.b_columns else self.cost_text(j) for j in shape.columns])
            )
        for band in shape.bands:
            is_equation = band.kind == "equation"
            cost = self.cost_text(shape.basis[band.row]) if is_equation and shape.style.costs else ""
            cells = [self.entry(band, j) for j in shape.columns]
            rows.append(line(band.label, cost, cells, str(ratios.get(band.row, ""))))
        if isinstance(step, Pivot) and step.test == "dual":
            dual = self.tableau.dual_ratios(step.row, step.goal[0].row)
            rows.append(line("ratio", "", [str(dual.get(j, "")) for j in shape.columns]))
        return rows

    def dictionary(self) -> list[list[str]]:
        shape = self.shape
        constant, *columns = shape.dictionary_columns()
        rows = []
        for row, label in shape.dictionary_rows():
            sign, entries = shape.dictionary_sign(row), self.tableau.rows[row]
            terms = [_term(sign * entries[j], shape.variables[j].name) for j in columns]
            rows.append([label, "=", str(sign * entries[constant]), *terms])
        return rows

    def caption(self) -> str:
        if isinstance(self.sequel, Outcome):
            return ending(self.sequel, self.shape)
        if isinstance(self.sequel, Rewrite):
            return self.sequel.reason
        parts = pivot_reason(self.sequel, self.shape)
        return "".join(part if isinstance(part, str) else self.figure(part, self.sequel) for part in parts)

    def figure(self, figure: Figure, step: Pivot) -> str:
        rows, column, objective = self.tableau.rows, step.column, step.goal[0].row
        match figure:
            case Figure.LARGEST_COEFFICIENT:
                return self.together(column) if self.shape.symbol else str(self.shown(objective, column))
            case Figure.LEAST_RATIO:
                return str(-rows[step.row].quotient(B, column))
            case Figure.GREATEST_GAIN:
                return str(-rows[step.row].quotient(B, column) * rows[objective][column])
            case Figure.MOST_NEGATIVE:
                return str(-rows[step.row][B])
            case Figure.LEAST_DUAL_RATIO:
                return str(rows[objective][column] / rows[step.row][column])
            case Figure.ANGLE:
                slope = -rows[step.goal[1].row][column] / rows[objective][column]
                scale = 1 + abs(slope)  # Keeps a slope of any size within a float.
                return f"{round(90 + degrees(atan2(slope / scale, 1 / scale)), 1):g}"


def _term(coefficient: Fraction, name: str) -> str:
    if not coefficient:
        return ""
    size = "" if abs(coefficient) == 1 else f"{abs(coefficient)} "
    return f"{'-' if coefficient < 0 else '+'} {size}{name}"
