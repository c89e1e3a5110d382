from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.baselines.hmm.decoding import posteriors, viterbi
from flexao.baselines.hmm.transitions import EDGE, Transitions

corpora = st.lists(st.lists(st.sampled_from("ABC"), min_size=1, max_size=6), min_size=1, max_size=8)
options = st.tuples(st.sampled_from("ABCDE"), st.floats(0.001, 10))
lattices = st.lists(st.lists(options, min_size=1, max_size=3), max_size=5)


def every_path(corpus, lattice):
    transitions = Transitions.count(corpus)
    columns = [[(transitions.state(label), p) for label, p in column] for column in lattice]
    scores = {}
    for path in product(*(range(len(column)) for column in columns)):
        chosen = [column[place] for column, place in zip(columns, path, strict=True)]
        states = [EDGE, EDGE, *(state for state, _ in chosen), EDGE]
        steps = map(transitions.probability, states, states[1:], states[2:])
        scores[path] = prod(steps) * prod(likelihood for _, likelihood in chosen)
    return transitions, columns, scores


@given(corpora, lattices)
def test_viterbi_finds_the_best_of_all_paths(corpus, lattice):
    transitions, columns, scores = every_path(corpus, lattice)
    found = tuple(viterbi(columns, transitions))
    assert scores[found] / max(scores.values()) == pytest.approx(1)


@given(corpora, lattices)
def test_posteriors_are_sums_over_all_paths(corpus, lattice):
    transitions, columns, scores = every_path(corpus, lattice)
    found = posteriors(columns, transitions)
    assert [len(word) for word in found] == [len(column) for column in columns]
    for index, word in enumerate(found):
        for place, probability in enumerate(word):
            through = sum(score for path, score in scores.items() if path[index] == place)
            assert probability == pytest.approx(through / sum(scores.values()))


@given(corpora, st.sampled_from("ABCD"), st.sampled_from("ABCD"))
def test_transitions_sum_to_one_after_any_pair(corpus, first, second):
    transitions = Transitions.count(corpus)
    pair = transitions.state(first), transitions.state(second)
    row = [transitions.probability(*pair, state) for state in range(len(transitions.priors))]
    assert sum(row) == pytest.approx(1)
    assert min(row) > 0


def test_a_long_sentence_does_not_underflow():
    transitions = Transitions.count(["ABABAB"] * 3)
    column = [(transitions.state("A"), 1e-9), (transitions.state("B"), 1e-9)]
    assert viterbi([column] * 2000, transitions, beam=1000) == [0, 1] * 1000
    assert sum(posteriors([column] * 2000, transitions, beam=1000)[1000]) == pytest.approx(1)


def test_the_beam_drops_a_path_that_starts_too_badly():
    transitions = Transitions.count(["AB", "CD"] * 20)
    a, c, d = map(transitions.state, "ACD")
    columns = [[(a, 1.0), (c, 0.1)], [(d, 1.0)]]
    assert [viterbi(columns, transitions, beam)[0] for beam in (0, 20, 5)] == [1, 1, 0]
