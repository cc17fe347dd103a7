"""Path equations such as `S_r.b:<agr num> = VP.t:<agr num>`, and the templates that name them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ltag import limits
from ltag.entries import BOTTOM, TOP, Slot, slot_feature
from ltag.errors import GrammarError, Place, suggestion
from ltag.features import atoms
from ltag.features.store import Store
from ltag.features.structure import FeatureStructure
from ltag.formats.sources import place_in

_TERM = r"(?:([^\s.:<=]+)(?:\.([tb]))?\s*:)?\s*<([^<>]*)>"
_EQUATION = re.compile(rf"\s*{_TERM}\s*=\s*(?:{_TERM}|([^\s<>=:,]+(?:\s*/\s*[^\s<>=:,/]+)*))\s*")


class Term(NamedTuple):
    """A path from a side of a node. In morphology there is no node, and `slot` is None."""

    slot: Slot | None
    path: tuple[str, ...]


class Equation(NamedTuple):
    """A term, and another term or the text of its atoms."""

    left: Term
    right: Term | str

    @property
    def slots(self) -> list[Slot]:
        """The slots that it names."""
        return [term.slot for term in self if isinstance(term, Term) and term.slot]

    def at(self, slot: Slot) -> Equation:
        """The same equation, with this slot in each term that has none."""
        left, right = self
        right = right if isinstance(right, str) else Term(right.slot or slot, right.path)
        return Equation(Term(left.slot or slot, left.path), right)


def check_paths(text: str, path: Path) -> None:
    """Refuse a file in which a path has too many features."""
    for match in re.finditer(r"<([\w\s-]*)>", text):
        if len(match[1].split()) > limits.current().max_nesting:
            raise limits.too_deep(place_in(text, match.start(), path))


def read_equation(text: str) -> Equation | None:
    """An equation, or None if the text is none. A node without a side means its top."""
    match = _EQUATION.fullmatch(text)
    if match is None or (match[7] and not match[3].strip()):
        return None

    def term(node: str | None, side: str | None, path: str) -> Term:
        return Term((node, BOTTOM if side == "b" else TOP) if node else None, tuple(path.split()))

    return Equation(term(*match.groups()[:3]), match[7] or term(*match.groups()[3:6]))


def impose(store: Store, equation: Equation, roots: Sequence[int]) -> bool:
    """Make an equation hold, given the cell from which each of its terms starts."""
    ends = []
    for term, root in zip(equation, [*roots, 0], strict=False):
        if isinstance(term, str):
            ends.append(store.new(atoms.any_of(map(str.strip, term.split("/")))))
            continue
        ends.append(cell := store.new())
        for feature in reversed(term.path):
            cell = store.new({feature: cell})
        if not store.unify(root, cell):
            return False
    return store.unify(*ends)


def solve(equations: Iterable[Equation]) -> FeatureStructure | None:
    """The structure that the equations describe, with a feature for each slot that they name."""

    def whole(term: Term | str) -> Term | str:
        if isinstance(term, str) or term.slot is None:
            return term
        return Term(None, (slot_feature(term.slot), *term.path))

    store = Store()
    root = store.new()
    for equation in equations:
        if not impose(store, Equation(*map(whole, equation)), [root, root]):  # type: ignore[arg-type]
            return None
    return FeatureStructure(store.freeze_consistent([root]))


class Templates:
    """`@name` holds the features of a tag, and `#name` equations for the trees of an entry."""

    def __init__(self, text: str, path: Path) -> None:
        check_paths(text, path)
        self._bodies: dict[str, tuple[list[str], Place]] = {}
        self._expanded: dict[str, list[Equation]] = {}
        bare = re.sub(r";.*", lambda comment: " " * len(comment[0]), text)
        for match in re.finditer(r"([^\s!]+)([^!]*)(!?)", bare):
            place = place_in(text, match.start(), path)
            if not match[3] or match[1][0] not in "@#":
                raise GrammarError("a template begins with @ or #, and ends with !", place)
            self._bodies[match[1]] = [item for item in match[2].split(",") if item.strip()], place
        self._folded = {name.lower(): name for name in self._bodies}

    def find(self, name: str) -> str | None:
        """The template of this name, in another case if need be."""
        return name if name in self._bodies else self._folded.get(name.lower())

    def equations(self, name: str, place: Place, within: tuple[str, ...] = ()) -> list[Equation]:
        """The equations of a template, with those of the templates that it names."""
        found = self.find(name)
        if found is None:
            raise GrammarError(
                f"undefined template '{name}'{suggestion(name, self._bodies)}", place
            )
        if found in within:
            raise GrammarError(f"the template '{name}' uses itself", place)
        limits.check_nesting(len(within) + 1, place)
        if found not in self._expanded:
            items, home = self._bodies[found]
            self._expanded[found] = [
                equation for item in items for equation in self._item(item, home, (*within, found))
            ]
        return self._expanded[found]

    def _item(self, item: str, place: Place, within: tuple[str, ...]) -> list[Equation]:
        if item.strip()[0] in "@#":
            return [found for name in item.split() for found in self.equations(name, place, within)]
        equation = read_equation(item)
        if equation is None:
            raise GrammarError(f"'{item.strip()}' is no equation", place)
        left, right = equation
        if not (isinstance(right, str) and right.startswith("@")):
            return [equation]
        # A template as a value stands for its own values: `<ref pers> = @1st`.
        return [Equation(left, inner.right) for inner in self.equations(right, place, within)]
