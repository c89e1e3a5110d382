from pathlib import Path

import numpy as np
import pytest
import torch

import flexao
from flexao.commands.main import main
from flexao.formats.corpus import read_corpus
from flexao.neural.parser import training
from flexao.neural.parser.export import export
from flexao.neural.parser.model import Dropout, ParserNetwork
from flexao.neural.parser.settings import NetworkSettings, ParserSettings
from flexao.neural.parser.stored import PARSER_FILE, read_parser
from flexao.settings import fill, read_toml

ROOT = Path(__file__).parents[2]
CONFIG = """
[data]
train = '{train}'
dev = ''
{data}
[network]
hidden = 16
embedding = 16
dropout = 0.05
[training]
epochs = {epochs}
gold_share = {share}
batch_words = 200
learning_rate = 0.01
"""
# Only the pronoun, several words away, tells where the last word hangs and by what relation.
PRONOUNS = {"ela": ("1", "acl"), "eu": ("2", "advmod")}


def run(*arguments):
    """In this process, which spares the import of torch. Returns the error, if any."""
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code or None


def treebank(path, pronouns=PRONOUNS, gaps=(5, 6, 8)):
    sentences = []
    for pronoun, last in pronouns.items():
        for gap in gaps:
            words = [(pronoun, "2", "nsubj"), ("saiu", "0", "root")]
            words += [*[("muito", "2", "advmod")] * gap, ("cedo", *last)]
            rows = (
                f"{n}\t{w}\t_\t_\t_\t_\t{h}\t{d}\t_\t_\n" for n, (w, h, d) in enumerate(words, 1)
            )
            sentences.append("".join(rows) + "\n")
    path.write_text("".join(sentences))
    return path


@pytest.fixture
def train(unparsed, tmp_path):
    def train(*arguments, epochs=2, share=1, data=""):
        config, corpus = tmp_path / "parser.toml", treebank(tmp_path / "train.conllu")
        config.write_text(CONFIG.format(train=corpus, epochs=epochs, share=share, data=data))
        return run("train-parser", config, "--model", unparsed, *arguments)

    return train


def last_arcs(model, pronouns):
    sentences = [[pronoun, "saiu", *["muito"] * 7, "cedo"] for pronoun in pronouns]
    parsed = flexao.load(model, parse=True).tag_words(sentences).sentences
    return [(str(s.words[-1].head), s.words[-1].deprel) for s in parsed]


def test_it_learns_from_context_and_from_more_treebanks_but_keeps_its_conventions(
    train, unparsed, tmp_path, capsys
):
    more = treebank(tmp_path / "more.conllu", {"nós": ("1", "nsubj")})
    contrary = treebank(tmp_path / "other.conllu", {"ela": ("2", "obl:new")})
    data = f"""treebanks = [
        {{ file = '{more}', share = 20 }},
        {{ file = '{contrary}', share = 30, own_conventions = true }},
    ]"""
    dev = treebank(tmp_path / "dev.conllu", gaps=[9])
    assert train("--dev", dev, epochs=6, share=20, data=data) is None
    assert "on dev: LAS 100.00" in capsys.readouterr().out
    assert last_arcs(unparsed, ["ela", "eu", "nós"]) == [*PRONOUNS.values(), ("1", "nsubj")]
    stored = read_parser(unparsed / PARSER_FILE)
    assert stored.relations == ["root", "acl", "advmod", "nsubj"]
    assert str(tmp_path) not in str(stored.settings)


def test_a_resumed_run_ends_as_an_unbroken_one(train, unparsed, monkeypatch):
    train(epochs=3)
    unbroken = read_parser(unparsed / PARSER_FILE).graph
    (unparsed / PARSER_FILE).unlink()

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(training.Monitor, "epoch", interrupt)
    # Each run is stopped after one epoch, so the last has none left to do.
    stopped = [train(epochs=3), *(train("--resume", epochs=3) for _ in range(3))]
    assert [code is not None for code in stopped] == [True, True, True, False]
    assert read_parser(unparsed / PARSER_FILE).graph == unbroken
    assert "other data, settings" in train("--resume", epochs=4)


def test_the_int8_graph_scores_as_the_network_does():
    from onnxruntime import InferenceSession

    torch.manual_seed(0)
    network = ParserNetwork(NetworkSettings(hidden=16), 24, 50, 5, 1).eval()
    torch.nn.init.normal_(network.scorer.bilinear.weight, std=0.1)
    lengths, zeros = [3, 40, 1], torch.zeros(44, dtype=torch.long)
    states, features = torch.randn(44, 24), torch.randint(0, 51, (44, 3))
    with torch.no_grad():
        wanted = network.scorer(network(states, features, zeros, lengths), lengths, zeros)[0]
    given = {"states": states[3:43].numpy(), "features": features[3:43].numpy()}
    found = InferenceSession(export(network)[0]).run(["arcs"], given)[0]
    assert np.abs(found - wanted[3:43].numpy()).max() < 0.1 * wanted[3:43].std()


def test_dropout_drops_its_share_and_keeps_the_mean():
    torch.manual_seed(0)
    left = Dropout(0.25)(torch.ones(4001, 8))
    assert (left == 0).float().mean(dim=0).tolist() == pytest.approx([0.25] * 8, abs=0.03)
    assert left.mean().item() == pytest.approx(1, abs=0.02)


def test_a_teacher_writes_trees_for_all_but_the_held_out_text(model, tmp_path):
    text, held_out, out = tmp_path / "a.txt", tmp_path / "b.txt", tmp_path / "trees.conllu.gz"
    text.write_text("A menina comprou um livro novo. Ninguém viu o gato.")
    held_out.write_text("Ninguém viu o gato.")
    assert not run("distil", text, "--parse", "--teacher", model, "--exclude", held_out, "-o", out)
    assert [sentence.tree.heads for sentence in read_corpus(out)] == [[2, 3, 0, 5, 3, 5, 3]]
    assert "takes one" in run(
        "distil", text, "--parse", "--teacher", model, "--noise", 1, "-o", out
    )


def test_corpora_that_teach_nothing_are_refused(train, unparsed, tmp_path):
    bare = tmp_path / "bare.conllu"
    bare.write_text("1\tSim\tsim\tINTJ\t_\t_\t_\t_\t_\t_\n\n")
    assert "bare.conllu: no sentence has a tree" in train("--train", bare)
    bare.write_text("1\tSim\tsim\tINTJ\t_\t_\t0\troot\t_\t_\n\n")
    assert "bare.conllu: the trees need" in train("--train", bare)
    more = f"treebanks = [{{ file = '{bare}' }}]"
    assert "bare.conllu: every sentence overlaps" in train("--exclude", bare, data=more)
    assert not (unparsed / "parser").exists()


def test_the_shipped_configs_are_valid():
    paths = [*ROOT.glob("configs/parser*.toml"), *ROOT.glob("recipe/parser*.toml")]
    assert [fill(ParserSettings, read_toml(path), path) for path in paths]
