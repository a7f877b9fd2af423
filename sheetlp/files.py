"""Output files, written whole or not at all, and the data files that ship with the package."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from sheetlp.errors import InputError, Place


def templates() -> Path:
    """The `templates` folder: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / "templates" if (package / "templates").is_dir() else package.parent / "templates"


def check_output(path: Path, *inputs: Path) -> None:
    """Refuse a path that cannot take a new file, or whose file must not be replaced."""
    try:
        refusal = _refusal(path, inputs)
    except OSError as error:
        raise _unwritable(path, error) from None
    if refusal:
        raise InputError(*refusal, Place(str(path)))


def _refusal(path: Path, inputs: tuple[Path, ...]) -> tuple[str, str] | None:
    if path.is_dir():
        return "this is a folder", "give the name of a file to write."
    if not path.parent.is_dir():
        return f"there is no folder `{path.parent}`", "create it first, or choose another."
    if not path.exists():
        return None
    if any(source.exists() and path.samefile(source) for source in inputs):
        return "this is the input file, which would be lost", "choose another name for the output."
    if not path.is_file():
        return "this is not an ordinary file", "choose another name."
    if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        return "this file is locked against writing", "make it writable, or choose another name."
    # LibreOffice and Excel mark an open workbook with a file beside it.
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if path.with_name(lock).exists():
            return (
                "this file is locked: it is open in a spreadsheet program",
                f"close it there, or choose another name. If it is not open, delete `{lock}`.",
            )
    return None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"this file cannot be written ({error.strerror or error})",
        "close it if it is open in another program, or choose another place.",
        Place(str(path)),
    )


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once the block has ended without an exception."""
    check_output(path)
    target = path.resolve()
    draft = target.with_name(f".sheetlp-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            yield file
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
