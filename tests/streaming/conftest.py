import pytest

from flexao.commands.main import main


@pytest.fixture(scope="session")
def small_model(tmp_path_factory, tiny_corpus):
    from flexao.systems.config import Config, DataConfig
    from flexao.training.pipeline import train_checkpoint

    pytest.importorskip("datasets")
    folder = tmp_path_factory.mktemp("streaming") / "model"
    train_checkpoint(Config("frequent", data=DataConfig(str(tiny_corpus), None)), folder, False)
    return folder


@pytest.fixture
def tag(small_model, tmp_path, capsysbinary, monkeypatch):
    """Run `flexao tag` in this process, on `files` written to the current folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, files=None, command="tag", model=small_model):
        for name, content in (files or {}).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with pytest.raises(SystemExit) as ended:
            main([command, "--model", str(model), *map(str, arguments)])
        run.stdout, run.stderr = (stream.decode() for stream in capsysbinary.readouterr())
        run.error = ended.value.code
        return run.stdout

    return run
