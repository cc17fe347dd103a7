"""How often the German lexicon returns a treebank's reading of a noun, name or adjective."""

import argparse
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

import ltag
from ltag.lexicon import lower_initial, try_unify

FEATURES = {
    "Case": ("case", {"Nom": "nom", "Gen": "gen", "Dat": "dat", "Acc": "acc"}),
    "Number": ("num", {"Sing": "sg", "Plur": "pl"}),
    "Gender": ("gen", {"Masc": "m", "Fem": "f", "Neut": "n"}),
}


def tokens(path: Path) -> Iterator[tuple[list[str], str, dict[str, str]]]:
    """The spellings, tag and features of each noun, name and attributive adjective with a case."""
    for line in path.read_text(encoding="utf-8").splitlines():
        columns = line.split("\t")
        if len(columns) == 10 and columns[4] in ("NN", "NE", "ADJA") and "Case=" in columns[5]:
            number, form, _, _, tag, features = columns[:6]
            spellings = [form, lower_initial(form)] if number == "1" else [form]
            yield spellings, tag, dict(pair.split("=") for pair in features.split("|"))


def has_reading(entry: ltag.Entry, tag: str, gold: Mapping[str, str]) -> bool:
    """Whether an entry allows the case, the number and, in the singular, the gender."""
    wanted = " ".join(
        f"{name}={values[gold[key]]}"
        for key, (name, values) in FEATURES.items()
        if gold.get(key) in values and (key != "Gender" or gold.get("Number") == "Sing")
    )
    # An entry without these features would unify with anything.
    text = str(entry.features)
    if "attr" in text:
        reading = f"[form=attr infl=[{wanted}]]"
    elif "case=" in text and "form=" not in text and tag != "ADJA":
        reading = f"[{wanted}]"
    else:
        return False
    return try_unify(entry.features, ltag.read_features(reading)) is not None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="a CoNLL-U file with STTS tags")
    parser.add_argument("-g", "--grammar", default="de")
    parser.add_argument("--misses", action="store_true", help="print each miss")
    arguments = parser.parse_args()
    grammar = ltag.load(arguments.grammar)
    total, right, guessed = Counter[str](), Counter[str](), Counter[str]()
    for spellings, tag, gold in tokens(arguments.treebank):
        entries = [entry for word in spellings for entry in grammar.lookup(word)]
        found = any(has_reading(entry, tag, gold) for entry in entries)
        total[tag] += 1
        right[tag] += found
        guessed[tag] += all(entry.guessed for entry in entries)
        if arguments.misses and not found:
            print(tag, spellings[0], *(gold.get(key, "-") for key in FEATURES))
    for tag, count in total.most_common():
        shares = f"{right[tag] / count:.1%} right, {guessed[tag] / count:.1%} not listed"
        print(f"{tag:4} {count:5} tokens, {shares}")


if __name__ == "__main__":
    main()
