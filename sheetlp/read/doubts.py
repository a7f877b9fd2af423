"""Notices about names that are legal, but may not be what was meant."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping

from sheetlp.read.draft import Draft
from sheetlp.read.tokens import Token

_MOST_COMPARED = 10


def notice_doubtful_names(draft: Draft, exponents: Mapping[str, Token], is_declared: bool) -> None:
    notice_case(draft)
    for name, token in exponents.items():
        if name in draft.columns:
            spaced = token.text.replace(name, f" {name}")
            draft.notice(
                token.place, f"`{token.text}` is read as one number. For the variable, write `{spaced}`"
            )
    if not is_declared:
        _notice_products(draft)
        _notice_strays(draft)
        _notice_misspellings(draft)


def notice_case(draft: Draft) -> None:
    first: dict[str, str] = {}
    for name, place in draft.columns.items():
        other = first.setdefault(name.casefold(), name)
        if other != name:
            draft.notice(place, f"`{name}` and `{other}` differ only in case, and are read as two variables")


def _notice_products(draft: Draft) -> None:
    for name, place in draft.columns.items():
        for cut in range(1, min(len(name), _MOST_COMPARED)):
            left, right = name[:cut], name[cut:]
            if left in draft.columns and right in draft.columns:
                draft.notice(
                    place, f"`{name}` is read as a variable of its own, not as `{left}` times `{right}`"
                )


def _notice_strays(draft: Draft) -> None:
    """A variable that nothing holds back, and whose name is close to another's, is likely a typo."""
    held = {name: None for _, row in draft.rows for name in row.terms}
    bounded = draft.lower | draft.upper
    strays = [name for name in draft.objective.terms if name not in held and name not in bounded]
    for name in strays[:_MOST_COMPARED] if held else ():
        # A variable that the objective lacks is the likelier one to have been meant.
        lacking = [other for other in held if other not in draft.objective.terms]
        near = _nearest(name, lacking, 0.5) or _nearest(name, held, 0.5)
        question = f". Is it a typo for `{near}`?" if near else ", and in no constraint"
        draft.notice(draft.columns[name], f"`{name}` appears only in the objective{question}")


def _notice_misspellings(draft: Draft) -> None:
    """A word that one constraint alone uses may be a unit, as in `<= 40 hours`, or a misspelt name."""
    uses = Counter(name for _, row in draft.rows for name in row.terms)
    lone = [name for name, count in uses.items() if count == 1 and name not in draft.objective.terms]
    lone = [name for name in lone if name.isalpha() and name not in draft.lower and name not in draft.upper]
    for name in lone[:_MOST_COMPARED]:
        place = draft.columns[name]
        before, after = place.text[: place.column - 1], place.text[place.column :]
        is_unit = re.search(r"[<>=≤≥] *[\d.]+ *$", before[-50:]) and not re.search("[-+<>=≤≥]", after)
        if near := _nearest(name, draft.objective.terms, 0.8):
            draft.notice(place, f"`{name}` appears only here. Is it a typo for `{near}`?")
        elif is_unit and (len(name) > 1 or name in "kKmM"):
            draft.notice(place, f"`{name}` is read as a variable. If it is a unit, remove it")


def _nearest(name: str, others: Iterable[str], likeness: float) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(name[:100], list(others), 1, likeness)), None)
