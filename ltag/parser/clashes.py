# cython: infer_types=True
"""Where two feature graphs clash, and how to forgive it."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.containers import Ints
from ltag.features import atoms
from ltag.features.graph import Graph
from ltag.features.layout import ATOMS, FREE_CELL, NO_ATOMS, ROOTS, TAG
from ltag.features.numbering import FEATURES, SETS, AtomSets, FeatureNames
from ltag.features.store import Store
from ltag.features.structure import find_clash
from ltag.parser.prices import Clash

_features: FeatureNames = FEATURES
_sets: AtomSets = SETS
_MOST_CLASHES = 3
_DEEPEST = 3
_ASKED, _OFFERED, _FEATURE, _MOTHER, _DEPTH, _PAIR = range(6)


class Comparison:
    """Finds the clashes that show without unifying: two sets of atoms at one path, near the roots.

    `features` has the last feature of each such path, or -1 at a root. Paths to one offered cell
    count once.
    """

    features: Ints
    _pairs: Ints
    """The pairs of cells that were compared, each with the feature and the pair that led there."""
    _clashes: Ints
    _cells: Ints
    _asked: Graph
    _offered: Graph

    def __init__(self) -> None:
        self.features, self._pairs, self._clashes, self._cells = Ints(), Ints(), Ints(), Ints()

    def compare(self, asked: Graph, offered: Graph) -> bool:
        """Whether there are any such clashes between the first roots of two graphs."""
        self._asked, self._offered, pairs, pair = asked, offered, self._pairs, 0
        pairs.truncate(0)
        self.features.truncate(0)
        self._clashes.truncate(0)
        self._cells.truncate(0)
        for root in range(min(asked.code.data[ROOTS], offered.code.data[ROOTS])):
            self._add(asked.root(root), offered.root(root), -1, -1 - root, 0)
        while pair < pairs.size:
            left, right = pairs.data[pair + _ASKED], pairs.data[pair + _OFFERED]
            own, other = asked.code.data[asked.place(left)], offered.code.data[offered.place(right)]
            if own & TAG == ATOMS and other & TAG == ATOMS:
                is_clash = _sets.intersection(own >> 2, other >> 2) == NO_ATOMS
                if is_clash and self._cells.index(right) < 0:
                    self._cells.append(right)
                    self._clashes.append(pair)
                    self.features.append(pairs.data[pair + _FEATURE])
            elif pairs.data[pair + _DEPTH] < _DEEPEST:
                self._add_common(pair, left, right)
            pair += _PAIR
        return self._clashes.size > 0

    def clashes(self) -> list[Clash]:
        """Those of the last comparison."""
        pairs, found = self._pairs, []
        for index in range(self._clashes.size):
            pair, path = self._clashes.data[index], []
            asked = atoms.show(self._asked.atoms(pairs.data[pair + _ASKED]) or 0)
            offered = atoms.show(self._offered.atoms(pairs.data[pair + _OFFERED]) or 0)
            while pairs.data[pair + _MOTHER] >= 0:
                path.append(_features.names[pairs.data[pair + _FEATURE]])
                pair = pairs.data[pair + _MOTHER]
            found.append(Clash(-1 - pairs.data[pair + _MOTHER], tuple(path[::-1]), asked, offered))
        return found

    def _add_common(self, pair: int, left: int, right: int) -> None:
        asked, offered, ranks = self._asked.code, self._offered.code, _features.ranks
        at, end = self._asked.first_arc(left), self._asked.arcs_end(left)
        for other in range(self._offered.first_arc(right), self._offered.arcs_end(right), 2):
            feature = offered.data[other]
            while at < end and ranks.data[asked.data[at]] < ranks.data[feature]:
                at += 2
            if at < end and asked.data[at] == feature:
                depth = self._pairs.data[pair + _DEPTH] + 1
                own = left + asked.data[at + 1]
                if asked.data[self._asked.place(own)] != FREE_CELL:
                    self._add(own, right + offered.data[other + 1], feature, pair, depth)

    def _add(self, asked: int, offered: int, feature: int, mother: int, depth: int) -> None:
        self._pairs.append(asked)
        self._pairs.append(offered)
        self._pairs.append(feature)
        self._pairs.append(mother)
        self._pairs.append(depth)


def all_clashes(asked: Graph, offered: Graph) -> list[Clash] | None:
    """The clashes between the first roots of two graphs; None if there are too many to forgive.

    These include those that come about through shared and correlated values.
    """
    clashes: list[Clash] = []
    while len(clashes) <= _MOST_CLASHES:
        store = Store()
        sides = store.load(asked), store.load(offered)[: len(asked.roots)]
        pair = [store.new({str(n): cell for n, cell in enumerate(side)}) for side in sides]
        both = store.freeze_consistent(pair)
        if store.unify(pair[0], pair[1]) and store.is_consistent():
            return clashes
        path, values = find_clash(both)
        if not path:
            return None
        clashes.append(Clash(int(path[0]), path[1:], *values))
        offered = forgiven(offered, clashes[-1:])
    return None


def cell_of(graph: Graph, clash: Clash) -> int:
    """The cell of the offered graph at which a clash is."""
    cell = graph.root(clash.root)
    for feature in clash.path:
        following = graph.follow(cell, feature)
        cell = cell if following < 0 else following
    return cell


def forgiven(graph: Graph, clashes: Sequence[Clash]) -> Graph:
    """The graph with no value left where it clashed."""
    store, freed = Store(), [cell_of(graph, clash) for clash in clashes]
    roots = store.load(graph)
    for cell in freed:
        store.release(cell)
    return store.freeze_consistent(roots)
