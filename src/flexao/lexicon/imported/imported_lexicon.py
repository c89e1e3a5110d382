"""A user's lexicon, open for look-up."""

from functools import lru_cache
from os import PathLike
from pathlib import Path
from threading import Lock

from flexao.lexicon.imported.database import DAMAGE, compiled
from flexao.words.reading import Reading


class ImportedLexicon:
    """Forms are looked up exactly as spelt. Safe to share between threads."""

    def __init__(self, path: Path) -> None:
        self._path = path.absolute()
        self._database = compiled(path)
        self._lock = Lock()
        self._entry = lru_cache(maxsize=1024)(self._look_up)
        self.report = self._database.report
        self.report.source = str(path)

    def _look_up(self, form: str) -> tuple[tuple[Reading, ...], bool]:
        # SQLite refuses lone surrogates, and no entry has one.
        form = form.encode(errors="backslashreplace").decode()
        with self._lock:
            try:
                found = self._database.look_up(form)
            except DAMAGE:
                self._database.close()
                self._database = compiled(self._path, recompile=True)
                found = self._database.look_up(form)
        readings = (
            Reading(lemma, label.upos, label.feats, label.case, label.degree, "user")
            for lemma, label in found
        )
        return tuple(dict.fromkeys(readings)), any(label.replaces for _, label in found)

    def readings(self, form: str) -> tuple[Reading, ...]:
        """In the order of the file."""
        return self._entry(form)[0]

    def replaces(self, form: str) -> bool:
        """Whether these readings are to be the only ones."""
        return self._entry(form)[1]


def open_lexicon(path: str | PathLike[str]) -> ImportedLexicon:
    """A file in flexao's table format, MorphoBr, UniMorph or DELAF, or a folder of such files."""
    return ImportedLexicon(Path(path))
