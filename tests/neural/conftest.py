import os
import socket
import subprocess
import sys

import pytest

import flexao
from flexao.commands.main import main

TINY = """
system = "neural"
[model.network]
width = {width}
dilations = [1, 2]
dropout = 0.1
{network}
[model.training]
epochs = {epochs}
patience = {patience}
batch_words = 40
folds = 2
learning_rate = 0.01
embedding_rate = 0.02
{training}
{tables}
"""


@pytest.fixture
def recipe(tmp_path, tiny_corpus):
    """The arguments of `flexao train` for a tiny network, and the folder it will write."""

    def write(
        name="model",
        epochs=3,
        patience=100,
        network="",
        training="",
        tables="",
        corpus=None,
        width=32,
    ):
        corpus = corpus or tiny_corpus
        config = tmp_path / f"{name}.toml"
        config.write_text(TINY.format(**locals()))
        folder = tmp_path / name
        arguments = [config, "--train", corpus, "--dev", corpus, "--out", folder]
        return list(map(str, arguments)), folder

    return write


VERBS = {"cantar": "cantava", "dormir": "dormia", "comer": "comia", "falar": "falava"}
UNSEEN = [
    ("eu", "nadava", "1"),
    ("ela", "nadava", "3"),
    ("eu", "bebia", "1"),
    ("ele", "bebia", "3"),
]


def _sentence(subject, lemma, form, adverbs):
    person, gender = {"eu": ("1", ""), "ele": ("3", "|Gender=Masc"), "ela": ("3", "|Gender=Fem")}[
        subject
    ]
    agreement = f"Number=Sing|Person={person}"
    words = [
        (subject, subject, "PRON", f"Case=Nom{gender}|{agreement}|PronType=Prs"),
        *((adverb, adverb, "ADV", "_") for adverb in adverbs),
        (form, lemma, "VERB", f"Mood=Ind|{agreement}|Tense=Imp|VerbForm=Fin"),
    ]
    rows = (
        f"{n}\t{f}\t{lem}\t{u}\t_\t{x}\t_\t_\t_\t_\n" for n, (f, lem, u, x) in enumerate(words, 1)
    )
    return "".join(rows) + "\n"


@pytest.fixture(scope="session")
def subjects_corpus(tmp_path_factory):
    """Each verb form is first person as often as third: only its subject can tell."""
    path = tmp_path_factory.mktemp("corpus") / "subjects.conllu"
    sentences = [
        _sentence(subject, lemma, form, adverbs)
        for adverbs in ([], ["não"], ["já", "não"])
        for lemma, form in VERBS.items()
        for subject in ("eu", "ele", "eu", "ela")
    ]
    path.write_text("".join(sentences), encoding="utf-8")
    return path


@pytest.fixture
def reads_the_subject():
    """Whether a model gives verbs that it never saw the person of their subject."""

    def check(folder):
        tagger = flexao.load(folder)
        doc = tagger.tag_words([[subject, "não", verb] for subject, verb, _ in UNSEEN])
        return [s.words[2].feats.get("Person") for s in doc.sentences] == [p for *_, p in UNSEEN]

    return check


@pytest.fixture
def torchrun():
    """Runs `flexao ARGUMENTS` as two processes, which talk over the loopback."""

    def run(*arguments):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        launch = ["-m", "torch.distributed.run", "--nproc-per-node=2", "--master-addr=127.0.0.1"]
        command = [sys.executable, *launch, f"--master-port={port}", "-m", "flexao", *arguments]
        env = {**os.environ, "GLOO_SOCKET_IFNAME": "lo0" if sys.platform == "darwin" else "lo"}
        result = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=600, env=env
        )
        assert result.returncode == 0, result.stderr
        return result

    return run


@pytest.fixture
def train(recipe):
    def run(*arguments, **changes):
        given, folder = recipe(**changes)
        main_or_raise(["train", *given, *arguments])
        return folder

    return run


def main_or_raise(arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    assert not stop.value.code, stop.value.code


@pytest.fixture
def run_command():
    """Runs in this process, which spares each test the import of torch."""
    return main_or_raise


@pytest.fixture(scope="session")
def tiny_encoder(tmp_path_factory):
    """An untrained BERT that reads only 24 subwords at once."""
    from tokenizers import Tokenizer, models, pre_tokenizers, processors
    from transformers import BertConfig, BertModel, PreTrainedTokenizerFast

    letters = "abcdefghijklmnopqrstuvwxyzáâãçéêíóôõúABCDEFGHIJLMNOPQRSTUV.,"
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", *letters, *(f"##{c}" for c in letters)]
    tokenizer = Tokenizer(models.WordPiece({p: i for i, p in enumerate(pieces)}, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    tokenizer.post_processor = processors.TemplateProcessing(
        single="[CLS] $A [SEP]", special_tokens=[("[CLS]", 2), ("[SEP]", 3)]
    )
    folder = tmp_path_factory.mktemp("encoder")
    PreTrainedTokenizerFast(
        tokenizer_object=tokenizer, pad_token="[PAD]", unk_token="[UNK]"
    ).save_pretrained(folder)
    sizes = {"hidden_size": 16, "intermediate_size": 16, "max_position_embeddings": 24}
    config = BertConfig(vocab_size=len(pieces), num_hidden_layers=1, num_attention_heads=2, **sizes)
    BertModel(config).save_pretrained(folder)
    return folder
