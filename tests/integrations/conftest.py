import pytest

from flexao.systems.config import Config, DataConfig
from flexao.training.pipeline import train_checkpoint


@pytest.fixture(scope="session")
def tiny_model(tiny_corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model") / "hmm"
    train_checkpoint(Config("hmm", data=DataConfig(str(tiny_corpus), dev=None)), folder)
    return folder
