"""A bad submission is that student's result, and harms nothing else."""

import os
import signal
import subprocess
import sys
import time
from zipfile import ZIP_BZIP2, ZipFile

import psutil
import pytest

from sheetlp.course import marker, office, submissions, workers
from sheetlp.course.submissions import gather
from sheetlp.course.workers import Limits
from tests.corpus import ROOT
from tests.course.students import zipped
from tests.libreoffice import convert, needs_libreoffice

needs_fork = pytest.mark.skipif(
    workers.START_METHOD != "fork", reason="workers must inherit a stand-in grader"
)


def outcomes(graded):
    return {
        e.result.file: e.result.findings[0].cause if e.result.score is None else e.result.score
        for e in graded.entries
    }


def test_bad_files_in_a_zip_get_no_score_and_land_nowhere_else(tmp_path, grading, key):
    files = {
        "../../4101.xlsx": key(4101),
        f"{tmp_path}/escaped/empty.xlsx": b"",
        "..\\..\\cut.xlsx": key(4101)[:2000],
        "huge.xlsx": bytes(submissions.MAX_FILE_BYTES + 1),
        "broken.zip": b"PK\x03\x04",
        "4102.zip": zipped(tmp_path / "inner.zip", {"work/hw.xlsx": key(4102)}).read_bytes(),
        "4103.xlsx.zip": key(4103),
    }
    (tmp_path / "a/b").mkdir(parents=True)
    download = zipped(tmp_path / "a/b/all.zip", files)
    before = set(tmp_path.rglob("*"))
    found = outcomes(grading(download, out=tmp_path / "a/b/out"))
    assert {name.rpartition("/")[2]: outcome for name, outcome in found.items()} == {
        "4101.xlsx": 10,
        "empty.xlsx": "empty",
        "cut.xlsx": "corrupt",
        "huge.xlsx": "too-large",
        "broken.zip": "corrupt",
        "hw.xlsx": 10,
        "4103.xlsx.zip": 10,
    }
    assert all(path.is_relative_to(tmp_path / "a/b/out") for path in set(tmp_path.rglob("*")) - before)


def causes(path, scratch):
    return {each.name: getattr(each.content, "cause", "unpacked") for each in gather([path], scratch)}


def test_a_zip_that_swells_loses_only_the_entries_that_swell(tmp_path, monkeypatch):
    monkeypatch.setattr(submissions, "_ALLOWANCE", 1_500_000)
    files = {"a": bytes(10**6), "b": bytes(10**6 + 1), "honest": os.urandom(5000)}
    assert causes(zipped(tmp_path / "all.zip", files), tmp_path) == {
        "a": "unpacked",
        "b": "too-large",
        "honest": "unpacked",
    }


def test_zips_within_zips_are_bounded(tmp_path):
    def packed(files):
        return zipped(tmp_path / "inner.zip", files).read_bytes()

    many = {str(number): b"" for number in range(submissions.MAX_INNER_ENTRIES + 1)}
    download = zipped(
        tmp_path / "all.zip", {"many.zip": packed(many), "deep.zip": packed({"3.zip": packed({"4": b""})})}
    )
    with ZipFile(download, "a") as archive:
        archive.writestr("bzip2", b"x", ZIP_BZIP2)
        archive.writestr("locked", b"x")
        archive.getinfo("locked").flag_bits |= 1
    assert causes(download, tmp_path) == {
        "many.zip": "too-large",
        "deep.zip/3.zip": "unpacked",
        "bzip2": "corrupt",
        "locked": "encrypted",
    }


def misbehave(path, *arguments, grade=marker.grade_workbook):
    os.write(1, b"a notice from the engine")
    if path.stem == "hang":
        child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(600)"])
        path.with_suffix(".pid").write_text(str(child.pid))
        time.sleep(600)
    if path.stem == "swell":
        hoard = [b"x" * 10**7 for _ in range(psutil.Process().memory_info().rss // 10**7 + 30)]
        time.sleep(len(hoard))
    if path.stem == "crash":
        os._exit(3)
    return grade(path, *arguments)


def is_gone(pid):
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


@needs_fork
def test_a_crash_or_a_blow_up_is_that_files_result_and_nothing_is_printed(
    tmp_path, grading, key, monkeypatch, capfd
):
    monkeypatch.setattr(marker, "grade_workbook", misbehave)
    for name in ("crash", "swell", "z 4101"):
        (tmp_path / f"{name}.xlsx").write_bytes(key(4101))
    limits = Limits(120, psutil.Process().memory_info().rss // 10**6 + 150)
    graded = grading(tmp_path, limits=limits, out=tmp_path / "out")
    assert outcomes(graded) == {"crash.xlsx": "crashed", "swell.xlsx": "out-of-memory", "z 4101.xlsx": 10}
    assert len(list((tmp_path / "out/marked").iterdir())) == 3
    assert capfd.readouterr() == ("", "")


@needs_fork
def test_a_hang_is_ended_with_the_programs_that_it_started(tmp_path, grading, monkeypatch):
    monkeypatch.setattr(marker, "grade_workbook", misbehave)
    (tmp_path / "hang.xlsx").touch()
    assert outcomes(grading(tmp_path, limits=Limits(2, 10_000))) == {"hang.xlsx": "out-of-time"}
    assert is_gone(int((tmp_path / "hang.pid").read_text()))


def test_workers_also_start_afresh_as_on_windows_and_macos(tmp_path, grading, bakery, monkeypatch):
    monkeypatch.setattr(workers, "START_METHOD", "spawn")
    assert outcomes(grading(bakery / "keys/4101.xlsx", out=tmp_path)) == {"4101.xlsx": 10}


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_no_worker_and_no_file(tmp_path, bakery, key, number):
    download = zipped(tmp_path / "all.zip", {f"{n}/4101.xlsx": key(4101) for n in range(200)})
    (tmp_path / "temp").mkdir()
    process = subprocess.Popen(
        [sys.executable, "-m", "sheetlp", "grade", bakery, download, "--out", tmp_path / "out"],
        env={**os.environ, "PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path / "temp")},
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background starts with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not list(tmp_path.glob("out/*/marked/*")):
        time.sleep(0.02)
    children = [child.pid for child in psutil.Process(process.pid).children()]
    (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
    assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 128 + number
    assert children
    assert all(map(is_gone, children))
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["all.zip", "temp"]


@needs_libreoffice
def test_ods_and_xls_are_converted_or_the_student_is_told_how(tmp_path, grading, bakery, monkeypatch):
    convert([bakery / "keys/4101.xlsx"], tmp_path / "in", "ods")
    convert([bakery / "keys/4102.xlsx"], tmp_path / "in", "xls")
    assert outcomes(grading(tmp_path / "in")) == {"4101.ods": 10, "4102.xls": 10}
    if workers.START_METHOD == "fork":
        monkeypatch.setattr(office, "find_office", lambda: None)
        for entry in grading(tmp_path / "in").entries:
            assert entry.result.score is None
            assert "Save As" in entry.result.findings[0].message
