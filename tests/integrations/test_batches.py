import pickle
import shutil

import datasets
import numpy as np
import pytest

import flexao
from flexao.integrations.batches import BatchTagger

TEXTS = ["", None, "Ela viu-me no cais. Choveu.", "Dir-lhe-emos tudo.", " ", "Os gatos dormem."]


@pytest.mark.parametrize("processes", [None, 2])
def test_map_gives_what_the_tagger_does(tiny_model, processes):
    dataset = datasets.Dataset.from_dict({"id": range(len(TEXTS)), "text": TEXTS})
    tag = BatchTagger(model=tiny_model)
    tagged = dataset.map(tag, batched=True, batch_size=2, num_proc=processes)
    tagger = flexao.load(tiny_model)
    assert list(tagged["id"]) == list(dataset["id"])
    for row in tagged:
        columns = ("forms", "lemmas", "upos", "tags", "feats", "cases", "starts", "ends")
        assert list(zip(*(row[name] for name in columns), strict=True)) == [
            (w.form, w.lemma, w.upos, w.tag, w.feats, w.case or "", w.start, w.end)
            for w in tagger(row["text"] or "").words
        ]
    assert tagged[2]["sentences"] == [0] * 7 + [1] * 2


def test_lists_of_words_are_not_split_and_gold_columns_are_kept(tiny_model):
    dataset = datasets.Dataset.from_dict({"tokens": [["no", "cais"], []], "upos": [["X", "X"], []]})
    with pytest.raises(flexao.FlexaoError, match="'upos' already"):
        dataset.map(BatchTagger("tokens", model=tiny_model), batched=True)
    tagged = dataset.map(BatchTagger("tokens", model=tiny_model, prefix="our_"), batched=True)
    assert list(tagged["our_forms"]) == [["no", "cais"], []]
    assert tagged[0]["upos"] == ["X", "X"]


@pytest.mark.parametrize("streamed", [False, True])
@pytest.mark.parametrize("column", ["text", "tokens"])
@pytest.mark.parametrize("format", ["pandas", "arrow", "numpy", "torch", "polars"])
def test_a_formatted_dataset_gives_the_same_rows(tiny_model, format, column, streamed):
    if format in ("torch", "polars"):
        pytest.importorskip(format)
    tokens = [[], ["Sim"], ["Ela", "viu"], ["Os", "gatos"], ["Sim"], []]
    dataset = datasets.Dataset.from_dict({"id": range(6), "text": TEXTS, "tokens": tokens})
    tag, options = BatchTagger(column, model=tiny_model), {"batched": True, "batch_size": 2}
    expected = dataset.map(tag, **options)
    source = dataset.to_iterable_dataset() if streamed else dataset
    tagged = source.with_format(format).map(tag, **options).with_format(None)
    for name in ("id", "forms", "tags", "starts"):
        assert [list(np.ravel(row[name])) for row in tagged] == [
            list(np.ravel(row[name])) for row in expected
        ]
    assert streamed or tagged.features["starts"].feature.dtype == "int64"


def test_norms_and_bases_come_on_request(known_norms):
    batch = {"text": ["Eu nao vi as casinhas."], "norms": ["the caller's own"]}
    assert not {"norms", "bases"} & BatchTagger()(batch).keys()
    added = BatchTagger(extra=["norms", "bases"], prefix="x_")(batch)
    assert added["x_norms"] == [["Eu", "não", "vi", "as", "casinhas", "."]]
    assert added["x_bases"] == [["eu", "não", "ver", "o", "casa", "."]]
    with pytest.raises(flexao.FlexaoError, match="no extra column 'norm'"):
        BatchTagger(extra="norm")


def test_a_streamed_dataset_works_too(tiny_model):
    streamed = datasets.Dataset.from_dict({"text": TEXTS}).to_iterable_dataset()
    rows = list(streamed.map(BatchTagger(model=tiny_model), batched=True))
    assert rows[-1]["forms"] == ["Os", "gatos", "dormem", "."]


def test_it_pickles_without_its_model_and_differs_when_the_lexicon_does(tiny_model, tmp_path):
    lexicon = tmp_path / "words.tsv"
    lexicon.write_text(
        "gatos\tgatarrão\tNOUN\tGender=Masc|Number=Plur\treplace\n", encoding="utf-8"
    )
    tag = BatchTagger(model=tiny_model, lexicon=lexicon)
    assert tag({"text": ["Os gatos"]})["lemmas"][0][1] == "gatarrão"
    before = pickle.dumps(tag)
    assert len(before) < 2000
    lexicon.write_text("gatos\tbichano\tNOUN\tGender=Masc|Number=Plur\treplace\n")
    tag = BatchTagger(model=tiny_model, lexicon=lexicon)
    assert pickle.dumps(tag) != before
    assert tag({"text": ["Os gatos"]})["lemmas"][0][1] == "bichano"


def test_a_process_loads_the_model_once(tiny_model, tmp_path):
    sent = pickle.dumps(BatchTagger(model=shutil.copytree(tiny_model, tmp_path / "model")))
    first = pickle.loads(sent)({"text": TEXTS})
    shutil.rmtree(tmp_path / "model")
    assert pickle.loads(sent)({"text": TEXTS}) == first


@pytest.mark.parametrize(
    ("batch", "cause"),
    [
        ({"body": ["x"]}, "no column 'text'; there are: body"),
        ({"text": "Um texto."}, "batched=True"),
        ({"text": [1, 2]}, "neither texts nor lists"),
    ],
)
def test_misuse_is_explained(tiny_model, batch, cause):
    with pytest.raises(flexao.FlexaoError, match=cause):
        BatchTagger(model=tiny_model)(batch)
