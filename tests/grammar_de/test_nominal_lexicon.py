"""The German nouns, names, adjectives and numerals: their readings, and how they are compiled."""

import re
from itertools import product
from pathlib import Path

import pytest

import grammar_de
import ltag
from grammar_de.compile.__main__ import main
from grammar_de.compile.corpus import count
from grammar_de.compile.declension import decline, from_principal_parts, standardise
from grammar_de.compile.homographs import admit
from grammar_de.compile.lemmas import decode
from grammar_de.compile.numerals import spell
from grammar_de.compile.sources import Sources
from grammar_de.compile.wiktionary import Wiktionary, parse_rows
from ltag.lexicography.labels import Labels
from ltag.lexicon import try_unify

HOME = Path(grammar_de.__file__).parent
FILES = (
    "morphology/nouns morphology/adjectives unknown-words "
    "lexicon/nouns lexicon/names lexicon/adjectives lexicon/adverbs lexicon/numerals"
)
CLASSES = {
    "N": "noun time_noun month measure_noun container_noun quantity_noun title_noun "
    "number_noun address_noun naming_noun",
    "Name": "first_name surname place_name name_with_article other_name",
    "A": "adjective adjectival_noun quantifying_adjective",
    "Other": "adjective_with(c) adjective_with_preposition(p,c) adjective_with_clause adverb(k) "
    "focus_particle degree_adverb numeral_adverb modal_particle pronominal_adjective joining_form",
    "Num": "numeral",
}
CASES = ("nom", "gen", "dat", "acc")


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    """The lexicon under a grammar of one tree for each part of speech."""
    lines = [f'include "{(HOME / name).as_posix()}.ltag"' for name in FILES.split()]
    for tree, classes in CLASSES.items():
        lines += [f"tree {tree} {{ S(X<>) }}", *(f"class {c}: {tree}" for c in classes.split())]
    path = tmp_path_factory.mktemp("lexicon") / "grammar.ltag"
    path.write_text("\n".join(lines), encoding="utf-8")
    return ltag.load(path)


def allows(words, word, tree, features):
    wanted = ltag.read_features(f"[{features}]")
    entries = [entry for entry in words.lookup(word) if entry.selects == tree]
    return any(try_unify(entry.features, wanted) is not None for entry in entries)


def readings(words, word, gender):
    return {
        f"{case}.{number}"
        for case, number in product(CASES, ("sg", "pl"))
        if allows(words, word, "N", f"case={case} num={number} gen={gender}")
    }


@pytest.mark.parametrize(
    ("gender", "table"),
    [
        ("m", "Hund Hunds|Hundes Hund|Hunde Hund Hunde Hunden"),
        ("m", "Fuß Fußes Fuß|Fuße Fuß Füße Füßen"),
        ("m", "Wagen Wagens Wagen Wagen Wagen Wagen"),
        ("m", "Vogel Vogels Vogel Vogel Vögel Vögeln"),
        ("m", "Staat Staats|Staates Staat|Staate Staat Staaten Staaten"),
        ("m", "Herr Herrn Herrn Herrn Herren Herren"),
        ("m", "Student Studenten Studenten Studenten Studenten Studenten"),
        ("m", "Bauer Bauern Bauern Bauern Bauern Bauern"),
        ("m", "Name Namens Namen Namen Namen Namen"),
        ("f", "Hand Hand Hand Hand Hände Händen"),
        ("f", "Gabel Gabel Gabel Gabel Gabeln Gabeln"),
        ("f", "Ärztin Ärztin Ärztin Ärztin Ärztinnen Ärztinnen"),
        ("n", "Amt Amts|Amtes Amt|Amte Amt Ämter Ämtern"),
        ("n", "Auge Auges Auge Auge Augen Augen"),
        ("n", "Auto Autos Auto Auto Autos Autos"),
        ("n", "Museum Museums Museum Museum Museen Museen"),
        ("n", "Herz Herzens Herzen|Herz Herz Herzen Herzen"),
        ("f", "Blorfung Blorfung Blorfung Blorfung Blorfungen Blorfungen"),
    ],
)
def test_each_form_has_exactly_its_readings(words, gender, table):
    *singular, plural, dative = (cell.split("|") for cell in table.split())
    cells = {f"{case}.sg": forms for case, forms in zip(CASES, singular, strict=True)}
    cells |= {f"{case}.pl": dative if case == "dat" else plural for case in CASES}
    for form in {form for forms in cells.values() for form in forms}:
        assert readings(words, form, gender) == {name for name in cells if form in cells[name]}


@pytest.mark.parametrize(
    ("word", "genders"),
    [
        ("See", "mf"),
        ("Leiter", "mf"),
        ("Teil", "mn"),
        ("Mensch", "m"),
        ("Tag", "m"),
        ("Butter", "f"),
    ],
)
def test_real_homographs_stay_and_rare_ones_go(words, word, genders):
    assert "".join(gender for gender in "mfn" if readings(words, word, gender)) == genders


@pytest.mark.parametrize(
    ("word", "tree", "good", "bad"),
    [
        ("Mutes", "N", "s=+", "s=-"),
        ("Studenten", "N", "case=gen num=sg s=-", "s=+"),
        ("Leuten", "N", "case=dat num=pl", "num=sg"),
        ("Tisch", "N", "sem=thing count=+", "count=-"),
        ("Wein", "N", "count=-", "sem=human"),
        ("Wein", "N", "sem=thing", "count=+"),
        ("Blorfs", "N", "case=dat num=pl", "num=pl s=+"),
        ("Service", "N", "case=gen num=sg", "num=pl"),
        ("70ern", "N", "case=dat num=pl", "case=nom"),
        ("Brinkmann", "Name", "case=nom", "num=pl"),
        ("Ökonomin", "N", "sem=human", "sem=thing"),
        ("Zwergdächern", "N", "gen=n case=dat num=pl", "case=nom"),
        ("Strasse", "N", "gen=f", "gen=m"),
        ("Aepfel", "N", "num=pl", "num=sg"),
        ("Annas", "Name", "case=gen s=+ gen=f", "case=nom"),
        ("Marx'", "Name", "case=gen s=+", "case=dat"),
        ("Niederlanden", "Name", "case=dat num=pl", "case=nom"),
        ("gutem", "A", "infl=[case=dat gen=n decl=strong]", "infl=[decl=weak]"),
        ("guten", "A", "infl=[case=gen num=sg gen=m decl=strong]", "infl=[case=nom num=sg]"),
        ("Gute", "A", "capital=+", "capital=-"),
        ("besser", "A", "form=pred degree=cmp", "form=attr"),
        ("höchsten", "A", "form=am", "degree=pos"),
        ("ältesten", "A", "degree=sup", "degree=cmp"),
        ("dunkle", "A", "degree=pos", "form=pred"),
        ("teurere", "A", "degree=cmp", "degree=pos"),
        ("neuere", "A", "degree=cmp", "degree=pos"),
        ("nahe", "A", "form=pred", "degree=cmp"),
        ("dritte", "A", "form=attr", "form=pred"),
        ("Berliner", "A", "form=attr infl=[case=dat]", "capital=+"),
        ("Beamter", "A", "infl=[case=nom decl=strong]", "infl=[decl=weak]"),
        ("blorfige", "A", "form=attr", "form=pred"),
        ("zweier", "Num", "case=gen", "case=dat"),
    ],
)
def test_features(words, word, tree, good, bad):
    assert allows(words, word, tree, good)
    assert not allows(words, word, tree, bad)


@pytest.mark.parametrize("word", ["Studentes", "Fraus", "hoche", "guteste", "gehte"])
def test_wrong_forms_are_not_guessed(words, word):
    assert words.lookup(word) == []


@pytest.mark.parametrize("word", ["Wagen", "Frau", "Müttern", "schönen", "Bonn", "Blorfungen"])
def test_morphology_gives_one_entry(words, word):
    assert len(words.lookup(word)) == 1


@pytest.mark.parametrize("word", ["siebenundneunzig", "hundertzwei", "1.000", "3,5", "tausendzwei"])
def test_numerals(words, word):
    assert [entry.selects for entry in words.lookup(word)] == ["Num"]


def test_numbers_are_spelled():
    assert [spell(n) for n in (16, 31, 101_000)] == [
        "sechzehn",
        "einunddreißig",
        "einhunderteintausend",
    ]


def test_there_are_fifty_thousand_nouns():
    text = (HOME / "lexicon" / "nouns.ltag").read_text(encoding="utf-8")
    assert len(set(re.findall(r"(?<= )[A-ZÄÖÜ][\w-]+", re.sub(r"\(.*?\)", "", text)))) > 50_000


@pytest.mark.parametrize(
    ("entry", "gender", "expected"),
    [
        ("Kind/Kindes|Kinds/Kinder", "n", [("noun_es_er", {})]),
        ("Hand/Hand/Hände", "f", [("noun_0_e", {"plural": ("Hände",)})]),
        ("Bär/Bären/Bären", "m", [("noun_en_en", {})]),
        ("Mai/Mais|Mai/-", "m", [("noun_s", {}), ("noun_0", {})]),
    ],
)
def test_only_what_the_paradigm_cannot_predict_is_listed(entry, gender, expected):
    assert decline(standardise(from_principal_parts(entry, gender), count([]))) == expected


def test_a_gender_that_the_corpus_lacks_is_dropped_unless_it_is_listed():
    both = [from_principal_parts("Tor/Tors/Tore", gender) for gender in "mn"]

    def kept(listed):
        lists = {"noun-forms": Labels(listed), "names": Labels()}
        sources = Sources(Wiktionary(), {}, {}, set(), count(["Er sah das alte Tor."] * 9), lists)
        return [reading.gender for reading in admit(both, sources, set())]

    assert kept("") == ["n"]
    assert kept("homograph: Tor") == ["n", "m"]


def test_rows_are_sorted_into_nouns_and_names():
    found = parse_rows(
        [
            {"lemma": "Leute", "pos": "Substantiv", "nominativ plural": "Leute"},
            {"lemma": "Bonn", "pos": "Substantiv,Toponym"},
            {"lemma": "-ung", "pos": "Affix,Substantiv,Suffix"},
        ]
    )
    assert [reading.lemma for reading in found.nouns + found.places] == ["Leute", "Bonn"]


def test_the_table_of_lemmas_is_decoded():
    data = b"SMFC1\0\2" + b"\0\4rote\1\0" + b"\4\1m\xfe"
    assert decode(data) == {"rote": "rot", "rotem": "rot"}


def test_a_wrong_source_is_reported(tmp_path, capsys):
    wrong = tmp_path / "wrong.whl"
    wrong.write_text("no archive")
    options = ("--nouns", "--simplemma", "--names", "--corpora")
    with pytest.raises(SystemExit):
        main([part for option in options for part in (option, str(wrong))])
    assert "is not a wheel of `german-nouns`" in capsys.readouterr().err
