"""What holds of every mask."""

import json
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.lexicon.coverage import mask_coverage
from flexao.lexicon.tables import rows
from flexao.words.case import derive_cases
from flexao.words.reading import UD_CATEGORIES, VERBS

LEXICON = Lexicon()
PERMITTED = json.loads((files("udtools") / "data/feats.json").read_bytes())["features"]["pt"]
PIECES = ["-", "s", "es", "ão", "inho", "zinha", "mente", "ado", "a", "lo", "ex", "cant", "1", "A"]
FORMS = st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=4).map("".join)


def check_reading(reading):
    feats = reading.feats
    assert reading.lemma
    assert reading.upos in UD_CATEGORIES
    for name, value in feats.items():
        assert PERMITTED[name]["byupos"][reading.upos].get(value), reading
    if feats.get("VerbForm") == "Fin":
        assert {"Mood", "Person", "Number"} <= feats.keys(), reading
        assert (feats["Mood"] in ("Ind", "Sub")) == ("Tense" in feats.keys()), reading  # noqa: SIM118
    if reading.upos == "PRON" and feats.get("PronType") == "Prs" and not feats.get("Poss"):
        assert reading.case, reading


def check_mask(lexicon, form):
    mask, analysed = lexicon.readings(form), lexicon.analyse(form)
    assert analysed
    assert mask[: len(analysed)] == analysed
    assert len({reading[:4] for reading in mask}) == len(mask)
    for reading in mask:
        check_reading(reading)


@given(FORMS)
def test_any_form_has_a_sound_mask(form):
    check_mask(LEXICON, form)


def test_odd_forms():
    for form in ["", " ", "-", "s", "-s", "a-", "^", "İ", "mente", "a" * 10_000, "a-" * 5_000]:
        check_mask(LEXICON, form)


def test_listed_words():
    for row in rows("words.tsv", 5):
        for form in row[-1].replace("/", " ").split():
            check_mask(LEXICON, form)


@given(FORMS, st.sampled_from(UD_CATEGORIES))
def test_any_category_can_be_forced(form, upos):
    readings = LEXICON.readings_as(form, upos)
    assert {reading.upos for reading in readings} == {upos}
    for reading in readings:
        check_reading(reading)


def test_contextual_variants_are_open():
    def opened(form):
        return {r[:3] for r in LEXICON.readings(form) if r.source == "open"}

    assert ("Rosa", "PROPN", "ExtPos=PROPN|Gender=Fem|Number=Sing") in opened("Rosa")
    assert ("lavado", "ADJ", "Gender=Fem|Number=Plur") in opened("lavadas")
    assert ("lavar", "VERB", "Gender=Fem|Number=Plur|VerbForm=Part|Voice=Pass") in opened("lavadas")
    assert ("começar", "VERB", "ExtPos=AUX|VerbForm=Ger") in opened("começando")


def test_a_certain_verb_form_stays_certain():
    assert [reading.tag for reading in LEXICON.readings("cantávamos")] == ["V.ii1p=..=="]


def test_ceiling_counts_words(tiny_corpus):
    (sentence, *_) = read_corpus(tiny_corpus)
    lexicon = Lexicon.learn([sentence])
    sentence.readings[0] = sentence.readings[0]._replace(lemma="nenhures")
    size = len(sentence.forms)
    coverage = mask_coverage(lexicon, [sentence])
    assert coverage["words"] == size
    assert coverage["percent"] == pytest.approx(100 * (size - 1) / size)


def test_bosque(data):
    train, dev = (
        read_corpus(data / f"bosque/pt_bosque-ud-{s}.conllu.gz") for s in ("train", "dev")
    )
    for sentence in dev:
        derive_cases(sentence)
    lexicon = Lexicon.learn(train)
    coverage = mask_coverage(lexicon, dev)
    assert coverage["percent_without_slips"] >= 99.4
    assert coverage["slips"] < 0.01 * coverage["words"]
    assert coverage["median_readings"] <= 10
    for form in {form for sentence in dev for form in sentence.forms}:
        check_mask(lexicon, form)
        if verbs := {r.lemma for r in LEXICON.analyse(form) if r.source == "verb"}:
            allowed = verbs | {reading.lemma for reading in LEXICON.analyse(form)}
            assert {r.lemma for r in lexicon.readings(form) if r.upos in VERBS} <= allowed
