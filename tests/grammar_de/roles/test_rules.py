"""The rules, on shallow parses that are given here. Every bare phrase is labelled `obl`."""

import pytest

from grammar_de.roles.clauses import find_clauses
from grammar_de.roles.collecting import sketch_of
from grammar_de.roles.rules import collect
from ltag.grammar import engine_of
from ltag.parsing import words_of
from ltag.sketching import Sketched

CODES = {
    "a": ("ADJ", "amod"),
    "c": ("ADP", "case"),
    "d": ("DET", "det"),
    "e": ("PROPN", "obl"),
    "g": ("NOUN", "nmod"),
    "j": ("NOUN", "conj"),
    "k": ("CCONJ", "cc"),
    "m": ("SCONJ", "mark"),
    "n": ("NOUN", "obl"),
    "p": ("PRON", "obl"),
    "r": ("VERB", "acl:relcl"),
    "s": ("VERB", "ccomp"),
    "t": ("ADP", "compound:prt"),
    "v": ("VERB", "root"),
    "w": ("ADV", "advmod"),
    "x": ("AUX", "aux"),
    "z": ("PUNCT", "punct"),
}


def tuples(de, text, arcs):
    """As she writes them: n1, v, n2, x, and then the rule."""
    engine = engine_of(de)
    tokens = engine.tokenizer.read(words_of(engine, text.split())[1])
    words = [
        Sketched(token, CODES[arc[0]][0], int(arc[1:]), CODES[arc[0]][1], 1.0)
        for token, arc in zip(tokens, arcs.split(), strict=True)
    ]
    lines = []
    for found in map(collect, find_clauses(sketch_of(de, words))):
        nouns = [noun.lemma if noun else "-" for noun in (found.subject, found.object)]
        first, second = nouns if found.subject_first else nouns[::-1]
        lines.append(f"{first} {found.verb} {second} {found.subject_first:d} {found.rule}")
    return lines


@pytest.mark.parametrize(
    ("text", "arcs", "expected"),
    [
        (
            "Eine hohe Inflationsrate erwartet die Ökonomin",
            "d3 a3 n4 v0 d6 n4",
            "Inflationsrate erwarten Ökonomin 1 default",
        ),
        (
            "Eine hohe Inflationsrate erwartet der Ökonom",
            "d3 a3 n4 v0 d6 n4",
            "Inflationsrate erwarten Ökonom 0 case-nominative",
        ),
        (
            "Die Ökonomen erwarten eine hohe Inflationsrate",
            "d2 n3 v0 d6 a6 n3",
            "Ökonom erwarten Inflationsrate 1 agreement",
        ),
        (
            "Die Gesellschaft erwartet in diesem Jahr in Südostasien einen Umsatz",
            "d2 n3 v0 c6 d6 n3 c8 e3 d10 n3",
            "Gesellschaft erwarten Umsatz 1 case-accusative",
        ),
        (
            "In diesem Jahr erwartet die Ökonomin eine hohe Inflationsrate",
            "c3 d3 n4 v0 d6 n4 d9 a9 n4",
            "Ökonomin erwarten Inflationsrate 1 heuristic",
        ),
        (
            "Weil die Ökonomin eine hohe Inflationsrate erwartet",
            "m7 d3 n7 d6 a6 n7 v0",
            "Ökonomin erwarten Inflationsrate 1 heuristic",
        ),
        (
            "Die Rate , die die Ökonomin erwartet",
            "d2 g0 z7 p7 d6 n7 r2",
            "Rate erwarten Ökonomin 1 default",
        ),
        (
            "Die Rate , die die Ökonomen erwarten",
            "d2 g0 z7 p7 d6 n7 r2",
            "Rate erwarten Ökonom 0 agreement",
        ),
        (
            "Er weist die Kritik der Prinzessin , seine Ohren seien zu groß , zurück",
            "p2 v0 d4 n2 d6 g4 z12 d9 n12 x12 w12 a4 z12 w12",
            "er zurückweisen Kritik 1 case-nominative",
        ),
        (
            "Der Mexikanische Verband für Menschenrechte beschuldigt die Behörden",
            "d3 a3 n6 c5 g3 v0 d8 n6",
            "Verband beschuldigen Behörde 1 case-nominative",
        ),
        ("Großen Lärm macht das Kind", "a2 n3 v0 d5 n3", "Lärm machen Kind 0 case-accusative"),
        ("Die Häuser hat die Firma gebaut", "d2 n6 x6 d5 n6 v0", "Haus bauen Firma 0 agreement"),
        (
            "Die Frau gibt dem Kind jeden Tag einen Apfel",
            "d2 n3 v0 d5 n3 d7 n3 d9 n3",
            "Frau geben Apfel 1 case-accusative",
        ),
        (
            "Die Frau und das Kind suchen die Katze",
            "d2 n6 k5 d5 j2 v0 d8 n6",
            "Frau suchen Katze 1 agreement",
        ),
        ("Das Kind macht die Tür auf", "d2 n3 v0 d5 n3 t3", "Kind aufmachen Tür 1 default"),
        ("Mich ärgert das Wetter", "p2 v0 d4 n2", "ich ärgern Wetter 0 agreement"),
        ("Die Katze sah ich", "d2 n3 v0 p3", "Katze sehen ich 0 case-pronoun"),
        (
            "Die Maus wird von der Katze gefangen",
            "d2 n7 x7 c6 d6 n7 v0",
            "Katze fangen Maus 1 passive-agent",
        ),
        ("Die Maus ist gefangen worden", "d2 n4 x4 v0 x4", "- fangen Maus 1 passive"),
        ("um die Tür zu öffnen", "m5 d3 n5 m5 v0", "- öffnen Tür 1 infinitive"),
        ("Die Frau sagt , dass es regnet", "d2 n3 v0 z7 m7 p7 s3", "Frau sagen - 1 clausal-object"),
    ],
)
def test_a_clause_gives_its_tuple(de, text, arcs, expected):
    assert tuples(de, text, arcs) == [expected]


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("Der Wagen gehört Bill", "d2 n3 v0 e3"),
        ("Der Tennisspieler trainiert das ganze Jahr", "d2 n3 v0 d6 a6 n3"),
        ("Morgen trainiert der Tennisspieler", "n2 v0 d4 n2"),
        ("Alle Architekten sollen Hand in Hand arbeiten", "d2 n7 x7 n7 c6 g4 v0"),
        ("Alle Architekten sollen Hand in Hand bauen", "d2 n7 x7 n7 c6 g4 v0"),
        ("Es gibt eine Lösung", "p2 v0 d4 n2"),
        ("Die Frau bleibt eine Freundin", "d2 n3 v0 d5 n3"),
        ("Der Hund beißt der Mann", "d2 n3 v0 d5 n3"),
    ],
)
def test_her_errors_give_no_tuple(de, text, arcs):
    assert tuples(de, text, arcs) == []
