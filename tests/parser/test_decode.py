from itertools import product

import numpy as np
import pytest

from flexao.neural.parser.decode import best_tree, is_tree


def reaches_one_root(heads):
    ends = np.array(heads)
    for _ in range(len(heads).bit_length()):
        ends = ends[ends]
    return len(set(ends)) == 1 and heads[ends[0]] == ends[0]


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_the_tree_is_the_best_of_all_that_have_one_root(size):
    everything = list(product(range(size), repeat=size))
    trees = [heads for heads in everything if reaches_one_root(heads)]
    assert len(trees) == size ** (size - 1)
    assert trees == [heads for heads in everything if is_tree(list(heads))]
    random, words = np.random.default_rng(size), np.arange(size)
    for trial in range(150):
        # Whole numbers make ties, and the diagonal makes all words, or none, want to be the root.
        scores = random.normal(0, 2, (size, size)) + random.choice([-9, 0, 9]) * np.eye(size)
        scores = (scores.round() if trial % 2 else scores).astype(np.float32)
        heads = best_tree(scores)
        assert reaches_one_root(heads)
        assert scores[words, heads].sum() == pytest.approx(scores[words, trees].sum(axis=1).max())


def test_arcs_may_cross():
    scores = np.zeros((4, 4))
    scores[range(4), [2, 3, 2, 2]] = 1
    scores[3, 1] = 1.5  # The best head of each word alone makes a cycle.
    assert best_tree(scores) == [2, 3, 2, 2]


@pytest.mark.parametrize("kind", ["noise", "flat", "chain"])
def test_a_long_sentence_gets_a_tree(kind):
    places = np.arange(300)
    scores = {
        "noise": np.random.default_rng(0).normal(size=(300, 300)),
        "flat": np.zeros((300, 300)),
        "chain": -abs(places - places[:, None]) * 1.0,
    }[kind]
    assert reaches_one_root(best_tree(scores))
