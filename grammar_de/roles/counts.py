"""The counts of the tuples, and their file: sorted lines of text, compressed with gzip.

A row is found by bisection, and a verb's tuples are added up when it is first asked for, so that
loading takes no longer than checking the text.
"""

from __future__ import annotations

import gzip
import re
import zlib
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import islice
from operator import lt
from pathlib import Path
from typing import NamedTuple

from grammar_de.roles.compounds import head_of
from grammar_de.roles.rules import CERTAIN, HERS, RULES, Collected
from grammar_de.roles.words import NAME, PRONOUN, UNCLASSED, Noun
from ltag import files
from ltag.errors import InputError, Place
from ltag.saving import check_writable, write_whole

FORMAT, VERSION = "# ltag roles, version ", 1
SHIPPED = Path(__file__).parents[1] / "models" / "roles.tsv.gz"
ANY = "*"
"""Stands for all sorts of nouns, or for all shapes."""

_TEXT, _NUMBER = r"[^\t\n]++", r"[0-9]{1,12}+"
_TWO = {"a count": _NUMBER, "a second count": _NUMBER}
_ROWS = {
    "tuple": {
        "a verb": _TEXT,
        "a subject or nothing": r"[^\t\n]*+",
        "an object or nothing": r"[^\t\n]*+",
        "the name of a rule": f"(?:{'|'.join(sorted(RULES, reverse=True))})",
        **_TWO,
    },
    "noun": {
        "a lemma": _TEXT,
        "a sort": _TEXT,
        "genders or nothing": "[fmn]*+",
        "a head or nothing": r"[^\t\n]*+",
        **_TWO,
    },
    "head": {"a lemma": _TEXT, **_TWO},
    "order": {"a shape": _TEXT, **_TWO},
    "sort": {"a sort": _TEXT, **_TWO},
}
_ANY_ROW = "|".join("\t".join([kind, *fields.values()]) for kind, fields in _ROWS.items())
_MOST_REMEMBERED = 1 << 16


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

    def __init__(self, rows: list[str]) -> None:
        self.rows = rows
        self.listed = lru_cache(_MOST_REMEMBERED)(self._listed)
        self.tally = lru_cache(_MOST_REMEMBERED)(self._tally)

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
        tally, first, second = Tally(), 0, 0
        for subject, object_, rule, one, other in self._find("tuple", verb):
            if hers and rule not in HERS:
                continue
            count = int(one) + int(other)
            tally.triples[subject, object_] += count
            tells_order = rule in CERTAIN
            for role, lemma in enumerate((subject, object_)):
                if lemma:
                    noun, head, _ = self.listed(lemma) or (Noun(lemma, UNCLASSED), lemma, None)
                    tells_order &= not noun.is_pronoun
                    tally.nouns[role][lemma] += count
                    tally.heads[role][head] += count
                    for sort in _sorts(noun):
                        tally.sorts[role][sort] += count
            if hers or tells_order:
                first, second = first + int(one), second + int(other)
        tally.order = Pair(first, second)
        return tally

    def _find(self, kind: str, key: str) -> Iterator[list[str]]:
        start = f"{kind}\t{key}\t"
        index = bisect_left(self.rows, start)
        while index < len(self.rows) and self.rows[index].startswith(start):
            yield self.rows[index][len(start) :].split("\t")
            index += 1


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


def dump(counts: Counts, path: Path) -> None:
    """Write counts. The same counts give the same bytes, and only a whole file replaces another."""
    text = "".join(f"{line}\n" for line in [f"{FORMAT}{VERSION}", *counts.rows])
    write_whole({path: gzip.compress(text.encode(), mtime=0)})


def check_replaceable(path: Path) -> None:
    """Before training: refuse to write over another kind of file, or where nothing can be."""
    if path.is_file() and path.stat().st_size:
        with files.open_file(path) as stream:
            try:
                header = next(files.read_lines(stream, str(path)), FORMAT)
            except InputError:
                header = ""
        if not header.startswith(FORMAT):
            raise InputError(f"'{path}' holds no counts of roles, so it is not replaced")
    check_writable(path)


@cache
def shipped() -> Counts:
    """The counts that come with `de`, read at their first use."""
    return load(SHIPPED)


def load(path: Path) -> Counts:
    """Read counts, compressed or not."""
    name, data = str(path), files.read_bytes(path)
    try:
        text = gzip.decompress(data).decode()
    except (gzip.BadGzipFile, EOFError, zlib.error, UnicodeError):
        text = files.decode(data, name)  # Slower, but it names the place of a fault.
    header, _, body = text.partition("\n")
    if not header.startswith(FORMAT):
        cause = "this is no file that `ltag de roles train` wrote"
        raise InputError(cause, Place(name, 1, 1, header))
    if (version := header.removeprefix(FORMAT)) != str(VERSION):
        cause = f"the counts have version {version}, and this ltag reads version {VERSION}"
        raise InputError(cause, Place(name, 1, len(FORMAT) + 1, header))
    body += "\n" * (body[-1:] not in ("", "\n"))
    rows = body.split("\n")[:-1]
    sound = re.match(f"(?:(?:{_ANY_ROW})\n)*+", body)
    if sound and sound.end() < len(body):
        index = body.count("\n", 0, sound.end())
        cause, column = _fault(rows[index])
        raise InputError(cause, Place(name, index + 2, column, rows[index]))
    if not all(map(lt, rows, islice(rows, 1, None))):
        index = next(n for n in range(1, len(rows)) if rows[n] <= rows[n - 1])
        cause = "the rows must be sorted by code point, and this one is out of order or repeated"
        raise InputError(cause, Place(name, index + 2, 1, rows[index]))
    return Counts(rows)


def _fault(row: str) -> tuple[str, int]:
    """What is wrong with a row, and in which column."""
    kind, *fields = row.split("\t")
    if kind not in _ROWS:
        return f"expected one of {', '.join(sorted(_ROWS))}, and then a tab", 1
    column = len(kind) + 2
    for number, (wanted, pattern) in enumerate(_ROWS[kind].items()):
        if number == len(fields) or not re.fullmatch(pattern, fields[number]):
            return f"expected {wanted}", min(column, len(row) + 1)
        column += len(fields[number]) + 1
    return "expected the end of the line", column - 1
