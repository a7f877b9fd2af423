"""Find the answers that a workbook states, in a handout's form or in the student's own words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sheetlp.grading.checks.case import Case
from sheetlp.grading.checks.labels import plain
from sheetlp.grading.form import HEADINGS, TITLE, Question, Topic
from sheetlp.grading.tableau import Column
from sheetlp.grading.workbook.book import Book
from sheetlp.grading.workbook.engine import Value
from sheetlp.grading.workbook.numerals import read_number, show
from sheetlp.grading.workbook.references import Cell

_COLUMNS: dict[str, tuple[Topic | None, Topic | None]] = {
    **dict.fromkeys((plain(HEADINGS["value"]), "finalvalue", "optimalvalue"), ("value", None)),
    **dict.fromkeys((plain(HEADINGS["price"]), "dualprice", "dualvalue"), (None, "price")),
    plain(HEADINGS["cost-increase"]): ("cost-increase", "rhs-increase"),
    plain(HEADINGS["cost-decrease"]): ("cost-decrease", "rhs-decrease"),
}
"""What the cells under a heading answer, in the row of a variable and in that of a constraint."""

_STATUS = re.compile(r"status|outcome|conclusion")
_OBJECTIVE = re.compile(
    r"(the)?(optimal|optimum|final|best|max(imum)?|min(imum)?)?\.?(value)?(of)?(the)?"
    r"(z|objective(function)?|profit|cost)?(value)?(\(?z\)?|max|min|opt)?"
)
_PRICE = re.compile(r"(?:shadow|dual)(?:price|value)(?:of|for)?\(?(.+?)\)?")
_HEADS_AN_ANSWER = re.compile(r"answer|solution|optim|result|final|conclusion", re.IGNORECASE)
_EQUATION = re.compile(
    r"(?:^|[,;:(]\s*|\b(?:and|at|with|when)\s+)"
    r"([^\W\d][\w* ]{0,30}?)\s*=\s*([-−]?[\d./]*\d)"
    r"(?=\.?\s*(?:$|[;)]|,\s|(?:and|at|with|when)\b))"
)
"""`x1 = 8` as a clause of its own, and so not the end of `x2 + x1 = 8` or the start of `z = 3 x1`."""


class Statement(NamedTuple):
    question: Question
    cell: Cell
    value: Value
    is_clear: bool = True
    """False if the label may mean something else, so that only a right number counts."""


def form_title(book: Book) -> Cell | None:
    """Where a handout's answer form starts."""
    titles, labels = [], set()
    for index, sheet in enumerate(book.sheets):
        for row, texts in sheet.texts.items():
            titles += [(index, row, column) for column, text in texts.items() if text == TITLE]
            if HEADINGS["objective"] in texts.values():
                labels.add(index)
    return next((title for title in titles if title[0] in labels), None)


class Statements:
    def __init__(self, case: Case) -> None:
        self.case, self.book = case, case.book
        problem = case.problem
        self.variables = {plain(c.heading): c.name for c in _plain_columns(case)}
        self.variables |= {plain(v.name): v.name for v in problem.variables} | {
            v.name: v.name for v in problem.variables
        }
        self.constraints = {
            key: row.name for row in problem.constraints for key in (plain(row.name), row.name)
        }
        self.tableau_rows = {(sheet, row) for sheet, row, _ in case.cells}

    def all(self) -> Iterator[Statement]:
        for index, sheet in enumerate(self.book.sheets):
            for row, texts in sheet.texts.items():
                for column, text in texts.items():
                    cell = index, row, column
                    found = self._in_sentence(cell, text) if "=" in text[:-1] else self._labelled(cell, text)
                    yield from (each for each in found if each.cell not in self.case.cells)

    def _labelled(self, cell: Cell, text: str) -> Iterator[Statement]:
        name = plain(text)
        if not name or len(name) > 80:
            return
        if name in _COLUMNS:
            yield from self._in_column(cell, *_COLUMNS[name])
        answer = self._beside(cell)
        value = self.book.values.get(answer)
        if _STATUS.fullmatch(name):
            yield Statement(Question("status"), answer, value)
        elif question := self._question(text):
            is_alone = self.book.number((answer[0], answer[1], answer[2] + 1)) is None and not self._is_term(
                answer
            )
            is_plain = text[-1] in "=:*" or len(name) > 8 or self._is_headed(cell)
            if is_alone and not (isinstance(value, str) and self._question(value)):
                yield Statement(question, answer, value, is_plain and not self._is_in_table(answer))
            below = (cell[0], cell[1] + 1, cell[2])
            if self.book.number(below) is not None:
                row_label = " ".join(self.book.sheets[cell[0]].texts.get(below[1], {}).values())
                yield Statement(
                    question, below, self.book.values[below], bool(_HEADS_AN_ANSWER.search(row_label))
                )

    def _question(self, label: str) -> Question | None:
        name = plain(label)
        if variable := self.variables.get(label) or self.variables.get(name.removeprefix("optimal")):
            return Question("value", variable)
        if (price := _PRICE.fullmatch(name)) and price[1] in self.constraints:
            return Question("price", self.constraints[price[1]])
        is_vague = name in (
            "",
            "value",
            "the",
            "of",
            "final",
            "best",
            "max",
            "min",
            "optimal",
            "cost",
            "profit",
        )
        return Question("objective") if _OBJECTIVE.fullmatch(name) and not is_vague else None

    def _beside(self, label: Cell) -> Cell:
        """The next cell to the right that holds anything but `=`, or else the one next to the label."""
        sheet, row, column = label
        cells = [(sheet, row, column + step) for step in range(1, 9)]
        filled = (cell for cell in cells if self.book.values.get(cell) not in (None, "", "=", ":"))
        return next(filled, cells[0])

    def _is_term(self, cell: Cell) -> bool:
        """Whether a number is followed by a variable or a sign, as when a problem is spelled out in cells."""
        after = self.book.text((cell[0], cell[1], cell[2] + 1))
        return plain(after.rstrip("+- ")) in self.variables or after in ("+", "-", "*", "<=", ">=", "≤", "≥")

    def _is_headed(self, cell: Cell) -> bool:
        texts = self.book.sheets[cell[0]].texts
        above = (
            texts.get(row, {}).get(cell[2], "")
            for row in range(cell[1] - len(self.case.problem.variables) - 2, cell[1])
        )
        return cell[:2] not in self.tableau_rows and any(map(_HEADS_AN_ANSWER.search, above))

    def _is_in_table(self, cell: Cell) -> bool:
        """Whether a cell stands under a heading, which then says what it is."""
        for row in range(cell[1] - 1, 0, -1):
            if self.book.number((cell[0], row, cell[2])) is None:
                heading = self.book.text((cell[0], row, cell[2]))
                return bool(heading) and not re.search(
                    "optim|feasible|bounded|^value$", heading, re.IGNORECASE
                )
        return False

    def _in_column(
        self, heading: Cell, of_variable: Topic | None, of_constraint: Topic | None
    ) -> Iterator[Statement]:
        sheet, top, column = heading
        texts = self.book.sheets[sheet].texts
        corner = " ".join(text for c, text in texts[top].items() if c < column).casefold()
        is_of_constraints = "constraint" in corner or "shadow" in corner
        gaps = 0
        for row in range(top + 1, top + 2 + 2 * len(self.variables) + len(self.constraints)):
            cell = sheet, row, column
            if plain(self.book.text(cell)) in _COLUMNS or gaps > 3:
                return
            values = (self.book.values.get((sheet, row, c)) for c in range(max(column - 12, 1), column))
            labels = [
                show(value) if isinstance(value, float) else str(value)
                for value in values
                if value is not None
            ]
            names = self.constraints if is_of_constraints or not of_variable else self.variables
            topic = of_constraint if names is self.constraints else of_variable
            name = next(filter(None, (names.get(label) or names.get(plain(label)) for label in labels)), None)
            gaps = 0 if name else gaps + 1
            if name and topic:
                yield Statement(Question(topic, name), cell, self.book.values.get(cell))

    def _in_sentence(self, cell: Cell, text: str) -> Iterator[Statement]:
        for label, number in _EQUATION.findall(text[:500]):
            if (question := self._question(label)) and (value := read_number(number)) is not None:
                yield Statement(question, cell, value)


def _plain_columns(case: Case) -> Iterator[Column]:
    """The columns that are a variable of the problem just as it is, under the student's own name for it."""
    form, columns = case.work.form, case.blocks[0].own.columns
    parts = [column for column in columns if column.role == "variable" and not form.is_dual]
    for column in parts:
        is_whole = sum(other.source == column.source for other in parts) == 1
        if column.heading and is_whole and column.weight == 1 and not form.origins[column.source or 0]:
            yield column
