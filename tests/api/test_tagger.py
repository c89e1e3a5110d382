import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

import flexao
from flexao.lexicon.spelling import standard_forms
from flexao.neural.runtime import type_cache

TEXTS = [
    "Se virmos o Rui, dir-lhe-emos.",
    "",
    "As vizinhas venderam a casinha em 2019. Ninguém as viu partir!",
    "não sei se vc vem amanhã 😀",
]


@pytest.fixture(scope="module")
def tagger():
    return flexao.load()


def everything(document):
    return [(w.form, w.reading, w.confidence, w.alternatives) for w in document.words]


def test_words_carry_reading_tag_case_and_offsets(tagger):
    document = tagger(TEXTS[0])
    verb, future, clitic = (document.words[index] for index in (1, 5, 6))
    assert (verb.lemma, verb.upos, verb.tag) == ("ver", "VERB", "V.sf1p=..==")
    assert verb.feats == "Mood=Sub|Number=Plur|Person=1|Tense=Fut|VerbForm=Fin"
    assert verb.feats["Tense"] == dict(verb.feats)["Tense"] == "Fut"
    assert (future.form, future.lemma, future.case) == ("diremos", "dizer", None)
    assert (clitic.case, clitic.tag[8]) == ("dative", "d")
    assert TEXTS[0][clitic.start : clitic.end] == "dir-lhe-emos"
    assert [token.form for token in document.tokens][5] == "dir-lhe-emos"
    assert "vir" in {reading.lemma for reading, _ in verb.alternatives}


@given(
    st.sampled_from(["avisa", "pergunto", "levantava", "lembrou", "enganas", "vimos", "disse"]),
    st.sampled_from(["me", "te", "vos"]),
    st.sampled_from(["Eu", "Tu", "Ela", "Depois", "Não"]),
)
def test_a_clitic_is_reflexive_exactly_when_its_verb_agrees(tagger, form, pronoun, opening):
    _, clitic, verb, _ = tagger.tag_words([[opening, pronoun, form, "."]]).words
    agree = all(verb.feats.get(name) == clitic.feats[name] for name in ("Person", "Number"))
    assert (clitic.case == "reflexive") == agree


def test_degree_is_in_the_tag(tagger):
    assert tagger("Comprou um livrinho.").words[2].tag[7] == "d"


def test_empty_input_gives_empty_output(tagger):
    assert tagger(" \n").to_conllu() == tagger.tag_words([]).to_conllu() == ""
    assert tagger.tag_words([[], ["Sim"]]).words[0].lemma == "sim"


def test_tag_words_splits_nothing(tagger):
    words = tagger.tag_words([["Ela", "foi", "no", "comboio"]]).words
    assert [word.form for word in words] == ["Ela", "foi", "no", "comboio"]
    with pytest.raises(TypeError, match="lists of words"):
        tagger.tag_words(["Ela foi"])


def test_pipe_is_lazy_and_in_order(tagger):
    endless = (f"Li {number} livros." for number in count())
    assert [d.words[1].form for d in islice(tagger.pipe(endless), 3)] == ["0", "1", "2"]


def test_a_sentence_does_not_depend_on_its_batch(tagger):
    alone = [everything(flexao.load()(text)) for text in TEXTS]
    assert list(map(everything, tagger.pipe(TEXTS * 50))) == alone * 50


def test_threads_share_a_tagger_while_its_cache_overflows(tagger, monkeypatch):
    expected = [everything(tagger(text)) for text in TEXTS]
    monkeypatch.setattr(type_cache, "_CAPACITY", 8)
    with ThreadPoolExecutor(4) as pool:
        documents = list(pool.map(flexao.load(), TEXTS * 20))
    assert list(map(everything, documents)) == expected * 20


def test_documents_can_be_copied_and_sent_to_other_processes(tagger):
    document = tagger(TEXTS[2])
    sent = pickle.dumps(document)
    assert len(sent) < 50_000
    assert everything(pickle.loads(sent)) == everything(copy.deepcopy(document))
    assert everything(pickle.loads(sent)) == everything(document)


@given(st.text(max_size=40) | st.text("aeiorsmv -.éÉ", max_size=40))
def test_any_text_gets_admissible_and_complete_readings(tagger, text):
    document = tagger(text)
    shown = [form for s in document.sentences for form in standard_forms(s.forms, tagger.lexicon)]
    for word, form in zip(document.words, shown, strict=True):
        if form == word.form and word.reading.source != "abbreviation":
            assert word.reading in tagger.lexicon.readings(form)
        assert word.confidence + sum(p for _, p in word.alternatives) == pytest.approx(1)
        if "VerbForm=Fin" in word.feats:
            assert {"Mood", "Person", "Number"} <= set(word.feats.keys())


def test_tagging_imports_nothing_heavy():
    program = (
        "import sys, flexao; assert 'numpy' not in sys.modules; flexao.load()('Zorblaxou.');"
        "assert not {'torch', 'transformers', 'sklearn', 'datasets'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_what_needs_an_extra_names_it(tiny_corpus, tmp_path):
    config = tmp_path / "small.toml"
    config.write_text('system = "neural"')
    program = (
        "import sys; sys.modules.update(torch=None, datasets=None);"
        "from flexao.commands.main import main; main()"
    )
    command = [sys.executable, "-c", program, "train", config, "--train", tiny_corpus]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert result.returncode == 1
    assert "install the 'train' extra" in result.stderr
