"""What a course platform's name for a downloaded file says about whose it is, and when it came."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

# Full Name_participantId_assignsubmission_file, then a folder's end or, in the flat form, the file.
_MOODLE = re.compile(r"(?P<name>.*)_(?P<id>\d+)_assignsubmission_(file|onlinetext)(_.*)?")
# Assignment_username_attempt_YYYY-MM-DD-HH-MM-SS_original; the receipt has .txt and no original.
_BLACKBOARD = re.compile(r"(?P<id>.+_.+?)_attempt_(?P<time>\d{4}(-\d\d){5})(?P<receipt>\.txt)?(_.*|\.\w+)?")
# userId-folderId - First Last - Oct 10, 2025 234 PM, then a folder's end or " - file".
_BRIGHTSPACE = re.compile(r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>[^-]*\d{4}[^-]*?)( ?- .*)?")
_BRIGHTSPACE_TIME = re.compile(
    r"(?P<date>.+?),?\s(?P<year>\d{4}),?\s(?P<hour>\d\d?)[:_.]?(?P<minute>\d\d)\s?(?P<half>[ap])?",
    re.IGNORECASE,
)
# lastfirst[_LATE]_userId_attachmentId_original
_CANVAS = re.compile(
    r"(?P<name>[^\d_]+(_[^\d_]+)*?)(?P<late>_LATE|_late)?_(?P<id>\d+)_(?P<attachment>\d+)_(?P<original>.+)"
)
_REPEAT = re.compile(r"(-\d+)+(?=\.\w+$)")


class Claim(NamedTuple):
    platform: Literal["Canvas", "Moodle", "Blackboard", "Brightspace"]
    id: str
    """The platform's own, which in Moodle and Brightspace is not the one on a roster."""
    name: str = ""
    late: bool = False
    time: datetime | None = None
    attempt: tuple[str, int] = ("", 0)
    """A series and a place in it. Of one student's files in a series, those in the last place count."""
    longer_ids: tuple[str, ...] = ()
    """What the id would be if it had underscores in it."""


def is_receipt(name: str) -> bool:
    found = _BLACKBOARD.fullmatch(name)
    return bool(found and found["receipt"])


def read_claim(parts: Sequence[str]) -> Claim | None:
    """`parts` are the folders and zips that a file lies in, and then its name."""
    for part in parts:
        if claim := _moodle(part) or _blackboard(part) or _brightspace(part):
            return claim
    # The least distinctive pattern goes last, as a student's own name for a file may fit it.
    zips = [part for part in parts[:-1] if part.casefold().endswith(".zip")]
    return next(filter(None, map(_canvas, [*zips, parts[-1]])), None)


def _moodle(part: str) -> Claim | None:
    found = _MOODLE.fullmatch(part)
    return Claim("Moodle", found["id"], found["name"].replace("_", " ")) if found else None


def _blackboard(part: str) -> Claim | None:
    if not (found := _BLACKBOARD.fullmatch(part)):
        return None
    pieces = found["id"].split("_")
    longer = tuple("_".join(pieces[at:]) for at in range(1, len(pieces) - 1))
    return _timed(Claim("Blackboard", pieces[-1], longer_ids=longer), *map(int, found["time"].split("-")))


def _brightspace(part: str) -> Claim | None:
    if not (found := _BRIGHTSPACE.fullmatch(part)):
        return None
    claim, time = Claim("Brightspace", found["id"], found["name"]), _BRIGHTSPACE_TIME.match(found["time"])
    date = time["date"].casefold() if time else ""
    month = next((number for number, name in enumerate(_MONTHS, 1) if name in date), None)
    if not (time and month and (day := re.search(r"\d+", date))):
        return claim
    hour = int(time["hour"]) % 12 + 12 * (time["half"] in "pP") if time["half"] else int(time["hour"])
    return _timed(claim, int(time["year"]), month, int(day[0]), hour, int(time["minute"]), 0)


def _timed(claim: Claim, *fields: int) -> Claim:
    year, month, day, hour, minute, second = fields
    try:
        time = datetime(year, month, day, hour, minute, second)
    except ValueError:
        return claim
    return claim._replace(time=time, attempt=("", int(f"{time:%Y%m%d%H%M%S}")))


def _canvas(part: str) -> Claim | None:
    if not (found := _CANVAS.fullmatch(part)):
        return None
    series = _REPEAT.sub("", found["original"]).casefold()
    return Claim(
        "Canvas", found["id"], found["name"], bool(found["late"]), None, (series, int(found["attachment"]))
    )
