from itertools import product
from random import Random

import pytest

from ltag.spanning import best_heads


def is_tree(heads):
    reached = {0}
    for _ in heads:
        reached |= {node for node, head in enumerate(heads) if head in reached}
    return len(reached) == len(heads) and heads[1:].count(0) == 1


@pytest.mark.parametrize("seed", range(40))
def test_the_tree_is_the_best_of_all(seed):
    random = Random(seed)
    size = random.randint(2, 6)
    scores = [[random.randint(-9, 3) for _ in range(size)] for _ in range(size)]

    def total(heads):
        return sum(scores[node][head] for node, head in enumerate(heads) if node)

    everything = ([0, *heads] for heads in product(range(size), repeat=size - 1))
    found = best_heads(scores)
    assert is_tree(found)
    assert total(found) == max(total(heads) for heads in everything if is_tree(heads))
