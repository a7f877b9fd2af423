"""A live tableau written out as a dictionary, with whichever variables are nonbasic closed up to the left."""

from sheetlp.sheets.kit import looks
from sheetlp.sheets.kit.choosing import INDEX, SMALL, N
from sheetlp.sheets.kit.formula import Formula, Operand, literal, signed
from sheetlp.sheets.kit.functions import ABS, AND, IF, IFERROR
from sheetlp.sheets.kit.numbers import Numbers
from sheetlp.sheets.live.survey import Survey
from sheetlp.simplex.row import B

TERMS = Numbers(as_terms=True)
_COEFFICIENT, _NAME = looks.TEXT._replace(align="right"), looks.TEXT._replace(italic=True)


def write_dictionary(survey: Survey) -> None:
    block, plan = survey.block, survey.plan
    page, left, headings = block.page, plan.dictionary, block.along(block.header)
    page.put(block.header, left, IF(survey.standing.is_used, "dictionary", ""), looks.CORNER)
    for column in range(left + 1, plan.strip - 1):
        page.put(block.header, column, None, looks.CORNER)
    places = _nonbasic(survey)
    for row in block.pivoted_rows:
        at, is_empty = block.rows[row], block.label(row).eq("")
        sign = -1 if row in plan.equations else plan.start_sign
        page.put(
            at,
            left,
            IF(is_empty, "", literal(_subject(survey, row)) & " ="),
            looks.NUMBER._replace(bold=True),
        )
        page.put(
            at, left + 1, IF(is_empty, "", signed(sign * plan.b_sign, block.entry(row, B))), looks.NUMBER
        )
        for column, place in zip(range(left + 2, plan.strip - 1, 2), places, strict=True):
            entry = signed(sign, INDEX(block.whole_rows[row], place))
            coefficient = page.put(
                at, column, IF(AND(block.label(row).ne(""), place > 0), entry, ""), _COEFFICIENT, TERMS
            )
            name = literal(" ") & INDEX(headings, place)
            page.put(at, column + 1, IF(ABS(N(coefficient)) > survey.tolerance, name, ""), _NAME)


def _subject(survey: Survey, row: int) -> Operand:
    if row == survey.plan.true_row:
        return survey.form.by_sense(lambda shape: shape.objective_name(shape.true_row))
    return survey.block.label(row)


def _nonbasic(survey: Survey) -> list[Formula]:
    """The place of each variable on the right, or 0 past the last. One that must be 0 is left out."""
    block, is_locked = survey.block, survey.form.is_locked.cells
    candidates = block.for_variables(
        "place, if nonbasic",
        lambda j: IF(
            AND(block.heading(j).ne(""), survey.row_of(j).eq(0), is_locked[j].eq(0)), block.plan.places[j], ""
        ),
    )
    terms = range(1, block.plan.terms + 1)
    return [block.note(f"term {k}", IFERROR(SMALL(candidates.whole, k), 0)) for k in terms]
