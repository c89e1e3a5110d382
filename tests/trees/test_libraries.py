import pytest

from flexao.integrations import batches
from flexao.noun_chunks import token_tree
from flexao.words import Tree

TEXT = " O gato do Rui  comeu peixe.\n\nEla gosta dele."


@pytest.fixture(scope="module")
def nlp():
    nlp = pytest.importorskip("spacy").blank("pt")
    nlp.add_pipe("flexao", config={"parse": True})
    return nlp


def arcs(doc):
    return " ".join(f"{t.text}/{t.dep_}/{t.head.text}" for t in doc if not t.is_space)


def test_spacy_gets_heads_sentences_and_chunks(nlp):
    doc, empty, blank = nlp.pipe([TEXT, "", " \n"])
    assert arcs(doc) == (
        "O/det/gato gato/nsubj/comeu do/case/Rui Rui/nmod/gato comeu/ROOT/comeu peixe/obj/comeu"
        " ./punct/comeu Ela/nsubj/gosta gosta/ROOT/gosta dele/obl/gosta ./punct/gosta"
    )
    assert [sentence.root.text for sentence in doc.sents] == ["comeu", "gosta"]
    assert [chunk.text for chunk in doc.noun_chunks] == ["O gato", "Rui", "peixe", "Ela", "dele"]
    assert [chunk.text for chunk in list(doc.sents)[1].noun_chunks] == ["Ela", "dele"]
    assert list(empty.noun_chunks) == list(blank.noun_chunks) == []


def test_spacy_keeps_the_sentences_that_it_has(nlp):
    doc = nlp.make_doc(TEXT)
    for token in doc:
        token.is_sent_start = token.i in (0, 5)
    assert [sentence.start for sentence in nlp(doc).sents] == [0, 5]


def test_a_saved_pipeline_still_parses_and_scores(nlp, tmp_path):
    import spacy

    nlp.to_disk(tmp_path)
    text = " ".join(TEXT.split())
    example = spacy.training.Example(nlp.make_doc(text), nlp(text))
    assert spacy.load(tmp_path).evaluate([example])["dep_las"] == 1


def test_merging_words_into_tokens_closes_no_cycle():
    tops, tree = token_tree(Tree([3, 0, 2], ["case", "root", "obl"]), [2, 1])
    assert (tops, tree) == ([1, 2], Tree([0, 1], ["root", "obl"]))


def test_datasets_get_heads_and_relations():
    datasets = pytest.importorskip("datasets")
    dataset = datasets.Dataset.from_dict({"text": ["", TEXT]})
    tagged = dataset.map(batches.BatchTagger(parse=True), batched=True, batch_size=1)
    batches._load.cache_clear()
    assert tagged[1]["heads"][-5:] == [2, 0, 4, 2, 2]
    assert tagged[1]["deprels"][:2] == ["det", "nsubj"]
    assert "heads" not in batches.BatchTagger()({"text": [TEXT]})
