"""Students, and the ways in which a platform or a file name may refer to one."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

_LONGEST_NAME = 6
"""In words."""
_SHORTEST_ID_IN_A_NAME = 3
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})


class Student(NamedTuple):
    id: str
    name: str = ""
    section: str = ""
    aliases: tuple[str, ...] = ()
    """Other things that identify them: a username, an email address, a Moodle participant number."""


def words(text: str) -> list[str]:
    """The words of a name or an id, without case, accents or apostrophes."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return re.findall(
        r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’")
    )


def id_key(text: str) -> str:
    """An id without its case, or the leading zeros that a spreadsheet drops."""
    text = unicodedata.normalize("NFC", text).casefold()
    return text.lstrip("0") or "0" if text.isdecimal() else text


def name_key(name: str) -> str:
    """The same for `Doe, Jane` and `Jane Doe`."""
    return " ".join(sorted(words(name)))


def file_stem(text: str, taken: set[str]) -> str:
    """A file name that any system accepts. It is added to those `taken`, and differs from them all."""
    base = re.sub(r"[^\w.@+-]+", "-", text)[:50].strip(".-") or "student"
    base = f"_{base}" if _RESERVED_ON_WINDOWS.match(base) else base
    stem, number = base, 1
    while stem.casefold() in taken:
        number += 1
        stem = f"{base}-{number}"
    taken.add(stem.casefold())
    return stem


class Directory:
    """Finds a student. A key that fits several finds nobody."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._own_ids: dict[str, Student] = {}
        self._ids: defaultdict[str, list[Student]] = defaultdict(list)
        self._id_words: defaultdict[str, list[Student]] = defaultdict(list)
        self._names: defaultdict[str, list[Student]] = defaultdict(list)
        for student in students:
            self._own_ids[id_key(student.id)] = student
            ids = {student.id, *student.aliases}
            for each in ids | {each.partition("@")[0] for each in ids}:
                self._ids[id_key(each)].append(student)
                self._id_words[id_key(" ".join(words(each)))].append(student)
            parts = words(student.name)
            # Canvas runs a name together, surname first, and any of its words may start the surname.
            run_together = ("".join(parts[at:] + parts[:at]) for at in range(len(parts)))
            for key in filter(None, (name_key(student.name), *run_together)):
                self._names[key].append(student)

    def by_id(self, text: str) -> Student | None:
        return self._own_ids.get(id_key(text)) or _only(self._ids.get(id_key(text), ()))

    def by_name(self, name: str) -> Student | None:
        return _only(self._names.get(name_key(name), ()))

    def same_as(self, student: Student) -> Student | None:
        """The same person, as another list has them. There, a number may be an id of another kind."""
        by_ids = [found for each in (student.id, *student.aliases) if (found := self.by_id(each))]
        agreeing = (found for found in by_ids if name_key(found.name) == name_key(student.name))
        return next(agreeing, None) or self.by_name(student.name) or _only(by_ids)

    def named_in(self, text: str) -> Student | None:
        """The student whose id, or else whose name, stands among the words of a file's name."""
        parts = words(text)
        if whole := _only(self._id_words.get(id_key(" ".join(parts)), ())):
            return whole
        spans = [
            parts[start:end]
            for start in range(len(parts))
            for end in range(start + 1, min(start + _LONGEST_NAME, len(parts)) + 1)
        ]
        ids = [id_key(" ".join(span)) for span in spans if len("".join(span)) >= _SHORTEST_ID_IN_A_NAME]
        by_id = {student for key in ids for student in self._id_words.get(key, ())}
        by_name = {student for span in spans for student in self._names.get(" ".join(sorted(span)), ())}
        return _only(by_id & by_name if by_id and by_name else by_id or by_name)


def _only(students: Iterable[Student]) -> Student | None:
    distinct = set(students)
    return distinct.pop() if len(distinct) == 1 else None
