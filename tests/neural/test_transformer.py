import json
import shutil
import subprocess
import sys

import pytest
import torch
import transformers
from hypothesis import given
from hypothesis import strategies as st
from safetensors.torch import load_file

import flexao
from flexao.neural.soft_labels import SoftLabels
from flexao.neural.subwords import Framing, Subwords, windows
from flexao.neural.training.loop import Trainer


def table(encoder, more=""):
    return f"[model.network.transformer]\nname = {json.dumps(str(encoder))}\n{more}"


@pytest.mark.parametrize("pooling", ["mean", "first", "last"])
def test_a_transformer_checkpoint_stands_alone(train, tiny_encoder, tmp_path, pooling):
    encoder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    folder = train(tables=table(encoder, f'pooling = "{pooling}"'))
    shutil.rmtree(encoder)
    assert {p.suffix for p in folder.rglob("*.*")} <= {".json", ".gz", ".safetensors", ".txt"}
    assert not any(str(tmp_path) in p.read_text() for p in folder.rglob("*.json"))
    tagger = flexao.load(folder)
    long = ["Ela", "cantava", "😀", "e", "nós", "ouvíamos", "a" * 300] * 30
    alone = tagger.tag_words([long]).words
    assert [word.lemma for word in alone if word.form == "ouvíamos"] == ["ouvir"] * 30
    beside = tagger.tag_words([["Sim"], long]).words[1:]
    assert [w.confidence for w in alone] == pytest.approx([w.confidence for w in beside], abs=1e-4)


def test_an_int8_transformer_needs_no_torch(train, tiny_encoder):
    export = "[model.export]\nint8_transformer = true\nsubwords = 130"
    exact = flexao.load(train(name="float", tables=table(tiny_encoder)))
    folder = train(tables=table(tiny_encoder, export))
    tagger, long = flexao.load(folder), ["Ela", "cantava", "😀", "e", "nós", "ouvíamos"] * 9
    ours, theirs = (each.tag_words([long]).words for each in (tagger, exact))
    assert [w.confidence for w in ours] == pytest.approx([w.confidence for w in theirs], abs=0.05)
    beside = tagger.tag_words([["Sim"], long, long]).words[1 : 1 + len(long)]
    assert [word.confidence for word in beside] == [word.confidence for word in ours]
    script = (
        "import sys, flexao; flexao.load(sys.argv[1])('Olá.'); assert 'torch' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, folder], check=True)


def test_pruning_keeps_the_subwords_of_common_words(tiny_encoder, tmp_path, train):
    encoder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    stored = json.loads((encoder / "tokenizer.json").read_text(encoding="utf-8"))
    pieces = stored["model"]["vocab"]
    pieces["xqzw"], pieces["casa"] = pieces.pop("x"), pieces.pop("w")
    (encoder / "tokenizer.json").write_text(json.dumps(stored), encoding="utf-8")
    export = f"[model.export]\nint8_transformer = true\nsubwords = {len(pieces) - 1}"
    exact, folder = train(name="float", tables=table(encoder)), train(tables=table(encoder, export))
    kept = json.loads((folder / "tokenizer.json").read_bytes())["model"]["vocab"]
    assert set(pieces) - set(kept) == {"xqzw"}
    ours, theirs = (flexao.load(each)("Uma casa azul").words for each in (folder, exact))
    assert [w.confidence for w in ours] == pytest.approx([w.confidence for w in theirs], abs=0.05)


def test_only_punctuation_loses_the_space_before_it():
    def spell(text):
        return list(map(ord, text))

    spaced, attached = (Subwords(spell, Framing([], [], 0, 9, space)) for space in (None, 32))
    assert spaced.rows([["é", ","]]).ids == [spell(" é ,")]
    assert attached.rows([["é", ","]]).ids == [spell(" é,")]


def test_resuming_with_transposed_pretrained_weights(train, tiny_encoder, tmp_path, monkeypatch):
    encoder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    weights = transformers.AutoModel.from_pretrained(encoder).state_dict()
    (encoder / "model.safetensors").unlink()
    transposed = {k: v.T.contiguous().T if v.ndim == 2 else v for k, v in weights.items()}
    torch.save(transposed, encoder / "pytorch_model.bin")
    changes = {"epochs": 2, "training": "transformer_rate = 0.01", "tables": table(encoder)}
    unbroken, save = train(name="unbroken", **changes), Trainer._save
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Trainer, "_save", lambda trainer: (save(trainer), 1 / 0))
        train(**changes)
    states = (
        f"{folder}.work/state.safetensors" for folder in (unbroken, train("--resume", **changes))
    )
    ours, theirs = map(load_file, states)
    assert all(torch.equal(ours[name], theirs[name]) for name in ours)


def test_deberta_trains_and_teaches_in_mixed_precision(train, run_command, tiny_encoder, tmp_path):
    encoder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    sizes = {"hidden_size": 16, "intermediate_size": 16, "num_attention_heads": 2}
    config = transformers.DebertaConfig(vocab_size=200, num_hidden_layers=1, **sizes)
    transformers.DebertaModel(config).save_pretrained(encoder)
    folder = train(epochs=1, training='precision = "bfloat16"', tables=table(encoder))
    (tmp_path / "raw.txt").write_text("Ela cantava.", encoding="utf-8")
    options = ["--teacher", folder, "--precision", "bfloat16", "-o", tmp_path / "labels.npz"]
    run_command(["distil", tmp_path / "raw.txt", *options])
    assert list(SoftLabels.load(tmp_path / "labels.npz").sentences()) == [["Ela", "cantava", "."]]


def test_a_missing_folder_is_not_looked_for_on_the_hub(recipe, cli):
    arguments, _ = recipe(tables=table("./no/encoder"))
    assert "./no/encoder: no such folder" in cli("train", *arguments, fails=True).stderr


def test_remote_code_is_never_run(recipe, cli, tiny_encoder, tmp_path):
    encoder = shutil.copytree(tiny_encoder, tmp_path / "encoder")
    config = json.loads((encoder / "config.json").read_text())
    config |= {"model_type": "custom", "auto_map": {"AutoConfig": "own.C", "AutoModel": "own.M"}}
    (encoder / "config.json").write_text(json.dumps(config))
    (encoder / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    arguments, _ = recipe(tables=table(encoder))
    assert "custom code" in cli("train", *arguments, fails=True).stderr
    assert not (tmp_path / "ran").exists()


@given(st.integers(0, 200), st.integers(4, 40))
def test_windows_keep_each_position_once_and_with_context(length, size):
    kept = []
    for window in windows(length, size):
        read = list(range(length))[window.read]
        assert len(read) <= size
        for place in read[window.keep]:
            assert read[0] <= max(0, place - size // 4)
            assert read[-1] >= min(length - 1, place + size // 4)
            kept.append(place)
    assert kept == list(range(length))
