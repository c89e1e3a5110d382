"""A lexicon compiled into SQLite, which keeps memory bounded whatever its size."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

from flexao.lexicon.imported.entries import Label
from flexao.lexicon.imported.report import Report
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


def connect(target: str, uri: bool = False) -> sqlite3.Connection:
    """An empty `target` is a private temporary database."""
    return sqlite3.connect(target, uri=uri, check_same_thread=False)


def fill(
    connection: sqlite3.Connection,
    rows: Iterable[tuple[str, str, Label]],
    report: Report,
    stamp: str,
) -> None:
    numbers: dict[Label, int] = {}

    def records() -> Iterator[tuple[str, str, int, int]]:
        for position, (form, lemma, label) in enumerate(rows):
            yield form, lemma, numbers.setdefault(label, len(numbers)), position

    connection.executescript(_SCHEMA)
    connection.executemany("INSERT OR IGNORE INTO readings VALUES (?, ?, ?, ?)", records())
    about = {"stamp": stamp, "labels": list(numbers), "report": asdict(report)}
    connection.execute("INSERT INTO about VALUES (?)", [json.dumps(about)])
    connection.commit()


class Database:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        about = json.loads(connection.execute("SELECT json FROM about").fetchone()[0])
        self.stamp: str = about["stamp"]
        self.report = Report(**about["report"])
        self._labels = [
            Label(upos, Features(feats), *rest) for upos, feats, *rest in about["labels"]
        ]

    @classmethod
    def open(cls, path: Path) -> "Database":
        # The file is replaced, never changed; without locks, a forked process can go on reading it.
        return cls(connect(f"{path.resolve().as_uri()}?mode=ro&immutable=1", uri=True))

    def look_up(self, form: str) -> list[tuple[str, Label]]:
        query = "SELECT lemma, label FROM readings WHERE form = ? ORDER BY position"
        return [(lemma, self._labels[n]) for lemma, n in self._connection.execute(query, [form])]
