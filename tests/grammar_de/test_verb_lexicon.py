"""The German verbs: their forms and frames, and how they are compiled."""

import re
import zipfile
from collections import Counter
from pathlib import Path

import pytest

import grammar_de
import ltag
from grammar_de.compile.verbs.__main__ import main
from grammar_de.compile.verbs.admission import admit, separate
from grammar_de.compile.verbs.conjugation import Conjugator
from grammar_de.compile.verbs.corpus import count_verbs
from grammar_de.compile.verbs.lexicon import infinitive_words
from grammar_de.compile.verbs.sources import Parts, Sources, read_neuters
from grammar_de.compile.verbs.valency import (
    ACTIVITY,
    CHANGE,
    DATIVE_MOTION,
    TRANSITIVE,
    completed,
    default_frames,
    listed_frames,
)
from grammar_de.compile.verbs.verb import Verb
from ltag.lexicography.labels import Labels, read_lists
from ltag.lexicography.paradigms import read_paradigms
from ltag.lexicon import try_unify

HOME = Path(grammar_de.__file__).parent
LISTED = listed_frames(*read_lists(HOME / "compile/verbs/lists/frames").values())
PARADIGMS = read_paradigms(HOME / "morphology/adjectives.ltag", HOME / "morphology/verbs.ltag")


@pytest.fixture(scope="module")
def verbs(tmp_path_factory):
    """The verbs without the syntax: each class is a family of the same name."""
    uses = {
        re.match(r"(\w+)(\(.*?\))?", use).groups("")
        for f in LISTED.values()
        for use in completed(f)
    }
    arities = {name: len(arguments.split(",")) if arguments else 0 for name, arguments in uses}
    lines = ["tree noun { S(N<>) }"]
    for name, arity in arities.items():
        parameters = f"({', '.join('abcd'[:arity])})" if arity else ""
        lines.append(f"family T{name} {{ either {{ S(V<>) }} or {{ S(V<> Prt<>) }} }}")
        lines.append(f"class {name}{parameters}: T{name}")
    files = ["morphology/adjectives", "morphology/verbs", "lexicon/verbs", "lexicon/infinitives"]
    lines += [f'include "{(HOME / name).as_posix()}.ltag"' for name in [*files, "unknown-verbs"]]
    path = tmp_path_factory.mktemp("verbs") / "grammar.ltag"
    path.write_text("\n".join(lines), encoding="utf-8")
    return ltag.load(path)


def has(grammar, word, lemma, features=""):
    wanted = ltag.read_features(f"[{features}]")
    return any(
        entry.lemma == lemma and try_unify(entry.features, wanted) is not None
        for entry in grammar.lookup(word)
    )


@pytest.mark.parametrize(
    ("word", "lemma", "features"),
    [
        ("schläfst", "schlafen", "form=fin per=2 num=sg mood=ind"),
        ("schlafest", "schlafen", "form=fin per=2 num=sg mood=subj"),
        ("schlaf", "schlafen", "form=imp num=sg"),
        ("schlaf", "schlafen", "form=fin per=1 num=sg"),
        ("freu", "freuen", "form=fin per=1 num=sg"),
        ("käm", "kommen", "form=fin per=3 mood=subj"),
        ("schlafe", "schlafen", "form=imp num=sg"),
        ("gib", "geben", "form=imp num=sg"),
        ("hältst", "halten", "form=fin per=2"),
        ("liest", "lesen", "form=fin per=2"),
        ("lasest", "lesen", "form=fin per=2 tense=past"),
        ("fandst", "finden", "form=fin per=2 tense=past"),
        ("fandet", "finden", "form=fin per=2 num=pl tense=past"),
        ("schrien", "schreien", "form=fin num=pl tense=past"),
        ("stünden", "stehen", "form=fin tense=past mood=subj"),
        ("rechnet", "rechnen", "form=fin per=3"),
        ("atmest", "atmen", "form=fin per=2 mood=ind"),
        ("lernt", "lernen", "form=fin per=3"),
        ("reist", "reisen", "form=fin per=2 num=sg"),
        ("sammle", "sammeln", "form=fin per=1"),
        ("sammlest", "sammeln", "form=fin per=2 mood=subj"),
        ("wandern", "wandern", "form=fin per=1 num=pl"),
        ("kniete", "knien", "form=fin tense=past"),
        ("tuende", "tun", "form=attr participle=present"),
        ("weiß", "wissen", "form=fin per=1"),
        ("dächte", "denken", "form=fin mood=subj"),
        ("gesandt", "senden", "form=pp"),
        ("gesendet", "senden", "form=pp"),
        ("studiert", "studieren", "form=pp"),
        ("gehört", "gehören", "form=pp"),
        ("geerntet", "ernten", "form=pp"),
        ("beantragt", "beantragen", "form=pp"),
        ("übersetzt", "übersetzen", "form=pp particle=none"),
        ("übergesetzt", "übersetzen", "form=pp particle=attached"),
        ("anerkannt", "anerkennen", "form=pp"),
        ("schlägt", "vorschlagen", "particle=detached"),
        ("vorzuschlagen", "vorschlagen", "form=zu"),
        ("mitzuteilende", "mitteilen", "form=attr participle=gerundive"),
        ("Reisenden", "reisen", "form=attr capital=+"),
        ("gefahren", "fahren", "perfect=sein"),
        ("gefahren", "fahren", "perfect=haben"),
        ("Vorschlagens", "Vorschlagen", "case=gen gen=n"),
    ],
)
def test_a_form_has_its_reading(verbs, word, lemma, features):
    assert has(verbs, word, lemma, features)


@pytest.mark.parametrize(
    ("word", "lemma", "features"),
    [
        ("schlaft", "schlafen", "form=fin per=3"),
        ("gebe", "geben", "form=imp"),
        ("freu", "freuen", "form=fin per=3"),
        ("wiss", "wissen", "form=fin"),
        ("rechn", "rechnen", ""),
        ("arbeit", "arbeiten", ""),
        ("vorschlag", "vorschlagen", ""),
        ("geschlagen", "vorschlagen", ""),
        ("Schläft", "schlafen", ""),
        ("geschlafen", "schlafen", "perfect=sein"),
        ("gekommen", "kommen", "perfect=haben"),
        ("gefehlt", "fehlen", "passive=+"),
    ],
)
def test_a_form_lacks_a_wrong_reading(verbs, word, lemma, features):
    assert not has(verbs, word, lemma, features)


@pytest.mark.parametrize(
    "word", ["gehte", "geschlaft", "gibe", "gingte", "verläufen", "gestudiert", "weggegeht"]
)
def test_a_wrong_form_is_not_guessed(verbs, word):
    assert not verbs.lookup(word)


def test_new_verbs_are_guessed(verbs):
    for word in ("schnurpsierte", "geschnurpselt"):
        entries = verbs.lookup(word)
        assert entries
        assert all(entry.guessed for entry in entries)


@pytest.mark.parametrize(
    ("word", "features"),
    [
        ("herumgeschnurpst", "form=pp perfect=sein"),
        ("angeschnurpsten", "form=attr participle=past"),
        ("wegzuschnurpsen", "form=zu"),
        ("vorbeischnurpste", "form=fin tense=past particle=attached"),
    ],
)
def test_new_verbs_with_a_particle_are_guessed(verbs, word, features):
    wanted = ltag.read_features(f"[{features}]")
    assert any(try_unify(entry.features, wanted) is not None for entry in verbs.lookup(word))


def test_only_a_verb_that_needs_an_object_gets_a_participle_without_one():
    assert "objectless_participle" in completed((TRANSITIVE,))
    assert "objectless_participle" not in completed((ACTIVITY, TRANSITIVE))


def test_homonyms_keep_their_own_frames(verbs):
    def frames(word):
        return {entry.selects for entry in verbs.lookup(word) if not entry.coanchors}

    assert "Ttransitive" in frames("hängte") - frames("hing")
    assert "Tsituative" in frames("hing") - frames("hängte")


def test_the_generated_file_has_the_listed_frames(verbs):
    for verb, frames in sorted(LISTED.items())[::20]:
        entries = [e for e in verbs.lookup(verb.infinitive) if e.lemma == verb.infinitive]
        assert {"T" + re.match(r"\w+", use)[0] for use in completed(frames)} <= {
            e.selects for e in entries
        }


def test_every_frame_names_its_auxiliary():
    assert all("[perfect=" in use for frames in LISTED.values() for use in frames)


def test_the_verbs_of_the_grammar_itself_are_left_out(verbs):
    for lemma in ("sein", "haben", "werden", "können", "mögen", "liegen", "vorliegen"):
        assert not has(verbs, lemma, lemma)


def conjugator(known="", corrections=""):
    table = {
        "fahren": "fahre,fährst,fährt,fuhr,führe,fahr,gefahren,sein",
        "umfahren": "fahre um,fährst um,fährt um,fuhr um,führe um,fahr um,umgefahren,haben",
        "sagen": "sage,sagst,sagt,sagte,sagte,sag,gesagt,haben",
    }
    sources = Sources(lambda verb: Parts(*table[verb].split(",")), dict.fromkeys(known.split(), ""))
    return Conjugator(sources, PARADIGMS, Labels(corrections))


def test_only_unpredictable_cells_are_written():
    assert conjugator().classify(Verb("an", "sagen")) == ("verb", {})
    cells = {"third": ("fährt",), "past": ("fuhr",), "past_subjunctive": ("führe",)}
    assert conjugator().classify(Verb("um", "fahren")) == ("strong_verb", cells)


def test_an_inseparable_prefix_replaces_ge_and_inherits_corrections():
    _, cells = conjugator(corrections="past=fuhr|fur: fahren").classify(Verb("", "umfahren"))
    assert (cells["pp"], cells["past"]) == (("umfahren",), ("umfuhr", "umfur"))


def test_a_verb_is_admitted_if_in_use_and_confirmed():
    forms = {"ansagen": {"anzusagen"}, "absagen": {"abzusagen"}, "fahren": set(), "sagen": set()}
    counts = Counter(["ansagen", "fahren"])
    admitted = admit(forms, counts, conjugator("sagte gesagt Absagung"))
    assert list(admitted) == [Verb("ab", "sagen"), Verb("an", "sagen")]


def test_the_particle_precedes_zu():
    assert separate("hinzufügen", {"hinzuzufügen"}) == Verb("hinzu", "fügen")
    assert separate("besuchen", {"besucht"}) == Verb("", "besuchen")


def test_a_detached_particle_counts_for_its_verb():
    forms = {"rufen": {"ruft", "ruf"}, "anrufen": {"anruft"}}
    lines = ["Er ruft sie an, wenn sie ruft.", "ruf"]
    assert count_verbs(lines, forms) == {"anrufen": 1, "rufen": 1}


def test_default_frames():
    listed = {Verb("", "rennen"): (CHANGE,)}
    assert default_frames(Verb("", "bemalen"), "haben", listed) == (TRANSITIVE,)
    assert default_frames(Verb("", "hobeln"), "haben", listed) == (ACTIVITY, TRANSITIVE)
    assert default_frames(Verb("weg", "rennen"), "haben", listed) == (CHANGE,)
    assert DATIVE_MOTION in default_frames(Verb("nach", "rennen"), "haben", listed)


def test_an_infinitive_is_no_noun_twice(tmp_path):
    wheel = tmp_path / "nouns.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("german_nouns/nouns.csv", "lemma,genus\nEssen,n\nBraten,m\n")
    words = infinitive_words([Verb("", "essen"), Verb("", "braten")], read_neuters(wheel))
    assert [word.lemma for word in words] == ["Braten"]


def test_a_misspelt_verb_in_a_list_is_an_error():
    with pytest.raises(ValueError, match="no verb"):
        listed_frames(Labels("transitive: vor-schlagen"))


def test_the_command_reports_a_wrong_source(tmp_path, capsys):
    wheel = tmp_path / "nouns.whl"
    wheel.write_text("no archive")
    with pytest.raises(SystemExit, match="2"):
        main(["--german-nouns", str(wheel), "--corpus", "none", "--output", str(tmp_path)])
    assert "not the wheel of german-nouns" in capsys.readouterr().err
