"""The decoders, against brute force on small random cases."""

import math
from functools import cache
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.baselines.vlmc import VlmcSettings
from flexao.baselines.vlmc.context_tree import events
from flexao.baselines.vlmc.counted import CountedModel, chunk_events
from flexao.baselines.vlmc.guided import Search
from flexao.baselines.vlmc.lattice import Chain, Example, posteriors, viterbi

SEEDS = st.integers(0, 10**6)


def random_tags(rng, longest):
    return [rng.sample("ABC", rng.randint(1, 3)) for _ in range(rng.randint(0, longest))]


def random_columns(rng, longest):
    return [[(tag, rng.gauss(0, 1)) for tag in tags] for tags in random_tags(rng, longest)]


def paths(columns):
    return product(*(range(len(column)) for column in columns))


def along(columns, path):
    chosen = [column[place] for column, place in zip(columns, path, strict=True)]
    return [tag for tag, _ in chosen], sum(score for _, score in chosen)


def log_probability(tree, seen):
    return sum(math.log(tree.probability(tag, history)) for history, tag in seen)


@given(SEEDS, st.integers(1, 4), st.sampled_from([0, 0.5, 1.5, 3]))
def test_viterbi_and_posteriors(seed, order, cut):
    rng = Random(seed)
    examples = [Example([], rng.choices("ABC", k=6)) for _ in range(12)]
    model = CountedModel.train(examples, VlmcSettings(order=order, cut=cut, smoothing=0.3), 0)
    columns, scores = random_columns(rng, 5), {}
    for path in paths(columns):
        tags, own = along(columns, path)
        scores[path] = math.exp(own + log_probability(model.left, events(tags, order)))
    assert scores[tuple(viterbi(columns, model.chain))] == pytest.approx(max(scores.values()))
    found = posteriors(columns, model.chain)
    assert [len(shares) for shares in found] == [len(column) for column in columns]
    for index, shares in enumerate(found):
        for place, share in enumerate(shares):
            mass = sum(score for path, score in scores.items() if path[index] == place)
            assert share == pytest.approx(mass / sum(scores.values()))


@given(SEEDS)
def test_viterbi_over_tags_and_chunks_together(seed):
    rng, iob = Random(seed), ["B-NP", "I-NP", "O"]
    examples = [Example([], rng.choices("ABC", k=6), rng.choices(iob, k=6)) for _ in range(12)]
    examples += [Example([], [tag], [chunk]) for tag, chunk in product("ABC", iob)]
    model = CountedModel.train(examples, VlmcSettings(method="chunks", order=3, cut=1), 0)
    columns = random_columns(rng, 3)

    def score(path):
        tags, own = along(columns, path)
        chunkings = product(iob, repeat=len(tags))
        return own + max(log_probability(model.left, chunk_events(tags, c, 3)) for c in chunkings)

    assert score(viterbi(columns, model.chain)) == pytest.approx(max(map(score, paths(columns))))


def searched(rng, tags, beam):
    @cache
    def scorer(word, left, right):
        return [rng.gauss(0, 1) if len(tags[word]) > 1 else 0 for _ in tags[word]]

    search, order = Search(tags, scorer, beam), []
    while hypotheses := search.easiest():
        order.append(hypotheses[0].word)
        search.accept(hypotheses)
    return [action.place for action in search.actions()], order, scorer


def contexts(decided, word):
    def side(step):
        near, far = decided.get(word + step), decided.get(word + 2 * step)
        return () if not near else (near, far) if far else (near,)

    return side(-1), side(1)


def unambiguous(tags):
    return {word: options[0] for word, options in enumerate(tags) if len(options) == 1}


@given(SEEDS)
def test_a_beam_of_one_always_takes_the_easiest_action(seed):
    rng = Random(seed)
    tags = random_tags(rng, 8)
    places, _, scorer = searched(rng, tags, beam=1)
    decided = unambiguous(tags)
    while len(decided) < len(tags):
        _, word, place = max(
            (score, word, place)
            for word in set(range(len(tags))) - set(decided)
            for place, score in enumerate(scorer(word, *contexts(decided, word)))
        )
        decided[word] = tags[word][place]
    assert decided == {word: tags[word][place] for word, place in enumerate(places)}


@given(SEEDS)
def test_an_unlimited_beam_finds_the_best_tags_for_its_order(seed):
    rng = Random(seed)
    tags = random_tags(rng, 6)
    places, order, scorer = searched(rng, tags, beam=0)

    def score(path):
        decided, total = unambiguous(tags), 0
        for word in order:
            total += scorer(word, *contexts(decided, word))[path[word]]
            decided[word] = tags[word][path[word]]
        return total

    assert score(places) == pytest.approx(max(map(score, paths(tags))))


def test_the_beam_keeps_the_best_states():
    chain = Chain("", lambda state, tag: [(5.0 * (state + tag == "BD"), tag)])
    columns = [[("A", -2.0), ("B", -1.0), ("C", 0.0)], [("D", 0.0)]]
    assert [viterbi(columns, chain, beam)[0] for beam in (0, 2, 1)] == [1, 1, 2]
