"""Retype inputs in an open LibreOffice, as a user does. Hundreds of edits cost less than ten conversions."""

import subprocess
from typing import NamedTuple
from xml.sax.saxutils import escape

from tests.libreoffice import SOFFICE

# Text travels as character codes, so that no encoding matters.
MACRO = """
Sub Retype(folder)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  On Error GoTo Finish
  Open folder & "/edits.txt" For Input As #1
  Open folder & "/results.txt" For Output As #2
  Do While Not EOF(1)
    Line Input #1, entry
    words = Split(entry, "|")
    Select Case words(0)
    Case "open"
      book = StarDesktop.loadComponentFromURL(words(1), "_blank", 0, hidden())
      book.enableAutomaticCalculation(False)
      book.addActionLock()
      book.lockControllers()
      book.IsAdjustHeightEnabled = False
      book.IsUndoEnabled = False
    Case "number"
      Named(book, words(1)).getCellByPosition(Val(words(3)), Val(words(2))).setValue(Val(words(4)))
    Case "text"
      letters = ""
      For Each code In Split(words(4), ",")
        letters = letters & Chr(Val(code))
      Next
      Named(book, words(1)).getCellByPosition(Val(words(3)), Val(words(2))).setString(letters)
    Case "read"
      book.calculateAll()
      failures = 0
      For Each page In book.Sheets
        failures = failures + page.queryFormulaCells(com.sun.star.sheet.FormulaResult.ERROR).Count
      Next
      objective = Named(book, "objective").getCellByPosition(0, 0).getValue()
      verdict = Named(book, "status").getCellByPosition(0, 0).getString()
      Print #2, verdict & "|" & Str(objective) & "|" & failures
    Case "close"
      book.close(True)
    End Select
  Loop
Finish:
  Close
End Sub

Function Named(book, title)
  Named = book.NamedRanges.getByName(title).getReferredCells()
End Function
"""

LIBRARY = 'xmlns:library="http://openoffice.org/2000/library"'
PROFILE = {
    "script.xlc": f"""<library:libraries {LIBRARY}>
        <library:library library:name="Standard" library:link="false"/></library:libraries>""",
    "Standard/script.xlb": f"""<library:library {LIBRARY} library:name="Standard">
        <library:element library:name="Edits"/></library:library>""",
    "Standard/Edits.xba": f"""<script:module xmlns:script="http://openoffice.org/2000/script"
        script:name="Edits" script:language="StarBasic">{escape(MACRO)}</script:module>""",
}


class Outcome(NamedTuple):
    status: str
    objective: float
    errors: int
    """How many ranges of cells show an error value."""


def outcomes(edits, folder):
    """For {workbook: [{defined name: rows}, ...]}, the outcome of each edit after a hard recalculation.
    Each edit is made on top of the one before."""
    (folder / "edits.txt").write_text("".join(f"{line}\n" for line in _script(edits)))
    command = [SOFFICE, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    # The first start makes the profile, and would overwrite a library that was there already.
    subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True)
    for name, text in PROFILE.items():
        (folder / "profile/user/basic" / name).write_text(text)
    macro = f'macro:///Standard.Edits.Retype("{folder.as_uri()}")'
    subprocess.run([*command, macro], check=True, capture_output=True, timeout=600)
    lines = (line.split("|") for line in (folder / "results.txt").read_text().splitlines())
    found = [Outcome(status, float(objective), int(errors)) for status, objective, errors in lines]
    assert len(found) == sum(map(len, edits.values())), "LibreOffice stopped before the last edit"
    return found


def _script(edits):
    for path, changes in edits.items():
        yield f"open|{path.as_uri()}"
        for change in changes:
            for name, rows in change.items():
                for i, row in enumerate(rows):
                    for j, value in enumerate(row):
                        if isinstance(value, str):
                            yield f"text|{name}|{i}|{j}|{','.join(str(ord(c)) for c in value)}"
                        else:
                            yield f"number|{name}|{i}|{j}|{float(value)!r}"
            yield "read"
        yield "close"
