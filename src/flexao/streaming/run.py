"""One run: read passages, have a task done on batches of them, deliver the results in order."""

import gc
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from flexao.errors import FlexaoError
from flexao.formats.writer import Origin, visible
from flexao.streaming.passages import Passage, read_passages
from flexao.streaming.progress import ProgressBar
from flexao.streaming.running_text import BLOCK_CHARACTERS
from flexao.streaming.sources import Inputs, open_source
from flexao.tagger import Tagger, load
from flexao.words import Sentence

if TYPE_CHECKING:
    from flexao.streaming.workers import Workers

Tagged = list[tuple[Sentence, Sentence]]
"""A passage's sentences, each as given and as tagged."""
Task = Callable[[Iterator[tuple[Passage, Tagged]]], Any]
"""Runs in a worker, so it and its result must pickle."""


class Consumer(Protocol):
    def task(self, first: Origin) -> Task:
        """Asked for once, and only if there is input."""

    def deliver(self, result: Any) -> None: ...


@dataclass(frozen=True)
class Model:
    name: str | None = None
    lexicons: Sequence[Path] = ()
    rules: Path | None = None
    senses: bool = False
    keep_upos: bool = False
    threads: int = 1
    device: str = "cpu"

    @property
    def processes(self) -> int:
        """Half the work is Python, which only processes spread. A GPU is fed by one."""
        gpu = self.device == "cuda" or (self.device == "auto" and shutil.which("nvidia-smi"))
        return 1 if gpu else self.threads

    def load(self) -> Tagger:
        return load(
            self.name,
            lexicon=self.lexicons,
            threads=self.threads // self.processes,
            device=self.device,
            senses=self.senses,
            rules=self.rules,
        )


def run(inputs: Inputs, model: Model, consumer: Consumer, show_progress: bool) -> None:
    # --threads decides how many cores are busy; numpy's own pool would add to them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    tagger = model.load()
    for file in tagger.lexicon.files if model.lexicons else ():
        if file.report.skipped:
            print(visible(f"flexao: {file.report}", keep_layout=True), file=sys.stderr)
    progress = ProgressBar(inputs.paths, show_progress)
    batches = _Batches(tagger, model, consumer, progress)
    try:
        for path in inputs.paths:
            source = open_source(path, inputs, progress.advance)
            if model.keep_upos and source.kind != "conllu" and any(map(str.strip, source.pieces)):
                raise FlexaoError("--keep upos needs CoNLL-U input", source.name)
            origin = Origin(source.name if inputs.several else None)
            for passage in read_passages(
                source, origin, inputs.column, tagger.segmenter, batches.flush
            ):
                batches.add(passage)
        batches.flush()
    finally:
        batches.close()
        progress.close()
        gc.freeze()  # Spares the interpreter a walk through every cache as it exits.


class _Batches:
    """Workers start with the first full batch, so short input never waits for them."""

    def __init__(
        self, tagger: Tagger, model: Model, consumer: Consumer, progress: ProgressBar
    ) -> None:
        self._tagger, self._model, self._consumer = tagger, model, consumer
        self._progress = progress
        self._passages: list[Passage] = []
        self._size = 0
        self._task: Task | None = None
        self._workers: Workers | None = None

    def add(self, passage: Passage) -> None:
        self._passages.append(passage)
        self._size += 10 + passage.block.end - passage.block.start
        if passage.opens:
            self._size += len(str(passage.origin.fields)) // 10
        if self._size >= BLOCK_CHARACTERS:
            if self._workers is None and self._model.processes > 1:
                from flexao.streaming.workers import Workers

                self._workers = Workers(self._consumer.deliver)
                self._workers.start(self._model.processes, self._tagger, self._model.load)
            self._progress.draw()
            self._submit()

    def flush(self) -> None:
        if self._passages:
            self._submit()
        if self._workers:
            self._workers.drain()

    def close(self) -> None:
        if self._workers:
            self._workers.stop()

    def _submit(self) -> None:
        self._task = self._task or self._consumer.task(self._passages[0].origin)
        work = partial(_do, self._task, self._passages, self._model.keep_upos)
        self._passages, self._size = [], 0
        if self._workers:
            self._workers.submit(work)
        else:
            self._consumer.deliver(work(self._tagger))


def _do(task: Task, passages: Sequence[Passage], keep_upos: bool, tagger: Tagger) -> Any:
    given = [passage.sentences(tagger.segmenter) for passage in passages]
    tagged = tagger.tag_sentences((s for sentences in given for s in sentences), keep_upos)
    return task(
        (passage, [(sentence, next(tagged)) for sentence in sentences])
        for passage, sentences in zip(passages, given, strict=True)
    )
