"""One run: read passages, have a task done on batches of them, deliver the results in order."""

import gc
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText
from flexao.formats.byte_chunks import source_name
from flexao.formats.writer import Origin, visible
from flexao.streaming.passages import BLOCK_CHARACTERS, Passage, read_passages
from flexao.streaming.progress import ProgressBar
from flexao.streaming.sources import Inputs, Source, open_source
from flexao.tagger import Tagger, load
from flexao.words import Sentence

if TYPE_CHECKING:
    from flexao.workers import Workers

Tagged = list[tuple[Sentence, Sentence]]
"""A passage's sentences, each as given and as tagged."""
Task = Callable[[Iterator[tuple[Passage, Tagged]]], Any]
"""Runs in a worker, so it and its result must pickle."""
Take = Callable[[Source, Origin], Source | None]
"""Is offered each CoNLL-U source, and gives back what is still to be tagged."""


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
    parse: bool = False

    def processes(self, tagger: Tagger) -> int:
        """Half the work is Python, which only processes spread. A GPU is fed by one."""
        if self.device == "cuda" or getattr(tagger.system, "device", "cpu") != "cpu":
            return 1
        return self.threads

    def load(self) -> Tagger:
        return load(
            self.name,
            lexicon=self.lexicons,
            threads=self.threads if self.device == "cuda" else 1,
            device=self.device,
            senses=self.senses,
            rules=self.rules,
            parse=self.parse,
        )


def run(
    inputs: Inputs, model: Model, consumer: Consumer, show_progress: bool, take: Take | None = None
) -> None:
    """One of several files may fail without ending the run: `inputs.finish` tells afterwards."""
    # --threads decides how many cores are busy; numpy's own pool would add to them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    progress = ProgressBar(inputs.paths, show_progress)
    batches = _Batches(inputs, model, consumer, progress)
    try:
        if take is None:
            _ = batches.tagger  # Ready before the first line is typed.
        read = [_was_read(path, inputs, batches, take) for path in inputs.paths]
        batches.flush()
        if not any(read):
            inputs.finish()
            raise FlexaoError("none of the files has text to tag")
    finally:
        batches.close()
        progress.close()
        gc.freeze()  # Spares the interpreter a walk through every cache as it exits.


def _was_read(path: Path | None, inputs: Inputs, batches: "_Batches", take: Take | None) -> bool:
    name = source_name(path)
    try:
        with inputs.skipping(path):
            _feed(open_source(path, inputs, batches.progress.advance), inputs, batches, take)
            return True
    except FlexaoError as error:
        # A fault of the model or of the output does not name this file, and ends the run.
        if not (inputs.several and str(error).startswith(f"{name}:")):
            raise
        inputs.fail(name, str(error))
    return False


def _feed(source: Source, inputs: Inputs, batches: "_Batches", take: Take | None) -> None:
    origin = Origin(source.name if inputs.several else None)
    if take and source.kind == "conllu":
        batches.flush()
        if (rest := take(source, origin)) is None:
            return
        source = rest
    needs_conllu = batches.model.keep_upos and source.kind != "conllu"
    if needs_conllu and (source.records or any(map(str.strip, source.pieces))):
        raise NotText("--keep upos needs CoNLL-U input", source.name)
    segmenter = batches.tagger.segmenter
    for passage in read_passages(source, origin, segmenter, batches.flush):
        batches.add(passage)


class _Batches:
    """Workers start with the first full batch, so short input never waits for them."""

    def __init__(
        self, inputs: Inputs, model: Model, consumer: Consumer, progress: ProgressBar
    ) -> None:
        self.model, self.progress = model, progress
        self._inputs, self._consumer = inputs, consumer
        self._passages: list[Passage] = []
        self._size = 0
        self._task: Task | None = None
        self._workers: Workers | None = None

    @cached_property
    def tagger(self) -> Tagger:
        tagger = self.model.load()
        for file in tagger.lexicon.files if self.model.lexicons else ():
            if file.report.skipped:
                print(visible(f"flexao: {file.report}", keep_layout=True), file=sys.stderr)
        return tagger

    def add(self, passage: Passage) -> None:
        self._passages.append(passage)
        self._size += 10 + passage.block.end - passage.block.start
        if passage.opens:
            self._size += len(str(passage.origin.fields)) // 10
        if self._size >= BLOCK_CHARACTERS:
            if self._workers is None and (count := self.model.processes(self.tagger)) > 1:
                from flexao.workers import Workers

                self._workers = Workers(self._deliver)
                self._workers.start(count, self.model.load, self.tagger)
            self.progress.draw()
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
        work = partial(_do, self._task, self._passages, self.model.keep_upos, self._inputs.several)
        self._passages, self._size = [], 0
        if self._workers:
            self._workers.submit(work)
        else:
            self._deliver(work(self.tagger))

    def _deliver(self, done: tuple[Any, list[tuple[str, str]]]) -> None:
        result, faults = done
        for name, message in faults:
            self._inputs.fail(name, message)
        self._consumer.deliver(result)


def _do(
    task: Task, passages: Sequence[Passage], keep_upos: bool, several: bool, tagger: Tagger
) -> tuple[Any, list[tuple[str, str]]]:
    """The task's result and, among `several` files, the faults of passages that it lacks."""
    given, faults = [], []
    for passage in passages:
        try:
            given.append(passage.sentences(tagger.segmenter))
        except FlexaoError as error:
            if not several:
                raise
            given.append([])
            faults.append((passage.source, str(error)))
    tagged = tagger.tag_sentences((s for sentences in given for s in sentences), keep_upos)
    result = task(
        (passage, [(sentence, next(tagged)) for sentence in sentences])
        for passage, sentences in zip(passages, given, strict=True)
    )
    return result, faults
