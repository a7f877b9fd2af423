"""An .xlsx file whose parts are edited as text.

A round trip through a spreadsheet library would lose stored results, charts and whatever else it does not
know. One through an XML library would rename prefixes that Excel looks for by name.
"""

import posixpath
import re
from collections.abc import Collection
from html import escape
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import fromstring
from xml.parsers.expat import ParserCreate
from zipfile import ZIP_DEFLATED, ZipFile

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"

_NO_RELATIONS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def with_attribute(tag: str, name: str, value: object) -> str:
    """Markup whose first tag has this attribute, in place of any it had."""
    opening, rest = tag.split(">", 1)
    opening = re.sub(rf"""\s{name}\s*=\s*("[^"]*"|'[^']*')""", "", opening)
    return f'{opening.removesuffix("/")} {name}="{value}"{"/" * opening.endswith("/")}>{rest}'


def attribute(tag: str, name: str) -> str | None:
    found = re.match(rf"""[^>]*?\s{name}\s*=\s*["']([^"']*)""", tag)
    return found[1] if found else None


class Part:
    """One XML part. Markup is handed to it without a prefix, and gets the one that the part uses."""

    def __init__(self, text: str) -> None:
        self.text = text
        root = re.search(r"<(?![?!])([\w.-]+:)?", text)
        self.prefix = (root and root[1]) or ""

    def pattern(self, name: str, attributes: str = "") -> re.Pattern[str]:
        """For whole elements that never hold another of their name. Group 1 is what is inside."""
        tag = re.escape(self.prefix) + name
        return re.compile(rf"<{tag}(?=[\s/>]){attributes}[^>]*?(?:/>|>(.*?)</{tag}\s*>)", re.DOTALL)

    def find(self, name: str) -> re.Match[str] | None:
        return self.pattern(name).search(self.text)

    def children(self, parent: str, name: str) -> list[str]:
        found = self.find(parent)
        return [child[0] for child in self.pattern(name).finditer((found and found[1]) or "")]

    def own(self, markup: str) -> str:
        return re.sub(r"(</?)(?=\w+[\s/>])", rf"\1{self.prefix}", markup) if self.prefix else markup

    def append(self, parent: str, markup: str, count: int | None = None) -> None:
        """Add to the end of an element, and with `count` set the number of children that it declares."""
        found = self.find(parent)
        if found is None:
            raise LookupError(f"the part has no {parent}")
        opening = found[0][: found[0].index(">")].removesuffix("/") + ">"
        opening = opening if count is None else with_attribute(opening, "count", count)
        whole = f"{opening}{found[1] or ''}{self.own(markup)}</{self.prefix}{parent}>"
        self.text = self.text[: found.start()] + whole + self.text[found.end() :]

    def insert(self, markup: str, before: Collection[str]) -> None:
        """Add a child of the root where the schema has it: ahead of any of these, and else last."""
        data, parser, depth = self.text.encode(), ParserCreate(), 0
        offsets = [data.rindex(b"</")]

        def start(name: str, _: object) -> None:
            nonlocal depth
            depth += 1
            if depth == 2 and name.rpartition(":")[2] in before:
                offsets.append(parser.CurrentByteIndex)

        def end(_: str) -> None:
            nonlocal depth
            depth -= 1

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.Parse(data, True)
        self.text = data[: min(offsets)].decode() + self.own(markup) + data[min(offsets) :].decode()


class Relation(NamedTuple):
    kind: str
    path: str


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = dict.fromkeys(archive.namelist())
        self._parts: dict[str, Part] = {}

    def part(self, path: str) -> Part:
        if path not in self._parts:
            self._parts[path] = Part(self._archive.read(path).decode("utf-8-sig"))
        return self._parts[path]

    def relations(self, path: str) -> dict[str, Relation]:
        """What a part points to, by id; with "" for a path, what the package itself does."""
        if _listing(path) not in self._names:
            return {}
        folder = posixpath.dirname(path)
        return {
            link.attrib["Id"]: Relation(
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in fromstring(self.part(_listing(path)).text)
        }

    def related(self, path: str, kind: str) -> str | None:
        return next((each.path for each in self.relations(path).values() if each.kind == kind), None)

    def add(self, owner: str, kind: str, pattern: str, content_type: str, text: str) -> str:
        """Add a part that `owner` points to, and give the id of the link. `pattern` has {} for a number."""
        taken = {name.casefold() for name in self._names}
        numbered = (pattern.format(number) for number in range(1, len(taken) + 2))
        path = next(name for name in numbered if name.casefold() not in taken)
        self._create(path, text)
        content_type = f"application/vnd.openxmlformats-officedocument.{content_type}"
        self.part(CONTENT_TYPES).append(
            "Types", f'<Override PartName="/{path}" ContentType="{content_type}"/>'
        )
        ids = self.relations(owner)
        link = next(f"rId{number}" for number in range(1, len(ids) + 2) if f"rId{number}" not in ids)
        if _listing(owner) not in self._names:
            self._create(_listing(owner), _NO_RELATIONS)
        target = posixpath.relpath(f"/{path}", posixpath.dirname(f"/{owner}"))
        self.part(_listing(owner)).append(
            "Relationships", f'<Relationship Id="{link}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
        )
        return link

    def save(self, path: Path) -> None:
        """Write it, unless an edit has left a part that is not well formed."""
        with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as copy:
            for name in self._names:
                if name in self._parts:
                    data = self._parts[name].text.encode()
                    ParserCreate(namespace_separator=" ").Parse(data, True)
                else:
                    data = self._archive.read(name)
                # A part opened by name is dated 1980, so the same submission gives the same bytes.
                with copy.open(name, "w") as part:
                    part.write(data)

    def _create(self, path: str, text: str) -> None:
        self._names[path] = None
        self._parts[path] = Part(text)


def _listing(path: str) -> str:
    folder, name = posixpath.split(path)
    return posixpath.join(folder, "_rels", f"{name}.rels")
