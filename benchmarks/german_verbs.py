"""Gold readings among those returned for verb forms: `python -m benchmarks.german_verbs FILE`."""

from __future__ import annotations

import argparse
from collections import Counter
from pathlib import Path

import conllu

import ltag
from ltag.features.structure import FeatureStructure
from ltag.lexicon import lower_initial, try_unify

_VALUES = {
    "VerbForm": {"Fin": "form=fin", "Inf": "form=inf|zu", "Part": "form=pp|pred"},
    "Person": {"1": "per=1", "2": "per=2", "3": "per=3"},
    "Number": {"Sing": "num=sg", "Plur": "num=pl"},
    "Tense": {"Pres": "tense=pres", "Past": "tense=past"},
    "Mood": {"Ind": "mood=ind", "Sub": "mood=subj"},
}


def gold_features(features: dict[str, str]) -> FeatureStructure:
    """UD's features in the grammar's terms."""
    if features.get("Mood") == "Imp":
        return ltag.read_features("[form=imp]")
    pairs = [values.get(features.get(name, ""), "") for name, values in _VALUES.items()]
    return ltag.read_features(f"[{' '.join(pairs)}]")


def main() -> None:
    """Print the share of full verbs for which some entry has the gold lemma and features."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--grammar", default="de")
    arguments = parser.parse_args()
    grammar = ltag.load(arguments.grammar)
    seen: Counter[str] = Counter()
    found: Counter[str] = Counter()
    for sentence in conllu.parse(arguments.treebank.read_text(encoding="utf-8")):
        for token in sentence:
            if (token["xpos"] or "").startswith("VV"):
                gold = gold_features(token["feats"] or {})
                lemma = token["lemma"].replace("ß", "ss")
                seen[token["xpos"]] += 1
                # The treebank leaves a detached particle out of some lemmas and not of others.
                found[token["xpos"]] += any(
                    entry.lemma.replace("ß", "ss").endswith(lemma)
                    and try_unify(entry.features, gold) is not None
                    for entry in grammar.lookup(lower_initial(token["form"]))
                )
    for tag, total in seen.most_common():
        print(f"{tag:6} {found[tag]:5} of {total:5} {found[tag] / total:7.1%}")
    print(f"{'all':6} {found.total():5} of {seen.total():5} {found.total() / seen.total():7.1%}")


if __name__ == "__main__":
    main()
