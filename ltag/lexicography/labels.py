"""The model-labelled lists: `label: word word ...`, continued on indented lines."""

from collections import defaultdict
from pathlib import Path

from ltag import files


class Labels:
    """The words under each label of one list.

    >>> labels = Labels("mass: milk rice\\n    sand  # not a count noun\\nplace: sand")
    >>> sorted(labels["mass"]), labels.of("sand")
    (['milk', 'rice', 'sand'], ['mass', 'place'])
    """

    def __init__(self, text: str = "", origin: str = "<list>") -> None:
        self.origin = origin
        self._words: dict[str, set[str]] = {}
        label = None
        for number, line in enumerate(text.splitlines(), 1):
            words = line.partition("#")[0]
            if words[:1].strip():
                label, colon, words = words.partition(":")
                label = label if colon else None
            elif not words.strip():
                continue
            if label is None:
                raise ValueError(f"{origin}:{number}: expected `label: words`")
            self._words.setdefault(label, set()).update(words.split())

    def __getitem__(self, label: str) -> set[str]:
        return self._words.get(label, set())

    def words(self) -> set[str]:
        return set().union(*self._words.values())

    def of(self, word: str) -> list[str]:
        """The labels of a word, in the order of the file."""
        return [label for label, words in self._words.items() if word in words]

    def one_of(self, word: str, choices: tuple[str, ...]) -> str | None:
        """Which of some labels, that exclude each other, a word has."""
        found = [label for label in choices if word in self[label]]
        if len(found) > 1:
            raise ValueError(f"{self.origin}: {word!r} is both {found[0]} and {found[1]}")
        return found[0] if found else None


def read_lists(folder: Path) -> dict[str, Labels]:
    """The lists of a folder by the stem of their name; one that has no file is empty."""
    lists: dict[str, Labels] = defaultdict(Labels)
    for path in sorted(folder.glob("*.txt")):
        lists[path.stem] = Labels(files.decode(files.read_bytes(path), str(path)), path.name)
    return lists
