"""Which pairs a step of the source's derivation can belong to, by its tree and its words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from ltag.derivation import Derivation, anchor_position, word_nodes
from ltag.entries import anchor_of
from ltag.lexicon import lower_initial
from ltag.translation.layout import Layout, Layouts
from ltag.translation.linked import Choice, Linked, best_of
from ltag.translation.pairs import (
    SAME,
    Pair,
    Pairing,
    Side,
    WordPair,
    Words,
    weight_of_rank,
)
from ltag.trees import index_of


class Index:
    """The sides of one grammar, by the words and trees that they hold.

    `meant` gives a word of the text as the grammar spells it.
    """

    def __init__(self, pairing: Pairing, source: int, meant: Callable[[str], str]) -> None:
        self.source, self._meant = source, meant
        self.layouts = Layouts()
        self._by_word: dict[tuple[str, bool], list[Choice]] = defaultdict(list)
        self._by_tree: dict[str, list[Choice]] = defaultdict(list)
        self._unpaired: dict[str, list[Choice]] = defaultdict(list)
        for pairs, table in ((pairing.pairs, self._by_tree), (pairing.unpaired, self._unpaired)):
            for pair in pairs:
                for name in {name for side in pair.sides[source] for name in side.trees}:
                    table[name].append(Choice(pair))
        for words in pairing.words:
            for word in words.halves[source].words if source in words.sources else ():
                self._add(words, self._by_word[word.lemma, word.written])
        sides = [s for pair in (*pairing.pairs, *pairing.unpaired) for s in pair.sides[source]]
        self._lemmas = {word.lemma for side in sides if side.words for word in side.words.words}
        self._lemmas.update(lemma for lemma, _ in self._by_word)

    def _add(self, words: WordPair, listed: list[Choice]) -> None:
        """A pair without conditions comes after the earlier ones of the same sense."""
        sense = words.halves[self.source][1:]
        rivals = [c.words for c in listed if c.pair is words.pair and c.words]
        rivals = [rival for rival in rivals if rival.weight >= words.weight]
        rank = sum(r.halves[self.source][1:] == sense and not r.conditions for r in rivals)
        weight = words.weight + (0 if words.conditions else weight_of_rank(rank))
        listed.append(Choice(words.pair, words, weight))

    def candidates(self, step: Derivation, pair: Pair | None) -> list[tuple[Choice, Layout]]:
        """The sides that have a step's tree and words: those of one unpaired tree, or of pairs."""
        choices = [Choice(pair)] if pair else self._by_tree[step.tree.name]
        found = self._fitting(step, choices)
        if pair is not None or step.entry is None:
            return found
        written = [c for text in self._spellings(step) for c in self._by_word.get((text, True), ())]
        listed = self._fitting(step, written)
        # At the start of a sentence, a capital does not tell such a form from its lemma's.
        if not listed or anchor_position(step) == 1:
            listed += self._fitting(step, self._by_word.get((step.entry.lemma, False), ()))
        same = [c._replace(copied=step.entry.lemma) for c in self._by_word.get((SAME, False), ())]
        return found + listed or self._fitting(step, same)

    def coanchored(self, word: str) -> list[Linked]:
        """The pairs of a word that is a co-anchor in another's tree."""
        choices = self._by_word.get((lower_initial(self._meant(word)), False), ())
        return best_of(Linked((choice,), facts=choice.pair.facts) for choice in choices)

    def lack(self, step: Derivation) -> str:
        """What has no partner in a step, if no side has its tree and words."""
        if self.candidates(step, None) or self._fitting(step, self._unpaired[step.tree.name]):
            return ""
        entry = step.entry
        if entry is None or entry.lemma in self._lemmas or not entry.lemma[:1].isalnum():
            return f"no partner for {describe(step)}"
        word = word_of(step)
        lemma = "" if entry.lemma in self._spellings(step) else f" ({entry.lemma})"
        return f"no partner for the word '{word}'{lemma}"

    def _fitting(self, step: Derivation, choices: Iterable[Choice]) -> list[tuple[Choice, Layout]]:
        return [
            (choice, self.layouts[side, step.tree])
            for choice in choices
            for side in choice.pair.sides[self.source]
            if step.tree.name in side.trees and self._has_words(step, side)
            if choice.words is None or _has_sense(step, choice.words.halves[self.source])
        ]

    def _spellings(self, step: Derivation) -> list[str]:
        """The anchor's word, also without a capital that it may owe to the sentence's start."""
        word = self._meant(word_of(step))
        return list(
            dict.fromkeys([word, lower_initial(word) if anchor_position(step) == 1 else word])
        )

    def _is_among(self, step: Derivation, words: Words) -> bool:
        assert step.entry is not None
        return any(
            w.lemma in (self._spellings(step) if w.written else [step.entry.lemma])
            for w in words.words
        )

    def _has_words(self, step: Derivation, side: Side) -> bool:
        if step.entry is None:
            return True
        others: Sequence[tuple[str, str]] = [
            (name, self._meant(word_of(step, index_of(step.tree, name))))
            for name, _ in step.entry.coanchors
        ]
        return (side.words is None or self._is_among(step, side.words)) and all(
            not {word, word.lower()}.isdisjoint(side.coanchors.get(name, [word]))
            for name, word in others
        )


def describe(step: Derivation) -> str:
    """A step, for a message."""
    return f"the tree {step.tree.name}" + (f" of '{' '.join(step.words)}'" if step.words else "")


def word_of(step: Derivation, node: int | None = None) -> str:
    """The word at a node of a step, or at its anchor."""
    assert step.entry is not None
    index = anchor_of(step.tree, step.entry) if node is None else node
    return step.words[word_nodes(step.tree).index(index)]


def _has_sense(step: Derivation, words: Words) -> bool:
    return not words.gloss or (step.entry is not None and step.entry.gloss == words.gloss)
