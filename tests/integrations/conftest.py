import pytest

from flexao.systems.config import Config, DataConfig
from flexao.training.pipeline import train_checkpoint
from flexao.words import Sentence


@pytest.fixture(scope="session")
def tiny_model(tiny_corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model") / "hmm"
    train_checkpoint(Config("hmm", data=DataConfig(str(tiny_corpus), dev=None)), folder)
    return folder


@pytest.fixture
def known_norms(monkeypatch):
    """Norms that do not depend on the spelling rules."""
    norms = {"vc": "Você", "nao": "não"}
    monkeypatch.setattr(Sentence, "norms", property(lambda s: [norms.get(f, f) for f in s.forms]))
