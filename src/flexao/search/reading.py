"""Putting a question to every sentence: tagged CoNLL-U as it stands, all else once it is tagged."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, Protocol

from flexao.formats.writer import Origin
from flexao.search.attributes import Words, scan_conllu
from flexao.streaming.passages import Passage
from flexao.streaming.run import Model, Tagged, Task, run
from flexao.streaming.sources import Inputs, Source

Sentences = Iterable[tuple[Origin, Words]]
_BATCH_SENTENCES = 100
_ENOUGH_TO_TELL = 1 << 20
_CATEGORY = re.compile(r"[\r\n] *[0-9]+ *\t[^\t\r\n]*\t[^\t\r\n]*\t *[^_\s]")
_HEAD = re.compile(r"[\r\n] *[0-9]+ *(?:\t[^\t\r\n]*){5}\t *[0-9]")
_WHOLE_SENTENCE = re.compile(r"\t[^\r\n]*(\r\n|\n|\r(?!\n))[ \t]*[\r\n]")
_NEW_DOCUMENT = re.compile(r"^#\s*newdoc\b(?: id *=(.*))?", re.MULTILINE)
_META = re.compile(r"^# meta::(.*?) =(.*)", re.MULTILINE)


class Question(Protocol):
    def task(self, first: Origin) -> Callable[[Sentences], Any]:
        """Asked for once. It may run in a worker, so it and its result must pickle."""

    def deliver(self, result: Any) -> None: ...


def ask(question: Question, inputs: Inputs, model: Model, asked: str, show_progress: bool) -> None:
    """`asked` is the text of the query and the attributes, to warn of what tagging cannot give."""
    unquoted = re.sub(r"""(["'])(?:\\.|(?!\1)[^\\])*\1""", "", asked)
    asking = _Asking(question, bool(re.search(r"(?<![\w:])(deprel|head)\b", unquoted)), model.parse)
    run(inputs, model, asking, show_progress, take=asking.take)


class _Asking:
    def __init__(self, question: Question, needs_syntax: bool, parse: bool) -> None:
        self._question, self._needs_syntax, self._parse = question, needs_syntax, parse
        self._task: Callable[[Sentences], Any] | None = None

    def task(self, first: Origin) -> Task:
        return partial(_on_tagged, self._question_task(first), self._needs_syntax)

    def deliver(self, result: tuple[Any, bool]) -> None:
        answer, lacks_syntax = result
        if lacks_syntax and self._needs_syntax:
            note = "some input has no syntax, so no word of it has a deprel or a head"
            print(f"flexao: {note}{'' if self._parse else ': add --parse'}", file=sys.stderr)
            self._needs_syntax = False
        self._question.deliver(answer)

    def take(self, source: Source, origin: Origin) -> Source | None:
        """Answers for a file whose first sentence has what is needed, and hands back any other."""
        head = "\n"
        for piece in source.pieces:
            head += piece
            if _WHOLE_SENTENCE.search(head) or len(head) > _ENOUGH_TO_TELL:
                break
        pieces = chain([head[1:]], source.pieces)
        if not _CATEGORY.search(head) or (self._parse and not _HEAD.search(head)):
            return source._replace(pieces=pieces)
        sentences = _in_documents(scan_conllu(pieces, source.name), origin)
        while batch := list(islice(sentences, _BATCH_SENTENCES)):
            self.deliver(_answer(self._question_task(batch[0][0]), self._needs_syntax, batch))
        return None

    def _question_task(self, first: Origin) -> Callable[[Sentences], Any]:
        self._task = self._task or self._question.task(first)
        return self._task


def _in_documents(sentences: Iterable[Words], file: Origin) -> Iterator[tuple[Origin, Words]]:
    """Recovers the files and records that `flexao tag` joined into one corpus."""
    origin, doc = file, None
    for words in sentences:
        if "newdoc" in words.comments and (opening := _NEW_DOCUMENT.search(words.comments)):
            origin, doc = file, (opening[1] or "").strip() or None
            fields = {name: value.strip() for name, value in _META.findall(words.comments)}
            if fields and (record := re.search(r"(?:^|:)([0-9]{1,18})$", doc or "")):
                origin = Origin(file.file, int(record[1]), fields)
        words.doc = doc
        yield origin, words


def _on_tagged(
    task: Callable[[Sentences], Any], needs_syntax: bool, passages: Iterator[tuple[Passage, Tagged]]
) -> tuple[Any, bool]:
    batch = [(passage.origin, Words.of(s)) for passage, tagged in passages for _, s in tagged]
    return _answer(task, needs_syntax, batch)


def _answer(
    task: Callable[[Sentences], Any], needs_syntax: bool, batch: list[tuple[Origin, Words]]
) -> tuple[Any, bool]:
    lacks_syntax = needs_syntax and any(words.column("deprel")[0] == "_" for _, words in batch)
    return task(batch), lacks_syntax
