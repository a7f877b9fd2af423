"""The simplex path: the point of the first tableau, and of each one that a pivot made."""

from sheetlp.analysis import certificate
from sheetlp.sheets.context import Context
from sheetlp.sheets.graph.region import Point
from sheetlp.sheets.kit.formula import Formula, Term, literal, total
from sheetlp.sheets.kit.functions import IFERROR
from sheetlp.simplex.trace import Pivot


def path_points(context: Context) -> dict[int, Point]:
    """By the number of the tableau, as references to it."""
    trace, bounds, points = context.trace, context.inputs.bounds, {}
    for number, tableau in enumerate(trace.tableaux()):
        if number and not isinstance(trace.steps[number - 1], Pivot):
            continue
        block, coordinates = context.tableaux.blocks[number], list[Formula]()
        for j, move in enumerate(certificate.point(trace._replace(last=tableau))):
            terms: list[Term] = [(1, bounds.origins.cells[j])] if bounds else []
            for at, weight in move.items():
                sign, cell = block.term(tableau, *at) if at else (1, None)
                terms.append((sign * weight, cell))
            coordinates.append(
                context.once_proved(IFERROR(context.tolerances.cleaned(literal(total(terms))), ""))
            )
        points[number] = Point(*coordinates)
    return points
