"""LibreOffice, which turns .ods and .xls files into .xlsx for the grader."""

import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from sheetlp.course.submissions import Refusal
from sheetlp.grading.workbook.package import MAX_UNZIPPED_BYTES

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"
# With the filter named, LibreOffice does not read the file as whatever else it may resemble.
_FILTERS = {".ods": "calc8", ".xls": "MS Excel 97"}
_USUAL_PLACES = (
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.exe",
)
_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Calc/Content/Update", "Link", "1"),  # 1 is never.
    ("Calc/Formula/Load", "ODFRecalcMode", "1"),
)
_SAVE_AS = "Open it, choose File, Save As, and the type Excel Workbook (.xlsx), and hand that in."


def find_office() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_USUAL_PLACES))), None)


def as_xlsx(path: Path, scratch: Path) -> Path | Refusal:
    """The file itself, unless it is of a kind that has to be converted. A copy lasts until the next call."""
    suffix = _foreign_kind(path)
    if suffix is None:
        return path
    if not (office := find_office()):
        message = f"This is an {suffix} file, and LibreOffice, which could convert it, is not installed."
        return Refusal("needs-libreoffice", f"{message} {_SAVE_AS}")
    # A folder to each process, as two LibreOffices cannot share a profile.
    folder = scratch / f"office-{os.getpid()}"
    _make_profile(folder / "profile")
    source, converted = folder / f"submission{suffix}", folder / "submission.xlsx"
    shutil.copyfile(path, source)
    converted.unlink(missing_ok=True)
    command = [office, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--norestore"]
    command += [
        f"--infilter={_FILTERS[suffix]}",
        "--convert-to",
        "xlsx",
        "--outdir",
        str(folder),
        str(source),
    ]
    environment = os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder))
    subprocess.run(command, stdin=subprocess.DEVNULL, env=environment, check=False)
    message = f"This {suffix} file could not be converted; it may be damaged or have a password. {_SAVE_AS}"
    return converted if converted.exists() else Refusal("not-converted", message)


def _foreign_kind(path: Path) -> str | None:
    """By its content, as a name proves nothing."""
    with suppress(OSError, BadZipFile, ValueError, NotImplementedError), path.open("rb") as file:
        start = file.read(len(_OLD_OFFICE))
        if start == _OLD_OFFICE:
            content = file.read()
            return (
                ".xls"
                if any(f"{name}\0".encode("utf-16-le") in content for name in ("Workbook", "Book"))
                else None
            )
        with ZipFile(file) as package:
            is_small = sum(entry.file_size for entry in package.infolist()) <= MAX_UNZIPPED_BYTES
            if is_small and "content.xml" in package.namelist() and _OPEN_DOCUMENT in _mime_type(package):
                return ".ods"
    return None


def _mime_type(package: ZipFile) -> bytes:
    with suppress(Exception), package.open("mimetype") as file:
        return file.read(len(_OPEN_DOCUMENT))
    return b""


def _make_profile(folder: Path) -> None:
    """A profile in which no macro runs and no link is followed, whatever the teacher's own allows."""
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    file = folder / "user" / "registrymodifications.xcu"
    if not file.exists():
        file.parent.mkdir(parents=True)
        file.write_text(f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>')
