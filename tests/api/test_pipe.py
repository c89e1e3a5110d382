import multiprocessing
import pickle
from itertools import count, islice

import pytest

import flexao
from flexao import parallel, workers

TEXTS = [f"Vc viu as {n} casinhas? Ela deu-lhas no dia 2." if n % 7 else "" for n in range(40)]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(parallel, "_BATCH_CHARACTERS", 400)


@pytest.fixture(scope="module")
def tagger():
    return flexao.load()


def described(documents):
    return [
        (d.text, d.to_conllu(), [(w.start, w.end, w.confidence, w.alternatives) for w in d.words])
        for d in documents
    ]


@pytest.mark.parametrize("size", [0, 3, 40])
def test_processes_give_the_documents_of_one(tagger, size):
    documents = list(tagger.pipe(TEXTS[:size], processes=2))
    assert described(documents) == described(tagger.pipe(TEXTS[:size]))
    assert described(pickle.loads(pickle.dumps(documents))) == described(documents)


def test_spawned_workers_have_the_users_lexicon(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "start_method", lambda: "spawn")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.tsv").write_text(
        "# flexao lexicon 1\nxpto\tcoisa\tNOUN\tGender=Fem|Number=Sing\treplace\n"
    )
    tagger = flexao.load(lexicon="own.tsv")
    monkeypatch.chdir(tmp_path.parent)
    assert {d.words[1].lemma for d in tagger.pipe(["A xpto caiu."] * 30, processes=2)} == {"coisa"}


def test_it_is_lazy_and_leaves_no_worker_behind(tagger):
    documents = tagger.pipe((f"Vi {n} gatos." for n in count()), processes=2)
    assert [d.words[1].form for d in islice(documents, 50)] == list(map(str, range(50)))
    assert len(multiprocessing.active_children()) == 2
    documents.close()
    assert not multiprocessing.active_children()


def test_bad_input_fails_as_in_one_process(tagger):
    with pytest.raises(flexao.FlexaoError, match="at least 1"):
        list(tagger.pipe(TEXTS, processes=0))
    with pytest.raises(TypeError, match="not bytes"):
        list(tagger.pipe([*TEXTS, b"Sim."], processes=2))
    with pytest.raises(flexao.FlexaoError, match="characters"):
        list(tagger.pipe([*TEXTS, "a" * 300_000], processes=2))
    assert not multiprocessing.active_children()
