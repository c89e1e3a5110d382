from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.neural.decode.crf import Transitions
from flexao.neural.decode.scores import Scores

CATEGORIES = 3
SENTENCES = st.lists(st.lists(st.integers(1, 3), min_size=1, max_size=4), min_size=1, max_size=3)


def random_case(sentences, seed):
    random = np.random.default_rng(seed)
    sizes = np.array([size for sentence in sentences for size in sentence])
    values = random.normal(size=sizes.sum()).astype(np.float32) * 2
    categories = random.integers(CATEGORIES, size=sizes.sum())
    scores = Scores(values, categories, sizes, np.array([len(s) for s in sentences]))
    shapes = CATEGORIES, (CATEGORIES, CATEGORIES), CATEGORIES
    return scores, Transitions(*(random.normal(size=shape) for shape in shapes))


def every_path(scores, transitions):
    """For each sentence, the probability of each way to pick its words' candidates."""
    words = np.split(np.arange(len(scores.values)), np.cumsum(scores.sizes)[:-1])
    for end, length in zip(np.cumsum(scores.lengths), scores.lengths, strict=True):
        odds = {}
        for path in product(*words[end - length : end]):
            tags = scores.categories[list(path)]
            total = scores.values[list(path)].sum(dtype=float)
            if transitions:
                total += transitions.start[tags[0]] + transitions.end[tags[-1]]
                total += transitions.between[tags[:-1], tags[1:]].sum()
            odds[path] = np.exp(total)
        yield {path: value / sum(odds.values()) for path, value in odds.items()}


@given(SENTENCES, st.integers(0, 1000), st.booleans())
def test_probabilities_agree_with_brute_force(sentences, seed, crf):
    scores, transitions = random_case(sentences, seed)
    transitions = transitions if crf else None
    expected = np.zeros(len(scores.values))
    for paths in every_path(scores, transitions):
        for path, probability in paths.items():
            expected[list(path)] += probability
    assert scores.probabilities(transitions, 1) == pytest.approx(expected, abs=1e-6)


@given(SENTENCES, st.integers(0, 1000))
def test_viterbi_finds_the_likeliest_categories(sentences, seed):
    scores, transitions = random_case(sentences, seed)
    expected = []
    for paths in every_path(scores, transitions):
        by_tags = {}
        for path, probability in paths.items():
            by_tags.setdefault(tuple(scores.categories[list(path)]), {})[path] = probability
        best = max(by_tags.values(), key=lambda group: sum(group.values()))
        expected += max(best, key=best.get)
    assert list(np.cumsum(scores.sizes) - scores.sizes + scores.best(transitions)) == expected


def test_a_tie_goes_to_the_first_reading():
    scores = Scores(np.array([1.0, 1, 0, 2, 2]), np.zeros(5, int), np.array([2, 3]), np.array([2]))
    assert list(scores.best(None)) == [0, 1]
