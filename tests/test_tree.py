"""The shape of the repository: its layers, its generated files, its packaging and its links."""

import ast
import re

import pytest

from satxl._generate import text_files

from support.reference import ROOT

# A module may import from its own line and from those below it.
LAYERS = [
    {"cli", "_generate", "__main__", "__init__", "_signatures"},
    {"hosts"},
    {"workbook"},
    {"template"},
    {"engine"},
    {"files"},
    {"spacecraft", "orbit"},
    {"link"},
    {"propagation"},
    {"maps"},
    {"numerics"},
    {"catalogue"},
    {"_version", "_atomic"},
][::-1]
# These reach the physics through the catalogue alone.
WITHOUT_PHYSICS = {"workbook", "template", "engine", "files"}
PHYSICS = {"spacecraft", "orbit", "link", "propagation", "maps", "numerics"}
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
SOURCES = sorted((ROOT / "satxl").rglob("*.py"))


def _imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level != 1:  # a sibling is in the same layer
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_point_down_only():
    faults = []
    for path in SOURCES:
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for parts in (name.split(".") for name in _imports(path)):
            assert parts[0] != "itur", f"{path} imports itur"
            other = parts[1] if parts[1:] and parts[1] in LEVEL else "__init__"
            is_barred = own in WITHOUT_PHYSICS and other in PHYSICS
            if parts[0] == "satxl" and (LEVEL[other] > LEVEL[own] or is_barred):
                faults.append(f"{path.relative_to(ROOT)} imports {'.'.join(parts)}")
    assert not faults


def test_generated_files_are_current():
    generated = text_files()
    stale = [name for name, text in generated.items() if (ROOT / name).read_text(encoding="utf-8") != text]
    assert not stale, "run python -m satxl._generate"


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))], ids=lambda p: p.name
)
def test_links_in_the_manual_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
