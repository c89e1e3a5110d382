"""Induced constituents in the tagger's contexts."""

import math
from dataclasses import replace
from itertools import product

import pytest

from flexao.baselines.vlmc import VlmcSettings
from flexao.baselines.vlmc.ccm import Ccm
from flexao.baselines.vlmc.context_tree import events
from flexao.baselines.vlmc.counted import CountedModel
from flexao.baselines.vlmc.lattice import Example, Options
from flexao.baselines.vlmc.spans import SpanModel, collapse

PHRASES = frozenset(["D N", "D N J", "D J N"])
SETTINGS = VlmcSettings("spans", order=2, cut=0, smoothing=0.1, beam=0)
# The tag of "que" follows from what precedes the phrase, which is beyond a context of two tags.
CORPUS = ["MDNC", "MDNJC", "VDNR", "VDNJR", "VDJNR"] * 3


@pytest.fixture
def train(monkeypatch):
    monkeypatch.setattr(Ccm, "induce", lambda *_: Ccm({}, {}, PHRASES))
    examples = [Example([], tags) for tags in CORPUS]
    return lambda kind, **changes: kind.train(examples, replace(SETTINGS, **changes), 0)


def word(form, tags):
    return Options(form, list(tags), [], [1 / len(tags)] * len(tags), ())


def test_the_longest_constituent_becomes_one_symbol():
    history = ("J", "N Number=Sing", "^D Art", "M", "N", "D", "")
    assert collapse(history, PHRASES, VlmcSettings()) == ("*", "M", "*", "")
    assert collapse(history, PHRASES, VlmcSettings(span_symbol="last")) == ("*J", "M", "*N", "")
    assert collapse(history, PHRASES, SETTINGS) == ("*", "M")
    assert collapse(history[2:4], PHRASES, SETTINGS) == ("^D Art", "M")


def test_only_the_chosen_words_see_past_a_constituent(train):
    def last_tag(model, before, form):
        words = [*(word("x", tag) for tag in before), word(form, "CR")]
        return "CR"[model.decide(words).places[-1]]

    model = train(SpanModel)
    assert last_tag(model, "MDJN", "Que") == "C"
    assert last_tag(model, "VDJN", "que") == "R"
    assert last_tag(model, "MDJN", "se") == last_tag(train(CountedModel), "MDJN", "que") == "R"
    assert last_tag(train(SpanModel, span_words=("*",)), "MDJN", "se") == "C"


def test_decoding_agrees_with_every_path(train):
    model, plain = train(SpanModel), train(CountedModel).left
    options = ["MV", "D", "NJ", "CR", *"VDNVDNVD", "VM", "D", "NJ", "JN", "CR", "MN"]
    words = [word("que" if tags == "CR" else "x", tags) for tags in options]

    def weight(tags):
        return math.prod(
            model.tree.probability(tag, collapse(history, PHRASES, SETTINGS))
            if tag in ("C", "R")
            else plain.probability(tag, history)
            for history, tag in events(tags, 10)
        ) / math.prod(plain.probability(tag, ()) for tag in tags)

    weights = {tags: weight(tags) for tags in product(*options)}
    decision = model.decide(words)
    found = tuple(tags[place] for tags, place in zip(options, decision.places, strict=True))
    assert weights[found] == pytest.approx(max(weights.values()), rel=1e-9, abs=0)
    for index, shares in enumerate(decision.probabilities()):
        first = sum(each for tags, each in weights.items() if tags[index] == options[index][0])
        assert shares[0] == pytest.approx(first / sum(weights.values()))
