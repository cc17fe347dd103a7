"""The English open-class lexicon: how it is compiled, and what the grammar makes of it."""

import gzip
import io
import re
import tarfile
import zipfile
from collections import Counter
from pathlib import Path

import pytest

import grammar_en
import ltag
from grammar_en.compile.__main__ import main
from grammar_en.compile.census import Census, read_census
from grammar_en.compile.inflections import MEMBER, parse_table, read_table
from grammar_en.compile.lexicon import compile_lexicon
from grammar_en.compile.paradigms import inflect
from grammar_en.compile.sources import Sources
from grammar_en.compile.wordnet import Sense, read_wordnet
from ltag.lexicography.labels import Labels, read_lists
from ltag.lexicography.writer import Word, dumps

HOME = Path(grammar_en.__file__).parent
FILES = ("nouns", "verbs", "adjectives", "adverbs", "names")


def compiled(table="", wordnet=None, census=None, **lists):
    """The words of each file, by lemma, from tiny sources."""
    labels = {name: Labels(lists.get(name, "")) for name in (*FILES, "excluded", "forms")}
    sources = Sources(parse_table(table), wordnet or {}, census or Census(), labels)
    return {
        name: {word.lemma: word for word in words}
        for name, words in compile_lexicon(sources).items()
    }


def generated(name):
    """The paradigm, lemma and given cells of each lexeme in a generated file."""
    text = (HOME / "lexicon" / f"{name}.ltag").read_text(encoding="utf-8")
    for paradigm, body in re.findall(r"^words(?: as (\w+))?:[^{]*\{([^}]*)\}", text, re.MULTILINE):
        for lemma, cells in re.findall(r"(\w+)(?:\(([^)]*)\))?", body):
            pairs = (cell.split("=") for cell in cells.split())
            yield paradigm, lemma, {cell: tuple(forms.split("|")) for cell, forms in pairs}


class TestAdmission:
    @pytest.mark.parametrize(
        ("verb_count", "listed", "admitted"),
        [(1, "", False), (3, "", False), (10, "", True), (0, "transitive: dog", True)],
    )
    def test_a_second_class_is_frequent_or_listed(self, verb_count, listed, admitted):
        wordnet = {("dog", "noun"): [Sense(40, "animal")], ("dog", "verb"): [Sense(verb_count)]}
        table = "dog,noun,dogs\ndog,verb,dogged,,dogging,dogs"
        lexicon = compiled(table, wordnet, verbs=listed)
        assert "dog" in lexicon["nouns"]
        assert ("dog" in lexicon["verbs"]) is admitted

    def test_a_plural_is_no_lemma(self):
        wordnet = {("arm", "noun"): [Sense(5)], ("arms", "noun"): [Sense(5)]}
        assert list(compiled("arm,noun,arms\narms,noun,arms", wordnet)["nouns"]) == ["arm"]

    def test_a_listed_plural_displaces_its_singular(self):
        wordnet = {("jean", "noun"): [Sense(5)]}
        lexicon = compiled("jean,noun,jeans", wordnet, nouns="plural_only: jeans")
        assert list(lexicon["nouns"]) == ["jeans"]

    def test_a_listed_comparative_does_not_displace_its_positive(self):
        wordnet = {("old", "adjective"): [Sense(5)]}
        lexicon = compiled("old,adj,elder,eldest", wordnet, adjectives="everyday: elder")
        assert list(lexicon["adjectives"]) == ["elder", "old"]

    def test_no_form_spells_a_closed_class_word(self):
        wordnet = {("doe", "noun"): [Sense(5)]}
        assert not compiled("doe,noun,does", wordnet, excluded="closed: does")["nouns"]

    def test_a_name_that_spells_a_word_must_be_listed(self):
        census = Census(female=("Hope", "Rose", "June"))
        lists = {"nouns": "count: hope rose", "names": "person: Rose\nthing: June"}
        names = compiled(census=census, **lists)["names"]
        assert {name: word.uses for name, word in names.items()} == {
            "June": ("name",),
            "Rose": ("first_name [agr.gender=fem]",),
        }


class TestUses:
    @pytest.mark.parametrize(
        ("row", "topic", "use"),
        [
            ("dog,noun,dogs/dog", "animal", "count [onset=consonant]"),
            (
                "postman,noun,postmen",
                "person",
                "count [human=+ agr.gender=masc|fem onset=consonant]",
            ),
            (
                "tea,noun,teas/tea",
                "food",
                "count_or_mass [human=- agr.gender=neut onset=consonant]",
            ),
            ("egg,noun,eggs", "food", "count [human=- agr.gender=neut onset=vowel]"),
            ("zinc,noun,zinc", "substance", "mass [human=- agr.gender=neut onset=consonant]"),
        ],
    )
    def test_noun_defaults(self, row, topic, use):
        lemma = row.split(",")[0]
        assert compiled(row, {(lemma, "noun"): [Sense(1, topic)]})["nouns"][lemma].uses == (use,)

    def test_a_listed_noun_has_its_gender_and_its_clauses(self):
        listed = "count: aunt idea\nfeminine: aunt\nnoun_with_that: idea"
        nouns = compiled(nouns=listed)["nouns"]
        assert nouns["aunt"].uses == ("count [human=+ agr.gender=fem onset=vowel]",)
        assert nouns["idea"].uses[1:] == ("noun_with_that [count=+ onset=vowel]",)

    def test_a_first_name_has_the_gender_with_which_it_ranks_far_higher(self):
        others = tuple(f"Name{number}" for number in range(10))
        census = Census(female=("Ada", "Kim", *others, "Tom"), male=("Tom", "Kim"))
        names = compiled(census=census)["names"]
        assert [names[name].uses for name in ("Ada", "Kim", "Tom")] == [
            (f"first_name [agr.gender={gender}]",) for gender in ("fem", "masc|fem", "masc")
        ]

    def test_listed_frames_replace_wordnets_and_share_their_prepositions(self):
        wordnet = {("talk", "verb"): [Sense(9, frames=frozenset({2, 8}))]}
        listed = "intransitive: talk\nprepositional to: talk\nprepositional about: talk"
        assert compiled("", wordnet, verbs=listed)["verbs"]["talk"].uses == (
            "intransitive(about|to)",
            "prepositional(about|to)",
        )

    def test_a_particle_goes_with_its_own_preposition(self):
        listed = (
            "needs_complement: look\n"
            "particle_prepositional up+to: look\nparticle_prepositional down+on: look"
        )
        assert compiled(verbs=listed)["verbs"]["look"].uses == (
            "particle_prepositional(down, on)",
            "particle_prepositional(up, to)",
        )

    def test_a_verb_with_an_infinitive_refuses_it_as_an_adjunct(self):
        listed = "ambitransitive: try\nsubject_control: try"
        uses = compiled(verbs=listed)["verbs"]["try"].uses
        assert uses == ("intransitive(infinitive)", "transitive", "subject_control")

    def test_a_narrower_frame_replaces_the_usual_one(self):
        lexicon = compiled(
            verbs="transitive: lack\nno_passive: lack",
            adjectives="predicative_only: afraid\nadjective_prepositional of: afraid",
        )
        assert lexicon["verbs"]["lack"].uses == ("no_passive",)
        assert [use.split()[0] for use in lexicon["adjectives"]["afraid"].uses] == [
            "predicative_only(of)",
            "adjective_prepositional(of)",
        ]

    def test_an_unlisted_participle_is_an_unlikely_adjective(self):
        table = "kill,verb,killed,,killing,kills\nkilled,adj,,\nred,adj,,"
        wordnet = {(lemma, "adjective"): [Sense(5)] for lemma in ("killed", "red")}
        words = compiled(table, wordnet)["adjectives"]
        assert [lemma for lemma, word in words.items() if "weight" in word.uses[0]] == ["killed"]

    def test_a_faulty_adjective_label_is_reported(self):
        with pytest.raises(ValueError, match="no adjective has the use 'toug'"):
            compiled(adjectives="toug: easy")

    @pytest.mark.parametrize(
        ("listed", "message"),
        [
            ("raising: seem\nsubject_control: seem", "both raising and subject_control"),
            ("transitiv: seem", "no verb has the use 'transitiv'"),
            ("needs_complement: seem", "has no frame"),
            ("transitive seem", ":1: expected"),
        ],
    )
    def test_a_faulty_list_is_reported(self, listed, message):
        with pytest.raises(ValueError, match=message):
            compiled(verbs=listed)


class TestForms:
    @pytest.mark.parametrize(
        ("row", "cells"),
        [
            ("carry,verb,carried,,carrying,carries", {}),
            ("stop,verb,stopped,,stopping,stops", {"stem": ("stopp",)}),
            ("eat,verb,ate,eaten,eating,eats", {"past": ("ate",), "ppart": ("eaten",)}),
            ("learn,verb,learned/learnt,learnt,learning,learns", {"past": ("learned", "learnt")}),
        ],
    )
    def test_only_unpredictable_cells_are_given(self, row, cells):
        lemma = row.split(",")[0]
        assert compiled(row, verbs=f"transitive: {lemma}")["verbs"][lemma].cells == cells

    def test_a_correction_replaces_the_tables_form(self):
        lists = {"verbs": "intransitive: run", "forms": "ppart: run=run"}
        word = compiled("run,verb,ran,ran,running,runs", **lists)["verbs"]["run"]
        assert inflect("run", "verb", word.cells)["ppart"] == ("run",)

    def test_notation(self):
        eat = Word("eat", ("transitive",), "verb", {"past": ("ate",), "ppart": ("eaten",)})
        text = dumps([eat, Word("bake", ("transitive",), "verb")], "grammar_en")
        assert text.endswith("words as verb: transitive {\n  bake eat(past=ate ppart=eaten)\n}\n")


class TestSources:
    @pytest.fixture
    def folder(self, tmp_path):
        with zipfile.ZipFile(tmp_path / "table.whl", "w") as wheel:
            wheel.writestr(MEMBER, gzip.compress(b"ski,verb,skied/ski'd,,skiing,skis\n"))
        with tarfile.open(tmp_path / "names.tar.gz", "w:gz") as sdist:
            for name in ("female.first", "male.first", "all.last"):
                member = tarfile.TarInfo(f"names/dist.{name}")
                member.size = len(data := b"MCCOY 1.0 1.0 1\n")
                sdist.addfile(member, io.BytesIO(data))
        files = {
            "cntlist.rev": "ski%2:38:00:: 1 7\n",
            "index.verb": "  1 licence\nski v 1 0 1 1 01\n",
            "data.verb": "01 38 v 02 ski 0 skim 0 001 @ 02 v 0000 02 + 02 00 + 08 02 | gloss\n",
            "index.noun": "paris n 1 0 1 0 01\n",
            "data.noun": "01 15 n 01 Paris 0 000 | a city\n",
        }
        for suffix in ("noun", "verb", "adj", "adv"):
            files = {f"index.{suffix}": "", f"data.{suffix}": ""} | files
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        return tmp_path

    def test_readers(self, folder):
        assert read_table(folder / "table.whl")["ski", "verb"]["past"] == ("skied",)
        assert read_census(folder / "names.tar.gz").surnames == ("McCoy",)
        assert read_wordnet(folder) == {("ski", "verb"): [Sense(7, frames=frozenset({2}))]}

    def run(self, folder, wheel):
        paths = {"lemminflect": wheel, "wordnet": ".", "names": "names.tar.gz", "output": "out"}
        main([f"--{option}={folder / path}" for option, path in paths.items()])

    def test_the_command_writes_every_file(self, folder):
        self.run(folder, "table.whl")
        assert {path.stem for path in (folder / "out").iterdir()} == set(FILES)

    def test_the_command_names_a_wrong_source(self, folder, capsys):
        with pytest.raises(SystemExit, match="2"):
            self.run(folder, "names.tar.gz")
        assert "names.tar.gz is not a wheel of lemminflect" in capsys.readouterr().err


class TestGeneratedFiles:
    @pytest.mark.parametrize("name", FILES)
    def test_each_lemma_appears_once_and_no_listed_word_is_missing(self, name):
        counts = Counter(lemma for _, lemma, _ in generated(name))
        assert [lemma for lemma, count in counts.items() if count > 1] == []
        assert read_lists(HOME / "compile" / "lists")[name].words() <= set(counts)


@pytest.fixture(scope="module")
def english():
    return ltag.load("en")


def known(english, word):
    return [entry for entry in english.lookup(word) if not entry.guessed]


class TestGrammar:
    @pytest.mark.parametrize("name", FILES)
    def test_the_grammar_spells_every_form_as_the_compiler_expects(self, english, name):
        missing = [
            (lemma, form)
            for paradigm, lemma, given in generated(name)
            for forms in [(lemma,), *(inflect(lemma, paradigm, given).values() if paradigm else ())]
            for form in forms
            if lemma not in {entry.lemma for entry in known(english, form)}
        ]
        assert missing == []

    @pytest.mark.parametrize(
        ("word", "lemmas"),
        [
            ("postmen", {"postman"}),
            ("kittens", {"kitten"}),
            ("sandwiches", {"sandwich"}),
            ("dogs", {"dog"}),
            ("bitten", {"bite"}),
            ("leaves", {"leaf", "leave"}),
            ("bigger", {"big"}),
            ("older", {"old"}),
            ("does", {"do"}),
        ],
    )
    def test_lemmas(self, english, word, lemmas):
        assert {entry.lemma for entry in known(english, word)} == lemmas

    @pytest.mark.parametrize("word", ["postmans", "eated", "runned", "sheeps", "advices", "tabled"])
    def test_forms_that_no_entry_has(self, english, word):
        assert known(english, word) == []

    @pytest.mark.parametrize(
        ("good", "bad"),
        [
            ("The cat drinks milk.", "The cat drinks bottle."),
            ("The cat sleeps every night.", "The cat sleeps every basket."),
            ("The cat chases the mouse.", "The cat arrives the mouse."),
            ("The nurse who sings smiles.", "The nurse which sings smiles."),
            ("The boy has run.", "The boy has ran."),
        ],
    )
    def test_a_lexical_fact_separates_twins(self, english, good, bad):
        assert english.parse(good).count > 0
        assert english.parse(bad).count == 0
