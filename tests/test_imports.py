"""Imports run one way. The layers of `ltag` and their exceptions are read from the manual."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import networkx
import pytest

from ltag import cache as grammar_cache

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "ltag": {"viz"},
    "viz": {"ltag"},
    "grammar_de": {"ltag"},
    "grammar_en": {"ltag"},
    "benchmarks": {"ltag", "viz", "grammar_de", "grammar_en"},
}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in MAY_IMPORT
    for path in sorted((ROOT / package).rglob("*.py"))
}
TYPES_ONLY, NOTEBOOK = "TYPE_CHECKING", "_repr_svg_"


class Import(NamedTuple):
    """`within` is the function that the import stands in, or `TYPES_ONLY`."""

    source: str
    target: str
    within: str


def imports_in(node, source, within=""):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import):
            yield from (Import(source, alias.name, within) for alias in child.names)
        elif isinstance(child, ast.ImportFrom):
            assert not child.level, f"{source} has a relative import"
            for name in (f"{child.module}.{alias.name}" for alias in child.names):
                yield Import(source, name if name in FILES else child.module, within)
        elif isinstance(child, ast.If) and ast.unparse(child.test).endswith(TYPES_ONLY):
            yield from imports_in(ast.Module(child.body, []), source, TYPES_ONLY)
            yield from imports_in(ast.Module(child.orelse, []), source, within)
        elif isinstance(child, ast.FunctionDef):
            yield from imports_in(child, source, child.name)
        elif not isinstance(child, ast.expr):
            yield from imports_in(child, source, within)


@cache
def imports():
    found = (imports_in(ast.parse(path.read_bytes()), name) for name, path in FILES.items())
    return [each for own in found for each in own if each.target in FILES]


def rows(heading):
    """The first two cells of each row of a table in docs/architecture.md."""
    section = (ROOT / "docs/architecture.md").read_text("utf-8").partition(f"## {heading}\n")[2]
    return re.findall(r"^\| (.+?) \| (.+?) \|", section.partition("\n## ")[0], re.MULTILINE)[2:]


def named(cell):
    return [name if name == "viz" else f"ltag.{name}" for name in re.findall(r"`([\w.]+)/?`", cell)]


def is_in(module, place):
    return f"{module}.".startswith(f"{place}.")


def unit(module):
    """A package or module at the top of `ltag`, or a whole other package."""
    return ".".join(module.split(".")[: 1 + is_in(module, "ltag")])


def package(module):
    return module.partition(".")[0]


LAYERS = {name: int(layer) for layer, cell in rows("The layers of `ltag`") for name in named(cell)}
EXCEPTIONS = [(source, *named(what)) for who, what in rows("Imports") for source in named(who)]


def is_listed(found):
    return any(is_in(found.source, a) and is_in(found.target, b) for a, b in EXCEPTIONS)


def is_excused(found):
    """Whether an import leads upwards for a stated reason, and does not run on loading."""
    return found.within in (TYPES_ONLY, NOTEBOOK) and is_listed(found)


def test_imports_of_every_kind_are_seen():
    code = (
        "import viz\nif TYPE_CHECKING:\n from ltag import trees\ndef f():\n from ltag import load"
    )
    assert [found[1:] for found in imports_in(ast.parse(code), "a")] == [
        ("viz", ""),
        ("ltag.trees", TYPES_ONLY),
        ("ltag", "f"),
    ]


def test_the_parser_has_one_door():
    inside = [found for found in imports() if found.target.startswith("ltag.parser.")]
    assert inside and [found for found in inside if not is_in(found.source, "ltag.parser")] == []


def test_each_part_of_ltag_has_its_layer():
    assert {unit(name) for name in FILES if name.startswith("ltag.")} == set(LAYERS)


def test_no_module_imports_from_a_later_layer():
    # The package itself presents the public names, and so lies above all its parts.
    layers = {**LAYERS, "ltag": len(LAYERS)}
    inner = [i for i in imports() if package(i.source) == package(i.target) == "ltag"]
    upward = [i for i in inner if layers[unit(i.target)] > layers[unit(i.source)]]
    assert [found for found in upward if not is_excused(found)] == []


def test_the_packages_import_only_what_they_may():
    pairs = {(package(found.source), package(found.target)) for found in imports()}
    assert [(a, b) for a, b in pairs if a != b and b not in MAY_IMPORT[a]] == []


def test_only_the_listed_places_reach_viz():
    reaching = [i for i in imports() if is_in(i.source, "ltag") and is_in(i.target, "viz")]
    assert [found for found in reaching if not is_listed(found)] == []


def test_each_exception_is_needed():
    for source, target in EXCEPTIONS:
        assert any(is_in(i.source, source) and is_in(i.target, target) for i in imports()), source


@pytest.mark.parametrize("part", [str, unit], ids=["modules", "packages"])
def test_there_is_no_cycle(part):
    edges = {(part(i.source), part(i.target)) for i in imports() if not is_excused(i)}
    graph = networkx.DiGraph([(a, b) for a, b in edges if a != b])
    assert [own for own in networkx.strongly_connected_components(graph) if len(own) > 1] == []


def test_the_cache_goes_by_all_the_code_that_compiles_a_grammar():
    graph = networkx.DiGraph([found[:2] for found in imports() if not is_excused(found)])
    used = {unit(name) for name in networkx.descendants(graph, "ltag.formats.detection")}
    without_effect = {"ltag.cache", "ltag.limits", "ltag.registry", "ltag.saving"}
    assert used - without_effect <= {f"ltag.{name}" for name in grammar_cache._COMPILER}
