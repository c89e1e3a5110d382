import math

import pytest

from flexao.baselines.maxent import Maxent, MaxentSettings
from flexao.baselines.maxent.cascade import CaseTask
from flexao.baselines.maxent.features import GROUPS, PAPER_GROUPS, Context, verb_features
from flexao.baselines.maxent.fitting import (
    Example,
    fit_against_admissible,
    fit_against_all,
    fit_naive_bayes,
)
from flexao.baselines.maxent.training import collect_examples, select_groups
from flexao.lexicon import Lexicon
from flexao.systems.protocol import Question, TrainingRun
from flexao.words import Features, Reading, Sentence

EU, ELE = "eu/PRON/Person=1|PronType=Prs", "ele/PRON/Person=3|PronType=Prs"
SUBJECTS = [f"{EU} não/ADV ia/VERB/Person=1"] * 6 + [f"{ELE} não/ADV ia/VERB/Person=3"] * 8


def test_naive_bayes_worked_out_on_paper():
    examples = [Example(("x", "y"), "A", ())] * 2 + [Example(("y", "z"), "B", ())]
    examples += [Example(("z",), "C", ())]
    # Three features. A: 2/4 * (2+1)/(2+3) * (0+1)/(2+3); B: 1/4 * (0+1)/(1+3) * (1+1)/(1+3).
    a, b = 2 / 4 * 3 / 5 * 1 / 5, 1 / 4 * 1 / 4 * 2 / 4
    found = fit_naive_bayes(examples).probabilities(["x", "z", "unseen"], ["A", "B", "D"])
    assert found == pytest.approx({"A": a / (a + b), "B": b / (a + b)}, abs=1e-4)


@pytest.mark.parametrize("fit", [fit_against_all, fit_against_admissible])
@pytest.mark.parametrize("third_class", [[], [Example(("z",), "C", ("A",))]])
def test_maximum_entropy_without_a_prior_matches_the_frequencies(fit, third_class):
    counts = {("x", "A", "B"): 3, ("x", "B", "A"): 1, ("y", "A", "B"): 1, ("y", "B", "A"): 4}
    examples = [Example((f,), a, (b,)) for (f, a, b), n in counts.items() for _ in range(n)]
    model = fit(examples + third_class, 1e6)
    assert model.probabilities(["x"], "AB")["A"] == pytest.approx(3 / 4, abs=0.01)
    assert model.probabilities(["y"], "AB")["A"] == pytest.approx(1 / 5, abs=0.01)


def test_the_papers_features_of_one_verb(toy):
    sentence = toy([]).sentence(
        "disse/VERB/Number=Sing|Person=3|VerbForm=Fin que/SCONJ Ana/PROPN/Number=Sing "
        "me/PRON/Number=Sing|Person=1|PronType=Prs via/VERB a/ADP mim/PRON/Person=1|PronType=Prs"
    )
    sentence.readings[3] = sentence.readings[3]._replace(case="accusative")
    sentence.readings[6] = sentence.readings[6]._replace(case="oblique")
    expected = {
        "category-before": "PRON Prs",
        "category-after": "ADP",
        "noun-before": "distance=2,Number=Sing",
        "pronoun-before": "distance=1,case=accusative",
        "non-reflexive-before": "distance=1,Person=1,Number=Sing",
        "pronoun-after": "distance=2,case=oblique",
        "non-reflexive-after": "distance=2,Person=1",
        "tonic-after": "distance=2,Person=1",
        "subordinator": "distance=3,lemma=que",
        "main-verb": "Person=3,Number=Sing",
    }
    found = verb_features(Context(sentence.forms, sentence.readings), 4, list(PAPER_GROUPS))
    assert found == [f"{g}:{v}" for g, values in expected.items() for v in values.split(",")]


def context_of(toy, text, **cases):
    sentence = toy([]).sentence(text)
    pairs = zip(sentence.forms, sentence.readings, strict=True)
    return Context(sentence.forms, [r._replace(case=cases.get(form)) for form, r in pairs])


ME = "me/PRON/Number=Sing|Person=1|PronType=Prs"


def test_the_features_of_a_verb_whose_conjunction_is_anothers(toy):
    text = f"se/SCONJ quer/VERB/Mood=Ind|Person=3/querer {ME} Lavar/VERB"
    found = verb_features(context_of(toy, text, me="reflexive"), 3, list(GROUPS))
    expected = {
        "category-before": "PRON Prs",
        "category-after": "EDGE",
        "pronoun-before": "distance=1,case=reflexive",
        "reflexive-before": "distance=1,Person=1,Number=Sing",
        "form": "lavar",
        "ending": "1=r,2=ar,3=var",
        "words": "-2=quer,-1=me,1=",
        "previous-verb": "lemma=querer,Mood=Ind,Person=3",
    }
    assert found == [f"{g}:{v}" for g, values in expected.items() for v in values.split(",")]


@pytest.mark.parametrize(("person", "other"), [(1, False), (3, True)])
def test_a_clitic_knows_whether_it_agrees_with_its_verb(toy, person, other):
    context = context_of(toy, f"via/VERB/Number=Sing|Person={person} {ME}", me="dative")
    assert {f"notreflex={other}", "enclitic=True"} <= set(CaseTask().features(context, 1))


def test_a_tonic_pronoun_sees_its_neighbours(toy):
    context = context_of(toy, f"com/ADP {ELE} ia/VERB/Person=3", ele="oblique")
    assert {"lemma-1=com", "pos-1=ADP", "png1=3"} <= set(CaseTask().features(context, 1))


def test_a_reading_without_evidence_does_not_compete(toy):
    language = toy(SUBJECTS)
    system = language.train(Maxent, MaxentSettings())
    first, third = language.readings("ia")
    question = Question(["ele", "não", "ia"], {2: (first, third._replace(source="open"))})
    assert system.choose([question])[0].readings[2] == first


@pytest.mark.parametrize("staging", ["mtn_p", "m_p_t_n", "mtpn", "n_p_mt"])
@pytest.mark.parametrize("learner", [{}, {"rivals": "all"}, {"classifier": "naive-bayes"}])
def test_every_staging_and_learner_finds_the_subject(toy, staging, learner):
    system = toy(SUBJECTS).train(Maxent, MaxentSettings(staging=staging, **learner))
    assert system.ask("eu não ia").readings[2].feats == "Person=1"
    assert system.ask("ele não ia").readings[2].feats == "Person=3"


def test_lemma_models_look_at_the_neighbours(toy):
    corpus = ["foi/VERB//ir a/ADP"] * 4 + ["foi/VERB//ser bom/ADJ"] * 5
    assert toy(corpus).train(Maxent, MaxentSettings()).ask("foi a").readings[0].lemma == "ir"
    too_rare = MaxentSettings(lemma_examples=10)
    assert toy(corpus).train(Maxent, too_rare).ask("foi a").readings[0].lemma == "ser"


@pytest.mark.parametrize(("order", "lemma"), [("first", "ver"), ("last", "virar")])
def test_whichever_comes_first_binds_the_other(toy, order, lemma):
    # The form's own model prefers "ver"; among all verbs the present is far commoner.
    corpus = ["vira/VERB/Tense=Pqp/ver"] * 3 + ["vira/VERB/Tense=Pres/virar"]
    corpus += ["fala/VERB/Tense=Pres"] * 9
    settings = MaxentSettings(lemma=order, rivals="all", features=())
    assert toy(corpus).train(Maxent, settings).ask("vira").readings[0].lemma == lemma


def test_case_models_see_past_the_hmm(toy):
    me = Reading("eu", "PRON", Features("Person=1|PronType=Prs"))
    language = toy([], also="viu/VERB deu/VERB")
    verbs = {"accusative": "viu", "dative": "deu"}
    cases = [me._replace(case=case) for case in verbs]
    words = {"me": tuple(cases), **{verb: language.readings(verb) for verb in verbs.values()}}
    language.readings = words.__getitem__
    train = [Sentence(["me", verbs[r.case]], readings=[r, *words[verbs[r.case]]]) for r in cases]
    system = Maxent.train(TrainingRun(train * 3, [], language), MaxentSettings())
    choices = system.choose([Question(["me", verb]) for verb in verbs.values()])
    assert [choice.readings[0].case for choice in choices] == list(verbs)


def test_selection_drops_a_group_only_for_a_gain():
    worth = {"harmful": -1, "useful": 2, "idle": 0, "worse": -2}
    kept = select_groups(list(worth), lambda groups: math.fsum(map(worth.get, groups)))
    assert kept == ("useful", "idle")


def test_selection_drops_a_group_that_misleads_on_dev(toy):
    corpus = [f"{EU} ia/VERB/Person=1 lá/ADV"] * 9 + [f"{ELE} ia/VERB/Person=3 ./PUNCT"] * 9
    corpus += ["ia/VERB/Person=1 lá/ADV", "ia/VERB/Person=3 ./PUNCT"] * 9
    settings = MaxentSettings(select=True, features=("non-reflexive-before", "category-after"))
    system = toy(corpus).train(Maxent, settings, dev=[f"{EU} ia/VERB/Person=1 ./PUNCT"])
    assert system.settings.features == ("non-reflexive-before",)
    assert system.ask("eu ia .").readings[1].feats == "Person=1"


def test_a_verb_shortened_by_its_clitic_is_learnt_from():
    readings = [Reading("ver", "VERB", Features("VerbForm=Inf")), Reading("ela", "PRON")]
    train = [Sentence(["vê", "la"], readings=readings)]
    examples = collect_examples(TrainingRun(train, [], Lexicon()), MaxentSettings())
    assert [example.label for example in examples["inflection mtn"]] == ["Inf//"]
