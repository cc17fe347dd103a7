"""One reading as the page shows it: two pictures, and what ties their nodes together."""

from __future__ import annotations

from typing import Any

import viz
from ltag.derivation import Derivation, Stage, mothers, stage
from ltag.nodes import preorder
from ltag.results import Parse
from ltag.workbench.catalogue import describe_entry


def shown_stage(parse: Parse, steps: int | None) -> Stage:
    """The tree after some steps, or the finished one with top and bottom unified."""
    made = stage(parse.derivation, steps)
    return made._replace(tree=parse.derived) if steps is None else made


def describe_reading(parse: Parse, steps: int | None, features: bool) -> dict[str, Any]:
    """The pictures, the derivation's steps in preorder, and the derived nodes by address."""
    tree, origins = shown_stage(parse, steps)
    taken = preorder(parse.derivation)
    return {
        "score": parse.score,
        "derivation": viz.svg(parse.derivation),
        "derived": viz.svg(tree, features=features),
        "steps": [
            _describe_step(step, None if mother is None else taken[mother])
            for step, mother in zip(taken, mothers(parse.derivation), strict=True)
        ],
        "nodes": {
            str(address): {
                "label": node.label,
                "origins": origin,
                "top": str(tree.top(address)),
                "bottom": str(tree.bottom(address)),
            }
            for node, address, origin in zip(tree.nodes, tree.addresses, origins, strict=True)
        },
    }


def _describe_step(step: Derivation, mother: Derivation | None) -> dict[str, Any]:
    action = f"Start with {_title(step)}"
    if mother is not None and step.address is not None:
        verb = {"adjunction": "Adjoin", "set": "Attach"}.get(step.operation or "", "Substitute")
        site = " and ".join(f"{mother.tree[at].name} ({at})" for at in step.addresses)
        action = f"{verb} {_title(step)} at {site} of {_title(mother)}"
    return {
        "tree": step.tree.name,
        "positions": step.positions,
        "action": action,
        "entry": None if step.entry is None else describe_entry(step.entry),
    }


def _title(step: Derivation) -> str:
    return f"{step.tree.name}[{' '.join(step.words)}]" if step.words else step.tree.name
