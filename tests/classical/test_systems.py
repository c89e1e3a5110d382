"""Every classical config, with the real lexicon, as users train and run it."""

import gzip
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import flexao
from flexao.baselines.hmm import Hmm
from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.corpus import read_corpus
from flexao.systems.config import read_config
from flexao.systems.protocol import Question, Runtime
from flexao.training.pipeline import train_tagger
from flexao.words import Reading, Sentence

CONFIGS = Path(__file__).parents[2] / "configs"
NAMES = [
    "first", "frequent", "mff", "hmm", "hmm-category", "hmm-paper", "hmm-joint", "maxent",
    "maxent-paper", "naive-bayes",
]  # fmt: skip
TEXT = "Eu não me lembrava de que eles foram ao Zzyzx. TUITARAM 12 coisas! A casa, se a vir, é sua."


@pytest.fixture(scope="module")
def corpus(tiny_corpus):
    return read_corpus(tiny_corpus)


@pytest.fixture(scope="module", params=NAMES)
def tagger(request, corpus):
    return train_tagger(read_config(CONFIGS / f"{request.param}.toml"), corpus, [])


def answers(system, questions):
    return [
        (choice.readings, [list(choice.weigh(i)) for i in range(len(choice.readings))])
        for choice in system.choose(questions)
    ]


def test_answers_and_probabilities_cover_the_candidates(tagger):
    questions = [Question(sentence.forms) for sentence in tagger(TEXT).sentences]
    forms = questions[0].forms
    questions.append(Question.among(forms, [tagger.lexicon.readings(form)[-2:] for form in forms]))
    questions.append(
        Question.among(forms, [tagger.lexicon.readings_as(form, "AUX") for form in forms])
    )
    for question, answer in zip(questions, answers(tagger.system, questions), strict=True):
        for candidates, chosen, weighed in zip(
            question.candidates(tagger.lexicon), *answer, strict=True
        ):
            assert chosen in candidates
            assert [reading for reading, _ in weighed] == list(candidates)
            assert sum(p for _, p in weighed) == pytest.approx(1)
            assert dict(weighed)[chosen] > 0.001


def test_neither_saving_nor_the_batch_changes_an_answer(tagger, tmp_path):
    questions = [Question(sentence.forms) for sentence in tagger(TEXT).sentences]
    tagger.system.save(tmp_path)
    loaded = type(tagger.system).load(tmp_path, tagger.lexicon, Runtime())
    alone = [answers(loaded, [question])[0] for question in reversed(questions)]
    assert alone[::-1] == answers(tagger.system, questions)


@pytest.mark.parametrize("name", ["frequent", "mff", "hmm", "maxent"])
def test_a_corpus_with_its_own_tags_and_no_lemmas(name):
    tags = {"o": "D", "a": "D", "gato": "N", "casa": "N", "dorme": "VB", "cai": "VB"}
    corpus = [
        Sentence(forms, readings=[Reading("_", tags[form]) for form in forms])
        for forms in (["o", "gato", "dorme"], ["a", "casa", "cai"])
    ]
    tagger = train_tagger(read_config(CONFIGS / f"{name}.toml"), corpus, [])
    assert [word.tag for word in tagger.tag_words([["o", "gato", "cai"]]).words] == ["D", "N", "VB"]


@pytest.mark.parametrize("name", ["hmm", "mff", "maxent", "vlmc-guided"])
def test_context_is_learnt_from_ud_categories_without_features(name):
    corpus = [
        Sentence([before, form], readings=[Reading("_", upos) for upos in tags.split()])
        for form in ("canto", "jogo", "grito", "salto") * 4
        for before, tags in (("um", "DET NOUN"), ("eu", "PRON VERB"))
    ]
    tagger = train_tagger(read_config(CONFIGS / f"{name}.toml"), corpus, [])
    words = tagger.tag_words([["um", "canto"], ["eu", "canto"]]).words
    assert [word.upos for word in words] == ["DET", "NOUN", "PRON", "VERB"]


def test_a_counting_baseline_trains_without_the_train_extra(tiny_corpus, tmp_path):
    script = (
        "import sys; sys.modules.update(datasets=None, sklearn=None, torch=None)\n"
        "from flexao.commands.main import main; main()"
    )
    arguments = [
        "train",
        "hmm",
        "--train",
        tiny_corpus,
        "--dev",
        tiny_corpus,
        "--out",
        tmp_path / "m",
    ]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True)
    assert flexao.load(tmp_path / "m")("O gato dorme.").words[1].upos == "NOUN"


def test_selection_without_dev_holds_out_some_training_text(corpus):
    config = read_config(CONFIGS / "maxent.toml")
    model = {"select": True, "features": ["form", "tonic-before"]}
    tagger = train_tagger(replace(config, model=model), corpus, [])
    assert tagger("Eu tinha uma casa.").words[1].feats["Person"] == "1"


@pytest.mark.parametrize(
    ("system", "setting", "cause"),
    [
        ("mff", "threshold = -1", "model.threshold must be 0 or more"),
        ("hmm", "beam = 0.5", "model.beam must be"),
        ("mff", "hmm.open_weight = 0", "model.hmm.open_weight must be"),
        ("maxent", 'staging = "mt_p"', "m, t, p and n once each"),
        ("maxent", 'staging = "mt__pn"', "m, t, p and n once each"),
        ("maxent", 'features = ["froms"]', "no group 'froms'"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, system, setting, cause):
    (tmp_path / "bad.toml").write_text(f'system = "{system}"\n[model]\n{setting}\n')
    with pytest.raises(FlexaoError, match=cause):
        read_config(tmp_path / "bad.toml")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"not gzip", "damaged"),
        (gzip.compress(b'{"version": 1, "words": {}}')[:-9], "damaged"),
        (gzip.compress(b'{"version": 1}'), "damaged"),
        (gzip.compress(b'{"version": 99}'), "newer flexao"),
    ],
    ids=["garbage", "truncated", "misshapen", "newer"],
)
def test_a_bad_model_file_is_named(tmp_path, content, cause):
    (tmp_path / "hmm.json.gz").write_bytes(content)
    with pytest.raises(FlexaoError, match=f"hmm.json.gz: .*{cause}"):
        Hmm.load(tmp_path, None, Runtime())


def test_train_then_tag_through_the_commands(cli, tiny_corpus, corpus, tmp_path):
    config, out = tmp_path / "config.toml", tmp_path / "model"
    config.write_text('system = "maxent"\n[rules]\nscenario = "all"\n')
    other_hashes = {**os.environ, "PYTHONHASHSEED": "7"}
    cli(
        "train",
        config,
        "--train",
        tiny_corpus,
        "--dev",
        tiny_corpus,
        "--out",
        out,
        env=other_hashes,
    )

    train_tagger(read_config(config), corpus, []).system.save(tmp_path)
    for name in ("hmm.json.gz", "maxent.json.gz"):
        assert (out / name).read_bytes() == (tmp_path / name).read_bytes()

    assert flexao.load(out)("Eu tinha um livro.").words[1].tag == "V.ii1s=..=="
    given = "1\tEu\t_\tPRON\t_\t_\t_\t_\t_\t_\n2\tcanto\t_\tNOUN\t_\t_\t_\t_\t_\t_\n\n"
    output = cli("tag", "--model", out, "--keep", "upos", stdin=given).stdout
    (sentence,) = parse_conllu(output.splitlines())
    assert sentence.readings[1][:3] == ("canto", "NOUN", "Gender=Masc|Number=Sing")

    script = "import flexao, sys; flexao.load(sys.argv[1])('Foi.'); print('sklearn' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script, out], text=True) == "False\n"
