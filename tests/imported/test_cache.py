import lzma
import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from flexao.errors import FlexaoError
from flexao.lexicon.imported import open_lexicon, reading

SIZE = 3000
TEXT = "".join(f"forma{n}\tlema{n}+N+F+SG\n" for n in range(SIZE)) + "bad line\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEXAO_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def large(tmp_path, cache):
    (tmp_path / "large.dict").write_text(TEXT)
    return tmp_path / "large.dict"


@pytest.fixture
def windows(monkeypatch):
    """A file that SQLite has open can be neither replaced nor deleted. Gives those open."""
    opened = {}
    replace, unlink, connect = Path.replace, Path.unlink, sqlite3.connect

    class Connection(sqlite3.Connection):
        def __init__(self, target, **options):
            super().__init__(target, **options)
            opened[self] = target.partition("?")[0]

        def close(self):
            super().close()
            del opened[self]

    def free(path):
        if path.resolve().as_uri() in opened.values():
            raise PermissionError(13, "used by another process", str(path))
        return path

    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, **k, factory=Connection))
    monkeypatch.setattr(Path, "replace", lambda path, target: replace(path, free(target)))
    monkeypatch.setattr(Path, "unlink", lambda path, **k: unlink(free(path), **k))
    return opened


@pytest.fixture
def compilations(monkeypatch):
    calls, read_rows = [], reading.read_rows
    monkeypatch.setattr(reading, "read_rows", lambda *a: calls.append(a) or read_rows(*a))
    return calls


def compiled_files(cache):
    return [path for path in cache.rglob("*") if path.is_file()]


def is_whole(lexicon):
    lemmas = [lexicon.readings(f"forma{n}")[0].lemma for n in range(SIZE)]
    return lemmas == [f"lema{n}" for n in range(SIZE)] and lexicon.report.skipped == 1


def test_compiled_once(large, cache):
    open_lexicon(large)
    [compiled] = compiled_files(cache)
    before = compiled.stat()
    assert is_whole(open_lexicon(large))
    assert (compiled.stat().st_ino, compiled.stat().st_mtime_ns) == (
        before.st_ino,
        before.st_mtime_ns,
    )


def test_an_edit_is_seen_even_with_the_same_size_and_date(large, cache):
    open_lexicon(large)
    before = large.stat()
    large.write_text(TEXT.replace("lema7+", "tema7+"))
    os.utime(large, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert open_lexicon(large).readings("forma7")[0].lemma == "tema7"
    assert len(compiled_files(cache)) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: b"junk" * 1000,
        lambda data: data[:20480] + bytes(8192) + data[28672:],
    ],
)
def test_a_damaged_cache_is_rebuilt(large, cache, damage, windows, compilations):
    open_lexicon(large)
    windows.clear()
    [compiled] = compiled_files(cache)
    compiled.write_bytes(damage(compiled.read_bytes()))
    assert is_whole(open_lexicon(large)) and is_whole(open_lexicon(large))
    assert len(compilations) == 2


def test_an_edit_is_cached_while_the_old_copy_is_open(large, windows, compilations):
    old = open_lexicon(large)
    large.write_text(TEXT.replace("lema7+", "outro7+"))
    assert [open_lexicon(large).readings("forma7")[0].lemma for _ in "ab"] == ["outro7"] * 2
    assert len(compilations) == 2 and is_whole(old)


def test_the_slower_of_two_workers_takes_the_others_copy(large, windows, compilations, monkeypatch):
    read_rows = reading.read_rows

    def overtaken(*arguments):
        monkeypatch.setattr(reading, "read_rows", read_rows)
        open_lexicon(large)
        return read_rows(*arguments)

    monkeypatch.setattr(reading, "read_rows", overtaken)
    assert is_whole(open_lexicon(large)) and len(compilations) == 2


def test_without_a_usable_cache_folder(large, cache):
    cache.write_text("a file in its place")
    assert is_whole(open_lexicon(large))


def test_a_truncated_source_leaves_nothing_behind(tmp_path, cache):
    lines = "".join(f"{n * 7919**5 % 10**18:x}\ta+ADV\n" for n in range(20_000))
    (tmp_path / "cut.xz").write_bytes(lzma.compress(lines.encode(), preset=0)[:-500])
    with pytest.raises(FlexaoError, match="cut.xz"):
        open_lexicon(tmp_path / "cut.xz")
    assert cache.is_dir() and compiled_files(cache) == []


def test_threads_share_one_lexicon(large):
    with ThreadPoolExecutor(3) as pool:
        assert all(pool.map(is_whole, [open_lexicon(large)] * 3))
