import os
import pickle
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

import flexao
import flexao.integrations.spacy_component  # noqa: F401 (an uninstalled clone has no entry point)

TEXT = "Os gatos do vizinho gostam dele.\n\nQuero vê-la e dir-lhe-emos tudo."


def pipeline(model, **config):
    nlp = spacy.blank("pt")
    nlp.add_pipe("flexao", config={"model": str(model), **config})
    return nlp


@pytest.fixture(scope="module")
def nlp(tiny_model):
    return pipeline(tiny_model)


def labels(doc):
    return [(t.text, t.lemma_, t.pos_, t.tag_, str(t.morph)) for t in doc]


def test_plain_tokens_get_what_the_tagger_says(nlp, tiny_model):
    text = "Os gatos dormem. Ela cantou ontem."
    words = flexao.load(tiny_model)(text).words
    assert labels(nlp(text)) == [(w.form, w.lemma, w.upos, w.tag, w.feats) for w in words]


def test_norm_and_base_are_set_and_survive_serialising(known_norms):
    nlp = pipeline("fast")
    doc = nlp("Ele gosta das casinhas, mas vc nao.")
    for each in (doc, spacy.tokens.Doc(nlp.vocab).from_bytes(doc.to_bytes())):
        assert " ".join(t.norm_ for t in each) == "ele gosta das casinhas , mas você não ."
        assert [t._.base for t in each[1:4]] == ["gostar", "de o", "casa"]


def test_contractions_and_clitics_are_merged_on_spacys_tokens(nlp):
    doc = nlp(TEXT)
    assert [t.text for t in doc] == [t.text for t in nlp.make_doc(TEXT)]
    token = {t.text: t for t in doc}
    assert (token["do"].lemma_, token["do"].pos_) == ("de o", "ADP")
    assert str(token["do"].morph) == "Definite=Def|Gender=Masc|Number=Sing|PronType=Art"
    assert token["do"].tag_.count("_") == 1
    assert (token["dele"].lemma_, token["dele"].pos_) == ("de ele", "PRON")
    verb = token["dir-lhe-emos"]
    assert (verb.lemma_.split()[0], verb.pos_) == ("dizer", "VERB")
    assert verb.morph.get("Person") == ["1", "3"]
    assert (token["\n\n"].pos_, token["\n\n"].tag_) == ("SPACE", "_SP")
    for attribute in ("LEMMA", "POS", "TAG", "MORPH"):
        assert doc.has_annotation(attribute, require_complete=True)
    assert not doc.has_annotation("SENT_START")


def test_given_tokens_and_sentences_are_respected(nlp, tiny_model):
    words = ["Ela", "viu", "a", "casa"]
    doc = nlp(Doc(nlp.vocab, words=words, sent_starts=[True, False, False, True]))
    expected = flexao.load(tiny_model).tag_words([words[:3], words[3:]]).words
    assert [t.tag_ for t in doc] == [w.tag for w in expected]


def test_spacy_can_evaluate_it(nlp):
    reference = nlp("Os gatos dormem.")
    reference[1].lemma_ = "cão"
    scores = nlp.evaluate([Example(nlp.make_doc(reference.text), reference)])
    assert (scores["pos_acc"], scores["morph_acc"], scores["lemma_acc"]) == (1, 1, 0.75)


def test_pipe_and_odd_texts(nlp):
    texts = [TEXT, "", "  ", "\u200b sol \U0001f600", "Chove."]
    assert [labels(doc) for doc in nlp.pipe(texts, batch_size=2)] == [labels(nlp(t)) for t in texts]
    copy = pickle.loads(pickle.dumps(nlp.get_pipe("flexao")))
    assert labels(copy(nlp.make_doc(TEXT))) == labels(nlp(TEXT))


def test_a_saved_pipeline_loads_by_entry_point_without_the_original_files(tiny_model, tmp_path):
    shutil.copytree(tiny_model, tmp_path / "mine/model")
    lexicon = tmp_path / "mine/words.tsv"
    lexicon.write_text("gatos\tbichano\tNOUN\tGender=Masc|Number=Plur\treplace\n")
    pipeline(tmp_path / "mine/model", lexicon=[str(lexicon)]).to_disk(tmp_path / "saved")
    shutil.rmtree(tmp_path / "mine")

    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    entry = project["project"]["entry-points"]["spacy_factories"]["flexao"]
    metadata = tmp_path / "site/declared-0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Name: declared\nVersion: 0\n")
    (metadata / "entry_points.txt").write_text(f"[spacy_factories]\nflexao = {entry}\n")
    script = "import spacy; print(spacy.load('saved')('Os gatos do Rui')[1:3].lemma_)"
    path = os.pathsep.join(filter(None, [str(metadata.parent), os.environ.get("PYTHONPATH")]))
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env={**os.environ, "PYTHONPATH": path}
    )
    assert output.strip() == b"bichano de o"
