"""Subject and object: on pairs of everyday words, and on the ambiguous clauses of treebanks.

python -m benchmarks.roles [TREEBANK.conllu ...] [--model FILE] [--counts FILE] [--errors]
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import ltag
from grammar_de.roles import Assigner, load
from grammar_de.roles.clauses import Clause, Remnant, find_clauses
from grammar_de.roles.collecting import sketch_of
from grammar_de.roles.rules import DEFAULT, HERS, RULES, collect
from ltag.grammar import definition_of, engine_of
from ltag.parsing import tokens_of
from ltag.sketching import Sketched, sketch_arcs
from ltag.treebank import Sentence, read_treebank

PAIRS = Path(__file__).with_name("roles-pairs.txt")
LEVELS = ("P3", "P2", "head", "sort", "noun", "P1", "P0", "no model")


class Case(NamedTuple):
    """A sentence with the positions of its subject and its object."""

    words: list[str]
    subject: int
    object: int


def pairs(half: int) -> Iterator[Case]:
    """Each clause of one half, in both orders."""
    lines = PAIRS.read_text("utf-8").splitlines()
    for line in [line for line in lines if line and not line.startswith("#")][half::2]:
        subject, verb, object_, *rest = (part.split() for part in line.split("|"))
        for first, second in ((subject, object_), (object_, subject)):
            words = [*first, *verb, *second, *(rest[0] if rest else ()), "."]
            heads = [len(first), len(first) + len(verb) + len(second)]
            words[0] = words[0].capitalize()
            yield Case(words, *(heads if first is subject else heads[::-1]))


def is_assigned(assigner: Assigner, case: Case) -> bool:
    """Whether `assign` finds the clause and its roles."""
    return any(
        found.positions[:: 2 if found.subject_first else -2] == (case.subject, case.object)
        for found in assigner.sentence(case.words)
    )


def is_parsed(grammar: ltag.Grammar, case: Case) -> bool:
    """Whether the best parse, or the partial one, has both roles."""
    parse = grammar.parse(case.words, robust=True)[0]
    roles = {word: relation for relation, _, word in parse.dependencies}
    return (roles.get(case.subject), roles.get(case.object)) == ("nsubj", "obj")


def show(name: str, outcomes: Sequence[bool], of: int = 0) -> None:
    """A row of a table, with its share `of` all cases."""
    if outcomes:
        right, size = sum(outcomes), len(outcomes)
        share = f"  covers {size / of:.1%}" if of else ""
        print(f"  {name:<34}{right:>5} of {size:<5}{right / size:>7.1%}{share}", flush=True)


def measure_pairs(
    assigners: dict[str, Assigner], parsers: dict[str, ltag.Grammar], errors: bool
) -> None:
    """Subject-first gets half of these."""
    for half, name in enumerate(("tuning", "reporting")):
        cases = list(pairs(half))
        print(f"pairs, the half for {name}")
        results = {f"assign, {n}": [is_assigned(a, c) for c in cases] for n, a in assigners.items()}
        results |= {n: [is_parsed(grammar, c) for c in cases] for n, grammar in parsers.items()}
        for method, outcomes in results.items():
            show(method, outcomes)
        for case, right in zip(cases, results["assign, smoothed"], strict=True):
            if errors and not half and not right:
                print("    wrong:", *case.words)


def has_role(tree: Sentence, verb: int, word: int, *relations: str) -> bool:
    """Whether the treebank has this arc."""
    return tree.words[word - 1].head == verb and tree.words[word - 1].relation in relations


def gold_case(tree: Sentence, clause: Clause) -> Case | None:
    """The roles of a clause's phrases, if they are its subject and its object."""
    heads = clause.first.at, clause.second.at
    for subject, object_ in (heads, heads[::-1]):
        if has_role(tree, clause.at, subject, "nsubj") and has_role(
            tree, clause.at, object_, "obj"
        ):
            return Case(tree.forms, subject, object_)
    return None


def ambiguous(grammar: ltag.Grammar, trees: Sequence[Sentence]) -> Iterator[tuple[Clause, Case]]:
    """The treebank segments the clauses, since she too leaves out the faulty test tuples."""
    engine = engine_of(grammar)
    for tree in trees:
        tokens = tokens_of(engine, tree.forms)
        words = [
            Sketched(token, word.upos, word.head, word.relation, 1.0)
            for token, word in zip(tokens, tree.words, strict=True)
        ]
        for clause in find_clauses(sketch_of(grammar, words)):
            is_open = isinstance(clause, Clause) and clause.is_ambiguous
            if isinstance(clause, Clause) and is_open and (case := gold_case(tree, clause)):
                yield clause, case


def measure_decisions(
    found: Sequence[tuple[Clause, Case]],
    assigners: dict[str, Assigner],
    parsers: dict[str, ltag.Grammar],
    errors: bool,
) -> None:
    """Her Figure 1."""
    show("subject first", [case.subject < case.object for _, case in found])
    for method, assigner in assigners.items():
        levels = defaultdict(list)
        for clause, case in found:
            own = assigner.clause(clause)
            right = own.subject_first == (case.subject < case.object)
            levels[own.decision.level if own.decision else "no model"].append(right)
            if errors and method == "smoothed" and not right:
                print(f"    wrong: {own.subject} {own.verb} {own.object}:", *case.words)
        show(method, [right for outcomes in levels.values() for right in outcomes])
        for level in LEVELS:
            show(f"  {level}", levels[level], len(found))
    for name, grammar in parsers.items():
        show(name, [is_parsed(grammar, case) for _, case in found])


def is_right(tree: Sentence, clause: Clause | Remnant) -> bool:
    """Whether the treebank has a tuple's arcs, and no other separated prefix."""
    at, words = clause.at, tree.words
    prefixes = [word.form for word in words if (word.head, word.relation) == (at, "compound:prt")]
    if not all(map(clause.verb.startswith, prefixes)):
        return False
    if isinstance(clause, Clause):
        case = gold_case(tree, clause)
        return case is not None and collect(clause).subject_first == (case.subject < case.object)
    is_passive = clause.construction.startswith("passive")
    roles = [
        (clause.subject, ("obl", "obl:agent") if is_passive else ("nsubj",)),
        (clause.object, ("nsubj:pass",) if is_passive else ("obj",)),
    ]
    return all(has_role(tree, at, phrase.at, *names) for phrase, names in roles if phrase)


def measure_tuples(grammar: ltag.Grammar, trees: Sequence[Sentence], errors: bool) -> None:
    """The precision of what is collected from the bare words."""
    rules = defaultdict(list)
    for tree, words in zip(trees, sketch_arcs(grammar, (t.forms for t in trees)), strict=True):
        for clause in find_clauses(sketch_of(grammar, words)):
            found, right = collect(clause), is_right(tree, clause)
            rules[found.rule].append(right)
            if errors and not right:
                nouns = [noun and noun.lemma for noun in (found.subject, found.object)]
                print(f"    wrong: {found.rule} {found.verb} {nouns}:", *tree.forms)
    show("her training tuples", [right for rule in HERS for right in rules[rule]])
    show("all tuples", [right for outcomes in rules.values() for right in outcomes])
    for rule in RULES:
        show(f"  {rule}", rules[rule])


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="*", type=Path)
    parser.add_argument("--model", type=Path, help="a model that has not seen the treebanks")
    parser.add_argument("--counts", type=Path, help="for assign; parses use those of de")
    parser.add_argument("--no-pairs", action="store_true")
    parser.add_argument("--no-parses", action="store_true")
    parser.add_argument("--errors", action="store_true", help="show what is wrong")
    arguments = parser.parse_args()
    definition = definition_of(ltag.load("de"))
    definition = replace(definition, model=arguments.model or definition.model)
    grammar = ltag.Grammar(replace(definition, advisers=("roles",)))
    counts = load(arguments.counts) if arguments.counts else None
    assigners = {
        "de-lima": Assigner(counts, "de-lima", grammar),
        "smoothed": Assigner(counts, "smoothed", grammar),
    }
    unadvised = ltag.Grammar(replace(definition, advisers=()))
    parsers = {"best parse, without the adviser": unadvised, "best parse": grammar}
    parsers = {} if arguments.no_parses else parsers
    if not arguments.no_pairs:
        measure_pairs(assigners, parsers, arguments.errors)
    if trees := [tree for path in arguments.treebanks for tree in read_treebank(path)]:
        found = list(ambiguous(grammar, trees))
        for name, is_test in (("Default", True), ("Heuristic", False)):
            print(f"ambiguous clauses of the treebanks, by the {name} Rule")
            own = [pair for pair in found if (collect(pair[0]).rule == DEFAULT) == is_test]
            measure_decisions(own, assigners, parsers, arguments.errors)
        print("precision of the collected tuples")
        measure_tuples(grammar, trees, arguments.errors)


if __name__ == "__main__":
    main()
