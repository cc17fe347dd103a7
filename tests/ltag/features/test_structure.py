import pickle
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltag import UnificationError
from ltag import read_features as fs


def unifies(first, second):
    try:
        return first.unify(second)
    except UnificationError:
        return None


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("[a=x]", "[b=y]", "[a=x b=y]"),
        ("[a=x|y|z]", "[a=y|z|w]", "[a=y|z]"),
        ("[a=!x]", "[a=x|y]", "[a=y]"),
        ("[a=!x]", "[a=!y]", "[a=!x|y]"),
        ("[a.b=x]", "[a=[c=y]]", "[a=[b=x c=y]]"),
        ("[a=?v b=?v]", "[a=x]", "[a=x b=x]"),
        ("[a=?v b=?v]", "[a=[c=x] b=[d=y]]", "[a=?1=[c=x d=y] b=?1]"),
        ("[a=?v b=?v]", "[a=x|y]", "[a=?1=x|y b=?1=x|y]"),
        ("[p=3 n=sg]|[p=2 n=pl]", "[n=sg]", "[n=sg p=3]"),
        ("[p=3 n=sg]|[p=2 n=pl]", "[p=1|2 n=sg]|[n=pl]", "[n=pl p=2]"),
        ("[p=3 n=sg]|[p=2 n=pl]", "[]", "[n=pl p=2] | [n=sg p=3]"),
        ("[a=x b=x]|[a=y b=y]", "[b=x c=y]|[b=y c=x]", "[a=x b=x c=y] | [a=y b=y c=x]"),
        ("[a=?v b=[c=?v]]", "[a=?w b=?w]", "[a=?1=[c=?1] b=?1]"),
    ],
)
def test_unification(first, second, expected):
    left, right = fs(first), fs(second)
    assert str(left.unify(right)) == expected
    assert left.unify(right) == right.unify(left) == fs(expected)
    assert (left, right) == (fs(first), fs(second))


@pytest.mark.parametrize(
    ("first", "second", "path", "values"),
    [
        ("[agr=[num=sg per=3]]", "[agr.num=pl]", ("agr", "num"), ("sg", "pl")),
        ("[a=x|y]", "[a=!x|y]", ("a",), ("x|y", "!x|y")),
        ("[a=x]", "[a=[b=y]]", ("a",), ("x", "[b=y]")),
        ("[a=!x]", "[a=[b=y]]", ("a",), ("!x", "[b=y]")),
        ("[a=?v b=?v]", "[a=x b=y]", ("b",), ("x", "y")),
        ("[p=3 n=sg]|[p=2 n=pl]", "[p=3 n=pl]", ("p",), ("2", "3")),
        ("[a=x b=y]|[a=y b=x]", "[a=?v b=?v]", ("b",), ("x|y", "x|y")),
    ],
)
def test_a_failure_names_the_path_and_both_values(first, second, path, values):
    with pytest.raises(UnificationError) as caught:
        fs(first).unify(fs(second))
    assert (caught.value.path, caught.value.values) == (path, values)


def test_values_can_be_read():
    value = fs("[agr=[num=sg] case=nom|acc]")
    assert list(value) == ["agr", "case"]
    assert value["case"].atoms == {"nom", "acc"}
    assert value["agr"].atoms is None
    with pytest.raises(KeyError):
        value["mode"]


def test_a_pickled_structure_names_its_atoms():
    value = fs("[a=rare b=x]|[a=y b=!z]")
    assert b"rare" in pickle.dumps(value)
    assert pickle.loads(pickle.dumps(value)) == value


POINTS = list(product("xy", "xyz", "xy"))


def correlated(points):
    return fs("|".join("[a={} b={} c={}]".format(*point) for point in points))


@given(*[st.sets(st.sampled_from(POINTS), min_size=1).map(sorted)] * 2)
def test_correlated_sets_unify_as_their_intersection(first, second):
    both = sorted(set(first) & set(second))
    assert unifies(correlated(first), correlated(second)) == (correlated(both) if both else None)
    assert [p for p in POINTS if unifies(correlated(first), correlated([p])) is not None] == first
