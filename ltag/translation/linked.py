"""The synchronous derivation: pairs, joined by their links. It belongs to neither grammar."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ltag.features.atoms import ANY_ATOM, FREE
from ltag.features.store import Store
from ltag.translation.pairs import EARLIER, LATEST, Condition, Facts, Pair, Preference, WordPair

MOST_READINGS = 6
"""How many ways to pair one phrase are kept."""
_CONDITION = 0.9
"""What a pair of words gains if its conditions hold, and loses if they do not."""


class Choice(NamedTuple):
    """A pair that fits a tree of the source, with its words. `copied` stands for itself."""

    pair: Pair
    words: WordPair | None = None
    weight: float = 0.0
    copied: str = ""


@dataclass(frozen=True)
class Linked:
    """The pairs that fit one tree of the source equally, and what stands at their links.

    `step` is that tree's number in the source derivation. `weight` is that of the unpaired trees
    that were passed over. Adjuncts are among the `children` from the inside out. `earlier` holds
    what is known of the pairs that it might refer to, in their order. Conditions also see the
    children that it has `lent` to the tree above.
    """

    choices: tuple[Choice, ...]
    step: int | None = None
    facts: Facts = ()
    children: tuple[tuple[str, Linked], ...] = ()
    weight: float = field(default=0.0, compare=False)
    earlier: tuple[Facts, ...] = ()
    lent: tuple[tuple[str, Linked], ...] = ()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.choices, self.step, self.facts, self.children))

    @property
    def sort(self) -> str:
        """The sort of its pairs."""
        return self.choices[0].pair.sort

    @cached_property
    def size(self) -> int:
        """How many pairs it consists of."""
        return 1 + sum(child.size for _, child in self.children)

    @cached_property
    def choice_score(self) -> float:
        """The weight of the best choices in it."""
        below = sum(self.inherited(child).choice_score for _, child in self.children)
        return below + max(map(self.weigh, self.choices))

    @cached_property
    def _passed_over(self) -> float:
        return self.weight + sum(child._passed_over for _, child in self.children)

    @property
    def score(self) -> float:
        """That, and the weight of the source's unpaired trees."""
        return self.choice_score + self._passed_over

    def weigh(self, choice: Choice) -> float:
        """The weight of a choice in this place."""
        weight = choice.weight + self.preference(choice.pair.preferences)
        if choice.words and choice.words.conditions:
            weight += _CONDITION if self.meets(choice.words.conditions) else -_CONDITION
        return weight

    def preference(self, preferences: Iterable[Preference]) -> float:
        """The sum of the weights whose conditions hold."""
        return sum(each.weight for each in preferences if self.meets(each.conditions))

    def meets(self, conditions: Sequence[Condition]) -> bool:
        """Whether all these hold. Those about something earlier must hold of the same pair."""
        if not conditions:
            return True
        own = [condition for condition in conditions if condition.path[0] not in (EARLIER, LATEST)]
        if not all(self._has(path, values) == wanted for path, values, wanted in own):
            return False
        for path, values, wanted in [c for c in conditions if c.path[0] == LATEST]:
            latest = [facts for facts in self.earlier if path[-1] in dict(facts)][-1:]
            if any(_holds(facts, path[-1], values or 0) for facts in latest) != wanted:
                return False
        back = [condition for condition in conditions if condition.path[0] == EARLIER]
        return not back or any(
            all(_holds(facts, path[-1], values or 0) == wanted for path, values, wanted in back)
            for facts in self.earlier
        )

    def _has(self, path: tuple[str, ...], values: int | None) -> bool:
        if values is not None and len(path) == 1:
            return _holds(self.facts, path[0], values)
        below = (child for name, child in (*self.children, *self.lent) if name == path[0])
        return not path or any(child._has(path[1:], values) for child in below)

    def at(self, link: str) -> list[Linked]:
        """What stands at a link."""
        return [child for name, child in self.children if name == link]

    def attached(self, link: str, child: Linked) -> Linked | None:
        """With one more pair at a link such as `object` or `clause.subject`, if that fits."""
        outer, dot, inner = link.partition(".")
        if dot:
            hosts = self.at(outer)
            host = hosts[0].attached(inner, child) if hosts else None
            return host and self.exchanged(hosts[0], host)
        pair = child.choices[0].pair
        known = self.knowing(fact for fact in child.facts if fact[0] in pair.shares)
        lifted = [entry for entry in child.children if entry[0] in pair.shared_links]
        if lifted:
            child = replace(child, children=tuple(e for e in child.children if e not in lifted))
        known = known and replace(known, children=(*self.children, (link, child)))
        for entry in lifted:
            known = known and known.attached(*entry)
        return known

    def detached(self, link: str) -> tuple[Linked, list[Linked]]:
        """Without what stands at such a link, and that."""
        outer, dot, inner = link.partition(".")
        found = self.at(outer)
        if not found:
            return self, []
        if dot:
            rest, taken = found[0].detached(inner)
            return self.exchanged(found[0], rest), taken
        kept = tuple(entry for entry in self.children if entry[0] != link)
        return replace(self, children=kept), [self.inherited(child) for child in found]

    def borrowed(self, link: str) -> tuple[Linked, list[Linked]]:
        """The same for a link such as `clause.subject`, which conditions on `clause` still see."""
        outer, _, inner = link.partition(".")
        rest, taken = self.detached(link)
        if not taken or "." in inner:
            return rest, taken
        lender = rest.at(outer)[0]
        lent = *lender.lent, *((inner, child) for child in taken)
        return rest.exchanged(lender, replace(lender, lent=lent)), taken

    def exchanged(self, old: Linked, new: Linked) -> Linked:
        """With one child in the place of another."""
        children = tuple((link, new if child is old else child) for link, child in self.children)
        return replace(self, children=children)

    def knowing(self, facts: Iterable[tuple[str, int]]) -> Linked | None:
        """With these values too, if they unify with its own."""
        merged = dict(self.facts)
        for name, values in facts:
            merged[name] = merged.get(name, FREE) & values
        known = tuple(sorted(merged.items()))
        if not all(merged.values()):
            return None
        return self if known == self.facts else replace(self, facts=known)

    def inherited(self, child: Linked) -> Linked:
        """A child with the values of the variables that it shares."""
        shares = child.choices[0].pair.shares
        shared = [fact for fact in self.facts if fact[0] in shares]
        return (child.knowing(shared) or child) if shared else child


def _holds(facts: Facts, name: str, values: int) -> bool:
    return any(name == own and not known & ~values for own, known in facts)


def facts_of(store: Store, variables: Mapping[str, int]) -> Facts | None:
    """The values of variables, or None if the store is not consistent."""
    names = sorted(variables)
    graph = store.freeze([variables[name] for name in names])
    if graph is None:
        return None
    values = zip(names, (graph.cells[root] for root in graph.roots), strict=True)
    return tuple((n, v) for n, v in values if isinstance(v, int) and v not in (FREE, ANY_ATOM))


def best_of(found: Iterable[Linked]) -> list[Linked]:
    """The best few, with those made one that differ only in their choices."""
    merged: dict[object, Linked] = {}
    for linked in sorted(found, key=lambda each: -each.score):
        shares = linked.choices[0].pair.shares
        key = linked.step, linked.sort, shares, linked.facts, linked.children
        first = merged.setdefault(key, linked)
        if first is not linked:
            choices = tuple(dict.fromkeys(first.choices + linked.choices))
            merged[key] = replace(first, choices=choices)
    return sorted(merged.values(), key=lambda linked: -linked.score)[:MOST_READINGS]
