"""Entries learnt from a corpus, and their file."""

import gzip
import json

import pytest

from flexao import FlexaoError
from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.words import Features, Reading, Sentence

MS = "Gender=Masc|Number=Sing"


def learn(*words):
    """From words written `form lemma category [features]`."""
    cells = [[*word.split(), ""] for word in words]
    readings = [Reading(lemma, upos, Features(feats)) for _, lemma, upos, feats, *_ in cells]
    return Lexicon.learn([Sentence([form for form, *_ in cells], readings=readings)])


def test_a_corpus_adds_and_orders_readings():
    lexicon = learn(f"blorfa blorfo NOUN {MS}", "casa casar VERB Mood=Imp|VerbForm=Fin")
    assert lexicon.analyse("blorfa") == (Reading("blorfo", "NOUN", MS, source="corpus"),)
    assert lexicon.analyse("casa")[0].feats["Mood"] == "Imp"
    assert lexicon.seen("Blorfa")
    assert not lexicon.seen("mesa")


def test_an_incomplete_verb_counts_for_each_completion():
    lexicon = learn("cantaram cantar VERB Mood=Ind|Number=Plur|Person=3|VerbForm=Fin")
    counts = {r.feats["Tense"]: lexicon.count("cantaram", r) for r in lexicon.readings("cantaram")}
    assert counts == {"Past": 1, "Pqp": 1}


def test_impossible_verb_labels_are_ignored():
    lexicon = learn(
        "cantou cantar VERB Mood=Sub|Number=Plur|Person=1|Tense=Fut|VerbForm=Fin",
        "cantou dançar VERB Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin",
    )
    assert lexicon.readings("cantou") == Lexicon().readings("cantou")


def test_a_lone_odd_lemma_is_corrected():
    lexicon = learn("mesas cadeira NOUN Gender=Fem|Number=Plur")
    assert lexicon.analyse("mesas")[0].lemma == "mesa"
    assert "cadeira" not in {reading.lemma for reading in lexicon.readings("mesas")}


def test_a_name_needs_its_capital():
    lexicon = learn(f"Coelho Coelho PROPN {MS}")
    assert lexicon.analyse("COELHO")[0].lemma == "Coelho"
    assert "PROPN" not in {reading.upos for reading in lexicon.readings("coelho")}


def test_an_auxiliary_is_one_in_every_form():
    lexicon = learn("poder poder AUX VerbForm=Inf")
    assert {reading.upos for reading in lexicon.readings("pudéssemos")} == {"VERB", "AUX"}


def test_a_convention_of_the_corpus_spreads_to_unseen_words():
    foreign = f"Foreign=Yes|{MS}"
    lexicon = learn(*(f"{word} {word} NOUN {foreign}" for word in ("blog", "site", "link")))
    assert ("show", "NOUN", foreign) in {reading[:3] for reading in lexicon.readings("show")}


def test_without_lemmas_the_built_in_ones_stand():
    lexicon = learn("cães _ NOUN Gender=Masc|Number=Plur", "Rui _ PROPN Number=Sing")
    assert lexicon.analyse("cães")[0].lemma == "cão"
    assert lexicon.analyse("Rui")[0].lemma == "Rui"


def test_without_features_verbs_are_still_complete():
    lexicon = learn("cantou _ VERB", "cães _ NOUN")
    (reading,) = lexicon.readings("cantou")
    assert (reading.tag, lexicon.count("cantou", reading)) == ("V.is3s=..==", 1)


def test_own_tagset(tmp_path):
    learn(*["os _ ART"] * 20, "cães _ N", "gatos _ N", "ladraram _ V", "ontem _ ADV").save(tmp_path)
    lexicon = Lexicon.load(tmp_path)
    assert lexicon.own_tagset
    assert [(r.lemma, r.tag, r.feats) for r in lexicon.readings("os")] == [("o", "ART", "")]
    assert lexicon.analyse("ontem")[0].tag == "ADV"
    assert lexicon.analyse("miaram")[0][:2] == ("miar", "V")
    assert {reading.upos for reading in lexicon.readings("blorfo")} == {"N", "V", "ADV"}
    assert [reading.tag for reading in lexicon.readings_as("os", "N")] == ["N"]


def test_saving_is_faithful_and_repeatable(tiny_corpus, tmp_path):
    corpus = read_corpus(tiny_corpus)
    lexicon = Lexicon.learn(corpus)
    lexicon.save(tmp_path / "a")
    Lexicon.learn(corpus[::-1]).save(tmp_path / "b")
    first, second = ((tmp_path / name / "lexicon.json.gz").read_bytes() for name in "ab")
    assert first == second
    loaded = Lexicon.load(tmp_path / "a")
    for form in {form for sentence in corpus for form in sentence.forms}:
        assert loaded.readings(form) == lexicon.readings(form)


def test_format_1_opens(tmp_path):
    stored = {
        "version": 1,
        "has_features": True,
        "tagset": None,
        "rules": [["lower", 1, "NOUN", MS, "form", "X", ""]],
        "verb_uses": [["poder", "AUX", ""]],
        "tags": [["NOUN", MS, None]],
        "labels": {"blorfa": "blorfo\t0\t2\t0"},
    }
    (tmp_path / "lexicon.json.gz").write_bytes(gzip.compress(json.dumps(stored).encode()))
    readings = {reading[:2] for reading in Lexicon.load(tmp_path).readings("blorfa")}
    assert readings >= {("blorfo", "NOUN"), ("blorfa", "X")}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"text", "damaged"),
        (gzip.compress(b'{"version":1}')[:-6], "damaged"),
        (gzip.compress(b"[]"), "damaged"),
        (gzip.compress(b'{"version":99}'), "newer"),
    ],
    ids=["missing", "plain", "cut", "list", "newer"],
)
def test_a_bad_file_is_named(tmp_path, content, cause):
    if content:
        (tmp_path / "lexicon.json.gz").write_bytes(content)
    with pytest.raises(FlexaoError, match=f"lexicon.json.gz: .*{cause}"):
        Lexicon.load(tmp_path)
