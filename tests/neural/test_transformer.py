import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flexao
from flexao.neural.subwords import windows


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
