"""De Lima's formulas, and what the smoothed model adds, on counts that can be checked by eye."""

import pytest

from grammar_de.roles.backoff import back_off
from grammar_de.roles.counts import Counts
from grammar_de.roles.rules import Collected
from grammar_de.roles.smoothing import PLAIN_SHAPE, smooth
from grammar_de.roles.words import Noun

SORTS = {"Ökonom": "human", "Spieler": "human", "Arzt": "human", "es": "pronoun", "sie": "pronoun"}


def noun(lemma):
    return Noun(lemma, SORTS.get(lemma, "unclassed"))


def training(first, verb, second, x, rule="agreement"):
    """Her tuple (n1, v, n2, x)."""
    subject, object_ = (first, second) if x else (second, first)
    return Collected(noun(subject), verb, noun(object_), bool(x), rule, PLAIN_SHAPE)


COUNTS = Counts.of(
    {
        training("Ausstellung", "zeigen", "Bild", 1): 2,
        training("Bild", "zeigen", "Ausstellung", 0): 1,
        training("Bild", "zeigen", "Ausstellung", 1): 1,
        training("Ausstellung", "zeigen", "Beispiel", 1): 3,
        training("Film", "zeigen", "Spektrum", 1): 2,
        training("Spektrum", "zeigen", "Linie", 1): 1,
        training("es", "zeigen", "Linie", 1): 6,
        training("Rate", "erwarten", "Ökonom", 0): 3,
        training("Ökonom", "erwarten", "Umsatz", 1): 1,
        training("Bild", "zeigen", "Ausstellung", 1, "default"): 50,
        training("Bild", "malen", "Arzt", 0, "passive-agent"): 5,
    }
)


@pytest.mark.parametrize(
    ("triple", "level", "count", "total"),
    [
        ("Ausstellung zeigen Bild", "P3", 3, 4),  # f_so joins both orders.
        ("Bild zeigen Ausstellung", "P3", 1, 4),
        ("Ausstellung zeigen Spektrum", "P2", 6 + 2, 6 + 1 + 1 + 2),
        ("Spektrum zeigen Ausstellung", "P2", 1 + 1, 10),
        ("Karte zeigen Beispiel", "P2", 3, 3),
        ("Karte zeigen Weg", "P1", 15, 16),
        ("Karte erwarten Weg", "P1", 1, 4),
        ("Ausstellung zeigen es", "P2", 6, 7),  # The six of *es* are not used.
        ("es zeigen Spektrum", "P2", 2, 3),
        ("es zeigen Linie", "P2", 7, 7),  # There is no P3 with a pronoun.
        ("Karte erwarten es", "P1", 1, 4),
    ],
)
def test_her_levels(triple, level, count, total):
    first, verb, second = triple.split()
    decision = back_off(COUNTS, noun(first), verb, noun(second))
    assert (decision.level, decision.probability) == (level, count / total)
    assert (level, count, total, count / total) in decision.evidence
    assert decision.subject_first == (count / total >= 0.5)


def test_a_verb_without_her_training_tuples_has_its_subject_first():
    decision = back_off(COUNTS, noun("Bild"), "malen", noun("Arzt"))
    assert (decision.level, decision.probability) == ("P0", 1.0)


def test_a_tie_goes_to_the_first_noun():
    counts = Counts.of([training("A", "sehen", "B", 1), training("A", "sehen", "B", 0)])
    decision = back_off(counts, noun("B"), "sehen", noun("A"))
    assert (decision.probability, decision.subject_first) == (0.5, True)


@pytest.mark.parametrize("model", [back_off, smooth])
def test_two_pronouns_are_not_considered(model):
    assert model(COUNTS, noun("sie"), "zeigen", noun("es")) is None


PLAYER, BALL = Noun("Spieler", "human", "m"), Noun("Ball", "thing", "m")
GAMES = Counts.of(
    {
        Collected(PLAYER, "werfen", BALL, True, "case-nominative", PLAIN_SHAPE): 30,
        Collected(PLAYER, "werfen", BALL, False, "case-nominative", PLAIN_SHAPE): 10,
    }
)


@pytest.mark.parametrize(
    ("subject", "verb", "object_", "level"),
    [
        (PLAYER, "werfen", BALL, "P3"),
        (PLAYER, "werfen", Noun("Ding"), "P2"),
        (Noun("Tennisspieler", "human", "m"), "werfen", Noun("Fußball", "thing", "m"), "head"),
        (Noun("Tennisspielerin", "human", "f"), "werfen", Noun("Ding"), "head"),
        (Noun("Frau", "human", "f"), "werfen", Noun("Dose", "thing", "f"), "sort"),
        (PLAYER, "fangen", BALL, "noun"),
    ],
)
def test_each_further_level_finds_the_subject_in_either_order(subject, verb, object_, level):
    ahead, behind = smooth(GAMES, subject, verb, object_), smooth(GAMES, object_, verb, subject)
    assert (ahead.level, ahead.subject_first) == (level, True)
    assert (behind.level, behind.subject_first) == (level, False)


@pytest.mark.parametrize(
    "other",
    [Noun("Krawall", "abstract", "m"), Noun("Kaball", "thing", "m"), Noun("Eisball", "thing", "n")],
)
def test_a_head_has_the_gender_of_its_compound_and_a_word_before_it(other):
    assert GAMES.head(other) == other.lemma


def test_one_tuple_does_not_overturn_the_usual_order():
    usual = {training(f"A{n}", "sehen", f"B{n}", 1): 1 for n in range(100)}
    counts = Counts.of({**usual, training("Frau", "sehen", "Mann", 1): 1})
    triple = noun("Kind"), "sehen", noun("Frau")
    assert not back_off(counts, *triple).subject_first
    assert smooth(counts, *triple).subject_first


@pytest.mark.parametrize("model", [back_off, smooth])
def test_with_no_counts_the_subject_comes_first(model):
    decision = model(Counts.of([]), BALL, "werfen", PLAYER)
    assert (decision.level, decision.subject_first) == ("P0", True)
