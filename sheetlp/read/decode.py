"""From a path to text, however the file was saved."""

import codecs
import os
import re
import sys
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import BinaryIO, NamedTuple

from sheetlp import limits
from sheetlp.errors import InputError, Place
from sheetlp.nodes import Node

STANDARD_INPUT = "-"
ZIP_MARK = b"PK\x03\x04"

# The mark of UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": ("an old .xls file, or has a password", "save it as .xlsx, with no password."),
    b"%PDF-": ("a PDF", "copy the text from it into a .txt file."),
    b"{\\rtf": ("rich text", "save it as plain text."),
    b"\x1f\x8b": ("compressed", "unpack it first."),
    ZIP_MARK: ("a zip archive, such as a workbook or a Word document", "save it as plain text."),
}
_LINE_BREAK = re.compile("\r{1,2}\n|[\r\x0b\x0c\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_SAVE_AS_TEXT = "save it as plain text, in UTF-8."


class Source(NamedTuple):
    """The text of a file, with `\\n` between its lines."""

    name: str
    text: str
    encoding: str
    """The name of the Python codec that writes such a file again."""

    def lines(self) -> list[Node]:
        """The lines that are not blank."""
        numbered = enumerate(self.text.split("\n"), 1)
        return [Node(line, Place(self.name, at, 1, len(line), line)) for at, line in numbered if line.strip()]

    def place(self, offset: int) -> Place:
        start = self.text.rfind("\n", 0, offset) + 1
        line = self.text[start:].partition("\n")[0]
        return Place(self.name, self.text.count("\n", 0, start) + 1, offset - start + 1, 1, line)


def read_text(path: str | os.PathLike[str]) -> Source:
    return decode(read_bytes(path), name_of(path))


def name_of(path: str | os.PathLike[str]) -> str:
    """What messages call the file."""
    return "<stdin>" if os.fspath(path) == STANDARD_INPUT else os.fspath(path)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The content of a file, or of standard input, within the limit for its kind."""
    place = Place(name_of(path))
    try:
        with _open(path) as file:
            data = file.read(limits.TEXT_BYTES + 1)
            limit = limits.WORKBOOK_BYTES if data.startswith(ZIP_MARK) else limits.TEXT_BYTES
            if limits.TEXT_BYTES < len(data) <= limit:
                data += file.read(limit)
    except (OSError, ValueError) as error:
        raise InputError(*_why_unreadable(Path(path), error), place) from None
    if len(data) > limit:
        message = f"this file is larger than the limit of {limit // limits.MEGABYTE} MB"
        raise InputError(message, limits.USE_A_SOLVER, place)
    return data


def _open(path: str | os.PathLike[str]) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdin.buffer) if os.fspath(path) == STANDARD_INPUT else Path(path).open("rb")


def _why_unreadable(path: Path, error: Exception) -> tuple[str, str]:
    if isinstance(error, FileNotFoundError):
        from difflib import get_close_matches

        near = get_close_matches(path.name, [other.name for other in path.parent.glob("*")], n=1)
        fix = f"did you mean `{path.with_name(near[0])}`?" if near else "check its name and its folder."
        return "there is no such file", fix
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return "this is a folder", "give the name of a file in it."
    reason = getattr(error, "strerror", None) or error
    return f"this file cannot be read ({reason})", "check that you may read it, and that no program holds it."


def decode(data: bytes, name: str) -> Source:
    """Text in UTF-8, UTF-16 or UTF-32, or failing those in Windows-1252."""
    for mark, (kind, fix) in _NOT_TEXT.items():
        if data.startswith(mark):
            raise InputError(f"this file is {kind}", fix, Place(name))
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            if encoding == "utf-8":
                _refuse_damaged_utf8(data, name)
            continue
        # DOS ends a file with Ctrl-Z, and a file that was marked twice keeps one mark.
        source = Source(name, _LINE_BREAK.sub("\n", text.lstrip("\ufeff").rstrip("\x1a\0")), encoding)
        if control := _CONTROL.search(source.text):
            message = f"this file is not plain text: it holds the control character U+{ord(control[0]):04X}"
            raise InputError(message, _SAVE_AS_TEXT, source.place(control.start()))
        return source
    raise InputError("this file is not text in UTF-8, UTF-16 or Windows-1252", _SAVE_AS_TEXT, Place(name))


def _refuse_damaged_utf8(data: bytes, name: str) -> None:
    """Read as Windows-1252, UTF-8 with a stray byte would have every accented name garbled."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - stray >= stray:
        place = Source(name, text, "utf-8").place(text.index("\ufffd"))
        raise InputError(
            "this file is in UTF-8, but this character is not", "delete it and type it again.", place
        )


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # Without a mark, UTF-16 shows by the zero byte beside each digit and Latin letter.
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8:
        return ("utf-16-le" if odd > even else "utf-16-be",)
    return ("utf-8", "cp1252")
