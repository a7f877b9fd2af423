"""A folder of output files that arrive all together or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sheetlp.course.signals import uninterrupted
from sheetlp.errors import InputError, Place
from sheetlp.files import check_output


@contextmanager
def staged(folder: Path, stale: Iterable[Path] = ()) -> Iterator[Path]:
    """A draft of `folder`. If the block ends well, its files move in and the `stale` ones are removed."""
    draft = folder / f".sheetlp-{os.urandom(6).hex()}.part"
    created: list[Path] = []
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError("this is a file", "give the name of a folder.", Place(str(folder)))
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        draft.mkdir(parents=True)
        yield draft
        _move_in(draft, folder, stale)
    except OSError as error:
        raise InputError(
            f"this folder cannot be written ({error.strerror or error})",
            "close its files in other programs, or choose another place.",
            Place(str(folder)),
        ) from None
    finally:
        with uninterrupted():
            shutil.rmtree(draft, ignore_errors=True)
            for path in created:
                with suppress(OSError):
                    path.rmdir()


def _move_in(draft: Path, folder: Path, stale: Iterable[Path]) -> None:
    moves = {folder / path.relative_to(draft): path for path in draft.rglob("*") if path.is_file()}
    for target in moves:
        if target.exists():
            check_output(target)
    with uninterrupted():
        for parent in {target.parent for target in moves}:
            parent.mkdir(exist_ok=True)
        for target, path in moves.items():
            path.replace(target)
        for path in set(stale) - moves.keys():
            path.unlink(missing_ok=True)
