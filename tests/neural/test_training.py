import json
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

import flexao
from flexao.systems.config import read_config

ROOT = Path(__file__).parents[2]
TEXT = "Ontem eles foram ao mercado. Eu tinha medo, mas dir-lhe-ei tudo. Zorblaxámos o Quixz!"


def dev_scores(folder):
    return json.loads((folder / "manifest.json").read_text())["scores"]["dev"]


def weights(folder):
    return [(folder / name).read_bytes() for name in ("network.onnx", "embeddings.npy")]


@pytest.mark.parametrize(
    "network",
    ["", "crf = true", 'heads = "joint"', "lexicon_input = false", "mask = false"],
)
def test_every_variant_learns_its_corpus_and_tags(train, network):
    folder = train(network=network, epochs=12)
    assert dev_scores(folder)["UPOS"] > 93
    tagger = flexao.load(folder)
    for word in tagger(TEXT).words:
        assert word.confidence + sum(p for _, p in word.alternatives) == pytest.approx(1)
        assert network == "mask = false" or word.reading in tagger.lexicon.readings(word.form)


def test_the_seed_decides_the_weights(train):
    first, again = train(name="first"), train(name="again")
    assert weights(first) == weights(again)
    assert weights(first) != weights(train(name="other", training="accumulate = 2"))


def test_a_killed_run_resumes_to_the_same_weights(recipe, train):
    changes = {"epochs": 12, "network": "crf = true", "training": "save_every_seconds = 0"}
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
def test_mixed_precision_with_accumulation(train, precision):
    folder = train(epochs=12, training=f'precision = "{precision}"\naccumulate = 2')
    assert dev_scores(folder)["UPOS"] > 90


def test_two_processes_learn_what_one_does_with_accumulation(recipe, train):
    changes = {"tables": "[model.export]\nint8 = false", "training": 'precision = "float32"'}
    arguments, folder = recipe(name="two", **changes)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    launch = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1"]
    command = [sys.executable, *launch, f"--master-port={port}", ROOT / "train.py", *arguments]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GLOO_SOCKET_IFNAME", "lo0" if sys.platform == "darwin" else "lo")
        result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("saved") == 1
    changes["training"] += "\naccumulate = 2"
    two, one = (flexao.load(each)(TEXT).words for each in (folder, train(**changes)))
    assert [w.confidence for w in two] == pytest.approx([w.confidence for w in one], abs=0.01)


def test_int8_agrees_with_float(train):
    quantised = train(epochs=8)
    exact = train(name="float", epochs=8, tables="[model.export]\nint8 = false")
    ours, theirs = (flexao.load(each)(TEXT).words for each in (quantised, exact))
    assert [w.confidence for w in ours] == pytest.approx([w.confidence for w in theirs], abs=0.05)


def test_precomputed_forms_change_no_result(train):
    plain, quick = train(), train(name="quick", tables="[model.export]\nprecomputed_forms = 3000")
    assert (quick / "forms.npz").exists()
    slow, fast = (flexao.load(each)(TEXT).words for each in (plain, quick))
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
    paths = [p for p in (ROOT / "configs").glob("*.toml") if not p.name.startswith("compare")]
    assert {read_config(path).system for path in paths} >= {"neural", "mff", "hmm", "maxent"}
