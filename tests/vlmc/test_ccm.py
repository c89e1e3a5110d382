"""CCM against the enumeration of every tree, and the scores of its brackets."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from flexao.baselines.vlmc.brackets import bracket_counts, derive_brackets
from flexao.baselines.vlmc.ccm import Ccm, best_tree, random_splits, span_posteriors
from flexao.baselines.vlmc.settings import CcmSettings
from flexao.errors import FlexaoError
from flexao.words import Reading, Sentence
from flexao.words.sentence import Columns


def trees(start, end):
    if end - start == 1:
        return [{(start, end)}]
    return [
        left | right | {(start, end)}
        for middle in range(start + 1, end)
        for left in trees(start, middle)
        for right in trees(middle, end)
    ]


def marginals(size, weight):
    weights = [(tree, weight(tree)) for tree in trees(0, size)]
    total = sum(each for _, each in weights)
    chart = np.zeros((size + 1, size + 1))
    for tree, each in weights:
        for start, end in tree:
            chart[start, end - start] += each / total
    return chart


def split_probability(tree):
    return math.prod(1 / (end - start - 1) for start, end in tree if end - start > 1)


@pytest.mark.parametrize("size", range(1, 8))
def test_the_charts_agree_with_every_tree(size):
    batch = np.random.default_rng(size).normal(0, 2, (3, size + 1, size + 1))
    for odds, found in zip(batch, span_posteriors(batch), strict=True):

        def weight(tree, odds=odds):
            return math.exp(sum(odds[start, end - start] for start, end in tree))

        assert found == pytest.approx(marginals(size, weight))
        best = max(trees(0, size), key=weight)
        assert best_tree(odds[None]) == {(start, end) for start, end in best if end - start > 1}
    assert random_splits(size)[0] == pytest.approx(marginals(size, split_probability))


def test_long_sentences_and_great_odds_do_not_overflow():
    odds = np.random.default_rng(0).normal(0, 300, (1, 61, 61))
    assert span_posteriors(odds).sum() == pytest.approx(2 * 60 - 1)


def emissions(tags):
    padded = ["", *tags, ""]
    for start in range(len(tags) + 1):
        for end in range(start, len(tags) + 1):
            yield (start, end), 0, " ".join(tags[start:end])
            yield (start, end), 1, f"{padded[start]} {padded[end + 1]}"


def maximise(corpus, charts):
    """P(yield or context | constituent or not), with one name for all that are unseen."""
    counts = {(kind, inside): Counter() for kind in (0, 1) for inside in (True, False)}
    for tags, chart in zip(corpus, charts, strict=True):
        for (start, end), kind, name in emissions(tags):
            counts[kind, True][name] += chart[start, end - start]
            counts[kind, False][name] += 1 - chart[start, end - start]
    for (_, inside), found in counts.items():
        found.update(dict.fromkeys([*found, "\n"], 2 if inside else 8))
    return {key: {n: c / found.total() for n, c in found.items()} for key, found in counts.items()}


def test_em_agrees_with_the_model_as_it_is_defined():
    corpus = [list(tags) for tags in ("DNVDN", "NV", "DNV", "DANVN", "NVPDN", "DNVA", "NVN")]
    model = maximise(corpus, [marginals(len(tags), split_probability) for tags in corpus])
    for _ in range(3):

        def joint(tags, model=model):
            return lambda tree: math.prod(
                model[kind, span in tree][name] for span, kind, name in emissions(tags)
            )

        model = maximise(corpus, [marginals(len(tags), joint(tags)) for tags in corpus])

    left_out = [list("DANVDAN"), ["N", "PUNCT"], []]
    ccm = Ccm.induce([[*tags, "PUNCT"] for tags in corpus] + left_out, CcmSettings(5, 3))
    for kind, table in enumerate((ccm.yields, ccm.contexts)):
        odds = {
            name: math.log(p / model[kind, False][name]) for name, p in model[kind, True].items()
        }
        assert table == pytest.approx(odds, abs=1e-4)


def test_it_finds_a_phrase_by_its_contexts():
    phrases = ("N", "DN")
    ccm = Ccm.induce([list(f"{a}V{b}") for a in phrases for b in phrases] * 30, CcmSettings())
    assert "D N" in ccm.constituents
    assert "V D" not in ccm.constituents
    assert {(0, 2), (3, 5)} <= ccm.parse(list("DNVDN"))
    assert len(ccm.parse(list("XYZW"))) == 3


def test_a_corpus_without_short_sentences_is_refused():
    with pytest.raises(FlexaoError, match="2 to 3 words: raise model.ccm.longest"):
        Ccm.induce([list("DNVDN")], CcmSettings(longest=3))


@pytest.mark.parametrize(
    ("heads", "kept", "brackets"),
    [
        ([1, 2, -1, 5, 5, 2], "111111", {(0, 2), (3, 6)}),
        ([2, 2, 3, -1, 5, 3, 3], "1011110", {(0, 2), (3, 5)}),
        ([1, 2, -1, 1], "1111", set()),
        ([1, 0, -1], "111", {(0, 2)}),
    ],
    ids=["projective", "punctuation", "broken subtree", "cycle"],
)
def test_brackets_from_a_dependency_tree(heads, kept, brackets):
    assert derive_brackets(heads, [keep == "1" for keep in kept]) == brackets


def test_bracket_scores():
    def sentence(categories):
        return Sentence(
            ["o", "gato", "dorme", "em", "a", "cama", "."],
            readings=[Reading("_", upos) for upos in categories.split()],
            columns=[Columns(head=head) for head in "2306633"],
        )

    def parse(tags):
        assert " ".join(tags) == "DET NOUN NOUN ADP DET NOUN"
        return {(0, 6), (0, 2), (2, 6), (2, 4), (4, 6)}

    gold = sentence("DET NOUN VERB ADP DET NOUN PUNCT")
    tagged = sentence("DET NOUN NOUN ADP DET NOUN SYM")
    counts = bracket_counts([gold] * 6, [tagged] * 6, parse)
    assert {name.partition(": ")[2]: n for name, n in counts.items() if "10" in name} == {
        "precision, CCM": (6, 24),
        "recall, CCM": (6, 12),
        "F, CCM": (12, 36),
        "F, right-branching": (12, 36),
        "F, left-branching": (12, 36),
        "F, random splits": (round(12 * (1 / 2 + 1 / 3)), 36),
        "F, best binary tree": (24, 36),
    }
    assert bracket_counts([replace(gold, columns=None)], [tagged], parse) == {}
