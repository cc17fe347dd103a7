"""What a grammar says that XMG's XML cannot."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from ltag.definition import Definition
from ltag.entries import equations_of
from ltag.features.structure import FeatureStructure
from ltag.lexicon import lower_initial
from ltag.nodes import Kind
from ltag.trees import Tree, features_of, open_anchors

_SHOWN = 3


def can_oblige(trees: Iterable[Tree]) -> bool:
    """Whether a clash can stand for obligatory adjunction: no tree passes a whole side on."""
    return all(len(set(roots)) == len(roots) for roots in (features_of(t).roots for t in trees))


def losses(definition: Definition, forms: Collection[str]) -> Iterator[str]:
    """A sentence for each kind of loss, with some of the trees or words that it concerns."""
    trees, lexicon = definition.trees.values(), definition.lexicon
    uses = lexicon.uses
    nodes = [(tree.name, node) for tree in trees for node in tree.nodes]
    unlisted, start = lexicon.unlisted, definition.start
    obligatory = [name for name, node in nodes if node.constraint.obligatory]
    capitals = [form for form in forms if form != lower_initial(form) in forms]
    changing = {
        "tree sets": [tree.name for tree in trees if tree.members],
        "selective adjunction": [name for name, node in nodes if node.constraint.allowed],
        "obligatory adjunction": [] if can_oblige(trees) else obligatory,
        "'before'": [tree.name for tree in trees if tree.before],
        "guesses": [guess.pattern for guess in unlisted.guesses],
        "compounds": [head for rule in unlisted.compounds for head in rule.head_paradigms],
        "respellings": [written for written, _ in unlisted.respellings],
        "splits": list(lexicon.splits),
        "token patterns": list(lexicon.tokens),
        "'phrase' conditions": [name for name in definition.conditions if name != start],
        "reading a listed first word in lower case too": capitals * (not lexicon.separate_readings),
    }
    harmless = {
        "weights": [tree.name for tree in trees if tree.weight]
        + [name for name, node in nodes if node.constraint.weight]
        + [use.selects for use in uses if use.weight],
        "dependency relations": [name for name, node in nodes if node.relation or node.governor],
        "links": [name for name, node in nodes if node.links],
        "labels of empty leaves": [
            name for name, node in nodes if node.kind is Kind.EMPTY and node.label != "ε"
        ],
        "glosses": [use.gloss for use in uses if use.gloss],
        "descriptions": [tree.name for tree in trees if tree.description]
        + [family.name for family in definition.families.values() if family.description],
        "examples": [example.sentence for example in definition.examples],
        "suites": [suite.name for suite in definition.suites],
        "tag rules": ["|".join(rule.categories) for rule in definition.tags],
        "abbreviations": [pattern for pattern, _ in definition.abbreviations],
        "a model": [definition.model.name] if definition.model else [],
    }
    unanchored = [tree.name for tree in trees if not open_anchors(tree)]
    has_condition = definition.conditions.get(start, FeatureStructure()) != FeatureStructure()
    only_ours = {
        "the start condition": [start] * has_condition,
        "correlated sets in trees": [t.name for t in trees if features_of(t).correlations]
        + [use.selects for use in uses if equations_of(use).correlations],
        "trees without an anchor beside a lexicon": unanchored * (len(unanchored) < len(trees)),
    }
    for outcome, kinds in (
        ("is left out, and counts may change", changing),
        ("is left out", harmless),
        ("is kept in an instruction that only ltag reads", only_ours),
    ):
        for kind, names in kinds.items():
            if names:
                yield f"XMG cannot express {kind} ({_some(names)}); this {outcome}"


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct[_SHOWN:])
    return ", ".join(distinct[:_SHOWN]) + f" and {more} more" * bool(more)
