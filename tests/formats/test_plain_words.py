import pytest

from flexao import Reading
from flexao.formats.plain_words import inflection_name
from flexao.words import Features


@pytest.mark.parametrize(
    ("feats", "case", "english", "portuguese"),
    [
        (
            "Mood=Ind|Number=Sing|Person=1|Tense=Imp|VerbForm=Fin",
            None,
            "imperfect indicative, 1st person singular",
            "pretérito imperfeito do indicativo, 1.ª pessoa do singular",
        ),
        (
            "Number=Plur|Person=1|VerbForm=Inf",
            None,
            "inflected infinitive, 1st person plural",
            "infinitivo pessoal, 1.ª pessoa do plural",
        ),
        ("Case=Acc|PronType=Prs", "reflexive", "personal, reflexive", "pessoal, reflexo"),
        ("Gender=Fem|Style=Coll", None, "feminine, Style=Coll", "feminino, Style=Coll"),
    ],
)
def test_features_in_plain_words(feats, case, english, portuguese):
    reading = Reading("x", "X", Features(feats), case)
    assert inflection_name(reading, "en") == english
    assert inflection_name(reading, "pt") == portuguese
