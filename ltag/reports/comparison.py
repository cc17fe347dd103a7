"""Two runs side by side: the sentences and readings gained and lost."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from ltag.reports.saved import Record


@dataclass(frozen=True)
class Change:
    """A sentence of both runs."""

    old: Record
    new: Record

    @property
    def gained(self) -> list[str]:
        """The listed readings that are certainly new."""
        return _surplus(self.new, self.old)

    @property
    def lost(self) -> list[str]:
        """The listed readings that are certainly gone."""
        return _surplus(self.old, self.new)

    @property
    def totals(self) -> tuple[int, int]:
        """The least numbers of readings gained and lost. They are exact if all are listed."""
        if self.old.count is None or self.new.count is None:
            return 0, 0
        growth = self.new.count - self.old.count
        gained = max(len(self.gained), len(self.lost) + growth, int(self._other_checksum))
        return gained, gained - growth

    @property
    def exact(self) -> bool:
        """Whether `totals` are the true numbers."""
        old, new = self.old, self.new
        return (old.complete and new.complete) or not (old.count and new.count and any(self.totals))

    @property
    def reranked(self) -> bool:
        """Whether another reading is now the best, though the old best was not lost."""
        old, new = self.old.readings[:1], self.new.readings[:1]
        return bool(old and new) and old != new and old[0] not in self.lost

    @property
    def kind(self) -> str:
        """`gained` or `lost` for a sentence that came or ceased to parse; '' for no change."""
        old, new = self.old, self.new
        if (old.count is None) != (new.count is None):
            return "timeout" if new.count is None else "finished"
        if bool(old.count) != bool(new.count):
            return "gained" if new.count else "lost"
        return "changed" if any(self.totals) or self.reranked or old.wrong != new.wrong else ""

    @property
    def summary(self) -> str:
        """Such as `2 → 0 parses; now wrong`."""
        old, new = ("timeout" if r.count is None else str(r.count) for r in (self.old, self.new))
        counts = new if old == new else f"{old} → {new}"
        parts = [counts + (" parse" + "s" * (counts != "1")) * (self.new.count is not None)]
        if self.old.wrong != self.new.wrong:
            parts.append("now wrong" if self.new.wrong else "now right")
        if self.reranked:
            parts.append("another is best")
        if self.totals != (len(self.gained), len(self.lost)) or not self.exact:
            parts.append("not all changes are among the saved readings")
        return "; ".join(parts)

    @property
    def _other_checksum(self) -> bool:
        return self.old.count == self.new.count and self.old.checksum != self.new.checksum


@dataclass(frozen=True)
class Comparison:
    """`added` are the sentences that only the new run has, and `removed` only the old."""

    changes: tuple[Change, ...]
    added: tuple[Record, ...]
    removed: tuple[Record, ...]
    unchanged: int

    @property
    def failed(self) -> bool:
        """Whether a sentence changed, or one that was added is wrong."""
        return bool(self.changes) or any(record.wrong for record in self.added)

    @property
    def summary(self) -> list[str]:
        """A line on the sentences, and one on the readings."""
        kinds = Counter(change.kind for change in self.changes)
        other = len(self.changes) - kinds["gained"] - kinds["lost"]
        sentences = f"{kinds['gained']} gained, {kinds['lost']} lost, {other} changed"
        sentences += f", {self.unchanged} unchanged"
        for name, members in (("added", self.added), ("removed", self.removed)):
            sentences += f", {len(members)} {name}" * bool(members)
        gained, lost = (sum(change.totals[side] for change in self.changes) for side in (0, 1))
        least = "" if all(change.exact for change in self.changes) else "at least "
        return [f"sentences: {sentences}", f"readings: {least}{gained} gained, {least}{lost} lost"]


_KEYS: list[Callable[[Record], Hashable]] = [
    lambda record: record,
    lambda record: (record.sentence, record.start, record.suite, record.judgement),
    lambda record: (record.sentence, record.start),
]
"""A sentence may stand several times, or have moved to another suite: the closest match holds."""


def compare(old: Sequence[Record], new: Sequence[Record]) -> Comparison:
    """Match the sentences of two runs by their text, wherever they stand."""
    partners: dict[int, Record] = {}
    unmatched = dict(enumerate(old))
    for key in _KEYS:
        waiting: dict[Hashable, deque[int]] = {}
        for number, record in unmatched.items():
            waiting.setdefault(key(record), deque()).append(number)
        for number, record in enumerate(new):
            if number not in partners and (queue := waiting.get(key(record))):
                partners[number] = unmatched.pop(queue.popleft())
    pairs = [Change(partners[number], new[number]) for number in sorted(partners)]
    changes = tuple(change for change in pairs if change.kind)
    added = tuple(record for number, record in enumerate(new) if number not in partners)
    return Comparison(changes, added, tuple(unmatched.values()), len(pairs) - len(changes))


def _surplus(record: Record, other: Record) -> list[str]:
    """A reading that an incomplete list lacks may only have slipped down the ranking."""
    if not other.complete:
        return []
    return list((Counter(record.readings) - Counter(other.readings)).elements())
