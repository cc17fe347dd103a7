"""Reading and writing `tag` declarations."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence

from ltag.errors import suggestion
from ltag.features.atoms import quote
from ltag.features.matrix import shared_cells
from ltag.features.structure import FeatureStructure, graph_of
from ltag.notation import printing
from ltag.notation.paradigms import read_pattern
from ltag.notation.scope import Scope
from ltag.notation.syntax import Syntax, unquote
from ltag.notation.values import ValueBuilder
from ltag.tags import FORM, LEMMA, NONE, PARTS_OF_SPEECH, UPOS, TagRule, covers

_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?")
_VALUE = re.compile(r"[A-Z0-9][A-Za-z0-9]*")


def read_tags(syntax: Syntax, scope: Scope, known: Collection[str]) -> Iterator[TagRule]:
    """The rules of one declaration. `known` are the categories of the grammar's nodes."""
    listed, shared, *rules = syntax.children
    categories = tuple(_category(category, scope, known) for category in listed.children)
    for rule in rules:
        *own, results = rule.children if rule.data == "tag_rule" else [rule]
        conditions = [found for group in (shared, *own) for found in group.children]
        patterns = _patterns([c for c in conditions if c.data == "tag_text"], scope)
        yield TagRule(
            categories,
            _relations([c for c in conditions if c.data == "tag_relations"], scope),
            patterns,
            _features([c for c in conditions if c.data == "structure"], scope),
            _results(results.children, scope, dict(patterns).get(FORM, "")),
        )


def tag_line(rule: TagRule) -> str:
    """A declaration of one rule."""
    parts = ["tag", "|".join(map(_written_category, rule.categories))]
    parts.append("|".join(f":{relation}" for relation in rule.relations))
    parts += [f"{name} {quote(pattern)}" for name, pattern in rule.patterns]
    if rule.features != FeatureStructure():
        parts.append(printing.structure(graph_of(rule.features)))
    parts.append("->")
    for name, value in rule.gives:
        if name in (UPOS, LEMMA):
            parts.append(value if name == UPOS else f"{LEMMA} {quote(value)}")
        else:
            parts.append(f"{printing.name(name)}={value.replace(',', '|')}")
    return " ".join(filter(None, parts))


def _written_category(category: str) -> str:
    stem = category.removesuffix("*")
    return (stem and printing.name(stem)) + category[len(stem) :]


def _category(syntax: Syntax, scope: Scope, known: Collection[str]) -> str:
    written = "".join(map(unquote, syntax.children))
    if not any(covers(written, category) for category in known):
        hint = suggestion(written, sorted(known))
        raise scope.error(f"undefined node category '{written}'{hint}", syntax)
    return written


def _relations(conditions: Sequence[Syntax], scope: Scope) -> tuple[str, ...]:
    for second in conditions[1:]:
        raise scope.error("a rule has one list of relations, such as :aux|:cop", second)
    tokens = [token for condition in conditions for token in condition.children]
    for token in tokens:
        if "?" in token:
            raise scope.error("a rule names the relation itself, and not a variable", token)
    return tuple(token[1:] for token in tokens)


def _patterns(conditions: Sequence[Syntax], scope: Scope) -> tuple[tuple[str, str], ...]:
    patterns = []
    for name, text in (condition.children for condition in conditions):
        if name not in (FORM, LEMMA, UPOS):
            raise scope.error(f"a rule can test the form, lemma or upos, but no '{name}'", name)
        pattern = read_pattern(text, scope)
        if name == UPOS and not any(re.fullmatch(pattern, tag) for tag in PARTS_OF_SPEECH):
            raise scope.error(f"no universal part of speech matches {text}", text)
        patterns.append((str(name), pattern))
    return tuple(patterns)


def _features(conditions: Sequence[Syntax], scope: Scope) -> FeatureStructure:
    builder = ValueBuilder()
    whole = builder.store.new()
    for condition in conditions:
        builder.unify(whole, builder.value(condition, scope), scope, condition)
        if builder.variables or shared_cells(builder.store.freeze_consistent([whole])):
            raise scope.error("the features of a tag rule cannot hold variables", condition)
    return FeatureStructure(builder.store.freeze_consistent([whole]))


def _results(results: Sequence[Syntax], scope: Scope, form: str) -> tuple[tuple[str, str], ...]:
    gives: dict[str, str] = {}
    for result in results:
        name, value = _result(result, scope, form)
        if name in gives:
            raise scope.error(f"this rule gives the {name} twice", result)
        gives[name] = value
    return tuple(gives.items())


def _result(syntax: Syntax, scope: Scope, form: str) -> tuple[str, str]:
    name, last = unquote(syntax.children[0]), syntax.children[-1]
    if syntax.data == "tag_upos":
        if name not in PARTS_OF_SPEECH:
            hint = suggestion(name.upper(), PARTS_OF_SPEECH)
            raise scope.error(f"'{name}' is no universal part of speech{hint}", syntax)
        return UPOS, name
    if syntax.data == "tag_text":
        if name != LEMMA:
            raise scope.error(f"only the lemma is given as a string, and not '{name}'", syntax)
        try:
            re.sub(form, unquote(last), "")
        except (re.error, IndexError) as error:
            raise scope.error(f"this lemma cannot be made from the form: {error}", last) from None
        return LEMMA, unquote(last)
    values = sorted(set(scope.atoms(last)), key=str.lower)
    if not _FEATURE.fullmatch(name) or not (values == [NONE] or all(map(_VALUE.fullmatch, values))):
        raise scope.error("expected a UD feature such as Case=Nom or 'Number[psor]'=Sing", syntax)
    return name, ",".join(values)
