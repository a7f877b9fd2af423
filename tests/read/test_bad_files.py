"""Each file in bad/ is named for its defect, and bad/messages.log holds the message that it must get."""

from pathlib import Path

import pytest

from sheetlp import InputError
from sheetlp.read import load
from tests.command import sheetlp
from tests.read.reading import refusal

BAD = Path(__file__).parent / "bad"
MESSAGES = {
    text.partition(":")[0]: text for text in (BAD / "messages.log").read_text("utf-8").strip().split("\n\n")
}


@pytest.mark.parametrize("name", sorted(path.name for path in BAD.iterdir() if path.suffix != ".log"))
def test_message(name, monkeypatch):
    monkeypatch.chdir(BAD)
    with pytest.raises(InputError) as caught:
        load(name)
    assert str(caught.value) == MESSAGES[name]


@pytest.mark.parametrize(
    ("content", "suffix", "words"),
    [
        (b"%PDF-1.7", ".pdf", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls", "old .xls"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xlsx", "password"),
        (b"PK\x03\x04 cut short", ".xlsx", "damaged"),
        (b"\x1f\x8b\x08", ".gz", "unpack"),
        (b"max: x\n\x81\x8d", ".yaml", "not text"),
        (b"maximize: 3 x + 2 y\n\x01", ".yaml", "U+0001"),
    ],
)
def test_files_that_are_not_text(content, suffix, words):
    assert words in refusal(content, suffix)


def test_paths_that_are_not_files():
    with pytest.raises(InputError, match=r"did you mean `.*product\.yaml`"):
        load(BAD / "prodcut.yaml")
    with pytest.raises(InputError, match="a folder"):
        load(BAD)
    with pytest.raises(InputError, match="cannot be read"):
        load("x" * 5000)


def test_only_a_workbook_has_sheets():
    assert "--sheet" in refusal("max: x", sheet="Plan")


def test_the_command_prints_the_message_alone():
    result = sheetlp("convert", "product.yaml", "-", cwd=BAD)
    assert (result.returncode, result.stdout, result.stderr) == (2, "", MESSAGES["product.yaml"] + "\n")
