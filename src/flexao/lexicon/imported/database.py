"""A lexicon compiled into SQLite, which bounds memory; a large one is cached until it changes."""

import hashlib
import json
import os
import sqlite3
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import asdict
from pathlib import Path

from flexao import __version__
from flexao.atomic import atomic_file
from flexao.errors import FlexaoError
from flexao.lexicon.imported.entries import Label, Report
from flexao.locations import cache_folder
from flexao.words.features import Features

DAMAGE = (sqlite3.Error, ValueError, LookupError, TypeError)
"""What reading a damaged database can raise."""

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA cache_size = -32000;
CREATE TABLE readings (
    form TEXT, lemma TEXT, label INTEGER, position INTEGER, PRIMARY KEY (form, lemma, label)
) WITHOUT ROWID;
CREATE TABLE about (json TEXT);
"""
FORMAT_VERSION = 1
_LARGE_BYTES = 50_000
_SLOW_BYTES = 2_000_000
_PAPERWORK = ("readme", "license", "licence", "copying", "notice", "changelog")


def connect(target: str, uri: bool = False) -> sqlite3.Connection:
    """An empty `target` is a private temporary database."""
    return sqlite3.connect(target, uri=uri, check_same_thread=False)


def fill(
    connection: sqlite3.Connection, rows: Iterable[tuple[str, str, Label]], report: Report
) -> None:
    numbers: dict[Label, int] = {}

    def records() -> Iterator[tuple[str, str, int, int]]:
        for position, (form, lemma, label) in enumerate(rows):
            yield form, lemma, numbers.setdefault(label, len(numbers)), position

    connection.executescript(_SCHEMA)
    connection.executemany("INSERT OR IGNORE INTO readings VALUES (?, ?, ?, ?)", records())
    about = {"labels": list(numbers), "report": asdict(report)}
    connection.execute("INSERT INTO about VALUES (?)", [json.dumps(about)])
    connection.commit()


class Database:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        about = json.loads(connection.execute("SELECT json FROM about").fetchone()[0])
        self.report = Report(**about["report"])
        self._labels = [
            Label(upos, Features(feats), *rest) for upos, feats, *rest in about["labels"]
        ]

    @classmethod
    def open(cls, path: Path) -> "Database":
        # The file is replaced, never changed; without locks, a forked process can go on reading it.
        connection = connect(f"{path.resolve().as_uri()}?mode=ro&immutable=1", uri=True)
        try:
            return cls(connection)
        except DAMAGE:
            connection.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def look_up(self, form: str) -> list[tuple[str, Label]]:
        query = "SELECT lemma, label FROM readings WHERE form = ? ORDER BY position"
        return [(lemma, self._labels[n]) for lemma, n in self._connection.execute(query, [form])]


def _files(path: Path) -> list[Path]:
    if not path.exists():
        raise FlexaoError("no such lexicon file or folder", path)
    if not path.is_dir():
        return [path]
    return [
        file
        for file in sorted(path.rglob("*"))
        if file.is_file()
        and not file.name.lower().startswith(_PAPERWORK)
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    ]


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:32]


def _stamp(files: list[Path]) -> str:
    # The change time gives away an edit that put the modification time back.
    states = [(f.name, (s := f.stat()).st_size, s.st_mtime_ns, s.st_ctime_ns) for f in files]
    return _digest((FORMAT_VERSION, __version__, states))


def _compile(connection: sqlite3.Connection, path: Path, files: list[Path]) -> None:
    from flexao.lexicon.imported.reading import read_rows

    report = Report(str(path))
    fill(connection, read_rows(path, files, report), report)


def _cached(path: Path, files: list[Path], slow: bool, recompile: bool) -> Database:
    # Windows cannot replace a file that is open, so each state of the source has its own copy.
    name = _digest(os.fspath(path.resolve()))
    target = cache_folder() / "lexicons" / f"{name}-{_stamp(files)}.sqlite"
    if not recompile:
        with suppress(*DAMAGE):
            return Database.open(target)
    if slow and sys.stderr and sys.stderr.isatty():
        print(f"flexao: compiling {path}; next time it opens at once", file=sys.stderr)
    try:
        with atomic_file(target) as draft, closing(connect(str(draft))) as connection:
            _compile(connection, path, files)
    except PermissionError:
        # Unless the copy is known to be damaged, another worker finished first and has it open.
        if recompile:
            raise
    database = Database.open(target)
    for outdated in set(target.parent.glob(f"{name}*.sqlite")) - {target}:
        with suppress(OSError):
            outdated.unlink()
    return database


def compiled(path: Path, recompile: bool = False) -> Database:
    files = _files(path)
    size = sum(file.stat().st_size for file in files if file.is_file())
    if size >= _LARGE_BYTES:
        # A cache that cannot be written costs time, and nothing else.
        with suppress(OSError, *DAMAGE):
            return _cached(path, files, size >= _SLOW_BYTES, recompile)
    try:
        connection = connect("")
        _compile(connection, path, files)
        return Database(connection)
    except sqlite3.Error as error:
        raise FlexaoError(f"cannot compile the lexicon: {error}", path) from None
