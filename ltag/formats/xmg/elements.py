"""XML files read safely, and the feature values in them."""

from __future__ import annotations

import json
import os
import re
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lxml import etree

from ltag import files, limits
from ltag.decoding import codec_name
from ltag.errors import GrammarError, InputError, Place
from ltag.features import atoms
from ltag.features.store import Store
from ltag.formats.sources import Sources

if TYPE_CHECKING:
    Element = etree._Element
else:
    Element = etree.Element


def read_xml(path: Path, sources: Sources) -> Element:
    """The root of a file. No DTD is loaded, no entity resolved and no address fetched."""
    parser = etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True
    )
    try:
        root = etree.fromstring(_as_utf8(sources.data(path), path), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", str(error.msg).strip())
        place = Place(str(path), error.lineno or 1, (error.offset or 0) + 1)
        if cause.startswith("Excessive depth"):
            raise GrammarError(
                "this is nested too deeply: XML can have 256 levels", place
            ) from None
        raise GrammarError(f"the XML is damaged: {cause}", place) from None
    tree = root.getroottree()
    information: Any = tree.docinfo
    information.URL = os.fsencode(path).hex()
    declared = information.internalDTD and information.internalDTD.entities()
    # Under a DOCTYPE an undeclared entity is only a warning, and vanishes from an attribute.
    log: Any = parser.error_log
    lines = [item.line for item in log if item.type_name == "WAR_UNDECLARED_ENTITY"]
    if declared or lines or next(root.iter(etree.Entity), None) is not None:
        place = Place(str(path), min(lines, default=1))
        raise GrammarError("entities are not read; write their text out", place)
    if root.tag not in ("grammar", "mcgrammar"):
        raise fault(f"the root is <{root.tag}>, and XMG's is <grammar> or <mcgrammar>", root)
    level = [root]
    for _ in range(int(limits.current().max_nesting)):
        level = [child for element in level for child in element]
    if level:
        raise limits.too_deep(place_of(level[0]))
    return root


def _as_utf8(data: bytes, path: Path) -> bytes:
    """Editors change the encoding and leave the declaration, so that counts only as a hint."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!(?i:utf))([\w.-]+)""", data)
    encoding = files.assumed_encoding()
    if declared and not encoding:
        try:
            encoding = codec_name(declared[1].decode())
        except InputError as error:
            raise GrammarError(error.cause, Place(str(path), 1)) from None
    # As in browsers, Latin-1 stands for Windows-1252.
    with files.assuming("cp1252" if encoding == "iso8859-1" else encoding):
        text = files.decode(data, str(path))
    text = re.sub(r"\A\s*<\?xml\s[^>]*\?>", lambda found: re.sub(".", " ", found[0]), text)
    return text.removesuffix("\n").encode()


def place_of(element: Element) -> Place:
    """Where an element begins. The document's URL holds its path, in hex to keep it unchanged."""
    name = os.fsdecode(bytes.fromhex(element.getroottree().docinfo.URL or ""))
    return Place(name, element.sourceline or 1)  # type: ignore[arg-type]


def fault(cause: str, element: Element) -> GrammarError:
    """An error at an element."""
    return GrammarError(cause, place_of(element))


def attribute(element: Element, name: str) -> str:
    """An attribute that the element must have."""
    value = element.get(name)
    if value is None:
        raise fault(f"<{element.tag}> needs the attribute '{name}'", element)
    return unicodedata.normalize("NFC", value)


def text_of(element: Element, child: str) -> str:
    """The text of the first child of this name, or else nothing."""
    return unicodedata.normalize("NFC", element.findtext(child) or "").strip()


def instructions(element: Element, name: str) -> list[str]:
    """The rest of each `<?ltag NAME …?>` in an element. They hold what only ltag can express."""
    texts = [item.text or "" for item in element.iterchildren(etree.PI) if item.target == "ltag"]  # type: ignore[attr-defined]
    return [rest.strip() for first, _, rest in (t.partition(" ") for t in texts) if first == name]


class Values:
    """Feature values in one store. A coref or variable means the same cell wherever it stands.

    The atoms in `fresh` are read as variables.
    """

    def __init__(self, fresh: frozenset[str] = frozenset()) -> None:
        self.store = Store()
        self.named: dict[str, int] = {}
        self._fresh = fresh

    def value(self, element: Element | None) -> int:
        """The cell of a `sym`, a `vAlt`, or an element with `f` elements in it."""
        store = self.store
        if element is None:
            return store.new()
        name = element.get("coref") or element.get("varname")
        if element.tag == "sym":
            if name is not None and element.get("value") is None:
                cell = store.new()
            elif (atom := attribute(element, "value")) in self._fresh:
                cell, name = store.new(), f" {atom}"
            else:
                cell = store.new(atoms.atom(atom))
        elif element.tag == "vAlt":
            members = [attribute(sym, "value") for sym in element.iterfind("sym")]
            cell = store.new(atoms.any_of(members) or atoms.FREE)
        else:
            cell = store.new()
            for feature in element.iterfind("f"):
                self.unify(cell, self._feature(feature), feature)
        if name:
            self.unify(self.named.setdefault(name, cell), cell, element)
        return cell

    def unify(self, first: int, second: int, element: Element) -> None:
        """Unify two cells, and blame this element if they clash."""
        if not self.store.unify(first, second):
            raise fault("this value contradicts an earlier one of the same name", element)

    def correlate(self, element: Element) -> None:
        """Apply the element's instructions `<?ltag rows [COREFS, ROW, …]?>`."""
        for text in instructions(element, "rows"):
            try:
                names, *rows = json.loads(text)
                masks = [tuple(map(atoms.any_of, row)) for row in rows if len(row) == len(names)]
                columns = zip(names, self.store.correlate(masks), strict=True)
                for name, cell in columns:
                    self.unify(self.named.setdefault(name, cell), cell, element)
            except (ValueError, TypeError, StopIteration):
                raise fault("the instruction 'rows' in here is damaged", element) from None

    def _feature(self, feature: Element) -> int:
        values = [child for child in feature if isinstance(child.tag, str)]
        if len(values) > 1 or any(child.tag not in ("sym", "vAlt", "fs") for child in values):
            raise fault("a feature holds one <sym>, <vAlt> or <fs>", feature)
        if feature.get("name") == "":
            raise fault("a feature needs a name", feature)
        return self.store.new({attribute(feature, "name"): self.value(next(iter(values), None))})
