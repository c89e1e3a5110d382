"""Counts and weights, against examples worked out on paper."""

import math

import pytest

from flexao.baselines.draft import Draft
from flexao.baselines.vlmc import VlmcSettings
from flexao.baselines.vlmc.context_tree import ContextTree, events, gain
from flexao.baselines.vlmc.counted import CountedModel, chunk_events, derive_chunks, right_context
from flexao.baselines.vlmc.guided import GuidedModel
from flexao.baselines.vlmc.lattice import Example, Options, options_of
from flexao.baselines.vlmc.perceptron import PerceptronModel, Weights
from flexao.formats.corpus import read_corpus
from flexao.words import Reading

# After B comes C if A was before it, and E if D was.
SEQUENCES = ["ABC"] * 3 + ["DBE"]


def tree(cut):
    return ContextTree.grow((e for tags in SEQUENCES for e in events(tags, 2)), cut, smoothing=1)


def word(form, tags):
    return Options(form, list(tags), [], [1 / len(tags)] * len(tags), ())


def decided(model, words):
    return "".join(w.tags[p] for w, p in zip(words, model.decide(words).places, strict=True))


def test_counts_and_gain():
    counts = tree(0).counts
    assert counts[()] == {"A": 3, "B": 4, "C": 3, "D": 1, "E": 1, "": 4}
    assert counts["B",] == {"C": 3, "E": 1}
    assert gain(counts["B", "A"], counts["B",]) == pytest.approx(3 * math.log(4 / 3))  # 0.86
    assert gain(counts["B", "D"], counts["B",]) == pytest.approx(math.log(4))  # 1.39


def test_leaves_below_the_cut_value_are_pruned():
    def longest(cut):
        return {context for context in tree(cut).counts if len(context) == 2}

    assert longest(0.8) == {("B", "A"), ("B", "D")}
    assert longest(1.0) == {("B", "D")}
    assert list(tree(100).counts) == [()]


def test_a_useless_context_stays_when_a_longer_one_needs_it():
    seen = [(("x", "p"), "A"), (("x", "q"), "B")] * 5
    assert set(ContextTree.grow(seen, 1, 1).counts) == {(), ("x",), ("x", "p"), ("x", "q")}


def test_probability_is_interpolated_along_the_branch():
    after_b = (1 + 2 * 1 / 16) / (4 + 2)
    assert tree(1).probability("E", ("B", "A")) == pytest.approx(after_b)
    assert tree(1).probability("E", ("B", "D")) == pytest.approx((1 + after_b) / 2)
    assert sum(tree(1).probability(t, ("B", "D")) for t in [*"ABCDE", ""]) == pytest.approx(1)


def test_a_long_context_decides_what_a_trigram_cannot():
    examples = [Example([], "AXXXC"), Example([], "DXXXE")] * 10
    long, short = (CountedModel.train(examples, VlmcSettings(order=k, cut=1), 0) for k in (4, 2))
    sentences = [[word("w", tags) for tags in (first, *"XXX", "CE")] for first in "AD"]
    assert [decided(long, words)[-1] for words in sentences] == ["C", "E"]
    assert len({decided(short, words)[-1] for words in sentences}) == 1


def test_right_context_ends_at_the_first_ambiguous_word():
    words = [word("w", tags) for tags in ("PD", "N", "J", "NV", "N")]
    assert right_context(words, 0, 5) == ("N", "J")
    assert right_context(words, 0, 1) == ("N",)
    assert right_context(words, 2, 5) == right_context(words, 4, 5) == ()


def test_the_right_tree_decides_only_the_words_it_is_for():
    def sentence(form, last):
        return [word(form, "PD"), word("x", "X"), word("y", last)]

    examples = [Example(sentence("a", "V"), "PXV"), Example(sentence("a", "N"), "DXN")] * 10
    model = CountedModel.train(examples, VlmcSettings(order=2, cut=99, right_context=("a",)), 0)
    assert [decided(model, sentence("A", last)) for last in "VN"] == ["PXV", "DXN"]
    assert len({decided(model, sentence("o", last))[0] for last in "VN"}) == 1


def test_chunks_come_from_the_tree(tiny_corpus):
    sentence = next(s for s in read_corpus(tiny_corpus) if s.text.startswith("As janelas"))
    assert " ".join(derive_chunks(sentence)) == "B-NP I-NP B-VP I-VP B-PP I-PP I-PP O"


def test_a_finished_chunk_is_one_symbol_of_history():
    seen = list(chunk_events("DNJV", ["B-NP", "I-NP", "I-NP", "B-VP"], 4))
    assert seen[3] == (("J\tI-NP", "N\tI-NP", ""), "V\tB-VP")
    assert seen[4] == (("V\tB-VP", "NP", ""), "")


def test_weights_are_averaged_over_sentences():
    weights = Weights()
    for change in (1, 0, -1, 2):  # the weight stands at 1, 1, 0, 2
        weights.add(["f"], "A", change)
        weights.tick()
    assert weights.averaged() == {"f": {"A": 1.0}}


def test_one_perceptron_update():
    contexts = ContextTree.grow(events("B", 1), 0, 1)
    model = PerceptronModel(VlmcSettings(order=1), contexts, Weights())
    model.learn(Example([word("w", "AB")], "B"))  # with no weights it says A
    table = model.weights.table
    assert table["word w"] == table["after ('',)"] == {"B": 1, "A": -1}
    assert table["after ('B',)"] == {"": 1}
    assert table["after ()"] == {"B": 1, "A": -1, "": 0}


def test_guided_learning_tags_a_word_by_what_follows_it():
    def sentence(form):
        return [word("a", "PD"), word(form, "NV")]

    examples = [Example(sentence("ver"), "PV"), Example(sentence("casa"), "DN")]
    model = GuidedModel.train(examples, VlmcSettings(epochs=8), 0)
    assert [decided(model, example.words) for example in examples] == ["PV", "DN"]


def test_guided_learning_ends_on_contradictory_labels():
    words = [word("w", "AB")] * 9
    model = GuidedModel.train([Example(words, "ABBABAABZ")], VlmcSettings(epochs=2), 0)
    assert len(decided(model, words)) == 9


def test_a_common_tag_is_not_counted_twice():
    examples = [Example([], "N")] * 6 + [Example([], "V")] * 32
    model = CountedModel.train(examples, VlmcSettings(), 0)
    assert decided(model, [Options("rio", ["V", "N"], [], [0.25, 0.75], ())]) == "N"


def test_a_tag_below_the_floor_does_not_compete():
    shares = {Reading("a", "DET"): 0.9, Reading("a", "ADP"): 0.095, Reading("a", "NOUN"): 0.005}
    draft = Draft(["a"], [list(shares)], lambda index: shares.items())
    assert options_of(draft, 0, VlmcSettings(floor=0.1)).tags == ["DET", "ADP"]
