import shutil
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def unparsed(tmp_path):
    """A tiny neural checkpoint."""
    return shutil.copytree(FIXTURES / "checkpoints-v1" / "neural", tmp_path / "model")


@pytest.fixture
def model(unparsed):
    """The same, with a parser in the first format that learnt tiny.conllu by heart."""
    shutil.copytree(FIXTURES / "parser-v1", unparsed / "parser")
    return unparsed
