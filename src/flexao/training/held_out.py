"""Keeping dev and test text out of what a model learns from."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from flexao.errors import FlexaoError
from flexao.formats.corpus import read_corpus
from flexao.formats.decoding import read_lines
from flexao.formats.files import format_suffix
from flexao.locations import find_corpus
from flexao.segmenter import Segmenter
from flexao.words import Sentence

_RUN = 8
"""Sharing so many words in a row with a held-out sentence counts as repeating it."""


def _marks(sentence: Sentence) -> set[str]:
    """Its runs of words; tokens, not words, since corpora split contractions differently."""
    forms = sentence.forms
    if sentence.multiwords:
        forms = list(forms)
        for first, token in sentence.multiwords.items():
            forms[first : first + token.size] = [token.form, *[""] * (token.size - 1)]
    words = [form.lower() for form in forms if form.isalnum() or any(map(str.isalnum, form))]
    return {"".join(words[at : at + _RUN]) for at in range(max(1, len(words) - _RUN + 1))}


def _sentences(name: str) -> Iterator[Sentence]:
    """A corpus's. In other text, each line or cell counts whole, and sentence by sentence."""
    source = find_corpus(name)
    if not (Path(source).is_file() and format_suffix(Path(source)) in (".txt", ".tsv")):
        yield from read_corpus(source)
        return
    with suppress(FlexaoError):  # These endings are also a tagged corpus's.
        yield from read_corpus(source)
    cells = (cell.strip() for line in read_lines(Path(source)) for cell in line.split("\t"))
    texts, segmenter = [cell for cell in dict.fromkeys(cells) if " " in cell], Segmenter()
    yield from segmenter.lines(f"{text}\n" for text in texts)
    yield from segmenter.sentences(f"{text}\n\n" for text in texts)


class HeldOut:
    def __init__(self, names: Sequence[str]) -> None:
        self._marks = {mark for name in names for s in _sentences(name) for mark in _marks(s)}

    def __contains__(self, sentence: Sentence) -> bool:
        return bool(self._marks) and not self._marks.isdisjoint(_marks(sentence))

    def unseen(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Without repeats, and without anything that overlaps a held-out sentence."""
        met: set[int] = set()
        for sentence in sentences:
            identity = hash(tuple(sentence.forms))
            if identity not in met and sentence not in self:
                met.add(identity)
                yield sentence
