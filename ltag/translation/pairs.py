"""What a pairing says: pairs of trees with their links, and pairs of words."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ltag.entries import Slot
from ltag.errors import Place
from ltag.features.graph import Graph
from ltag.features.structure import FeatureStructure
from ltag.grammar import Grammar
from ltag.trees import Tree

CONTENT = "content"
"""The link of an unpaired tree that holds the phrase for which it stands."""
SAME = "*"
"""On both sides of a pair of words: any word that has no partner stands for itself."""
EARLIER = "earlier"
"""In a condition, any one pair that comes earlier in the source and is no sister argument."""
LATEST = "latest"
"""The last of those pairs that gives the variable a value."""
NEVER = float("-inf")

Facts = tuple[tuple[str, int], ...]
"""The variables that have a value, in alphabetical order, each with its set of atoms."""


class Condition(NamedTuple):
    """A path of links leads somewhere, or to a variable that has only these `values`."""

    path: tuple[str, ...]
    values: int | None
    wanted: bool


class Preference(NamedTuple):
    """A weight, for the trees whose name matches, or in which two nodes stand in this order."""

    weight: float
    pattern: re.Pattern[str] | None
    order: tuple[str, str] | None
    conditions: tuple[Condition, ...]

    def concerns(self, tree: Tree) -> bool:
        """Whether the tree is one of those."""
        if self.pattern is not None:
            return self.pattern.search(tree.name) is not None
        if self.order is None:
            return True
        return tuple(node.name for node in tree.nodes if node.name in self.order) == self.order


@dataclass(frozen=True, eq=False)
class Link:
    """One end of a link: the nodes at which another pair's tree is substituted or adjoined.

    A `name` such as `clause.subject` is a link of the pair at another link. The tree goes
    `through` an unpaired one, or is only `implied`. A link with a `filler` has no other end.
    """

    name: str
    adjoins: bool
    nodes: tuple[str, ...]
    sorts: frozenset[str] | None = None
    features: Graph | None = None
    through: Pair | None = None
    implied: Pair | None = None
    filler: Pair | None = None
    weight: float = 0.0
    conditions: tuple[Condition, ...] = ()

    def admits(self, sort: str) -> bool:
        """Whether a pair of this sort can stand here."""
        return self.sorts is None or sort in self.sorts


class Hand(NamedTuple):
    """A link that this side has no node for. It is the link `inner` of the pair at `outer`."""

    name: str
    outer: str
    inner: str
    conditions: tuple[Condition, ...]


@dataclass(eq=False)
class Side:
    """The trees of one grammar in a pair.

    `features` has a root for each of `slots` and then one for each of `variables`. `governors` are
    the nodes where a pair adjoins that has this one as its foot. The links of a `hosted` side are
    those of the tree that it adjoins to. `before` holds for some trees the words that may follow.
    """

    trees: dict[str, Tree] = field(default_factory=dict)
    words: Words | None = None
    coanchors: dict[str, tuple[str, ...]] = field(default_factory=dict)
    slots: list[Slot] = field(default_factory=list)
    variables: tuple[str, ...] = ()
    features: Graph = field(default_factory=lambda: Graph((), ()))
    links: list[Link] = field(default_factory=list)
    hands: list[Hand] = field(default_factory=list)
    preferences: list[Preference] = field(default_factory=list)
    governors: tuple[str, ...] = ()
    hosted: bool = False
    before: dict[str, frozenset[str]] = field(default_factory=dict)

    def admits(self, coanchors: Sequence[tuple[str, tuple[str, ...]]]) -> bool:
        """Whether each co-anchor of an entry has a word that this side allows there."""
        return all(
            not set(words).isdisjoint(self.coanchors.get(node, words)) for node, words in coanchors
        )


@dataclass(eq=False)
class Pair:
    """`sides` holds the alternatives in each grammar; an unpaired tree has none in one of them.

    The variables that it `shares`, and its `shared_links`, are those of the pair above it.
    `facts` are the values that it gives to variables whatever its trees.
    """

    name: str
    sort: str
    sides: tuple[list[Side], list[Side]] = field(default_factory=lambda: ([], []))
    shares: frozenset[str] = frozenset()
    shared_links: frozenset[str] = frozenset()
    facts: Facts = ()
    preferences: list[Preference] = field(default_factory=list)

    @property
    def all_sides(self) -> list[Side]:
        """The sides in both grammars."""
        return [*self.sides[0], *self.sides[1]]


class Word(NamedTuple):
    """A lemma, with `+` after its particle, or else one `written` form."""

    text: str
    written: bool = False

    @property
    def lemma(self) -> str:
        """The lemma as an entry has it."""
        return self.text if self.written else re.sub(r"(?<=\w)\+(?=\w)", "", self.text)


class Words(NamedTuple):
    """The words on one side, the preferred first, with the features and the gloss of the sense."""

    words: tuple[Word, ...]
    features: FeatureStructure = FeatureStructure()
    gloss: str = ""


@dataclass(frozen=True, eq=False)
class WordPair:
    """Words that anchor the two sides of a pair. `sources` are the sides that it is read from."""

    pair: Pair
    halves: tuple[Words, Words]
    sources: tuple[int, ...] = (0, 1)
    weight: float = 0.0
    conditions: tuple[Condition, ...] = ()


class Spelling(NamedTuple):
    """A word is written differently before, or else after, a word that matches."""

    plain: str
    changed: str
    is_before: bool
    pattern: re.Pattern[str]


@dataclass
class Writing:
    """How the words of one grammar make a line of text."""

    capital: bool = False
    stop: str = ""
    fusions: list[str] = field(default_factory=list)
    spellings: list[Spelling] = field(default_factory=list)
    unwritten: list[re.Pattern[str]] = field(default_factory=list)


class Example(NamedTuple):
    """From each of the `sources`, the other sentence is the best translation."""

    sentences: tuple[str, str]
    sources: tuple[int, ...]
    place: Place


@dataclass(frozen=True)
class Pairing:
    """All that a pairing's files say. `pairs` are those that name their words themselves.

    `start` is the sort of a sentence's pair, if that matters. The pairs at an `ordered` link keep
    their order from the inside out.
    """

    grammars: tuple[Grammar, Grammar]
    pairs: Sequence[Pair]
    words: Sequence[WordPair]
    unpaired: Sequence[Pair]
    writings: Mapping[int, Writing]
    start: str = ""
    ordered: frozenset[str] = frozenset()
    examples: Sequence[Example] = ()


def weight_of_rank(rank: int) -> float:
    """What a word loses by the number of partners that are listed before it."""
    return -0.45 - 0.02 * (rank - 1) if rank else 0.0
