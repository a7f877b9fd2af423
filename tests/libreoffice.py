"""Recalculate workbooks in LibreOffice, which otherwise trusts whatever results a file stores."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")

needs_libreoffice = pytest.mark.skipif(
    not SOFFICE and not os.environ.get("CI"), reason="LibreOffice (soffice) is not on the PATH"
)

ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""

# LibreOffice silently ignores files past about 250 on one command line.
BATCH = 200


def convert(paths, folder, to="xlsx"):
    """Recalculate the files and save them in the folder. Starting takes seconds: pass many at once."""
    paths = [Path(path) for path in paths]
    with tempfile.TemporaryDirectory() as profile:
        (Path(profile) / "user").mkdir()
        (Path(profile) / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)
        command = [SOFFICE, f"-env:UserInstallation={Path(profile).as_uri()}", "--headless"]
        command += ["--convert-to", to, "--outdir", folder]
        for start in range(0, len(paths), BATCH):
            subprocess.run([*command, *paths[start : start + BATCH]], check=True, capture_output=True)
    converted = [Path(folder) / f"{path.stem}.{to}" for path in paths]
    assert all(path.exists() for path in converted), "LibreOffice could not open every file"
    return converted
