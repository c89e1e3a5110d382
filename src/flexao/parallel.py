"""`Tagger.pipe` in several processes.

Sending every word's alternatives back would cost more than tagging it. So they stay behind, and a
batch is tagged again here if somebody asks for one, which gives the same result.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from flexao.document import Document
from flexao.lexicon.normaliser import Normaliser
from flexao.words import Reading, Sentence
from flexao.workers import Workers

if TYPE_CHECKING:
    from flexao.tagger import Tagger

_BATCH_CHARACTERS = 50_000
_Tagged = list[list[Sentence]]
"""The sentences of each text of a batch."""


class _Batch:
    def __init__(self, tagger: Tagger, texts: list[str]) -> None:
        self._tagger, self.texts = tagger, texts

    def documents(self, tagged: _Tagged) -> Iterator[Document]:
        normaliser = Normaliser(self._tagger.lexicon)
        for number, (text, sentences) in enumerate(zip(self.texts, tagged, strict=True)):
            for place, sentence in enumerate(sentences):
                sentence.weigh = partial(self._weigh, number, place)
                sentence.normaliser = normaliser
            yield Document(sentences, text)

    @cached_property
    def _tagged_here(self) -> list[Document]:
        return list(self._tagger.pipe(self.texts))

    def _weigh(self, number: int, place: int, word: int) -> Sequence[tuple[Reading, float]]:
        weigh = self._tagged_here[number].sentences[place].weigh
        assert weigh is not None
        return weigh(word)


def _tag_in_worker(texts: list[str], tagger: Tagger) -> _Tagged:
    tagged = [document.sentences for document in tagger.pipe(texts)]
    for sentences in tagged:
        for sentence in sentences:
            sentence.weigh = sentence.normaliser = None
    return tagged


def pipe_in_processes(
    tagger: Tagger, load: Callable[[], Tagger], texts: Iterable[str], count: int
) -> Iterator[Document]:
    """Workers start with the first full batch, and `load` a tagger each.

    The caller's own may hold threads and locks, which would not survive a fork.
    """
    sent: deque[_Batch] = deque()
    done: deque[_Tagged] = deque()
    workers, started = Workers(done.append), False

    def send(batch: list[str]) -> None:
        sent.append(_Batch(tagger, batch))
        workers.submit(partial(_tag_in_worker, batch))

    def received() -> Iterator[Document]:
        while done:
            yield from sent.popleft().documents(done.popleft())

    try:
        batch, size = [], 0
        for text in texts:
            batch.append(text)
            size += 10 + len(text)
            if size >= _BATCH_CHARACTERS:
                if not started:
                    workers.start(count, load)
                    started = True
                send(batch)
                batch, size = [], 0
                yield from received()
        if not started:
            yield from tagger.pipe(batch)
        elif batch:
            send(batch)
        workers.drain()
        yield from received()
    finally:
        workers.stop()
