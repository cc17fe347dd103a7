"""Undefined names in .ltag files, all in one pass, where the reader would stop at the first.

Names that hold a `$parameter`, and those of the trees within a family, are left to the reader.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from ltag.checking.outline import Declaration, Outline
from ltag.errors import GrammarError, Place, suggestion
from ltag.naming import has_letter
from ltag.notation.syntax import Syntax, unquote

_KINDS = {
    "fragment": ("fragment",),
    "features": ("features",),
    "paradigm": ("paradigm",),
    "tree or family": ("tree", "family"),
    "class, family or tree": ("class", "family", "tree"),
}


def undefined_names(
    outline: Outline, parsed: Mapping[Declaration, Syntax]
) -> Iterator[tuple[Declaration, GrammarError]]:
    """Each use of a name or a feature value that is not declared, with the declaration it is in."""
    declared = defaultdict(set)
    for declaration in outline.declarations:
        declared[declaration.keyword].add(declaration.name)
    known = {kind: set().union(*(declared[k] for k in keys)) for kind, keys in _KINDS.items()}
    unparsed = {d.name for d in outline.declarations if d not in parsed}
    domains = {
        unquote(found.children[0]): [unquote(atom) for atom in found.children[1].children]
        for syntax in parsed.values()
        for found in syntax.children
        if found.data == "feature"
    }
    for declaration, file in parsed.items():
        for syntax in file.iter_subtrees_topdown():
            for token, cause in _values(syntax, domains):
                yield declaration, GrammarError(cause, _place(declaration, token))
            for kind, token in () if outline.unread else _references(syntax):
                name = unquote(token)
                if name in known[kind] or name in unparsed or "$" in name:
                    continue
                if not ("tree" in kind and has_letter(name) and declared["family"]):
                    cause = f"undefined {kind} '{name}'{suggestion(name, sorted(known[kind]))}"
                    yield declaration, GrammarError(cause, _place(declaration, token))


def _references(syntax: Syntax) -> list[tuple[str, Syntax]]:
    children = syntax.children
    match syntax.data:
        case "use":
            return [("fragment", call.children[0]) for call in children]
        case "spread" if not isinstance(children[0], str):
            return [("features", children[0].children[0])]
        case "word_use":
            return [("class, family or tree", children[0].children[0])]
        case "selective":
            return [("tree or family", name) for name in children]
        case "family_list":
            return [("tree or family", name) for name in children[1:]]
        case "word" | "words" | "guess" | "paradigm" | "compound":
            names = [child for child in children if getattr(child, "type", "") == "NAME"]
            return [("paradigm", name) for name in names[syntax.data == "paradigm" :]]
    return []


def _values(syntax: Syntax, domains: Mapping[str, Collection[str]]) -> Iterator[tuple[Syntax, str]]:
    if syntax.data != "pair":
        return
    name, value = syntax.children
    feature = unquote(name) if name.startswith("'") else name.rpartition(".")[2]
    while value.data in ("variable", "complement") and not isinstance(value.children[-1], str):
        value = value.children[-1]
    if value.data == "atoms" and (domain := domains.get(feature)):
        for token in value.children:
            if "$" not in token and (atom := unquote(token)) not in domain:
                hint = suggestion(atom, domain) or f"; it can be {'|'.join(domain)}"
                yield token, f"undefined value '{atom}' of feature '{feature}'{hint}"


def _place(declaration: Declaration, token: Syntax) -> Place:
    return declaration.place(declaration.start + token.start_pos)
