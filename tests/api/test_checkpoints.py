import json
import shutil
from pathlib import Path

import pytest

import flexao
from flexao.systems.manifest import list_files

STORED = Path(__file__).parents[1] / "fixtures" / "checkpoints-v1"
SYSTEMS = [
    "first",
    "frequent",
    "mff",
    "hmm",
    "maxent",
    "vlmc",
    "featuriser",
    "neural",
    "neural-float",
    "transformer",
]
STORED_2 = STORED.with_name("checkpoints-v2")
SYSTEMS_2 = ["maxent", "neural", "neural-float", "transformer", "transformer-int8"]


@pytest.mark.parametrize(
    "stored",
    [STORED / name for name in SYSTEMS] + [STORED_2 / name for name in SYSTEMS_2],
    ids=lambda path: f"{path.parent.name}/{path.name}",
)
def test_checkpoints_of_every_version_open_and_tag(stored, cli, tiny_corpus):
    """These folders are never written again: users have ones like them."""
    words = flexao.load(stored)("Nós cantávamos.").words
    assert (words[1].lemma, words[1].tag) == ("cantar", "V.ii1p=..==")
    scores = json.loads(cli("evaluate", tiny_corpus, "--model", stored, "--json").stdout)
    recorded = json.loads((stored / "manifest.json").read_text())["scores"]["dev"]
    for measure in ("UPOS", "UFeats", "Lemmas"):
        assert scores[measure] >= recorded[measure] - 2


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED / "neural", tmp_path / "model")


def edit_manifest(folder, **changes):
    path = folder / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def cut(path):
    path.write_bytes(path.read_bytes()[:100])


def flip(path):
    path.write_bytes(path.read_bytes()[::-1])


def link_outside(folder):
    moved = (folder / "network.onnx").rename(folder.parent / "elsewhere.onnx")
    (folder / "network.onnx").symlink_to(moved)


def cut_and_sign(path):
    cut(path)
    files = list_files(path.parent)
    del files["manifest.json"]
    edit_manifest(path.parent, files=files)


ENTRY = {"bytes": 1, "crc32": 1}
DAMAGE = {
    "network.onnx: damaged checkpoint: truncated": lambda f: cut(f / "network.onnx"),
    "checksum does not match": lambda f: flip(f / "embeddings.npy"),
    "lexicon.json.gz: damaged checkpoint: this file is missing": lambda f: (
        f / "lexicon.json.gz"
    ).unlink(),
    "unreadable manifest": lambda f: cut(f / "manifest.json"),
    "it has no manifest.json": lambda f: (f / "manifest.json").unlink(),
    "format 99 is newer": lambda f: edit_manifest(f, format=99),
    "unknown system 'oracle'": lambda f: edit_manifest(f, system="oracle"),
    "'../other', outside": lambda f: edit_manifest(f, files={"../other": ENTRY}),
    "'/other', outside": lambda f: edit_manifest(f, files={"/other": ENTRY}),
    "a link to a path outside": link_outside,
    "damaged neural checkpoint": lambda f: cut_and_sign(f / "network.onnx"),
    "no such checkpoint folder": shutil.rmtree,
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_a_bad_checkpoint_is_refused_with_the_reason(folder, cli, cause):
    DAMAGE[cause](folder)
    result = cli("tag", "--model", folder, stdin="Olá.", fails=True)
    assert cause in result.stderr and not result.stdout
