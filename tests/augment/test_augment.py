import copy
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao.augment import augment
from flexao.augment.noise import disturb, unaccented
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.corpus import read_corpus
from flexao.lexicon import Lexicon
from flexao.systems.questions import ask
from flexao.words import VERBS, Reading
from flexao.words.case import derive_cases
from flexao.words.gold import agrees


@pytest.fixture(scope="module")
def corpus(tiny_corpus):
    return read_corpus(tiny_corpus)


@pytest.fixture(scope="module")
def lexicon(corpus):
    return Lexicon.learn(corpus)


@pytest.fixture(scope="module")
def made(corpus, lexicon):
    return augment(corpus, lexicon, seed=1, amount=60)


def cleanly_spelt(sentences, kind=""):
    names = ((sentence, sentence.comment("augmentation")) for sentence in sentences)
    return [sentence for sentence, name in names if "," not in name and name.startswith(kind)]


def readings_of(sentences, *forms):
    pairs = (pair for s in sentences for pair in zip(s.forms, s.readings, strict=True))
    return [reading for form, reading in pairs if form.lower() in forms]


def test_makes_about_the_amount_asked_and_names_each_source(corpus, made):
    assert 0.9 * 60 * len(corpus) <= len(made) <= 60 * len(corpus)
    for sentence in made:
        assert sentence.forms != corpus[int(sentence.comment("augmented_from"))].forms
    assert sum(len(sentence.forms) for sentence in made) / len(made) < 12


def test_is_seeded_and_leaves_its_input_alone(corpus, lexicon):
    before = copy.deepcopy(corpus)
    assert augment(corpus, lexicon, 3, 2) == augment(corpus, lexicon, 3, 2)
    assert augment(corpus, lexicon, 3, 2) != augment(corpus, lexicon, 4, 2)
    assert corpus == before


def test_nothing_comes_of_nothing(corpus, lexicon):
    assert augment([], lexicon, 1, 1) == augment(corpus, lexicon, 1, 0) == []


def test_sentences_are_trees_that_survive_conllu(made):
    read_back = list(parse_conllu("".join(write_conllu(made)).splitlines(keepends=True)))
    assert [s.forms for s in read_back] == [s.forms for s in made]
    for sentence in made:
        assert [column.head for column in sentence.columns].count("0") == 1, sentence


def test_every_verb_has_a_reading_that_the_lexicon_admits(made, lexicon):
    for sentence in cleanly_spelt(made):
        candidates = ask(sentence, sentence.forms, lexicon).candidates(lexicon)
        for readings, gold in zip(candidates, sentence.readings, strict=True):
            if gold.upos in VERBS:
                assert any(agrees(gold, r) for r in readings), (sentence, gold)


def test_verbs_agree_with_their_pronoun_subjects(made):
    checked = 0
    for sentence in made:
        for subject, column in zip(sentence.readings, sentence.columns, strict=True):
            verb = sentence.readings[int(column.head) - 1]
            if subject.case == "nominative" and "Person" in verb.feats:
                checked += 1
                for name in ("Person", "Number"):
                    assert subject.feats[name] == verb.feats[name], sentence
    assert checked > 300


def test_pronoun_cases_are_those_that_the_new_tree_implies(made):
    for sentence in cleanly_spelt(made):
        bare = replace(sentence, readings=[r._replace(case=None) for r in sentence.readings])
        derive_cases(bare)
        assert bare.readings == sentence.readings, sentence


def test_ambiguous_forms_come_in_each_of_their_readings(made):
    assert {r.feats["Person"] for r in readings_of(made, "tinha")} == {"1", "3"}
    assert {r.lemma for r in readings_of(made, "fui")} == {"ir", "ser"}
    assert {r.lemma for r in readings_of(made, "virmos", "vires")} == {"ver", "vir"}
    assert {r.case for r in readings_of(made, "me")} == {"accusative", "dative", "reflexive"}
    assert {r.case for r in readings_of(made, "nós")} == {"nominative", "oblique"}


def test_a_lone_ambiguous_form_is_never_first_person(made):
    for sentence in cleanly_spelt(made, "first_or_third"):
        if any(r.upos in VERBS and r.feats.get("Person") == "1" for r in sentence.readings):
            assert readings_of([sentence], "eu", "me"), sentence


def test_orders_are_imperative_and_have_no_subject(made):
    orders = cleanly_spelt(made, "imperative")
    assert any("Não" in sentence.forms for sentence in orders)
    for sentence in orders:
        assert any("Mood=Imp" in reading.feats for reading in sentence.readings)
        assert all(column.deprel != "nsubj" for column in sentence.columns)


def test_without_trees_only_the_surface_changes(corpus, lexicon):
    flat = [replace(sentence, columns=None) for sentence in corpus]
    made = augment(flat, lexicon, 1, 3)
    assert len(made) > 2 * len(flat)
    assert all(sentence.comment("augmentation").startswith("copy") for sentence in made)


def test_a_damaged_tree_is_not_used(corpus, lexicon):
    columns = [column._replace(head="1") for column in corpus[0].columns]
    made = augment([replace(corpus[0], columns=columns)], lexicon, 1, 10)
    assert {sentence.comment("augmentation")[:4] for sentence in made} == {"copy"}


def test_an_own_tagset_gets_no_new_label(corpus):
    own = [
        replace(s, readings=[Reading(r.lemma, "T-" + r.upos) for r in s.readings]) for s in corpus
    ]
    made = augment(own, Lexicon.learn(own), 1, 4)
    assert made
    for sentence in made:
        source = own[int(sentence.comment("augmented_from"))]
        assert sentence.readings == source.readings[: len(sentence.forms)]


@given(st.lists(st.text("aãÉçxB-.", min_size=1), max_size=8), st.integers())
def test_noise_changes_only_case_and_accents(forms, seed):
    def folded(words):
        return [unaccented(word).lower() for word in words]

    assert folded(disturb(forms, Random(seed))) == folded(forms)


def test_noise_has_capitals_lower_case_and_missing_accents():
    seen = {disturb(["Não"], Random(seed))[0] for seed in range(60)}
    assert seen >= {"NÃO", "não", "Nao", "nao"}
