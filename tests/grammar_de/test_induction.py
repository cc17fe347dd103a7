"""The induction of valency frames: cues, the test on their counts, and the merger."""

import pytest

from grammar_de.compile.verbs.cues import observe
from grammar_de.compile.verbs.induce import dumps, main
from grammar_de.compile.verbs.induction import Evidence, agreement, binomial_tail, induce, reliable
from grammar_de.compile.verbs.lexicon import with_induced
from grammar_de.compile.verbs.valency import ACTIVITY, CHANGE, TRANSITIVE
from grammar_de.compile.verbs.verb import Verb
from ltag.entries import Token
from ltag.lexicography.labels import Labels
from ltag.sketching import Sketched

VERBS = {"warten", "rufen", "anrufen", "freuen", "hoffen", "geben", "hören", "gehören"}


def sketch(grammar, text, confidence=1.0):
    """From words written as `form/head/relation`. The root is the verb."""
    rows = [word.split("/") for word in text.split()]
    return [
        Sketched(
            Token(form, [form], grammar.lookup(form)),
            "VERB" if relation == "root" else "X",
            int(head),
            relation,
            confidence,
        )
        for form, head, relation in rows
    ]


@pytest.mark.parametrize(
    ("text", "verb", "frames"),
    [
        ("er/2/nsubj ruft/0/root", "rufen", {"intransitive"}),
        ("er/2/nsubj ruft/0/root sie/2/obj an/2/compound:prt", "anrufen", {"transitive"}),
        ("er/3/nsubj:pass wird/3/aux:pass gerufen/0/root", "rufen", {"transitive"}),
        ("er/2/nsubj gibt/0/root es/2/obj ihr/2/obl:arg", "geben", {"ditransitive"}),
        (
            "er/2/nsubj freut/0/root sich/2/obj auf/6/case das/6/det Fest/2/obl",
            "freuen",
            {"reflexive", "reflexive_prepositional(auf, acc)"},
        ),
        ("er/2/nsubj wartet/0/root auf/5/case den/5/det Bus/2/obl", "warten", {"intransitive"}),
        ("er/2/nsubj hofft/0/root zu/4/mark siegen/2/xcomp", "hoffen", {"clause(zu)"}),
        (
            "er/2/nsubj hofft/0/root darauf/2/advmod zu/5/mark siegen/2/xcomp",
            "hoffen",
            {"prepositional(auf, acc)"},
        ),
        ("er/2/nsubj:pass gerufen/0/root von/4/case ihr/2/obl", "rufen", {"transitive"}),
    ],
)
def test_a_clause_shows_its_frames(de, text, verb, frames):
    assert list(observe(sketch(de, text), VERBS)) == [(verb, frames)]


@pytest.mark.parametrize(
    ("text", "confidence"),
    [
        ("er/2/nsubj ruft/0/root sie/2/obj", 0.4),
        ("ruft/0/root", 1.0),
        ("es/2/nsubj gehört/0/root", 1.0),
    ],
    ids=["unsure", "no subject", "two lemmas"],
)
def test_a_doubtful_clause_shows_nothing(de, text, confidence):
    assert not list(observe(sketch(de, text, confidence), VERBS))


def test_the_binomial_tail():
    assert binomial_tail(2, 3, 0.5) == pytest.approx(0.5)
    assert binomial_tail(0, 5000, 0.01) == pytest.approx(1)


def test_a_frame_must_be_commoner_than_among_verbs_that_lack_it():
    evidence = Evidence()
    for verb, datives, clauses in [("sehen", 10, 1000), ("trotzen", 6, 8), ("kosen", 3, 200)]:
        for number in range(clauses):
            evidence.add(verb, ["dative"] if number < datives else [])
    assert induce(evidence, {"sehen": {"transitive"}}) == {"trotzen": {"dative"}}


def test_a_frame_that_the_lists_deny_is_dropped_for_every_verb():
    induced = {"a": {"dative", "prepositional(in, dat)"}, "b": {"dative", "prepositional(in, dat)"}}
    assert reliable(induced, {"a": {"dative"}}) == {"a": {"dative"}, "b": {"dative"}}


def test_agreement_counts_the_given_verbs():
    induced = {"a": {"dative", "transitive"}, "b": {"dative"}}
    written = {"a": {"dative", "reflexive", "clause(zu)"}}
    assert agreement(induced, written, ["a"]) == (1, 2, 3)
    assert agreement(induced, written, ["a"], "clause") == (0, 0, 1)


def test_the_list_reads_back():
    labels = Labels(dumps({"warten": {"prepositional(auf, acc)"}}, ["a.txt.gz"]))
    assert labels.of("warten") == ["prepositional(auf, acc)"]


def test_an_unlisted_verb_gains_any_frame_with_its_auxiliary():
    verb = Verb("", "enteilen")
    merged = with_induced({verb: (CHANGE,)}, Labels("dative: enteilen"), ())
    assert merged[verb] == (CHANGE, "dative [perfect=sein passive=-]")


def test_a_listed_verb_keeps_its_objects():
    verb = Verb("", "holen")
    induced = Labels(
        "intransitive: holen\nditransitive: holen\nprepositional(aus, dat): holen\n"
        "accusative_prepositional(aus, dat): holen"
    )
    assert with_induced({verb: (TRANSITIVE,)}, induced, {verb})[verb] == (
        TRANSITIVE,
        "accusative_prepositional(aus, dat) [perfect=haben]",
    )
    assert with_induced({verb: (ACTIVITY,)}, Labels("intransitive: holen"), ())[verb] == (ACTIVITY,)


def test_the_command_reports_a_missing_model(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["--corpus", "none", "--model", str(tmp_path / "lost.npz")])
    assert "lost.npz" in capsys.readouterr().err
