"""What a pronoun may refer to: the pairs that conditions on `earlier` look at."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from ltag.translation.linked import Choice, Linked
from ltag.translation.pairs import EARLIER, LATEST, Facts, Pair

_BACK = EARLIER, LATEST


def with_antecedents(
    root: Linked, positions: Sequence[int], lexical: Callable[[Choice], Facts]
) -> Linked:
    """Tell each pair that asks for them about those before it.

    `positions` are those of the source's steps. `lexical` gives what the target's word adds.
    """
    everything = [linked for linked in _below(root, "") if linked.step is not None]
    everything.sort(key=lambda linked: positions[linked.step or 0])

    @cache
    def known(linked: Linked) -> Facts:
        own = dict(lexical(max(linked.choices, key=linked.weigh)))
        return tuple(sorted((own | dict(linked.facts)).items()))

    def visit(linked: Linked, mother: Linked | None) -> Linked:
        children = tuple((link, visit(child, linked)) for link, child in linked.children)
        if linked.step is None or not any(map(_looks_back, linked.choices)):
            return replace(linked, children=children)
        # A pronoun does not refer to another argument of its own verb.
        sisters = _below(mother, mother.sort) if mother and not linked.children else ()
        near = {each.step for each in sisters}
        earlier = tuple(
            known(other)
            for other in everything
            if other.step not in near and positions[other.step or 0] < positions[linked.step]
        )
        return replace(linked, children=children, earlier=earlier)

    return visit(root, None)


def _below(root: Linked, barrier: str) -> Iterator[Linked]:
    """A pair and all below it, but for the phrases of one sort."""
    pending = [root]
    for linked in pending:
        yield linked
        pending += [child for _, child in linked.children if child.sort != barrier]


def _looks_back(choice: Choice) -> bool:
    own = choice.words.conditions if choice.words else ()
    return any(condition.path[0] in _BACK for condition in own) or _has_such_weight(choice.pair)


@cache
def _has_such_weight(pair: Pair) -> bool:
    preferences = [
        *pair.preferences,
        *(each for side in pair.all_sides for each in side.preferences),
    ]
    return any(c.path[0] in _BACK for each in preferences for c in each.conditions)
