import json
import math
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

import flexao
from flexao.locations import find_config
from flexao.neural import heads
from flexao.systems.config import read_config

ROOT = Path(__file__).parents[2]
TEXT = "Ontem eles foram ao mercado. Eu tinha medo, mas dir-lhe-ei tudo. Zorblaxámos o Quixz!"


def weights(folder):
    return [(folder / name).read_bytes() for name in ("network.onnx", "embeddings.npy")]


@pytest.mark.parametrize(
    "network",
    ["", "crf = true", 'heads = "joint"', "lexicon_input = false", "mask = false"],
)
def test_every_variant_learns_from_context(train, subjects_corpus, reads_the_subject, network):
    folder = train(network=network, epochs=12, corpus=subjects_corpus)
    assert reads_the_subject(folder)
    tagger = flexao.load(folder)
    for word in tagger(TEXT).words:
        assert word.confidence + sum(p for _, p in word.alternatives) == pytest.approx(1)
        assert network == "mask = false" or word.reading in tagger.lexicon.readings(word.form)


def test_the_seed_decides_the_weights(train):
    first, again = train(name="first"), train(name="again")
    assert weights(first) == weights(again)
    assert weights(first) != weights(train(name="other", training="accumulate = 2"))


def test_a_killed_run_resumes_to_the_same_weights(recipe, train):
    changes = {"epochs": 12, "network": "crf = true"}
    changes["training"] = "save_every_seconds = 0\nsyntax_weight = 0.5"
    arguments, folder = recipe(name="killed", **changes)
    state = folder.with_name("killed.work") / "state.safetensors"
    with subprocess.Popen([sys.executable, ROOT / "train.py", *arguments]) as process:
        while not state.exists():
            assert process.poll() is None
            time.sleep(0.01)
        process.kill()
    assert not folder.exists()
    assert weights(train("--resume", name="killed", **changes)) == weights(train(**changes))


def test_resume_refuses_another_recipe(train, recipe, cli):
    folder = train(epochs=1)
    before = weights(folder)
    arguments, _ = recipe(epochs=1, training="warmup = 0.5")
    assert "other data, settings" in cli("train", *arguments, "--resume", fails=True).stderr
    assert weights(folder) == before


def test_training_stops_early_and_logs_for_tensorboard(train, capsys):
    folder = train(epochs=200, patience=2)
    epochs = re.findall(r"^epoch \d+", capsys.readouterr().err, re.MULTILINE)
    assert 3 <= len(epochs) < 100
    logs = EventAccumulator(str(folder.with_name("model.work") / "logs")).Reload()
    assert len(logs.Scalars("dev/UPOS")) == len(epochs)
    assert logs.Scalars("train/loss")[-1].value < logs.Scalars("train/loss")[0].value


@pytest.mark.parametrize("precision", ["float32", "bfloat16", "float16"])
def test_mixed_precision_with_accumulation(train, subjects_corpus, reads_the_subject, precision):
    training = f'precision = "{precision}"\naccumulate = 2'
    assert reads_the_subject(train(epochs=16, training=training, corpus=subjects_corpus))


def test_an_untrained_network_does_not_pass_for_trained(train, subjects_corpus, reads_the_subject):
    assert not reads_the_subject(
        train(epochs=1, training="warmup = 0.99\naccumulate = 99", corpus=subjects_corpus)
    )


@pytest.mark.parametrize("precision", ["float32", "float16"])
def test_a_run_that_diverges_saves_nothing(recipe, run_command, precision):
    arguments, folder = recipe(training=f'precision = "{precision}"')
    config = Path(arguments[0])
    config.write_text(config.read_text().replace("learning_rate = 0.01", "learning_rate = 1e30"))
    with pytest.raises(AssertionError, match="diverged"):
        run_command(["train", *arguments])
    assert not folder.exists()


def test_a_head_is_added_in_one_line(train, subjects_corpus, reads_the_subject, monkeypatch):
    before = [(word.reading, word.confidence) for word in flexao.load()(TEXT).words]
    with monkeypatch.context() as patch:
        patch.setattr(heads, "HEADS", (*heads.HEADS, heads.Head("pronoun", "{PronType}")))
        folder = train(epochs=12, corpus=subjects_corpus)
        assert [(word.reading, word.confidence) for word in flexao.load()(TEXT).words] == before
    assert "pronoun:Prs" in (folder / "network.json").read_text(encoding="utf-8")
    assert reads_the_subject(folder)


def test_a_model_starts_from_anothers_weights(train, subjects_corpus, reads_the_subject):
    first = train(name="first", epochs=12, corpus=subjects_corpus)
    hardly = "warmup = 0.99\naccumulate = 99"
    start = f"{hardly}\nstart_from = {json.dumps(str(first))}"
    assert reads_the_subject(train(epochs=1, training=start))


def test_a_narrower_model_keeps_what_a_wider_one_learnt(train, subjects_corpus, reads_the_subject):
    wide = train(name="wide", epochs=12, corpus=subjects_corpus, width=40)
    start = f"warmup = 0.99\naccumulate = 99\nstart_from = {json.dumps(str(wide))}"
    assert reads_the_subject(train(epochs=1, training=start, width=32))
    with pytest.raises(AssertionError, match="same size, or a wider one"):
        train(name="wider", epochs=1, training=start, width=48)


def test_trees_are_a_second_task_that_leaves_no_weights_behind(train):
    plain, both = train(name="plain", epochs=1), train(epochs=1, training="syntax_weight = 1")
    assert weights(plain) != weights(both)
    assert list(map(len, weights(plain))) == list(map(len, weights(both)))


def test_a_corpus_without_trees_cannot_teach_them(train, subjects_corpus):
    with pytest.raises(AssertionError, match="HEAD and DEPREL"):
        train(training="syntax_weight = 1", corpus=subjects_corpus)


def test_a_shipped_config_is_found_by_name(cli, tiny_corpus, tmp_path):
    cli("train", "mff", "--train", tiny_corpus, cwd=tmp_path)
    assert flexao.load(tmp_path / "runs" / "mff").manifest.system == "mff"
    assert "no shipped config" in cli("train", "mf", cwd=tmp_path, fails=True).stderr


def test_two_processes_need_no_dev(recipe, torchrun):
    (config, _, corpus, *_), folder = recipe(epochs=2)
    assert "saved" in torchrun("train", config, "--train", corpus, "--out", folder).stdout


def test_two_processes_learn_what_one_does_with_accumulation(recipe, train, torchrun):
    changes = {"tables": "[model.export]\nint8 = false", "training": 'precision = "float32"'}
    arguments, folder = recipe(name="two", **changes)
    assert torchrun("train", *arguments).stdout.count("saved") == 1
    changes["training"] += "\naccumulate = 2"
    two, one = (flexao.load(each)(TEXT).words for each in (folder, train(**changes)))
    assert [w.confidence for w in two] == pytest.approx([w.confidence for w in one], abs=0.01)


def test_int8_agrees_with_float(train):
    quantised = train(epochs=8)
    exact = train(name="float", epochs=8, tables="[model.export]\nint8 = false")
    ours, theirs = (flexao.load(each)(TEXT).words for each in (quantised, exact))
    assert min(word.confidence for word in theirs) < 0.9
    for our, their in zip(ours, theirs, strict=True):
        weighed = [dict([(w.reading, w.confidence), *w.alternatives]) for w in (our, their)]
        odds = [[math.log(each[reading]) for reading in weighed[0]] for each in weighed]
        assert odds[0] == pytest.approx(odds[1], abs=0.3)


def test_confidence_is_calibrated_on_dev(recipe, run_command, subjects_corpus, tmp_path):
    """A dev corpus that contradicts a fifth of the verbs must make a sure model less so."""
    (config, *_), folder = recipe(epochs=12)
    text = subjects_corpus.read_text(encoding="utf-8")
    wrong = text.replace("Person=1|Tense", "Person=3|Tense")
    (tmp_path / "dev.conllu").write_text(text * 5 + wrong * 3, encoding="utf-8")
    confidences = []
    for dev in ("", tmp_path / "dev.conllu"):
        run_command(["train", config, "--train", subjects_corpus, "--dev", dev, "--out", folder])
        confidences.append(flexao.load(folder)("eu não falava").words[2].confidence)
    assert 0.6 < confidences[1] < 0.97 and confidences[0] > 0.999


def test_precomputed_forms_change_no_result(train):
    plain, quick = train(), train(name="quick", tables="[model.export]\nprecomputed_forms = 3000")
    assert (quick / "forms.npz").exists()
    text = f"{TEXT} Eram 3,75 ou 1.200.000 às 10:30 de 25/12/1999, por 7-1."
    slow, fast = (flexao.load(each)(text).words for each in (plain, quick))
    assert [(w.reading, w.alternatives) for w in slow] == [
        (w.reading, w.alternatives) for w in fast
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("epoks = 3", "unknown key 'model.training.epoks' (did you mean 'epochs'?)"),
        ('accumulate = "two"', "'model.training.accumulate' must be a whole number"),
        ("accumulate = 0", "model.training.accumulate must be at least 1"),
        ("accumulate =", "not valid TOML"),
    ],
)
def test_a_bad_config_is_named(recipe, cli, line, cause):
    arguments, folder = recipe(training=line)
    error = cli("train", *arguments, fails=True).stderr
    assert "model.toml" in error and cause in error
    assert not folder.exists()


def test_training_never_writes_over_somebody_elses_folder(recipe, cli):
    arguments, folder = recipe()
    folder.mkdir()
    (folder / "thesis.txt").write_text("mine")
    assert "not a checkpoint" in cli("train", *arguments, fails=True).stderr
    assert [path.name for path in folder.iterdir()] == ["thesis.txt"]


def test_retraining_keeps_files_added_to_the_checkpoint(train):
    (train(epochs=1) / "notes.md").write_text("mine")
    assert (train(epochs=2) / "notes.md").read_text() == "mine"


def test_every_shipped_config_is_valid():
    others = ("compare", "parser")
    paths = [p for p in (ROOT / "configs").glob("*.toml") if not p.name.startswith(others)]
    assert {read_config(path).system for path in paths} >= {"neural", "mff", "hmm", "maxent"}


def test_the_config_neural_still_answers_to_fast():
    earlier, today = (read_config(find_config(name)) for name in ("fast", "neural"))
    assert earlier.settings() == today.settings()
