"""The faults of one forgiven derivation, in the grammar writer's terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ltag.explaining.broken_sets import BrokenSet
from ltag.explaining.faults import Fault
from ltag.explaining.wording import quoted, words_of
from ltag.parser.forest import Forest
from ltag.parser.items import Item
from ltag.parser.moves import Move
from ltag.parser.steps import RIGHT, Action, Plan, Step


class Blame(NamedTuple):
    """A fault in one line, where it is, and the features that clash."""

    summary: str
    place: str
    features: frozenset[str] = frozenset()
    is_outermost: bool = False
    """Whether it arose at the root of the sentence, with at most a final stop to come."""


class _Use(NamedTuple):
    """An elementary tree in a derivation, and its anchor's word if it has one."""

    plan: Plan
    anchor: str
    coanchors: Mapping[str, Sequence[str]]

    def __str__(self) -> str:
        return f"{self.plan.tree.name}[{self.anchor}]" if self.anchor else self.plan.tree.name


class Blamer:
    """Walks the derivations of a forest in which some moves are faults."""

    def __init__(self, forest: Forest, faults: Mapping[Move, Fault], tokens: Sequence[str]) -> None:
        self._forest, self._faults, self._tokens = forest, faults, tokens

    def blames(self, rank: int) -> list[Blame]:
        """The faults of the derivation of this rank."""
        _, number, rank, _ = self._forest.choice(self._forest.goal, rank)
        whole = self._forest.goal.edges[number][1]
        assert whole is not None
        found = []
        if whole.what is None:
            move, whole, _ = whole.edges[0]
            assert whole is not None
            root = f"the root of {self._use(whole, rank)}"
            blame = _clash(self._faults[move], "the start condition", "the sentence", root)
            found.append(blame._replace(is_outermost=True))
        use = self._use(whole, rank)
        pending = [(whole, rank, use, use.plan.steps)]
        for item, rank, use, steps in pending:
            for move, host, operand, operand_rank in self._edges(item, rank):
                if move in self._faults and host is not None:
                    step = steps[move.depth]
                    blame = self._blame(move, use, step, host, operand, operand_rank)
                    is_whole = host.start == 0 and host.end >= len(self._tokens) - 1
                    is_whole &= step.action is Action.SITE
                    found.append(blame._replace(is_outermost=is_whole))
                if operand is not None and operand.edges[0][0].result is not None:
                    if operand.what.action is Action.PIECE:
                        pending.append((operand, operand_rank, use, steps[move.depth].piece))
                    else:
                        inner = self._use(operand, operand_rank)
                        pending.append((operand, operand_rank, inner, inner.plan.steps))
        return found

    def _edges(
        self, item: Item | None, rank: int
    ) -> Iterator[tuple[Move, Item | None, Item | None, int]]:
        """The edges of one tree or piece, last first, each with the rank of its operand."""
        while item is not None:
            _, number, rank, operand_rank = self._forest.choice(item, rank)
            move, item, operand = item.edges[number]
            yield move, item, operand, operand_rank

    def _use(self, item: Item, rank: int) -> _Use:
        edges = list(self._edges(item, rank))
        first = edges[-2][1] if len(edges) > 1 else item
        plan = edges[0][0].plan
        assert plan is not None and first is not None
        if entry := edges[-1][0].entry:
            return _Use(plan, self._tokens[first.start], dict(entry.coanchors))
        return _Use(plan, "", {})

    def _blame(
        self, move: Move, use: _Use, step: Step, host: Item, operand: Item | None, rank: int
    ) -> Blame:
        fault, tree = self._faults[move], use.plan.tree
        node = tree.nodes[step.node]
        at = f"node {node.name} ({tree.addresses[step.node]}) of {_place(use)}"
        if fault.broken is not None:
            return _broken(fault, fault.broken, use, at if operand else _place(use))
        own = words_of(host, self._tokens) if host.start < host.end else tree.name
        if operand is None and not fault.clashes:
            return Blame(f"{use} lacks an obligatory adjunction to {node.label} {own}", at)
        if operand is None:
            return _clash(fault, f"the top of {node.name}", own, at)
        if not fault.clashes and operand.what.action is Action.SITE:
            refused = self._use(operand, rank)
            return Blame(f"{refused} is not among the trees that may adjoin to {own}", at)
        if not fault.clashes:
            missing = quoted([node.label]) if step.action is Action.SCAN else f"its {node.name}"
            if step.action is Action.COANCHOR:
                missing += " " + "|".join(quoted([word]) for word in use.coanchors[node.name])
            side = "after" if step.side == RIGHT else "before"
            return Blame(f"{use} lacks {missing} {side} {own}", at)
        if operand.what.action is not Action.PIECE:
            verb = "adjoins" if operand.what.action is Action.SITE else "is substituted"
            at += f", where {self._use(operand, rank)} {verb}"
        offered = words_of(operand, self._tokens) if operand.start < operand.end else node.name
        if operand.what.action is Action.SITE:
            # It is the auxiliary tree that makes demands of its host.
            turned = [c._replace(asked=c.offered, offered=c.asked) for c in fault.clashes]
            return _clash(fault._replace(clashes=turned), offered, own, at)
        return _clash(fault, own, offered, at)


def _place(use: _Use) -> str:
    place = use.plan.tree.place
    return f"{use}, {place.file}:{place.line}" if place else str(use)


def _broken(fault: Fault, broken: BrokenSet, host: _Use, at: str) -> Blame:
    first, second = broken.names
    if fault.clashes:
        return _clash(fault, first, second, at)
    summary = {
        "apart": f"{first} has no {second} in the same elementary tree",
        "misplaced": f"{first} must dominate {second} in {host}",
        "clash": f"the features that {first} and {second} share clash in {host}",
    }
    return Blame(summary[broken.kind], at)


def _clash(fault: Fault, asker: str, offerer: str, at: str) -> Blame:
    # An auxiliary tree can have the same clash at its root and at its foot.
    shown = {(".".join(c.path) or "the features", c.asked, c.offered): None for c in fault.clashes}
    asked = " ".join(f"{path}={value}" for path, value, _ in shown)
    offered = " ".join(f"{path}={value}" for path, _, value in shown)
    features = frozenset(name for clash in fault.clashes for name in clash.path[-1:])
    return Blame(f"{asker} needs {asked}, but {offerer} has {offered}", at, features)
