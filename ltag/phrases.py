# cython: infer_types=True
"""Finding the head word of each phrase of a tree, by the rules that `ltag.dependencies` states."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.nodes import Kind, Node

HEAD = "head"
"""The relation by which a site cancels that of the root put there."""

Relation = str
Arc = tuple[Relation, int, int]
"""A relation, its head and its dependent."""
Rank = tuple[int, bool, int]
"""Of the words that could be the head of a phrase, the one with the least rank is."""

_WORD: Kind = Kind.WORD


class Phrase:
    """A node that can be moved. `position` is that of the word that it is, or 0."""

    node: Node
    index: int
    mother: Phrase | None
    children: list[Phrase]
    relation: Relation
    position: int
    has_words: bool
    head: int
    waiting: list[tuple[Relation, int]]
    """The words in it that have a relation, and still need a head from outside."""


class Phrases:
    """The phrases of a tree. Describe them, ask for the `arcs`, and then for the rest."""

    _all: list[Phrase]
    _root: Phrase
    _graph: Graph | None

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._all, self._graph = _phrases(nodes), None
        self._root = self._all[0]

    def describe_derived(self, graph: Graph) -> None:
        """The words count from 1, and a relation such as `?rel` is the value of that feature."""
        self._graph, words = graph, 0
        phrase: Phrase
        for phrase in self._all:
            relation, is_word = phrase.node.relation, phrase.node.kind is _WORD
            if relation and relation[0] == "?":
                cell = self._value(phrase, relation[1:])
                value = graph.atoms(cell) if cell >= 0 else None
                relation = atoms.members(value)[0] if value is not None and value > 0 else "dep"
            words += is_word
            _describe(phrase, relation, words if is_word else 0)

    def describe_elementary(self, leaves: Sequence[int], relations: Sequence[str]) -> None:
        """Each of these leaves is a word, whose position is its index plus one."""
        phrase: Phrase
        for phrase in self._all:
            position: int = phrase.index + 1 if phrase.index in leaves else 0
            _describe(phrase, relations[phrase.index], position)

    def arcs(self, ranks: dict[int, Rank]) -> list[Arc]:
        """Find the head of each phrase, and return the arcs below the root's."""
        self._move_fillers()
        self._move_to_governors()
        arcs: list[Arc] = []
        for phrase in reversed(_top_down(self._root)):
            self._find_head(phrase, ranks, arcs)
        return arcs

    def head(self) -> int:
        """The head of the whole tree; 0 if it has none."""
        return self._root.head

    def governors(self) -> list[int]:
        """For each node, its head or else that of the nearest phrase above it that has one."""
        governors = [0] * len(self._all)
        phrase: Phrase
        for phrase in _top_down(self._root):
            above = 0 if phrase.mother is None else governors[phrase.mother.index]
            governors[phrase.index] = phrase.head or above
        return governors

    def _find_head(self, phrase: Phrase, ranks: dict[int, Rank], arcs: list[Arc]) -> None:
        head, waiting, is_root = phrase.position, phrase.waiting, phrase is self._root
        daughter: Phrase
        for daughter in phrase.children:
            waiting.extend(daughter.waiting)
            own = _offered(daughter)
            if own and (not head or ranks[own] < ranks[head]):
                head = own
        if not head and waiting and (phrase.relation or is_root):
            # The head is unspoken, so a dependent is promoted, as Universal Dependencies has it.
            head = waiting.pop(0)[1]
        if not head:
            return
        phrase.head = head
        if phrase.position and phrase.position != head:
            waiting.append(("dep", phrase.position))
        for daughter in phrase.children:
            if _offered(daughter) and daughter.head != head:
                waiting.append(("dep", daughter.head))
        for relation, word in waiting:
            arcs.append((relation, head, word))
        waiting.clear()
        if phrase.relation:
            waiting.append((phrase.relation, head))

    def _move_fillers(self) -> None:
        """Move each filler with no relation of its own to its trace."""
        groups: dict[int, list[Phrase]] = {}
        phrase: Phrase
        for phrase in self._all:
            for link in phrase.node.links:
                groups.setdefault(link, []).append(phrase)
        for group in groups.values():
            filler, trace = _first(group, True), _first(group, False)
            if filler is not None and trace is not None and not filler.relation:
                _move(filler, trace)

    def _move_to_governors(self) -> None:
        numbered: dict[int, Phrase] = {}
        phrase: Phrase
        for phrase in self._all:
            for number in phrase.node.governs:
                numbered[number] = phrase
        for phrase in self._all:
            governor = phrase.node.governor
            if isinstance(governor, int):
                # The sketch of a set's member may lack the governor.
                target: Phrase | None = numbered.get(governor)
            else:
                target = self._sharing(phrase, governor)
            if target is not None:
                _move(phrase, target)

    def _sharing(self, phrase: Phrase, feature: Relation) -> Phrase | None:
        """The first phrase outside this one that shares the feature, and is not sent by it."""
        cell = self._value(phrase, feature)
        other: Phrase
        for other in self._all if cell >= 0 else []:
            if (
                self._value(other, feature) == cell
                and other.node.governor != feature
                and not _is_within(other, phrase)
            ):
                return other
        return None

    def _value(self, phrase: Phrase, feature: Relation) -> int:
        """The cell of one of a phrase's top features; -1 if it lacks it."""
        graph = self._graph
        return -1 if graph is None else graph.follow(graph.root(2 * phrase.index), str(feature))


def _phrases(nodes: Sequence[Node]) -> list[Phrase]:
    """A phrase for each node of a tree in preorder."""
    phrases: list[Phrase] = []
    pending: list[Phrase] = []
    for index in range(len(nodes) - 1, -1, -1):
        phrase: Phrase = Phrase.__new__(Phrase)
        phrase.node, phrase.index, phrase.mother, phrase.children = nodes[index], index, None, []
        phrase.has_words, phrase.head, phrase.waiting = False, 0, []
        for _ in range(len(phrase.node.children)):
            daughter: Phrase = pending.pop()
            daughter.mother = phrase
            phrase.children.append(daughter)
        pending.append(phrase)
        phrases.append(phrase)
    phrases.reverse()
    return phrases


def _describe(phrase: Phrase, relation: Relation, position: int) -> None:
    phrase.relation, phrase.position = "" if relation == HEAD else relation, position
    above: Phrase | None = phrase
    while position and above is not None and not above.has_words:
        above.has_words, above = True, above.mother


def _top_down(root: Phrase) -> list[Phrase]:
    """Mothers before their daughters, and those from right to left."""
    phrases, pending = [], [root]
    while pending:
        phrase: Phrase = pending.pop()
        phrases.append(phrase)
        pending.extend(phrase.children)
    return phrases


def _offered(daughter: Phrase) -> int:
    """The word that a daughter offers as the head of its mother; 0 if none."""
    return 0 if daughter.relation else daughter.head


def _first(group: list[Phrase], has_words: bool) -> Phrase | None:
    phrase: Phrase
    for phrase in group:
        if phrase.has_words == has_words:
            return phrase
    return None


def _is_within(phrase: Phrase, outer: Phrase) -> bool:
    above: Phrase | None = phrase
    while above is not None and above is not outer:
        above = above.mother
    return above is not None


def _move(phrase: Phrase, target: Phrase) -> None:
    if phrase.mother is not None and not _is_within(target, phrase):
        phrase.mother.children.remove(phrase)
        target.children.append(phrase)
        phrase.mother = target
