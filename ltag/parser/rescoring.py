# cython: infer_types=True
"""The same forest with a model's scores on its edges.

The chart packs derivations whatever their trees and heads, and a model must tell these apart. So
each item is split by the tree that it is part of, by that tree's head words, and by the tree that
adjoined last (bilexical parsing as in Eisner and Satta 2000, but only for items in some parse).
The derivations stay the same, so counting, ranking and inside-outside work as before.

A tree is split in two passes. The first finds which *heads* can go together: the head words of the
leaves that its pattern watches, and then the word of an auxiliary tree that takes over as its head,
as a raising verb does. 0 stands where there is none, or none yet. The second pass copies, for each
such choice, the edges that agree with it.
"""

from __future__ import annotations

from typing import NamedTuple

from ltag import limits
from ltag.containers import Floats, Interner, Ints, IntTable
from ltag.parser.actions import ADJOIN, ANCHOR, BRANCH, NO_ACTION, NOTHING, SUBSTITUTE
from ltag.parser.forest import Forest, Item
from ltag.parser.heads import ANY_RELATION, NO_LEAF, OF_FILLER, Decision, Gains, HeadModel, Pattern
from ltag.parser.hypergraph import Hypergraph, Skeleton
from ltag.parser.inferences import Inference
from ltag.parser.traversals import Step, Traversal
from ltag.parser.watch import Watch
from ltag.trees import Tree

_ITEM, _TREE, _HEAD, _OVER_HOST, _OVER_RELATION, _TO_HOST = range(6)
"""A *variant* is those derivations of a complete tree's item that look alike to the tree that takes
it. Besides its head word, an auxiliary tree shows the word on which the head at its foot depends,
and last the words that depend on that head, each with its relation and whether it is loose."""

_FINDING = -1
"""What stands for the heads in the first pass."""
_STEPS_AN_EDGE = 3


class Rescored(NamedTuple):
    """`heads` has the head word of each root, or 0, and `decisions` has that of each edge."""

    forest: Forest
    heads: list[int]
    decisions: list[Decision]


def rescore(forest: Forest, model: HeadModel, deadline: float | None = None) -> Rescored:
    """Raises `OutOfTime` at the deadline, and `OutOfRoom` past the limit `max_chart`."""
    return Splitter(forest, model, Watch(deadline, limits.current().max_chart)).rescored()


class Splitting:
    """A traversal that is being split. Its main sequence is *context* 0, and a branch's is the
    number of its node plus 1."""

    number: int
    tree: int
    pattern: Pattern
    contexts: dict[int, list[Step]]


class Splitter:
    """A *run* is a place in `_runs`, where a count stands before so many numbers."""

    _forest: Forest
    _skeleton: Skeleton
    _model: HeadModel
    _watch: Watch
    _gains: Gains | None
    _splittings: dict[Traversal, Splitting]
    _trees: list[Tree]
    _own_relations: Ints
    _runs: Ints
    _done: IntTable
    """The run of each item in a context: its heads, or for given heads its copies. A copy is the
    node at which a tree has just adjoined, that tree, the word that has taken over, and an item."""
    _seen: IntTable
    _heads: Interner
    _variants: Interner
    _variant_items: Ints
    _variants_of: Ints
    """By item, the run of its variants, or the copy of a word."""
    _decisions: Interner
    _sequence: Ints
    # The new forest:
    _graph: Hypergraph
    _old_items: Ints
    _old_edges: Ints
    _edge_gains: Floats
    _edge_decisions: Ints
    # What is being copied:
    _splitting: Splitting
    _pattern: Pattern
    _words: Ints
    """The heads, spelled out."""
    _found: Ints
    _passes: int

    def __init__(self, forest: Forest, model: HeadModel, watch: Watch) -> None:
        self._forest, self._model, self._watch = forest, model, watch
        self._skeleton, self._splittings, self._trees = self._forest.skeleton, {}, []
        self._own_relations, self._runs, self._sequence = Ints(), Ints([0]), Ints()
        self._done, self._seen, self._heads = IntTable(), IntTable(), Interner()
        self._variants, self._variant_items, self._variants_of = Interner(), Ints(), Ints()
        self._decisions, self._graph, self._old_items = Interner(), Hypergraph(), Ints([NOTHING])
        self._old_edges, self._edge_gains, self._edge_decisions = Ints(), Floats(), Ints()
        self._words, self._found, self._passes = Ints(), Ints(), 0
        self._variants_of.reset(self._skeleton.size, 0)

    def rescored(self) -> Rescored:
        """Do the work."""
        self._ask_model()
        skeleton, goal, heads = self._skeleton, self._forest.goal(), []
        for item in range(1, goal):
            inference: Inference = self._forest.inferences[skeleton.first_edges.data[item]]
            if inference.traversal is not None:
                self._split(item)
        new_goal = self._new_item(goal)
        for edge in range(skeleton.first_edges.data[goal], skeleton.first_edges.data[goal + 1]):
            run = self._variants_of.data[skeleton.hosts.data[edge]]
            for at in range(run + 1, run + 1 + self._runs.data[run]):
                variant = self._runs.data[at]
                head, gain = self._part(variant, _HEAD), 0.0
                if self._gains is not None and head:
                    gain = self._gains.of(0, head, ANY_RELATION, False)
                decision = self._decision(-1, NOTHING, self._part(variant, _TREE), -1, 0)
                self._add_edge(new_goal, edge, self._variant_items.data[variant], 0, gain, decision)
                heads.append(head)
        return self._weighed(new_goal, heads)

    def _ask_model(self) -> None:
        numbers: dict[Tree, int] = {}
        relations = {ANY_RELATION}
        inference: Inference
        for inference in self._forest.inferences:
            traversal = inference.traversal
            if traversal is not None and traversal not in self._splittings:
                splitting = self._splittings[traversal] = Splitting()
                splitting.number, splitting.contexts = len(self._splittings), {0: traversal.steps}
                splitting.pattern = self._model.pattern(traversal.tree, traversal.anchor())
                if splitting.pattern.slots.size != len(traversal.tree.nodes):
                    raise ValueError(f"this is no pattern of the tree '{traversal.tree.name}'")
                splitting.tree = numbers.setdefault(traversal.tree, len(numbers))
                if splitting.tree == len(self._trees):
                    self._trees.append(traversal.tree)
                    self._own_relations.append(max(splitting.pattern.own_relation, ANY_RELATION))
                relations.update(splitting.pattern.all_relations)
        asked = sorted(relations - {OF_FILLER})
        scores = self._model.arc_scores(asked)
        self._gains = None if scores is None else Gains(scores, asked)

    def _weighed(self, goal: int, heads: list[int]) -> Rescored:
        decisions = [self._described(number) for number in range(self._decisions.size)]
        weights = Floats(self._model.weights(decisions))
        if weights.size != len(decisions):
            raise ValueError("the model must weigh each decision")
        for edge in range(self._edge_gains.size):
            self._edge_gains.data[edge] += weights.data[self._edge_decisions.data[edge]]
        cut = self._graph.cut(goal)
        forest = self._forest.copied(cut, self._old_items, self._old_edges, self._edge_gains)
        numbers, edges = self._edge_decisions, cut.edges
        return Rescored(
            forest, heads, [decisions[numbers.data[edges.data[n]]] for n in range(edges.size)]
        )

    def _split(self, item: int) -> None:
        """Make the variants of a complete tree. Those of the trees below it are there."""
        skeleton, first, choices = self._skeleton, self._variants.size, Ints()
        for edge in range(skeleton.first_edges.data[item], skeleton.first_edges.data[item + 1]):
            inference: Inference = self._forest.inferences[edge]
            self._splitting = self._splittings[inference.traversal]  # type: ignore[index]
            self._pattern = self._splitting.pattern
            self._work_below(edge, _FINDING)
            self._begin_run()
            self._find_heads(edge, 0)
            choices.truncate(0)
            choices.extend(self._found, 0, self._found.size)
            for index in range(choices.size):
                self._spell(choices.data[index], self._words)
                self._work_below(edge, choices.data[index])
                self._copy_edge(item, edge, 0, choices.data[index])
        self._variants_of.data[item] = self._runs.size
        self._runs.append(self._variants.size - first)
        for variant in range(first, self._variants.size):
            self._runs.append(variant)

    def _work_below(self, top: int, heads: int) -> None:
        """Do one pass for the active items and branches that an edge builds on, parts first."""
        pending, firsts = Ints(), self._skeleton.first_edges
        self._push_parts(top, 0, heads, pending)
        while pending.size:
            size = pending.size
            item, context = pending.data[size - 2], pending.data[size - 1]
            if self._run(item, context, heads) >= 0:
                pending.truncate(size - 2)
                continue
            for edge in range(firsts.data[item], firsts.data[item + 1]):
                self._push_parts(edge, context, heads, pending)
            if pending.size == size:
                self._begin_run()
                for edge in range(firsts.data[item], firsts.data[item + 1]):
                    if heads == _FINDING:
                        self._find_heads(edge, context)
                    else:
                        self._copy_edge(item, edge, context, heads)
                    self._watch.count(1)
                self._done.put(self._splitting.number, context, item, heads, self._runs.size)
                self._runs.append(self._found.size)
                self._runs.extend(self._found, 0, self._found.size)

    def _push_parts(self, edge: int, context: int, heads: int, pending: Ints) -> None:
        host, operand = self._skeleton.hosts.data[edge], self._skeleton.operands.data[edge]
        if host != NOTHING and self._run(host, context, heads) < 0:
            pending.append(host)
            pending.append(context)
        if self._item(operand).kind == BRANCH:
            step = self._step(edge, context)
            if self._run(operand, step.node + 1, heads) < 0:
                self._splitting.contexts[step.node + 1] = step.branch  # type: ignore[assignment]
                pending.append(operand)
                pending.append(step.node + 1)

    def _begin_run(self) -> None:
        self._found.truncate(0)
        self._passes += 1

    def _run(self, item: int, context: int, heads: int) -> int:
        return self._done.get(self._splitting.number, context, item, heads)

    def _item(self, number: int) -> Item:
        return self._forest.items[number]

    def _step(self, edge: int, context: int) -> Step:
        inference: Inference = self._forest.inferences[edge]
        return self._splitting.contexts[context][inference.depth]

    def _part(self, variant: int, place: int) -> int:
        return self._variants.values.data[self._variants.starts.data[variant] + place]

    def _spell(self, heads: int, words: Ints) -> None:
        words.truncate(0)
        starts = self._heads.starts
        words.extend(self._heads.values, starts.data[heads], starts.data[heads + 1])

    def _taker(self, node: int, variant: int) -> int:
        """The word that becomes the tree's head when this adjoins here, or 0."""
        is_on_spine = self._pattern.governors.data[node] == self._pattern.head != NO_LEAF
        return self._part(variant, _OVER_HOST) if is_on_spine else 0

    # The first pass

    def _find_heads(self, edge: int, context: int) -> None:
        """Note the heads that there can be after an edge."""
        host, words = self._skeleton.hosts.data[edge], self._sequence
        if host == NOTHING:
            words.reset(self._pattern.size + 1, 0)
            self._extend_heads(edge, context, self._heads.number(words))
            return
        run = self._run(host, context, _FINDING)
        for at in range(run + 1, run + 1 + self._runs.data[run]):
            self._extend_heads(edge, context, self._runs.data[at])

    def _extend_heads(self, edge: int, context: int, heads: int) -> None:
        operand, runs, words = self._skeleton.operands.data[edge], self._runs, self._sequence
        if operand == NOTHING:
            self._note_heads(heads)
            return
        step = self._step(edge, context)
        slot = self._pattern.size if step.action == ADJOIN else self._pattern.slots.data[step.node]
        if step.action == BRANCH:
            run = self._run(operand, step.node + 1, _FINDING)
            for at in range(run + 1, run + 1 + runs.data[run]):
                self._spell(heads, words)
                inner = self._heads.starts.data[runs.data[at]]
                for index in range(words.size):
                    words.data[index] = self._heads.values.data[inner + index] or words.data[index]
                self._note_heads(self._heads.number(words))
        elif slot < 0:
            self._note_heads(heads)
        elif step.action == ADJOIN or step.action == SUBSTITUTE:
            run = self._variants_of.data[operand]
            for at in range(run + 1, run + 1 + runs.data[run]):
                if step.action == ADJOIN:
                    self._note_word(heads, slot, self._taker(step.node, runs.data[at]))
                else:
                    self._note_word(heads, slot, self._part(runs.data[at], _HEAD))
        else:
            self._note_word(heads, slot, self._item(operand).end)

    def _note_word(self, heads: int, slot: int, word: int) -> None:
        if word:
            self._spell(heads, self._sequence)
            self._sequence.data[slot] = word
            heads = self._heads.number(self._sequence)
        self._note_heads(heads)

    def _note_heads(self, heads: int) -> None:
        self._watch.count(1)
        if self._seen.get(heads, 0, 0, 0) != self._passes:
            self._seen.put(heads, 0, 0, 0, self._passes)
            self._found.append(heads)

    # The second pass

    def _copy_edge(self, item: int, edge: int, context: int, heads: int) -> None:
        """Make the copies of an edge that agree with the heads."""
        host, runs = self._skeleton.hosts.data[edge], self._runs
        if host == NOTHING:
            self._copy_after(item, edge, context, heads, -1, -1, 0, NOTHING)
            return
        run = self._run(host, context, heads)
        for at in range(run + 1, run + 1 + runs.data[run], 4):
            node, tree, over = runs.data[at], runs.data[at + 1], runs.data[at + 2]
            self._copy_after(item, edge, context, heads, node, tree, over, runs.data[at + 3])

    def _copy_after(
        self,
        item: int,
        edge: int,
        context: int,
        heads: int,
        node: int,
        last: int,
        over: int,
        host: int,
    ) -> None:
        """The same for one copy of its host."""
        operand, runs, own = self._skeleton.operands.data[edge], self._runs, self._splitting.tree
        if operand == NOTHING:
            self._emit(item, edge, over, host, NOTHING, 0.0, -1, -1, 0)
            return
        step = self._step(edge, context)
        if step.action == BRANCH:
            run = self._run(operand, step.node + 1, heads)
            for at in range(run + 1, run + 1 + runs.data[run], 4):
                taker = runs.data[at + 2] or over
                self._emit(item, edge, taker, host, runs.data[at + 3], 0.0, -1, -1, 0)
        elif step.action != ADJOIN and step.action != SUBSTITUTE:
            word = self._item(operand).end
            if self._agrees(step.node, word):
                gain = self._leaf_gain(step.node, word, ANY_RELATION)
                self._emit(
                    item, edge, over, host, self._copy_word(operand), gain, -1, -1, step.node
                )
        else:
            run = self._variants_of.data[operand]
            for at in range(run + 1, run + 1 + runs.data[run]):
                variant = runs.data[at]
                child, copy = self._part(variant, _TREE), self._variant_items.data[variant]
                if step.action == ADJOIN:
                    gain = self._adjunct_gain(step.node, variant)
                    taker = self._taker(step.node, variant) or over
                    # What adjoins after another tree at one node does so at that tree's root.
                    mother = -2 - last if node == step.node else own
                    self._emit(item, edge, taker, host, copy, gain, child, mother, step.node)
                elif self._agrees(step.node, self._part(variant, _HEAD)):
                    word, relation = self._part(variant, _HEAD), self._own_relations.data[child]
                    gain = self._leaf_gain(step.node, word, relation)
                    self._emit(item, edge, over, host, copy, gain, child, own, step.node)

    def _emit(
        self,
        item: int,
        edge: int,
        over: int,
        host: int,
        operand: int,
        gain: float,
        child: int,
        mother: int,
        node: int,
    ) -> None:
        """Add the copy of an edge, which attaches the tree `child` unless that is -1.

        A `mother` below -1 is -2 less the number of a tree at whose root the child adjoins.
        """
        inference: Inference = self._forest.inferences[edge]
        old = self._skeleton.operands.data[edge]
        kind = self._item(old).kind
        if inference.traversal is not None:
            if over != self._words.data[self._pattern.size]:
                return
            head = self._variant(item)
        elif kind == ADJOIN and not inference.foot and self._item(item).kind == NO_ACTION:
            head = self._copy_item(item, node, child, over)
        else:
            head = self._copy_item(item, -1, -1, over)
        completed = -1 if inference.traversal is None else self._splitting.tree
        if kind == ANCHOR:
            decision = self._decision(completed, old, -1, self._splitting.tree, 0)
        elif mother < -1:
            decision = self._decision(completed, NOTHING, child, -2 - mother, 0)
        else:
            decision = self._decision(completed, NOTHING, child, mother, node if child >= 0 else 0)
        self._add_edge(head, edge, host, operand, gain, decision)

    def _copy_item(self, item: int, node: int, tree: int, over: int) -> int:
        found = self._found
        for at in range(0, found.size, 4):
            if found.data[at] == node and found.data[at + 1] == tree and found.data[at + 2] == over:
                return found.data[at + 3]
        found.append(node)
        found.append(tree)
        found.append(over)
        found.append(self._new_item(item))
        return found.data[found.size - 1]

    def _copy_word(self, item: int) -> int:
        if not self._variants_of.data[item]:
            copy = self._variants_of.data[item] = self._new_item(item)
            decision, firsts = self._decision(-1, NOTHING, -1, -1, 0), self._skeleton.first_edges
            for edge in range(firsts.data[item], firsts.data[item + 1]):
                self._add_edge(copy, edge, NOTHING, NOTHING, 0.0, decision)
        return self._variants_of.data[item]

    def _variant(self, item: int) -> int:
        """The new item for what the tree shows of itself with the heads in hand."""
        pattern, parts = self._pattern, self._sequence
        parts.truncate(0)
        parts.append(item)
        parts.append(self._splitting.tree)
        parts.append(self._words.data[pattern.size] or self._word(pattern.head))
        parts.append(self._word(pattern.foot_governor))
        parts.append(pattern.foot_relation)
        for index in range(pattern.from_foot.size):
            leaf = pattern.from_foot.data[index]
            if self._word(leaf):
                parts.append(self._word(leaf))
                # A filler that names its own relation has been paid for that already.
                parts.append(max(pattern.relations.data[leaf], ANY_RELATION))
                parts.append(pattern.is_loose.data[leaf])
        variant = self._variants.number(parts)
        if variant == self._variant_items.size:
            self._variant_items.append(self._new_item(item))
        return self._variant_items.data[variant]

    def _new_item(self, old: int) -> int:
        self._old_items.append(old)
        return self._graph.add_item()

    def _add_edge(
        self, head: int, old: int, host: int, operand: int, gain: float, decision: int
    ) -> None:
        self._graph.add_edge(head, host, operand)
        self._old_edges.append(old)
        self._edge_gains.append(gain)
        self._edge_decisions.append(decision)
        self._watch.count(_STEPS_AN_EDGE)

    # Scores

    def _word(self, leaf: int) -> int:
        slot = -1 if leaf == NO_LEAF else self._pattern.slots.data[leaf]
        return 0 if slot < 0 else self._words.data[slot]

    def _agrees(self, leaf: int, word: int) -> bool:
        return self._pattern.slots.data[leaf] < 0 or self._word(leaf) == word

    def _arc_gain(
        self, gains: Gains, governor: int, word: int, relation: int, loose: bool
    ) -> float:
        """The score of an arc from a leaf, or from the word that has taken over from that leaf."""
        gain = gains.of(self._word(governor) or -1, word, relation, loose)
        taker = self._words.data[self._pattern.size]
        if taker and governor == self._pattern.head:
            return max(gain, gains.of(taker, word, relation, loose))
        return gain

    def _leaf_gain(self, leaf: int, word: int, own_relation: int) -> float:
        gains, pattern = self._gains, self._pattern
        if gains is None or not word:
            return 0.0
        relation = pattern.relations.data[leaf]
        if pattern.has_arc(leaf):
            relation = own_relation if relation == OF_FILLER else relation
            governor, is_loose = pattern.arc_governors.data[leaf], pattern.is_loose.data[leaf] != 0
            return self._arc_gain(gains, governor, word, relation, is_loose)
        if relation == OF_FILLER:
            # The head at the foot is not known here, so the relation is weighed apart from it.
            return gains.of(-1, word, own_relation, False) - gains.of(-1, word, ANY_RELATION, False)
        return 0.0

    def _adjunct_gain(self, node: int, variant: int) -> float:
        gains, total = self._gains, 0.0
        if gains is None:
            return total
        governor, parts = self._pattern.governors.data[node], self._variants.values
        starts = self._variants.starts
        for at in range(starts.data[variant] + _TO_HOST, starts.data[variant + 1], 3):
            is_loose = parts.data[at + 2] != 0
            total += self._arc_gain(gains, governor, parts.data[at], parts.data[at + 1], is_loose)
        over, host = self._part(variant, _OVER_HOST), self._word(governor)
        if over and host:
            total += gains.of(over, host, self._part(variant, _OVER_RELATION), False)
        return total

    def _decision(self, completed: int, anchor: int, child: int, tree: int, node: int) -> int:
        """The number of a decision. `tree` is the one that the anchor or the child goes to."""
        parts = self._sequence
        parts.truncate(0)
        parts.append(completed)
        parts.append(anchor)
        parts.append(child)
        parts.append(tree)
        parts.append(node)
        return self._decisions.number(parts)

    def _described(self, decision: int) -> Decision:
        parts, at = self._decisions.values, self._decisions.starts.data[decision]
        completed, child = self._tree(parts.data[at]), self._tree(parts.data[at + 2])
        entry, tree = self._item(parts.data[at + 1]).entry, self._tree(parts.data[at + 3])
        if entry is not None:
            return Decision(completed, tree, entry, None, None, 0)
        return Decision(completed, None, None, child, tree, parts.data[at + 4])

    def _tree(self, number: int) -> Tree | None:
        return None if number < 0 else self._trees[number]
