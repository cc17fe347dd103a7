"""The words of a parse with their lemmas, parts of speech and features, by the grammar's rules."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ltag.definition import Definition
from ltag.derivation import Derivation, word_nodes
from ltag.entries import Entry
from ltag.features.atoms import FREE
from ltag.features.graph import Graph
from ltag.features.structure import graph_of
from ltag.grammar import Grammar, definition_of
from ltag.lexicon import lower_initial
from ltag.nodes import Kind, Node, preorder
from ltag.results import Parse
from ltag.tag_matching import RuleBook
from ltag.tags import NONE, PARTS_OF_SPEECH
from ltag.treebank import Word
from ltag.trees import Tree, features_of

_NO_FEATURES = Graph((0,), (FREE,))


class Tags(NamedTuple):
    """What the rules give a word."""

    lemma: str
    upos: str
    feats: Mapping[str, str]


class Tagger:
    """Applies a grammar's `tag` rules. Get one with `tagger_of`."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        paradigms = definition.lexicon.paradigms.values()
        self._particle_nodes = {p.particles.node for p in paradigms if p.particles}
        self._rules = RuleBook(definition.tags).of_category

    def words(self, tokens: Sequence[str], parse: Parse | None) -> list[Word]:
        """A word for each token. With no parse, all hang on the first and have no lemma."""
        if parse is None:
            return [
                Word(form, NONE, _by_shape(form), {}, min(index, 1), "dep" if index else "root")
                for index, form in enumerate(tokens)
            ]
        lemmas: dict[int, str] = {}
        for step in preorder(parse.derivation):
            if step.entry and not step.entry.coanchors and len(step.words) == 1:
                lemmas[step.positions[0]] = step.entry.lemma or step.words[0]
            elif step.words:
                lemmas.update(zip(step.positions, self._lemmas(step), strict=True))
        nodes = dict(zip(sorted(lemmas), _above_words(parse.derived), strict=True))
        graph, words = features_of(parse.derived), []
        for form, (relation, head, position) in zip(tokens, parse.dependencies, strict=True):
            if position in nodes:
                category, cell = nodes[position]
                tags = self._tags(form, lemmas[position], category, relation, graph, cell)
            else:
                tags = self._tags(form, form, "", relation, _NO_FEATURES, 0)
            words.append(Word(form, *tags, head, relation))
        return words

    def of_entry(self, form: str, entry: Entry) -> Tags:
        """The tags of a word by one of its entries, outside any sentence."""
        category = self._definition.category_of(entry)
        return self._tags(form, entry.lemma, category, "", graph_of(entry.features), 0)

    def _lemmas(self, step: Derivation) -> list[str]:
        """A fixed word or co-anchor has the grammar's spelling. A detached particle is a word."""
        entry = step.entry
        coanchors = dict(entry.coanchors) if entry else {}
        lemmas = []
        for form, node in zip(step.words, _word_nodes(step.tree), strict=True):
            if node.kind is Kind.WORD:
                lemma = node.label
            elif coanchors and node.name in coanchors and len(step.words) > 1:
                lemma = form if form in coanchors[node.name] else lower_initial(form)
            else:
                lemma = entry.lemma if entry else ""
                for name in self._particle_nodes.intersection(coanchors):
                    lemma = lemma.removeprefix(coanchors[name][0])
            lemmas.append(lemma or form)
        return lemmas

    def _tags(
        self, form: str, lemma: str, category: str, relation: str, graph: Graph, cell: int
    ) -> Tags:
        found = self._rules(category).match(form, lemma, relation, graph, cell)
        upos = found.upos or _by_default(form, category, relation)
        if found.lemma:
            match = found.form and found.form.fullmatch(form)
            made = match.expand(found.lemma) if match else found.lemma
            # The form may owe its capital to its place, unless it is a noun made of another word.
            if found.lemma[0] == "\\" and lemma[:1].islower() and upos not in ("NOUN", "PROPN"):
                made = lower_initial(made)
            lemma = made or lemma
        return Tags(lemma, upos, dict(found.feats))


_taggers: WeakKeyDictionary[Grammar, Tagger] = WeakKeyDictionary()


def tagger_of(grammar: Grammar) -> Tagger:
    """The one tagger of a grammar, which remembers what it has worked out."""
    if grammar not in _taggers:
        _taggers[grammar] = Tagger(definition_of(grammar))
    return _taggers[grammar]


@lru_cache(maxsize=1 << 12)
def _word_nodes(tree: Tree) -> list[Node]:
    return [tree.nodes[index] for index in word_nodes(tree)]


def _above_words(derived: Tree) -> list[tuple[str, int]]:
    """For each word from left to right, its mother's category and the cell of her features."""
    nodes, graph, word = derived.nodes, features_of(derived), Kind.WORD
    found = []
    for index in [index for index, node in enumerate(nodes) if node.kind is word]:
        mother = index - 1
        while nodes[index] not in nodes[mother].children:
            mother -= 1
        found.append((nodes[mother].label, graph.root(2 * mother + 1)))
    return found


def _by_default(form: str, category: str, relation: str) -> str:
    if category.upper() in PARTS_OF_SPEECH and category.upper() != "X":
        return category.upper()
    return "PUNCT" if relation == "punct" else _by_shape(form)


def _by_shape(form: str) -> str:
    """What the characters tell in any language."""
    kinds = {unicodedata.category(character)[0] for character in form}
    if kinds <= {"P"}:
        return "PUNCT"
    if kinds <= {"P", "S"}:
        return "SYM"
    return "NUM" if kinds <= {"P", "N"} else "X"
