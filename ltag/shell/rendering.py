"""Results and parses as text for a terminal, in the shell and in `ltag parse`."""

from __future__ import annotations

from collections.abc import Sequence

from ltag.nodes import preorder
from ltag.results import Parse, Result


def result_text(result: Result, parses: Sequence[Parse], features: bool) -> str:
    """The sentence, its outcome and these parses, in whole lines."""
    hint = " (-n shows more)" if 0 < len(parses) < result.count else ""
    blocks = [f"{result.text}\n{outcome(result, hint)}"]
    for rank, parse in enumerate(parses, 1):
        blocks += [f"parse {rank}, score {parse.score:g}", parse_text(result, parse, features)]
    return "\n\n".join(blocks) + "\n"


def outcome(result: Result, hint: str = "") -> str:
    """How many parses there are, or why there is none."""
    if not result:
        return f"{result.status.replace('-', ' ')}: {result.message}"
    summary = f"{result.count} parse{'s' * (result.count != 1)}{hint}"
    if result.message:
        summary += f"; {result.message}"
    if result.pruned:
        summary += "; the search was pruned, so there may be more"
    if result.guessed:
        summary += f"; not in the lexicon, and guessed: {', '.join(result.guessed)}"
    return summary


def parse_text(result: Result, parse: Parse, features: bool) -> str:
    """The derived tree, the derivation tree, the dependencies and the glosses."""
    import viz

    words = ["", *(f"{word}-{position}" for position, word in enumerate(result.tokens, 1))]
    lines = [
        f"{relation}({words[head] or 'ROOT'}, {words[word]})"
        for relation, head, word in parse.dependencies
    ]
    entries = [step.entry for step in preorder(parse.derivation) if step.entry]
    lines += [f"{entry.lemma}: '{entry.gloss}'" for entry in entries if entry.gloss]
    trees = viz.text(parse.derived, features=features), viz.text(parse.derivation)
    return "\n\n".join([*(tree.rstrip("\n") for tree in trees), "\n".join(lines)])
