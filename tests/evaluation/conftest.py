import json

import pytest

from flexao.commands.main import main
from flexao.systems.config import Config, DataConfig
from flexao.training.pipeline import train_checkpoint


@pytest.fixture(scope="session")
def tiny_model(tiny_corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model") / "frequent"
    train_checkpoint(Config("frequent", data=DataConfig(str(tiny_corpus), dev=None)), folder)
    return folder


@pytest.fixture
def run(capsys):
    """Run a command in this process, which is quicker than `cli`, and return its output."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        assert not ended.value.code, ended.value.code
        return capsys.readouterr()

    return run


@pytest.fixture
def run_json(run):
    return lambda *arguments: json.loads(run(*arguments, "--json").out)


@pytest.fixture
def refusal():
    """The one-line error that a command ends with."""

    def refusal(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        assert ended.value.code.startswith("flexao: ")
        return ended.value.code

    return refusal


@pytest.fixture
def write_corpus(tmp_path):
    """Write CoNLL-U from sentences given as `form lemma upos [feats [xpos]]; ...`."""

    def write(name, *sentences, comments=()):
        lines = []
        for position, sentence in enumerate(sentences):
            lines += comments[position : position + 1]
            for number, word in enumerate(sentence.split(";"), 1):
                form, lemma, upos, feats, xpos = [*word.split(), "_", "_"][:5]
                lines.append("\t".join((str(number), form, lemma, upos, xpos, feats, *"____")))
            lines.append("")
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write
