"""`sheetlp new`."""

from pathlib import Path
from typing import Annotated

import typer

from sheetlp.errors import InputError, suggest
from sheetlp.files import templates


def new(
    template: Annotated[str | None, typer.Argument(metavar="[TEMPLATE]", help="The one to print.")] = None,
) -> None:
    """List the starter problems and styles, or print one."""
    groups = {kind: sorted((templates() / kind).glob("*.*")) for kind in ("problems", "styles")}
    if template is None:
        for kind, paths in groups.items():
            width = max(len(path.stem) for path in paths)
            print(
                f"{kind.capitalize()}:", *(f"  {p.stem:<{width}}  {_summary(p)}" for p in paths), "", sep="\n"
            )
        print("Save one and change it:  sheetlp new basic > problem.yaml")
        return
    known = {path.stem: path for paths in groups.values() for path in paths}
    if (name := Path(template).stem.casefold()) not in known:
        raise InputError(f"there is no starter called `{template}`", suggest(name, known))
    print(known[name].read_text(encoding="utf-8"), end="")


def _summary(path: Path) -> str:
    """A starter's first line says what it is: as a comment, or in a table as its title."""
    return path.read_text(encoding="utf-8").partition("\n")[0].strip('#", ')
