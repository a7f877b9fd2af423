"""The examples in the README and the manual run, and print what the pages say.

A `console` block holds `$ sheetlp ...` lines, each with its output, in which a line of `...` stands for
any lines. A block with a `title="name"` is saved under that name first. `python` blocks are run.
"""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.command import ENVIRONMENT
from tests.corpus import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def run(arguments, folder):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.returncode, "".join(f"{line.rstrip()}\n" for line in done.stdout.splitlines())


def check_command(example, folder):
    command, *shown = example.rstrip().splitlines()
    command, _, saved = command.partition(" > ")
    status, output = run(["-m", *shlex.split(command, comments=True)], folder)
    assert status == 0 or (status == 2 and shown and "Fix:" in output), output
    if saved:
        (folder / saved).write_text(output, encoding="utf-8")
    elif shown:
        pattern = "".join(
            r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + "\n" for line in shown
        )
        assert re.fullmatch(pattern, output), f"$ {command}\n{output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    for language, name, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            (tmp_path / name).write_text(text, encoding="utf-8")
        elif language == "python":
            status, output = run(["-c", text], tmp_path)
            assert status == 0, output
        elif language == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                check_command(example, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
