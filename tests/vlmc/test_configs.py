"""Every VLMC and featuriser config, with the real lexicon."""

import gzip
from dataclasses import replace
from pathlib import Path

import pytest

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.corpus import read_corpus
from flexao.systems.config import read_config
from flexao.systems.protocol import Question, Runtime
from flexao.training.pipeline import train_tagger
from flexao.words import Reading

CONFIGS = Path(__file__).parents[2] / "configs"
NAMES = [
    "vlmc", "vlmc-right", "vlmc-spans", "vlmc-chunks", "vlmc-perceptron", "vlmc-guided",
    "featuriser",
]  # fmt: skip
FORMS = ["A", "jovem", "pianista", "que", "a", "viu", "foi", "a", "Zzyzx", "TUITAR", "12", "!"]


@pytest.fixture(scope="module")
def corpus(tiny_corpus):
    return read_corpus(tiny_corpus)


@pytest.fixture(scope="module", params=NAMES)
def config(request):
    config = read_config(CONFIGS / f"{request.param}.toml")
    # The configs' cut values would leave a tiny corpus no context at all.
    return replace(config, model={**config.model, "cut": 1}) if config.system == "vlmc" else config


@pytest.fixture(scope="module")
def tagger(config, corpus):
    return train_tagger(config, corpus, [])


def answer(system, question):
    (choice,) = system.choose([question])
    return choice.readings, [dict(choice.weigh(index)) for index in range(len(question.forms))]


def test_it_learns_its_corpus_better_than_the_first_reading(tagger, corpus):
    def errors(system):
        pairs = zip(corpus, system.tag_sentences(corpus), strict=True)
        return sum(
            a.upos != b.upos for x, y in pairs for a, b in zip(x.words, y.words, strict=True)
        )

    assert (
        errors(tagger) <= errors(train_tagger(read_config(CONFIGS / "first.toml"), corpus, [])) / 2
    )


def test_it_learns_what_only_context_can_tell(config):
    phrases = [
        ("um um DET _ Definite=Ind|Gender=Masc|Number=Sing|PronType=Art 2 det",
         "{0}o {0}o NOUN _ Gender=Masc|Number=Sing 0 root"),
        ("eu eu PRON _ Case=Nom|Number=Sing|Person=1|PronType=Prs 2 nsubj",
         "{0}o {0}ar VERB _ Mood=Ind|Number=Sing|Person=1|Tense=Pres|VerbForm=Fin 0 root"),
    ]  # fmt: skip
    text = "".join(
        f"1 {first} _ _\n2 {second.format(stem)} _ _\n\n".replace(" ", "\t")
        for stem in ("cant", "jog", "grit", "salt") * 4
        for first, second in phrases
    )
    tagger = train_tagger(config, list(parse_conllu(text.splitlines())), [])
    words = tagger.tag_words([["um", "canto"], ["eu", "canto"]]).words
    assert [word.upos for word in words] == ["DET", "NOUN", "PRON", "VERB"]


def test_answers_and_probabilities_cover_the_candidates(tagger):
    kept = [tagger.lexicon.readings_as(form, "NOUN") for form in FORMS]
    for question in (Question(FORMS), Question.among(FORMS, kept), Question([])):
        candidates = question.candidates(tagger.lexicon)
        for readings, chosen, weights in zip(
            candidates, *answer(tagger.system, question), strict=True
        ):
            assert list(weights) == list(readings)
            assert weights[chosen] > 0.001
            assert sum(weights.values()) == pytest.approx(1)


def test_saving_changes_no_answer_and_damage_is_named(tagger, config, tmp_path):
    tagger.system.save(tmp_path)
    load = type(tagger.system).load
    loaded = load(tmp_path, tagger.lexicon, Runtime())
    assert answer(loaded, Question(FORMS)) == answer(tagger.system, Question(FORMS))

    (tmp_path / f"{config.system}.json.gz").write_bytes(gzip.compress(b'{"version": 1}'))
    with pytest.raises(FlexaoError, match=f"{config.system}.json.gz: damaged"):
        load(tmp_path, tagger.lexicon, Runtime())


def test_a_corpus_with_its_own_tags(config, corpus):
    own = [replace(s, readings=[Reading("_", "T" + r.upos) for r in s.readings]) for s in corpus]
    words = train_tagger(config, own, []).tag_words([["O", "gato", "saiu"]]).words
    assert [word.tag for word in words] == ["TDET", "TNOUN", "TVERB"]


def test_chunks_need_trees(corpus):
    flat = [replace(sentence, columns=None) for sentence in corpus]
    with pytest.raises(FlexaoError, match="needs a training corpus with trees"):
        train_tagger(read_config(CONFIGS / "vlmc-chunks.toml"), flat, [])


@pytest.mark.parametrize(
    "setting",
    [
        "order = 0",
        "cut = -1",
        "floor = 2",
        "ccm.longest = 1",
        'right_context = ["a"]\nmethod = "guided"',
    ],
)
def test_a_bad_setting_is_named(tmp_path, setting):
    (tmp_path / "bad.toml").write_text(f'system = "vlmc"\n[model]\n{setting}\n')
    with pytest.raises(FlexaoError, match=f"model.{setting.split()[0]} "):
        read_config(tmp_path / "bad.toml")
