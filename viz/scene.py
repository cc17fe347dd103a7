"""What a picture shows, in no particular format. The field's conventions are decided here."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count, pairwise

from ltag.derivation import Derivation, site_of
from ltag.features.matrix import Table
from ltag.nodes import Kind, Node, fold, preorder
from ltag.translation.results import Translation
from ltag.trees import MARKS, Family, Tree, dominance_ends
from viz.matrices import Value, shown_features
from viz.printable import printable

Item = Tree | Family | Derivation | Translation


@dataclass(slots=True, eq=False)
class Vertex:
    """A node as it is drawn. All its text is printable.

    `indices` are the letters of its links. In a derivation tree, `step` is the preorder number,
    and `site` and `dashed` say where and how the tree is attached to its mother.
    """

    label: str
    italic: bool = False
    subscript: str = ""
    indices: str = ""
    mark: str = ""
    constraint: str = ""
    relation: str = ""
    matrices: list[Value] = field(default_factory=list)
    step: int | None = None
    words: str = ""
    site: str = ""
    dashed: bool = False
    children: list[Vertex] = field(default_factory=list, repr=False)


@dataclass(frozen=True, slots=True)
class Scene:
    """One tree. `vertices` are in preorder, and so are the two ends of each link.

    The root of a set stands for its braces. `dominance` has the upper end first.
    """

    caption: str
    vertices: list[Vertex]
    links: list[tuple[Vertex, Vertex]] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    is_set: bool = False
    dominance: list[tuple[Vertex, Vertex]] = field(default_factory=list)

    @property
    def root(self) -> Vertex:
        """The vertex at the top."""
        return self.vertices[0]

    @property
    def is_derivation(self) -> bool:
        """Whether the vertices stand for elementary trees."""
        return self.root.step is not None


@dataclass(frozen=True, slots=True)
class Page:
    """A whole picture. The title describes it; only a family shows it, as a heading.

    `pairs` are the steps of two derivations that translate each other.
    """

    title: str
    scenes: list[Scene]
    is_family: bool = False
    pairs: list[tuple[Vertex, Vertex]] = field(default_factory=list)


def page_of(item: Item, features: bool) -> Page:
    """Decide what to show of a tree, a family, a derivation or a translation."""
    if isinstance(item, Tree):
        title = item.name or " ".join(item.words) or "Derived tree"
        return Page(printable(title), [_tree_scene(item, features)])
    if isinstance(item, Family):
        return Page(printable(item.name), [_tree_scene(tree, features) for tree in item], True)
    if isinstance(item, Derivation):
        return Page(f"Derivation: {_sentence(item)}", [_derivation_scene(item)])
    if isinstance(item, Translation):
        return _translation_page(item)
    kinds = "a Tree, a Family, a Derivation or a Translation"
    raise TypeError(f"can draw {kinds}, not {type(item).__name__}")


def only_leaf(vertex: Vertex) -> Vertex | None:
    """The leaf at or below a vertex if there is just one. A link's arc may end beneath it."""
    while len(vertex.children) == 1:
        vertex = vertex.children[0]
    return None if vertex.children else vertex


def _tree_scene(tree: Tree, features: bool) -> Scene:
    derived = not tree.name
    vertices: list[Vertex] = []
    pending: list[Vertex] = []
    for node in reversed(tree.nodes):
        vertex = _vertex(node, derived, features)
        vertex.children = [pending.pop() for _ in node.children]
        pending.append(vertex)
        vertices.append(vertex)
    vertices.reverse()

    groups: dict[int, list[Vertex]] = {}
    for node, vertex in zip(tree.nodes, vertices, strict=True):
        for link in dict.fromkeys(node.links):
            groups.setdefault(link, []).append(vertex)
    letters = _index_letters({vertex.subscript for vertex in vertices})
    for group, letter in zip(groups.values(), letters, strict=False):
        for vertex in group:
            vertex.indices += f",{letter}" if vertex.indices else letter
    links = list(dict.fromkeys(pair for group in groups.values() for pair in pairwise(group)))

    tables: list[Table] = []
    if features:
        matrices, tables = shown_features(tree)
        for vertex, shown in zip(vertices, matrices, strict=True):
            vertex.matrices = shown
    ends = [dominance_ends(tree, pair) for pair in tree.dominance]
    dominance = [(vertices[upper], vertices[lower]) for upper, lower in ends]
    for member in vertices[0].children if tree.members else ():
        member.dashed = True
    return Scene(printable(tree.name), vertices, links, tables, bool(tree.members), dominance)


def _vertex(node: Node, derived: bool, features: bool) -> Vertex:
    vertex = Vertex(printable(node.label), italic=node.kind is Kind.WORD)
    if node.kind is Kind.EMPTY and not node.label:
        vertex.label = "ε"
    if node.kind is Kind.SET:
        vertex.label = "{ }"
    if not node.children:
        vertex.mark = MARKS.get(node.kind, "")
    if not derived:
        vertex.subscript = printable(node.subscript)
        if node.kind in (Kind.INNER, Kind.ANCHOR):
            vertex.constraint = printable(str(node.constraint))
        if features:
            vertex.relation = printable(node.relation)
    return vertex


def _index_letters(taken: set[str]) -> Iterator[str]:
    for lap in count(1):
        for letter in "ijklmn":
            index = letter if lap == 1 else f"{letter}{lap}"
            if index not in taken:
                yield index


def _derivation_scene(derivation: Derivation) -> Scene:
    def combine(
        step: Derivation, below: list[tuple[int | None, Vertex]]
    ) -> tuple[int | None, Vertex]:
        vertex = Vertex(
            printable(step.tree.name),
            words=printable(" ".join(step.words)),
            site=site_of(step),
            dashed=step.operation == "substitution",
            children=[child for _, child in below],
        )
        starts.update((child, start or 0) for start, child in below)
        positions = [*step.positions, *(start for start, _ in below if start is not None)]
        return min(positions, default=None), vertex

    starts: dict[Vertex, int] = {}
    _, root = fold(derivation, combine)
    # Steps are numbered as the derivation has them, before sisters are put in sentence order.
    for number, vertex in enumerate(preorder(root)):
        vertex.step = number
        vertex.children.sort(key=starts.__getitem__)
    return Scene("", preorder(root))


def _sentence(derivation: Derivation) -> str:
    steps = preorder(derivation)
    placed = [pair for step in steps for pair in zip(step.positions, step.words, strict=False)]
    return printable(" ".join(word for _, word in sorted(placed)) or derivation.tree.name)


def _translation_page(translation: Translation) -> Page:
    """Paired steps have the same number as their index."""
    scenes = [
        replace(_derivation_scene(derivation), caption=_sentence(derivation))
        for derivation in (translation.source, translation.target)
    ]
    left, right = ({vertex.step: vertex for vertex in scene.vertices} for scene in scenes)
    pairs = [(left[source], right[target]) for source, target in translation.links]
    for number, pair in enumerate(pairs, 1):
        for vertex in pair:
            vertex.indices = str(number)
    return Page(f"Translation: {scenes[0].caption}", scenes, pairs=pairs)
