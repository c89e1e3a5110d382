import pytest

from flexao.commands.main import main

TINY = """
system = "neural"
[model.network]
width = 32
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

    def write(name="model", epochs=3, patience=100, network="", training="", tables=""):
        config = tmp_path / f"{name}.toml"
        config.write_text(TINY.format(**locals()))
        folder = tmp_path / name
        arguments = [config, "--train", tiny_corpus, "--dev", tiny_corpus, "--out", folder]
        return list(map(str, arguments)), folder

    return write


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
