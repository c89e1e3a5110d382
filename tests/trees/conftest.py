"""A stand-in for the parser, so that these tests are about what users see of a tree."""

import pytest

import flexao
from flexao.commands.main import main
from flexao.words import Tree

KNOWN = {
    "O gato de o Rui comeu peixe .": Tree(
        [2, 6, 5, 5, 2, 0, 6, 6], ["det", "nsubj", "case", "det", "nmod", "root", "obj", "punct"]
    ),
    "Ela gosta de ele .": Tree([2, 0, 4, 2, 2], ["nsubj", "root", "case", "obl", "punct"]),
}


class KnownTrees:
    def __init__(self, system, folder):
        self.system = system

    def parse(self, questions):
        return self.system.choose(questions), [self.tree(q.forms) for q in questions]

    def tree(self, forms):
        chain = Tree(range(len(forms)), ["root", *["dep"] * (len(forms) - 1)])
        return KNOWN.get(" ".join(forms), chain)


@pytest.fixture(scope="module", autouse=True)
def known_trees():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("flexao.tagger.load_parser", KnownTrees)
        yield


@pytest.fixture(scope="module")
def parser():
    return flexao.load(parse=True)


@pytest.fixture
def run(tmp_path, capsysbinary, monkeypatch):
    """Run `flexao` in this process, in a folder that has `a.txt`."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("O gato do Rui comeu peixe. Ela gosta dele.", "utf-8")

    def command(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        stdout, command.stderr = (s.decode("utf-8-sig") for s in capsysbinary.readouterr())
        command.error = ended.value.code
        return stdout

    return command
