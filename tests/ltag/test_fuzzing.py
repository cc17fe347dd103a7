"""Each reader, given a sample with slips in it, loads it or says where the fault is.

LTAG_FUZZ=100 tries a hundred times as many.
"""

import os
from contextlib import suppress
from pathlib import Path
from random import Random

import foreign
import pytest
from mutating import mutate

import ltag
from ltag.formats.detection import detect
from ltag.formats.sources import Sources
from ltag.reports import saved
from ltag.suites import read_suite

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
ROUNDS = 60 * int(os.environ.get("LTAG_FUZZ", "1"))

TREES = """format 1
include "words.ltag"
start S [mode=ind]
feature num = sg|pl
features third(n=sg) = [agr=[per=3 num=$n]]
fragment subject(case) { S(NP_0![case=$case ?agr]:nsubj VP); NP_0 < VP }
family verb {
  "A clause."
  use subject(nom)
  S[mode=ind](VP top[?agr] bot[mode=!inf](V<>[?agr]))
  either { when v=a; name "{}0" } or { VP({NP_1!:obj P<>}); V < NP_1; weight -1 }
  maybe { VP@NA }
  accept "dogs bark" first "nsubj(2,1)" count 2
}
tree noun { NP[?agr](N<>[?agr]) }
tree often { VP_r@SA(often)(Ad<>@weight(1) VP_f*) }
tree gap { { S_q@NA(NP_w!~i S_f*) NP_t~i("it" ε) }; }
family nouns: noun
tag N { [agr.num=pl] -> NOUN Number=Plur; form "(.*)s" -> lemma "\\1" }
reject "dogs barks"
"""
WORDS = """paradigm v {
  spell "e" + "s" -> "es" after "[st]"
  stem = lemma - "e"|"en"
  plural = lemma [...third(pl)]
  singular = stem + "s" [...third]
}
class plain(n): nouns [agr.num=$n]|[agr.per=1] gloss "thing"
word dogs, "Bär": plain(pl)
words as v: verb, verb P="up" NP_1[case=acc] weight -2 { bark go(singular=goes) }
word often: often
guess "[A-Z].*" : noun
never guess "x+"
compound + "s": v
respell "ae" -> "ä"
token "[0-9]+%"
abbreviation "Dr" before "[A-Z]"
split "dogsbark": "dogs" "bark"
"""
TABLE = """# format 1
sentence\tok\tfirst\tcount\tmost\tstart\tphenomenon\tx_analyses
dogs bark\t1\tnsubj(2,1) root(0,2)\t1\t2\tS\tagreement|plural\t3
dogs barks\t0\t\t\t\t\tagreement\t0
"""
RUN = """# format 1
# A saved run of ltag test

suite a.tsv

sentence dogs bark
  start S
  expected good
  verdict right
  parses 1
  best (verb[bark] noun[dogs]@1)
"""
ITEM = "1@a@formal@none@1@S@dogs bark@@@@1@2@a \\s note@me@2001\n"
PROFILE = {
    "item": "1@dogs bark@1\n2@dogs barks@0\n",
    "relations": "item:\n  i-id :integer :key\n  i-input :string\n  i-wf :integer\n\n"
    "phenomenon:\n  p-id :integer\n  p-name :string\n\n"
    "item-phenomenon:\n  i-id :integer\n  p-id :integer\n",
    "phenomenon": "7@agreement\n",
    "item-phenomenon": "1@7\n",
}


def use_grammar(path):
    grammar = ltag.Grammar(detect(path).read(Sources(), False))
    with suppress(ltag.InputError):  # The start category may be gone.
        for sentence in (
            "dogs often bark",
            "Baer goes up Xs",
            "which painting did you see a copy of",
        ):
            [(parse.derived, parse.dependencies) for parse in grammar.parse(sentence)[:1]]


def use_pairing(path):
    try:
        translator = ltag.load_translator("english", "logic", pairing=path)
    except ltag.InputError as error:
        # With another name for a grammar the file is sound, and only not the one asked for.
        if not error.cause.startswith((f"'{path}' pairs", "'english' is no", "'logic' is no")):
            raise
    else:
        translator.translate("every dog bites some postman")
        translator.reversed().translate("∃ x [ dog (x) ] bark (x)")


PAIRS = (EXAMPLES / "pairings/logic.pairs").read_text("utf-8")
SAMPLES = {
    "ltag": (use_grammar, {"a.ltag": TREES, "words.ltag": WORDS}),
    "tree sets": (use_grammar, {"a.ltag": (EXAMPLES / "tree-sets.ltag").read_text("utf-8")}),
    **{name: (use_grammar, files) for name, files in foreign.SAMPLES.items()},
    "pairs": (use_pairing, {"a.pairs": PAIRS.replace('"../', '"')}),
    "table": (read_suite, {"a.tsv": TABLE}),
    "spreadsheet": (read_suite, {"a.csv": 'Title\nOK;Sentence\n1;"dogs; ""cats"""\n;\n0;bark\n'}),
    "list": (read_suite, {"a.txt": "# format 1\n## Verbs\ndogs bark\n*dogs barks\n?bark\n"}),
    "items": (read_suite, {"item": ITEM * 2}),
    "profile": (read_suite, PROFILE),
    "saved run": (saved.load, {"a.run": RUN}),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_file_with_slips_loads_or_gives_a_located_error(tmp_path, kind):
    (use, files), dice, errors = SAMPLES[kind], Random(1), []
    for name in ("logic.ltag", "quantifiers.ltag") if kind == "pairs" else ():
        foreign.write(tmp_path, {name: (EXAMPLES / name).read_bytes()})
    main = foreign.write(tmp_path, files) / next(iter(files))
    use(main)
    for _ in range(ROUNDS):
        name = dice.choice(list(files))
        foreign.write(tmp_path, {name: mutate(files[name], dice)})
        try:
            use(main)
        except ltag.InputError as error:
            errors.append(error)
        foreign.write(tmp_path, {name: files[name]})
    assert 0 < len(errors) < ROUNDS
    assert [str(error) for error in errors if error.place is None] == []
