import json

import pytest

from flexao import FlexaoError
from flexao.formats.conllu_writer import write_conllu
from flexao.formats.corpus import read_corpus

TAGGED = [
    [("O", "ART"), ("gato", "N"), ("comeu", "V"), (".", "PU")],
    [("Sobrou", "V"), ("1/2", "NUM"), ("do", "PREP+ART"), ("peixe", "N"), (".", "PU")],
]
LEMMAS = {"O": "o", "comeu": "comer", "Sobrou": "sobrar"}


def spelt(item, between, after):
    def word(form, tag):
        return item.format(form=form, tag=tag, lemma=LEMMAS.get(form, form))

    return "".join(between.join(word(*pair) for pair in pairs) + after for pairs in TAGGED)


def labels(sentences):
    return [[(word.form, word.upos) for word in sentence.words] for sentence in sentences]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "corpus.txt").write_text(text, encoding="utf-8")
        return read_corpus(tmp_path / "corpus.txt", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        spelt("{form}/{tag}", " ", "\n"),
        spelt("{form}_{tag}", " ", "\n"),
        spelt("{form}_{tag}", "\n", "\n"),
        "#!FORMAT=POS_0\n<text>\n<P_1>/CODE\n" + spelt("{form}/{tag}", " ", " A1,2.3/ID\n\n"),
        spelt("{form}\t{tag}", "\n", "\n\n"),
        spelt("{form} {tag}", "\n", "\n\n"),
        spelt("{form}\t{tag}", "\n", "\n"),
        "<s>\n" + spelt("{form}\t{tag}", "\n", "\n</s>\n<s>\n"),
        "palavra;etiqueta\n" + spelt('"{form}";{tag}', "\n", "\n;\n"),
        "POS\tWord\n" + spelt("{tag}\t{form}", "\n", "\n\n"),
        "".join(
            json.dumps({"tokens": forms, "pos_tags": tags}) + "\n"
            for forms, tags in (zip(*pairs, strict=True) for pairs in TAGGED)
        ),
    ],
)
def test_corpora_without_lemmas_are_detected_and_read_back(read, text):
    sentences = read(text)
    assert labels(sentences) == TAGGED
    assert {word.lemma for sentence in sentences for word in sentence.words} == {"_"}
    assert labels(read("".join(write_conllu(sentences)))) == TAGGED


@pytest.mark.parametrize(
    ("item", "columns"),
    [
        ("{form}\t{tag}\t{lemma}", ()),
        ("{form}\t{lemma}\t{tag}", ()),
        ("{lemma},{tag},{form}", ()),
        ("s7\t{form}\t{lemma}\t{tag}", ()),
        ("{lemma}\tx\t{tag}\t{form}", ("lemma", "_", "tag", "form")),
    ],
)
def test_vertical_columns_are_told_apart(read, item, columns):
    sentences = read(spelt(item, "\n", "\n\n"), columns=columns)
    assert labels(sentences) == TAGGED
    assert [word.lemma for word in sentences[0].words] == ["o", "gato", "comer", "."]


def test_a_treebank_without_upos_gives_its_own_tags(read):
    assert labels(read("1\tMar\t_\t_\tN-P\t_\t_\t_\t_\t_\n")) == [[("Mar", "N-P")]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("O/ART gato/N\nEle/PRO comeu ./PU\n", "corpus.txt:2: expected word/TAG, found 'comeu'"),
        ("O\tART\ngato\tN\ncomeu\n", "corpus.txt:3: expected 2 columns"),
        ("Isto é só um texto, sem etiquetas.\n", "not a tagged corpus"),
        ('{"tokens": ["a", "b"], "tags": ["X"]}\n', "corpus.txt:1: 'tags' must be a list of 2"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(FlexaoError, match=message):
        read(text)


def test_a_folder_is_read_in_order(tmp_path):
    for name, text in {"b": "Dois/NUM", "a": "Um/NUM", "README.md": "Sobre o corpus."}.items():
        (tmp_path / name).write_text(text)
    assert labels(read_corpus(tmp_path)) == [[("Um", "NUM")], [("Dois", "NUM")]]


def test_hugging_face_data_sets(tmp_path):
    datasets = pytest.importorskip("datasets")
    names = sorted({tag for pairs in TAGGED for _, tag in pairs})
    dataset = datasets.Dataset.from_dict(
        {
            "itens": [[form for form, _ in pairs] for pairs in TAGGED],
            "pos_tags": [[names.index(tag) for _, tag in pairs] for pairs in TAGGED],
        }
    ).cast_column("pos_tags", datasets.Sequence(datasets.ClassLabel(names=names)))
    splits = datasets.DatasetDict(train=dataset, validation=dataset.select([1]))
    splits.save_to_disk(tmp_path / "saved")
    (tmp_path / "repository").mkdir()
    dataset.to_parquet(tmp_path / "repository" / "train.parquet")

    def read(name, **options):
        return labels(read_corpus(tmp_path / name, columns=["form=itens"], **options))

    assert read("saved#train") == read("saved/train") == TAGGED
    assert read("repository/train.parquet") == read("repository") == TAGGED
    assert read("saved", split="dev") == TAGGED[1:]
    with pytest.raises(FlexaoError, match="train, validation"):
        read("saved")
    with pytest.raises(FlexaoError, match="say which of itens, pos_tags"):
        read_corpus(tmp_path / "saved#train")
    (tmp_path / "broken.parquet").write_bytes(b"PAR1")
    with pytest.raises(FlexaoError, match="cannot load the data set"):
        read("broken.parquet")


def test_a_tag_that_has_lost_its_word_is_left_out(tmp_path):
    (path := tmp_path / "corpus.txt").write_text("Chove_V _NPROP ._.\n")
    assert read_corpus(path)[0].forms == ["Chove", "."]
