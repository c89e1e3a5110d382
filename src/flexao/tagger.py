"""Text in, tagged documents out."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from flexao.document import Document
from flexao.errors import FlexaoError
from flexao.lexicon import Lexicon
from flexao.lexicon.normaliser import Normaliser
from flexao.lexicon.spelling import respelt
from flexao.segmenter import Segmenter
from flexao.systems.checkpoint import RULES_FILE, find_checkpoint, load_system
from flexao.systems.manifest import Manifest, read_manifest, verify
from flexao.systems.protocol import Disambiguator, Parser, Runtime
from flexao.systems.questions import ask_without_markup, normal_forms, with_arcs, with_words
from flexao.systems.registry import load_parser
from flexao.words import Sentence

if TYPE_CHECKING:
    from flexao.rules import Rules
    from flexao.senses.head import SenseHead

_BATCH_WORDS = 16_000
_Item = TypeVar("_Item")
_Path = str | os.PathLike[str]


def _batches(sized: Iterable[tuple[_Item, int]]) -> Iterator[list[_Item]]:
    batch, words = [], 0
    for item, size in sized:
        batch.append(item)
        words += max(size, 1)
        if words >= _BATCH_WORDS:
            yield batch
            batch, words = [], 0
    if batch:
        yield batch


def _checked(text: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"the tagger takes a str, not {type(text).__name__}")
    return text


class Tagger:
    """Made by `flexao.load`. One tagger is safe to share between threads."""

    def __init__(
        self,
        system: Disambiguator,
        lexicon: Lexicon,
        rules: Rules | None = None,
        manifest: Manifest | None = None,
        sense_head: SenseHead | None = None,
        parser: Parser | None = None,
    ) -> None:
        self.system, self.lexicon, self.rules = system, lexicon, rules
        self.manifest, self.sense_head, self.parser = manifest, sense_head, parser
        self.segmenter = Segmenter(lexicon=lexicon)
        self.reload: Callable[[], Tagger] | None = None
        """Opens the same tagger in another process."""

    def __call__(self, text: str) -> Document:
        return Document(list(self.tag_sentences(self._segment(text))), text)

    def pipe(self, texts: Iterable[str], processes: int = 1) -> Iterator[Document]:
        """One document for each text: lazy, batched, in order, and on so many cores."""
        if isinstance(texts, str):
            raise TypeError("pipe takes several texts; call the tagger itself on one")
        if processes < 1:
            raise FlexaoError(f"processes must be at least 1, not {processes}")
        if processes > 1 and self.reload and getattr(self.system, "device", "cpu") == "cpu":
            from flexao.parallel import pipe_in_processes

            yield from pipe_in_processes(self, self.reload, map(_checked, texts), processes)
            return
        documents = (Document(list(self._segment(text)), text) for text in texts)
        sized = ((d, sum(len(s.forms) for s in d.sentences)) for d in documents)
        for batch in _batches(sized):
            tagged = deque(self.tag_sentences(s for d in batch for s in d.sentences))
            for document in batch:
                yield Document([tagged.popleft() for _ in document.sentences], document.text)

    def tag_words(self, sentences: Iterable[Sequence[str]]) -> Document:
        """Tag sentences that are already split into words. Nothing is split further."""
        given: list[Sentence] = []
        for words in sentences:
            if isinstance(words, str) or not all(isinstance(w, str) for w in words):
                raise TypeError('tag_words takes lists of words, as in [["Ela", "foi"]]')
            if not all(word.strip() and word.splitlines() == [word] for word in words):
                raise FlexaoError(f"sentence {len(given) + 1} has a blank or multi-line word")
            forms = [word.replace("\t", " ") for word in words]
            given.append(Sentence(forms, " ".join(forms)))
        return Document(list(self.tag_sentences(given)))

    def tag_sentences(
        self, sentences: Iterable[Sentence], keep_upos: bool = False
    ) -> Iterator[Sentence]:
        """Tagged copies, lazily. With `keep_upos`, a word that has a category keeps it."""
        for batch in _batches((sentence, len(sentence.forms)) for sentence in sentences):
            worded = [sentence for sentence in batch if sentence.forms]
            tagged = iter(self._tag(worded, keep_upos) if worded else ())
            yield from (next(tagged) if sentence.forms else sentence for sentence in batch)

    def _tag(self, sentences: list[Sentence], keep_upos: bool) -> list[Sentence]:
        lexicon, questions, markup, normalisers = self.lexicon, [], [], []
        for sentence in sentences:  # All at once, while its words are in the processor's cache.
            variants = respelt(normal_forms(sentence), lexicon)
            question, marks = ask_without_markup(sentence, lexicon, self.rules, keep_upos, variants)
            questions.append(question)
            markup.append(marks)
            normalisers.append(Normaliser(lexicon, variants))
        if self.parser is not None:
            chosen, trees = self.parser.parse(questions)
        else:
            chosen, trees = self.system.choose(questions), []
        choices = map(with_words, chosen, markup)
        tagged = [
            sentence.tagged(readings, weigh, normaliser)
            for sentence, (readings, weigh), normaliser in zip(
                sentences, choices, normalisers, strict=True
            )
        ]
        for sentence, tree, left_out in zip(tagged, trees, markup, strict=False):
            sentence.attach(*with_arcs(tree, left_out))
        if self.sense_head is not None:
            self.sense_head.annotate(tagged)
        return tagged

    def _segment(self, text: str) -> Iterator[Sentence]:
        sentences = self.segmenter.sentences([_checked(text)])
        # A text from `flexao.read` knows the page, time, speaker and chapter of each sentence.
        return text.placed(sentences) if hasattr(text, "placed") else sentences


def load(
    model: _Path | None = None,
    *,
    lexicon: _Path | Sequence[_Path] | None = None,
    threads: int = 1,
    device: str = "cpu",
    senses: bool = False,
    rules: _Path | None = None,
    parse: bool = False,
) -> Tagger:
    """Open the shipped model, or a checkpoint folder of any system.

    `lexicon` names files that add or override readings, and `rules` a file of context rules
    that replaces the checkpoint's. `threads` and `device` (cpu, cuda, auto) are the network's.
    With `parse`, every word also gets a `head` and a `deprel`.
    """
    if threads < 1:
        raise FlexaoError(f"threads must be at least 1, not {threads}")
    if device.partition(":")[0] not in ("cpu", "cuda", "auto"):
        raise FlexaoError(f"device must be cpu, cuda or auto, not {device!r}")
    folder = find_checkpoint(model)
    manifest = read_manifest(folder)
    verify(folder, manifest)
    lexicon = lexicon or ()
    files = list(map(Path, [lexicon] if isinstance(lexicon, str | os.PathLike) else lexicon))
    words = Lexicon.load(folder).with_files(files)
    system = load_system(folder, manifest, words, Runtime(threads, device))
    context_rules, sense_head = None, None
    if rules is not None or manifest.rules != "none":
        from flexao.rules import load_rules

        file, scenario = (Path(rules), "all") if rules else (folder / RULES_FILE, manifest.rules)
        context_rules = load_rules(file, scenario)
    if senses:
        from flexao.senses.head import load_head

        sense_head = load_head(system, folder)
    parser = load_parser(system, folder) if parse else None
    tagger = Tagger(system, words, context_rules, manifest, sense_head, parser)
    tagger.reload = partial(
        load,
        folder.absolute(),
        lexicon=[file.absolute() for file in files],
        senses=senses,
        rules=rules and Path(rules).absolute(),
        parse=parse,
    )
    return tagger
