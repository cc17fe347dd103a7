"""The formal grammars in docs/examples generate their languages, and their pictures are current.

To draw the pictures again, run this file.
"""

import re
from itertools import product
from pathlib import Path

import pytest

import ltag
import viz
from ltag.grammar import definition_of

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
CROSSING = {"pair(1,7)", "pair(2,5)", "pair(3,6)"}


def first_example(grammar):
    return grammar.parse(definition_of(grammar).examples[0].sentence)


def derived(grammar):
    return first_example(grammar)[0].derived


PICTURES = {
    "copy": derived,
    "counting": derived,
    "counting-three": derived,
    "cross-serial": derived,
    "links": lambda grammar: next(
        parse.derived
        for parse in first_example(grammar)
        if set(map(str, parse.dependencies)) >= CROSSING
    ),
    "local-constraints": lambda g: ltag.Family("Local constraints", tuple(g.trees.values())),
    "tree-sets": lambda grammar: grammar.trees["of"],
}


def picture(name):
    return viz.svg(PICTURES[name](ltag.load(EXAMPLES / f"{name}.ltag")))


@pytest.mark.parametrize("name", PICTURES)
def test_pictures_are_current(name):
    assert (EXAMPLES / f"{name}.svg").read_text("utf-8") == picture(name)


def counts(letters):
    return lambda text: text == "".join(letter * (len(text) // len(letters)) for letter in letters)


@pytest.mark.parametrize(
    ("name", "letters", "longest", "belongs"),
    [
        ("copy", "ab", 8, lambda text: text == 2 * text[: len(text) // 2]),
        ("counting", "abcd", 4, counts("abcd")),
        ("counting-three", "abc", 6, counts("abc")),
        ("local-constraints", "ab", 7, re.compile("a+bb+").fullmatch),
        ("links", "aeb", 5, lambda text: text == "e".join(c * (len(text) // 2) for c in "ab")),
    ],
)
def test_the_language_is_the_one_that_the_file_names(name, letters, longest, belongs):
    grammar = ltag.load(EXAMPLES / f"{name}.ltag")
    texts = ["".join(text) for n in range(1, longest + 1) for text in product(letters, repeat=n)]
    assert [text for text in texts if grammar.parse(list(text))] == list(filter(belongs, texts))


if __name__ == "__main__":
    for name in PICTURES:
        (EXAMPLES / f"{name}.svg").write_text(picture(name), "utf-8")
