"""Where the parts of a table are: its header, its labels, its variables and its right-hand sides."""

import re
from collections import Counter
from itertools import takewhile
from typing import NamedTuple

from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node
from sheetlp.problem import Sense
from sheetlp.read.amounts import is_amount, is_blank
from sheetlp.read.grid import Grid
from sheetlp.read.keywords import SENSE, SENSES
from sheetlp.read.tokens import RELATIONS, plain

EXAMPLE = "put variables across and constraints down. `sheetlp new table` prints an example."
_SENSE = re.compile(rf"\b({SENSE})\b", re.IGNORECASE)
_RELATION_HEADING = re.compile(r"relation|sign|sense|dir(ection)?|type|op(erator)?|inequality", re.IGNORECASE)
_RHS_HEADING = re.compile(r"r\.?h\.?s\.?|right.hand.side", re.IGNORECASE)
_LABEL_HEADING = re.compile(r"(constraint|name|row|resource|label|no\.?|#|id)s?|", re.IGNORECASE)
_TOTAL_HEADING = re.compile(
    r"(lhs|l\.h\.s\.?|left.hand side|totals?|used|usage|sum)( used| value)?", re.IGNORECASE
)


class Layout(NamedTuple):
    above: list[list[Node]]
    """Rows of text above the header."""
    header: list[Node] | None
    body: list[list[Node]]
    labels: list[int]
    variables: list[int]
    relation: int
    rhs: int

    @property
    def totals(self) -> list[int]:
        """The columns among the variables that are not variables."""
        return sorted(set(range(len(self.labels), self.relation)).difference(self.variables))


def text_of(cell: Node) -> str:
    return " ".join(str(cell.value).replace("\u200b", "").split())


def relation_in(cell: Node) -> str | None:
    """The relation as it was typed. A spreadsheet needs a quote before `=`, which a CSV file may keep."""
    text = plain(str(cell.value)).strip().strip("'\"").replace(" ", "") if len(cell.value) < 20 else ""
    return text if text in RELATIONS else None


def sense_in(cell: Node) -> Sense | None:
    word = _SENSE.search(str(cell.value))
    return SENSES[word[1].casefold()] if word else None


def is_text(cell: Node) -> bool:
    return not is_blank(cell) and not is_amount(cell)


def find_layout(grid: Grid) -> Layout:
    rows = [row for row in grid.rows if any(map(text_of, row))]
    rows = _in_usual_order(rows, _relation_column(rows, grid.file))
    relation = _relation_column(rows, grid.file)
    constraints = [row for row in rows if relation_in(row[relation])]
    first = rows.index(constraints[0]) if constraints else len(rows)
    at = _header_row(rows[:first], relation)
    header, body = (None, rows) if at is None else (rows[at], rows[at + 1 :])
    rhs = _rhs_column([*constraints, header or rows[0]], relation)
    labels = _label_columns(body, header, list(range(relation)))
    variables = [column for column in range(len(labels), relation) if _is_variable(column, header, body)]
    if not variables:
        raise InputError("this table has no columns of coefficients", EXAMPLE, rows[0][0].place)
    return Layout(rows[: at or 0], header, body, labels, variables, relation, rhs)


def _in_usual_order(rows: list[list[Node]], relation: int) -> list[list[Node]]:
    """A header that says `rhs` lets the columns come in any order, as in `name, type, rhs, x, y`."""
    top = takewhile(lambda row: not relation_in(row[relation]), rows)
    rhs = next(
        (at for row in top for at, cell in enumerate(row) if _RHS_HEADING.fullmatch(text_of(cell))), relation
    )
    if rhs == relation:
        return rows
    others = [column for column in range(len(rows[0])) if column not in (relation, rhs)]
    numeric = {column for column in others if any(is_amount(row[column]) for row in rows)}
    before, after = [at for at in others if at < relation], [at for at in others if at > relation]
    if numeric.isdisjoint(before):
        names = [at for at in others if at not in numeric and sum(is_text(row[at]) for row in rows) > 1]
        before, after = names + [at for at in others if at not in names], []
    return [[row[column] for column in (*before, relation, rhs, *after)] for row in rows]


def _relation_column(rows: list[list[Node]], file: str) -> int:
    counts = Counter(column for row in rows for column, cell in enumerate(row) if relation_in(cell))
    if counts:
        return counts.most_common(1)[0][0]
    for row in rows[:10]:
        for column, cell in enumerate(row):
            if column and _RELATION_HEADING.fullmatch(text_of(cell)):
                return column
    raise InputError("there is no column of relations (`<=`, `>=` or `=`)", EXAMPLE, Place(file))


def _header_row(rows: list[list[Node]], relation: int) -> int | None:
    """Of the rows without numbers, the one with most names; in a tie, the last above the first numbers."""
    best, most = None, 0
    for index, row in enumerate(rows):
        if any(map(is_amount, row[1:relation])):
            if best is not None:
                break
            continue
        names = sum(map(is_text, row[1:relation])) or (relation == 1 and is_text(row[0]))
        if names >= max(most, 1) and (best is None or not _names_objective(row[:relation])):
            best, most = index, names
    if best is None and rows and not _names_objective(rows[0]) and is_text(rows[0][relation]):
        return 0
    return best


def _names_objective(cells: list[Node]) -> bool:
    return any(text_of(cell).casefold() in SENSES for cell in cells)


def _rhs_column(rows: list[list[Node]], relation: int) -> int:
    """The first column in use after the relations."""
    after = range(relation + 1, len(rows[0]))
    if not after:
        fix = "put them after the relations, or head their column `rhs`."
        raise rows[0][relation].error("there is no column of right-hand sides", fix)
    return next((column for column in after if any(text_of(row[column]) for row in rows)), after[0])


def _label_columns(body: list[list[Node]], header: list[Node] | None, columns: list[int]) -> list[int]:
    """The columns on the left that hold no coefficients."""
    filled = [row for row in body if any(is_amount(row[column]) for column in columns)]
    has_names = False
    for column in columns[:-1]:
        cells = [row[column] for row in filled]
        if not _are_labels(cells, text_of(header[column]) if header else "", has_names):
            return columns[:column]
        has_names = has_names or any(map(text_of, cells))
    return columns[:-1]


def _are_labels(cells: list[Node], heading: str, has_names: bool) -> bool:
    has_text, is_headed = any(map(is_text, cells)), bool(_LABEL_HEADING.fullmatch(heading))
    if not any(map(is_amount, cells)):
        return has_text or is_headed
    # Constraints may be numbered, in the first column that is in use.
    return not has_names and (_names_objective(cells) or (has_text and is_headed))


def _is_variable(column: int, header: list[Node] | None, body: list[list[Node]]) -> bool:
    """Not a gap, nor the column that totals each row."""
    numbers = [row[column] for row in body if is_amount(row[column])]
    if numbers and all(re.match(r"(?i)=\+?SUMPRODUCT\(", cell.place.text) for cell in numbers):
        return False
    if header is None:
        return not all(is_blank(row[column]) for row in body)
    heading = text_of(header[column])
    if numbers and not heading:
        raise numbers[0].error("this column has numbers, but no name in the header", "name its variable.")
    return bool(heading) and not _TOTAL_HEADING.fullmatch(heading)
