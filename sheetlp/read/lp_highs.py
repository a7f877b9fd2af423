"""The liberty that HiGHS takes with names when it writes an LP file."""

import re
from collections.abc import Container, Iterator

from sheetlp.read.lp_tokens import Section
from sheetlp.read.tokens import Token

_SIGNED = re.compile(r"[-+][\d.]")


def is_from_highs(text: str) -> bool:
    return text.startswith("\\ File written by HiGHS")


def with_odd_names(sections: list[Section]) -> list[Section]:
    """HiGHS keeps names such as `010106` and `...100`, which the format forbids.

    It signs every coefficient and parts words with spaces, so a name is the word after a coefficient.
    """
    names: set[str] = set()
    mended = []
    for section in sections:
        tokens: list[Token] = []
        before = ["", ""]
        for word, parts in _words(section.tokens[:-1]):
            if section.kind in ("objective", "constraints"):
                is_name = (
                    bool(_SIGNED.match(before[1])) and "=" not in before[0] and word.text[0] in "0123456789."
                )
            else:
                is_name = _is_bounded(word, names)
            tokens += [word._replace(kind="name")] if is_name else parts
            names.update([word.text] if is_name else [])
            before = [before[1], word.text]
        mended.append(section._replace(tokens=[*tokens, section.tokens[-1]]))
    return mended


def _words(tokens: list[Token]) -> Iterator[tuple[Token, list[Token]]]:
    """Each run of tokens with no space between them, as one token and as its parts."""
    start = 0
    for end, token in enumerate(tokens, 1):
        if end == len(tokens) or tokens[end].line is not token.line or tokens[end].start != token.end:
            yield tokens[start].through(token), tokens[start:end]
            start = end


def _is_bounded(word: Token, names: Container[str]) -> bool:
    """Whether the word is the variable of a line such as `0 <= 12 <= 4`, `12 = 4` or `12 free`."""
    line = str(word.line.value)
    words, at = line.split(), len(line[: word.start].split())
    if word.text not in names:
        return False
    if len(words) == 3 and words[1] == "<=" and words[0] in names and words[2] in names:
        raise word.error("either of these numbers could be the variable", "have HiGHS write MPS instead.")
    return at == 2 if len(words) == 5 else at == 0 or (len(words) == 3 and words[1] == "<=")
