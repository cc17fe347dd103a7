"""The frames of a verb or an adjective: each a class of the grammar, with the words it selects."""

from collections.abc import Iterable, Mapping, Sequence

Frames = dict[str, list[str]]
"""For each class, its prepositions or particles. `up+with` stands for one of each."""


def add_labels(frames: Frames, labels: Iterable[str], uses: Sequence[str], nobody: str) -> None:
    """Add the frames that labels such as `prepositional to` name."""
    for label in labels:
        use, *selected = label.split()
        if use not in uses:
            raise ValueError(f"{nobody} has the use {use!r}")
        frames.setdefault(use, []).extend(selected)


def supersede(frames: Frames, replaces: Mapping[str, str]) -> None:
    """Drop each frame that another of them replaces."""
    for use, replaced in replaces.items():
        if use in frames:
            frames.pop(replaced, None)


def written(frames: Frames, uses: Sequence[str]) -> tuple[str, ...]:
    """The frames as a lexicon writes them, in the order of `uses`.

    >>> written({"a": [], "b": ["to", "at"], "c": ["up+with", "up+for"]}, "abc")
    ('a', 'b(at|to)', 'c(up, for)', 'c(up, with)')
    """
    calls: list[str] = []
    for use in filter(frames.__contains__, uses):
        selected = sorted(set(frames[use]))
        if any("+" in pair for pair in selected):
            calls += [f"{use}({pair.replace('+', ', ')})" for pair in selected]
        else:
            calls.append(f"{use}({'|'.join(selected)})" if selected else use)
    return tuple(calls)


def with_features(use: str, *features: str) -> str:
    """A use with those of the features that are not empty."""
    given = " ".join(filter(None, features))
    return f"{use} [{given}]" if given else use
