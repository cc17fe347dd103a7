"""The counts of the tuples, as sorted rows of text.

A row is found by bisection, and a verb's tuples are added up when it is first asked for, so that
loading takes no longer than checking the text.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from grammar_de.roles.compounds import head_of
from grammar_de.roles.lines import SortedLines
from grammar_de.roles.rules import CERTAIN, HERS, Collected
from grammar_de.roles.words import NAME, PRONOUN, UNCLASSED, Noun

ANY = "*"
"""Stands for all sorts of nouns, or for all shapes."""

_MOST_NOUNS, _MOST_VERBS = 1 << 13, 1 << 8
"""How many are remembered."""


class Pair(NamedTuple):
    """How often something was the subject and the object; or the subject came first and second."""

    one: int = 0
    other: int = 0


class Listed(NamedTuple):
    """A noun with the head of its compound, or else itself, and its roles with any verb."""

    noun: Noun
    head: str
    roles: Pair


class Tally:
    """The tuples of one verb. Roles are counted by lemma, by head and by sort."""

    def __init__(self) -> None:
        self.triples: Counter[tuple[str, str]] = Counter()
        self.nouns: tuple[Counter[str], Counter[str]] = Counter(), Counter()
        self.heads: tuple[Counter[str], Counter[str]] = Counter(), Counter()
        self.sorts: tuple[Counter[str], Counter[str]] = Counter(), Counter()
        self.order = Pair()


def roles_in(table: tuple[Counter[str], Counter[str]], key: str) -> Pair:
    """How often something was the subject and the object, by one of a tally's tables."""
    return Pair(table[0][key], table[1][key])


@cache
def animacy(sort: str) -> str:
    """The wider class of a sort, if it has one. *Ich* and *man* are animate."""
    types = set(sort.rpartition(":")[2].split("|"))
    if types <= {"human", "animal"}:
        return "animate"
    return "" if types & {"human", "animal", NAME, PRONOUN} else "inanimate"


def shapes(shape: str) -> list[str]:
    """The shape of a clause in rising detail: its field, its phrases' forms, and their distance."""
    parts = shape.split()
    return list(dict.fromkeys(" ".join(parts[:size]) for size in (1, 3, 4)))


class Counts:
    """Make them with `Counts.of` or `load`."""

    def __init__(self, rows: Iterable[str] | SortedLines) -> None:
        self._lines = rows if isinstance(rows, SortedLines) else SortedLines.of(rows)
        self.listed = lru_cache(_MOST_NOUNS)(self._listed)
        self.tally = lru_cache(_MOST_VERBS)(self._tally)

    @property
    def rows(self) -> list[str]:
        """All of them, as they are stored."""
        return self._lines.after("")

    @classmethod
    def of(cls, tuples: Iterable[Collected] | Mapping[Collected, int]) -> Counts:
        """Count tuples. Their order makes no difference."""
        counted = Counter(tuples)
        known = _nouns(counted)
        keys = {lemma: [*_keys(n, head_of(n, known.get))] for lemma, (n, _) in known.items()}
        table: dict[tuple[str, ...], list[int]] = defaultdict(lambda: [0, 0])
        for own, count in counted.items():
            lemmas = [noun.lemma if noun else "" for noun in (own.subject, own.object)]
            table["tuple", own.verb, *lemmas, own.rule][not own.subject_first] += count
            if own.rule in CERTAIN and own.shape:
                both_nouns = not any(noun and noun.is_pronoun for noun in (own.subject, own.object))
                for shape in [*shapes(own.shape), *[ANY] * both_nouns]:
                    table["order", shape][not own.subject_first] += count
            for role, lemma in enumerate(lemmas):
                for key in keys.get(lemma, ()):
                    table[key][role] += count
        return cls(sorted("\t".join([*key, *map(str, pair)]) for key, pair in table.items()))

    def pair(self, kind: str, key: str) -> Pair:
        """The counts of a `head`, a `sort` or an `order`."""
        return next((Pair(*map(int, row)) for row in self._find(kind, key)), Pair())

    def head(self, noun: Noun) -> str:
        """The head of a compound, whether or not that was seen; else the noun's own lemma."""
        listed = self.listed(noun.lemma)
        return listed.head if listed else head_of(noun, self._known)

    def _known(self, lemma: str) -> tuple[Noun, int] | None:
        listed = self.listed(lemma)
        return listed and (listed.noun, sum(listed.roles))

    def _listed(self, lemma: str) -> Listed | None:
        for sort, genders, head, *roles in self._find("noun", lemma):
            return Listed(Noun(lemma, sort, genders), head or lemma, Pair(*map(int, roles)))
        return None

    def _tally(self, verb: str, hers: bool) -> Tally:
        """With `hers`, only de Lima's training tuples count."""
        rows = [row for row in self._find("tuple", verb) if not hers or row[2] in HERS]
        triples: dict[tuple[str, str], int] = defaultdict(int)
        nouns: tuple[dict[str, int], ...] = defaultdict(int), defaultdict(int)
        for subject, object_, _, one, other in rows:
            count = int(one) + int(other)
            triples[subject, object_] += count
            nouns[0][subject] += count
            nouns[1][object_] += count
        tally, pronouns = Tally(), set()
        tally.triples.update(triples)
        for role, lemmas in enumerate(nouns):
            lemmas.pop("", 0)
            heads: dict[str, int] = defaultdict(int)
            sorts: dict[str, int] = defaultdict(int)
            for lemma, count in lemmas.items():
                sort, head = self._sort_and_head(lemma)
                heads[head] += count
                sorts[sort] += count
                if sort.startswith(PRONOUN):
                    pronouns.add(lemma)
            tally.nouns[role].update(lemmas)
            tally.heads[role].update(heads)
            for sort, count in sorts.items():
                for wider in _sorts(Noun("", sort)):
                    tally.sorts[role][wider] += count
        if not hers:
            rows = [row for row in rows if row[2] in CERTAIN and pronouns.isdisjoint(row[:2])]
        tally.order = Pair(sum(int(row[3]) for row in rows), sum(int(row[4]) for row in rows))
        return tally

    def _sort_and_head(self, lemma: str) -> tuple[str, str]:
        """A part of `listed`, for the thousands of nouns that a common verb has."""
        row = self._lines.first_after(f"noun\t{lemma}\t")
        if row is None:
            return UNCLASSED, lemma
        sort, _, head, _ = row.split("\t", 3)
        return sort, head or lemma

    def _find(self, kind: str, key: str) -> list[list[str]]:
        return [line.split("\t") for line in self._lines.after(f"{kind}\t{key}\t")]


def _nouns(counted: Mapping[Collected, int]) -> dict[str, tuple[Noun, int]]:
    """Each lemma in its commonest reading, and how often it was seen."""
    seen, sizes = Counter[Noun](), Counter[str]()
    for own, count in counted.items():
        for noun in filter(None, (own.subject, own.object)):
            seen[noun] += count
            sizes[noun.lemma] += count
    rising = sorted(seen, key=lambda noun: (seen[noun], noun))
    return {noun.lemma: (noun, sizes[noun.lemma]) for noun in rising}


def _keys(noun: Noun, head: str) -> Iterator[tuple[str, ...]]:
    """The rows that count a noun's roles. That of a head counts only its compounds."""
    yield "noun", *noun, head * (head != noun.lemma)
    if head != noun.lemma:
        yield "head", head
    yield from (("sort", sort) for sort in _sorts(noun))


def _sorts(noun: Noun) -> list[str]:
    wider = [animacy(noun.sort)] if animacy(noun.sort) else []
    return wider if noun.is_pronoun else [noun.sort, *wider, ANY]
