from types import SimpleNamespace

import pytest

from flexao.baselines.hmm import Hmm, HmmSettings
from flexao.baselines.hmm.lexical import LexicalModel, SuffixModel
from flexao.baselines.hmm.transitions import EDGE, Transitions
from flexao.baselines.labels import full_tag
from flexao.systems.protocol import Question
from flexao.words import Reading


def test_deleted_interpolation_worked_out_on_paper():
    # With . for the edge, the nine events are ..A x2, .AB x2, AB. x2, ..B, .BA and BA. once each.
    # Left out, ..A has (2/8, 1/2, 1/2), and .AB and AB. have (2/8, 1/2, 1); the singletons have
    # (2/8, 0, 0). So the votes, from one each, are 1+3, 1+2 (a tie goes down) and 1+4.
    transitions = Transitions.count(["AB", "AB", "BA"])
    assert transitions.weights == pytest.approx([4 / 12, 3 / 12, 5 / 12])
    a, b = transitions.state("A"), transitions.state("B")
    # Half an event is set aside for unseen states.
    expected = 4 / 12 * 3 / 9.5 + 3 / 12 * 2 / 3 + 5 / 12 * 1
    assert transitions.probability(EDGE, a, b) == pytest.approx(expected)


def test_suffixes_worked_out_on_paper():
    words = [("falar", "V", 1), ("mar", "N", 1), ("flor", "N", 2)]
    # V has 1/4 overall, 1/4 in -r, 1/2 in -ar, 1 in -lar; each is averaged with the last result.
    assert SuffixModel(words, 5, 1.0).probabilities("pular", "VN") == [11 / 16, 5 / 16]
    assert SuffixModel(words, 2, 1.0).probabilities("pular", "VN") == [3 / 8, 5 / 8]
    assert SuffixModel(words, 5, 1.0).probabilities("sol", "VN") == [1 / 4, 3 / 4]
    theta = (2 * (1 / 4) ** 2) ** 0.5
    as_tnt = SuffixModel(words, 2, 0).probabilities("pular", "V")
    assert as_tnt == pytest.approx([(1 / 2 + theta / 4) / (1 + theta)])


@pytest.mark.parametrize("passes", ["category", "chain", "joint"])
def test_context_decides_the_category(toy, passes):
    language = toy(["o/DET canto/NOUN", "eu/PRON canto/VERB"] * 3)
    hmm = language.train(Hmm, HmmSettings(passes=passes))
    assert hmm.ask("o canto").readings[1].upos == "NOUN"
    assert hmm.ask("eu canto").readings[1].upos == "VERB"


@pytest.mark.parametrize("passes", ["category", "chain", "joint"])
def test_a_draft_is_categorised_and_keeps_its_inflections(toy, passes):
    corpus = ["o/DET fala/NOUN", "eu/PRON fala/VERB/Person=1", "eu/PRON fala/VERB/Person=3"]
    hmm = toy(corpus * 3).train(Hmm, HmmSettings(passes=passes))
    draft = hmm.start(Question(["eu", "fala"]))
    hmm.categorise(draft)
    assert [reading.feats for reading in draft.remaining[1]] == ["Person=1", "Person=3"]
    assert [p > 0.4 for _, p in hmm.finish(draft).weigh(1)] == [False, True, True]


def test_an_unknown_word_goes_by_its_ending(toy):
    language = toy(
        ["cantar/VERB", "falar/VERB", "nação/NOUN", "lição/NOUN"],
        also="tuitar/NOUN tuitar/VERB tuitação/VERB tuitação/NOUN",
    )
    hmm = language.train(Hmm, HmmSettings())
    assert [hmm.ask(word).readings[0].upos for word in ("tuitar", "tuitação")] == ["VERB", "NOUN"]


@pytest.mark.parametrize(
    ("passes", "inflect", "person"),
    [
        ("chain", "all", "1"),
        ("joint", "all", "1"),
        ("chain", "verbs", "3"),
        ("joint", "verbs", "3"),
        ("category", "all", "3"),
    ],
)
def test_only_inflected_states_see_the_subject(toy, passes, inflect, person):
    corpus = ["eu/PRON/Person=1 ia/VERB/Person=1"] * 3 + ["ele/PRON/Person=3 ia/VERB/Person=3"] * 5
    hmm = toy(corpus).train(Hmm, HmmSettings(passes=passes, inflect=inflect))
    assert hmm.ask("eu ia").readings[1].feats["Person"] == person


def test_a_common_tag_is_not_counted_twice(toy):
    hmm = toy(["rio/NOUN"] * 6 + ["rio/VERB"] * 2 + ["vai/VERB"] * 30).train(Hmm, HmmSettings())
    assert [p for _, p in hmm.ask("rio").weigh(0)] == pytest.approx([0.75, 0.25], abs=0.02)


@pytest.mark.parametrize(("capitals", "upos"), [(True, "ADP"), (False, "DET")])
def test_capitalised_words_have_their_own_states(toy, capitals, upos):
    language = toy(["Rio/NOUN a/ADP"] * 5 + ["rio/NOUN a/DET"] * 8)
    assert language.train(Hmm, HmmSettings(capitals=capitals)).ask("Rio a").readings[1].upos == upos


NOUN, VERB = Reading("x", "NOUN"), Reading("x", "VERB")


@pytest.mark.parametrize(
    ("form", "opening", "readings", "odds"),
    [
        ("mar", False, (NOUN, VERB), 1),  # Only the two rare words teach endings.
        ("mar", False, (NOUN, VERB._replace(source="open")), 1 / 0.2),
        ("mar", False, (NOUN, NOUN._replace(lemma="rarer")), 3),
        ("par", False, (NOUN, VERB), (30 + 0.75) / 0.75),
        ("Par", True, (NOUN, VERB), (30 + 0.75) / 0.75),
        ("Par", False, (NOUN, VERB), 1),
    ],
)
def test_odds_out_of_context_worked_out_on_paper(form, opening, readings, odds):
    seen = {"par": (NOUN, 30), "lar": (NOUN, 1), "dar": (VERB, 1)}
    words = {word: [(full_tag(reading), "x", n)] for word, (reading, n) in seen.items()}
    lexicon = SimpleNamespace(zipf=lambda reading: 4 - (reading.lemma == "rarer"))
    model = LexicalModel(words, lexicon, HmmSettings())
    first, second = model.probabilities(form, opening, readings)
    assert first / second == pytest.approx(odds)
