"""What release 0.1 stored, or left on the disk, is still found."""

import pickle
from pathlib import Path

import flexao
from flexao.locations import cache_folder

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_a_pickled_document_opens():
    doc = pickle.loads((FIXTURES / "pickles-v1" / "document.pickle").read_bytes())
    assert isinstance(doc, flexao.Document)
    assert [word.lemma for word in doc.words] == ["ela", "ir", "a", "o", "mercado", "."]
    assert 0.5 < doc.words[1].confidence <= 1
    assert "foi\tir\tVERB" in doc.to_conllu()


def test_the_cache_is_the_platforms_unless_the_earlier_one_exists(tmp_path, monkeypatch):
    monkeypatch.delenv("FLEXAO_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name, **_: tmp_path / "Local" / name)
    assert cache_folder() == tmp_path / "Local" / "flexao"
    (tmp_path / ".cache" / "flexao").mkdir(parents=True)
    assert cache_folder() == tmp_path / ".cache" / "flexao"
