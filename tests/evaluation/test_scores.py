import pytest
from hypothesis import given
from hypothesis import strategies as st

from flexao import FlexaoError, Reading, Sentence
from flexao.evaluation.bootstrap import interval, paired_difference
from flexao.evaluation.scores import official_f1, score
from flexao.words import Features, Multiword

PAST = "Mood=Ind|Number=Plur|Person=3|Tense=Past|VerbForm=Fin"
NO_TENSE = "Mood=Ind|Number=Plur|Person=3|VerbForm=Fin"


def sentence(*words, **rest):
    readings = [Reading(lemma, upos, Features(feats)) for _, lemma, upos, feats in words]
    return Sentence([word[0] for word in words], readings=readings, **rest)


def test_scores_worked_out_by_hand():
    gold = sentence(
        ("foram", "ir", "VERB", NO_TENSE),
        ("ver", "ver", "VERB", "VerbForm=Inf"),
        ("feito", "fazer", "VERB", "VerbForm=Part"),
        ("Que", "que", "PRON", "ExtPos=ADV"),
    )
    system = sentence(
        ("foram", "ser", "AUX", PAST),
        ("ver", "ver", "VERB", "Person=3|VerbForm=Inf"),
        ("feito", "fazer", "NOUN", "VerbForm=Part"),
        ("Que", "que", "PRON", ""),
    )
    assert score([gold], [system]) == {
        **{"Words": 100, "Sentences": 100, "UPOS": 50, "UFeats": 50, "Lemmas": 75},
        **{"Complete": 100, "IFtag": 50, "IFtag+lemma": 0, "FullVerb": 0, "que": 100, "a": None},
    }
    assert score([gold], [gold])["Complete"] == 0


def test_other_words_are_aligned_and_have_no_verb_scores():
    verb, preposition, article = (
        ("vai", "ir", "VERB", ""),
        ("a", "a", "ADP", ""),
        ("o", "o", "DET", ""),
    )
    gold = sentence(verb, preposition, article, multiwords={1: Multiword("ao", 2)})
    scores = score([gold], [sentence(verb, ("ao", "ao", "ADP", ""))])
    assert (scores["Words"], scores["UPOS"], scores["Sentences"]) == (40, 40, 100)
    assert "IFtag" not in scores


def test_another_text_is_refused():
    with pytest.raises(FlexaoError, match="'sol'.*'sal'"):
        score([sentence(("sol", "sol", "NOUN", ""))], [sentence(("sal", "sal", "NOUN", ""))])


labels = st.tuples(
    st.sampled_from(["ir", "ser", "_"]),
    st.sampled_from(["VERB", "NOUN"]),
    st.sampled_from(
        ["", PAST, NO_TENSE, "Typo=Yes", "Number=Sing|Case=Acc", "Case=Acc|Number=Sing"]
    ),
)
cut_words = st.tuples(labels, st.booleans())


def corpus(words):
    sentences = [[]]
    for label, ends in words:
        sentences[-1].append(("foi", *label))
        if ends:
            sentences.append([])
    return [sentence(*found) for found in sentences if found]


@given(st.lists(st.tuples(cut_words, cut_words), min_size=1, max_size=12))
def test_the_direct_count_agrees_with_the_official_scorer(pairs):
    gold, system = map(corpus, zip(*pairs, strict=True))
    ours = score(gold, system)
    for name, f1 in official_f1(gold, system).items():
        assert ours[name] == round(100 * f1, 2)


def test_an_interval_is_near_the_normal_approximation():
    low, high = interval([1] * 800 + [0] * 200)
    assert (low, high) == pytest.approx((77.52, 82.48), abs=0.35)


def test_pairing_finds_a_small_steady_gain_and_not_a_tie():
    worse = [1] * 500 + [0] * 500
    gain = paired_difference([1] * 515 + [0] * 485, worse)
    assert gain.points == 1.5 and gain.low > 0 and gain.p < 0.01
    assert paired_difference(worse, worse).p == 1
    assert paired_difference(worse[::-1], worse).p > 0.5
    assert interval([]) is None
