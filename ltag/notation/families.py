"""The trees and families of a grammar, from their declarations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ltag.errors import GrammarError, Place, suggestion
from ltag.notation.metagrammar import Metagrammar, describe
from ltag.notation.reuse import Reuse
from ltag.notation.scope import Declarations, Scope
from ltag.notation.syntax import Syntax
from ltag.trees import Family, Tree, single_trees


class FamilyReader:
    """Expands the declarations of trees and families, and checks the names among them."""

    def __init__(
        self, declared: Sequence[tuple[Syntax, Scope]], declarations: Declarations, reuse: Reuse
    ) -> None:
        self._declared, self._declarations, self._reuse = declared, declarations, reuse
        self._selective: dict[str, Place] = {}

    def read(self) -> tuple[dict[str, Tree], dict[str, Family], dict[str, Sequence[Tree]]]:
        """The trees, the families, and the trees behind each name of either."""
        trees, families = self._trees({})
        if self._selective.keys() & families.keys():
            # A selective constraint names a family, whose trees' names are known only now.
            trees, families = self._trees(families)
        selectable: dict[str, Sequence[Tree]] = {name: (tree,) for name, tree in trees.items()}
        selectable |= {name: family.trees for name, family in families.items()}
        for name, place in self._selective.items():
            if name not in selectable:
                hint = suggestion(name, selectable)
                raise GrammarError(f"undefined tree or family '{name}'{hint}", place)
            if not any(tree.is_auxiliary for tree in single_trees(selectable[name])):
                raise GrammarError(f"'{name}' has no foot, and cannot adjoin", place)
        return trees, families, selectable

    def _of(self, *kinds: str) -> list[tuple[Syntax, Scope]]:
        return [(syntax, scope) for syntax, scope in self._declared if syntax.data in kinds]

    def _trees(self, known: Mapping[str, Family]) -> tuple[dict[str, Tree], dict[str, Family]]:
        def resolve(names: Mapping[str, Place]) -> frozenset[str]:
            self._selective.update(names)
            members = [tree.name for name in names for tree in known.get(name, ())]
            return frozenset(names.keys() - known.keys()).union(members)

        metagrammar = Metagrammar()
        trees: dict[str, Tree] = {}
        families: dict[str, Family] = {}
        for syntax, scope in self._of("tree", "family"):
            name, body, place = (
                scope.name(syntax.children[0]),
                syntax.children[1],
                scope.place(syntax),
            )
            expanded = self._reuse.trees(name, syntax, scope)
            if expanded is None:
                expanded = metagrammar.expand(name, body, scope, place, resolve)
            else:
                metagrammar.note_nodes(expanded)
            if syntax.data == "tree":
                expanded = [only_tree(expanded, name, place)]
            else:
                families[name] = Family(name, tuple(expanded), describe(body))
            for tree in expanded:
                self._check_new(tree, trees, declared=syntax.data == "tree")
                trees[tree.name] = tree
        self._reuse.check_nodes(trees.values())
        metagrammar.check_precedence()
        for syntax, scope in self._of("family_list"):
            members: list[Tree] = []
            for token in syntax.children[1:]:
                member = scope.name(token)
                if member not in trees and member not in families:
                    hint = suggestion(member, [*trees, *families])
                    raise scope.error(f"undefined tree or earlier family '{member}'{hint}", token)
                members += families.get(member) or [trees[member]]
            name = scope.name(syntax.children[0])
            families[name] = Family(name, tuple(dict.fromkeys(members)))
        return trees, families

    def _check_new(self, tree: Tree, trees: Mapping[str, Tree], declared: bool) -> None:
        other = None if declared else self._declarations.of("selectable").get(tree.name)
        if other or tree.name in trees:
            where = other[1].place(other[0]) if other else trees[tree.name].place
            raise GrammarError(f"a tree '{tree.name}' is also defined at {where}", tree.place)


def only_tree(trees: Sequence[Tree], name: str, place: Place) -> Tree:
    """The one tree that a `tree` declaration may describe, under the declared name."""
    if len(trees) > 1:
        cause = f"'{name}' describes {len(trees)} trees; order its sisters, or make it a family"
        raise GrammarError(cause, place)
    return replace(trees[0], name=name)
