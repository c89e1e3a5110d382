"""The constraints, on a network that has been told to break them."""

import re

import numpy as np
import pytest

import flexao
from flexao.neural.runtime.onnx import OnnxBackend


@pytest.fixture
def biased(monkeypatch):
    def load(*names):
        tagger, outputs = flexao.load(), OnnxBackend.outputs
        bias = 25 * np.isin(tagger.system.pack.vocabulary.outputs, names).astype(np.float32)
        monkeypatch.setattr(OnnxBackend, "outputs", lambda *given: outputs(*given) + bias)
        return tagger

    return load


def word_in(tagger, text, form):
    word = next(word for word in tagger(text).words if word.form == form)
    assert all(word.confidence >= other.probability for other in word.alternatives)
    return word


@pytest.mark.parametrize(
    ("text", "form", "gender"),
    [
        ("Foram umas férias inesquecíveis.", "inesquecíveis", "Fem"),
        ("Eu comprei mesas tão grandes.", "grandes", "Fem"),
        ("Havia enormes ondas.", "enormes", "Fem"),
        ("Pagou imposto de renda anual.", "anual", "Masc"),
        ("Fechou a porta\n\nfeliz", "feliz", "Masc"),
    ],
)
def test_an_adjective_follows_the_noun_that_it_plainly_modifies(biased, text, form, gender):
    assert word_in(biased("gender:Masc"), text, form).feats["Gender"] == gender


def test_a_clitic_is_reflexive_only_when_its_verb_agrees(biased):
    tagger = biased("case:reflexive.Acc", "case:reflexive.Dat", "case:reflexive.")
    assert word_in(tagger, "Eles viram-me.", "me").case != "reflexive"
    assert word_in(tagger, "Lavei-me.", "me").case == "reflexive"


def test_a_clitic_whose_verb_agrees_is_reflexive(biased):
    assert word_in(biased("case:dative.Dat"), "Lavei-me.", "me").case == "reflexive"


@pytest.mark.parametrize(
    ("text", "case"),
    [
        ("Ele abraçou-me.", "accusative"),
        ("Ele agradeceu-me.", "dative"),
        ("Isso não me pode agradar.", "dative"),
        ("Ela vai me acompanhar.", "accusative"),
    ],
)
def test_the_verb_tells_the_case_where_the_network_cannot(monkeypatch, text, case):
    tagger, outputs = flexao.load(), OnnxBackend.outputs
    names = tagger.system.pack.vocabulary.outputs
    kept = np.array([not re.search("Case=|^case:", name) for name in names], np.float32)
    monkeypatch.setattr(OnnxBackend, "outputs", lambda *given: outputs(*given) * kept)
    word = word_in(tagger, text, "me")
    assert word.case == case
    rivals = [p for reading, p in word.alternatives if reading.case not in (case, "reflexive")]
    assert 5 * max(rivals) < word.confidence
