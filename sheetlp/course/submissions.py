"""The files to grade, gathered from files, folders and zips.

An entry of a zip is unpacked under a number, never under its own name, so it cannot land anywhere else.
"""

import os
import shutil
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from sheetlp import progress
from sheetlp.course.platforms import is_receipt
from sheetlp.errors import InputError, Place
from sheetlp.limits import MEGABYTE

MAX_FILE_BYTES = 25 * MEGABYTE
MAX_ENTRIES = 20_000
MAX_INNER_ENTRIES = 100
"""In a zip that is itself in a zip, as a student's own is."""

# Workbooks are compressed already, so an honest zip of them hardly swells when it is unpacked.
_SWELLING, _ALLOWANCE = 10, 100 * MEGABYTE
_ONE_STUDENT = 5
"""A zip with more files than this is a class's, so its own name says nothing of whose they are."""
_LITTER = ("__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git")
_LITTER_STARTS = ("._", "~$", ".~lock.", ".sheetlp-")
_UTF8_FLAG, _ENCRYPTED_FLAG = 0x800, 0x1


class Refusal(NamedTuple):
    cause: str
    message: str


TOO_LARGE = Refusal("too-large", f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB.")
_DAMAGED = Refusal("corrupt", "The zip is damaged, or packed in a rare way. Hand in the workbook itself.")
_ENCRYPTED = Refusal("encrypted", "The zip is protected by a password. Hand in the workbook itself.")
_OVERFULL = Refusal("too-large", "The zip holds too much to unpack. Hand in the workbook itself.")
_EMPTY = Refusal("empty", "The zip has no files in it.")
_NOT_A_FILE = Refusal("not-opened", "This is not an ordinary file.")


class Submission(NamedTuple):
    name: str
    """What reports call it: its path within the folder or zip that was given."""
    trail: tuple[str, ...]
    """The folders and zips that may say whose it is, and then its own name."""
    content: Path | Refusal


def gather(paths: Sequence[Path], scratch: Path, ignored: Collection[Path] = ()) -> list[Submission]:
    """Zips are unpacked into `scratch`. Within a folder, the `ignored` paths are passed over."""
    unpacker, seen = _Unpacker(scratch), set[Path]()
    found: list[tuple[Path, Submission]] = []
    for given in paths:
        for path, name in _files(given, {each.resolve() for each in ignored}):
            if (real := path.parent.resolve() / path.name) not in seen:
                seen.add(real)
                trail = (given.resolve().name if given.is_dir() else real.parent.name, *name)
                whole = Submission(_clean("/".join(name)), tuple(map(_clean, trail)), _checked(path))
                found += [(given, each) for each in unpacker.open(whole, is_given=path == given)]
    if not found:
        raise InputError(
            "there is no file to grade here",
            "give workbooks, or a folder or zip of them.",
            Place(str(paths[0])),
        )
    names = Counter(submission.name for _, submission in found)
    return [each if names[each.name] == 1 else _named_in_full(each, given) for given, each in found]


def _named_in_full(submission: Submission, given: Path) -> Submission:
    folder = given.parent if submission.name == given.name else given
    return submission._replace(name=_clean(f"{folder.as_posix()}/{submission.name}"))


def _clean(name: str) -> str:
    """A name that can be written anywhere, even if the system gave it in no known encoding."""
    return "".join(
        character if character.isprintable() or character in "\xa0\u202f" else "?" for character in name
    )


def _is_litter(name: str) -> bool:
    return name.casefold() in _LITTER or name.startswith(_LITTER_STARTS) or is_receipt(name)


def _is_wanted(parts: Sequence[str]) -> bool:
    """Brightspace puts an index at the top of its download."""
    return bool(parts) and list(parts) != ["index.html"] and not any(map(_is_litter, parts))


def _files(given: Path, ignored: set[Path]) -> Iterator[tuple[Path, tuple[str, ...]]]:
    if not os.path.lexists(given):
        raise InputError("there is no such file or folder", "check its name.", Place(str(given)))
    if not given.is_dir():
        yield from [(given, (given.name,))] * (not _is_litter(given.name))
        return
    for folder, inner, names in os.walk(given):
        here, within = Path(folder).resolve(), Path(folder).relative_to(given).parts
        inner[:] = sorted(name for name in inner if here / name not in ignored and not _is_litter(name))
        for name in sorted(names):
            if here / name not in ignored and _is_wanted((*within, name)):
                yield Path(folder, name), (*within, name)


def _checked(path: Path) -> Path | Refusal:
    return path if path.is_file() else _NOT_A_FILE


class _Unpacker:
    def __init__(self, scratch: Path) -> None:
        self._scratch, self._numbers = scratch, count()

    def open(self, whole: Submission, is_given: bool = False, is_inner: bool = False) -> list[Submission]:
        """The files in a zip; anything else, a workbook named .zip included, is one file."""
        if isinstance(whole.content, Refusal) or not whole.name.casefold().endswith(".zip"):
            return [whole]
        try:
            with ZipFile(whole.content) as archive:
                if {"[Content_Types].xml", "mimetype"}.intersection(archive.namelist()):
                    return [whole]
                room = _SWELLING * whole.content.stat().st_size + (MAX_FILE_BYTES if is_inner else _ALLOWANCE)
                files = self._unpack(archive, room, MAX_INNER_ENTRIES if is_inner else MAX_ENTRIES)
        except Exception:
            # A damaged zip can raise nearly anything.
            files = _DAMAGED
        if isinstance(files, Refusal):
            return [whole._replace(content=files)]
        trail = whole.trail if is_inner or len(files) <= _ONE_STUDENT else ()
        lead = () if is_given else (whole.name,)
        inside = [
            Submission("/".join((*lead, *parts)), (*trail, *parts), content) for parts, content in files
        ]
        return inside if is_inner else [file for each in inside for file in self.open(each, is_inner=True)]

    def _unpack(
        self, archive: ZipFile, room: int, most: int
    ) -> list[tuple[list[str], Path | Refusal]] | Refusal:
        entries = [
            (_parts(entry), entry) for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))
        ]
        entries = [(parts, entry) for parts, entry in entries if _is_wanted(parts)]
        if not 0 < len(entries) <= most:
            return _OVERFULL if entries else _EMPTY
        files = []
        # Those that swell most go last, so that if the room runs out, it is they that are refused.
        entries.sort(key=lambda pair: pair[1].file_size - pair[1].compress_size)
        for parts, entry in progress.track("Unpacking", entries, len(entries)):
            content = _refusal(entry, room) or self._extract(archive, entry)
            room -= entry.file_size if isinstance(content, Path) else 0
            files.append((parts, content))
        return sorted(files, key=lambda file: file[0])

    def _extract(self, archive: ZipFile, entry: ZipInfo) -> Path | Refusal:
        path = self._scratch / f"entry-{next(self._numbers)}"
        try:
            # zipfile never yields more than an entry declares, so a false size cannot get round the limits.
            with archive.open(entry) as packed, path.open("wb") as file:
                shutil.copyfileobj(packed, file)
        except Exception:
            path.unlink(missing_ok=True)
            return _DAMAGED
        return path


def _refusal(entry: ZipInfo, room: int) -> Refusal | None:
    if entry.flag_bits & _ENCRYPTED_FLAG:
        return _ENCRYPTED
    # zipfile unpacks the other methods with no bound on memory.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        return _DAMAGED
    return TOO_LARGE if entry.file_size > MAX_FILE_BYTES else _OVERFULL if entry.file_size > room else None


def _parts(entry: ZipInfo) -> list[str]:
    name = entry.filename
    if not entry.flag_bits & _UTF8_FLAG:
        # macOS and others write UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return [_clean(part) for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]
