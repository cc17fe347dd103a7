"""Feature names and variables that occur only once, and so constrain nothing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import takewhile

from ltag.checking.findings import Finding, Flaw
from ltag.checking.outline import Declaration, Outline, Token, fits
from ltag.definition import Definition
from ltag.entries import equations_of
from ltag.errors import suggestion
from ltag.features.structure import graph_of
from ltag.notation.syntax import unquote
from ltag.trees import features_of


def lone_features(outline: Outline) -> Iterator[Finding]:
    """The feature names that are written once in a grammar's .ltag files."""
    uses = [(name, d, token) for d in outline.declarations for name, token in _features(d)]
    counts = Counter(name for name, _, _ in uses)
    templates = [name for name in counts if "$" in name]
    arguments = {name for d in outline.declarations for name in _arguments(d)} if templates else ()
    for name, declaration, token in uses:
        if counts[name] > 1 or "$" in name or declaration.keyword == "feature":
            continue
        if not any(fits(name, t) and (t[0] != "$" or name in arguments) for t in templates):
            place = declaration.place(token.position)
            yield Finding("warning", "lone-feature", _once(name, counts), place)


def lone_compiled_features(definition: Definition) -> Iterator[Flaw]:
    """The same for a grammar in another format: the names at one node, and in no entry."""
    lexicon = definition.lexicon
    uses = set(lexicon.uses)
    values = {
        *(use.features for use in uses),
        *definition.conditions.values(),
        *lexicon.inflections,
    }
    graphs = {*map(graph_of, values), *map(equations_of, uses)}
    counts = Counter(name for graph in graphs for name in graph.feature_names())
    in_trees = [
        (n, tree) for tree in definition.trees.values() for n in features_of(tree).feature_names()
    ]
    counts.update(name for name, _ in in_trees)
    for name, tree in in_trees:
        if counts[name] == 1:
            yield Flaw("lone-feature", _once(name, counts), tree, name)


def lone_variables(outline: Outline) -> Iterator[Finding]:
    """The variables that have no second occurrence in any tree that they end up in."""
    kinds = ("tree", "family", "fragment", "features")
    variables = {d: list(_variables(d)) for d in outline.declarations if d.keyword in kinds}
    company: dict[Declaration, set[Declaration]] = defaultdict(set)
    for declaration in variables:
        if declaration.keyword in ("tree", "family"):
            pieces = outline.pieces(declaration)
            for piece in pieces:
                company[piece].update(pieces)
    for declaration, others in company.items():
        counts = Counter(token.text for other in others for token in variables[other])
        templates = [name for name in counts if "$" in name]
        for token in variables[declaration]:
            name = token.text
            if counts[name] > 1 or any(fits(name, template) for template in templates):
                continue
            # Each use of a piece with parameters, or of named features, is another occurrence.
            if "$" in name or _is_reused(declaration, others):
                continue
            if _labels_constraint(declaration, token):
                continue
            hint = suggestion(name, sorted(counts.keys() - {name}))
            cause = f"the variable {name} is used only once, so it shares nothing{hint}"
            yield Finding("warning", "lone-variable", cause, declaration.place(token.position))


def _labels_constraint(declaration: Declaration, variable: Token) -> bool:
    """Whether it only gives a home to other variables, as in `?rule = [?a ?b [a=1] | [b=1]]`."""
    following = declaration.tokens[declaration.tokens.index(variable) + 1 :]
    if variable.in_features or [token.text for token in following[:2]] != ["=", "["]:
        return False
    value = takewhile(lambda token: token.in_features, following[1:])
    return any(token.text.startswith(("?", "...")) for token in value)


def _is_reused(piece: Declaration, others: set[Declaration]) -> bool:
    if piece.keyword != "features" and not any("$" in token.text for token in piece.tokens):
        return False
    return sum(token.text == piece.name for other in others for token in other.tokens) > 2


def _once(name: str, counts: Counter[str]) -> str:
    common = sorted(other for other in counts if counts[other] > 1)
    hint = suggestion(name, common) or suggestion(name, sorted(counts.keys() - {name}))
    return f"the feature '{name}' is used only once{hint}"


def _windows(declaration: Declaration) -> Iterator[tuple[str, Token, str]]:
    tokens = declaration.tokens
    following = [token.text for token in tokens[2:]] + [""]
    return zip((token.text for token in tokens), tokens[1:], following, strict=False)


def _features(declaration: Declaration) -> Iterator[tuple[str, Token]]:
    for before, token, after in _windows(declaration):
        text = token.text
        if text[0] == "?" and len(text) > 1:
            if before not in ("=", "...") if token.in_features else before in (":", ">"):
                yield text[1:], token
        elif after == "=" and (token.in_features or before == "feature"):
            yield from ((n, token) for n in ([unquote(text)] if "'" in text else text.split(".")))


def _arguments(declaration: Declaration) -> Iterator[str]:
    windows = _windows(declaration)
    return (t.text for before, t, after in windows if before in "(,=" and after in (",", ")"))


def _variables(declaration: Declaration) -> Iterator[Token]:
    for before, token, _ in _windows(declaration):
        if token.text[0] == "?" and before not in (":", ">"):
            yield token
