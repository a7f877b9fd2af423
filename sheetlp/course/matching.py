"""Whose file each one is, and which of a student's files gives their grade."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from sheetlp.course.people import Directory, Student, words
from sheetlp.course.platforms import Claim, read_claim
from sheetlp.course.submissions import Submission


class Match(NamedTuple):
    submission: Submission
    claim: Claim | None
    student: Student | None
    """Who it is on the roster, if anyone."""
    superseded: tuple[str, ...] = ()

    @property
    def id(self) -> str | None:
        return self.student.id if self.student else self.claim.id if self.claim else None

    @property
    def owner(self) -> object:
        """The same for all the files of one person. A stranger's id may look like a classmate's."""
        return self.student or (self.claim[:2] if self.claim else self.submission)


def match_files(submissions: Sequence[Submission], students: Sequence[Student]) -> list[Match]:
    """A match for each file but those of earlier attempts."""
    claims = _credible([read_claim(submission.trail) for submission in submissions], submissions, students)
    found = find_students(submissions, claims, students)
    return _latest([Match(*each) for each in zip(submissions, claims, found, strict=True)])


def _credible(
    claims: list[Claim | None], submissions: Sequence[Submission], students: Sequence[Student]
) -> list[Claim | None]:
    """Without those that only look like Canvas's, as `jane_2025_10_hw.xlsx` and `hw_1_4101_a.xlsx` do."""
    directory = Directory(students)
    names: defaultdict[str, set[str]] = defaultdict(set)
    for claim in claims:
        if claim and claim.platform == "Canvas":
            names[claim.id].add(claim.name)
    fits_roster = any(directory.by_id(key) or any(map(directory.by_name, own)) for key, own in names.items())

    def is_chance(claim: Claim, submission: Submission) -> bool:
        return len(names[claim.id]) > 1 or not (fits_roster or _by_own_name(submission, directory) is None)

    return [
        None if claim and claim.platform == "Canvas" and is_chance(claim, submission) else claim
        for claim, submission in zip(claims, submissions, strict=True)
    ]


def find_students(
    submissions: Sequence[Submission], claims: Sequence[Claim | None], students: Sequence[Student]
) -> list[Student | None]:
    """Whose each file is: by the platform's id, else by a name that fits one person, else by its name."""
    directory = Directory(students)
    by_id = {claim[:2]: _by_id(claim, directory) for claim in claims if claim}
    by_name = {claim[:2]: directory.by_name(claim.name) for claim in claims if claim}
    claimants: defaultdict[tuple[str, Student | None], set[str]] = defaultdict(set)
    for (platform, number), student in by_id.items():
        claimants[platform, student or by_name[platform, number]].add(number)

    def find(submission: Submission, claim: Claim | None) -> Student | None:
        if claim is None:
            return _by_own_name(submission, directory)
        namesake = by_name[claim[:2]]
        return by_id[claim[:2]] or (namesake if len(claimants[claim.platform, namesake]) == 1 else None)

    return [find(submission, claim) for submission, claim in zip(submissions, claims, strict=True)]


def _by_id(claim: Claim, directory: Directory) -> Student | None:
    if claim.platform in ("Canvas", "Blackboard"):
        return next(filter(None, map(directory.by_id, (*claim.longer_ids, claim.id))), None)
    # These numbers are the platform's own, so one that equals an id on the roster may do so by chance.
    same_number = directory.by_id(claim.id)
    if same_number and (not same_number.name or set(words(same_number.name)) & set(words(claim.name))):
        return same_number
    return directory.by_id(f"Participant {claim.id}") if claim.platform == "Moodle" else None


def _by_own_name(submission: Submission, directory: Directory) -> Student | None:
    *folders, name = submission.trail
    folders = [folder.removesuffix(".zip") for folder in reversed(folders)]
    return next(filter(None, map(directory.named_in, (PurePosixPath(name).stem, *folders))), None)


def _latest(matches: list[Match]) -> list[Match]:
    series: defaultdict[object, list[tuple[int, Match]]] = defaultdict(list)
    for match in matches:
        name, place = match.claim.attempt if match.claim else ("", 0)
        series[match.owner, name, bool(place)].append((place, match))
    kept = []
    for attempts in series.values():
        last = max(place for place, _ in attempts)
        earlier = tuple(match.submission.name for place, match in attempts if place < last)
        kept += [match._replace(superseded=earlier) for place, match in attempts if place == last]
    return kept
