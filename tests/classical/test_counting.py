"""The floors and MFF, on counts small enough to check by eye."""

import pytest

from flexao.baselines.floors import FirstReading, FloorSettings, MostFrequentReading
from flexao.baselines.mff import Mff, MffSettings

# Overall: first person 2, third 4, second never. "dava" alone: first 2, third 1.
CORPUS = ["dava/VERB/Person=3"] + ["dava/VERB/Person=1"] * 2 + ["vai/VERB/Person=3"] * 3
UNSEEN = "ia/VERB/Person=1 ia/VERB/Person=3 ide/VERB/Mood=Imp ide/VERB/Mood=Sub"


def feats(system, word):
    return system.ask(word).readings[0].feats


def test_first_reading_ignores_counts(toy):
    assert feats(toy(CORPUS).train(FirstReading, FloorSettings()), "dava") == "Person=3"


def test_most_frequent_reading_falls_back_on_the_first(toy):
    system = toy(CORPUS, UNSEEN).train(MostFrequentReading, FloorSettings())
    assert feats(system, "dava") == "Person=1"
    assert [p for _, p in system.ask("dava").weigh(0)] == [1.5 / 4, 2.5 / 4]
    assert feats(system, "ia") == "Person=1"


@pytest.mark.parametrize(("threshold", "person"), [(0, "1"), (1, "1"), (2, "3")])
def test_mff_step_1_needs_a_count_above_the_threshold(toy, threshold, person):
    assert feats(toy(CORPUS).train(Mff, MffSettings(threshold)), "dava")["Person"] == person


def test_mff_step_2_takes_the_commonest_admissible_bundle(toy):
    choice = toy(CORPUS, UNSEEN).train(Mff, MffSettings(0)).ask("ia")
    assert choice.readings[0].feats == "Person=3"
    assert [p for _, p in choice.weigh(0)] == pytest.approx([2.1 / 6.2, 4.1 / 6.2])


@pytest.mark.parametrize(
    ("corpus", "word"), [(CORPUS, "ide"), (["ia/VERB/Person=1", "ia/VERB/Person=3"], "ia")]
)
def test_mff_step_3_and_ties_follow_the_seed_alone(toy, corpus, word):
    systems = [toy(corpus, UNSEEN).train(Mff, MffSettings(0), seed) for seed in range(12)]
    draws = [feats(system, word) for system in systems]
    assert len(set(draws)) == 2
    assert [system.ask(f"ide ia {word}").readings[2].feats for system in systems] == draws


def test_incomplete_gold_counts_for_the_commonest_reading_that_agrees(toy):
    finite = "VERB/Mood=Ind|Number=Plur|Person=3|{}VerbForm=Fin".format
    corpus = [f"deram/{finite('Tense=Pqp|')}", f"viram/{finite('Tense=Past|')}"]
    language = toy(corpus + corpus[1:], also=f"deram/{finite('Tense=Past|')}")
    # From another toy, so that this one's lexicon holds complete readings only.
    language.sentences += toy([f"deram/{finite('')}"] * 2).sentences
    assert feats(language.train(Mff, MffSettings(0)), "deram")["Tense"] == "Past"


@pytest.mark.parametrize(("mode", "bare"), [("chain", True), ("bundle", False)])
def test_who_decides_the_participle_of_a_compound_tense(toy, mode, bare):
    corpus = ["tem/AUX/Person=3 dito/VERB/VerbForm=Part"] * 3
    corpus += ["bem/ADV dito/VERB/Gender=Masc|Number=Sing|VerbForm=Part"] * 4
    choice = toy(corpus).train(Mff, MffSettings(0, mode)).ask("tem dito")
    assert (choice.readings[1].feats == "VerbForm=Part") == bare


def test_training_looks_up_only_the_words_whose_label_is_incomplete(toy):
    language = toy(["ele/PRON/Person=3 vai/VERB/Person=3", *CORPUS])
    asked, readings = [], language.readings
    language.readings = lambda form: asked.append(form) or readings(form)
    language.train(MostFrequentReading, FloorSettings())
    assert asked == ["ele"]
