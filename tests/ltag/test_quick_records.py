"""Entries, nodes and derived trees that are made without their constructors lack nothing."""

import pickle
from dataclasses import FrozenInstanceError, fields, replace

import pytest

import ltag
from ltag.entries import Entry, revised
from ltag.nodes import NULL_ADJUNCTION, Kind, Node, preorder

GRAMMAR = 'tree s { S(NP! "bark") }; tree np { NP(N<>) }; word dogs: np'


def values(record):
    return [getattr(record, field.name) for field in fields(record)]


def test_a_revised_entry_is_what_replace_gives():
    old, new = ltag.read_features("[a=b]"), ltag.read_features("[c=d]")
    entry = Entry("go", "verb", old, (), 0.5, "walk", False, old)
    changes = {"lemma": "up", "features": new, "coanchors": (("P", ("up",)),), "guessed": True}
    assert revised(entry, **changes) == replace(entry, **changes)
    with pytest.raises(FrozenInstanceError):
        revised(entry, **changes).lemma = "down"


def test_a_node_with_other_children_is_what_replace_gives():
    node = Node("NP", (), Kind.ANCHOR, "0", NULL_ADJUNCTION, "obj", (1,), 2, (3,))
    children = (Node("dogs", kind=Kind.WORD),)
    assert type(node.with_children(children)) is Node
    assert values(node.with_children(children)) == values(replace(node, children=children))


def test_a_derived_tree_is_an_ordinary_tree():
    derived = ltag.loads(GRAMMAR).parse("dogs bark")[0].derived
    assert values(derived) == values(replace(derived))
    assert derived.nodes == tuple(preorder(derived.root))
    assert str(pickle.loads(pickle.dumps(derived))) == "(S (NP (N dogs)) bark)"


def test_words_may_be_of_a_subclass_of_str():
    class Text(str):
        pass

    result = ltag.loads(GRAMMAR).parse([Text("Dogs"), Text("bark")])
    assert [arc.head for arc in result[0].dependencies] == [2, 0]
