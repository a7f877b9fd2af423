"""Imports run one way, as docs/architecture.md says. Those inside functions count too."""

import ast
import re
from graphlib import TopologicalSorter

from tests.corpus import ROOT

# A part may import only from the layers before its own.
LAYERS = [
    "errors nodes options problem changes limits files progress words",
    "read simplex xlsx",
    "write analysis",
    "notation",
    "sheets grading",
    "workbook reports",
    "api course",
    "cli",
]
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "sheetlp").rglob("*.py")
}


def imports(path):
    nodes = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)]
    names = ((f"{node.module}.{each.name}", node.module) for node in nodes for each in node.names)
    return {whole if whole in MODULES else module for whole, module in names} & MODULES.keys()


GRAPH = {name: imports(path) for name, path in MODULES.items()}


def test_no_module_imports_itself_by_way_of_others():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_parts_import_only_from_lower_layers():
    parts = {name: name.split(".")[1] for name in MODULES if name not in ("sheetlp", "sheetlp.__main__")}
    edges = {(parts[name], parts[used]) for name in parts for used in GRAPH[name] if used in parts}
    assert sorted((a, b) for a, b in edges if a != b and RANK[b] >= max(RANK[a], 1)) == []


def test_no_pattern_repeats_a_group_possessively():
    """Early releases of Python 3.11, such as Debian 12's, match these wrongly. An atomic group is safe."""
    sources = {name: path.read_text(encoding="utf-8") for name, path in MODULES.items()}
    assert [name for name, source in sources.items() if re.search(r"\)[*+?]\+", source)] == []
