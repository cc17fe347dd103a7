"""`de` with its model, on sentences like those of newspapers and reviews."""

import pytest
import universal

from ltag.judging import own_suites

NEWS = (
    "Der Stadtrat hat am Montag beschlossen, die alte Brücke über den Fluss im kommenden Jahr "
    "für rund drei Millionen Euro zu sanieren."
)
REVIEW = "Das essen war echt lekker aber wir mussten ne Stunde warten :-("


def arcs(result):
    words = ["", *result.tokens]
    return {f"{name}({words[head]},{words[word]})" for name, head, word in result[0].dependencies}


def test_a_long_sentence_has_a_pruned_strict_parse(de):
    result = de.parse(NEWS, robust=True)
    assert (result.status, result.pruned) == ("parsed", True)
    assert arcs(result) >= {
        "nsubj(beschlossen,Stadtrat)",
        "obl(beschlossen,Montag)",
        "xcomp(beschlossen,sanieren)",
        "obj(sanieren,Brücke)",
    }
    whole = de.parse(NEWS)
    assert not whole.pruned and whole.count > result.count
    assert whole.count == de.with_model(None).parse(NEWS).count


def test_a_sentence_with_slips_gets_a_sensible_tree(de):
    result = de.parse(REVIEW, robust=True)
    assert result.status == "partial" and "joined" in result.message
    assert arcs(result) >= {"nsubj(warten,wir)", "aux(warten,mussten)", "cc(warten,aber)"}


def test_robust_parsing_keeps_good_and_bad_apart(de):
    rows = own_suites(de)[0].expectations
    statuses = [de.parse(row.sentence, robust=True).status for row in rows]
    assert statuses == ["parsed" if row.grammatical else "partial" for row in rows]


@pytest.mark.parametrize(
    ("sentence", "wanted"),
    [
        ("Heute scheint er das Buch zu lesen.", "obj(lesen,Buch)"),
        ("Das Kind beginnt zu weinen.", "nsubj(beginnt,Kind)"),
        ("Er ist ein guter Lehrer.", "cop(Lehrer,ist)"),
    ],
)
def test_heads_that_are_not_the_anchor(de, sentence, wanted):
    assert wanted in arcs(de.parse(sentence))


def test_running_text_becomes_valid_conllu(run):
    text = f"{NEWS} Am 3. Mai sagte Dr. Weber: „Im Sommer fangen wir an.“ {REVIEW}\n"
    result = run("parse", "-g", "de", "--robust", "--split", "--format", "conllu", stdin=text)
    assert result.stdout.count("# sent_id") == 3 and universal.faults(result.stdout) == ""
    assert "\tBrücke\tBrücke\tNOUN\t_\tCase=Acc|Gender=Fem|Number=Sing\t" in result.stdout


@pytest.mark.parametrize("rest", ["", " in der kleinen Küche hinter dem alten Laden am Markt"])
def test_pruning_keeps_the_subject_that_the_adviser_wants(de, rest):
    for clause in ("Die Frau liest die Zeitung", "Die Zeitung liest die Frau"):
        result = de.parse(f"{clause}{rest}.", robust=True)
        assert result and arcs(result) >= {"nsubj(liest,Frau)", "obj(liest,Zeitung)"}
