"""Clauses with a subject or an accusative object, after de Lima (1997), section 2.

Her shallow grammar is replaced by the network's shallow parse, which only says what belongs to
which verb: its choice between subject and object is never looked at. The lexicon's valency keeps
out the errors of her section 4.1.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from grammar_de.roles.phrases import Phrase, Sketch
from grammar_de.roles.words import Agreement, Verb, by_particle, verbs

Order = Literal["front", "adverbial", "conjunction", "relative", "verb-first"]
"""What begins a clause. With `front`, the first phrase stands before the finite verb."""

_ARGUMENTS = ("nsubj", "obj", "iobj", "obl", "expl", "xcomp")
_CLAUSE_ENDS = {"", *'.,;:!?()"“”«»–-', "und", "oder", "aber", "sondern", "als", "wie"}
_REFLEXIVES = {"sich", "einander"}


class Clause(NamedTuple):
    """An active, finite clause with two phrases. Its main verb is word `at`.

    The second phrase `is_near` if nothing but pronouns parts it from the first and the finite verb.
    """

    first: Phrase
    verb: str
    second: Phrase
    agreement: Agreement
    order: Order
    at: int
    is_near: bool

    def allows(self, subject: Phrase, object_: Phrase) -> bool:
        """Whether case and agreement allow these roles."""
        return subject.agrees(self.agreement, "nom") and object_.has("acc")

    @property
    def is_ambiguous(self) -> bool:
        """Whether case and agreement allow either phrase to be the subject."""
        return self.allows(self.first, self.second) and self.allows(self.second, self.first)

    @property
    def shape(self) -> str:
        """What the order of subject and object depends on, besides the words' meanings."""
        is_relative = self.first.form in ("relative", "question")
        field = "front" if self.order == "front" else "relative" if is_relative else "middle"
        return f"{field} {self.first.form} {self.second.form} {'near' if self.is_near else 'far'}"


class Remnant(NamedTuple):
    """A clause whose construction tells the roles. One of them may be missing."""

    construction: Literal["passive-agent", "passive", "infinitive", "clausal-object"]
    subject: Phrase | None
    verb: str
    object: Phrase | None
    at: int = 0


class _Predicate(NamedTuple):
    """The verbs of a clause. `finite` is the position of the finite one, or 0."""

    lemma: str
    frames: frozenset[str]
    finite: int
    agreement: Agreement
    is_passive: bool


def find_clauses(sketch: Sketch) -> Iterator[Clause | Remnant]:
    """The clauses of a sentence that tell of a transitive verb's subject or object."""
    for at, word in sketch.words.items():
        if word.tag in ("VERB", "AUX") and (found := _clause(sketch, at)):
            yield found


def clause_of(sketch: Sketch, at: int, first: int, second: int) -> Clause | None:
    """The clause of a verb with these two heads, if it is ambiguous."""
    phrases = []
    for head in (first, second):
        phrase = sketch.phrase(head)
        if phrase is None or not (phrase.has("nom") and phrase.has("acc")):
            return None
        phrases.append(phrase)
    predicate = _predicate(sketch, at)
    if predicate is None or predicate.is_passive or not _fits(sketch, at, predicate, phrases):
        return None
    clause = _joined(sketch, at, predicate, phrases)
    return clause if clause.is_ambiguous else None


def _clause(sketch: Sketch, at: int) -> Clause | Remnant | None:
    heads = [head for head in sketch.dependents(at, *_ARGUMENTS) if sketch.is_bare(head)]
    if not heads or (predicate := _predicate(sketch, at)) is None:
        return None
    is_reflexive = any(sketch.text(head) in _REFLEXIVES for head in heads)
    found = [sketch.phrase(head) for head in heads if sketch.text(head) not in _REFLEXIVES]
    phrases = _direct([phrase for phrase in found if phrase], predicate)
    if len(phrases) == 1 and not is_reflexive and all(found):
        return _remnant(sketch, at, predicate, phrases[0])
    if len(phrases) != 2 or predicate.is_passive or not _fits(sketch, at, predicate, phrases):
        return None
    clause = _joined(sketch, at, predicate, phrases)
    pairs = (clause.first, clause.second), (clause.second, clause.first)
    objects = [object_ for subject, object_ in pairs if clause.allows(subject, object_)]
    # The accusative may be something else: Das hat uns den Sonntag verdorben.
    has_other = any(own and own.is_extent for own in found) or sketch.dependents(at, "ccomp")
    takes_dative = has_other or "dative" in predicate.frames
    may_be_dative = takes_dative and any(own.has("dat") for own in objects)
    may_be_predicative = "nominative" in predicate.frames and any(own.has("nom") for own in objects)
    return clause if objects and not (may_be_dative or may_be_predicative) else None


def _direct(phrases: Sequence[Phrase], predicate: _Predicate) -> list[Phrase]:
    """Leave out datives, genitives, and the accusatives of time and measure."""
    direct = [phrase for phrase in phrases if phrase.has("nom") or phrase.has("acc")]
    if len(direct) != 2 or predicate.is_passive or predicate.frames - {"accusative"}:
        direct = [phrase for phrase in direct if not (phrase.is_extent and phrase.has("acc"))]
    # Of three phrases, the one that can be a dative is one: Sie gibt uns das Buch.
    others = [phrase for phrase in direct if not phrase.has("dat")]
    return others if len(direct) == 3 and len(others) == 2 else direct


def _fits(sketch: Sketch, at: int, predicate: _Predicate, phrases: Sequence[Phrase]) -> bool:
    """Whether both phrases are arguments of this verb, and not of another or of none."""
    clauses = sketch.dependents(at, "xcomp", "ccomp", "csubj")
    if any(phrase.form == "es" for phrase in phrases) and (
        clauses or "expletive" in predicate.frames
    ):
        return False
    is_placeholder = phrases[0].form == "es" and phrases[0].at + 1 == predicate.finite
    if is_placeholder and "intransitive" in predicate.frames:
        return False
    infinitives = [n for n in sketch.dependents(at, "xcomp") if sketch.words[n].tag == "VERB"]
    return bool(predicate.finite) and all(sketch.dependents(n, "mark") for n in infinitives)


def _joined(sketch: Sketch, at: int, predicate: _Predicate, phrases: Sequence[Phrase]) -> Clause:
    first, second = phrases
    order: Order
    if predicate.finite < first.at:
        fronted = sketch.dependents(at, "advmod", "obl", "advcl", "iobj", "xcomp", "expl")
        order = "adverbial" if fronted and fronted[0] < predicate.finite else "verb-first"
    elif predicate.finite < second.at:
        order = "front"
    elif first.form in ("relative", "question"):
        order = "relative"
    else:
        marks = sketch.dependents(at, "mark")
        order = "conjunction" if marks and marks[0] < first.at else "relative"
    start = predicate.finite if order == "front" else first.at
    is_near = not any(
        start < n < second.at and sketch.words[n].tag != "PRON"
        for n in sketch.dependents(at, "advmod", *_ARGUMENTS)
    )
    return Clause(first, predicate.lemma, second, predicate.agreement, order, at, is_near)


def _remnant(sketch: Sketch, at: int, predicate: _Predicate, phrase: Phrase) -> Remnant | None:
    verb, is_subject = predicate.lemma, phrase.agrees(predicate.agreement, "nom")
    if phrase.form == "es" or sketch.dependents(at, "xcomp", "csubj"):
        return None
    if predicate.is_passive:
        if not is_subject or "nominative" in predicate.frames:
            return None
        agent = _agent(sketch, at)
        return Remnant("passive-agent" if agent else "passive", agent, verb, phrase, at)
    if not predicate.finite:
        is_object = phrase.has("acc") and not (phrase.has("dat") and "dative" in predicate.frames)
        return Remnant("infinitive", None, verb, phrase, at) if is_object else None
    if is_subject and "clause" in predicate.frames and sketch.dependents(at, "ccomp"):
        return Remnant("clausal-object", phrase, verb, None, at)
    return None


def _agent(sketch: Sketch, at: int) -> Phrase | None:
    """The one phrase with *von*, unless it tells from where or from when."""
    marked = {
        head: [sketch.text(n) for n in sketch.dependents(head, "case")]
        for head in sketch.dependents(at, "obl")
    }
    heads = [head for head, words in marked.items() if words == ["von"]]
    if len(heads) != 1 or any(words[:1] in (["nach"], ["bis"]) for words in marked.values()):
        return None
    agent = sketch.phrase(heads[0])
    return agent if agent and agent.has("dat") and not agent.is_extent else None


def _predicate(sketch: Sketch, at: int) -> _Predicate | None:
    """The verbs of a clause, if its main verb can take an accusative."""
    auxiliaries = sketch.dependents(at, "aux")
    helping = {n: verbs(sketch.words[n].token) for n in auxiliaries}
    lemmas = {verb.lemma for own in helping.values() for verb in own}
    if "sein" in lemmas and "werden" not in lemmas:
        return None
    joined = verbs(sketch.words[at].token)
    has_zu = sketch.text(at - 1) == "zu"
    if has_zu or any("zu" in verb.forms for verb in joined):
        main, finite, is_passive = _in_form(joined, "inf", "zu"), 0, False
    elif auxiliaries:
        finite = auxiliaries[0] if auxiliaries[0] < at else auxiliaries[-1]
        is_passive = "werden" in lemmas and _is_passive(sketch, joined, auxiliaries)
        main = _in_form(joined, "pp" if is_passive or "haben" in lemmas else "inf")
        main = main or _in_form(joined, "inf")
    else:
        finite, is_passive = at, False
        main = _in_form(verbs(sketch.words[at].token, _particle(sketch, at)), "fin")
    transitive = [verb for verb in main if "accusative" in verb.frames]
    if not transitive or (auxiliaries and not finite):
        return None
    agreeing = helping.get(finite, transitive[:1]) if finite else ()
    agreement = frozenset().union(*(verb.agreement for verb in agreeing))
    frames = frozenset().union(*(verb.frames for verb in main))
    return _Predicate(transitive[0].lemma, frames, finite, agreement, is_passive)


def _in_form(readings: Sequence[Verb], *forms: str) -> list[Verb]:
    return [verb for verb in readings if not verb.forms.isdisjoint(forms)]


def _is_passive(sketch: Sketch, main: Sequence[Verb], auxiliaries: Sequence[int]) -> bool:
    """With *werden*. Only the network tells *wird vergessen* from the future."""
    if not _in_form(main, "pp") or any(sketch.text(n) == "haben" for n in auxiliaries):
        return False
    marked = any(sketch.words[n].relation == "aux:pass" for n in auxiliaries)
    return marked or not _in_form(main, "inf")


def _particle(sketch: Sketch, at: int) -> str:
    """The separated prefix of a finite verb, however far away and wherever it was attached."""
    particles = by_particle(sketch.words[at].token)
    for n in range(at + 1, len(sketch.words) + 1):
        word, text = sketch.words[n], sketch.text(n)
        is_own = word.head == at
        if is_own and word.relation.startswith("compound"):
            return text
        if text in particles and sketch.text(n + 1) in _CLAUSE_ENDS and word.tag != "NOUN":
            owner = sketch.words.get(word.head)
            is_stray = word.tag == "ADP" and not (owner and text in by_particle(owner.token))
            if is_own or is_stray or sketch.text(n - 1) == ",":
                return text
    return ""
