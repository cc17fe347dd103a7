"""A compiled grammar comes back as it was, and data that someone has changed do no harm."""

import json
import pickle
import random
import re
from contextlib import suppress
from pathlib import Path
from zlib import crc32

import pytest

import ltag
from ltag import serialization
from ltag.grammar import definition_of
from ltag.trees import features_of

GRAMMAR = """
start S [mood=!imp]
tree clause { S[mood=ind](NP![agr=?a] VP(V<>[agr=?a])) }
tree noun { NP[agr=?a](N<>[agr=?a]) }
tree adverb { VP_r[?x](VP_f*[?x] Ad<>) }
tree pair { { S_r("so" S_f*) VP_r(VP_g* "too") }; S_f >> VP_r }
word dogs: noun [agr=[per=3 num=pl]]
word bark: clause [agr=[[per=1|2 num=sg] | [num=pl]]]
word often: adverb
"""
SENTENCE = "so dogs bark too often"


@pytest.fixture
def file(tmp_path, monkeypatch):
    """The cache file of the grammar in `tmp_path`."""
    monkeypatch.setenv("LTAG_CACHE", str(tmp_path / "cache"))
    (tmp_path / "grammar.ltag").write_text(GRAMMAR)
    assert ltag.load(tmp_path).parse(SENTENCE)
    [file] = (tmp_path / "cache").iterdir()
    return file


def forged(whole, change):
    """A cache file with other tables or blocks, and a checksum that fits them."""
    header, *parts = whole.split(b"\n", 2)
    data = b"\n".join(change(*parts))
    return json.dumps({**json.loads(header), "data": crc32(data)}).encode() + b"\n" + data


def use(folder):
    grammar = ltag.load(folder)
    for tree in grammar.trees.values():
        str(tree.top(0))
    return [str(parse.derived) for parse in grammar.parse(SENTENCE)]


def test_trees_keep_their_features(de):
    copy = serialization.loads(serialization.dumps(definition_of(de)))
    assert all(features_of(copy.trees[name]) == features_of(t) for name, t in de.trees.items())
    assert all(tree is copy.trees[tree.name] for own in copy.families.values() for tree in own)


def test_a_tree_from_the_cache_can_go_to_another_process(file, tmp_path):
    tree = ltag.load(tmp_path).trees["clause"]
    assert features_of(pickle.loads(pickle.dumps(tree))) == features_of(tree)


def test_the_files_within_a_home_move_with_it(file, tmp_path):
    data = serialization.dumps(definition_of(ltag.load(tmp_path)), tmp_path)
    place = serialization.loads(data, Path("new")).trees["noun"].place
    assert (place.file, place.line) == (str(Path("new/grammar.ltag")), 4)


def test_any_changed_byte_is_noticed(file, tmp_path):
    whole, chance = file.read_bytes(), random.Random(1)
    for _ in range(40):
        damaged = bytearray(whole)
        damaged[chance.randrange(len(whole))] ^= chance.randrange(1, 256)
        file.write_bytes(damaged)
        assert ltag.load(tmp_path).parse(SENTENCE)
        assert file.read_bytes() == whole


def test_forged_graphs_are_refused_or_are_graphs(file, tmp_path):
    def change(tables, blocks):
        blocks = bytearray(blocks)
        for at in chance.sample(range(len(blocks)), chance.choice([1, 1, 3])):
            blocks[at] = chance.choice([chance.randrange(256), blocks[at] ^ 2, blocks[at] ^ 8])
        return tables, blocks

    whole, chance, refused = file.read_bytes(), random.Random(2), 0
    for _ in range(400):
        file.write_bytes(forged(whole, change))
        try:
            use(tmp_path)
        except ltag.GrammarError as error:
            refused += "is damaged; it has been deleted" in str(error) and not file.exists()
    assert refused > 50


def test_forged_words_meet_only_checked_code(file, tmp_path):
    def change(tables, blocks):
        at = chance.randrange(*re.search(rb'"bark\\t.*?]"', tables).span())
        return tables[:at] + chance.choice(pieces) + tables[at + 1 :], blocks

    pieces = [b"", b"9", b"-", b"null", b"[", b"]", b",", b"\\t", b"\\n", b"99999999999"]
    whole, chance = file.read_bytes(), random.Random(4)
    for _ in range(200):
        file.write_bytes(forged(whole, change))
        with suppress(ltag.LtagError, AttributeError, LookupError, TypeError, ValueError):
            use(tmp_path)


def test_forged_tables_give_values_of_the_right_types_or_a_new_compilation(file, tmp_path):
    def change(tables, blocks):
        start, end = chance.choice([m.span() for m in re.finditer(rb'\d+|"\w*"', tables)])
        other = chance.choice([0, 1, 2, 5, -1, 1 << 40, 0.5, None, "S", "", [], [[0]], {}])
        return tables[:start] + json.dumps(other).encode() + tables[end:], blocks

    whole, chance, rebuilt = file.read_bytes(), random.Random(3), 0
    for _ in range(400):
        file.write_bytes(forged(whole, change))
        ltag.load(tmp_path)
        rebuilt += file.read_bytes() == whole
        # A name may now be one that nothing has, which Python's own checks find.
        with suppress(ltag.LtagError, LookupError, ValueError):
            use(tmp_path)
    assert rebuilt > 150


@pytest.mark.parametrize(
    "data",
    [b"", b"[" * 100_000, b"[{},[9999999999999],[[],[],[]]]\n"],
    ids=["empty", "deep", "long"],
)
def test_what_is_no_grammar_is_a_value_error(data):
    with pytest.raises(ValueError, match=r"Expecting|damaged|length"):
        serialization.loads(data)


def test_trees_share_their_subtrees_but_none_with_itself():
    grammar = ltag.loads('tree a { S(X("x") X("x")) }; tree b { T(X("x")) }')
    trees = serialization.loads(serialization.dumps(definition_of(grammar))).trees
    assert len(set(trees["a"].nodes)) == 5 and str(trees["a"]) == "(S (X x) (X x))"
    assert trees["b"]["X"] in trees["a"].nodes
