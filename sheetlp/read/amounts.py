"""Numbers in the cells of a table: `2,5`, `1 200`, `$3.00`, `5%`, `(4)`, `1/3`, and a blank for zero."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from sheetlp import limits
from sheetlp.errors import InputError
from sheetlp.nodes import Node
from sheetlp.problem import ZERO, Relation
from sheetlp.read.doubles import meant
from sheetlp.read.draft import Draft
from sheetlp.read.expression import parse_number
from sheetlp.read.statements import impossible_infinity
from sheetlp.read.tokens import ambiguous_comma, plain

_LONGEST = 2 * limits.DIGITS + 2
_CURRENCY = re.compile(r"R?\$|[€£¥₹₩₽]|\b(?:USD|EUR|GBP|CHF)\b")
_SHAPE = re.compile(r"[-+]?(?:[\d.,]*\d[\d.,]*(?:[eE][-+]?\d+)?%?|\d*[¼-¾⅐-⅞])(?:/\d+)?")
_SPACED_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:[\s']\d{3})+(?:[.,]\d+)?")
_MIXED = re.compile(r"([-+]?)(\d+)\s+(\d+/\d+)")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+%?") for mark in ".,"}
_OPEN = re.compile(r"(?P<sign>[-+]?)(inf|infinity|∞|1e\+?30)|free|none", re.IGNORECASE)
_OTHER = {".": ",", ",": "."}
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d{1,2}[-. ]+[A-Z][a-z]{2}$|[A-Z][a-z]{2}-\d\d$|\d+/\d+/\d+|\d\d\.\d\d\.\d{4}"
)


@lru_cache(maxsize=4096)
def _bare(text: str) -> str:
    """The number without its dress."""
    if len(text) > _LONGEST:
        return text
    text = _CURRENCY.sub("", plain(text)).strip().removeprefix("'").removeprefix("=").strip('" \t')
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    text = re.sub(r"(?<=[-+/])\s+|\s+(?=[%/])", "", text)
    text = "-" + text[:-1] if re.fullmatch(r"[\d.,]+-", text) else text
    return re.sub(r"[\s']", "", text) if _SPACED_GROUPS.fullmatch(text) else text


def is_blank(cell: Node) -> bool:
    """Whether the cell is empty, or holds the dash that accountants write for zero."""
    return _bare(str(cell.value)) in ("", "-")


def is_amount(cell: Node) -> bool:
    text = _bare(str(cell.value))
    return len(text) <= _LONGEST and bool(_SHAPE.fullmatch(text) or _MIXED.fullmatch(text))


def is_open(cell: Node, relation: Relation) -> bool:
    """Whether the cell says that there is no bound on that side."""
    infinite = _OPEN.fullmatch(_bare(str(cell.value)))
    if infinite and infinite["sign"] is not None and (infinite["sign"] == "-") != (relation == ">="):
        raise impossible_infinity(cell.place)
    return infinite is not None


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows beyond doubt: `2,5` and `1.200,00` do, but `1,200` does not."""
    marks = re.findall("[.,]", text)
    if not marks:
        return None
    if marks.count(marks[-1]) > 1:
        return _OTHER[marks[-1]]
    return None if _GROUPED[marks[-1]].fullmatch(text) else str(marks[-1])


class Amounts:
    """Reads the numbers of one table, whose plain cases settle the doubtful ones."""

    def __init__(self, cells: Iterable[Node], delimiter: str, draft: Draft) -> None:
        self.delimiter = delimiter
        self.draft = draft
        distinct = {cell.value: cell for cell in cells}.values()
        self.marks = {_decimal_mark(_bare(str(cell.value))) for cell in distinct if is_amount(cell)} - {None}
        self.known: dict[str, Fraction] = {}

    def read(self, cell: Node) -> Fraction:
        typed = str(cell.value)
        if typed not in self.known:
            self.known[typed] = ZERO if is_blank(cell) else self._value(cell)
        return self.known[typed]

    def _value(self, cell: Node) -> Fraction:
        text = _bare(str(cell.value))
        if not is_amount(cell):
            raise _not_a_number(cell)
        if mixed := _MIXED.fullmatch(text):
            text = f"{mixed[1]}({mixed[2]} + {mixed[3]})"
        mark = _decimal_mark(text) or self._doubtful_mark(text, cell)
        whole = text.partition(mark)[0]
        if _OTHER[mark] in whole and not re.fullmatch(r"[-+]?\d{1,3}([.,]\d{2,3})*[.,]\d{3}%?", whole):
            raise _not_a_number(cell)
        text = text.replace(_OTHER[mark], "").replace(mark, ".").replace("%", "/100")
        value = parse_number(Node(text, cell.place._replace(column=0)))
        is_double = not self.delimiter and repr(float(value)) == text
        return meant(float(value)) if is_double else value

    def _doubtful_mark(self, text: str, cell: Node) -> str:
        """The decimal mark of a number such as `1,200` or `1.200`."""
        if "," not in text and "." not in text:
            return "."
        if len(self.marks) == 1:
            return "." if "." in self.marks else ","
        if self.delimiter == ";" and "," in text and not self.marks:
            self.draft.notice(
                cell.place, f"`{text}` is read with a decimal comma, as `{text.replace(',', '.')}`"
            )
            return ","
        if "," in text:
            raise ambiguous_comma(text, cell.place)
        if self.delimiter == ";" or self.marks:
            fix = f"write `{text.replace('.', '')}` or `{text}0`."
            raise cell.error(f"the point in `{text}` is ambiguous: it could mark thousands or decimals", fix)
        return "."


def _not_a_number(cell: Node) -> InputError:
    text = cell.text("a cell")
    if len(text) > _LONGEST:
        return limits.too_many_digits(cell.place)
    if _DATE.match(text):
        fix = "a spreadsheet turns `1/2` into a date. Format the cell as a number, and type `=1/2` or `0.5`."
        return cell.error(f"`{text}` is a date, where a number belongs", fix)
    return cell.error(f"`{text}` is not a number", "write the number alone, or leave the cell empty for 0.")
