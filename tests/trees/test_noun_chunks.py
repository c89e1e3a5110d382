import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flexao
from flexao.words import Multiword


def document(words, multiwords=()):
    """From `form/UPOS/head/deprel` items."""
    forms, categories, heads, deprels = zip(*(w.split("/") for w in words.split()), strict=True)
    readings = [flexao.Reading("_", upos) for upos in categories]
    sentence = flexao.Sentence(list(forms), "", readings, dict(multiwords))
    sentence.attach(heads, deprels)
    return flexao.Document([sentence])


CASES = {
    "as minhas duas velhas casas brancas": "as/DET/5/det minhas/DET/5/det duas/NUM/5/nummod"
    " velhas/ADJ/5/amod casas/NOUN/0/root brancas/ADJ/5/amod",
    "Ana Maria Lopes": "com/ADP/2/case Ana/PROPN/0/root Maria/PROPN/2/flat:name"
    " Lopes/PROPN/2/flat:name",
    "Rui de Sá": "Rui/PROPN/0/root de/ADP/3/case Sá/PROPN/1/flat:name",
    "pão|queijo": "pão/NOUN/0/root e/CCONJ/3/cc queijo/NOUN/1/conj",
    "casa muito alta , fria e feia": "casa/NOUN/0/root muito/ADV/3/advmod alta/ADJ/1/amod"
    " ,/PUNCT/5/punct fria/ADJ/3/conj e/CCONJ/7/cc feia/ADJ/3/conj",
    "Rui": "Rui/PROPN/0/root ,/PUNCT/3/punct cansado/ADJ/1/amod ,/PUNCT/3/punct",
    "homem capaz|tudo": "homem/NOUN/0/root capaz/ADJ/1/amod de/ADP/4/case tudo/PRON/2/obl",
    "cerca de 20 anos": "cerca/ADV/3/advmod de/ADP/1/fixed 20/NUM/4/nummod anos/NOUN/0/root",
    "o « Diário »": "o/DET/3/det «/PUNCT/3/punct Diário/PROPN/0/root »/PUNCT/3/punct",
    "Diário": "«/PUNCT/2/punct Diário/PROPN/0/root »/PUNCT/2/punct",
    "Ela": "Ela/PRON/3/nsubj se/PRON/3/expl foi/VERB/0/root",
    "o rio|que": "o/DET/2/det rio/NOUN/0/root que/PRON/4/nsubj secou/VERB/2/acl:relcl",
    "mesa": "mesa/NOUN/0/root bem/ADV/4/advmod ali/ADV/1/advmod posta/ADJ/1/amod",
}


@pytest.mark.parametrize("wanted", CASES)
def test_chunks(wanted):
    assert [chunk.text for chunk in document(CASES[wanted]).noun_chunks] == wanted.split("|")


def test_an_enclitic_is_no_chunk():
    doc = document("vi/VERB/0/root a/PRON/1/obj", {0: Multiword("vi-a", 2)})
    assert doc.noun_chunks == []


def test_a_preposition_with_a_bare_demonstrative_is_no_chunk():
    words = "em/ADP/2/case o/PRON/0/root que/PRON/4/obj vi/VERB/2/acl:relcl"
    assert list(map(str, document(words, {0: Multiword("No", 2)}).noun_chunks)) == ["que"]


def test_chunks_are_stretches_of_the_text(parser):
    doc = pickle.loads(pickle.dumps(parser("O gato do Rui comeu peixe. Ela gosta dele.")))
    chunks = doc.noun_chunks
    assert list(map(str, chunks)) == ["O gato", "Rui", "peixe", "Ela", "dele"]
    assert [doc.text[chunk.start : chunk.end] for chunk in chunks] == list(map(str, chunks))
    assert [chunk.root.form for chunk in chunks] == ["gato", "Rui", "peixe", "Ela", "ele"]
    assert [word.form for word in chunks[0].words] == ["O", "gato"]
    assert parser("").noun_chunks == parser.tag_words([[]]).noun_chunks == []


def test_without_a_parse():
    with pytest.raises(flexao.FlexaoError, match="parse=True"):
        _ = flexao.load()("O gato dorme.").noun_chunks


WORD = st.tuples(
    st.sampled_from(["x", '"']),
    st.sampled_from(["NOUN", "ADJ"]),
    st.integers(0, 7),
    st.sampled_from(["det", "amod", "flat", "conj", "punct", "obj"]),
)


@given(st.lists(WORD, min_size=7, max_size=7))
def test_chunks_never_overlap_even_if_the_heads_make_no_tree(words):
    doc = document(" ".join("/".join(map(str, word)) for word in words))
    doc.sentences[0].spans = [(index, index + 1) for index in range(7)]
    places = [word.start for chunk in doc.noun_chunks for word in chunk.words]
    assert places == sorted(set(places))
