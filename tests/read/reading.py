"""Read a problem from text, and show one briefly."""

import io
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from sheetlp import InputError
from sheetlp.read import load


def read(content, suffix=".yaml", **arguments):
    """Load text, bytes or an openpyxl workbook as the file `p` with that extension."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "p.xlsx" if isinstance(content, openpyxl.Workbook) else f"p{suffix}")
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load(path, **arguments)


def refusal(content, suffix=".yaml", **arguments):
    with pytest.raises(InputError) as caught:
        read(content, suffix, **arguments)
    assert caught.value.place and caught.value.fix
    return str(caught.value)


def brief(problem):
    """The numbers of a problem on one line: `max 3 2 | 1 1 <= 4 | y in -1..`."""
    parts = [f"{problem.sense[:3]} {' '.join(map(str, problem.objective))}"]
    parts[0] += f" const {problem.constant}" if problem.constant else ""
    parts += [f"{' '.join(map(str, c.coefficients))} {c.relation} {c.rhs}" for c in problem.constraints]
    parts += [
        f"{v.name} in {'' if v.lower is None else v.lower}..{'' if v.upper is None else v.upper}"
        for v in problem.variables
        if not v.is_plain
    ]
    return " | ".join(parts)


def names(things):
    return [thing.name for thing in things]


def notices(problem):
    return "\n".join(problem.notices)


def workbook(cells, title="Plan", book=None, **solver):
    """A sheet from rows or from {address: value}, with Solver's names (without `solver_`) if any."""
    sheet = book.create_sheet() if book else openpyxl.Workbook().active
    sheet.title = title
    for entry in cells:
        if isinstance(cells, dict):
            sheet[entry] = cells[entry]
        else:
            sheet.append(entry)
    for key, value in solver.items():
        sheet.defined_names.add(DefinedName(f"solver_{key}", attr_text=str(value), hidden=True))
    return sheet.parent


def repacked(book, part, change):
    """The bytes of a workbook, with the XML of one part changed."""
    book.save(saved := io.BytesIO())
    with (
        zipfile.ZipFile(saved) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()) if name == part else old.read(name))
    return file.getvalue()
