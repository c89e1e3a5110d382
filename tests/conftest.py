import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLEXAO_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("HF_HOME", str(tmp_path_factory.mktemp("hugging-face")))
        patch.setenv("HF_HUB_OFFLINE", "1")
        yield


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("FLEXAO_DATA"):
        pytest.skip("FLEXAO_DATA is not set")
    return Path(os.environ["FLEXAO_DATA"])


@pytest.fixture(scope="session")
def tiny_corpus():
    """A small model-labelled treebank, written for these tests."""
    return Path(__file__).parent / "fixtures" / "tiny.conllu"


@pytest.fixture(scope="session")
def cli():
    """Run `flexao ARGUMENTS`. With `fails`, expect a one-line error; otherwise, success."""

    def run(*arguments, stdin="", fails=False, **options):
        command = [sys.executable, "-m", "flexao", *map(str, arguments)]
        result = subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", **options
        )
        assert "Traceback" not in result.stderr, result.stderr
        assert (result.returncode != 0) == fails, result.stderr
        if fails:
            assert len(result.stderr.splitlines()) == 1, result.stderr
        return result

    return run
