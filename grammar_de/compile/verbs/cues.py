"""The frames that a shallow parse shows for each verb of a sentence."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from ltag.sketching import Sketched

_LEAST_CONFIDENCE = 0.7
"""A verb counts only if the parser is this sure of each of its objects."""

_OBJECTS = ("obj", "iobj", "obl:arg", "expl:pv", "ccomp", "xcomp")
_NOMINAL = {
    "": "intransitive",
    "accusative": "transitive",
    "dative": "dative",
    "accusative dative": "ditransitive",
    "reflexive": "reflexive",
}
_BESIDE = {"": "", "accusative": "accusative_", "dative": "dative_", "reflexive": "reflexive_"}
_MARKS = {"dass": "dass", "daß": "dass", "ob": "ob", "zu": "zu"}
_ONE_CASE = dict.fromkeys(("aus", "bei", "mit", "nach", "von", "zu"), "dat")
_ONE_CASE |= dict.fromkeys(("durch", "für", "gegen", "um"), "acc")
_TWO_WAY = frozenset({"an", "auf", "in", "über", "unter", "vor", "zwischen"})
_CORRELATES = {
    f"da{'r' * (word[0] in 'au')}{word}": f"{word}, {case}" for word, case in _ONE_CASE.items()
} | {"darauf": "auf, acc", "darüber": "über, acc", "davor": "vor, dat", "darin": "in, dat"}
_ARTICLES = dict.fromkeys(("dem", "der", "einem", "einer"), "dat")
_ARTICLES |= dict.fromkeys(("das", "die", "ein", "eine", "einen"), "acc")


@dataclass(frozen=True)
class _Node:
    word: str
    tag: str
    relation: str
    confidence: float
    dependents: "list[_Node]"

    def words(self, relation: str) -> list[str]:
        return [node.word for node in self.dependents if node.relation == relation]


def observe(sentence: Sequence[Sketched], verbs: Set[str]) -> Iterator[tuple[str, set[str]]]:
    """Each of these verbs that heads a clause, by its infinitive, with the frames that it shows.

    A clause with a prepositional complex shows two frames: with it, and without.
    """
    if not any(word.tag == "VERB" for word in sentence):
        return
    below: Mapping[int, list[_Node]] = defaultdict(list)
    nodes = [
        _Node(word.token.text.lower(), word.tag, word.relation, word.confidence, below[number])
        for number, word in enumerate(sentence, 1)
    ]
    for word, node in zip(sentence, nodes, strict=True):
        below[word.head].append(node)
    for word, node in zip(sentence, nodes, strict=True):
        if node.tag == "VERB" and _is_whole(node):
            lemmas = _lemmas(word, node.words("compound:prt")) & verbs
            if len(lemmas) == 1 and (frames := set(_frames(node))):
                yield lemmas.pop(), frames


def _is_whole(verb: _Node) -> bool:
    """A verb with no subject of its own may share its objects too, or be a passive infinitive."""
    objects = [node for node in verb.dependents if node.relation in _OBJECTS]
    has_subject = bool(verb.words("nsubj") or verb.words("nsubj:pass"))
    return has_subject and all(node.confidence >= _LEAST_CONFIDENCE for node in objects)


def _lemmas(word: Sketched, particles: Sequence[str]) -> set[str]:
    wanted = [(particle,) for particle in particles]
    return {
        entry.lemma
        for entry in word.token.entries
        if [words for node, words in entry.coanchors if node == "Prt"] == wanted
    }


def _frames(verb: _Node) -> Iterator[str]:
    cases = " ".join(sorted(filter(None, map(_case, verb.dependents))))
    clauses = [node for node in verb.dependents if node.relation in ("ccomp", "xcomp")]
    if not clauses and cases in _NOMINAL:
        yield _NOMINAL[cases]
    if cases not in _BESIDE:
        return
    correlates = [_CORRELATES[word] for word in verb.words("advmod") if word in _CORRELATES]
    if clauses and correlates:
        yield f"{_BESIDE[cases]}prepositional({correlates[0]})"
        return
    for clause in clauses:
        kinds = [_MARKS[mark] for mark in clause.words("mark") if mark in _MARKS]
        yield from (f"{_BESIDE[cases]}clause({kind})" for kind in kinds)
    # In the passive, von and durch name the agent.
    for node in () if clauses or verb.words("nsubj:pass") else verb.dependents:
        if node.relation in ("obl", "obl:arg") and (governed := _preposition(node)):
            yield f"{_BESIDE[cases]}prepositional({governed})"


def _case(node: _Node) -> str | None:
    """What an object without a preposition is in the active."""
    if node.relation == "nsubj:pass":
        return "accusative"
    if node.relation not in ("obj", "iobj", "obl:arg", "expl:pv") or node.words("case"):
        return None
    if node.word == "sich" or node.relation == "expl:pv":
        return "reflexive"
    return "accusative" if node.relation == "obj" else "dative"


def _preposition(node: _Node) -> str | None:
    """The preposition of a complex and its case, unless only an ambiguous article shows that."""
    match node.words("case"):
        case [word] if word in _ONE_CASE:
            return f"{word}, {_ONE_CASE[word]}"
        case [word] if word in _TWO_WAY:
            cases = [_ARTICLES[article] for article in node.words("det") if article in _ARTICLES]
            return f"{word}, {cases[0]}" if cases else None
    return None
